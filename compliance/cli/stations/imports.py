"""The command `import`."""

import gc
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.options import (
    Db,
    Decimal,
    Encoding,
    Json,
    Reason,
    Sheet,
    person,
    register,
    text_of,
)
from compliance.cli.output import show, show_json, tell
from compliance.cli.progress import showing_progress
from compliance.cli.stations import reading
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.stations.station_list import Import


def import_(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="CSV, TSV, xlsx, xls, ods or an HFCC schedule.")
    ],
    administration: reading.Administration = None,
    column: reading.Column = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    country_codes: reading.CountryCodes = None,
    o_means: reading.OMeans = None,
    bands: reading.Bands = None,
    site_file: reading.SiteFile = None,
    mapping: reading.MappingFile = None,
    save_mapping: reading.SaveMapping = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show the differences, and change nothing.")
    ] = False,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Take the good rows, though others are bad.")
    ] = False,
    rejects: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the bad rows to a workbook (.xlsx).")
    ] = None,
    edition: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="Declare the list to be this new edition, which goes on record."
        ),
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
    from compliance.reports.saving import save

    gc.set_threshold(5_000_000)  # all that a list becomes is kept to the end
    reading.check_targets(file, (rejects, ".xlsx"), (save_mapping, ".toml"))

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
            reading.mapping_of(context),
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


def _report(
    result: "Import", *, dry_run: bool, skip_invalid: bool, rejects: Path | None, as_json: bool
) -> None:
    from compliance.model.wording import counted
    from compliance.reports.stations import imports
    from compliance.reports.tally import tally_lines
    from compliance.reports.terminal import note_lines, paragraphs

    read = paragraphs(imports.reading_text(result.listed), "\n".join(tally_lines(result.tally)))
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
        raise InputError(paragraphs(read, differences, warnings, faults, mend))
    if faults:
        tell(faults + "\n")
    if as_json:
        show_json(imports.import_json(result, dry_run=dry_run))
    elif dry_run:
        counts = f"Dry run, nothing was changed: {imports.counts_text(result)}"
        show(paragraphs(read, imports.differences_text(result), warnings, counts))
    else:
        show(paragraphs(read, warnings, imports.counts_text(result)))
