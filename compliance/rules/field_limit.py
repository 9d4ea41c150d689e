"""`field-limit`: a fixed field that a station, or its network, may not exceed in a partner."""

from compliance.model.finding import Finding
from compliance.model.terms import FieldLimit
from compliance.rules.protection import protect
from compliance.rules.shares import FixedField
from compliance.rules.situation import Situation


def judge(rule: FieldLimit, situation: Situation) -> list[Finding]:
    return protect(rule, situation, rule.scope, FixedField(rule.limit_dbuv_m))
