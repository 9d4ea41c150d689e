"""`usable-field-increase`: whose service boundaries the change would make noisier.

A station is affected if its usable field rises by the rule's figure or more at any test point of
its service boundary (Geneva 1975, Article 4, 3.2.5). The rise includes the proposing
administration's earlier changes, back to the partner's last agreement.

This file draws the findings. In `rules/service_areas`, `protected_stations` says who is protected,
`boundaries` at which test points, and `allowed_increase` how much field each point can take.
"""

from compliance.model.check.finding import Finding, Service
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.from_the_record import judged_from_the_record
from compliance.rules.service_areas.boundaries import service_points
from compliance.rules.service_areas.findings import conclude
from compliance.rules.service_areas.service_points import ServicePoints, allowed_fields_of
from compliance.rules.situation import Situation


def judge(rule: UsableFieldIncrease, situation: Situation) -> list[Finding]:
    """A finding for each partner whose stations are protected, and for any gap in the record."""

    def find() -> list[Finding]:
        groups = _all_points(rule, situation)
        return conclude(rule, situation, groups, breach="needs-coordination", describe=_describe)

    return judged_from_the_record(rule, situation, find)


def allowed_fields(
    rule: UsableFieldIncrease, situation: Situation, thorough: bool
) -> list[AllowedField]:
    """The highest field that the proposal may give at each partner's test points."""
    return allowed_fields_of(_all_points(rule, situation))


def _all_points(rule: UsableFieldIncrease, situation: Situation) -> list[ServicePoints]:
    """The test points of the ground-wave services and of the sky-wave services."""
    return [group for each in rule.by_service for group in service_points(each, situation)]


def _describe(service: Service) -> str:
    """The sentence on what the change does to one station's usable field."""
    earlier_db = service.earlier_increase_db
    earlier = f", of which earlier changes make {earlier_db:+.2f} dB" if earlier_db else ""
    wave = "'s sky-wave service" if service.service == "sky-wave" else ""
    return (
        f"The usable field of {service.name}{wave} changes by {service.increase_db:+.2f} dB by "
        f"{service.period}{earlier}."
    )
