"""Live formulas for the limit at a point of a contour, on the sheet "Recompute"."""

from compliance.model.check.finding import (
    ROUNDING_NOISE,
    ContourPoint,
    InterferenceSum,
    Service,
)
from compliance.reports.workbook.sheet import LEVEL, TENTHS, Column, Formula, Sheet

_TERMS = (
    Column("Interfering signal"),
    Column("Field (dBµV/m)", form=LEVEL),
    Column("Ratio (dB)", form="General"),
    Column("Term (µV/m)", form=TENTHS),
    Column("RSS so far (µV/m)", form=TENTHS),
    Column("Counts (1 or 0)", form="0"),
    Column("Further term to try (µV/m)", form=TENTHS),
    Column("Sum with it (µV/m)", form=TENTHS),
    Column("Harmful term (µV/m)", form=TENTHS),
)


def add_limit(sheet: Sheet, service: Service, point: ContourPoint, *, is_overlap: bool) -> Formula:
    """Writes the steps, and returns the limit in dBµV/m. That is empty if no field is allowed."""
    if point.permitted_dbuv_m is None:
        sheet.note("The station lies within the other's contour, so no field is permitted.")
        permitted = _given(sheet, "Permitted (dBµV/m)", None)
    elif is_overlap:
        permitted = _given(sheet, "Contour (dBµV/m)", point.permitted_dbuv_m)
    else:
        protected = _given(sheet, "Protected field (dBµV/m)", point.nominal_dbuv_m)
        if point.sum:
            protected = _further_term(sheet, point.sum, nominal_uv_m=f"10^({protected}/20)")
        ratio = _given(sheet, "Protection ratio (dB)", service.ratio_db)
        permitted = _given(sheet, "Permitted (dBµV/m)", Formula(f"{protected}-{ratio}"))
    if point.network_dbuv_m is not None and point.permitted_dbuv_m is not None:
        network = _given(sheet, "Rest of the network (dBµV/m)", point.network_dbuv_m)
        left = f'IF({network}>={permitted},"",10*LOG10(10^({permitted}/10)-10^({network}/10)))'
        permitted = _given(sheet, "It leaves (dBµV/m)", Formula(left))
    cells = permitted
    if point.accepted_dbuv_m is not None:
        cells += ":" + _given(sheet, "On record (dBµV/m)", point.accepted_dbuv_m)
    sheet.gap()
    return Formula(f'IF(COUNT({cells})=0,"",MAX({cells}))')


def _given(sheet: Sheet, label: str, value: object, form: str = LEVEL) -> str:
    """Writes one figure, and returns its cell."""
    sheet.line((Column(""), Column("", form=form)), (label, value))
    return f"B{sheet.row - 1}"


def _further_term(sheet: Sheet, summed: InterferenceSum, *, nominal_uv_m: str) -> str:
    """The sum with exclusion. Returns the cell of what it permits a further term, in dBµV/m."""
    share = _given(sheet, "Share that enters the sum", summed.exclusion_share, "0%")
    sheet.note(
        "On the right, each row tries the least further term that enters the sum and could lift it "
        "to the protected field beside the signals so far. The least that does so is the limit."
    )
    sheet.header(_TERMS)
    first = sheet.row
    last = first + len(summed.terms)
    terms, so_far, counts, harms = (f"{column}{first}:{column}{last}" for column in "DEFI")
    least = f"B{last + 4}"

    def tried(row: int) -> list[Formula]:
        term = f"(G{row}*(1+{ROUNDING_NOISE:G}))"
        before = f"{so_far}^2-{terms}^2+{term}^2*({term}>{terms})"
        others = f"SUMPRODUCT({terms}^2*({terms}^2>={share}^2*({before})))"
        enters = f"{term}^2>={share}^2*SUMPRODUCT({terms}^2*({terms}>={term}))"
        return [
            Formula(f"MAX(SQRT(MAX(({nominal_uv_m})^2-E{row}^2,0)),{least})"),
            Formula(f"SQRT({others}+IF({enters},{term}^2,0))"),
            Formula(f'IF(H{row}>={nominal_uv_m},G{row},"")'),
        ]

    sheet.line(_TERMS, ["None", None, None, 0, 0, 0, *tried(first)])
    for row, term in enumerate(summed.terms, start=first + 1):
        own = [
            Formula(f"10^((B{row}+C{row})/20)"),
            Formula(f"SQRT(E{row - 1}^2+D{row}^2)"),
            Formula(f"IF(D{row}>={share}*E{row - 1},1,0)"),
        ]
        name = f"{term.name} ({term.administration})"
        sheet.line(_TERMS, [name, term.field_dbuv_m, term.ratio_db, *own, *tried(row)])
    sheet.gap()

    usable, smallest = (f"INDEX({column},SUM({counts})+1)" for column in (so_far, terms))
    sheet.recomputed(
        (
            "Night sum (dBµV/m)",
            f'IF({usable}=0,"",20*LOG10({usable}))',
            summed.usable_dbuv_m,
            LEVEL,
        ),
        ("A term enters it from (µV/m)", f"MIN({share}*{usable},{smallest})", None, TENTHS),
        (
            "Further term allowed (dBµV/m)",
            f"20*LOG10(MIN({harms})*(1-{5 * ROUNDING_NOISE:G}))",
            summed.permitted_dbuv_m,
            LEVEL,
        ),
    )
    return f"B{sheet.row - 1}"
