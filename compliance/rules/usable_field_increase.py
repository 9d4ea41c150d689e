"""`usable-field-increase`: whose service boundaries the change would make noisier.

The usable field is Eu = √(Σ (aᵢ·Eᵢ)² + Emin²). A station is affected if that rises by the rule's
figure or more at any point of its boundary (Geneva 1975, Article 4, 3.2.5). The rise includes the
proposing administration's earlier changes, back to the partner's last agreement.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from compliance.model.finding import ROUNDING_NOISE, Finding, Service, admissible_kw
from compliance.model.record import NEIGHBOURHOOD_KM, RecordEntry, stays_within
from compliance.model.station import Station, same_site
from compliance.model.terms import UsableFieldIncrease
from compliance.radio.geodesy import Points, distance_and_azimuth
from compliance.radio.levels import Floats, decibels, power_ratio
from compliance.radio.propagation import DayOrNight
from compliance.radio.service_areas import boundary_points
from compliance.radio.transmitters import Singles
from compliance.rules.background import Rows, interferers
from compliance.rules.ceilings import Ceiling
from compliance.rules.footing import AS_RECORDED
from compliance.rules.interference import Channel, channels, largest, within_own_country
from compliance.rules.ratios import ratios_db
from compliance.rules.services import Exposure, ceilings_of, conclude, field_of, is_protected
from compliance.rules.situation import RAISES_NOTHING, Situation
from compliance.rules.small_steps import NetChange, baseline, changes_since

_Stored = tuple[tuple[float, ...] | None, ...]
_NO_ROOM = 1e-20
"""In (µV/m)². It stands for nothing at all, and keeps a level in decibels finite."""
_SLACK = 4
"""How much less power a boundary that is traced anew may allow, seen from far away."""
_NEAR_KM = 300


def judge(rule: UsableFieldIncrease, situation: Situation) -> list[Finding]:
    findings = []
    if not (situation.verdict_only and situation.raises_nothing):
        findings += conclude(
            rule, situation, _exposures(rule, situation), breach="needs-coordination", told=_told
        )
    if not (situation.has_neighbour or (situation.reference and situation.reference.complete)):
        reason = (
            f"The record of {situation.plan.name} holds no foreign station within "
            f"{NEIGHBOURHOOD_KM:,} km of the site. Import the neighbours' assignments and fix the "
            "reference situation again. If there really are none, fix it as complete."
        )
        findings.append(situation.undetermined(rule, reason))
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
        findings.append(situation.undetermined(rule, lack))
    return findings


def ceilings(rule: UsableFieldIncrease, situation: Situation, thorough: bool) -> list[Ceiling]:
    return ceilings_of(_exposures(rule, situation))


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
        itself = station.administration == after.administration and station.is_transmitter_of(after)
        return is_protected(rule, situation, station) and not itself

    on_record = [
        entry
        for entry in situation.entries
        if counts(entry.station)
        and not (entry.superseded and entry.station.administration == after.administration)
    ]
    held = {entry.station for entry in on_record}
    off_record = [
        RecordEntry(station=station)
        for station in situation.others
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
def _exposures(rule: UsableFieldIncrease, situation: Situation) -> tuple[Exposure, ...]:
    plan, background = situation.plan, situation.footing.background
    on_record, off_record = protected_entries(rule, situation)
    entries = {entry.station: entry for entry in (*on_record, *off_record)}
    unrecorded = {entry.station for entry in off_record}
    exposures = []
    for period in rule.periods_for(situation.after):
        wanted = list(entries) if background == AS_RECORDED else _at_stake(rule, situation, period)
        without, present = _interferers(situation, period)
        for channel in channels(plan, rule, without, wanted, period, background):
            protected = [entries[station] for station in channel.wanted]
            stored = tuple(
                None if background.retraces else entry.radii_km(rule.id, period)
                for entry in protected
            )
            # A boundary that is not on record is traced with the station as it is.
            today = replace(channel, interferers=(*channel.interferers, *present))
            points, nuisance = _boundaries(channel, stored, today if None in stored else None)
            exposures.append(
                _exposure(rule, situation, channel, protected, unrecorded, points, nuisance)
            )
    return tuple(exposures)


def _interferers(situation: Situation, period: DayOrNight) -> tuple[list[Rows], list[Rows]]:
    """The background, and apart from it the station that changes, as it is."""
    changing = [station for station in (situation.before, situation.after) if station]
    present = [situation.before] if situation.before else []
    return (
        [
            rows
            for rows in _sure_interferers(situation.recorded, situation.others, period)
            if not any(rows[0].is_transmitter_of(station) for station in changing)
        ],
        interferers(present, present, period),
    )


_sure_interferers = lru_cache(maxsize=4)(interferers)


def _at_stake(rule: UsableFieldIncrease, situation: Situation, period: DayOrNight) -> list[Station]:
    """The stations that could set the maximum once the background is taken against the proposal.

    At worst a station has no interferer left, and its boundary comes somewhat closer.
    """
    background = situation.footing.background
    plain = replace(situation.footing, background=AS_RECORDED)
    home = situation.after.administration
    usual = _exposures(rule, replace(situation, footing=plain))
    foreign = [
        (exposure, number, exposure.owner == number)
        for exposure in usual
        for number, station in enumerate(exposure.stations)
        if station.administration != home or home in rule.protects
    ]
    least_db = min((e.margin_db[own].min() for e, _, own in foreign), default=np.inf)
    found = []
    for exposure, number, own in foreign:
        station, margin_db = exposure.stations[number], exposure.margin_db[own].min()
        if background.is_quieter:
            margin_db = _margin_alone_db(rule, exposure, station, own)
        radius_km = distance_and_azimuth(station.position, exposure.points.at(own))[0].max()
        is_near = exposure.field.prediction.distance_km[own].min() < _NEAR_KM + 2 * radius_km
        if exposure.period == period and (is_near or margin_db < least_db + decibels(_SLACK)):
            found.append(station)
    return found


def _margin_alone_db(
    rule: UsableFieldIncrease, exposure: Exposure, station: Station, own: Any
) -> float:
    """The least margin that the station could have with no other interferer."""
    share = power_ratio(rule.increase_db) - 1
    background = exposure.background_power[own] - power_ratio(rule.minimum_for(station))
    room = power_ratio(exposure.limit_dbuv_m[own] + exposure.ratio_db[own]) - share * background
    limit_dbuv_m = decibels(np.maximum(room, _NO_ROOM)) - exposure.ratio_db[own]
    return float((limit_dbuv_m - exposure.field.dbuv_m[own]).min())


@lru_cache(maxsize=64)
def _boundaries(channel: Channel, stored: _Stored, today: Channel | None) -> tuple[Points, Singles]:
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


def _exposure(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: Channel,
    protected: Sequence[RecordEntry],
    unrecorded: set[Station],
    points: Points,
    nuisance: Singles,
) -> Exposure:
    """All sums here are of squared fields with their ratios, in (µV/m)²."""
    after, period = situation.after, channel.period
    owner = np.repeat(np.arange(len(protected)), points.latitude.size // len(protected))
    conditions = situation.conditions(rule, after, period, towards=channel.wanted[0])
    field = field_of(rule, situation, after, points, conditions)
    ratio_db = ratios_db(rule, channel.wanted, [after])[owner, 0]

    change = NetChange(situation.credited_before(period), after)
    before_dbuv_m, present = _former(rule, situation, channel, change, points, owner)
    earlier = _earlier_rise(rule, situation, channel, protected, points, owner)
    background = channel.floor[owner] + nuisance.sum(axis=1, dtype=np.float64)
    usable = np.maximum(background + present - earlier, channel.floor[owner])
    without = usable + earlier - present
    # "Or more": a rise of exactly the rule's figure already needs agreement.
    room = (usable * power_ratio(rule.increase_db) - without) * (1 - 10 * ROUNDING_NOISE)
    # However little is left, a change may keep the field that the station has on record.
    unraised = power_ratio(field.dbuv_m + ratio_db) * situation.unraised_kw / after.power_kw
    room = np.fmax(np.maximum(room, np.maximum(present, _NO_ROOM)), unraised)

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
            "interferers": largest(
                (*channel.stations, after), np.append(nuisance[index], own), rest + own
            ),
        }

    return Exposure(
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
        background_power=background,
    )


def _former(
    rule: UsableFieldIncrease,
    situation: Situation,
    channel: Channel,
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
    channel: Channel,
    protected: Sequence[RecordEntry],
    points: Points,
    owner: Any,
) -> Floats:
    """What the administration's changes since each station's baseline have added, if anything."""
    rise, period = np.zeros(owner.size), channel.period
    if rule.step_by_step or not situation.amendments:
        return rise
    baselines = np.array([baseline(rule, situation.amendments, e, period) for e in protected])
    for number in np.unique(baselines):
        own = baselines[owner] == number
        for change in changes_since(situation, number, period):
            rise[own] -= _former(rule, situation, channel, change, points.at(own), owner[own])[1]
            if now := change.now:
                conditions = situation.conditions(rule, now, period, towards=channel.wanted[0])
                level_dbuv_m = field_of(rule, situation, now, points.at(own), conditions).dbuv_m
                ratio_db = ratios_db(rule, channel.wanted, [now])[owner[own], 0]
                rise[own] += power_ratio(level_dbuv_m + ratio_db)
    return np.asarray(np.maximum(rise, 0))
