"""Shares a row's general power or radiation between a day and a night that differ.

One figure beside a pair is the station's maximum. At the weaker time it would overstate it.
"""

import math
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from compliance.files.stations.cells.amounts import Amount
from compliance.model.stations.station import stated_cmf_v
from compliance.notes import Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M

_RADIATION = ("emrp", "cmf")
SCALED = Note(
    "radiation-scaled",
    "One c.m.f. or e.m.r.p. stands beside two powers for {}. It is taken as that of the higher "
    "power, and scaled down for the lower. If that is wrong, give it for day and night.",
)
UNSTATED = Note(
    "radiation-unstated",
    "No radiation is given for one time of day of {}, so the general power counts then. If a "
    "station is off the air at that time, give it a power of 0 for it.",
)


class Half(NamedTuple):
    """A row's values for the day or for the night."""

    given: Mapping[str, Any]
    own: Collection[str]
    """The fields that come from a column for this time of day."""

    def figure(self, name: str) -> float:
        found = self.given.get(name)
        return found.value if isinstance(found, Amount) else 0

    @property
    def radiated_kw(self) -> float:
        cmf_v = stated_cmf_v(self.figure("cmf"), max(self.figure("emrp"), 0))
        return (cmf_v / SHORT_VERTICAL_MV_M) ** 2


def shared(half: Half, other: Half, *, is_night: bool) -> tuple[dict[str, Any], Note | None]:
    """The values that take the place of the half's general ones, and the warning for that."""
    if "power" in half.own or "power" in other.own:
        return _radiation_by_power(half, other, is_night=is_night)
    if any(name in half.own for name in _RADIATION) and half.figure("power") > 0:
        return _power_by_radiation(half, other)
    return {}, None


def _radiation_by_power(
    half: Half, other: Half, *, is_night: bool
) -> tuple[dict[str, Any], Note | None]:
    general = [name for name in _RADIATION if name not in half.own and half.figure(name) > 0]
    # Beside a power for the night alone, the general radiation is the day's.
    if is_night and "power" not in other.given and half.given.get("power") is not None:
        return dict.fromkeys(general), None
    if not is_night and "power" not in half.given:
        return {}, None
    power_kw, other_kw = half.figure("power"), other.figure("power")
    if not general or not 0 <= power_kw < other_kw:
        return {}, None
    if not power_kw:
        return dict.fromkeys(general), None
    factors = {"emrp": power_kw / other_kw, "cmf": math.sqrt(power_kw / other_kw)}
    return {
        name: half.given[name]._replace(value=half.figure(name) * factors[name]) for name in general
    }, SCALED


def _power_by_radiation(half: Half, other: Half) -> tuple[dict[str, Any], Note | None]:
    power_kw = half.figure("power")
    if half.radiated_kw:
        is_reduced = half.radiated_kw < min(power_kw, other.radiated_kw or power_kw)
        return {"power": None} if is_reduced else {}, None
    is_zero = any(isinstance(half.given.get(name), Amount) for name in _RADIATION)
    if is_zero and other.radiated_kw:
        return {"power": None}, None
    return {}, UNSTATED if is_zero or other.radiated_kw else None
