"""Follows the trail's chain, and sets the register against what the trail says."""

from collections.abc import Iterable, Iterator, Mapping

from compliance.model.account import Account
from compliance.model.base import Frozen
from compliance.model.cases import Case
from compliance.model.office import Office
from compliance.model.plan.maps import MapSummary
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.plan.reference import Reference
from compliance.model.stations.corrections import Corrections
from compliance.model.stations.station import Station
from compliance.model.trail import NO_ENTRY, Digest, Entry, RegisterVerification
from compliance.model.wording import listed

MODELS: dict[str, type[Frozen]] = {
    "station": Station,
    "plan": Plan,
    "map": MapSummary,
    "reference": Reference,
    "record": Digest,
    "terms": AgreedCap,
    "corrections": Corrections,
    "boundaries": Digest,  # what format 1 kept in place of a record
    "case": Case,
    "user": Account,
    "office": Office,
}
Held = Mapping[tuple[str, str], Frozen | str]
"""By subject and id, what the register holds, or why that cannot be read."""


def verify_trail(
    entries: Iterable[Entry], held: Held, *, counted: tuple[int, str], filed: str | None
) -> RegisterVerification:
    """Whether the trail is unbroken and agrees with the register, and if not, what is wrong.

    `counted` is the register's own note of its last entry; `filed` a head kept elsewhere.
    """
    problems: list[str] = []
    states: dict[tuple[str, str], tuple[int, str | None]] = {}
    number, head, seen = 0, NO_ENTRY, filed in (None, NO_ENTRY)
    for entry in entries:
        if entry.id != number + 1:
            problems.append(_missing(number + 1, entry.id - 1))
        elif not all(
            isinstance(text, str | None) for text in entry[1:]
        ) or entry.hash != entry.hash_after(head):
            problems.append(f"Entry {entry.id} was edited, or the one before it was replaced.")
        number, head, seen = entry.id, entry.hash, seen or entry.hash == filed
        states[entry.subject, entry.subject_id] = entry.id, entry.after
    if number < counted[0]:
        problems.append(_missing(number + 1, counted[0]))
    elif (number, head) != counted:
        problems.append(
            f"The trail ends at entry {number}, but not with the head that the register has noted."
        )
    if not seen:
        problems.append(
            f"No entry has the hash {filed}: the trail was cut or rewritten since that was filed."
        )
    problems += _differences(states, held)
    return RegisterVerification(
        ok=not problems, entries=number, head=head, problems=tuple(problems)
    )


def _missing(first: int, last: int) -> str:
    return (
        f"Entry {first} was removed."
        if first >= last
        else f"Entries {first} to {last} were removed."
    )


def _differences(
    states: Mapping[tuple[str, str], tuple[int, str | None]], held: Held
) -> Iterator[str]:
    for subject, id_ in dict.fromkeys([*states, *held]):
        (number, text), found = states.get((subject, id_), (0, None)), held.get((subject, id_))
        try:
            told = MODELS[subject].model_validate_json(text) if text else None
        except (ValueError, KeyError):
            yield f"Entry {number} cannot be read."
            continue
        if found == told:
            continue
        name = getattr(told or found, "name", None) if subject == "station" else None
        what = f"The {subject} {id_}" + (f" ({name})" if name else "")
        if isinstance(found, str):
            yield f"{what} is faulty: {found}"
        elif found is None:
            yield f"{what} is missing, though entry {number} has it."
        elif told is None:
            yield f"{what} is in the register, but not according to the trail."
        else:
            keys = listed(key for key, value in told if getattr(found, key) != value)
            yield f"{what} differs from entry {number} in {keys}."
