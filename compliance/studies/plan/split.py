"""Makes two rows, for the day and the night, of what a record and the partners' terms say of one.

Each row keeps the boundaries, the baseline, the earlier steps and the terms. So a split changes
nothing that the station, or any other, may radiate.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from compliance.model.plan.record import AgreedCap, Amendment, Record
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight


def split_record(record: Record, day_id: int, night_id: int) -> Record:
    """The record with an entry for each of two rows, where it has one entry for both."""
    ids: dict[DayOrNight, int] = {"day": day_id, "night": night_id}
    entries = [entry for id_ in ids.values() if (entry := record.entry_of(id_))]
    if len(entries) != 1:
        return record
    (whole,) = entries
    if [ids[period] for period in times_on_air(whole.station)] == [whole.station_id]:
        return record
    amendments: list[Amendment] = []
    numbers = {0: 0}
    for old in record.amendments:
        for each in _halves(old, ids) if old.station_id == whole.station_id else [old]:
            amendments.append(each.model_copy(update={"number": len(amendments) + 1}))
        numbers[old.number] = len(amendments)
    halves = (
        replace(
            whole,
            station=whole.station.during(period),
            station_id=ids[period],
            boundaries=tuple(each for each in whole.boundaries if each[1] == period),
        )
        for period in times_on_air(whole.station)
    )
    kept = (entry for entry in record.entries if entry is not whole)
    return replace(
        record,
        entries=tuple(replace(e, since=numbers[e.since]) for e in (*kept, *halves)),
        amendments=tuple(amendments),
    )


def _halves(amendment: Amendment, ids: dict[DayOrNight, int]) -> Iterator[Amendment]:
    for period, id_ in ids.items():
        before, after = (_half(each, period) for each in (amendment.before, amendment.after))
        if before or after:
            yield amendment.model_copy(update={"station_id": id_, "before": before, "after": after})


def _half(station: Station | None, period: DayOrNight) -> Station | None:
    return station.during(period) if station and period in times_on_air(station) else None


def split_caps(caps: Sequence[AgreedCap], day_id: int, night_id: int) -> tuple[AgreedCap, ...]:
    """The partners' terms, once the row `day_id` has given its night to the row `night_id`."""
    ids: dict[DayOrNight, int] = {"day": day_id, "night": night_id}
    halves = (
        cap.model_copy(update={"station_id": id_, "station": cap.station.during(period)})
        for cap in caps
        if cap.station_id == day_id
        for period, id_ in ids.items()
    )
    return (*(cap for cap in caps if cap.station_id != day_id), *halves)
