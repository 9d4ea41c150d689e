"""The sheets "Territories", "Orientation" and "Coverage"."""

from openpyxl import Workbook

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.path import finite
from compliance.model.design.coverage import Coverage
from compliance.model.design.orientation import Orientation
from compliance.reports.charts.canvas import rendered
from compliance.reports.charts.margins import margin_maps, power_by_azimuth
from compliance.reports.charts.orientation import power_by_axis
from compliance.reports.design.coverage import coverage_sentences, coverage_title, spans
from compliance.reports.design.text import orientation_sentences
from compliance.reports.workbook.sheet import DEGREES, MARGIN, POWER, TENTHS, Column, Sheet
from compliance.studies.design.margins import margins

_WIDTH_PX = 680
_WORST = (
    Column("Partner", 22),
    Column("Rule", 24),
    Column("Period", 11),
    Column("Latitude (° north)", 14, DEGREES),
    Column("Longitude (° east)", 14, DEGREES),
    Column("Least margin (dB)", 15, MARGIN),
)


def add_territories(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    if not (partners := margins(assessment)):
        return
    sheet = Sheet(workbook, "Territories", (column.width for column in _WORST), footer=footer)
    sheet.title("Territories")
    sheet.note(
        "The margin all over each partner, at the proposed power. It decides the verdict only "
        "where the rule or the check says whole-territory. Islands far from the worst point are "
        "searched but not drawn."
    )
    sheet.table(
        _WORST,
        (
            (
                country(m.finding.administration),
                m.finding.rule,
                m.finding.period,
                *m.worst,
                finite(m.worst_margin_db),
            )
            for m in partners
        ),
    )
    sheet.gap()
    pairs = (margin_maps(partners[n : n + 2]) for n in range(0, len(partners), 2))
    for drawing in (*pairs, power_by_azimuth(assessment.inputs.station, partners)):
        first = sheet.row
        sheet.picture(rendered(drawing), width_px=_WIDTH_PX)
        sheet.keep_together(first)


def add_orientation(workbook: Workbook, result: Orientation, footer: str) -> None:
    columns = (Column("Antenna", 56), Column("Max. power (kW)", 20, POWER), Column("Verdict", 24))
    sheet = Sheet(workbook, "Orientation", (c.width for c in columns), footer=footer, one_page=True)
    sheet.title("Orientation")
    for sentence in orientation_sentences(result):
        sheet.text(sentence)
    sheet.gap()
    sheet.picture(rendered(power_by_axis(result)), width_px=_WIDTH_PX)
    sheet.table(columns, ((c.antenna, c.max_power_kw, c.verdict) for c in result.ranking))
    sheet.note("The verdicts are those of the proposed power on each antenna.")
    sheet.heading("Warnings for the best axis")
    for warning in result.warnings or ["None."]:
        sheet.text(warning)


def add_coverage(workbook: Workbook, result: Coverage, footer: str) -> None:
    _add_period(workbook, "Coverage", result, footer)
    if other := result.other_period:
        _add_period(workbook, f"Coverage by {other.period}", other, footer)


def _add_period(workbook: Workbook, name: str, result: Coverage, footer: str) -> None:
    from compliance.reports.charts.coverage import coverage_map  # it loads shapely

    kinds, cases = (*result.zones_km2, "selective"), result.cases
    sheet = Sheet(workbook, name, [100 / (5 + len(cases))] * (5 + len(cases)), footer=footer)
    sheet.title(f"Coverage by {result.period}")
    sheet.text(f"{coverage_title(result)}.")
    for sentence in coverage_sentences(result):
        sheet.text(sentence)
    for warning in result.warnings:
        sheet.note(warning)
    sheet.picture(rendered(coverage_map(result)), width_px=_WIDTH_PX)
    areas = (Column(f"{name.capitalize()} (km²)", form="#,##0") for name in ("served", *kinds))
    sheet.table(
        (Column("Station"), *areas),
        (
            (case, s.area_km2, *s.zones_km2.values(), s.selective_fading_km2)
            for case, s in cases.items()
        ),
    )
    sheet.new_page(sheet.row)
    sheet.heading("People in the towns served")
    counts = (Column(each, form="#,##0") for each in ("People", "At home", "Abroad", "Towns"))
    sheet.table(
        (Column("Station"), *counts, Column("Ground wave (km)", form=TENTHS)),
        (
            (
                case,
                s.population,
                s.people.at_home,
                s.people.abroad,
                s.people.towns,
                s.service_range_km,
            )
            for case, s in cases.items()
        ),
    )
    sheet.heading("Range on each radial, and the proposed station's zones")
    sheet.table(
        (
            Column("Azimuth (°)", form="General"),
            *(Column(f"{case.capitalize()} (km)", form=TENTHS) for case in cases),
            *(Column(f"{kind.capitalize()} (km)") for kind in kinds),
        ),
        (
            (
                radial.azimuth_deg,
                *(s.radials[n].range_km for s in cases.values()),
                *(spans(radial, kind) for kind in kinds),
            )
            for n, radial in enumerate(result.radials)
        ),
    )
