"""What a result says besides its figures, and what would mend a matter.

The core says what the matter is, in a planner's words, and never names a command or an option. It
attaches a `Mend`, which each face words for itself: `reports/terminal.py` as an option, and
`web/mends.py` as a field or a link. A workbook shows none.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

Weight = Literal["major", "minor"]
"""A major note could change what a planner decides. A minor one is for the file."""


@dataclass(frozen=True)
class Mend:
    """What would help, which each face words in its own way."""

    code: str
    """The kind of help, such as `load-plan`."""
    value: str = ""
    """What the mend is about, such as a plan's id or a sheet's name."""


@dataclass(frozen=True)
class Note:
    """What a result must say besides its figures."""

    code: str
    """The kind of matter. Codes are stable, so script against them and not against the text."""
    text: str
    """The matter as a sentence. It names no command or option."""
    weight: Weight = "major"
    """`major` if it could change a decision, `minor` if it is for the file."""
    mend: Mend | None = None


def texts_of(notes: Iterable[Note]) -> list[str]:
    """The notes' sentences, in their order and without their mends."""
    return [note.text for note in notes]


def noted(notes: Iterable[Note]) -> dict[str, Any]:
    """A result's keys `notes` and `warnings`, each with every note once."""
    distinct = tuple(dict.fromkeys(notes))
    return {"notes": distinct, "warnings": tuple(texts_of(distinct))}


def major_first(notes: Iterable[Note]) -> list[Note]:
    """The major notes and then the minor ones, each in their own order."""
    return sorted(notes, key=lambda note: note.weight != "major")
