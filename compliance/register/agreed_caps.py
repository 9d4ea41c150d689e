"""Stores the terms on which partners have agreed to stations."""

from collections.abc import Sequence

from sqlalchemy import Connection, delete, insert, select

from compliance.model.plan.record import AgreedCap
from compliance.register import tables
from compliance.register.history import Batch, Change, record
from compliance.register.rows import unreadable_as_input_error

_TERMS = tables.agreed_terms


def terms_texts(connection: Connection) -> dict[str, str]:
    """As JSON, by the id under which the trail knows them."""
    rows = sorted(connection.execute(select(_TERMS)))
    return {f"{station_id}/{symbol}": text for station_id, symbol, text in rows}


def load_terms(connection: Connection) -> tuple[AgreedCap, ...]:
    with unreadable_as_input_error("A partner's terms"):
        return tuple(map(AgreedCap.model_validate_json, terms_texts(connection).values()))


def save_terms(connection: Connection, caps: Sequence[AgreedCap], batch: Batch) -> None:
    """In place of all earlier ones."""
    old, new = (
        {(cap.station_id, cap.administration): cap for cap in each}
        for each in (load_terms(connection), caps)
    )
    for station_id, symbol in sorted(old | new):
        before, after = old.get((station_id, symbol)), new.get((station_id, symbol))
        if before == after:
            continue
        held = (_TERMS.c.station_id == station_id, _TERMS.c.administration == symbol)
        connection.execute(delete(_TERMS).where(*held))
        if after:
            connection.execute(insert(_TERMS).values((station_id, symbol, after.model_dump_json())))
        record(connection, batch, [Change("terms", f"{station_id}/{symbol}", before, after)])
