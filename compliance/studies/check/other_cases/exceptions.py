"""Which cases that were kept off a record still count against their administration's rises."""

from collections.abc import Iterator, Sequence

from compliance.model.plan.record import Amendment, Record, stays_within
from compliance.model.stations.station import Station, is_near_duplicate


def standing_amendments(
    record: Record, amendments: Sequence[Amendment], registered: Sequence[Station]
) -> Iterator[Amendment]:
    """The amendments, without those off the record that were replaced or undone since.

    One that an edition has taken over is on record like any other. `registered` are the rows of
    the register but the one that changes, as the proposal takes the place of its exception.
    """
    for place, each in enumerate(amendments):
        if not each.off_record:
            yield each
            continue
        later = [a for a in amendments[place + 1 :] if a.station_id == each.station_id]
        recorded = later[0].before if later else record.station_of(each.station_id)
        if recorded and recorded.radiates_as(each.station, but_for=("conductivity_ms_m",)):
            yield each.model_copy(update={"off_record": False})
        elif not later and any(_is_licensed_by(each, row) for row in registered):
            yield each


def _is_licensed_by(amendment: Amendment, row: Station) -> bool:
    """Whether the row is of that transmitter, and still has more than the record had then."""
    before, after = amendment.before, amendment.station
    return (
        row.administration == after.administration
        and is_near_duplicate(row, after)
        and {row.period, after.period} != {"day", "night"}
        and not (before and stays_within(row, before))
    )
