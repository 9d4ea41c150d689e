"""Holds a remedy to more than a check does: to its doubts together, and to a building error.

A check prices the whole territory, filled nulls and steeper rays each by itself. An antenna that is
fitted to the limits would live in the gaps between them.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from compliance.model.antenna.base import BaseAntenna, Turnable
from compliance.model.antenna.simple import DipoleArray, Vertical
from compliance.model.antenna.towers import TowerArray
from compliance.model.check.assessment import Inputs
from compliance.model.plan.rule import StationRule
from compliance.model.stations.station import Station
from compliance.radio.methods.method import band_of
from compliance.rules.footing import IDEAL_NULL_DB, QUIETEST, USUAL, Footing
from compliance.studies.check.judgement import outcome_of
from compliance.studies.design.limits import BUILDING_ERROR_DEG, allowed_fields
from compliance.studies.design.remedies.rays import Rays, joined, rays_to, thinned
from compliance.studies.design.remedies.towers import FEED_ERROR

HEIGHT_ERROR = 0.02
_EVERYWHERE = Footing(at="whole-territory")
_REAL_ANTENNA = replace(
    _EVERYWHERE, integrated_constants=True, null_floor_db=IDEAL_NULL_DB, steeper_rays=True
)
_WORST_SURROUNDINGS = replace(
    _REAL_ANTENNA, wet_soil=True, night_ground_wave=True, background=QUIETEST
)


def footings_for_a_design(inputs: Inputs) -> list[Footing]:
    rules = (rule for plan in inputs.plans for rule in plan.rules)
    protects_stations = any(isinstance(rule, StationRule) for rule in rules)
    return [_REAL_ANTENNA, _WORST_SURROUNDINGS] if protects_stations else [_REAL_ANTENNA]


def footings_for_its_own(inputs: Inputs) -> list[Footing]:
    """For the antenna that was proposed. At short wave a search of territories takes minutes."""
    if band_of(inputs.station.frequency_khz) != "lf-mf":
        return [USUAL]
    return [_EVERYWHERE if inputs.station.pattern().omnidirectional else _REAL_ANTENNA]


def limits_as_rays(cases: Iterable[tuple[Inputs, Footing]]) -> Rays:
    limits = (limit for case in cases for limit in allowed_fields(*case, thorough=True))
    return joined([rays_to(thinned(limit)) for limit in limits])


def own_antenna_kw(row: Sequence[Inputs]) -> float:
    """The most that a row may have on the antenna that was proposed."""
    return _least_kw(
        (inputs, footing) for inputs in row for footing in footings_for_its_own(inputs)
    )


def design_on_rays_kw(row: Sequence[Inputs], limits: Rays) -> float:
    """The most that a row may have on a new antenna, with any building error."""
    share = _worst_built(row[0].station, limits)[1]
    return 1 / share if share else math.inf


def design_kw(row: Sequence[Inputs], limits: Rays) -> float:
    """The same with the worst of those errors, judged in full and not on the rays alone."""
    station = row[0].station
    misbuilt = {"after": station.changed({"antenna": _worst_built(station, limits)[0]})}
    return _least_kw(
        (inputs, footing)
        for inputs in [each.model_copy(update=misbuilt) for each in row]
        for footing in footings_for_a_design(inputs)
    )


def _worst_built(station: Station, limits: Rays) -> tuple[BaseAntenna, float]:
    """The antenna with its worst error, and the greatest share of a limit that 1 kW then takes."""
    turns = (0, -BUILDING_ERROR_DEG, BUILDING_ERROR_DEG)
    shares = {}
    for built in _as_built(station.antenna):
        pattern = built.pattern(station.frequency_khz)
        for turn in turns if isinstance(built, Turnable) else turns[:1]:
            shares[_turned(built, turn)] = float(limits.turned(turn).shares(pattern).max(initial=0))
    return max(shares.items(), key=lambda pair: pair[1])


def _least_kw(cases: Iterable[tuple[Inputs, Footing]]) -> float:
    """As under a doubt, a path that leaves a method's range sets no bound."""
    bounds = (f.max_power_kw for case in cases for f in outcome_of(*case).findings)
    return min((kw for kw in bounds if kw is not None), default=math.inf)


def _turned(antenna: BaseAntenna, turn_deg: float) -> BaseAntenna:
    if isinstance(antenna, Turnable):
        return antenna.with_axis(antenna.axis_azimuth_deg + turn_deg)
    return antenna


def _as_built(antenna: BaseAntenna) -> Iterator[BaseAntenna]:
    """The antenna, and the same with its height or one tower's current off either way."""
    yield antenna
    for sign in (-1, 1):
        if isinstance(antenna, Vertical | DipoleArray):
            key = "height_m" if antenna.height_m else "height_wavelengths"
            yield antenna.model_copy(
                update={key: getattr(antenna, key) * (1 + sign * HEIGHT_ERROR)}
            )
        elif isinstance(antenna, TowerArray):
            for place, tower in enumerate(antenna.towers):
                for error in (
                    {"phase_deg": tower.phase_deg + sign * BUILDING_ERROR_DEG},
                    {"field_ratio": tower.field_ratio * (1 + sign * FEED_ERROR)},
                ):
                    towers = list(antenna.towers)
                    towers[place] = tower.model_copy(update=error)
                    yield antenna.model_copy(update={"towers": tuple(towers)})
