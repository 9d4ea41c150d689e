"""The sheet "Findings": what each rule says, with its source."""

from openpyxl import Workbook

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import Finding
from compliance.reports.workbook.sheet import DEGREES, LEVEL, MARGIN, POWER, TENTHS, Column, Sheet

_POINTS = (
    Column("Rule", 21),
    Column("Partner", 15),
    Column("Point", 36),
    Column("Period", 9),
    Column("Latitude (° north)", 10, DEGREES),
    Column("Longitude (° east)", 11, DEGREES),
    Column("Distance (km)", 10, TENTHS),
    Column("Azimuth (°)", 10, TENTHS),
    Column("Before (dBµV/m)", 10, LEVEL),
    Column("After (dBµV/m)", 10, LEVEL),
    Column("Limit (dBµV/m)", 10, LEVEL),
    Column("Margin (dB)", 9, MARGIN),
    Column("Max. power (kW)", 13, POWER),
)
# Each heading, with the number of the columns above that it spans.
_FINDINGS = (
    ("Rule", 1),
    ("Country", 1),
    ("Verdict", 1),
    ("Finding", 5),
    ("Source", 4),
    ("Max. power (kW)", 1),
)


def add_findings(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    sheet = Sheet(workbook, "Findings", (c.width for c in _POINTS), footer=footer, landscape=True)
    sheet.title("Findings")
    sheet.note("The worst finding decides the verdict, and the lowest power is the maximum.")
    columns = [
        Column(heading, form=POWER if "kW" in heading else None, span=span)
        for heading, span in _FINDINGS
    ]
    plans = {plan.id: plan.name for plan in assessment.inputs.plans}
    sheet.table(
        columns,
        (
            (
                finding.rule,
                country(finding.administration),
                finding.verdict,
                finding.reason,
                _source(finding, plans),
                finding.max_power_kw,
            )
            for finding in assessment.findings
        ),
    )
    if not assessment.field_findings:
        return
    sheet.heading("The points and times of day that were tried")
    sheet.note(
        "Bold rows decide. An empty field means that the method predicts none, and an empty "
        "limit that none is allowed. Of a protected station, only the worst point is shown."
    )
    sheet.header(_POINTS)
    for finding in assessment.field_findings:
        for trial in finding.trials:
            values = (
                finding.rule,
                country(finding.administration),
                trial.point,
                trial.period,
                trial.latitude,
                trial.longitude,
                trial.distance_km,
                trial.azimuth_deg,
                trial.field_before_dbuv_m,
                trial.field_dbuv_m,
                trial.limit_dbuv_m,
                trial.margin_db,
                trial.max_power_kw,
            )
            decides = all(
                getattr(finding, key) == value for key, value in trial if key != "max_power_kw"
            )
            sheet.line(_POINTS, values, bold=decides)


def _source(finding: Finding, plans: dict[str, str]) -> str:
    parts = [plans.get(finding.plan or ""), finding.source]
    return ": ".join(filter(None, parts)) + (" (provisional)" if finding.provisional else "")
