"""The screening: which of a list's proposals touch us, and how does each fare?"""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from compliance.cores import spread
from compliance.errors import InputError
from compliance.model.administrations import country
from compliance.model.base import clean
from compliance.model.check.finding import SEVERITY, Finding, Service
from compliance.model.check.proposal import Proposal
from compliance.model.office import Office
from compliance.model.progress import Progress, silent
from compliance.model.row_counts import RowCounts
from compliance.model.screening.result import Screened, Screening
from compliance.model.snapshot import Snapshot
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Fault, StationList
from compliance.model.wording import some
from compliance.notes import Mend, Note, noted
from compliance.studies.check.rule_cautions import one_of_each_rule, provisional_rules
from compliance.studies.screening.judging import Judged, judged
from compliance.studies.screening.matching import Meaning, meanings
from compliance.studies.screening.proposals import left_unsaid, proposals_for
from compliance.studies.screening.shared_stations import shared_stations
from compliance.studies.stations.misplaced import misplaced_stations
from compliance.version import VERSION

NO_OFFICE = Note(
    "no-office",
    "The register does not know whose office it is, so no doubt was priced. Once it does, a "
    "screening says which proposals affect your stations and up to what power you could agree, "
    "opens incoming cases for them, and tells which of your own are above their safe power.",
    mend=Mend("set-office"),
)
_ROWS_AT_A_TIME = 10


def screen(
    snapshot: Snapshot,
    station_list: StationList,
    *,
    today: datetime.date,
    published: datetime.date | None = None,
    progress: Progress = silent,
) -> Screening:
    """Each row judged alone against the register and the records.

    A neighbour's proposal takes its turn among the pending cases on the day it was `published`.
    """
    office = snapshot.office
    as_published = replace(snapshot, time=published.isoformat()) if published else snapshot
    rows = meanings(station_list, snapshot.stations, today)
    # By channel, as what was summed for one channel serves the next row too.
    rows = sorted(rows, key=lambda each: each.listed.frequency_khz)
    runs = [rows[first : first + _ROWS_AT_A_TIME] for first in range(0, len(rows), _ROWS_AT_A_TIME)]
    work = partial(_screened, snapshot, as_published, station_list.fields, today)
    reached: list[tuple[Screened, Sequence[Service]]] = []
    findings: list[Finding] = []
    progress("Proposals", 0, len(rows))
    for done, (screened, provisional) in enumerate(spread(work, runs), start=1):
        reached += screened
        findings += provisional
        progress("Proposals", min(done * _ROWS_AT_A_TIME, len(rows)), len(rows))
    found = _with_namesakes(sorted((each for each, _ in reached), key=lambda each: each.row))
    found += _unread(station_list, office)
    stations = [each.after for each in found if each.after]
    return Screening(
        source=station_list.place,
        date=today,
        published=published,
        office=office.administration if office else None,
        proposals=tuple(sorted(found, key=_rank)),
        shared_stations=shared_stations(reached),
        columns=station_list.columns,
        rows=RowCounts.of(station_list.tally),
        **noted(
            [
                *_about_the_office(snapshot),
                *station_list.notes,
                *misplaced_stations(stations),
                *assumptions(stations),
                *provisional_rules(findings),
                *snapshot.edition_notes(sorted({f.plan for f in findings if f.plan})),
            ]
        ),
        software_version=VERSION,
    )


def _screened(
    snapshot: Snapshot,
    as_published: Snapshot,
    fields: frozenset[str],
    today: datetime.date,
    rows: Sequence[Meaning],
) -> tuple[list[tuple[Screened, Sequence[Service]]], list[Finding]]:
    """Each row's proposals with our stations that they reach, and the provisional findings."""
    known: dict[Proposal, Judged] = {}
    reached: list[tuple[Screened, Sequence[Service]]] = []
    for meaning in rows:
        whose = _whose(meaning, snapshot.office)
        register = as_published if whose["direction"] == "incoming" else snapshot
        try:
            proposals = proposals_for(meaning, fields)
            known |= {p: judged(register, p, today) for p in proposals if p not in known}
        except InputError as error:
            unknown = _unknown(snapshot.office) | {"problem": Note("row-not-judged", str(error))}
            reached.append((Screened(**whose, **unknown, after=meaning.listed), ()))
            continue
        for keys, services, _ in (known[proposal] for proposal in proposals):
            notes = (*left_unsaid(meaning.listed, keys["after"]), *keys["notes"])
            reached.append((Screened(**whose, **keys | {"notes": notes}), services))
    findings = (finding for each in known.values() for finding in each.findings)
    return reached, one_of_each_rule(findings)


def _whose(meaning: Meaning, office: Office | None) -> dict[str, Any]:
    station = meaning.listed
    is_ours = office is not None and station.administration in office.symbols
    return {
        "row": meaning.row,
        "name": station.name,
        "administration": station.administration,
        "direction": office and ("outgoing" if is_ours else "incoming"),
    }


def _unknown(office: Office | None) -> dict[str, Any]:
    """What was not judged may affect us."""
    return {"affects_us": True if office else None, "effect": "undetermined" if office else None}


def _unread(station_list: StationList, office: Office | None) -> Iterator[Screened]:
    """One entry for each row with faults, by the name in its cell."""
    faults = defaultdict(list)
    for fault in station_list.faults:
        faults[fault.row].append(fault)
    names = [n for n, column in enumerate(station_list.columns) if column.field == "name"]
    for row, own in faults.items():
        cells = station_list.cells.get(row, [])
        name = next((cells[n] for n in names if n < len(cells) and cells[n]), "")
        mend = next((mend for fault in own for mend in fault.mends), None)
        yield Screened(
            row=row,
            name=clean(str(name))[:200],
            administration=None,
            problem=Note("row-not-read", " ".join(map(_sentence, own)), mend=mend),
            **_unknown(office),
        )


def _sentence(fault: Fault) -> str:
    if not fault.column:
        return fault.problem[:1].upper() + fault.problem[1:]
    value = "" if fault.value in (None, "") else f' = "{clean(str(fault.value))[:60]}"'
    return f'"{clean(fault.column)}"{value}: {fault.problem}'


def _with_namesakes(found: Sequence[Screened]) -> list[Screened]:
    """The proposals, with a note on each that an import would take as a repeat or contradiction."""
    groups: dict[object, list[tuple[int, Station]]] = defaultdict(list)
    for each in found:
        if each.after:
            groups[each.after.assignment].append((each.row, each.after))

    def with_note(each: Screened) -> Screened:
        if not (own := each.after):
            return each
        rivals = [
            (r, s) for r, s in groups[own.assignment] if r != each.row and s.clashes_with(own)
        ]
        if not rivals:
            return each
        rows = f"row{'s' * (len(rivals) > 1)} {some(str(row) for row, _ in rivals)}"
        if all(station == own for _, station in rivals):
            note = Note("row-repeated", f"The list has the same in {rows}.", "minor")
        else:
            text = f"The list has this station otherwise in {rows}. Each is judged alone."
            note = Note("rows-contradict", text)
        return each.model_copy(update={"notes": (*each.notes, note)})

    return list(map(with_note, found))


def _about_the_office(snapshot: Snapshot) -> list[Note]:
    if (office := snapshot.office) is None:
        return [NO_OFFICE]
    if any(station.administration in office.symbols for station in snapshot.stations):
        return []
    text = (
        f"The register holds no station of {country(office.administration)}, so none can be "
        "found to be affected."
    )
    return [Note("no-own-station", text, mend=Mend("import-stations"))]


def _rank(each: Screened) -> tuple[float, ...]:
    """Sorts what may harm us first, then our own applications, and last the harmless."""
    if each.needs_answer and each.effect == "affected":
        return 0, _room(each, each.our_max_power_kw), each.row
    if each.administration is None or (each.is_incoming and each.effect == "undetermined"):
        return 1, bool(each.problem), each.row
    if each.needs_answer:
        return 2, _room(each, each.safe_power_kw), each.row
    return (
        4 if each.is_harmless else 3,
        -SEVERITY.index(each.verdict),
        not (each.doubts or each.own_stations),
        _room(each, each.max_power_kw),
        each.row,
    )


def _room(each: Screened, most_kw: float | None) -> float:
    """A greatest power as a multiple of the proposed one."""
    return most_kw / each.after.power_kw if each.after and most_kw is not None else math.inf
