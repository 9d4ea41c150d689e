"""Adds to stations their remarks, their standing under each plan, and partners' terms."""

import datetime
from collections.abc import Mapping

from compliance.actions.references import records_of
from compliance.actions.trail import states_as_of
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import Record
from compliance.model.stations.corrections import Corrections
from compliance.model.stations.standing import HeldStation, Standing
from compliance.model.stations.station import Station
from compliance.register import tables
from compliance.register.agreed_caps import load_terms
from compliance.register.database import Location, reading
from compliance.register.plans import load_plans
from compliance.register.stations import load_corrections, load_stations

_MOST_PICKED = 1000
"""For more stations than this, the records are read whole."""


def with_standing(db: Location, stations: Mapping[int, Station]) -> list[HeldStation]:
    picked = [tables.recorded_stations.c.station_id.in_(stations)] * (len(stations) <= _MOST_PICKED)
    with reading(db) as connection:
        records = {plan.id: record for plan, record in records_of(connection, *picked).items()}
        plans, caps = load_plans(connection), load_terms(connection)
        holders = load_stations(connection, tables.stations.c.id.in_({c.station_id for c in caps}))
        remarks = {id_: each.remark for id_, each in load_corrections(connection).items()}
    return [
        HeldStation(
            id_,
            station,
            remarks.get(id_),
            tuple(filter(None, (_standing(p, records.get(p.id), id_, station) for p in plans))),
            tuple(cap for cap in caps if cap.binds(id_, station, holders.get(cap.station_id))),
        )
        for id_, station in stations.items()
    ]


def _standing(plan: Plan, record: Record | None, id_: int, station: Station) -> Standing | None:
    """None under a plan that does not govern the station, as it is or as it is on record."""
    recorded = record.station_of(id_) if record else None
    if not (plan.governs(station) or (recorded and plan.governs(recorded))):
        return None
    if not plan.referenced_rules:
        return Standing(plan, "keeps-no-record", None)
    if recorded is None:
        return Standing(plan, "not-on-record", None)
    return Standing(plan, "on-record" if recorded.radiates_as(station) else "differs", recorded)


def documents(
    db: Location, stations: Mapping[int, Station], *, as_of: datetime.date | None = None
) -> list[dict[str, object]]:
    """As JSON. The trail cannot tell an earlier day's standing, so that has no such keys."""
    if as_of is None:
        return [held.document() for held in with_standing(db, stations)]
    remarks = {
        id_: Corrections.model_validate_json(text).remark
        for id_, text in states_as_of(db, "corrections", as_of).items()
    }
    return [{"id": id_, **s.row(), "remark": remarks.get(id_)} for id_, s in stations.items()]
