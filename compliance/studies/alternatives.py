"""What the answer would be if physics and geography counted instead of declarations."""

import math
from collections.abc import Iterator

from compliance.model.administrations import country
from compliance.model.assessment import Alternative, Inputs
from compliance.model.finding import SEVERITY, FieldFinding, Finding
from compliance.model.terms import At, FieldRule
from compliance.model.wording import kw, listed, site
from compliance.rules.constants import declared_counts, shortfall_db
from compliance.rules.survey import NEAREST
from compliance.studies.judgement import Judgement, outcome_of, situations

IDEAL_NULL_DB = 30
_NOTICED = 10 ** (-0.1 / 10)
"""A filled null or a search of the territory is told of if it costs 0.1 dB."""
_MOST_SEARCHED = 12
"""With more paths than this from a network to its partners, and at HF, a check searches only
on request."""

Told = tuple[Alternative, str]


def explore(inputs: Inputs, judgement: Judgement) -> tuple[list[Alternative], list[str]]:
    """The stricter outcomes, and the warnings that tell of them."""
    findings = [finding for finding in judgement.findings if isinstance(finding, FieldFinding)]
    if not findings:
        return [], []
    lenient = _lenient_constants(inputs)
    found = list(_constants_and_nearest_points(inputs, judgement, lenient))
    notes = []
    rules = [r for s in situations(inputs) for r in s.rules if isinstance(r, FieldRule)]
    if inputs.at != "whole-territory" and any(rule.at != "whole-territory" for rule in rules):
        paths = sum(len(f.contributions) for f in findings if f.kind in {r.kind for r in rules})
        if paths <= _MOST_SEARCHED and not any(s.plan.is_short_wave for s in situations(inputs)):
            found += _whole_territories(inputs, judgement, lenient, found)
        else:
            notes.append(
                "Other points may allow less. To search for them, add --at whole-territory."
            )
    found += _filled_nulls(inputs, judgement)
    notes += _without_bounded_interferers(inputs, judgement)
    return [alternative for alternative, _ in found], [text for _, text in found] + notes


def _alternative(
    outcome: Judgement, at: At | None, *, integrated: bool = False, floor_db: float | None = None
) -> Alternative:
    return Alternative(
        integrated_constants=integrated,
        at=at,
        null_floor_db=floor_db,
        verdict=outcome.verdict,
        max_power_kw=outcome.max_power_kw,
    )


def _constants_and_nearest_points(inputs: Inputs, usual: Judgement, lenient: str) -> Iterator[Told]:
    singles = []
    if lenient:
        singles.append(outcome := outcome_of(inputs, integrated_constants=True))
        text = f"{lenient} With the pattern's: {_told(outcome, usual)}."
        yield _alternative(outcome, inputs.at, integrated=True), text
    rules = [rule for plan in inputs.plans for rule in plan.rules if isinstance(rule, FieldRule)]
    if inputs.at not in (None, "named-points") or all(rule.at != "named-points" for rule in rules):
        return
    nearer = inputs.model_copy(update={"at": "nearest-point"})
    if _is_stricter(outcome := outcome_of(nearer), usual):
        singles.append(outcome)
        text = f"{_why_nearer(outcome)} There: {_told(outcome, usual)} (--at nearest-point)."
        yield _alternative(outcome, nearer.at), text
    if lenient:
        both = outcome_of(nearer, integrated_constants=True)
        if all(_is_stricter(both, single) for single in singles):
            label = "both" if len(singles) == 2 else "the pattern's and --at nearest-point"
            text = f"With {label}: {_told(both, usual)}."
            yield _alternative(both, nearer.at, integrated=True), text


def _whole_territories(
    inputs: Inputs, usual: Judgement, lenient: str, known: list[Told]
) -> list[Told]:
    whole = inputs.model_copy(update={"at": "whole-territory"})
    outcome = outcome_of(whole)
    worst = outcome.strictest
    others: list[Judgement | Alternative] = [a for a, _ in known if not a.integrated_constants]
    if not isinstance(worst, FieldFinding) or not all(
        _power(worst) < _NOTICED * _power(other) or _is_severer(worst, other)
        for other in (usual, *others)
    ):
        return []
    if usual.strictest and usual.max_power_kw is None and _power(worst) >= _power(usual.strictest):
        return []
    over = ", which the proposal exceeds" if worst.verdict != "compliant" else ""
    text = (
        f"{country(worst.administration)}'s worst point, {site(worst.latitude, worst.longitude)}, "
        f"allows {kw(_power(worst))}{over} (--at whole-territory)."
    )
    found = [(_alternative(outcome, whole.at), text)]
    if lenient and (both := outcome_of(whole, integrated_constants=True)).max_power_kw is not None:
        text = f"With that point and the pattern's constant: {_told(both, usual)}."
        found.append((_alternative(both, whole.at, integrated=True), text))
    return found


def _without_bounded_interferers(inputs: Inputs, usual: Judgement) -> Iterator[str]:
    """An interferer that is taken at its maximum in every direction can mask a rise."""
    masked = any(finding.kind == "usable-field-increase" for finding in usual.findings)
    if masked and any(station.antenna.kind == "directional" for station in inputs.others):
        outcome = outcome_of(inputs, known_patterns_only=True)
        if _power(outcome) < _NOTICED * _power(usual) or _is_severer(outcome, usual):
            yield (
                "Other stations with no known pattern are taken at their maximum, which can mask a "
                f"rise. If they radiate nothing towards the affected ones: {_told(outcome, usual)}."
            )


def _filled_nulls(inputs: Inputs, usual: Judgement) -> Iterator[Told]:
    outcome = outcome_of(inputs, null_floor_db=IDEAL_NULL_DB)
    if _power(outcome) < _NOTICED * _power(usual) or _is_severer(outcome, usual):
        text = (
            f"The answer rests on an ideal null more than {IDEAL_NULL_DB} dB deep, which no real "
            f"antenna keeps. With null_floor_db = {IDEAL_NULL_DB}: {_told(outcome, usual)}."
        )
        yield _alternative(outcome, inputs.at, floor_db=IDEAL_NULL_DB), text


def _lenient_constants(inputs: Inputs) -> str:
    """A sentence on the declared constants that count although they are below the patterns'."""
    lenient = {
        station: shortfall
        for station in (inputs.station, *inputs.others)
        if station.administration == inputs.station.administration
        and (shortfall := shortfall_db(station)) > (0 if station.antenna.declared_k_mv_m else 0.1)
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


_Outcome = Judgement | Alternative | Finding


def _power(outcome: _Outcome) -> float:
    return math.inf if outcome.max_power_kw is None else outcome.max_power_kw


def _is_severer(one: _Outcome, other: _Outcome) -> bool:
    return SEVERITY.index(one.verdict) > SEVERITY.index(other.verdict)


def _is_stricter(one: _Outcome, other: _Outcome) -> bool:
    return _is_severer(one, other) or _power(one) < _power(other)


def _told(outcome: Judgement, usual: Judgement) -> str:
    if outcome.max_power_kw is None:
        return outcome.verdict
    changed = f", and the proposal is {outcome.verdict}" if outcome.verdict != usual.verdict else ""
    return kw(outcome.max_power_kw) + changed


def _why_nearer(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "A partner's nearest point cannot be judged as the plan's points can."
    elsewhere = [t.distance_km for t in finding.trials if not t.point.startswith(NEAREST)]
    closer_km = min(elsewhere, default=0) - finding.distance_km
    partner = country(finding.administration)
    if closer_km >= 0.5:
        return f"{partner}'s nearest point is {closer_km:,.0f} km closer than the plan's."
    place = site(finding.latitude, finding.longitude)
    return f"{partner}'s nearest point, {place}, allows less than the plan's."
