"""Which stations a rule about service areas protects from a proposal."""

from collections.abc import Sequence
from dataclasses import replace

from compliance.model.plan.record import RecordEntry, stays_within
from compliance.model.plan.service_terms import ServiceRule, UsableFieldIncrease
from compliance.model.stations.station import Station, is_near_duplicate
from compliance.rules.situation import Situation


def is_protected(rule: ServiceRule, situation: Situation, station: Station) -> bool:
    """Whether the proposal could interfere with the station, and the rule protects it.

    The administration's own stations always count, so that it learns of its own losses.
    """
    after = situation.after
    hourly = situation.plan.method_of(rule).band == "hf"  # one's day may be the other's night
    return (
        abs(station.frequency_khz - after.frequency_khz) < rule.widest_khz
        and station.administration
        in (after.administration, *(rule.protects or [station.administration]))
        and (hourly or not set(rule.periods_for(after)).isdisjoint(rule.served_periods(station)))
        and situation.plan.governs(station)
    )


def protected_entries(
    rule: UsableFieldIncrease, situation: Situation
) -> tuple[list[RecordEntry], list[RecordEntry]]:
    """The stations that the rule protects: those on record, and those only in the register."""
    after = situation.after

    def counts(station: Station) -> bool:
        itself = station.administration == after.administration and is_near_duplicate(
            station, after
        )
        return is_protected(rule, situation, station) and not itself

    entries = (replace(e, station=situation.as_on_air(e.station)) for e in situation.entries)
    on_record = [
        entry
        for entry in entries
        if counts(entry.station)
        and not (entry.superseded and entry.station.administration == after.administration)
    ]
    held = {entry.station for entry in on_record}
    off_record = [
        RecordEntry(station=station)
        for station in map(situation.as_on_air, situation.others)
        if station not in held and counts(station) and not _adds_nothing(station, on_record)
    ]
    return on_record, off_record


def _adds_nothing(station: Station, on_record: Sequence[RecordEntry]) -> bool:
    """Whether protecting a station on record protects this row of the register too."""
    return any(
        stays_within(station, entry.station)
        and station.sky_wave_service <= entry.station.sky_wave_service
        and all(
            getattr(station, key) == getattr(entry.station, key)
            for key in ("administration", "network", "conductivity_ms_m")
        )
        for entry in on_record
    )
