"""The nominal usable field of a station, by its class and noise zone."""

import math
from collections.abc import Iterable
from functools import cache

from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.plan.zones import zone_of
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight


def nominals_of(
    plan: Plan,
    rule: ProtectedContour,
    stations: Iterable[Station],
    period: DayOrNight,
    proposer: str | None,
) -> dict[Station, float]:
    """The field of each station's contour in dBµV/m, if the rule protects it from the proposer.

    A station of no known class has the lowest of any class. With no proposer, each station is
    taken as protected from its own administration.
    """
    known = plan.classes

    @cache
    def level_dbuv_m(symbol: str, name: str | None, zone: str | None) -> float | None:
        pair = {symbol, proposer or symbol}
        if rule.time_percent not in (None, plan.time_percent_among(rule, *pair)):
            return None
        field_uv_m = rule.nominal_uv_m([name] if name in known else known, zone, pair)
        return None if field_uv_m is None else 20 * math.log10(field_uv_m)

    named = rule.classes
    levels = (
        (s, level_dbuv_m(plan.area_of(s), s.station_class, zone_of(plan.zones, s, period)))
        for s in stations
        if s.station_class in named or s.station_class not in known
    )
    return {station: level for station, level in levels if level is not None}
