"""Which stations a rule about service areas protects from a proposal."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from compliance.model.plan.contour_terms import ContourRule
from compliance.model.plan.record import RecordEntry, stays_within
from compliance.model.plan.rule import StationRule
from compliance.model.stations.station import Station, is_near_duplicate
from compliance.radio.methods.method import DayOrNight
from compliance.rules.situation import Situation


def is_protected(rule: StationRule, situation: Situation, station: Station) -> bool:
    """Whether the proposal could interfere with the station, and the rule protects it.

    The administration's own stations always count, so that it learns of its own losses.
    """
    after, plan = situation.after, situation.plan
    hourly = plan.method_of(rule).band == "hf"  # one's day may be the other's night
    return (
        rule.reaches(abs(station.frequency_khz - after.frequency_khz))
        and station.administration
        in (after.administration, *(rule.protects or [station.administration]))
        and (hourly or not set(rule.periods_for(after)).isdisjoint(rule.served_periods(station)))
        and (plan.protects if isinstance(rule, ContourRule) else plan.governs)(station)
    )


def protected_entries(
    rule: StationRule, situation: Situation
) -> tuple[list[RecordEntry], list[RecordEntry]]:
    """The stations that the rule protects: those on record, and those only in the register."""
    key = "protected", rule.id, rule.service
    others, found = situation.known.get(key, (None, None))
    if others is not situation.others:
        found = _protected_entries(rule, situation)
        situation.known[key] = situation.others, found
    on_record, off_record = found
    return on_record, off_record


def _protected_entries(
    rule: StationRule, situation: Situation
) -> tuple[list[RecordEntry], list[RecordEntry]]:
    after = situation.after

    def counts(station: Station) -> bool:
        itself = station.administration == after.administration and is_near_duplicate(
            station, after
        )
        return is_protected(rule, situation, station) and not itself

    @cache
    def is_near(frequency_khz: float) -> bool:
        return rule.reaches(abs(frequency_khz - after.frequency_khz))

    def as_on_air(entry: RecordEntry) -> RecordEntry:
        station = situation.as_on_air(entry.station)
        return entry if station is entry.station else replace(entry, station=station)

    on_record = [
        entry
        for entry in (as_on_air(e) for e in situation.entries if is_near(e.station.frequency_khz))
        if counts(entry.station)
        and not (entry.superseded and entry.station.administration == after.administration)
    ]
    registered = (s for s in situation.others if is_near(s.frequency_khz))
    held = {entry.station for entry in on_record}
    off_record = [
        RecordEntry(station=station)
        for station in map(situation.as_licensed, registered)
        if station not in held and counts(station) and not _adds_nothing(rule, station, on_record)
    ]
    return on_record, off_record


def protected_at(
    rule: StationRule, situation: Situation, period: DayOrNight
) -> dict[Station, bool]:
    """The stations that the rule protects at that time, and whether each is on record."""
    on_record, off_record = protected_entries(rule, situation)
    home = situation.after.administration
    if not situation.with_own_stations and home not in rule.protects:  # its own decide nothing
        on_record, off_record = (
            [e for e in each if e.station.administration != home]
            for each in (on_record, off_record)
        )
    found = {entry.station: False for entry in off_record} | {e.station: True for e in on_record}
    return {
        station: held for station, held in found.items() if period in rule.served_periods(station)
    }


def _adds_nothing(rule: StationRule, station: Station, on_record: Sequence[RecordEntry]) -> bool:
    """Whether protecting a station on record protects this row of the register too.

    Where a contour follows a border, a weaker station may claim more.
    """
    return any(
        stays_within(station, entry.station)
        and (not isinstance(rule, ContourRule) or entry.station.radiates_no_more_than(station))
        and station.sky_wave_service <= entry.station.sky_wave_service
        and all(
            getattr(station, key) == getattr(entry.station, key)
            for key in ("administration", "network", "conductivity_ms_m")
        )
        for entry in on_record
    )
