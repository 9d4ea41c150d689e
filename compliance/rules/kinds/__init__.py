"""Rule kinds: a situation in, findings out. A new one is a file here and an entry below."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from compliance.model.check.finding import Finding
from compliance.rules.allowed_fields import Ceiling
from compliance.rules.kinds import (
    channel_raster,
    coordination_distance,
    field_limit,
    power_cap,
    protection_ratio,
    reference_equivalence,
    usable_field_increase,
)
from compliance.rules.situation import Situation
from compliance.rules.territories.findings import protect
from compliance.rules.territories.protected_points import Survey


class Kind(NamedTuple):
    """Each function takes the rule and the situation."""

    judge: Callable[[Any, Situation], Sequence[Finding]]
    ceilings: Callable[[Any, Situation, bool], Sequence[Ceiling]] = lambda *_: ()
    """With True, at enough points to hold for any turn of the antenna."""
    surveys: Callable[[Any, Situation], Sequence[Survey]] = lambda *_: ()
    """For the kinds that protect territory."""


def _protecting(surveys: Callable[[Any, Situation], Sequence[Survey]]) -> Kind:
    return Kind(
        judge=lambda rule, situation: protect(surveys(rule, situation)),
        ceilings=lambda rule, situation, thorough: [
            survey.ceiling(thorough=thorough) for survey in surveys(rule, situation)
        ],
        surveys=surveys,
    )


KINDS = {
    "channel-raster": Kind(channel_raster.judge),
    "coordination-distance": Kind(coordination_distance.judge),
    "protection-ratio": Kind(protection_ratio.judge, protection_ratio.ceilings),
    "usable-field-increase": Kind(usable_field_increase.judge, usable_field_increase.ceilings),
    "field-limit": _protecting(field_limit.surveys),
    "power-cap": Kind(power_cap.judge),
    "reference-equivalence": _protecting(reference_equivalence.surveys),
}
