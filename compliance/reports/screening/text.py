"""A screening as text."""

from collections.abc import Callable, Mapping, Sequence

from compliance.model.base import clean
from compliance.model.screening.result import Screened, Screening
from compliance.model.wording import BEYOND_ANY_TRANSMITTER_KW, counted, exact
from compliance.reports.screening import sentences
from compliance.reports.table import NOTHING, figure, table
from compliance.reports.terminal import note_lines, paragraphs, with_mends

Columns = Mapping[str, Callable[[Screened], str]]


def power(power_kw: float | None) -> str:
    """In kW, for a table."""
    if power_kw and power_kw > BEYOND_ANY_TRANSMITTER_KW:
        return f">{BEYOND_ANY_TRANSMITTER_KW:,}"
    return figure(power_kw, ",.6g")


_STATION: Columns = {
    ">Row": lambda each: str(each.row),
    "Station": sentences.station,
    "Of": lambda each: each.administration or NOTHING,
    ">kHz": lambda each: exact(each.after.frequency_khz) if each.after else NOTHING,
    ">kW": lambda each: power(each.after.power_kw if each.after else None),
    "Change": sentences.change,
}
_TOUCHING: Columns = {
    "For us": sentences.effect,
    ">Agree up to kW": lambda each: power(sentences.agreeable_kw(each)),
}
_OWN: Columns = {
    "Verdict": sentences.verdict,
    ">Most kW": lambda each: power(each.max_power_kw),
    "Ask": lambda each: " ".join(each.administrations_to_ask),
}


def screening_text(screening: Screening) -> str:
    """The proposals that touch us and our own, and the count of the rest."""
    touching, unjudged, own, harmless = sentences.groups(screening)
    problems = (
        with_mends(f"Row {e.row}, {e.name or NOTHING}: {p.text}", filter(None, [p.mend]))
        for e in unjudged
        if (p := e.problem)
    )
    rest = f"{counted(len(harmless), 'other proposal' if touching else 'proposal')} from neighbours"
    return paragraphs(
        "\n".join([f"Screening of {screening.source}", *sentences.summary(screening)]),
        *_listing("Proposals that touch us", touching, _TOUCHING),
        "\n".join(["Not read or not judged", *problems]) if unjudged else "",
        *_listing(sentences.own_title(screening), own, _OWN),
        "\n".join(map(sentences.shared, screening.shared_stations)),
        f"Harmless to us: {rest}. The workbook and the JSON list them." if harmless else "",
        _reading(screening),
        note_lines(sentences.all_notes(screening)),
    )


def _listing(title: str, proposals: Sequence[Screened], own_columns: Columns) -> list[str]:
    if not proposals:
        return []
    columns = {**_STATION, **own_columns}
    if any(each.case for each in proposals):
        columns[">Case"] = lambda each: str(each.case or "")
    rows = ([cell(each) for cell in columns.values()] for each in proposals)
    particulars = (
        f"Row {each.row}, {sentences.station(each)}: {' '.join(said)}"
        for each in proposals
        if (said := sentences.particulars(each))
    )
    return [f"{title}\n{table(list(columns), rows)}", "\n".join(particulars)]


def _reading(screening: Screening) -> str:
    """How the columns were read, in one line."""
    read = (
        f'"{clean(c.heading)}" as {c.field}'
        + (f" ({said})" if (said := ", ".join(filter(None, (c.unit, clean(c.note or ""))))) else "")
        for c in screening.columns
        if c.field
    )
    return f"Read {', '.join(read)}."
