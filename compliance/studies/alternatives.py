"""What the answer would be if physics and geography counted instead of declarations."""

import math

from compliance.model.administrations import country
from compliance.model.assessment import Alternative, Inputs
from compliance.model.finding import SEVERITY, FieldFinding
from compliance.model.terms import At, FieldRule
from compliance.model.wording import kw, listed, site
from compliance.rules.constants import declared_counts, shortfall_db
from compliance.studies.judgement import Judgement, judge


def explore(inputs: Inputs, judgement: Judgement) -> list[tuple[Alternative, str]]:
    """Each stricter outcome, with the warning that tells of it."""
    if not any(isinstance(finding, FieldFinding) for finding in judgement.findings):
        return []
    found: list[tuple[Alternative, str]] = []

    def add(outcome: Judgement, integrated: bool, at: At | None, text: str) -> None:
        alternative = Alternative(
            integrated_constants=integrated,
            at=at,
            verdict=outcome.verdict,
            max_power_kw=outcome.max_power_kw,
        )
        found.append((alternative, text))

    lenient = _lenient_constants(inputs)
    if lenient:
        outcome = judge(inputs, integrated_constants=True)
        add(outcome, True, inputs.at, f"{lenient} With the pattern's: {_told(outcome, judgement)}.")

    rules = [rule for plan in inputs.plans for rule in plan.rules if isinstance(rule, FieldRule)]
    if inputs.at != "nearest-point" and any(rule.at == "named-points" for rule in rules):
        nearer = inputs.model_copy(update={"at": "nearest-point"})
        outcome = judge(nearer)
        if _is_stricter(outcome, judgement):
            told = f"There: {_told(outcome, judgement)} (--at nearest-point)."
            add(outcome, False, nearer.at, f"{_why_nearer(outcome)} {told}")
        if lenient:
            both = judge(nearer, integrated_constants=True)
            if all(_is_stricter(both, single) for single, _ in found):
                label = "both" if len(found) == 2 else "the pattern's and --at nearest-point"
                add(both, True, nearer.at, f"With {label}: {_told(both, judgement)}.")
    return found


def _lenient_constants(inputs: Inputs) -> str:
    """A sentence on the declared constants that count although they are below the patterns'."""
    lenient = {
        station: shortfall
        for station in (inputs.station, *inputs.others)
        if (shortfall := shortfall_db(station)) > 0
        and any(declared_counts(plan, station) for plan in inputs.plans)
    }
    if not lenient:
        return ""
    most = max(lenient.values())
    size = f"{most:.1f}" if most >= 0.1 else "under 0.1"
    if list(lenient) == [inputs.station]:
        return f"The antenna's declared constant is {size} dB below its pattern's."
    names = listed(station.name for station in lenient)
    return f"The constant declared for {names} is up to {size} dB below the pattern's."


def _is_stricter(one: Judgement, other: Judgement | Alternative) -> bool:
    def power(outcome: Judgement | Alternative) -> float:
        return math.inf if outcome.max_power_kw is None else outcome.max_power_kw

    return SEVERITY.index(one.verdict) > SEVERITY.index(other.verdict) or power(one) < power(other)


def _told(outcome: Judgement, usual: Judgement) -> str:
    if outcome.max_power_kw is None:
        return outcome.verdict
    changed = f", and the proposal is {outcome.verdict}" if outcome.verdict != usual.verdict else ""
    return kw(outcome.max_power_kw) + changed


def _why_nearer(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "A partner's nearest point cannot be judged as the plan's points can."
    elsewhere = [t.distance_km for t in finding.trials if not t.point.startswith("Nearest point")]
    closer_km = min(elsewhere, default=0) - finding.distance_km
    partner = country(finding.administration)
    if closer_km >= 0.5:
        return f"{partner}'s nearest point is {closer_km:,.0f} km closer than the plan's."
    place = site(finding.latitude, finding.longitude)
    return f"{partner}'s nearest point, {place}, allows less than the plan's."
