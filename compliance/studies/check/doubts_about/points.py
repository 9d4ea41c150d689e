"""Suppositions about the partners' points and the declared antenna constants."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from compliance.model.administrations import country
from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import FieldFinding
from compliance.model.plan.terms import FieldRule
from compliance.model.wording import listed, site
from compliance.rules.antenna_readings import counted_constant_mv_m, shortfall_db
from compliance.rules.footing import (
    Footing,
)
from compliance.rules.situation import Situation
from compliance.rules.territories.protected_points import NEAREST
from compliance.studies.check.doubts_about.supposition import Supposition
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.situations import situations

_MOST_SEARCHED = 12
"""With more paths than this from a network to its partners, and at HF, a check searches a whole
territory only on request."""


def is_left_unsearched(inputs: Inputs, usual: Judgement) -> bool:
    """Whether a search of the partners' whole territories could matter, but would take too long."""
    cases = situations(inputs)
    kinds = {rule.kind for rule in _field_rules(cases)}
    paths = sum(
        len(f.contributions)
        for f in usual.findings
        if isinstance(f, FieldFinding) and f.kind in kinds
    )
    costly = paths > _MOST_SEARCHED or any(case.plan.is_short_wave for case in cases)
    return costly and _could_search(inputs, cases)


def _field_rules(cases: Sequence[Situation]) -> list[FieldRule]:
    return [rule for case in cases for rule in case.rules if isinstance(rule, FieldRule)]


def _could_search(inputs: Inputs, cases: Sequence[Situation]) -> bool:
    return any("whole-territory" not in (inputs.at, rule.at) for rule in _field_rules(cases))


def about_constants_and_points(inputs: Inputs, usual: Judgement) -> Iterator[Supposition]:
    cases = situations(inputs)
    measured, agreed = "a measurement of the antenna", "the partner's word on the points"
    if lenient := _lenient_constants(inputs):
        yield Supposition("pattern-constant", Footing(integrated_constants=True), lenient, measured)
    places = []
    if inputs.at in (None, "named-points") and any(
        rule.at == "named-points" for rule in _field_rules(cases)
    ):
        places.append(Supposition("nearest-point", Footing(at="nearest-point"), _nearer, agreed))
    if _could_search(inputs, cases) and not is_left_unsearched(inputs, usual):
        whole = Footing(at="whole-territory")
        places.append(Supposition("whole-territory", whole, _worst, agreed, ("nearest-point",)))
    for place in places:
        yield place
        if lenient:
            point = "nearest" if place.code == "nearest-point" else "worst"
            yield Supposition(
                f"{place.code}+pattern-constant",
                replace(place.footing, integrated_constants=True),
                f"The {point} point and the pattern's constant count together.",
                f"{measured}; {agreed}",
                ("pattern-constant", place.code, "nearest-point+pattern-constant"),
            )


def _lenient_constants(inputs: Inputs) -> str:
    """A sentence on the declared constants and losses that count although they lower the field."""
    lenient = {}
    for station in (inputs.station, *inputs.others):
        if station.administration != inputs.station.administration:
            continue
        antenna = station.antenna
        low_db = max(
            (shortfall_db(p, station, counted_constant_mv_m(p, station)) for p in inputs.plans),
            default=0,
        )
        if low_db > (0.1 if antenna.kind == "tabulated" and not antenna.declared_k_mv_m else 0):
            lenient[station] = low_db
    if not lenient:
        return ""
    most = max(lenient.values())
    size = f"{most:.1f}" if most >= 0.1 else "under 0.1"
    if list(lenient) == [inputs.station]:
        return f"The pattern's own constant counts, {size} dB above the declared one."
    names = listed(station.name for station in lenient)
    return f"The patterns' own constants count for {names}, up to {size} dB above the declared."


def _nearer(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "The partners' nearest points count."
    elsewhere = [t.distance_km for t in finding.trials if not t.point.startswith(NEAREST)]
    closer_km = min(elsewhere, default=0) - finding.distance_km
    partner = country(finding.administration)
    if closer_km >= 0.5:
        return f"{partner}'s nearest point counts, {closer_km:,.0f} km closer than the plan's."
    return f"{partner}'s nearest point counts, {site(finding.latitude, finding.longitude)}."


def _worst(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "The partners' whole territories count."
    place = site(finding.latitude, finding.longitude)
    return f"{country(finding.administration)}'s worst point counts, {place}."
