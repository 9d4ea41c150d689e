"""A register is told when a newer edition of one of its plans is bundled."""

import pytest

from compliance.files.toml import bundled_plans, read_plan
from tests.promises.kept import FIRST_RELEASE, unpack
from tests.support import DEMO, PROPOSAL

EARLIER = FIRST_RELEASE / "files" / "ge75.toml"
HEAD = "The register holds edition 1 of Geneva 1975, and edition 2 is bundled"
COMMANDS = [
    ("upgrade",),
    ("plan", "list"),
    ("plan", "show", "ge75"),
    ("check", "Musterdorf", "--power", "2kW"),
    ("scan", "Musterdorf"),
    ("audit", "--plan", "ge75"),
]


def told(desk, *command):
    """The command's notes of a newer edition."""
    found = desk.run(*command, "--json").json
    results = found if isinstance(found, list) else [found]
    return [note for each in results for note in each["notes"] if note["code"] == "newer-edition"]


@pytest.fixture
def earlier(desk):
    return desk.after(
        ("init",),
        ("plan", "load", EARLIER),
        ("import", DEMO / "ge75-extract.csv"),
        ("plan", "fix-reference", "ge75"),
    )


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_command_tells_of_the_newer_edition_until_it_is_loaded(earlier, command):
    (note,) = told(earlier, *command)
    assert note["mend"] == {"code": "load-edition", "value": "ge75"}
    for words in (HEAD, "within one year", "traced again", "carry its corrections over"):
        assert words in note["text"]
    assert f"! {note['text']} Run: compliance plan load ge75" in earlier.run(*command).out
    earlier.done("plan", "load", "ge75")
    assert told(earlier, *command) == []


def test_register_of_the_first_release_is_told_and_can_load_it(desk):
    unpack(FIRST_RELEASE / "history.db.gz", desk.folder / "compliance.db")
    assert HEAD in desk.done("upgrade").out
    assert HEAD not in desk.done("plan", "load", "ge75").out
    check = desk.run("check", "AGREED", "--json").json
    assert check["verdict"] == "compliant"
    desk.done("verify")


def test_workbook_carries_the_note_and_is_confirmed_without_it(earlier):
    check = earlier.run("check", "Musterdorf", "--power", "2kW", "--xlsx", "a.xlsx", "--json").json
    assert any(HEAD in text for text in check["warnings"])
    assert not {"edition", "changes", "time_limit"} & check["inputs"]["plans"][0].keys()
    earlier.done("verify", "a.xlsx")


def test_check_under_another_plan_is_not_told(office):
    office.done("plan", "load", EARLIER)
    assert told(office, "check", DEMO / "proposal.toml", "--frequency", "6MHz") == []
    assert len(told(office, "check", PROPOSAL)) == 1  # Geneva is in force today, and passed over


def test_any_bundled_plan_tells_only_the_changes_since_the_held_edition(desk, monkeypatch):
    plan = 'id = "own"\ntitle = "Own"\nedition = {}\n'
    changes = [(4, "Fourth."), (2, "Second."), (3, "Third.")]
    entries = "".join(f'[[changes]]\nedition = {n}\ntext = "{text}"\n' for n, text in changes)
    path = desk.folder / desk.write("bundled.toml", plan.format(4) + entries)
    monkeypatch.setattr("compliance.files.plan.newer_editions.bundled_plans", lambda: {"own": path})
    desk.after(("init",)).done("plan", "load", desk.write("own.toml", plan.format(2)))
    (note,) = told(desk, "plan", "show", "own")
    assert "edition 4 is bundled, with these changes. Third. Fourth. Loading" in note["text"]
    for edition in (4, 5):
        desk.done("plan", "load", desk.write("own.toml", plan.format(edition)))
        assert told(desk, "plan", "list") == []


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("edition = 0", "edition"),
        ('edition = "BR IFIC 3020"', "edition"),
        ('changes = [{ edition = 2, text = "New." }]', 'Raise "edition"'),
    ],
)
def test_faulty_edition_is_refused(desk, keys, expected):
    file = desk.write("own.toml", f'id = "own"\ntitle = "Own"\n{keys}\n')
    assert expected in desk.after(("init",)).refused("plan", "load", file)


@pytest.mark.parametrize("name", bundled_plans())
def test_bundled_plan_says_what_each_of_its_editions_changes(name):
    plan = read_plan(name)
    assert plan.id == name
    assert {change.edition for change in plan.changes} == set(range(2, plan.edition + 1))
