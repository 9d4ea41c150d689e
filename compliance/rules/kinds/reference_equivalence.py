"""`reference-equivalence`: a network may give no more field than one reference station would.

Each transmitter is measured against the reference at its own site (Ebert 1970, section 4).
"""

from compliance.model.plan.terms import ReferenceEquivalence
from compliance.rules.situation import Situation
from compliance.rules.territories.allowances import ReferenceField
from compliance.rules.territories.protected_points import Survey, survey_partners


def surveys(rule: ReferenceEquivalence, situation: Situation) -> list[Survey]:
    allowance = ReferenceField(rule.reference_power_kw, rule.reference_antennas)
    return survey_partners(rule, situation, "network", allowance)
