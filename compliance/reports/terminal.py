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
    "or-column": 'Or add --column "{value}".',
    "confirm-column": 'If so, add --column "{value}".',
    "name-power": 'If so, add --column "{value}" (or _w).',
    "ignore-column": 'To leave it out, add --column "ignore={value}".',
    "name-columns": "To read another, name it with --column FIELD=HEADING.",
    "name-unit": "If that is wrong, name the unit with --column.",
    "name-offset": (
        'Add --column "hours_utc+1={value}" if the clocks are one hour ahead of UTC, and so on.'
    ),
    "number-weekdays": (
        'Add --column "weekdays_sunday_first={value}" or --column "weekdays_monday_first={value}".'
    ),
    "choose-decimal": "Add --decimal point for the first, or --decimal comma.",
    "name-administration": "Add --administration SYMBOL if all its stations have one.",
    "default-administration": "Or add --administration SYMBOL.",
    "name-country-codes": "Add --country-codes itu or --country-codes iso.",
    "name-o": "Add --o-means east or --o-means west.",
    "name-site-file": "Or name the site file with --site-file FILE.",
    "install-grids": 'In the program\'s folder, run: pip install ".[grids]"',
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
