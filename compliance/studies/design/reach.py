"""One station's own waves at any point, as its listeners get them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.design.coverage import Wanted
from compliance.model.plan.plan import Plan
from compliance.model.stations.station import Station
from compliance.notes import Mend
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, Pattern
from compliance.radio.earth.geodesy import Points, destination
from compliance.radio.earth.surface import SEA_WATER
from compliance.radio.levels import Floats, decibels, power_ratio
from compliance.radio.methods import METHODS, ground_wave
from compliance.radio.methods.method import Conditions, Method, Prediction, Transmitter, Wave
from compliance.radio.waves.smooth_earth import curve, read_off
from compliance.rules.antenna_readings import pattern_under
from compliance.studies.design.thresholds import Fixed, Threshold, UsableField

USUAL_METHOD = "ebert-1970"
FARTHEST_KM = 5000
NEAR_KM = 50
"""This close the ground wave rules, where a sky-wave method may not yet have begun."""

_DISTANCES_KM = np.geomspace(1, FARTHEST_KM, 200)
_ELEVATIONS_RAD, _AZIMUTHS_RAD = np.radians(np.arange(0, 91, 10)), np.radians(np.arange(0, 360, 5))
_SLACK_DB = 2
_OVER_FREE_SPACE = 2
"""No sky wave is stronger than so many times the field in free space."""


@dataclass(frozen=True)
class Reach:
    """One station's field in any direction, under one method and one set of conditions."""

    station: Station
    method: Method
    conditions: Conditions
    pattern: Pattern

    @property
    def transmitter(self) -> Transmitter:
        station = self.station
        return Transmitter(
            position=station.position, frequency_khz=station.frequency_khz, pattern=self.pattern
        )

    def points(self, azimuth_deg: Floats, distance_km: Floats) -> Points:
        azimuths, distances = (a.ravel() for a in np.broadcast_arrays(azimuth_deg, distance_km))
        return destination(
            self.station.position,
            azimuth_deg=azimuths,
            distance_km=distances,
            radius_km=self.method.radius_km,
        )

    def predict(self, points: Points, only: Wave | None = None) -> Prediction:
        return self.method.predict(self.transmitter, points, replace(self.conditions, only=only))

    def waves(self, prediction: Prediction) -> Floats:
        """The ground wave and the sky wave at full power, as two rows of powers in (µV/m)²."""
        found = np.zeros((2, prediction.distance_km.size))
        for part in prediction.components:
            row = found[int(part.name != ground_wave.NAME)]
            row += power_ratio(np.where(part.counted, part.field_dbuv_m, -np.inf))
        known = prediction.in_range | (prediction.distance_km < NEAR_KM)
        return np.where(known, found * self.station.power_kw, 0)

    def farthest_km(self, wave: Wave, power: float) -> float:
        """A distance beyond which that wave surely stays below this power."""
        if wave == "sky-wave":
            if self.conditions.period == "day":
                return 0
            uv_m_at_1_km = 1000 * float(self._cmf_v.max())
            return float(min(_OVER_FREE_SPACE * uv_m_at_1_km / power**0.5, FARTHEST_KM))
        emrp_db = 2 * decibels(self._cmf_v[0].max() / SHORT_VERTICAL_MV_M)
        over_sea = read_off(curve(self.station.frequency_khz, SEA_WATER), _DISTANCES_KM) + emrp_db
        return float(_DISTANCES_KM[over_sea + _SLACK_DB < decibels(power)].min(initial=FARTHEST_KM))

    @cached_property
    def _cmf_v(self) -> Floats:
        """At full power, by elevation and azimuth."""
        field_mv_m = self.pattern.field_mv_m(_ELEVATIONS_RAD[:, None], _AZIMUTHS_RAD)
        return np.asarray(field_mv_m * self.station.power_kw**0.5)


def plan_for_coverage(inputs: Inputs) -> Plan:
    """The plan whose method and ground count where no usable field names one."""
    return next((plan for plan in inputs.plans if plan.method), Plan(id="none", title="No plan"))


def reach_of(station: Station, threshold: Threshold, plan: Plan, wanted: Wanted) -> Reach:
    """The station's field: against a usable field as an audit takes it, else as it is declared."""
    if not isinstance(threshold, Fixed):
        return _as_in_an_audit(station, threshold, wanted)
    pattern = station.pattern(k_mv_m=station.antenna.stated_k_mv_m)
    method = _method(wanted.method or plan.method or USUAL_METHOD)
    return Reach(station, method, conditions_for(station, plan, wanted), pattern)


def conditions_for(station: Station, plan: Plan, wanted: Wanted) -> Conditions:
    """The time and the ground for a station's coverage.

    No treaty is at stake here, so the station's own ground goes before the plan's.
    """
    own = {"conductivity_ms_m": station.conductivity_ms_m, "ground_map": wanted.ground_map}
    plan = plan.model_copy(update={key: value for key, value in own.items() if value})
    return Conditions(
        period=wanted.period,
        hours_after_sunset=wanted.hours,
        surface=plan.surface_for(station),
        constants=plan.method_constants if wanted.method in (None, plan.method) else (),
    )


def _as_in_an_audit(station: Station, usable: UsableField, wanted: Wanted) -> Reach:
    """At the plan's own time of night, which is that of the interferers. Sky waves are medians."""
    plan, method = usable.plan, usable.plan.method_of(usable.rule)
    if wanted.ground_map:
        plan = plan.model_copy(update={"ground_map": wanted.ground_map})
    conditions = plan.conditions_for(usable.rule, station, wanted.period)
    conditions = replace(conditions, time_percent=50, lowest_of_the_night=True)
    if wanted.method not in (None, method.name):
        method, conditions = _method(wanted.method or ""), conditions_for(station, plan, wanted)
    return Reach(station, method, conditions, pattern_under(plan, station, integrated=False))


def _method(name: str) -> Method:
    if not METHODS[name].service_areas:
        raise InputError(
            f"The method {name} gives no coverage.", Mend("choose-method"), Mend("study-link")
        )
    return METHODS[name]
