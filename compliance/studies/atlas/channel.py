"""The service areas on a channel and beside it."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from compliance.errors import InputError
from compliance.model.atlas import ChannelMap, ServiceArea
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import Record
from compliance.model.plan.reference import lack_of_reference
from compliance.model.plan.service_terms import ServiceRule, UsableFieldIncrease
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station, times_of_day
from compliance.model.wording import some
from compliance.notes import Note
from compliance.radio.levels import decibels
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.usable_field_sum import usable_field_squared
from compliance.rules.contours.reception import co_channel_rules, service_contours
from compliance.rules.service_areas.interferers import Emitter, interferers
from compliance.rules.service_areas.usable_field import (
    source_of,
    strongest_interferers,
    usable_fields_by_channel,
)
from compliance.studies.plan.receptions import service_rule

BESIDE_KHZ = 10
"""Takes in the next channel of a raster of 9 or 10 kHz."""
CONTOUR_RADIALS = 72


def plan_for(snapshot: Snapshot, station: Station, today: datetime.date) -> Plan | None:
    """A plan that governs the station: one with service areas first, then one in force."""
    return max(
        (plan for plan in snapshot.plans if plan.governs(station)),
        key=lambda plan: (_has_areas(plan), plan.in_force(today)),
        default=None,
    )


def channel_map(
    snapshot: Snapshot, plan: Plan | None, frequency_khz: float, *, only: int | None = None
) -> ChannelMap:
    """With `only`, it holds just the station of that number."""
    around = snapshot.around(frequency_khz, 2 * BESIDE_KHZ + (plan.reach_khz if plan else 0))
    shown = {
        snapshot.ids[station.key]: station
        for station in around.stations
        if abs(station.frequency_khz - frequency_khz) <= BESIDE_KHZ
        and (plan is None or plan.governs(station))
        and only in (None, snapshot.ids[station.key])
    }
    areas: list[ServiceArea] = []
    notes = [Note("station-unreadable", f"{name}: {why}") for name, why in snapshot.unreadable]
    if plan and _has_areas(plan):
        sound = [station for station in around.stations if _can_be_computed(plan, station)]
        faulty = set(around.stations) - set(sound)
        wanted = [station for station in shown.values() if station not in faulty]
        areas += service_areas(plan, wanted, sound, snapshot.record_of(plan))
        if faulty:
            names = some(sorted(station.name for station in faulty))
            text = f"Left out of the service areas, as their fields cannot be computed: {names}."
            notes.append(Note("stations-left-out", text))
        lack = lack_of_reference(plan, snapshot.references.get(plan.id))
        notes += [lack] if lack and plan.referenced_rules else []
    else:
        text = f"{plan.name} defines no service areas." if plan else "No plan governs it."
        notes.append(Note("no-service-areas", text, "minor"))
    return ChannelMap(
        plan=plan,
        frequency_khz=frequency_khz,
        stations=shown,
        areas=tuple(areas),
        around=around.stations,
        notes=tuple(notes),
    )


def service_areas(
    plan: Plan, wanted: Sequence[Station], registered: Sequence[Station], record: Record | None
) -> Iterator[ServiceArea]:
    """Each wanted station's areas by day and by night, against the audit's interferers."""
    rule = service_rule(plan)
    channels = {station.frequency_khz for station in registered}
    recorded = [s for s in record.stations if s.frequency_khz in channels] if record else registered
    for period in times_of_day(rule.period if rule else "always"):
        background = interferers(recorded, registered, period)
        if rule is None:
            yield from _within_contours(plan, wanted, background, period)
            continue
        for each in rule.by_service if isinstance(rule, UsableFieldIncrease) else [rule]:
            yield from _within_boundaries(
                plan, each, wanted, background, period, record, registered
            )


def _within_boundaries(
    plan: Plan,
    rule: ServiceRule,
    wanted: Sequence[Station],
    background: Sequence[Emitter],
    period: DayOrNight,
    record: Record | None,
    all_rows: Sequence[Station],
) -> Iterator[ServiceArea]:
    entries = {entry.station: entry for entry in record.entries} if record else {}
    for channel in usable_fields_by_channel(
        plan, rule, background, wanted, period, all_rows=all_rows
    ):
        nuisance = channel.at_sites[0]
        usable = usable_field_squared(channel.minimum_power, nuisance)
        stored = [
            entries[station].radii_km(rule.id, period) if station in entries else None
            for station in channel.wanted
        ]
        traced = [] if all(stored) else channel.boundaries_km().tolist()
        for n, station in enumerate(channel.wanted):
            yield ServiceArea(
                station=station,
                period=period,
                service=rule.service,
                radii_km=stored[n] or tuple(traced[n]),
                on_record=bool(stored[n]),
                usable_field_dbuv_m=float(decibels(usable[n])),
                interferers=strongest_interferers(channel.stations, nuisance[n], usable[n]),
            )


def _within_contours(
    plan: Plan, wanted: Sequence[Station], background: Sequence[Emitter], period: DayOrNight
) -> Iterator[ServiceArea]:
    for coarse, usable_dbuv_m, strongest in service_contours(plan, background, wanted, period):
        contour = replace(coarse, radials=CONTOUR_RADIALS)
        yield ServiceArea(
            station=contour.station,
            period=period,
            service="sky-wave" if contour.by_sky_wave else "ground-wave",
            radii_km=tuple(contour.radii_km(contour.azimuths_deg).tolist()),
            on_record=False,
            usable_field_dbuv_m=usable_dbuv_m,
            interferers=strongest,
        )


def _has_areas(plan: Plan) -> bool:
    return bool(service_rule(plan) or co_channel_rules(plan))


def _can_be_computed(plan: Plan, station: Station) -> bool:
    try:
        source_of(plan, station)
    except InputError:
        return False
    return True
