"""`reference-equivalence`: a network may give no more field than one reference station would.

Each transmitter is measured against the reference at its own site (Ebert 1970, section 4).
"""

from compliance.model.plan.terms import ReferenceEquivalence
from compliance.rules.situation import Situation
from compliance.rules.territories.allowances import ReferenceField
from compliance.rules.territories.protected_points import PartnerPoints, points_of_partners


def partner_points(rule: ReferenceEquivalence, situation: Situation) -> list[PartnerPoints]:
    allowance = ReferenceField(rule.reference_power_kw, rule.reference_antennas)
    return points_of_partners(rule, situation, "network", allowance)
