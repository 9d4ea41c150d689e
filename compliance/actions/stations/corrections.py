"""Corrects a station's name, licence or remark in one transaction, wherever the register has it."""

from collections.abc import Iterable, Mapping

from sqlalchemy import Connection

from compliance.actions.references import records_of
from compliance.actions.stations import no_such_station
from compliance.errors import InputError, RefusedError
from compliance.model.cases import PENDING
from compliance.model.check.proposal import Selection
from compliance.model.stations.corrections import Corrected, Correction, Corrections, Renaming
from compliance.model.stations.station import DUPLICATE_KHZ
from compliance.model.stations.station_list import Difference
from compliance.model.wording import listed
from compliance.register import cases, tables
from compliance.register.agreed_caps import load_terms, save_terms
from compliance.register.database import Location, writing
from compliance.register.history import Batch, now
from compliance.register.plans import load_plans
from compliance.register.references import save_record
from compliance.register.stations import (
    load_corrections,
    load_stations,
    save_corrections,
    save_differences,
)
from compliance.studies.stations.correction import Relabelling, row_named


def refuse_other_changes(keys: Iterable[str]) -> None:
    """For a face that was given these besides a name, licence or remark."""
    if named := [f'"{key}"' for key in keys]:
        raise RefusedError(
            f"A change of {listed(named)} needs a case. Only a name, a licence or a remark can be "
            "corrected."
        )


def correct_station(
    station: int | str,
    correction: Correction,
    *,
    db: Location,
    person: str,
    reason: str,
    select: Selection | None = None,
) -> Corrected:
    """The station goes by its id, or by its name and a selection. Its other rows follow it."""
    if "name" in correction.model_fields_set and not correction.name:
        raise InputError("A station needs a name. Give one, or leave it as it is.")
    with writing(db) as connection:
        held, corrections = load_stations(connection), load_corrections(connection)
        id_ = station if isinstance(station, int) else row_named(station, select, held)
        if id_ not in held:
            raise no_such_station(id_)
        relabelling = Relabelling(held, id_, correction)
        earlier = {i: corrections.get(i, Corrections()) for i in relabelling.rows}
        was = {"name": held[id_].name, "licence": held[id_].licence, "remark": earlier[id_].remark}
        given = correction.model_dump(exclude_unset=True)
        changes = {key: (was[key], new) for key, new in given.items() if new != was[key]}
        if not changes:
            raise InputError(
                f"There is nothing to correct of {held[id_]}. Give another name, licence or remark."
            )
        batch = Batch(person=person, reason=f"Correction of {held[id_].name}. {reason}")
        renamings = _rename(connection, relabelling, batch) if relabelling.renamed else {}
        for number, before in earlier.items():
            after = Corrections(
                remark=given.get("remark", before.remark),
                renamings=(*before.renamings, *filter(None, [renamings.get(number)])),
            )
            if after != before:
                save_corrections(connection, number, before, after, batch)
    reworded = (each for renaming in renamings.values() for each in renaming.rewordings)
    return Corrected(
        {**relabelling.rows, **relabelling.renamed},
        changes,
        sorted(each.case for each in reworded if each.is_own),
    )


def _rename(
    connection: Connection, relabelling: Relabelling, batch: Batch
) -> Mapping[int, Renaming]:
    """In the register, on the records and in the partners' terms. Returns the renamings by id."""
    records = records_of(connection)
    pending = cases.load_cases(connection, tables.cases.c.state.in_(PENDING))
    reach_khz = max([DUPLICATE_KHZ, *(plan.reach_khz for plan in load_plans(connection))])
    relabelling.require_same_protection(list(records.values()), pending, reach_khz=reach_khz)
    rewordings = list(relabelling.rewordings(pending))
    differences = [
        Difference(0, id_, relabelling.rows[id_], new) for id_, new in relabelling.renamed.items()
    ]
    save_differences(connection, differences, batch)
    for plan, record in records.items():
        if (relabelled := relabelling.record(record)) != record:
            save_record(connection, plan.id, relabelled, batch)
    save_terms(connection, [relabelling.terms(cap) for cap in load_terms(connection)], batch)
    for _, rewording in rewordings:
        cases.note_in_history(connection, rewording.case, batch)
    time = now()
    return {
        id_: Renaming(
            time=time,
            before=relabelling.rows[id_],
            name=new.name,
            licence=new.licence,
            rewordings=tuple(each for row, each in rewordings if row == id_),
        )
        for id_, new in relabelling.renamed.items()
    }
