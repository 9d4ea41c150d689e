"""The command `import`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import Db, Json, Reason, doubt, person, register, text_of
from compliance.cli.output import show, show_json, tell
from compliance.cli.progress import showing_progress
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.stations.station_list import Import, Mapping


def import_(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="CSV, TSV, xlsx, xls, ods or an HFCC schedule.")
    ],
    administration: Annotated[
        str | None, doubt("SYMBOL", "The country of stations that name none.")
    ] = None,
    column: Annotated[
        list[str] | None, doubt("FIELD=HEADING", "What a column holds: power_w=Output.")
    ] = None,
    sheet: Annotated[str | None, doubt("NAME", "The workbook's sheet.")] = None,
    encoding: Annotated[str | None, doubt("NAME", "The text's encoding: cp1250.")] = None,
    decimal: Annotated[str | None, doubt("point|comma", "The decimal mark.")] = None,
    country_codes: Annotated[str | None, doubt("itu|iso", "Whose code MRT is.")] = None,
    o_means: Annotated[str | None, doubt("east|west", "Ost, or ouest.")] = None,
    bands: Annotated[str | None, doubt("all", "Take stations above MF too.")] = None,
    site_file: Annotated[str | None, doubt("FILE", "The site file of an HFCC schedule.")] = None,
    mapping: Annotated[Path | None, doubt("FILE", "Take these answers from a file.")] = None,
    save_mapping: Annotated[Path | None, doubt("FILE", "Keep them in a .toml file.")] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show the differences, and change nothing.")
    ] = False,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Take the good rows, though others are bad.")
    ] = False,
    rejects: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the bad rows to a workbook.")
    ] = None,
    edition: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="Declare it this new edition of the plan, on record."),
    ] = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add a list's stations to the register, or update them: all, or none."""
    from compliance.actions import stations as actions
    from compliance.files.stations.mapping import mapping_toml
    from compliance.model.base import Name
    from compliance.model.validation import checked
    from compliance.reports.saving import check_target, save

    gc.set_threshold(5_000_000)  # all that a list becomes is kept to the end
    answers = {
        "administration": administration,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
        "country_codes": country_codes,
        "o_means": o_means,
        "bands": bands,
        "site_file": site_file,
    }
    for target, suffix in ((rejects, ".xlsx"), (save_mapping, ".toml")):
        if target:
            check_target(target, suffix)
            if target.resolve() == file.resolve():
                raise InputError(f"{target} is the list that is being read. Name another file.")

    def write_files(result: "Import") -> None:
        """Before the register changes, so that a failure here leaves it as it was."""
        if save_mapping:
            save(save_mapping, mapping_toml(result.listed.mapping).encode())
        if rejects and result.faults:
            from compliance.reports.stations.rejects import rejects_workbook

            save(rejects, rejects_workbook(result))

    with showing_progress() as progress:
        result = actions.import_stations(
            file,
            _mapping(mapping, column or [], answers),
            db=register(context, db),
            person=person(),
            reason=text_of(reason, "--reason"),
            skip_invalid=skip_invalid,
            dry_run=dry_run,
            edition=checked(Name | None, edition, place="--edition"),
            before_saving=write_files,
            progress=progress,
        )
    _report(result, dry_run=dry_run, skip_invalid=skip_invalid, rejects=rejects, as_json=as_json)


def _mapping(file: Path | None, columns: list[str], answers: dict[str, str | None]) -> "Mapping":
    """The saved mapping, with the options laid over it."""
    from compliance.files.stations.mapping import overlaid, read_mapping
    from compliance.model.stations.station_list import Mapping
    from compliance.model.validation import build

    given = build(Mapping, {**answers, "columns": columns}, place="The command line")
    return overlaid(read_mapping(file), given) if file else given


def _report(
    result: "Import", *, dry_run: bool, skip_invalid: bool, rejects: Path | None, as_json: bool
) -> None:
    from compliance.model.wording import counted
    from compliance.reports.stations import imports
    from compliance.reports.tally import tally_lines
    from compliance.reports.terminal import note_lines, paragraphs

    reading = paragraphs(imports.reading_text(result.listed), "\n".join(tally_lines(result.tally)))
    warnings = note_lines(result.notes)
    faults = imports.faults_text(result)
    if faults and rejects:
        faults += f"\nThese rows are in {rejects}. Correct them there, and import that file too."
    if faults and not skip_invalid:
        offer = "" if rejects else " To get them as a workbook, add --rejects FILE.xlsx."
        mend = (
            f"Nothing was imported. Correct the {counted(result.counts['rejected'], 'row')} "
            f"above, or take the others with --skip-invalid.{offer}"
        )
        differences = imports.differences_text(result) if dry_run else ""
        raise InputError(paragraphs(reading, differences, warnings, faults, mend))
    if faults:
        tell(faults + "\n")
    if as_json:
        show_json(imports.import_json(result, dry_run=dry_run))
    elif dry_run:
        counts = f"Dry run, nothing was changed: {imports.counts_text(result)}"
        show(paragraphs(reading, imports.differences_text(result), warnings, counts))
    else:
        show(paragraphs(reading, warnings, imports.counts_text(result)))
