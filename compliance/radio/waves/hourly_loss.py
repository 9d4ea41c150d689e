"""The hourly loss of an LF or MF sky wave (Recommendation ITU-R P.1147-4, 2.1, 2.7, Appendix 1)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from compliance.radio.earth.geodesy import Points, along_paths
from compliance.radio.earth.sun import (
    Span,
    ends_of,
    overhead_at,
    sunrise_and_sunset_min,
    zenith_cosine,
)
from compliance.radio.levels import Floats
from compliance.radio.methods.method import Paths

MIDDAY_DB = 30
_ONE_POINT_WITHIN_KM, _FROM_THE_ENDS_KM = 2000, 750
_REFERENCE_HOURS = 6
"""After sunset."""


def after_sunset_db(hours: ArrayLike) -> Floats:
    """Lt at so many hours after sunset, or before it if they are negative."""
    t = np.asarray(hours, dtype=float)
    curve_db = 12.40 - 9.248 * t + 2.892 * t**2 - 0.3343 * t**3
    return np.select([t < -1, t <= 4], [MIDDAY_DB, curve_db], 0)


def after_sunrise_db(hours: ArrayLike) -> Floats:
    """Lt at so many hours after sunrise, or before it if they are negative."""
    t = np.asarray(hours, dtype=float)
    curve_db = 9.6 + 12.2 * t + 5.62 * t**2 + 0.86 * t**3
    return np.select([t < -3, t <= 1], [0, curve_db], MIDDAY_DB)


def least_loss_db(paths: Paths, spans: Sequence[Span]) -> Floats:
    """The least Lt at any of these times; NaN where the sun neither rises nor sets at one."""
    points = _control_points(paths)
    losses_db = []
    for month, hour_utc in ends_of(spans):
        day = _middle_of(month)
        sun = overhead_at(day * 86_400 + hour_utc * 3600)
        first, second = (zenith_cosine(sun, each)[0] for each in points)
        sunnier = Points(*(np.where(first >= second, *each) for each in zip(*points, strict=True)))
        losses_db.append(_loss_at_db(sunnier, day, hour_utc))
    return np.asarray(np.min(losses_db, axis=0))


def reference_hour_utc(paths: Paths, month: int) -> Floats:
    """When the field is that of the formula with no hourly loss: six hours after sunset (2.1)."""
    first, second = (
        sunrise_and_sunset_min(each, _middle_of(month))[1] / 60 for each in _control_points(paths)
    )
    last = first + np.maximum((second - first + 12) % 24 - 12, 0)
    return np.asarray((last + _REFERENCE_HOURS) % 24)


def _control_points(paths: Paths) -> tuple[Points, Points]:
    """The middle of a short path, twice; on a long one, a point near each end."""
    is_short = paths.distance_km < _ONE_POINT_WITHIN_KM
    share = np.where(is_short, 0.5, _FROM_THE_ENDS_KM / np.maximum(paths.distance_km, 1))
    return along_paths(paths.starts, paths.ends, share), along_paths(
        paths.ends, paths.starts, share
    )


def _loss_at_db(points: Points, unix_day: Floats, hour_utc: float) -> Floats:
    """In a short night both curves can hold at once. Then the greater loss counts."""
    sunrise, sunset = (each / 60 for each in sunrise_and_sunset_min(points, unix_day))
    noon = (sunrise + sunset) / 2
    hour = noon + (hour_utc - noon) % 24
    loss_db = np.maximum(after_sunset_db(hour - sunset), after_sunrise_db(hour - sunrise - 24))
    return np.where(np.isclose((sunset - sunrise + 12) % 24, 12), np.nan, loss_db)


def _middle_of(month: int) -> Floats:
    """The month's 15th, in days since 1970."""
    return np.array([np.datetime64(f"1970-{month:02}-15").astype(float)])
