"""Sets a change before each plan that governs it, with that plan's record."""

from collections import defaultdict
from dataclasses import replace

from compliance.model.antenna.simple import Vertical
from compliance.model.assessment import Inputs, OnRecord, RecordExtract
from compliance.model.plan import Plan
from compliance.model.record import RecordEntry
from compliance.model.station import Station, same_site
from compliance.rules.footing import USUAL, Footing
from compliance.rules.situation import Situation


def situations(inputs: Inputs, footing: Footing = USUAL) -> list[Situation]:
    """One for each plan that governs the station."""
    plans = (plan for plan in inputs.plans if plan.governs(inputs.station))
    return [_on_footing(_situation(inputs, plan), footing) for plan in plans]


def with_and_without_sea_gain(situation: Situation) -> list[Situation]:
    """A stated sea gain lifts the present station too, so it must never be the only reading."""
    if not situation.sea_gain_db:
        return [situation]
    return [situation, replace(situation, sea_gain_db=None)]


def _situation(inputs: Inputs, plan: Plan) -> Situation:
    extract = next((each for each in inputs.records if each.plan == plan.id), None)
    # A plan with no record of its own sums a network from the register and the other records.
    recorded = (
        inputs.others[entry.station]
        for each in ([extract] if extract else inputs.records)
        for entry in each.entries
        if not entry.superseded
    )
    return Situation(
        plan=plan,
        before=extract.before if extract else inputs.before,
        after=inputs.station,
        others=inputs.registered,
        entries=_entries(inputs, plan, extract),
        on_any_record=tuple(dict.fromkeys(recorded)),
        has_record=extract is not None,
        has_neighbour=extract.has_neighbour if extract else True,
        amendments=extract.amendments if extract else (),
        agreed_caps=inputs.agreed_caps,
        reference=next((each for each in inputs.references if each.plan == plan.id), None),
        administrations=inputs.administrations,
        sea_gain_db=inputs.sea_gain_db,
        at=inputs.at,
    )


def _entries(inputs: Inputs, plan: Plan, extract: RecordExtract | None) -> tuple[RecordEntry, ...]:
    boundaries = defaultdict(list)
    for each in inputs.boundaries:
        if each.plan == plan.id:
            boundaries[each.station].append((each.rule, each.period, each.radii_km))
    if extract:
        on_record = list(extract.entries)
    else:
        places = sorted(set(range(len(inputs.others))) - set(inputs.only_on_record))
        on_record = [OnRecord(station=place, since=0, superseded=False) for place in places]
    return tuple(
        RecordEntry(
            station=inputs.others[entry.station],
            since=entry.since,
            superseded=entry.superseded,
            boundaries=tuple(boundaries[entry.station]),
        )
        for entry in on_record
    )


def _on_footing(situation: Situation, footing: Footing) -> Situation:
    """With the station itself as the footing supposes it."""
    before, after = situation.before, situation.after
    stays = before is not None and same_site(before.position, after.position)
    if footing.half_wave_mast and has_unknown_mast(after):
        after = _on_half_wave(after)
        before = _on_half_wave(before) if before and stays and has_unknown_mast(before) else before
    if footing.recorded_soil and before and stays:
        after = after.model_copy(update={"conductivity_ms_m": before.conductivity_ms_m})
    if footing.recorded_audio_class and before:
        after = after.model_copy(update={"audio_class": before.audio_class})
    return replace(situation, before=before, after=after, footing=footing)


def has_unknown_mast(station: Station) -> bool:
    """Whether nothing says what the station's antenna makes of its power."""
    return station.antenna.kind == "assumed-short-vertical" and not station.stated_mv_m


def _on_half_wave(station: Station) -> Station:
    return station.model_copy(update={"antenna": Vertical(height_wavelengths=0.5)})
