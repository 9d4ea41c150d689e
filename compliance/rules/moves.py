"""How far a station may move with no agreement (Rio de Janeiro 1981, Article 4, 4.2.14)."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Position, apart_km
from compliance.radio.earth.territories import countries_within, territory


def is_tolerated(
    plan: Plan, before: Station, site: Position, earlier_sites: Sequence[Position]
) -> bool:
    """Whether the new site is within the plan's tolerance of the station's original one.

    `earlier_sites` are those that it had on record, the oldest first. A step that was in itself
    too long for the tolerance has been through the procedure, and gives a new original site.
    """

    def near(origin: Position, other: Position) -> bool:
        return apart_km(origin, other) <= tolerance_km(plan, before.administration, origin)

    sites = [*earlier_sites, before.position]
    origin = sites[0]
    for start, end in pairwise(sites):
        if not (near(origin, end) or near(start, end)):
            origin = end
    return near(origin, site) and (near(origin, before.position) or near(before.position, site))


def tolerance_km(plan: Plan, administration: str, origin: Position) -> float:
    """The plan's distance or, if more, its share of the way to foreign land, up to its longest."""
    share, longest_km = plan.move_border_share, plan.move_longest_km
    if not (share and longest_km):
        return plan.move_tolerance_km
    return max(
        plan.move_tolerance_km, share * _border_km(administration, origin, longest_km / share)
    )


@lru_cache(maxsize=256)
def _border_km(administration: str, origin: Position, most_km: float) -> float:
    """The distance to the nearest land of another administration, or `most_km` if that is less."""
    foreign = (each for each in countries_within(origin, most_km) if each != administration)
    return min([most_km, *(apart_km(origin, territory(s).nearest_point(origin)) for s in foreign)])
