"""How far does the station reach, and how well?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.check.path import finite
from compliance.model.design.coverage import (
    Coverage,
    ProfilePoint,
    Radial,
    Service,
    Stretch,
    Wanted,
    Zone,
)
from compliance.model.plan.maps import WorldMap
from compliance.model.plan.plan import Plan
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import Station, times_of_day
from compliance.model.wording import khz
from compliance.notes import Mend, Note, noted
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, destination
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods import METHODS, ground_wave
from compliance.radio.methods.method import Conditions, Method, Prediction, Transmitter

ZONES: tuple[Zone, ...] = get_args(Zone)
PRIMARY_DB = 20 * math.log10(2)
"""The ground wave is at least twice the sky wave (Ebert 1956); in the secondary zone, half."""
SELECTIVE_DB = 8
"""Two components closer than this fade selectively (Ebert 1970, section 3)."""
USUAL_METHOD = "ebert-1970"

_DISTANCES_KM = np.geomspace(1, 5000, 500)
_NEAR_KM = 50
_SUBSTEPS = 32
_UNSERVED, _OUT_OF_RANGE = -1, -2
States = NDArray[np.intp]
"""Those two, or twice the index of the zone, plus 1 with selective fading."""


def cover(inputs: Inputs, wanted: Wanted, maps: Sequence[WorldMap] = ()) -> Coverage:
    """The area that the proposed station serves, and that of the present one if it differs.

    `maps` are the office's. No treaty is at stake here, so they go before a plan's one figure.
    """
    if inputs.after is None:
        raise InputError("A station that closes covers nothing. Propose a change instead.")
    after, before = inputs.after, inputs.before if inputs.before != inputs.after else None
    plan = next((p for p in inputs.plans if p.method), Plan(id="none", title="No plan"))
    if not plan.soil_map:
        plan = plan.model_copy(update={"office_maps": tuple(each.name for each in maps)})
    method = METHODS[wanted.method or plan.method or USUAL_METHOD]
    if not method.service_areas:
        raise InputError(
            f"The method {method.name} gives no coverage.",
            Mend("choose-method"),
            Mend("study-link"),
        )
    services, notes = [], list(wanted.ground_map.notes if wanted.ground_map else ())
    if cells := wanted.ground_map.cells if wanted.ground_map else plan.soil_map:
        notes += cells.notes
    for station in filter(None, (after, before)):
        service, service_notes = _serve(
            Reach(station, method, conditions_for(station, plan, wanted)), wanted
        )
        services.append(service)
        notes += service_notes
    return Coverage(
        **dict(services[0]),
        before=services[1] if before else None,
        min_field_dbuv_m=wanted.min_field_dbuv_m or 0,
        period="day" if wanted.hours_after_sunset is None else "night",
        hours_after_sunset=wanted.hours_after_sunset,
        method=method.name,
        **noted([*notes, *assumptions([s.station for s in services])]),
    )


def conditions_for(station: Station, plan: Plan, wanted: Wanted) -> Conditions:
    """The time and the ground for a station's coverage.

    No treaty is at stake here, so the station's own ground goes before the plan's.
    """
    own = {"conductivity_ms_m": station.conductivity_ms_m, "ground_map": wanted.ground_map}
    plan = plan.model_copy(update={key: value for key, value in own.items() if value})
    hours = wanted.hours_after_sunset
    constants = plan.method_constants if wanted.method in (None, plan.method) else ()
    conditions = Conditions(
        hours_after_sunset=hours, surface=plan.surface_for(station), constants=constants
    )
    return replace(conditions, period="day") if hours is None else conditions


@dataclass(frozen=True)
class Reach:
    """One station's field in any direction, under one method and one set of conditions."""

    station: Station
    method: Method
    conditions: Conditions

    def predict(self, azimuth_deg: Floats, distance_km: Floats) -> Prediction:
        station = self.station
        azimuths, distances = (a.ravel() for a in np.broadcast_arrays(azimuth_deg, distance_km))
        points = destination(
            station.position,
            azimuth_deg=azimuths,
            distance_km=distances,
            radius_km=self.method.radius_km,
        )
        return self.method.predict(self.transmitter, points, self.conditions)

    @property
    def transmitter(self) -> Transmitter:
        station = self.station
        pattern = station.pattern(k_mv_m=station.antenna.stated_k_mv_m)
        return Transmitter(
            position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
        )

    def states(self, prediction: Prediction, min_field_dbuv_m: float) -> States:
        """The state of the service at each point of the prediction. See `States`."""
        nothing = np.full(prediction.field_dbuv_m.shape, -np.inf)
        fields = {
            p.name: np.where(p.counted, p.field_dbuv_m, nothing) for p in prediction.components
        }
        second, first = np.sort([nothing, *fields.values()], axis=0)[-2:]
        ground = fields.pop(ground_wave.NAME, nothing)
        sky = root_sum_square([nothing, *fields.values()])
        zone = (ground < sky + PRIMARY_DB).astype(np.intp) + (ground < sky - PRIMARY_DB)
        served = prediction.field_dbuv_m + decibels(self.station.power_kw) >= min_field_dbuv_m
        states = np.where(served, 2 * zone + (second > first - SELECTIVE_DB), _UNSERVED)
        # Close to the station the ground wave rules, where a sky-wave method has not yet begun.
        near = prediction.distance_km < _NEAR_KM
        return np.where(prediction.in_range | near, states, _OUT_OF_RANGE)


def _serve(reach: Reach, wanted: Wanted) -> tuple[Service, list[Note]]:
    """One station's service on every radial, and the notes on it."""
    station, method, level = reach.station, reach.method, wanted.min_field_dbuv_m or 0
    count = round(360 / wanted.step_deg)
    azimuths = np.arange(count) * 360 / count
    prediction = reach.predict(azimuths[:, None], _DISTANCES_KM)
    states = reach.states(prediction, level).reshape(count, -1)
    if not prediction.in_range.any():
        raise InputError(
            f"{station.name} on {khz(station.frequency_khz)}, at that time, is outside the range "
            f"of {method.name}: {method.range}. Check the hour, or choose another method.",
            Mend("choose-method"),
        )

    # Each change of state is narrowed down between the two distances that show it.
    radial, step = np.nonzero(states[:, 1:] != states[:, :-1])
    closer_km = np.linspace(_DISTANCES_KM[step], _DISTANCES_KM[step + 1], _SUBSTEPS + 1, axis=1)
    closer = reach.states(reach.predict(azimuths[radial, None], closer_km), level)
    differs = closer.reshape(closer_km.shape) != states[radial, step][:, None]
    edges_km = closer_km[np.arange(step.size), np.argmax(differs, axis=1)]
    radials = []
    for index, azimuth in enumerate(azimuths):
        own = radial == index
        ends_km = [0, *edges_km[own], _DISTANCES_KM[-1]]
        radials.append(_radial(azimuth, ends_km, [states[index, 0], *states[index, step[own] + 1]]))

    outward = destination(station.position, azimuth_deg=0, distance_km=radials[0].range_km + 1)
    notes = [
        *prediction.notes,
        *method.omissions(reach.transmitter, outward.position(0), reach.conditions),
    ]
    ended = (states[radial, step] >= 0) & (states[radial, step + 1] == _OUT_OF_RANGE)
    if ended.any() or (states[:, -1] >= 0).any():
        notes.append(
            Note(
                "service-beyond-range",
                f"On some radials the service runs past what can be computed: {method.range}.",
            )
        )
    if reach.conditions.period not in times_of_day(station.period):
        notes.append(Note("off-the-air", f"{station.name} is on the air only by {station.period}."))
    integrated = station.antenna.pattern(station.frequency_khz).k_mv_m
    low_db = 2 * float(decibels(integrated / (station.antenna.stated_k_mv_m or integrated)))
    if low_db > 0.1:
        notes.append(
            Note(
                "stated-constant-used",
                "The antenna's stated constant is used. With its pattern's, fields are "
                f"{low_db:.1f} dB higher.",
            )
        )
    fields = np.where(states == _OUT_OF_RANGE, np.nan, prediction.field_dbuv_m.reshape(count, -1))
    profile = [
        ProfilePoint(
            distance_km=km, least_dbuv_m=finite(column.min()), most_dbuv_m=finite(column.max())
        )
        for km, column in zip(
            _DISTANCES_KM[::3], fields.T[::3] + decibels(station.power_kw), strict=True
        )
    ]
    return _service(station, radials, profile), notes


def _radial(azimuth_deg: float, ends_km: list[float], states: list[int]) -> Radial:
    stretches = [
        Stretch(
            from_km=round(start, 2),
            to_km=round(end, 2),
            zone=ZONES[state // 2],
            selective_fading=bool(state % 2),
        )
        for start, end, state in zip(ends_km, ends_km[1:], states, strict=False)
        if state >= 0
    ]
    starts = {stretch.from_km for stretch in stretches if stretch.from_km < stretch.to_km}
    range_km = next((stretch.to_km for stretch in stretches if stretch.to_km not in starts), 0)
    return Radial(azimuth_deg=azimuth_deg, range_km=range_km, stretches=tuple(stretches))


def _service(station: Station, radials: list[Radial], profile: list[ProfilePoint]) -> Service:
    """The service with its areas, in which each radial stands for its sector of the sphere."""

    def area_km2(stretches: list[Stretch]) -> float:
        rings = (
            math.cos(s.from_km / EARTH_RADIUS_KM) - math.cos(s.to_km / EARTH_RADIUS_KM)
            for s in stretches
        )
        return round(2 * math.pi * EARTH_RADIUS_KM**2 * sum(rings) / len(radials), 1)

    served = [stretch for radial in radials for stretch in radial.stretches]
    return Service(
        radials=tuple(radials),
        area_km2=area_km2(served),
        zones_km2={zone: area_km2([s for s in served if s.zone == zone]) for zone in ZONES},
        selective_fading_km2=area_km2([s for s in served if s.selective_fading]),
        station=station,
        profile=tuple(profile),
    )
