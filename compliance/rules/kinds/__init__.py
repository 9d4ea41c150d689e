"""Rule kinds: a situation in, findings out.

A new one is a class in `model/plan/terms.py` that `AnyRule` lists, a file here, and an entry below.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from compliance.model.check.finding import Finding
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.kinds import (
    channel_raster,
    class_power_cap,
    contour_overlap,
    coordination_distance,
    field_limit,
    power_cap,
    protected_contour,
    protection_ratio,
    reference_equivalence,
    usable_field_increase,
)
from compliance.rules.situation import Situation
from compliance.rules.territories.findings import protect
from compliance.rules.territories.protected_points import PartnerPoints


class Kind(NamedTuple):
    """What a kind of rule can do. Each function takes the rule and the situation."""

    judge: Callable[[Any, Situation], Sequence[Finding]]
    allowed_fields: Callable[[Any, Situation, bool], Sequence[AllowedField]] = lambda *_: ()
    """The limit as fields at test points; with True, enough for any turn of the antenna."""
    partner_points: Callable[[Any, Situation], Sequence[PartnerPoints]] = lambda *_: ()
    """The test points in each partner, for the kinds that protect territory."""


def _protecting(partner_points: Callable[[Any, Situation], Sequence[PartnerPoints]]) -> Kind:
    """The kind of a rule that protects territory, made from what gives its test points."""
    return Kind(
        judge=lambda rule, situation: protect(partner_points(rule, situation)),
        allowed_fields=lambda rule, situation, thorough: [
            territory.allowed_field(thorough=thorough)
            for territory in partner_points(rule, situation)
        ],
        partner_points=partner_points,
    )


KINDS = {
    "channel-raster": Kind(channel_raster.judge),
    "class-power-cap": Kind(class_power_cap.judge),
    "contour-overlap": Kind(contour_overlap.judge, contour_overlap.allowed_fields),
    "protected-contour": Kind(protected_contour.judge, protected_contour.allowed_fields),
    "coordination-distance": Kind(coordination_distance.judge),
    "protection-ratio": Kind(protection_ratio.judge, protection_ratio.allowed_fields),
    "usable-field-increase": Kind(
        usable_field_increase.judge, usable_field_increase.allowed_fields
    ),
    "field-limit": _protecting(field_limit.partner_points),
    "power-cap": Kind(power_cap.judge),
    "reference-equivalence": _protecting(reference_equivalence.partner_points),
}
