"""`usable-field-increase`: whose service boundaries the change would make noisier.

A station is affected if its usable field rises by the rule's figure or more at any test point of
its service boundary (Geneva 1975, Article 4, 3.2.5). The rise includes the proposing
administration's earlier changes, back to the partner's last agreement.

This file draws the findings. In `rules/service_areas`, `protected_stations` says who is protected,
`boundaries` at which test points, and `allowed_increase` how much field each point can take.
"""

from compliance.model.check.finding import Finding, Service, admissible_kw
from compliance.model.plan.record import NEIGHBOURHOOD_KM
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.notes import Mend, Note
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.service_areas.boundaries import service_points
from compliance.rules.service_areas.findings import conclude
from compliance.rules.service_areas.service_points import ServicePoints, allowed_fields_of
from compliance.rules.situation import RAISES_NOTHING, Situation


def judge(rule: UsableFieldIncrease, situation: Situation) -> list[Finding]:
    """A finding for each partner whose stations are protected, and for any gap in the record."""
    findings = []
    if not (situation.verdict_only and situation.raises_nothing):
        findings += conclude(
            rule,
            situation,
            _all_points(rule, situation),
            breach="needs-coordination",
            describe=_describe,
        )
    if not (situation.has_neighbour or (situation.reference and situation.reference.complete)):
        reason = (
            f"The record of {situation.plan.name} holds no foreign station within "
            f"{NEIGHBOURHOOD_KM:,} km of the site, or none at all in this band (LF or MF). Import "
            "the neighbours' assignments and fix the reference situation again. "
            "If there really are none, fix it as complete."
        )
        note = Note("no-neighbour-on-record", reason, mend=Mend("fix-complete", situation.plan.id))
        findings.append(situation.undetermined_by(rule, note))
    if situation.raises_nothing:
        # What is not known does not matter, up to the power that raises nothing.
        sure = [finding for finding in findings if finding.verdict != "undetermined"]
        most_kw = admissible_kw(situation.unraised_kw) if len(sure) < len(findings) else None
        findings = [
            *sure,
            situation.nobody_to_ask(rule, RAISES_NOTHING).model_copy(
                update={"max_power_kw": most_kw, "breach": "undetermined"}
            ),
        ]
    if lack := situation.lack_of_reference:
        findings.append(situation.undetermined_by(rule, lack))
    return findings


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
