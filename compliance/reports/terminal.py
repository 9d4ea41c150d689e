"""What all text for the terminal shares, and the command or option for each mend."""

from collections.abc import Iterable

from compliance.errors import UserError
from compliance.notes import Mend, Note, major_first

MENDS = {
    # The register, plans and cases
    "load-plan": "To add one, run: compliance plan load NAME|FILE",
    "choose-plan": "Give a date on which a plan is in force (--date), name a plan to apply "
    "whatever the date (--plan), or load one (compliance plan load).",
    "state-class": 'State it with --class, or in a column "class" of the list.',
    "load-channel-plan": "Load one (compliance plan load ge75), or name one with --plan.",
    "correct-rule": 'Check its "frequency_khz" and "binds".',
    "bound-area": "In the plan file, that is [[areas]].",
    "fix-reference": "Import the plan's assignments, then run: "
    "compliance plan fix-reference {value}",
    "fix-reference-again": "Run again: compliance plan fix-reference {value}",
    "fix-complete": "For that, run: compliance plan fix-reference {value} --complete",
    "make-register": "Make one with: compliance init. Or name yours with --db or COMPLIANCE_DB.",
    "name-register": "Name another with --db.",
    "name-new-register": "Name a new register with --db.",
    "name-backup": "Name a file that compliance backup wrote.",
    "upgrade-register": "Run: compliance upgrade",
    "verify-register": "Run: compliance verify",
    "read-trail": "compliance log shows which.",
    "list-cases": "To see the cases, run: compliance case list --all",
    "restart-case": "Run: compliance case recheck {value} --restart",
    "set-office": "To set it, run: compliance office set --administration SYMBOL",
    "receive-case": "Run: compliance case receive PROPOSAL --published DATE",
    "open-own-case": "For a change of ours, run: compliance case open PROPOSAL",
    "restate-case": "Word the proposal for the register as it is now, and run: "
    "compliance case recheck {value} FILE --published DATE. Or withdraw it, and receive it again.",
    "recheck-case": "Run: compliance case recheck {value}",
    "recheck-cases": "For each, run: compliance case recheck ID",
    "name-publication": "Add --published DATE.",
    "answer-case": "To give one, run: compliance case answer {value} agreed|objected",
    "ask-partners": "To ask it, run: compliance case ask {value} --out FILE.zip",
    "copy-request": "For a copy of the request, add --kind request.",
    "copy-template": "To start from the bundled one, run: "
    "compliance office template copy {value} FILE.docx --bundled",
    "load-edition": "Run: compliance plan load {value}. Or, to correct it first: "
    "compliance plan copy {value} FILE",
    "list-accounts": "To see them, run: compliance user list",
    "list-stations": "To list the stations, run: compliance stations.",
    "import-stations": "To fill it, run: compliance import FILE.",
    "choose-port": "Choose another --port.",
    # The office's maps
    "load-map": "To load it, run: compliance map load FILE",
    "name-zone-property": 'With compliance map load, add --property "{value}" or the like.',
    "name-axes": "If that is wrong, swap them in the file, or run: "
    "compliance map load FILE --axes lat-lon",
    "add-noise-zones": 'Give its rule "noise_zones", as the bundled ge75 has them, and run: '
    "compliance plan load NAME|FILE",
    # Checks and studies
    "add-drm": 'Load the newest edition of the plan, or give the rule "drm" or "modulation".',
    "search-territory": "Add --at whole-territory.",
    "propose-new-station": 'For a new station, write action = "add" or give --add.',
    "select-station": 'Do so under [select], or as in --select "{value}".',
    "select-removed": "To pick the station, use [select] or --select.",
    "keep-administration": 'Remove the key "administration", or move it under [select] to pick '
    "another station.",
    "name-antenna": "For example, add --antenna {value}.",
    "name-axis": "Give it with --antenna.",
    "name-frequency": "Add its --frequency, as in 1562kHz.",
    "name-curve": "Add --curve FILE.",
    "choose-method": "Name another with --method.",
    "choose-time-percent": "Take one of those for --time-percent.",
    "drop-curve": "Leave --curve out, or take --method curve.",
    "drop-month": "Leave --month and --hour-utc out.",
    "drop-sea-gain": "Leave --sea-gain and --hours-after-sunset out.",
    "drop-sunspots": "Leave --sunspots out.",
    "see-all-stations": "They are in the workbook (--xlsx) and the JSON.",
    "study-link": "For a single path, run: compliance link",
    "give-places": "The places are --from and --to.",
    "give-distance": "The options are --from and --to, or --distance.",
    "give-hop-or-circuit": "The options are --distance, --fo and --height, or --from, --to, "
    "--month and --sunspots.",
    "give-layer": "The options are --height, with --fo or --muf.",
    "give-month": "The options are --month and --sunspots.",
    "give-horizons": "The options are --heights and --horizons.",
    "type-ionosphere": "A link study also takes --fo and --height.",
    "name-rule": "Name one with --rule and --plan.",
    "drop-period": "Leave --period out.",
    "name-transmitter": "Add --station or --case.",
    "check-site": "Check --site.",
    "calibrate-to-field": "Add --calibration with the decibels that make it dBµV/m, or --unit "
    "dbuv_m if it is that already.",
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
    "take-closed": 'To take them all the same, add --column "ignore={value}".',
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
    "name-pattern-values": 'Or say it with values = "{value}" under [antenna], or with '
    '--pattern-values "{value}".',
    "name-pattern-sheet": 'Under [antenna], give the "file" and choose one: sheet = "{value}".',
    "name-timezone": "If they are local, add --timezone.",
    "name-recording-column": 'To name the column, add --column "{value}".',
    "name-level-unit": "Add --unit db, amplitude or power; for a calibrated field, dbuv_m, uv_m or "
    "mv_m.",
    "take-level-as": "If so, add --unit {value}.",
    "drop-level-unit": "The option --unit overrules the file.",
    "name-decimal-mark": "Add --decimal comma or --decimal point.",
    "name-date-order": "Name the order with --date-order dmy, mdy or ymd.",
}
"""By the code of a `Mend`, with its value in place of {value}."""
_MARKS = {"major": "!", "minor": "-"}


def with_mends(text: str, mends: Iterable[Mend]) -> str:
    return " ".join([text, *(MENDS[mend.code].format(value=mend.value) for mend in mends)])


def error_text(error: UserError) -> str:
    return with_mends(str(error), error.mends)


def note_lines(notes: Iterable[Note]) -> str:
    """A line for each note with its mend: the major ones after "!", then the minor after "-"."""
    return "\n".join(
        f"{_MARKS[note.weight]} {with_mends(note.text, filter(None, [note.mend]))}"
        for note in major_first(notes)
    )


def warning_lines(warnings: Iterable[str]) -> str:
    return "\n".join(f"! {warning}" for warning in warnings)


def paragraphs(*blocks: str) -> str:
    return "\n\n".join(block for block in blocks if block)
