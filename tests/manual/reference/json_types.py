"""The page of JSON: what each command prints, and the keys of each type."""

from collections import defaultdict
from collections.abc import Sequence
from typing import get_args

from compliance.model.check.finding import Verdict
from compliance.model.check.proposal import Proposal
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.web.problems import Problem
from tests.manual.reference import routes
from tests.manual.reference.keys import Key, keys_of, objects_in
from tests.manual.reference.markdown import WRITTEN_BY_HAND, anchor, codes, document, prose, table
from tests.manual.reference.printed import PRINTED, SECTIONS
from tests.manual.reference.type_names import (
    FILE_FORMATS,
    described,
    family_of,
    file_formats,
    link_to,
    name_of,
    reached_from,
)

_OPENING = """
# JSON

With `--json`, a [command](commands.md) prints one JSON document. The [routes](routes.md) answer
with the same types. Later versions may add keys, but they remove and rename none.

- A key ends in its unit, as in `power_kw`, `field_dbuv_m` (dBµV/m) and `conductivity_ms_m` (mS/m).
- Latitudes and longitudes are in degrees, north and east positive. A date reads `2026-03-29`.
- An `administration` is its ITU symbol, a `plan` or `rule` its id, and a `case` its number.
- A `verdict` is one of {verdicts}.
- A level is null where there is no field.
- `notes` say what a result must say besides its figures, and [each has a code]({notes}). `warnings`
  holds the sentences of the notes and of the doubts.
- `software_version` is the version that computed the result.
- A key marked † is left out while it is empty or has its usual value.

A Station has the columns of a [station list]({station_lists}), and a Proposal the keys of a
[proposal file]({proposals}). The tables explain a key only where there is more to say.

## What each command prints
"""
_FILE_FORMATS = """
These have the keys of a [plan file]({plans}) and of an [antenna]({antennas}), where they are
explained. The type that a key holds stands in brackets.
"""


def sections() -> dict[str, list[type]]:
    """Each type stands in the first section that has use for it."""
    roots = {
        "Shared types": [Note, Station, Proposal],
        **{title: list(section.values()) for title, section in SECTIONS.items()},
        "Only in the API": [Problem, *routes.answers().values()],
    }
    placed, found = set(file_formats()), {}
    for title, annotations in roots.items():
        found[title] = [kind for kind in reached_from(*annotations) if kind not in placed]
        placed.update(found[title])
    return found


def page() -> str:
    by_section = sections()
    shown = [*file_formats(), *(kind for kinds in by_section.values() for kind in kinds)]
    opening = _OPENING.format(verdicts=codes(get_args(Verdict)), **WRITTEN_BY_HAND)
    blocks = [opening, _commands()]
    for title, kinds in by_section.items():
        blocks += [f"## {title}", *(block for kind in kinds for block in _type(kind, shown))]
    formats = table(("Type", "Keys"), sorted(map(_file_format, file_formats())))
    return document(*blocks, f"## {FILE_FORMATS}", _FILE_FORMATS.format(**WRITTEN_BY_HAND), formats)


def _commands() -> str:
    commands = defaultdict(list)
    for command, printed in PRINTED.items():
        commands[described(printed)].append(f"[`{command}`](commands.md{anchor(command)})")
    return table(("Command", "Prints"), ((", ".join(c), words) for words, c in commands.items()))


def _type(kind: type, shown: Sequence[type]) -> list[str]:
    """A type that extends another on the page lists only what it adds."""
    bases = _bases(kind, shown)
    inherited = [key for base in bases for key in keys_of(base)]
    own = [key for key in keys_of(kind) if key not in inherited]
    text = prose(vars(kind).get("__doc__"))
    if bases:
        text += f" It has the keys of {' and '.join(map(link_to, bases))}"
        text += ", and these:" if own else "."
    alike = defaultdict(list)
    for key in own:
        alike[_holds(key), prose(key.meaning)].append(_name(key))
    rows = [(", ".join(names), *cells) for cells, names in alike.items()]
    headings = ("Key", "Holds", "Meaning")[: 3 if any(key.meaning for key in own) else 2]
    return [f"### {name_of(kind)}", text, table(headings, (row[: len(headings)] for row in rows))]


def _bases(kind: type, shown: Sequence[type]) -> list[type]:
    """The nearest ones that are on the page. One key is quicker repeated than looked up."""
    bases = [base for base in kind.__mro__[1:] if base in shown and len(keys_of(base)) > 2]
    return [base for base in bases if not any(base in other.__mro__[1:] for other in bases)]


def _name(key: Key) -> str:
    return f"`{key.name}`" + "†" * key.may_be_missing


def _holds(key: Key) -> str:
    return "verdict" if key.annotation == Verdict else described(key.annotation)


def _file_format(kind: type) -> tuple[str, str]:
    family, keys, title = family_of(kind), keys_of(kind), name_of(kind)
    if family is not kind:
        (word,) = get_args(next(key.annotation for key in keys if key.name == "kind"))
        title = f"{name_of(family)} of the kind `{word}`"
        keys = tuple(key for key in keys if key.name not in {k.name for k in keys_of(family)})
    listed = []
    for key in keys:
        held = dict.fromkeys(name_of(family_of(each)) for each in objects_in(key.annotation))
        listed.append(_name(key) + (f" ({', '.join(held)})" if held else ""))
    if family is kind:
        return title, ", ".join(listed)
    return title, f"Also {', '.join(listed)}" if listed else "No more"
