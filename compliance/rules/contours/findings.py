"""From the claims of the protected stations to a rule's findings, and to its allowed fields."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from compliance.model.check.finding import Finding, Service, Verdict
from compliance.model.plan.contour_terms import ContourRule
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.contours.claims import Claim, Emission
from compliance.rules.contours.search import is_untouched, worst_points
from compliance.rules.from_the_record import judged_from_the_record
from compliance.rules.service_areas.findings import conclude
from compliance.rules.service_areas.service_points import allowed_fields_of
from compliance.rules.situation import Situation

ByPeriod = Callable[[Any, Situation], Iterable[tuple[Emission, list[Claim]]]]
"""Takes the rule, and gives the proposed emission and the claims on it at each time of day."""


def contour_findings(
    rule: ContourRule,
    situation: Situation,
    by_period: ByPeriod,
    *,
    breach: Verdict,
    describe: Callable[[Service], str],
) -> list[Finding]:
    def find() -> list[Finding]:
        if is_untouched(rule, situation.footing):
            return []
        parts = list(by_period(rule, situation))
        groups = [group for part in parts for group in worst_points(*part)]
        stations = {claim.station for _, claims in parts for claim in claims}
        considered = Counter(station.administration for station in stations)
        return conclude(
            rule, situation, groups, breach=breach, describe=describe, considered=considered
        )

    return judged_from_the_record(rule, situation, find)


def contour_fields(
    rule: ContourRule, situation: Situation, by_period: ByPeriod, *, thorough: bool
) -> list[AllowedField]:
    parts = by_period(rule, replace(situation, brief=True, with_own_stations=False))
    return allowed_fields_of(
        [group for part in parts for group in worst_points(*part, thorough=thorough)]
    )
