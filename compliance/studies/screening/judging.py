"""Judges one proposal of a screening as a check does, but prices only the doubts that matter."""

import datetime
from collections.abc import Sequence
from typing import Any, NamedTuple

from compliance.model.check.assessment import Inputs, PassedOver
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import Finding, Service, ServiceFinding
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import StationRule
from compliance.model.snapshot import Snapshot
from compliance.notes import Note
from compliance.rules.footing import Footing
from compliance.studies.check.assess import about_later_plans, passed_over_note, plans_passed_over
from compliance.studies.check.doubts import price_doubts
from compliance.studies.check.inputs import gather_part
from compliance.studies.check.judgement import Judgement, judge
from compliance.studies.check.our_side import our_side_of, with_plans_passed_over
from compliance.studies.check.periods.parts import parts_of
from compliance.studies.check.situations import situations

_NAME_NO_PARTNER = ("power-cap", "class-power-cap", "channel-raster")
_AMPLE_DB = 6
"""Only a doubt that takes the maximum below the proposed power matters here. Stations are traced
anew for it if their first estimate comes this close, on top of the slack that a check allows."""


class Judged(NamedTuple):
    keys: dict[str, Any]
    """Those of `Screened` that do not depend on the row."""
    services: tuple[Service, ...]
    """The office's stations that it reaches, whether it affects them or not."""
    findings: tuple[Finding, ...]
    """The provisional ones."""


def judged(snapshot: Snapshot, proposal: Proposal, today: datetime.date) -> Judged:
    """Raises `InputError` where a check would."""
    (part,) = parts_of(snapshot, proposal)
    inputs = gather_part(part, proposal, today=today, at=None)
    ours = snapshot.office.symbols if snapshot.office else ()
    is_far = bool(inputs.for_office) and not _could_reach_us(inputs)
    judgement = judge(inputs, Footing(lists_all_of=ours), brief=is_far)
    passed_over = tuple(plans_passed_over(part, proposal, inputs, today))
    services = _services(inputs, judgement, ours)
    harmed = tuple(service for service in services if service.affected)
    keys: dict[str, Any] = {
        "verdict": judgement.verdict,
        "max_power_kw": judgement.max_power_kw,
        "administrations_to_ask": judgement.administrations_to_ask,
        "own_stations": harmed,
        "reasons": _reasons(judgement),
        "notes": (
            *map(passed_over_note, passed_over),
            *about_later_plans(part, proposal, inputs, passed_over),
            *_about_the_record(inputs),
        ),
        "proposal": proposal,
        "before": inputs.before,
        "after": inputs.after,
    }
    if inputs.for_office:
        keys |= _for_a_neighbour(inputs, judgement, passed_over, is_far=is_far)
    elif ours:
        effect = "undetermined" if judgement.verdict == "undetermined" else "not-affected"
        keys |= _overturning(_doubts_on_the_verdict(inputs, judgement, passed_over))
        keys["effect"] = "affected" if harmed else effect
        keys["affects_us"] = keys["effect"] != "not-affected"
    else:
        keys |= {"effect": None, "affects_us": None}
    provisional = tuple(finding for finding in judgement.findings if finding.provisional)
    return Judged(keys, services if ours else (), provisional)


def _could_reach_us(inputs: Inputs) -> bool:
    """False only if no rule can have a finding on us, under any doubt."""
    rules = (rule for situation in situations(inputs) for rule in situation.rules)
    if not all(isinstance(rule, StationRule) or rule.kind in _NAME_NO_PARTNER for rule in rules):
        return True
    stations = (*inputs.others, *(case.station for case in inputs.earlier_cases))
    concerned = {s.administration for s in stations} | {
        c.administration for c in inputs.agreed_caps
    }
    return not concerned.isdisjoint(inputs.for_office)


def _for_a_neighbour(
    inputs: Inputs, judgement: Judgement, passed_over: Sequence[PassedOver], *, is_far: bool
) -> dict[str, Any]:
    """Doubts are priced only where one could turn "not affected"."""
    side = our_side_of(inputs, judgement, priced=False)
    if side and side.effect == "not-affected" and not is_far:
        side = our_side_of(inputs, judgement, ample_db=_AMPLE_DB)
    assert side is not None
    side = with_plans_passed_over(side, passed_over)
    on_us = (f for f in judgement.findings if f.administration in inputs.for_office)
    # Our stations tell their own harm. A limit in our territory has only its finding to tell it.
    breaches = (f for f in on_us if f.verdict != "compliant" and not isinstance(f, ServiceFinding))
    reasons = (*side.unknowns, *(finding.reason for finding in breaches), *_reasons(judgement))
    return {
        "affects_us": side.needs_answer,
        "effect": side.effect,
        "our_max_power_kw": side.max_power_kw,
        "reasons": tuple(dict.fromkeys(reasons)),
        **_overturning(side.doubts),
    }


def _doubts_on_the_verdict(
    inputs: Inputs, judgement: Judgement, passed_over: Sequence[PassedOver]
) -> list[Doubt]:
    if judgement.verdict != "compliant":
        return []
    elsewhere = (doubt for plan in passed_over for doubt in plan.doubts)
    return [*price_doubts(inputs, judgement, ample_db=_AMPLE_DB).doubts, *elsewhere]


def _overturning(doubts: Sequence[Doubt]) -> dict[str, Any]:
    found = tuple(doubt for doubt in doubts if doubt.verdict != "compliant")
    powers_kw = (doubt.max_power_kw for doubt in found if doubt.max_power_kw is not None)
    return {"doubts": found, "safe_power_kw": min(powers_kw, default=None)}


def _services(inputs: Inputs, judgement: Judgement, ours: Sequence[str]) -> tuple[Service, ...]:
    """The office's stations, or the proposer's if no office is set, the worst first."""
    found = [] if inputs.for_office else list(judgement.own_stations)
    for finding in judgement.findings:
        if isinstance(finding, ServiceFinding) and finding.administration in ours:
            found += finding.stations
    return tuple(sorted(found, key=lambda s: (s.margin_db is not None, s.margin_db)))


def _reasons(judgement: Judgement) -> tuple[str, ...]:
    failed = (f for f in judgement.findings if f.verdict in ("non-compliant", "undetermined"))
    return tuple(dict.fromkeys(finding.reason for finding in failed))


def _about_the_record(inputs: Inputs) -> list[Note]:
    """A row is judged from the record, so one that repeats the register may be a change."""
    present, names = inputs.before, {plan.id: plan.name for plan in inputs.plans}
    notes = []
    for extract in (each for each in inputs.records if each.plan in names):
        name = names[extract.plan]
        if present and extract.before is None:
            text = f"It is not on record under {name}, so it is judged as a new station."
            notes.append(Note("station-not-on-record", text))
        elif present and extract.before and not present.radiates_as(extract.before):
            text = f"It is judged from what is on record under {name}: {extract.before.emission}."
            notes.append(Note("entry-differs-from-record", text))
    return notes
