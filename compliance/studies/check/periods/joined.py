"""Makes one result of the day's and the night's."""

import math
from collections.abc import Sequence

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import SEVERITY


def joined(parts: Sequence[Assessment]) -> Assessment:
    """The part that fares worst, carrying any other, and with the partners of both."""
    if len(parts) == 1:
        return parts[0]
    leading, other = sorted(parts, key=_standing)
    to_ask = {*leading.administrations_to_ask, *other.administrations_to_ask}
    return leading.model_copy(
        update={"other_period": other, "administrations_to_ask": tuple(sorted(to_ask))}
    )


def _standing(part: Assessment) -> tuple[int, bool, float, bool]:
    """Sorts first the worse verdict, then one in doubt, then the less room, then the night."""
    station, most_kw = part.inputs.station, part.max_power_kw
    room = math.inf if most_kw is None else most_kw / station.power_kw
    return -SEVERITY.index(part.verdict), not part.is_doubtful, room, station.period == "day"
