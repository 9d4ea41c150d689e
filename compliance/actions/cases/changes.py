"""Makes the change of an applied case: in the register, on the records and in partners' terms."""

import datetime

from sqlalchemy import Connection

from compliance.actions.references import records_of
from compliance.model.cases import Case
from compliance.model.check.assessment import Assessment
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Difference
from compliance.register import cases, tables
from compliance.register.agreed_caps import load_terms, save_terms
from compliance.register.history import Batch
from compliance.register.plans import load_plans
from compliance.register.references import save_record
from compliance.register.stations import load_stations, save_differences
from compliance.studies.cases.agreed_caps import terms_after
from compliance.studies.cases.coordination import partners_of
from compliance.studies.cases.periods import by_period
from compliance.studies.plan.record import after_case, traced
from compliance.studies.plan.split import split_caps, split_record


def make_change(connection: Connection, case: Case, batch: Batch, today: datetime.date) -> None:
    """In the register and, unless it is an exception, on the records."""
    befores = [part.before for part in case.latest.parts or () if part.before]
    if len(befores) > 1:
        _split(connection, befores[0], befores[1], batch)
    assessment = cases.load_assessment(connection, case, len(case.assessments))
    for part, assessed in zip(by_period(case), assessment.parts, strict=True):
        _change_row(connection, part, assessed, batch, today)


def _split(connection: Connection, day: Station, night: Station, batch: Batch) -> None:
    """Gives each period its own row, where one still stands for both. The day keeps the id."""
    whole = day.during("always")
    if day_id := _id_of(connection, whole):
        differences = [Difference(0, day_id, whole, day), Difference(0, None, None, night)]
        night_id = save_differences(connection, differences, batch)[-1].id
        assert night_id is not None
        save_terms(connection, split_caps(load_terms(connection), day_id, night_id), batch)
    day_id, night_id = _id_of(connection, day), _id_of(connection, night)
    assert day_id is not None
    assert night_id is not None
    for plan, record in records_of(connection).items():
        if (changed := split_record(record, day_id, night_id)) is not record:
            save_record(connection, plan.id, traced(plan, changed), batch)


def _change_row(
    connection: Connection, case: Case, assessed: Assessment, batch: Batch, today: datetime.date
) -> None:
    before, after, judged = case.latest.before, case.latest.after, assessed.plans_judged
    id_ = _id_of(connection, before) if before else None
    (saved,) = save_differences(connection, [Difference(0, id_, before, after)], batch)
    assert saved.id is not None
    for plan, record in records_of(connection).items():
        to_ask = partners_of(assessed, plan.id)
        changed = after_case(
            plan, record, case, saved.id, today, judged=plan.id in judged, to_ask=to_ask
        )
        if changed is not record:
            save_record(connection, plan.id, changed, batch)
    plans = [plan for plan in load_plans(connection) if plan.id in judged]
    save_terms(connection, terms_after(case, saved.id, load_terms(connection), plans, today), batch)


def _id_of(connection: Connection, station: Station) -> int | None:
    held = load_stations(connection, tables.stations.c.frequency_khz == station.frequency_khz)
    return next((number for number, other in held.items() if other == station), None)
