"""The limits of every rule, in the form in which a design study tries antennas against them."""

from compliance.model.check.assessment import Inputs
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.footing import USUAL, Footing
from compliance.rules.kinds import KINDS
from compliance.studies.check.situations import situations, with_and_without_sea_gain, with_pending

BUILDING_ERROR_DEG = 2
"""By so much an antenna's axis, or the phase of a tower's current, may be off."""


def allowed_fields(
    inputs: Inputs, footing: Footing = USUAL, *, thorough: bool
) -> list[AllowedField]:
    """The fields that the rules allow; if `thorough`, at enough points for any antenna."""
    return [
        limit
        for usual in situations(inputs, footing)
        for stated in ([usual, with_pending(usual)] if usual.pending else [usual])
        for situation in with_and_without_sea_gain(stated)
        for rule in situation.rules
        for limit in KINDS[rule.kind].allowed_fields(rule, situation, thorough)
        if limit.field_dbuv_m.size
    ]
