"""`reference-equivalence`: a network may give no more field than one reference station would.

Each transmitter is measured against the reference at its own site (Ebert 1970, section 4).
"""

import math
from dataclasses import replace

from compliance.model.finding import SEVERITY, Finding
from compliance.model.terms import ReferenceEquivalence
from compliance.rules.protection import protect
from compliance.rules.shares import ReferenceField
from compliance.rules.situation import Situation
from compliance.rules.survey import Survey, survey_partners


def surveys(rule: ReferenceEquivalence, situation: Situation) -> list[Survey]:
    allowance = ReferenceField(rule.reference_power_kw, rule.reference_antennas)
    return survey_partners(rule, situation, "network", allowance)


def judge(rule: ReferenceEquivalence, situation: Situation) -> list[Finding]:
    findings = protect(surveys(rule, situation))
    if not situation.sea_gain_db:
        return findings
    # Sea gain raises the reference's sky wave too, which must not leave room for more ground wave.
    without = protect(surveys(rule, replace(situation, sea_gain_db=None)))
    return [max(pair, key=_strictness) for pair in zip(findings, without, strict=True)]


def _strictness(finding: Finding) -> tuple[int, float]:
    most_kw = math.inf if finding.max_power_kw is None else finding.max_power_kw
    return SEVERITY.index(finding.verdict), -most_kw
