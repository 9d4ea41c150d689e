"""Tells whether two rows are on the air at the same time, or stand at the same place."""

from compliance.model.stations.station import Station

_SAME_SITE_DEG = 0.01


def same_period(old: Station, new: Station) -> bool:
    return "always" in (old.period, new.period) or old.period == new.period


def at_once(old: Station, new: Station) -> bool:
    return same_period(old, new) and old.schedule.meets(new.schedule)


def at_one_site(one: Station, other: Station, *, within_deg: float = _SAME_SITE_DEG) -> bool:
    return (
        abs(one.latitude - other.latitude) < within_deg
        and abs(one.longitude - other.longitude) < within_deg
    )
