"""`reference-equivalence`: a network may give no more field than one reference station would.

Each transmitter is measured against the reference at its own site (Ebert 1970, section 4).
"""

from compliance.model.finding import Finding
from compliance.model.terms import ReferenceEquivalence
from compliance.rules.protection import protect
from compliance.rules.shares import ReferenceField
from compliance.rules.situation import Situation


def judge(rule: ReferenceEquivalence, situation: Situation) -> list[Finding]:
    allowance = ReferenceField(rule.reference_power_kw, rule.reference_antennas)
    return protect(rule, situation, "network", allowance)
