"""The commands under `measure`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import (
    Chart,
    CurveFile,
    Db,
    Decimal,
    Encoding,
    Json,
    Series,
    Sheet,
    Xlsx,
    doubt,
    person,
    register,
)
from compliance.cli.outlines import present
from compliance.cli.output import tell
from compliance.cli.progress import showing_progress
from compliance.errors import InputError

if TYPE_CHECKING:
    from compliance.model.measurements.recording import Logger
    from compliance.reports.outline import Outline

app = typer.Typer(
    help="Turn measured fields into statistics, curves and evidence.", no_args_is_help=True
)


_File = Annotated[Path, typer.Argument(metavar="FILE", help="A table of text, or a workbook.")]
_Column = Annotated[list[str] | None, doubt("FIELD=HEADING", "What a column holds.")]
_Unit = Annotated[str | None, doubt("db|amplitude|power", "Or linear, dbuv_m, uv_m, mv_m or v_m.")]
_Calibration = Annotated[float | None, doubt("DB", "Added to the level, to give dBµV/m.")]
_Timezone = Annotated[str | None, doubt("ZONE", "Of local times: Europe/Zurich or +01:00.")]
_DateOrder = Annotated[str | None, doubt("dmy|mdy|ymd", "Of dates such as 03/04/2021.")]
_MaxGap = Annotated[float | None, doubt("SECONDS", "A longer step in time is a gap.")]


@app.command()
def recording(
    context: typer.Context,
    file: _File,
    night: Annotated[
        str | None, typer.Option(metavar="1800-0600", help="The hours of the nightly medians.")
    ] = None,
    column: _Column = None,
    unit: _Unit = None,
    calibration: _Calibration = None,
    timezone: _Timezone = None,
    date_order: _DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    max_gap: _MaxGap = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
) -> None:
    """Find the levels, the fading law and the nightly medians of a logger's file."""
    from compliance.actions import recordings

    def study() -> "Outline":
        with showing_progress() as progress:
            return recordings.recording(file, _logger(context), progress)

    _spare(file, xlsx)
    present(study, xlsx=xlsx, chart=chart, as_json=as_json)


@app.command()
def evidence(
    context: typer.Context,
    file: _File,
    site: Annotated[str, typer.Option(metavar="LAT,LON", help="Where it was recorded.")],
    case: Annotated[
        int | None,
        typer.Option(metavar="ID", help="Take this case's station, and attach the finding."),
    ] = None,
    station: Annotated[
        str | None, typer.Option(metavar="NAME", help="The station that was recorded.")
    ] = None,
    select: proposals.Select = None,
    plan: Annotated[
        str | None, typer.Option(metavar="ID", help="The plan, if several have such a rule.")
    ] = None,
    rule: Annotated[
        str | None, typer.Option(metavar="ID", help="The rule, if several limit the field.")
    ] = None,
    period: Annotated[
        str | None, typer.Option(metavar="day|night", help="At LF and MF, by default night.")
    ] = None,
    column: _Column = None,
    unit: _Unit = None,
    calibration: _Calibration = None,
    timezone: _Timezone = None,
    date_order: _DateOrder = None,
    decimal: Decimal = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    max_gap: _MaxGap = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Judge a recording against a rule's limit.

    The exit status is 0 if the verdict is compliant, and else 1.
    """
    from compliance.actions.cases import evidence as actions
    from compliance.files.values import quantities
    from compliance.model.check.proposal import Proposal
    from compliance.model.validation import build, checked
    from compliance.radio.methods.method import DayOrNight
    from compliance.reports.measurements.recording import evidence_outline

    db, picked = (
        register(context, db),
        {"station": station, "select": proposals.selection(select) if select else None},
    )

    def study() -> "Outline":
        with showing_progress() as progress:
            found = actions.judge_recording(
                file,
                _logger(context),
                db=db,
                site=quantities.position(site, place="--site"),
                plan=plan,
                rule=rule,
                period=checked(DayOrNight | None, period, place="--period"),
                station=build(Proposal, picked, place="The command line") if station else None,
                case=case,
                progress=progress,
            )
        if case is None:
            return evidence_outline(found)
        recording = actions.storable(file, found)
        found = actions.attach(found, case, recording, db=db, person=person())
        if recording is None:
            tell(f"! {file} is over 50 MB or still growing, so the case keeps only its checksum.")
        return evidence_outline(found)

    _spare(file, xlsx)
    raise typer.Exit(present(study, xlsx=xlsx, chart=chart, as_json=as_json).verdict != "compliant")


@app.command()
def curve(
    file: _File,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the curve as .toml, for a plan.")
    ] = None,
    column: _Column = None,
    sheet: Sheet = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
) -> None:
    """Smooth the results of many paths into a night propagation curve."""
    from compliance.actions import recordings
    from compliance.reports import saving
    from compliance.reports.measurements.paths import curve_outline, curve_toml

    def study() -> "Outline":
        found = recordings.curve(file, told=column or (), sheet=sheet)
        if save:
            saving.check_target(save, ".toml")
            saving.save(save, curve_toml(found).encode())
        return curve_outline(found)

    _spare(file, xlsx)
    present(study, xlsx=xlsx, chart=chart, as_json=as_json)


@app.command()
def compare(
    file: _File,
    method: Annotated[str, typer.Option(metavar="NAME", help="Any method, as for a field.")],
    time_percent: Annotated[
        float,
        typer.Option(
            metavar="P", help="The share of the time for which the measured levels were exceeded."
        ),
    ] = 50,
    curve: CurveFile = None,
    sunspot_series: Series = None,
    column: _Column = None,
    sheet: Sheet = None,
    xlsx: Xlsx = None,
    chart: Chart = None,
    as_json: Json = False,
) -> None:
    """Set measured fields beside a method's predictions."""
    from compliance.actions import recordings
    from compliance.files.toml import read_curve
    from compliance.model.plan.rule import MethodName
    from compliance.model.validation import checked
    from compliance.radio.ionosphere.sunspots import SunspotSeries
    from compliance.reports.measurements.paths import comparison_outline

    def study() -> "Outline":
        return comparison_outline(
            recordings.comparison(
                file,
                checked(MethodName, method, place="--method"),
                time_percent=time_percent,
                curve=read_curve(curve) if curve else None,
                sunspot_series=checked(
                    SunspotSeries | None, sunspot_series, place="--sunspot-series"
                ),
                told=column or (),
                sheet=sheet,
            )
        )

    _spare(file, xlsx)
    present(study, xlsx=xlsx, chart=chart, as_json=as_json)


def _spare(file: Path, xlsx: Path | None) -> None:
    if xlsx and xlsx.resolve() == file.resolve():
        raise InputError(f"{xlsx} is the file that is being read. Name another.")


def _logger(context: typer.Context) -> "Logger":
    from compliance.model.measurements.recording import Logger
    from compliance.model.validation import build

    renamed = {"column": "columns", "calibration": "calibration_db", "max_gap": "max_gap_s"}
    given = {
        renamed.get(name, name): value
        for name, value in context.params.items()
        if value is not None
    }
    return build(
        Logger,
        {key: given[key] for key in given.keys() & Logger.model_fields},
        place="The command line",
    )
