"""`usable-field-increase`: whose service boundaries the change would make noisier.

The usable field is Eu = √(Σ (aᵢ·Eᵢ)² + Emin²). A station is affected if that rises by the rule's
figure or more at any point of its boundary (Geneva 1975, Article 4, 3.2.5). The rise includes the
proposing administration's earlier changes, back to the partner's last agreement.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from compliance.model.check.finding import ROUNDING_NOISE, Finding, Service, admissible_kw
from compliance.model.plan.record import NEIGHBOURHOOD_KM, RecordEntry, stays_within
from compliance.model.plan.terms import UsableFieldIncrease
from compliance.model.stations.airtime import goes_by_the_clock, is_on_at_midnight
from compliance.model.stations.station import Station, is_near_duplicate, same_site
from compliance.notes import Mend, Note
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.levels import Bools, Floats, decibels, power_ratio
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.service_areas import boundary_points
from compliance.radio.waves.transmitters import Singles
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.footing import AS_RECORDED, QUIETEST, Footing
from compliance.rules.service_areas.findings import (
    ServicePoints,
    allowed_fields_of,
    conclude,
    field_of,
    is_protected,
)
from compliance.rules.service_areas.interferers import Rows, interferers
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.small_steps import NetChange, baseline, changes_since
from compliance.rules.service_areas.usable_field import (
    UsableFields,
    strongest_interferers,
    usable_fields_by_channel,
    within_own_country,
)
from compliance.rules.situation import RAISES_NOTHING, Situation

_Stored = tuple[tuple[float, ...] | None, ...]
_NO_ROOM = 1e-20
"""In (µV/m)². It stands for nothing at all, and keeps a level in decibels finite."""
_SLACK_DB = {"night": 6, "day": 20}
"""How much less a far station may allow when its boundary is traced on many more radials."""
_NEAR_KM = 300


def judge(rule: UsableFieldIncrease, situation: Situation) -> list[Finding]:
    findings = []
    if not (situation.verdict_only and situation.raises_nothing):
        findings += conclude(
            rule,
            situation,
            _service_points(rule, situation),
            breach="needs-coordination",
            told=_told,
        )
    if not (situation.has_neighbour or (situation.reference and situation.reference.complete)):
        reason = (
            f"The record of {situation.plan.name} holds no foreign station within "
            f"{NEIGHBOURHOOD_KM:,} km of the site. Import the neighbours' assignments and fix the "
            "reference situation again. If there really are none, fix it as complete."
        )
        note = Note("no-neighbour-on-record", reason, mend=Mend("fix-complete", situation.plan.id))
        findings.append(situation.undetermined_by(rule, note))
    if situation.raises_nothing:
        # What is not known does not matter, up to the power that raises nothing.
        sure = [finding for finding in findings if finding.verdict != "undetermined"]
        most_kw = admissible_kw(situation.unraised_kw) if len(sure) < len(findings) else None
        findings = [
            *sure,
            situation.nobody_to_ask(rule, RAISES_NOTHING).model_copy(
                update={"max_power_kw": most_kw, "breach": "undetermined"}
            ),
        ]
    if lack := situation.lack_of_reference:
        findings.append(situation.undetermined_by(rule, lack))
    return findings


def allowed_fields(
    rule: UsableFieldIncrease, situation: Situation, thorough: bool
) -> list[AllowedField]:
    return allowed_fields_of(_service_points(rule, situation))


def _told(service: Service) -> str:
    earlier_db = service.earlier_increase_db
    earlier = f", of which earlier changes make {earlier_db:+.2f} dB" if earlier_db else ""
    return (
        f"The usable field of {service.name} changes by {service.increase_db:+.2f} dB by "
        f"{service.period}{earlier}."
    )


def protected_entries(
    rule: UsableFieldIncrease, situation: Situation
) -> tuple[list[RecordEntry], list[RecordEntry]]:
    """The protected stations that are on record, and those that only the register has so."""
    after = situation.after

    def counts(station: Station) -> bool:
        itself = station.administration == after.administration and is_near_duplicate(
            station, after
        )
        return is_protected(rule, situation, station) and not itself

    rows = [*situation.others, *(entry.station for entry in situation.entries)]

    def as_protected(station: Station) -> Station:
        by_the_clock = goes_by_the_clock(station, rows)
        return station.model_copy(update={"period": "always"}) if by_the_clock else station

    entries = (replace(entry, station=as_protected(entry.station)) for entry in situation.entries)
    on_record = [
        entry
        for entry in entries
        if counts(entry.station)
        and not (entry.superseded and entry.station.administration == after.administration)
    ]
    held = {entry.station for entry in on_record}
    off_record = [
        RecordEntry(station=station)
        for station in map(as_protected, situation.others)
        if station not in held and counts(station) and not _adds_nothing(station, on_record)
    ]
    return on_record, off_record


def _adds_nothing(station: Station, on_record: Sequence[RecordEntry]) -> bool:
    """Whether protecting a station on record protects this row of the register too."""
    return any(
        stays_within(station, entry.station)
        and all(
            getattr(station, key) == getattr(entry.station, key)
            for key in ("administration", "network", "conductivity_ms_m")
        )
        for entry in on_record
    )


@lru_cache(maxsize=32)
def _service_points(rule: UsableFieldIncrease, situation: Situation) -> tuple[ServicePoints, ...]:
    plan, background = situation.plan, situation.footing.background
    on_record, off_record = protected_entries(rule, situation)
    entries: dict[Station, RecordEntry] = {}
    for entry in sorted((*on_record, *off_record), key=lambda entry: entry.since):
        entries.setdefault(entry.station, entry)  # of equal ones, that with the oldest baseline
    unrecorded = {entry.station for entry in off_record}
    point_sets = []
    for period in rule.periods_for(situation.after):
        screened = background not in (AS_RECORDED, QUIETEST)
        wanted = _at_stake(rule, situation, period) if screened else list(entries)
        without, present = _interferers(situation, period)
        for channel in usable_fields_by_channel(plan, rule, without, wanted, period, background):
            protected = [entries[station] for station in channel.wanted]
            stored = tuple(
                entry.radii_km(rule.id, period) if background == AS_RECORDED else None
                for entry in protected
            )
            # A boundary that is not on record is traced with the station as it is.
            today = replace(channel, interferers=(*channel.interferers, *present))
            points, nuisance = _boundaries(channel, stored, today if None in stored else None)
            point_sets.append(
                _points_on_channel(
                    rule, situation, channel, protected, unrecorded, points, nuisance
                )
            )
    return tuple(point_sets)


def _interferers(situation: Situation, period: DayOrNight) -> tuple[list[Rows], list[Rows]]:
    """The background, and apart from it the station that changes, as it is."""
    present = [situation.given_up] if situation.given_up else []
    changing = [*present, situation.after]
    return (
        [
            rows
            for rows in _sure_interferers(situation.recorded, situation.others, period)
            if not any(is_near_duplicate(rows[0], station) for station in changing)
        ],
        interferers(present, present, period),
    )


_sure_interferers = lru_cache(maxsize=4)(interferers)


def _at_stake(rule: UsableFieldIncrease, situation: Situation, period: DayOrNight) -> list[Station]:
    """The stations that could set the maximum once the background is taken against the proposal.

    One pass with all of it taken so shows the least that each station could allow.
    """
    home, footing = situation.after.administration, situation.footing

    def foreign(footing: Footing) -> Iterator[tuple[ServicePoints, Station, Bools]]:
        for point_set in _service_points(rule, replace(situation, footing=footing)):
            for number, station in enumerate(point_set.stations):
                if station.administration != home or home in rule.protects:
                    yield point_set, station, point_set.owner == number

    usual = foreign(replace(footing, background=AS_RECORDED))
    least_db = min((point_set.margin_db[own].min() for point_set, _, own in usual), default=np.inf)
    slack_db = _SLACK_DB[period] if footing.background.fine_boundaries else _SLACK_DB["night"] / 2
    found = []
    for point_set, station, own in foreign(replace(footing, wet_soil=True, background=QUIETEST)):
        if point_set.period != period:
            continue
        radius_km = distance_and_azimuth(station.position, point_set.points.at(own))[0].max()
        is_near = point_set.field.prediction.distance_km[own].min() < _NEAR_KM + radius_km
        if is_near or point_set.margin_db[own].min() < least_db + slack_db:
            found.append(station)
    return found


@lru_cache(maxsize=64)
def _boundaries(
    channel: UsableFields, stored: _Stored, today: UsableFields | None
) -> tuple[Points, Singles]:
    """The boundary points and every other station's nuisance there, whatever is proposed."""
    if today:
        today_km = within_own_country(channel.plan, channel.wanted, today.ranges_km())
        stored = tuple(
            tuple(traced) if radii is None else radii
            for radii, traced in zip(stored, today_km, strict=True)
        )
    radii_km = np.array(stored)
    points = boundary_points(channel.sites, radii_km)
    nuisance = channel.nuisance(radii_km).reshape(radii_km.size, -1)
    return Points(points.latitude.ravel(), points.longitude.ravel()), nuisance


def _points_on_channel(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    protected: Sequence[RecordEntry],
    unrecorded: set[Station],
    points: Points,
    nuisance: Singles,
) -> ServicePoints:
    """All sums here are of squared fields with their ratios, in (µV/m)²."""
    after, period = situation.after, channel.period
    owner = np.repeat(np.arange(len(protected)), points.latitude.size // len(protected))
    conditions = situation.conditions(rule, after, period, towards=channel.wanted[0])
    field = field_of(rule, situation, after, points, conditions)
    ratio_db = ratios_db(rule, channel.wanted, [after])[owner, 0]

    change = NetChange(situation.credited_before(period), after)
    before_dbuv_m, on_record = _former(rule, situation, channel, change, points, owner)
    is_sure = period == "day" or (change.then is not None and is_on_at_midnight(change.then))
    present = on_record * is_sure
    earlier = _earlier_rise(rule, situation, channel, protected, points, owner)
    background = channel.floor[owner] + nuisance.sum(axis=1, dtype=np.float64)
    usable = np.maximum(background + present - earlier, channel.floor[owner])
    without = usable + earlier - present
    # "Or more": a rise of exactly the rule's figure already needs agreement.
    room = (usable * power_ratio(rule.increase_db) - without) * (1 - 10 * ROUNDING_NOISE)
    # However little is left, a change may keep the field that the station has on record.
    unraised = power_ratio(field.dbuv_m + ratio_db) * situation.unraised_kw / after.power_kw
    room = np.fmax(np.maximum(room, np.maximum(on_record, _NO_ROOM)), unraised)

    def details(index: int, field_dbuv_m: float) -> dict[str, Any]:
        own = float(power_ratio(field_dbuv_m + ratio_db[index]))
        rest = max(without[index], channel.floor[owner[index]])
        return {
            "usable_without_dbuv_m": float(decibels(rest)),
            "usable_before_dbuv_m": float(decibels(usable[index])),
            "usable_after_dbuv_m": float(decibels(rest + own)),
            "increase_db": float(decibels((rest + own) / usable[index])),
            "earlier_increase_db": float(decibels(1 + earlier[index] / usable[index])),
            "on_record": channel.wanted[owner[index]] not in unrecorded
            if situation.has_record
            else None,
            "interferers": strongest_interferers(
                (*channel.stations, after), np.append(nuisance[index], own), rest + own
            ),
        }

    return ServicePoints(
        rule=rule,
        situation=situation,
        period=period,
        stations=channel.wanted,
        owner=owner,
        points=points,
        conditions=conditions,
        field=field,
        ratio_db=ratio_db,
        limit_dbuv_m=decibels(room) - ratio_db,
        before_dbuv_m=before_dbuv_m,
        details=details,
    )


def _former(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    change: NetChange,
    points: Points,
    owner: Any,
) -> tuple[Floats, Floats]:
    """A station's field before a change, and its nuisance. What the change leaves, it shares."""
    then, now = change
    if then is None:
        return np.full(owner.size, -np.inf), np.zeros(owner.size)
    stays = bool(now and same_site(then.position, now.position))
    conditions = situation.conditions(
        rule, then, channel.period, towards=channel.wanted[0], helps=not stays
    )
    field = field_of(
        rule, situation, then, points, conditions, situation.former_transmitter(then, now)
    )
    retuned = not now or now.frequency_khz != then.frequency_khz
    ratio_db = ratios_db(rule, channel.wanted, [then], background=AS_RECORDED if retuned else None)
    level_dbuv_m = np.where(field.known, field.dbuv_m, -np.inf)
    return level_dbuv_m, power_ratio(level_dbuv_m + ratio_db[owner, 0])


def _earlier_rise(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: UsableFields,
    protected: Sequence[RecordEntry],
    points: Points,
    owner: Any,
) -> Floats:
    """What the administration's changes since each station's baseline have added.

    A fall at one of its stations is not set against a rise at another.
    """
    rise, period = np.zeros(owner.size), channel.period
    if rule.step_by_step or not situation.amendments:
        return rise
    baselines = np.array([baseline(rule, situation.amendments, e, period) for e in protected])
    for number in np.unique(baselines):
        own = baselines[owner] == number
        for change in changes_since(situation, number, period):
            assert change.now is not None
            conditions = situation.conditions(rule, change.now, period, towards=channel.wanted[0])
            level_dbuv_m = field_of(rule, situation, change.now, points.at(own), conditions).dbuv_m
            ratio_db = ratios_db(rule, channel.wanted, [change.now])[owner[own], 0]
            former = _former(rule, situation, channel, change, points.at(own), owner[own])[1]
            rise[own] += np.maximum(power_ratio(level_dbuv_m + ratio_db) - former, 0)
    return rise
