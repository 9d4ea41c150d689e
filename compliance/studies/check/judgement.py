"""Applies every plan to a change, and draws the verdict and the maximum power from the findings."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from compliance.model.administrations import country
from compliance.model.check.assessment import Inputs, Limit
from compliance.model.check.finding import (
    SEVERITY,
    FieldFinding,
    Finding,
    OwnServices,
    Service,
    Verdict,
    admissible_kw,
    worst,
)
from compliance.model.plan.plan import Plan
from compliance.model.plan.rule import Rule
from compliance.model.stations.airtime import goes_by_the_clock, times_on_air
from compliance.model.stations.schedule import spanned
from compliance.model.stations.station import UNDESCRIBED, Station
from compliance.model.wording import khz, listed
from compliance.radio.methods.method import band_of
from compliance.rules import agreed_caps, allotment, digital
from compliance.rules.footing import IDEAL_NULL_DB, USUAL, Footing
from compliance.rules.kinds import KINDS
from compliance.rules.situation import WITHOUT_NULLS, Situation
from compliance.studies.check.daylight import conflict_of_times
from compliance.studies.check.inputs import days_on_air
from compliance.studies.check.low_power import with_tried_powers
from compliance.studies.check.overseas import why_overseas
from compliance.studies.check.situations import (
    situations,
    with_and_without_sea_gain,
    with_pending,
)
from compliance.studies.stations.misplaced import is_slip, misplaced_stations


@dataclass(frozen=True)
class Judgement:
    """The findings on a change, and the verdict and maximum power that follow from them."""

    findings: tuple[Finding, ...]
    own_stations: tuple[Service, ...] = ()

    @property
    def administrations_to_ask(self) -> tuple[str, ...]:
        return tuple(
            sorted({f.administration for f in self.findings if f.verdict == "needs-coordination"})
        )

    @cached_property
    def verdict(self) -> Verdict:
        return worst(finding.verdict for finding in self.findings)

    @cached_property
    def strictest(self) -> Finding | None:
        """The finding that allows the least power; None if none bounds it."""
        bounds = [finding for finding in self.findings if finding.max_power_kw is not None]
        # Of equals, one whose own figures show the bound is the plainer to follow.
        bounds.sort(key=lambda finding: getattr(finding, "elsewhere_kw", None) is not None)
        return min(bounds, key=lambda finding: finding.max_power_kw or 0, default=None)

    @cached_property
    def limiting(self) -> Finding | None:
        """The finding that sets the maximum power.

        While anything is undetermined, no power above zero can be promised.
        """
        least = self.strictest
        unsure = any(finding.verdict == "undetermined" for finding in self.findings)
        return None if least is None or (unsure and least.max_power_kw) else least

    @property
    def limited_by(self) -> Limit | None:
        found = self.limiting
        if found is None:
            return None
        return Limit(plan=found.plan, rule=found.rule, administration=found.administration)

    @property
    def max_power_kw(self) -> float | None:
        return self.limiting.max_power_kw if self.limiting else None


class _Detail(NamedTuple):
    """How much of a judgement is wanted, as in `Situation`."""

    brief: bool = True
    verdict_only: bool = False
    with_own_stations: bool = False


def outcome_of(
    inputs: Inputs, footing: Footing = USUAL, *, verdict_only: bool = False
) -> Judgement:
    """The judgement without the steps of each path, which is quicker for a what-if."""
    return judge(inputs, footing, brief=True, verdict_only=verdict_only)


def judge(
    inputs: Inputs,
    footing: Footing = USUAL,
    *,
    brief: bool = False,
    verdict_only: bool = False,
    with_own_stations: bool = False,
) -> Judgement:
    """The findings of every plan that governs the change.

    A `brief` one lists the administration's own affected stations only `with_own_stations`.
    """
    detail = _Detail(brief, verdict_only, with_own_stations or not brief)
    judgement = _in_closed_form(inputs, footing, detail)
    after = inputs.after
    if verdict_only or after is None or not after.antenna.scales_from_kw:
        return judgement

    def findings_at(power_kw: float) -> tuple[Finding, ...]:
        trial = inputs.model_copy(update={"after": after.changed({"power_kw": power_kw})})
        return _in_closed_form(trial, footing, _Detail()).findings

    return replace(judgement, findings=with_tried_powers(judgement.findings, after, findings_at))


def _in_closed_form(inputs: Inputs, footing: Footing, detail: _Detail) -> Judgement:
    """The judgement with the pattern of the proposed power.

    Where only an ideal null would leave the power unbounded, the nulls are filled.
    """
    judgement = _judge(inputs, footing, detail)
    has_fields = any(isinstance(finding, FieldFinding) for finding in judgement.findings)
    unbounded = has_fields and judgement.verdict == "compliant" and judgement.max_power_kw is None
    if unbounded and inputs.station.antenna.kind not in WITHOUT_NULLS and not footing.null_floor_db:
        footing = replace(footing, null_floor_db=IDEAL_NULL_DB)
        filled = _judge(inputs, footing, detail)
        return judgement if filled.max_power_kw is None else filled
    return judgement


def _judge(inputs: Inputs, footing: Footing, detail: _Detail) -> Judgement:
    if inputs.after is None:
        reason = "Closing a station adds no interference."
        return Judgement((_without_rule(inputs.station, "removal", "compliant", reason),))
    if not inputs.plans:
        reason = f"No plan in the register is in force on {inputs.date}."
        return Judgement((_without_rule(inputs.after, "no-plan", "undetermined", reason),))
    plans = [plan for plan in inputs.plans if plan.governs(inputs.after)]
    if not plans:
        reason = (
            f"{khz(inputs.after.frequency_khz)} in {country(inputs.after.administration)} is "
            f"outside the bands and Regions of {listed(plan.name for plan in inputs.plans)}."
        )
        return Judgement((_without_rule(inputs.after, "no-plan", "undetermined", reason),))

    findings = [
        _without_rule(inputs.after, kind, "undetermined", reason) for kind, reason in _slips(inputs)
    ]
    if overseas := why_overseas(inputs.after, plans):
        return Judgement(
            (*findings, _without_rule(inputs.after, "no-plan", "undetermined", overseas))
        )
    cases = situations(inputs, footing)
    findings += _beyond_the_plans(inputs, plans)
    findings += _about_radiation(inputs, cases)
    for usual in cases:
        situation = replace(usual, **detail._asdict())
        findings += _by_rules(situation)
        findings += agreed_caps.judge(situation)
        if channel := allotment.judge(situation):
            findings.append(channel)
            # A right to a channel is no right to any power, whatever other treaties allow.
            if channel.verdict == "compliant":
                findings += _unlimited(situation.after, [situation.plan])
    if all(plan.channel_list == "none" for plan in plans):
        findings += _unlimited(cases[0].after, plans)
    own = [station for f in findings if isinstance(f, OwnServices) for station in f.stations]
    return Judgement(tuple(f for f in findings if not isinstance(f, OwnServices)), tuple(own))


def _about_radiation(inputs: Inputs, cases: Sequence[Situation]) -> list[Finding]:
    """Findings on what is not known of the proposed station's radiation.

    That does not matter while the station stays within the record under every plan.
    """
    station = inputs.station
    findings = [
        _without_rule(station, kind, "undetermined", reason)
        for kind, reason in _unknowns(_present_states(inputs), station)
    ]
    if findings and all(case.only_rises_count and case.raises_nothing for case in cases):
        within = {
            "verdict": "compliant",
            "breach": "undetermined",
            "max_power_kw": admissible_kw(min(case.unraised_kw for case in cases)),
            "reason": f"The radiation of {station.name} is not known, but it does not rise.",
        }
        return [findings[0].model_copy(update=within)]
    return findings


def _present_states(inputs: Inputs) -> list[Station | None]:
    """The station before the change: in the register, and on each record."""
    return [inputs.before, *(extract.before for extract in inputs.records)]


def _beyond_the_plans(inputs: Inputs, plans: Sequence[Plan]) -> list[Finding]:
    """A finding if the plans in force cover only a part of what is left of the station's season."""
    if not inputs.station.season:
        return []
    first, last = days_on_air(inputs.station, inputs.date)
    plans = [p for p in plans if any(rule.limited_periods(inputs.station) for rule in p.rules)]
    if not any(plan.first_day_in(inputs.date, last) for plan in plans):
        return []  # a plan was named, whatever the date
    terms = (f"{plan.valid_from or datetime.date.min}/{plan.valid_until or last}" for plan in plans)
    if spanned(f"{first}/{last}", terms):
        return []
    reason = f"No plan in the register is in force for the whole time from {first} to {last}."
    return [_without_rule(inputs.station, "no-plan", "undetermined", reason)]


def _unknowns(present: Sequence[Station | None], after: Station) -> Iterator[tuple[str, str]]:
    """What is not known of the proposed station's radiation: a kind and a reason each."""
    power_was_assumed = not after.power_assumed and any(s and s.power_assumed for s in present)
    if power_was_assumed and after.antenna.kind in UNDESCRIBED and not after.stated_mv_m:
        yield (
            "unknown-radiation",
            f"Only the radiation of {after.name} is known, and its transmitter power was assumed. "
            "Describe the antenna in the proposal, or state the e.m.r.p.",
        )
    elif not after.radiation_known:
        yield (
            "unknown-radiation",
            f"{after.name} has a directional antenna with no pattern, c.m.f. or e.m.r.p. "
            "Describe the antenna in the proposal, or state its e.m.r.p.",
        )
    if not after.horizon_known:
        yield (
            "unknown-horizon",
            f"The antenna table of {after.name} was computed over real ground, so it says nothing "
            "of the ground wave. Compute it again over perfect ground.",
        )


def _slips(inputs: Inputs) -> Iterator[tuple[str, str]]:
    """What cannot be true of the proposed station: a kind and a reason each."""
    before, after = inputs.before, inputs.station
    moved = any(not s or s.position != after.position for s in _present_states(inputs))
    if moved and is_slip(after.administration, after.position):
        yield "site", misplaced_stations([after])[0].text
    # At LF and MF, the hours that a list gives beside a period decide without a question.
    as_listed = before and (before.period, before.schedule) == (after.period, after.schedule)
    if as_listed and band_of(after.frequency_khz) == "lf-mf":
        return
    if inputs.counterpart and not goes_by_the_clock(after, [inputs.counterpart]):
        after = after.during("always")  # the two rows take turns within their hours
    conflict = conflict_of_times(after)
    if conflict:
        yield "hours", conflict


def _by_rules(situation: Situation) -> list[Finding]:
    """The findings of a plan's rules."""
    findings: list[Finding] = []
    for rule in situation.rules:
        found = _by_rule(rule, situation)
        if situation.pending:
            found = _protecting_pending(rule, situation, found)
        findings += found + digital.without_figures(rule, situation)
    return findings + _agreements_for_any_horizon(situation, findings)


def _by_rule(rule: Rule, situation: Situation) -> list[Finding]:
    """One rule's findings, with each partner's stricter reading of the sea gain."""
    stated, *plain = (
        list(KINDS[rule.kind].judge(rule, each)) for each in with_and_without_sea_gain(situation)
    )
    for finding in plain[0] if plain else ():
        twins = [n for n, other in enumerate(stated) if _subject(other) == _subject(finding)]
        if not twins:
            stated.append(finding)
        elif all(_strictness(finding) > _strictness(stated[n]) for n in twins):
            stated[twins[0]] = finding
    return stated


def _protecting_pending(rule: Rule, situation: Situation, found: list[Finding]) -> list[Finding]:
    """The findings, with those on the pending stations' administrations where no milder."""
    partners = {station.administration for station in situation.pending}
    usual, pending = _by_subject(found), _by_subject(_by_rule(rule, with_pending(situation)))
    for subject, findings in pending.items():
        counts = findings[0].administration in partners or findings[0].verdict == "undetermined"
        strictest = max(map(_strictness, findings))
        if counts and all(strictest >= _strictness(each) for each in usual.get(subject, ())):
            usual[subject] = findings
    return [finding for findings in usual.values() for finding in findings]


def _by_subject(findings: Sequence[Finding]) -> dict[object, list[Finding]]:
    groups: dict[object, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(_subject(finding), []).append(finding)
    return groups


def _agreements_for_any_horizon(situation: Situation, found: Sequence[Finding]) -> list[Finding]:
    """The further partners whom a ground wave would affect, where the antenna's is not known.

    The check is undetermined, and an exception must not stand in for their agreement.
    """
    if situation.after.horizon_known or situation.footing.horizon_restored:
        return []
    asked = {f.administration for f in found if f.verdict == "needs-coordination"}
    restored = replace(situation, footing=replace(situation.footing, horizon_restored=True))
    return [
        finding
        for finding in _by_rules(restored)
        if finding.verdict == "needs-coordination" and finding.administration not in asked
    ]


def _subject(finding: Finding) -> tuple[object, ...]:
    return type(finding), finding.administration, finding.verdict == "undetermined"


def _strictness(finding: Finding) -> tuple[int, float]:
    power_kw = math.inf if finding.max_power_kw is None else finding.max_power_kw
    return SEVERITY.index(finding.verdict), -power_kw


def _unlimited(station: Station, plans: Sequence[Plan]) -> list[Finding]:
    """A finding if the station is on the air at a time of day that no rule limits."""
    limited = {
        period for plan in plans for rule in plan.rules for period in rule.limited_periods(station)
    }
    free = [period for period in times_on_air(station) if period not in limited]
    if not free:
        return []
    plan = plans[0] if len(plans) == 1 else None
    when = f" by {free[0]}" if len(free) == 1 else ""
    reason = (
        f"{f'{plan.name} holds no' if plan else 'No plan holds a'} limit for a station of "
        f"{country(station.administration)} on {khz(station.frequency_khz)}{when}. "
        "Add the treaty's rule to the plan file."
    )
    return [_without_rule(station, "no-limit", "undetermined", reason, plan)]


def _without_rule(
    station: Station, kind: str, verdict: Verdict, reason: str, plan: Plan | None = None
) -> Finding:
    return Finding(
        plan=plan.id if plan else None,
        rule=kind,
        kind=kind,
        administration=station.administration,
        verdict=verdict,
        max_power_kw=None,
        reason=reason,
    )
