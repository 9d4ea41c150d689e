"""The sheet "Recompute": live formulas with which an auditor redoes the sums."""

from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from compliance.model.administrations import country
from compliance.model.base import HIGHEST_POWER_KW
from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import (
    ROUNDING_NOISE,
    DistanceFinding,
    FieldFinding,
    PowerFinding,
    Service,
    ServiceFinding,
)
from compliance.model.check.path import PathField
from compliance.reports.check.sheets.calculation import place_of
from compliance.reports.check.sheets.contour_limits import add_limit
from compliance.reports.workbook.sheet import (
    ENTRY,
    LEVEL,
    MARGIN,
    POWER,
    Column,
    Formula,
    Result,
    Sheet,
)

TRIED = "$B$4"
_FEWEST_PARTS = 5
_FIRST_RESULT_ROW = 7
_Summed = FieldFinding | PowerFinding | DistanceFinding


class _Cells(NamedTuple):
    """Where a finding's recomputed outcome stands."""

    max_power: str
    verdict: str


def add_recompute(workbook: Workbook, assessment: Assessment, footer: str) -> None:
    paths = (
        p
        for f in assessment.field_findings
        for c in f.contributions
        for p in (c.path, c.reference)
        if p
    )
    parts = max([_FEWEST_PARTS, *(len(path.components) for path in paths)])
    widths = (32, 19, 19, *[11] * (parts - 2), 17, 11, 11, 11)
    sheet = Sheet(workbook, "Recompute", widths, footer=footer, landscape=True)
    sheet.title("Recompute")
    findings = [f for f in assessment.findings if isinstance(f, _Summed)]
    if not findings:
        sheet.text("No finding rests on a sum, so there is nothing to recompute.")
        return
    sheet.note(
        "The sums, margins and powers on this sheet are formulas; the other sheets hold fixed "
        "values. Type another power into the yellow cell to try it. If the formulas look empty, "
        "enable editing."
    )
    sheet.gap()
    sheet.write(1, "Power to try (kW)", bold=True)
    cell = sheet.write(2, assessment.inputs.station.power_kw, form="General", bold=True, fill=ENTRY)
    guard = DataValidation(type="decimal", operator="greaterThan", formula1="0")
    guard.showErrorMessage, guard.error = True, "Type a power in kW, above zero."
    guard.add(cell)
    sheet.grid.add_data_validation(guard)

    sheet.row = _FIRST_RESULT_ROW + 2  # the overall result is written last, above the details
    cells = []
    for finding in findings:
        first = sheet.row
        if isinstance(finding, FieldFinding):
            cells.append(_field(sheet, finding, parts))
        elif isinstance(finding, PowerFinding):
            cells.append(_cap(sheet, finding))
        else:
            cells.append(_distance(sheet, finding))
        sheet.keep_together(first)
    sheet.row = _FIRST_RESULT_ROW - 2
    sheet.gap()
    _overall(sheet, assessment, cells)


def _overall(sheet: Sheet, assessment: Assessment, cells: list[_Cells]) -> None:
    """Findings that rest on no sum keep their maximum, or their verdict if they have none."""
    others = [f for f in assessment.findings if not isinstance(f, _Summed)]
    fixed = {f.verdict for f in others if not f.max_power_kw}
    bounded = [f for f in others if f.max_power_kw]
    powers = ",".join(
        [*(cell.max_power for cell in cells), *(f"{f.max_power_kw:G}" for f in bounded)]
    )

    def any_is(verdict: str) -> str:
        summed = [f'({cell.verdict}="{verdict}")' for cell in cells]
        beyond = [f"({TRIED}>{f.max_power_kw:G})" for f in bounded if f.breach == verdict]
        return "+".join(summed + beyond) + ">0"

    otherwise = f'IF({any_is("needs-coordination")},"needs-coordination","compliant")'
    if any(f.breach == "undetermined" for f in bounded):
        otherwise = f'IF({any_is("undetermined")},"undetermined",{otherwise})'
    if "undetermined" in fixed:
        otherwise = '"undetermined"'
    if "non-compliant" in fixed:
        maximum, otherwise = f"MIN(0,{powers})", '"non-compliant"'
    elif "undetermined" in fixed:
        maximum = f'IF(AND(COUNT({powers})>0,MIN({powers})=0),0,"")'
    else:
        maximum = f'IF(COUNT({powers})>0,MIN({powers}),"")'
    sheet.recomputed(
        ("Maximum power (kW)", maximum, assessment.max_power_kw, POWER),
        (
            "Verdict",
            f'IF({any_is("non-compliant")},"non-compliant",{otherwise})',
            assessment.verdict,
            "General",
        ),
    )


def _field(sheet: Sheet, finding: FieldFinding, parts: int) -> _Cells:
    level, used, squared = (get_column_letter(parts + n) for n in (3, 4, 5))
    sheet.heading(place_of(finding))
    service = finding.stations[0] if isinstance(finding, ServiceFinding) else None
    allowance = None
    if service and service.contour:
        is_overlap = finding.kind == "contour-overlap"
        allowance = add_limit(sheet, service, service.contour, is_overlap=is_overlap)
    paths = (p for c in finding.contributions for p in (c.path, c.reference) if p)
    listings = {tuple(part.name for part in path.components) for path in paths}
    names = list(listings.pop()) if len(listings) == 1 else [f"Part {n + 1}" for n in range(parts)]
    names += [""] * (parts - len(names))
    columns = [
        Column("Transmitter"),
        Column("Power (kW)", form="General"),
        *(Column(name and f"{name}, 1 kW (dBµV/m)", form=LEVEL) for name in names),
        Column("Field (dBµV/m)", form=LEVEL),
        Column("Share of allowance", form="0.00%"),
        Column("Field² ((µV/m)²)", form="0.000E+00"),
    ]
    sheet.header(columns)
    rows: list[int] = []
    for contribution in finding.contributions:
        row = sheet.row
        power = Formula(TRIED) if not rows else contribution.path.power_kw
        field, limit = f"{level}{row}", f"{level}{row + 1}"
        share = f'IF({field}="",0,IF({limit}="",1E+99,10^(({field}-{limit})/10)))'
        square = f'IF({field}="",0,10^({field}/10))'
        cells = [*_sum(contribution.path, row, parts), Formula(share), Formula(square)]
        sheet.line(columns, [contribution.station, power, *cells])
        if reference := contribution.reference:
            label = f"Allowance: {reference.antenna}"
            sheet.line(
                columns, [label, reference.power_kw, *_sum(reference, row + 1, parts), None, None]
            )
        else:
            blank = [None] * (parts + 1)
            allowed = allowance or contribution.allowance_dbuv_m
            sheet.line(columns, ["Allowance: the limit", *blank, allowed, None, None])
        rows.append(row)

    own = f"{used}{rows[0]}"
    shares = f"SUM({used}{rows[0]}:{used}{rows[-1]})"
    left = f"(1-SUM({used}{rows[0] + 1}:{used}{rows[-1] + 1}))"
    fields = f"SUM({squared}{rows[0]}:{squared}{rows[-1]})"
    bound = (
        f'IF({own}=0,IF({left}<-{ROUNDING_NOISE:G},0,""),'
        f"IF(OR({own}>=1E+99,{left}<={ROUNDING_NOISE:G}),0,{TRIED}*{left}/{own}))"
    )
    if finding.elsewhere_kw is not None:
        other = f"B{sheet.row}"
        pair = (Column(""), Column("", form="#,##0.0000"))
        sheet.line(pair, ("Another point or time allows (kW)", finding.elsewhere_kw))
        bound = f'IF({bound}="",{other},MIN({other},{bound}))'
    if service and service.increase_db is not None:
        _usable_field(sheet, service, field=f"{level}{rows[0]}")
    if allowance:
        sheet.gap()
        sheet.recomputed(("Limit (dBµV/m)", f"{level}{rows[0] + 1}", finding.limit_dbuv_m, LEVEL))
    sheet.gap()
    first = sheet.row + 1
    exact = f"B{first + 2}"
    sheet.recomputed(
        ("Field (dBµV/m)", f'IF({shares}=0,"",10*LOG10({fields}))', finding.field_dbuv_m, LEVEL),
        (
            "Margin (dB)",
            f'IF(OR({shares}=0,{shares}>=1E+99),"",-10*LOG10({shares}))',
            finding.margin_db,
            MARGIN,
        ),
        ("Maximum before rounding (kW)", bound, None, "#,##0.0000"),
        *_outcome(exact, finding),
    )
    return _Cells(f"B{first + 3}", f"B{first + 4}")


def _usable_field(sheet: Sheet, service: Service, *, field: str) -> None:
    pair, row = (Column(""), Column("", form=LEVEL)), sheet.row
    sheet.line(pair, ("Usable field without it (dBµV/m)", service.usable_without_dbuv_m))
    sheet.line(pair, ("Usable field before (dBµV/m)", service.usable_before_dbuv_m))
    sheet.line(pair, ("Protection ratio (dB)", service.ratio_db))
    sheet.gap()
    after = f'10*LOG10(10^(B{row}/10)+IF({field}="",0,10^(({field}+B{row + 2})/10)))'
    sheet.recomputed(
        ("Rise of the usable field (dB)", f"{after}-B{row + 1}", service.increase_db, MARGIN)
    )


def _sum(path: PathField, row: int, count: int) -> list[object]:
    """The components that count, and the root of the sum of their squares at the row's power."""
    levels = [part.field_1kw_dbuv_m if part.counted else None for part in path.components]
    levels += [None] * (count - len(levels))
    parts = f"C{row}:{get_column_letter(count + 2)}{row}"
    total = f"10*LOG10(B{row}*SUMPRODUCT(ISNUMBER({parts})*10^({parts}/10)))"
    return [*levels, Formula(f'IF(COUNT({parts})=0,"",{total})')]


def _cap(sheet: Sheet, finding: PowerFinding) -> _Cells:
    sheet.heading(f"Power cap by {finding.period} (rule {finding.rule})")
    cap, others, gain = (f"B{sheet.row + n}" for n in range(3))
    columns = (Column(""), Column("", form=POWER))
    sheet.line(columns, ("Cap (kW)", finding.limit_kw))
    if finding.kind == "class-power-cap":
        others, gain = "0", "1"
        sheet.note(finding.reason)
    else:
        sheet.line(columns, ("Other stations (kW)", finding.others_kw))
        sheet.line(columns, ("Each of its kW counts as", finding.gain))
    sheet.gap()
    first = sheet.row + 1
    margin = f'IF({cap}=0,"",10*LOG10({cap}/({TRIED}*{gain}+{others})))'
    sheet.recomputed(
        ("Margin (dB)", margin, finding.margin_db, MARGIN),
        ("Maximum before rounding (kW)", f"MAX({cap}-{others},0)/{gain}", None, "#,##0.0000"),
        *_outcome(f"B{first + 1}", finding),
    )
    return _Cells(f"B{first + 2}", f"B{first + 3}")


def _distance(sheet: Sheet, finding: DistanceFinding) -> _Cells:
    sheet.heading(f"{country(finding.administration)} (rule {finding.rule})")
    sheet.note(finding.reason)
    first = sheet.row + 1
    read_off = (
        "From the table of distances (kW)",
        f"{finding.unrounded_kw:.15G}",
        None,
        "#,##0.0000",
    )
    sheet.recomputed(read_off, *_outcome(f"B{first}", finding))
    return _Cells(f"B{first + 1}", f"B{first + 2}")


def _outcome(exact: str, finding: _Summed) -> tuple[Result, Result]:
    if finding.tried_kw is not None:
        exact = f"{finding.tried_kw:.15G}"
    lifted = f"{exact}*(1+{ROUNDING_NOISE / 10:G})"
    rounded = f"IF({exact}=0,0,ROUNDDOWN({lifted},3-INT(LOG10({lifted}))))"
    maximum = f'IF({exact}="","",IF({exact}>{HIGHEST_POWER_KW:G},"",{rounded}))'
    fails = f"{TRIED}>{exact}*(1+{ROUNDING_NOISE:G})"
    verdict = f'IF({exact}="","compliant",IF({fails},"{finding.breach}","compliant"))'
    label = "Maximum power (kW)" if finding.tried_kw is None else "Maximum, found by trial (kW)"
    return (
        (label, maximum, finding.max_power_kw, POWER),
        ("Verdict", verdict, finding.verdict, "General"),
    )
