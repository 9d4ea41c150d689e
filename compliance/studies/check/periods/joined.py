"""Makes one result of the day's and the night's."""

import math
from collections.abc import Sequence

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import SEVERITY
from compliance.model.check.our_side import EFFECTS, OurSide


def joined(parts: Sequence[Assessment]) -> Assessment:
    """The part that fares worst, carrying any other, and with what concerns others in both."""
    if len(parts) == 1:
        return parts[0]
    leading, other = sorted(parts, key=_standing)
    to_ask = {*leading.administrations_to_ask, *other.administrations_to_ask}
    return leading.model_copy(
        update={
            "other_period": other,
            "administrations_to_ask": tuple(sorted(to_ask)),
            "own_stations": (*leading.own_stations, *other.own_stations),
            "our_side": _our_side(parts),
        }
    )


def _our_side(parts: Sequence[Assessment]) -> OurSide | None:
    """That of the part which harms us more, carrying the other's."""
    sides = [(part.our_side, part.inputs.station.period) for part in parts if part.our_side]
    if not sides:
        return None
    (worse, period), (other, _) = sorted(sides, key=lambda pair: (_harm(pair[0]), pair[1]))
    return worse.model_copy(update={"period": period, "other_period": other})


def _harm(side: OurSide) -> tuple[int, bool, float]:
    most_kw = math.inf if side.max_power_kw is None else side.max_power_kw
    return -EFFECTS.index(side.effect), not side.is_doubtful, most_kw


def _standing(part: Assessment) -> tuple[int, bool, float, bool]:
    """Sorts first the worse verdict, then one in doubt, then the less room, then the night."""
    station, most_kw = part.inputs.station, part.max_power_kw
    room = math.inf if most_kw is None else most_kw / station.power_kw
    return -SEVERITY.index(part.verdict), not part.is_doubtful, room, station.period == "day"
