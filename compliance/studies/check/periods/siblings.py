"""Keeps a change of one row from putting its transmitter's other row on the air for longer."""

from collections.abc import Iterable, Sequence

from compliance.errors import InputError
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import by_the_clock, times_on_air
from compliance.model.stations.station import Station
from compliance.model.wording import kw
from compliance.radio.methods.method import band_of
from compliance.studies.check.change import Change


def require_no_row_widened(snapshot: Snapshot, changes: Sequence[Change]) -> None:
    """Refuses changes that leave a row with clock hours alone in them, in register or record.

    Its hours would then decide in place of its period, and no rule would have judged that.
    """
    held = [each for each in changes if each.before and each.before.period != "always"]
    if not held:
        return
    _require_among(snapshot.stations, changes, "")
    ids = [snapshot.ids.get(before.key) if before else None for before, _ in changes]
    for record in filter(None, map(snapshot.record_of, snapshot.plans)):
        recorded = [
            Change(record.station_of(id_), each.after)
            for id_, each in zip(ids, changes, strict=True)
        ]
        _require_among(record.stations, recorded, ", as it is on record,")


def _require_among(stations: Iterable[Station], changes: Sequence[Change], where: str) -> None:
    befores = [each.before for each in changes if each.before]
    rows = [row for row in stations if any(map(row.is_transmitter_of, befores))]
    staying = [row for row in rows if row not in befores]
    then = [*staying, *(each.after for each in changes if each.after)]
    for row in staying:
        added = _periods(row, then) - _periods(row, rows)
        if added and not any(_stands_in(row, each) for each in changes):
            raise InputError(
                f"{row}{where} takes turns with the row that would change. Left alone in its "
                f"hours, it would count as on the air by {added.pop()} too, with "
                f"{kw(row.power_kw)}. Change both rows together, or first cut its hours to those "
                f"of the {row.period}."
            )


def _periods(row: Station, rows: Sequence[Station]) -> set[str]:
    is_lf_mf = band_of(row.frequency_khz) == "lf-mf"
    return set(times_on_air(by_the_clock(row, rows) if is_lf_mf else row))


def _stands_in(row: Station, change: Change) -> bool:
    """Whether it radiates no more than a row that gives up its hours, and goes nowhere else."""
    before, after = change
    return (
        before is not None
        and before.period != row.period
        and before.schedule.covers(row.schedule)
        and row.radiates_no_more_than(before)
        and (after is None or after.is_transmitter_of(before))
    )
