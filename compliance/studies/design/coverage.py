"""How far does the station reach, and how well?"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.check.path import finite
from compliance.model.design.coverage import (
    Coverage,
    ProfilePoint,
    Radial,
    ServiceArea,
    Stretch,
    Wanted,
    Zone,
)
from compliance.model.plan.maps import WorldMap
from compliance.model.plan.plan import Plan
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import Station
from compliance.model.wording import khz
from compliance.notes import Mend, Note, noted
from compliance.radio.earth.geodesy import EARTH_RADIUS_KM, Points, destination
from compliance.radio.earth.towns import Towns
from compliance.radio.levels import Floats, decibels, root_sum_square
from compliance.radio.methods import ground_wave
from compliance.radio.methods.method import Prediction
from compliance.studies.design.people import (
    ONLY_TOWNS,
    Audience,
    default_field_used,
    only_in,
    people_in,
)
from compliance.studies.design.reach import FARTHEST_KM, NEAR_KM, Reach, plan_for_coverage, reach_of
from compliance.studies.design.thresholds import (
    ContourField,
    Fixed,
    Listeners,
    Threshold,
    reception_of,
    threshold_for,
)

ZONES: tuple[Zone, ...] = get_args(Zone)
PRIMARY_DB = 20 * math.log10(2)
"""The ground wave is at least twice the sky wave (Ebert 1956); in the secondary zone, half."""
SELECTIVE_DB = 8
"""Two components closer than this fade selectively (Ebert 1970, section 3)."""

_DISTANCES_KM = np.geomspace(1, FARTHEST_KM, 500)
_PROFILED_DEG = np.arange(0.0, 360, 72)
_SUBSTEPS = 32
_UNSERVED, _OUT_OF_RANGE = -1, -2
States = NDArray[np.intp]
"""Those two, or four times the index of the zone, plus 2 with selective fading, and plus 1 where
the ground wave serves by itself."""
_Runs = list[tuple[float, float, int]]
"""The stretches of a radial: from and to which km, and the value that holds there."""


class _Served(NamedTuple):
    service: ServiceArea
    towns: Towns
    notes: list[Note]


def cover(
    inputs: Inputs, wanted: Wanted, maps: Sequence[WorldMap] = (), *, present: Inputs | None = None
) -> Coverage:
    """What the proposed station serves at one time of day, and the present one if it differs.

    `maps` are the office's. Against a fixed field no treaty is at stake, so they go before a
    plan's one figure. `present` has the interferers of a present station on another channel.
    """
    if inputs.after is None:
        raise InputError("A station that closes covers nothing. Propose a change instead.")
    after, before = inputs.after, inputs.before if inputs.before != inputs.after else None
    plan = plan_for_coverage(inputs)
    if not plan.soil_map:
        plan = plan.model_copy(update={"office_maps": tuple(each.name for each in maps)})
    proposed = _reception(inputs, after, plan, wanted)
    receptions = [
        proposed,
        *([_reception(present or inputs, before, plan, wanted)] if before else []),
    ]
    new, *old = served = [_serve(each, wanted) for each in receptions]
    old_towns = old[0].towns if old else new.towns.at(np.s_[: None if inputs.before else 0])

    notes = [note for each in receptions for note in _about_threshold(each, wanted)]
    notes += wanted.ground_map.notes if wanted.ground_map else ()
    is_fixed = isinstance(proposed.threshold, Fixed)
    ground = plan if isinstance(proposed.threshold, Fixed) else proposed.threshold.plan
    if cells := wanted.ground_map.cells if wanted.ground_map else ground.soil_map:
        notes += cells.notes
    notes += [note for each in served for note in each.notes]
    fixed = "default-field" if wanted.min_field_dbuv_m is None else "given-field"
    return Coverage(
        **dict(new.service),
        before=old[0].service if old else None,
        gained=only_in(new.towns, old_towns, after.administration),
        lost=only_in(old_towns, new.towns, after.administration),
        against=fixed if is_fixed else "usable-field",
        min_field_dbuv_m=round(float(decibels(proposed.minimum)), 9),
        period=wanted.period,
        hours_after_sunset=proposed.reach.conditions.hours_after_sunset,
        method=proposed.reach.method.name,
        **noted([*notes, ONLY_TOWNS, *assumptions([each.service.station for each in served])]),
    )


@dataclass(frozen=True)
class _Reception:
    """A station's field, and what it must reach."""

    reach: Reach
    threshold: Threshold
    minimum: float

    def states(self, azimuth_deg: Floats, distance_km: Floats) -> tuple[States, Prediction]:
        """The state of the service at each of these points, and the field there."""
        points = self.reach.points(azimuth_deg, distance_km)
        prediction = self.reach.predict(points)
        nothing = np.full(prediction.field_dbuv_m.shape, -np.inf)
        fields = {
            p.name: np.where(p.counted, p.field_dbuv_m, nothing) for p in prediction.components
        }
        second, first = np.sort([nothing, *fields.values()], axis=0)[-2:]
        ground = fields.pop(ground_wave.NAME, nothing)
        sky = root_sum_square([nothing, *fields.values()])
        zone = (ground < sky + PRIMARY_DB).astype(np.intp) + (ground < sky - PRIMARY_DB)
        listeners = Listeners(points, self.threshold)
        by_ground, served = listeners.served_by(self.reach.waves(prediction), self.minimum)
        fades = second > first - SELECTIVE_DB
        states = np.where(served, 4 * zone + 2 * fades + by_ground, _UNSERVED)
        known = prediction.in_range | (prediction.distance_km < NEAR_KM)
        return np.where(known, states, _OUT_OF_RANGE), prediction

    def needed_dbuv_m(self, points: Points) -> Floats:
        """What the ground wave needs at each point."""
        if isinstance(self.threshold, Fixed):
            return np.full(points.latitude.size, self.threshold.level_dbuv_m)
        return decibels(self.threshold.usable(self.minimum, self.threshold.nuisance(points))[0])


def _reception(inputs: Inputs, station: Station, plan: Plan, wanted: Wanted) -> _Reception:
    level = wanted.min_field_dbuv_m
    threshold = threshold_for(inputs, station, wanted.period) if level is None else Fixed(level)
    reach = reach_of(station, threshold, plan, wanted)
    return _Reception(reach, threshold, threshold.minimum(station))


def _about_threshold(reception: _Reception, wanted: Wanted) -> Iterator[Note]:
    """Notes on what counts as service."""
    threshold, reach = reception.threshold, reception.reach
    if isinstance(threshold, Fixed):
        given = Note(
            "interference-left-out",
            "Interference from other stations is left out, so the true service is smaller, above "
            "all at night.",
        )
        yield default_field_used(threshold) if wanted.min_field_dbuv_m is None else given
        return
    name = threshold.plan.name
    if not threshold.has_interferers:
        yield Note(
            "no-interferer-known",
            f"No interferer on {khz(reach.station.frequency_khz)} is known by {wanted.period}, so "
            "noise alone bounds the service.",
        )
    elif isinstance(threshold, ContourField) and threshold.rule.summed != "at-site":
        yield Note(
            "nominal-contour",
            f"By {wanted.period}, {name} takes the nominal usable field for this station's ground "
            "wave. A station that already interferes within that contour is not counted.",
        )
    if wanted.period == "night":
        yield Note(
            "sky-wave-at-its-median",
            "The sky wave counts where its median beats the usable field, so at the edge it serves "
            "for half of the time. It fades, and a plan protects it only for some stations.",
        )
    if wanted.hours_after_sunset is not None and reach.conditions.hours_after_sunset is None:
        yield Note(
            "hour-not-used",
            f"The usable field is that of the night as {name} takes it, whatever the hour.",
        )


def _serve(reception: _Reception, wanted: Wanted) -> _Served:
    """One station's service on every radial, its towns, and the notes on it."""
    reach = reception.reach
    station, method = reach.station, reach.method
    count = round(360 / wanted.step_deg)
    azimuths = np.arange(count) * 360 / count
    states, prediction = reception.states(azimuths[:, None], _DISTANCES_KM)
    states = states.reshape(count, -1)
    if not prediction.in_range.any():
        raise InputError(
            f"{station.name} on {khz(station.frequency_khz)}, at that time, is outside the range "
            f"of {method.name}: {method.range}. Check the hour, or choose another method.",
            Mend("choose-method"),
        )

    # Each change of state is narrowed down between the two distances that show it.
    radial, step = np.nonzero(states[:, 1:] != states[:, :-1])
    closer_km = np.linspace(_DISTANCES_KM[step], _DISTANCES_KM[step + 1], _SUBSTEPS + 1, axis=1)
    closer = reception.states(azimuths[radial, None], closer_km)[0]
    closer = closer.reshape(closer_km.shape)

    def runs(index: int, aspect: Callable[[States], States]) -> _Runs:
        seen = aspect(closer[radial == index])
        changes = seen[:, 0] != seen[:, -1]
        first = np.argmax(seen != seen[:, :1], axis=1)
        edges_km = closer_km[radial == index][np.arange(first.size), first][changes]
        values = [aspect(states[index, :1])[0], *seen[changes, -1]]
        return list(zip([0, *edges_km], [*edges_km, _DISTANCES_KM[-1]], values, strict=True))

    radials = [
        _radial(azimuth, runs(index, _kind), runs(index, _is_by_ground))
        for index, azimuth in enumerate(azimuths)
    ]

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
    towns = Audience(station.position, reception.threshold).towns_served(reach)
    if wanted.period not in times_on_air(station):
        towns = towns.at(np.s_[:0])
        notes.append(
            Note(
                "off-the-air",
                f"{station.name} is on the air only by {times_on_air(station)[0]}. The area by "
                f"{wanted.period} is what it would cover, and no people are counted.",
            )
        )
    integrated = station.antenna.pattern(station.frequency_khz).k_mv_m
    low_db = 2 * float(decibels(integrated / (station.antenna.stated_k_mv_m or integrated)))
    if low_db > 0.1 and reach.pattern.k_mv_m < integrated:
        notes.append(
            Note(
                "stated-constant-used",
                "The antenna's stated constant is used. With its pattern's, fields are "
                f"{low_db:.1f} dB higher.",
            )
        )
    fields = np.where(states == _OUT_OF_RANGE, np.nan, prediction.field_dbuv_m.reshape(count, -1))
    profile = _profile(reception, fields + decibels(station.power_kw), radials)
    return _Served(_service(reception, wanted, radials, profile, towns), towns, notes)


def _profile(
    reception: _Reception, fields_dbuv_m: Floats, radials: Sequence[Radial]
) -> list[ProfilePoint]:
    """`fields_dbuv_m` has a row for each radial, and a column for each of the distances."""
    distances_km = _DISTANCES_KM[::3]
    end_km = max((s.to_km for radial in radials for s in radial.stretches), default=NEAR_KM)
    near = distances_km <= 1.5 * end_km
    around = reception.reach.points(_PROFILED_DEG[:, None], distances_km[near])
    needed = np.full(distances_km.size, np.nan)
    needed[near] = np.median(reception.needed_dbuv_m(around).reshape(-1, near.sum()), axis=0)
    return [
        ProfilePoint(
            distance_km=km,
            least_dbuv_m=finite(column.min()),
            most_dbuv_m=finite(column.max()),
            needed_dbuv_m=finite(level),
        )
        for km, column, level in zip(distances_km, fields_dbuv_m.T[::3], needed, strict=True)
    ]


def _kind(states: States) -> States:
    """Twice the index of the zone, plus 1 with selective fading; negative if not served."""
    return states // 2


def _is_by_ground(states: States) -> States:
    return np.where(states < 0, 0, states % 2)


def _radial(azimuth_deg: float, kinds: _Runs, by_ground: _Runs) -> Radial:
    stretches = [
        Stretch(
            from_km=round(start, 2),
            to_km=round(end, 2),
            zone=ZONES[kind // 2],
            selective_fading=bool(kind % 2),
        )
        for start, end, kind in kinds
        if kind >= 0
    ]
    starts = {stretch.from_km for stretch in stretches if stretch.from_km < stretch.to_km}
    range_km = next((stretch.to_km for stretch in stretches if stretch.to_km not in starts), 0)
    _, first_end_km, serves = by_ground[0]
    return Radial(
        azimuth_deg=azimuth_deg,
        range_km=range_km,
        ground_wave_km=round(first_end_km, 2) if serves else 0,
        stretches=tuple(stretches),
    )


def _ground_range_km(reception: _Reception, radials: Sequence[Radial], wanted: Wanted) -> float:
    """The audit's own figure if there is one, as a wave that recovers over sea has many ends."""
    ends_km = [radial.ground_wave_km for radial in radials]
    as_audited = any(ends_km) and not (wanted.method or wanted.ground_map)
    audited = reception_of(reception.threshold, wanted.period) if as_audited else None
    return audited.service_range_km if audited else round(float(np.median(ends_km)), 2)


def _service(
    reception: _Reception,
    wanted: Wanted,
    radials: list[Radial],
    profile: list[ProfilePoint],
    towns: Towns,
) -> ServiceArea:
    """The service with its areas, in which each radial stands for its sector of the sphere."""

    def area_km2(stretches: list[Stretch]) -> float:
        rings = (
            math.cos(s.from_km / EARTH_RADIUS_KM) - math.cos(s.to_km / EARTH_RADIUS_KM)
            for s in stretches
        )
        return round(2 * math.pi * EARTH_RADIUS_KM**2 * sum(rings) / len(radials), 1)

    served = [stretch for radial in radials for stretch in radial.stretches]
    station = reception.reach.station
    people = people_in(towns, station.administration)
    return ServiceArea(
        service_range_km=_ground_range_km(reception, radials, wanted),
        needed_dbuv_m=reception.needed_dbuv_m(Points.of(station.position))[0],
        population=people.total,
        people=people,
        radials=tuple(radials),
        area_km2=area_km2(served),
        zones_km2={zone: area_km2([s for s in served if s.zone == zone]) for zone in ZONES},
        selective_fading_km2=area_km2([s for s in served if s.selective_fading]),
        station=station,
        profile=tuple(profile),
    )
