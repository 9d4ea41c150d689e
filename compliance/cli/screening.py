"""The command `screen`."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.options import (
    Db,
    Decimal,
    Encoding,
    Json,
    Sheet,
    Xlsx,
    day_of,
    person,
    register,
)
from compliance.cli.output import show_result, tell
from compliance.cli.progress import showing_progress
from compliance.cli.stations import reading


def screen(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(metavar="LIST", help="A station list with a proposal in each row.")
    ],
    xlsx: Xlsx = None,
    open_rows: Annotated[
        str | None,
        typer.Option(
            "--open",
            metavar="ROWS|affected",
            help="Open cases for rows such as 2,5-7, or for the neighbours' rows that touch us.",
        ),
    ] = None,
    published: Annotated[
        str | None,
        typer.Option(
            metavar="YYYY-MM-DD",
            help="The day of the circular, from which our time to answer runs. A neighbour's "
            "case needs it.",
        ),
    ] = None,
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
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Judge each row of a list as a proposal, and say which touch us. Only --open writes.

    The exit status is 0 only if every row is compliant.
    """
    from compliance.actions.screening import screen as actions
    from compliance.actions.screening.opening import open_cases
    from compliance.files.stations.mapping import mapping_toml
    from compliance.reports.saving import save
    from compliance.reports.screening.sentences import about_cases
    from compliance.reports.screening.text import screening_text
    from compliance.studies.screening.choosing import choice_of

    reading.check_targets(file, (xlsx, ".xlsx"), (save_mapping, ".toml"))
    choice = None if open_rows is None else choice_of(open_rows, place="--open")
    day, db = day_of(published, "--published"), register(context, db)
    with showing_progress() as progress:
        result, next_time = actions.screen(
            file, reading.mapping_of(context), db=db, published=day, progress=progress
        )
        if choice:
            result = open_cases(result, choice, db=db, person=person(), progress=progress)
    try:
        if save_mapping:
            save(save_mapping, mapping_toml(next_time).encode())
        if xlsx:
            from compliance.reports.screening.workbook import screening_workbook

            save(xlsx, screening_workbook(result))
        show_result(result, screening_text, as_json=as_json)
    finally:
        if choice:  # the cases stand even if a file cannot be written
            tell("\n" + " ".join(about_cases(result)))
    if xlsx:
        tell(f"\nWorkbook: {xlsx}")
    raise typer.Exit(0 if result.is_compliant else 1)
