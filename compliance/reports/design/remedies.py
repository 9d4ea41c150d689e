"""Remedies in words and tables, for the terminal, the workbook and the page."""

import re
import textwrap
import unicodedata

from compliance.files.proposal_text import proposal_text
from compliance.model.design.remedies import Remedies, Remedy, RemedyKind, Served
from compliance.notes import Note, texts_of
from compliance.reports.outline import Amount, Outline, Table
from compliance.reports.table import table
from compliance.reports.terminal import note_lines, paragraphs

KINDS: dict[RemedyKind, str] = {
    "power": "Less power",
    "night-power": "Less by night",
    "mast-height": "Another mast",
    "tower-array": "Tower array",
    "high-angle-array": "High-angle array",
    "channel": "Another channel",
}
CHART = "Each remedy's radiation against the greatest admissible, by azimuth"
PEOPLE = "People are those served at home, by day, by night, and the mean that ranks them."
_SOURCE = "Each remedy has passed a full check, with every doubt, under every plan in force."


def answer(result: Remedies) -> list[str]:
    """The outcome, and what stands in the proposal's way."""
    if result.outcome == "not-needed":
        return ["The proposal passes as it is, with every doubt. It needs no remedy."]
    if result.outcome == "undetermined":
        return ["No remedy can be promised while the check is undetermined. Settle that first."]
    if not result.remedies:
        return ["Nothing that was tried would pass.", result.obstacle or ""]
    count = len(result.remedies)
    found = f"{count} remedies pass. The best is" if count > 1 else "One remedy passes:"
    best = result.remedies[0]
    major = (note for note in own_notes(result, best) if note.weight == "major")
    warnings = [f"Before you rely on it: {note.text}" for note in major]
    return [f"{found} {best.summary}.", *warnings[:1], result.obstacle or ""]


def own_notes(result: Remedies, remedy: Remedy) -> list[Note]:
    """Those of a remedy's check that the result does not show already."""
    return [note for note in remedy.notes if note not in result.notes]


def comparisons(result: Remedies) -> list[tuple[str, Served]]:
    """Whom the station serves without a remedy."""
    rows = {"Today": result.people_today, "As proposed": result.people_as_proposed}
    return [(name, people) for name, people in rows.items() if people]


def people_cells(people: Served | None) -> list[Amount]:
    counts = (people.day.at_home, people.night.at_home, people.at_home) if people else [None] * 3
    return [Amount(count, 0) for count in counts]


def _power_cell(power_kw: float | None) -> Amount:
    return Amount(power_kw, len(f"{power_kw or 0:.10f}".rstrip("0").partition(".")[2]))


def _ranking(result: Remedies) -> Table:
    headings = [
        "No.",
        "Kind",
        "Remedy",
        "Max. kW",
        "Safe kW",
        "For",
        "By day",
        "By night",
        "People",
    ]
    rows: list[list[str | Amount]] = [
        [
            Amount(number, 0),
            KINDS[remedy.kind],
            remedy.summary,
            *map(_power_cell, (remedy.max_power_kw, remedy.safe_power_kw)),
            remedy.period or "",
            *people_cells(remedy.people),
        ]
        for number, remedy in enumerate(result.remedies, start=1)
    ]
    for name, people in comparisons(result) if rows else ():
        rows.append(["", "", name, "", "", "", *people_cells(people)])
    if not any(remedy.period for remedy in result.remedies):
        rows = [[*row[:5], *row[6:]] for row in rows]
        headings.remove("For")
    return Table("Remedies", headings, rows, PEOPLE if result.people_as_proposed else "")


def remedies_text(result: Remedies) -> str:
    ranking = _ranking(result)
    lines = table(ranking.marked_headings, ([str(cell) for cell in row] for row in ranking.rows))
    details = [
        f"{number}. {remedy.summary}\n"
        + textwrap.indent(
            "\n".join(
                [
                    *remedy.gives_up,
                    *note_lines(own_notes(result, remedy)).splitlines(),
                    *([f"Saved as {remedy.file}"] if remedy.file else []),
                ]
            ),
            "   ",
        )
        for number, remedy in enumerate(result.remedies, start=1)
    ]
    unhelpful = [f"   {KINDS[each.kind]}: {each.reason}" for each in result.unhelpful]
    return paragraphs(
        "\n".join([str(result.station), *answer(result)]),
        f"{lines}\n{ranking.note}".rstrip() if result.remedies else "",
        "\n".join(details),
        "\n".join(["What does not help", *unhelpful]) if unhelpful else "",
        note_lines(result.notes),
    )


def remedies_outline(result: Remedies) -> Outline:
    numbered = [(Amount(n, 0), remedy) for n, remedy in enumerate(result.remedies, start=1)]
    costs = [
        (number, remedy.summary, text)
        for number, remedy in numbered
        for text in (*remedy.gives_up, *texts_of(own_notes(result, remedy)))
    ]
    radiation = [
        (number, *(Amount(value, int(key != "azimuth_deg")) for key, value in direction))
        for number, remedy in numbered
        for direction in remedy.radiation
    ]
    return Outline(
        result=result,
        title=f"Remedies for {result.station.name}",
        answer=answer(result),
        tables=[
            _ranking(result),
            Table("What each gives up", ("No.", "Remedy", "It gives up"), costs),
            Table(
                "What does not help",
                ("Kind", "Why not"),
                [(KINDS[each.kind], each.reason) for each in result.unhelpful],
            ),
            Table(
                "Radiation",
                (
                    *("No.", "Azimuth (°)", "Along the ground (V)", "Strongest (V)"),
                    *("To the strictest point (V)", "Admissible there (V)"),
                ),
                radiation,
                "As cymomotive forces: the field in mV/m at 1 km.",
            ),
        ],
        source=_SOURCE,
        inputs=result.proposal,
        chart=CHART if any(remedy.is_bounded for remedy in result.remedies) else "",
        notes=result.notes,
    )


def file_name(number: int, remedy: Remedy) -> str:
    plain = unicodedata.normalize("NFKD", remedy.station.name).encode("ascii", "ignore").decode()
    station = "-".join(re.findall("[a-z0-9]+", plain.lower()))[:40] or "remedy"
    return f"{station}-{number}-{remedy.kind}.toml"


def remedy_file(remedy: Remedy) -> bytes:
    """The proposal, with what it gives up as comments."""
    return proposal_text(remedy.proposal, remedy.gives_up).encode()
