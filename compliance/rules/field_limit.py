"""`field-limit`: a fixed field that a station, or its network, may not exceed in a partner."""

from compliance.model.terms import FieldLimit
from compliance.rules.shares import FixedField
from compliance.rules.situation import Situation
from compliance.rules.survey import Survey, survey_partners


def surveys(rule: FieldLimit, situation: Situation) -> list[Survey]:
    return survey_partners(rule, situation, rule.scope, FixedField(rule.limit_dbuv_m))
