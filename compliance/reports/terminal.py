"""What all text for the terminal shares, and the command or option for each mend."""

from collections.abc import Iterable

from compliance.errors import UserError
from compliance.notes import Mend, Note

MENDS = {
    # The register, plans and cases
    "load-plan": "To add one, run: compliance plan load NAME|FILE",
    # Checks and studies
    "search-territory": "Add --at whole-territory.",
    # Tables and workbooks
    "name-encoding": "Add --encoding {value}.",
    "name-sheet": 'Add --sheet "{value}".',
    "name-missing-column": (
        "If a column holds what is missing, name it with --column FIELD=HEADING, or by its "
        "number: --column FIELD=#4."
    ),
    "name-frequency-unit": 'Add --column "frequency_khz={value}", or _mhz.',
    "take-all-bands": "For a list of higher bands, add --bands all.",
    # Station lists
    "name-column": 'Add --column "{value}".',
    # Antenna patterns and recordings
    "name-timezone": "Add --timezone.",
}
"""By the code of a `Mend`, with its value in place of {value}."""


def with_mends(text: str, mends: Iterable[Mend]) -> str:
    return " ".join([text, *(MENDS[mend.code].format(value=mend.value) for mend in mends)])


def error_text(error: UserError) -> str:
    return with_mends(str(error), error.mends)


def note_lines(notes: Iterable[Note]) -> str:
    """The major ones first."""
    ordered = sorted(notes, key=lambda note: note.weight != "major")
    return warning_lines(with_mends(note.text, filter(None, [note.mend])) for note in ordered)


def warning_lines(warnings: Iterable[str]) -> str:
    return "\n".join(f"! {warning}" for warning in warnings)


def paragraphs(*blocks: str) -> str:
    return "\n\n".join(block for block in blocks if block)
