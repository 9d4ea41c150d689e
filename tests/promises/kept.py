"""Where the releases' fixtures lie, and how they are read back."""

import gzip
import json
from pathlib import Path

import pytest

RELEASES = Path(__file__).with_name("releases")
FIRST_RELEASE = RELEASES / "1"
ACCOUNT, PASSWORD = "keeper", "a password for tests"
# The other keys of a case say how it stands today, and are worked out when it is read.
STORED_OF_A_CASE = (
    "id",
    "state",
    "file_reference",
    "applicant",
    "revisions",
    "assessments",
    "exchanges",
    "decisions",
    "notes",
    "evidence",
)


def of_every_release(pattern):
    """Gives a test each `kept` file that fits the pattern."""
    files = sorted(RELEASES.glob(f"*/{pattern}"))
    assert files, f"No release holds {pattern}."
    return pytest.mark.parametrize("kept", files, ids=lambda f: f.relative_to(RELEASES).as_posix())


def read_json(path):
    content = path.read_bytes()
    return json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)


def stored_with(kept):
    """What the release that wrote this file read from its own files."""
    return read_json(RELEASES / kept.relative_to(RELEASES).parts[0] / "stored.json.gz")


def unpack(packed, target):
    target.write_bytes(gzip.decompress(packed.read_bytes()))
    return target


def contents(desk):
    """All that the desk's register holds, as the commands give it."""

    def shown(*command):
        return desk.done(*command, "--json").json

    cases = sorted(shown("case", "list", "--all"), key=lambda case: case["id"])
    return {
        "stations": shown("stations"),
        "plans": {plan["id"]: plan for plan in shown("plan", "list")},
        "cases": [{key: case[key] for key in STORED_OF_A_CASE} for case in cases],
        "assessments": [
            shown("case", "show", case["id"], "--assessment", number)["assessment"]
            for case in cases
            for number in range(1, len(case["assessments"]) + 1)
        ],
        "accounts": shown("user", "list"),
        "trail": shown("log"),
    }


def lost_by_upgrade(desk, stored):
    """Upgrades the desk's register, and gives the faults of its trail and each value it lost."""
    desk.done("upgrade")
    problems = desk.run("verify", "--head", stored["head"], "--json").json["problems"]
    found = contents(desk)
    del found["trail"][len(stored["register"]["trail"]) :]  # an upgrade may add entries
    return [*problems, *differences(stored["register"], found)]


def differences(kept, found, place=""):
    """Each kept value that is missing or has changed. New keys are no difference."""
    if isinstance(kept, dict) and isinstance(found, dict):
        for key, value in kept.items():
            if key in found:
                yield from differences(value, found[key], f"{place}.{key}")
            else:
                yield f"{place}.{key} is gone"
    elif isinstance(kept, list) and isinstance(found, list) and len(kept) == len(found):
        for index, pair in enumerate(zip(kept, found, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif kept != found:
        yield f"{place} was {kept!r:.80}, and is {found!r:.80}"
