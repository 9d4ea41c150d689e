"""Every station's standing under one plan, with its usable field and service range."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from compliance.cores import spread
from compliance.errors import InputError
from compliance.model.check.finding import SEVERITY, Finding
from compliance.model.plan.audit import Audit, Reception, Standing
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import stays_within
from compliance.model.plan.reference import lack_of_reference
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Key, Station
from compliance.model.wording import counted, some
from compliance.notes import Mend, Note, noted
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves.smooth_earth import SHORTEST_KM
from compliance.rules.service_areas.usable_field import (
    source_of,
)
from compliance.studies.check.inputs import inputs_for
from compliance.studies.check.judgement import Judgement, outcome_of
from compliance.studies.check.maps import about_maps
from compliance.studies.check.periods.lone_rows import lone_rows
from compliance.studies.check.rule_cautions import (
    one_of_each_rule,
    provisional_rules,
    sky_wave_services_left_out,
    unknown_classes,
)
from compliance.studies.plan.blocks import Block, beside, blocks_of, least_seconds
from compliance.studies.plan.receptions import receptions_in, service_rule
from compliance.studies.stations.misplaced import misplaced_stations

_SHOWN = (
    "name",
    "administration",
    "frequency_khz",
    "period",
    "licence",
    "latitude",
    "longitude",
    "power_kw",
    "modulation",
    "station_class",
)


class _Audited(NamedTuple):
    """What the audit finds in one block of stations."""

    standings: dict[Key, Standing]
    faulty: list[Key]
    """The stations whose field cannot be computed."""
    provisional: list[Finding]


def audit(
    snapshot: Snapshot, plan_id: str, *, today: datetime.date, progress: Progress = silent
) -> Audit:
    """Each station's verdict and service under a plan, with the count of each verdict."""
    plan = snapshot.plan(plan_id)
    listed, elsewhere = _own_stations(snapshot, plan, today)
    blocks = blocks_of(snapshot.stations)
    found: dict[Key, Standing] = {}
    faulty: set[Key] = set()
    findings: list[Finding] = []
    work = partial(_audited, snapshot, plan, today)
    progress("Stations", 0, len(snapshot.stations))
    for block in spread(work, blocks, expected_s=least_seconds(blocks)):
        found |= block.standings
        faulty.update(block.faulty)
        findings += block.provisional
        progress("Stations", len(found), len(snapshot.stations))
    sound = snapshot.with_only(s for s in snapshot.stations if s.key not in faulty)
    standings = [found[station.key] for station in listed]
    standings += [
        Standing(name=name, verdict="undetermined", reasons=(why,))
        for name, why in snapshot.unreadable
    ]
    counts = Counter(standing.verdict for standing in standings)
    notes = [
        *_about_the_register(snapshot, plan, today, sound),
        *elsewhere,
        *snapshot.edition_notes([plan.id]),
        *_off_the_record(sound, plan),
        *provisional_rules(findings),
        *sky_wave_services_left_out(plan, plan.rules, sound.stations),
        *about_maps(plan, sound.stations),
        *unknown_classes(plan, sound.stations),
        *_suspects(standings),
        *_omissions(plan, sound.stations),
        *assumptions(sound.stations),
        *misplaced_stations(sound.stations),
    ]
    return Audit(
        plan=plan.id,
        plan_name=plan.name,
        date=today,
        reference=snapshot.references.get(plan.id),
        counts={verdict: counts[verdict] for verdict in SEVERITY},
        **noted(notes),
        stations=tuple(standings),
    )


def standing_of(
    snapshot: Snapshot, plan: Plan, station: Station, *, today: datetime.date
) -> Standing:
    """One station's row of the audit. The snapshot need only hold the channels around it."""
    return _audited(snapshot, plan, today, (station,)).standings[station.key]


def _audited(snapshot: Snapshot, plan: Plan, today: datetime.date, block: Block) -> _Audited:
    near = snapshot.with_only(beside(block, snapshot.stations, plan.reach_khz))
    faults = {s.key: fault for s in near.stations if (fault := _fault(plan, s))}
    sound = near.with_only(s for s in near.stations if s.key not in faults)
    standings = {s.key: _undetermined(s, faults[s.key]) for s in block if s.key in faults}
    findings: list[Finding] = []
    if wanted := tuple(station for station in block if station.key not in faults):
        receptions = receptions_in(sound, plan, wanted)
        for station, judgement in _judgements(sound, plan, wanted, today):
            standings[station.key] = _standing(station, judgement, receptions[station.key])
            findings += judgement.findings
    return _Audited(
        standings, [s.key for s in block if s.key in faults], one_of_each_rule(findings)
    )


def _undetermined(station: Station, fault: str) -> Standing:
    shown = {key: getattr(station, key) for key in _SHOWN}
    return Standing(**shown, verdict="undetermined", reasons=(fault,))


def _own_stations(
    snapshot: Snapshot, plan: Plan, today: datetime.date
) -> tuple[list[Station], list[Note]]:
    """All but those that lie in another plan's bands instead, and a note if there are such."""
    others = [other for other in snapshot.plans if other.bands and other.in_force(today)]
    own = [s for s in snapshot.stations if plan.governs(s) or not any(p.governs(s) for p in others)]
    count = len(snapshot.stations) - len(own)
    text = f"Not listed: {counted(count, 'station')} that only another plan governs."
    return own, [Note("under-another-plan", text, "minor")] if count else []


def _about_the_register(
    snapshot: Snapshot, plan: Plan, today: datetime.date, sound: Snapshot
) -> Iterator[Note]:
    """Notes on what the audit lacks. `sound` holds only the stations that can be computed."""
    held = len(snapshot.stations) + len(snapshot.unreadable)
    if not held:
        yield Note("no-station", "The register holds no station.", mend=Mend("import-stations"))
    lack = lack_of_reference(plan, snapshot.references.get(plan.id))
    if lack and plan.referenced_rules:
        yield lack
    if not plan.in_force(today):
        yield Note("plan-not-in-force", f"{plan.name} is in force {plan.validity}, not today.")
    left_out = held - len(sound.stations)
    if left_out:
        text = f"{left_out:,} of the stations cannot be computed, and count as no interferers."
        yield Note("stations-left-out", text)


def _off_the_record(snapshot: Snapshot, plan: Plan) -> Iterator[Note]:
    """A note on the stations that radiate more in the register than on record."""
    record = snapshot.record_of(plan)
    if not record:
        return
    names, alone = [], lone_rows(snapshot.stations, record)
    for station in filter(plan.governs, snapshot.stations):
        recorded = record.station_of(snapshot.ids.get(station.key))
        is_within = recorded and (recorded == station or stays_within(station, recorded))
        if station in alone or not is_within:
            names.append(station.name)
    if names:
        yield Note(
            "register-exceeds-record",
            f"The register has more than the record for {some(names, 8)}. Each is judged as if it "
            "were the only such station.",
        )


def _fault(plan: Plan, station: Station) -> str | None:
    """Why the station's field cannot be computed; None if it can."""
    try:
        source_of(plan, station)
    except InputError as error:
        return str(error)
    return None


def _judgements(
    snapshot: Snapshot, plan: Plan, wanted: Sequence[Station], today: datetime.date
) -> Iterator[tuple[Station, Judgement]]:
    """Each station as a check would judge it, from what is on record."""
    record = snapshot.record_of(plan)
    alone = lone_rows(snapshot.stations, record) if record else set()

    @cache
    def near(frequency_khz: float, within_khz: float, administration: str | None) -> Snapshot:
        if administration:
            stations = near(frequency_khz, within_khz, None).stations
            return snapshot.with_only(s for s in stations if s.administration == administration)
        return snapshot.around(frequency_khz, within_khz)

    for station in wanted:
        recorded = record.station_of(snapshot.ids.get(station.key)) if record else station
        unchanged = recorded is not None and (recorded == station or recorded.radiates_as(station))
        # A row that was left alone in its hours may be on the air for longer than it was.
        if record and station.hours_utc and station.period != "always":
            unchanged &= station not in alone
            unchanged &= not any(entry.superseded for entry in record.at_site(station.position))
        # The rules that compare before and after need no other station where nothing has changed.
        if unchanged and not plan.fixed_reach_khz:
            part = near(station.frequency_khz, SAME_CHANNEL_KHZ, station.administration)
        else:
            part = near(station.frequency_khz, max(plan.reach_khz, SAME_CHANNEL_KHZ), None)
        inputs = inputs_for(part, station, station, [plan], today, unchanged=unchanged)
        yield station, outcome_of(inputs, verdict_only=True)


def _standing(
    station: Station, judgement: Judgement, receptions: dict[DayOrNight, Reception]
) -> Standing:
    main = receptions.get("night") or receptions.get("day")
    return Standing(
        **{key: getattr(station, key) for key in _SHOWN},
        verdict=judgement.verdict,
        reasons=tuple(
            dict.fromkeys(f.reason for f in judgement.findings if f.verdict != "compliant")
        ),
        usable_field_dbuv_m=main.usable_field_dbuv_m if main else None,
        service_range_km=main.service_range_km if main else None,
        interferers=main.interferers if main else (),
        day=receptions.get("day"),
        night=receptions.get("night"),
    )


def _suspects(standings: Sequence[Standing]) -> Iterator[Note]:
    """Notes on results that more likely show a gap in the register than a fault on the air."""
    heard = [(s, s.interferers[0]) for s in standings if s.interferers]
    kin = [
        s.name
        for s, main in heard
        if (main.administration, main.frequency_khz) == (s.administration, s.frequency_khz)
    ]
    if kin:
        yield Note(
            "unnamed-network",
            f"The main interferer of {some(kin)} is a station of the same administration on the "
            'same channel. If they are synchronised, give them one "network" in the list.',
        )
    drowned = [s.name for s, _ in heard if (s.service_range_km or 0) <= SHORTEST_KM]
    if drowned:
        yield Note(
            "no-service",
            f"{some(drowned)} {'has' if len(set(drowned)) == 1 else 'have'} no service even at 1 "
            "km, which is given as the range. Check whether the main interferer is really on the "
            "air at the same hours.",
        )


def _omissions(plan: Plan, stations: Sequence[Station]) -> list[Note]:
    """What the method leaves out, on paths between a sample of the stations."""
    rule, governed = service_rule(plan), [s for s in stations if plan.governs(s)]
    if rule is None:
        return []
    sample = governed[:: len(governed) // 100 + 1]
    said = [
        note
        for one, other in pairwise(sample)
        for note in plan.method_of(rule).omissions(
            source_of(plan, one).transmitter,
            other.position,
            plan.conditions_for(rule, one, "night"),
        )
    ]
    return list(dict.fromkeys(said))
