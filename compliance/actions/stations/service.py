"""What a station's page says beyond its entry: its service under each plan, and its cases."""

import datetime
from collections.abc import Iterable

from compliance.actions.cases import list_cases
from compliance.model.cases import CaseView
from compliance.model.check.proposal import Proposal
from compliance.model.plan.audit import Standing
from compliance.model.stations.station import Station
from compliance.model.trail import Entry
from compliance.register.database import Location, reading
from compliance.register.snapshots import snapshot_of
from compliance.studies.plan.audit import standing_of


def audited(db: Location, station: Station) -> dict[str, Standing]:
    """By the id of each plan in force that governs it, its row as an audit would have it."""
    unchanged = Proposal(station=station.name, frequency_khz=station.frequency_khz)
    with reading(db) as connection:
        snapshot = snapshot_of(connection, unchanged, tolerant=True)
    today = datetime.date.today()
    return {
        plan.id: standing_of(snapshot, plan, station, today=today)
        for plan in snapshot.plans
        if plan.in_force(today) and plan.governs(station)
    }


def cases_of(db: Location, station: Station, history: Iterable[Entry]) -> list[CaseView]:
    """The newest first. Its history gives the names and frequencies that it had before."""

    def label(row: Station) -> tuple[str, str, float]:
        return row.administration, row.name, row.frequency_khz

    states = (text for e in history if e.subject == "station" for text in (e.before, e.after))
    labels = {label(station), *(label(Station.model_validate_json(s)) for s in states if s)}

    def is_its(case: CaseView) -> bool:
        rows = (row for part in case.latest.by_period for row in (part.before, part.after))
        return any(row and label(row) in labels for row in rows)

    found = filter(is_its, list_cases(db, closed_too=True))
    return sorted(found, key=lambda case: -case.id)
