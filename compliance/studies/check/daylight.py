"""Whether a station's hours, days, season and period fit together."""

import numpy as np

from compliance.model.stations.schedule import shared_spans
from compliance.model.stations.station import Station
from compliance.model.wording import MONTHS, clock
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points


def conflict_of_times(station: Station) -> str | None:
    """A sentence on how the station's times contradict each other; None if they do not.

    Twilight passes for both day and night.
    """
    if station.days and not shared_spans(station.schedule):
        return (
            f"{station.name} is never on the air, as the season {station.season} holds no "
            f"{station.days}. Correct the days or the season."
        )
    if station.period == "always" or not station.hours_utc:
        return None
    occasions = [sun.Occasion(*time, 0) for time in sun.ends_of(shared_spans(station.schedule))]
    height = sun.zenith_cosine(sun.overhead(occasions), Points.of(station.position))[:, 0]
    beyond = sun.DUSK_COSINE - height if station.period == "day" else height
    if beyond.max() <= 0:
        return None
    month, hour_utc, _ = occasions[int(np.argmax(beyond))]
    other = "night" if station.period == "day" else "day"
    return (
        f"{station.name} is on the air by {station.period}, but its hours include "
        f"{clock(hour_utc)} UTC, which is {other} there in {MONTHS[month - 1]}. "
        "Make the period always, or shorten the hours or the season."
    )
