"""The points at which a partner is protected."""

from collections.abc import Sequence
from functools import lru_cache

from compliance.model.station import Station
from compliance.model.terms import FieldRule
from compliance.radio.geodesy import Position
from compliance.radio.territories import territory
from compliance.rules.situation import Situation


def protected_points(
    rule: FieldRule, situation: Situation, partner: str, network: Sequence[Station]
) -> list[tuple[str, Position]]:
    """The rule's own points, and any that the user adds, each with its name."""
    wanted = {rule.at, situation.at}
    points = []
    if "named-points" in wanted:
        named = situation.plan.points_in(partner)
        points += [(point.name, Position(point.latitude, point.longitude)) for point in named]
    if "nearest-point" in wanted:
        points += [(f"Nearest point to {s.name}", nearest(partner, s.position)) for s in network]
    return points


@lru_cache(maxsize=4096)
def nearest(partner: str, origin: Position) -> Position:
    return territory(partner).nearest_point(origin)
