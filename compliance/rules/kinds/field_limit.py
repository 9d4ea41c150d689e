"""`field-limit`: a fixed field that a station, or its network, may not exceed in a partner."""

from compliance.model.plan.terms import FieldLimit
from compliance.rules.situation import Situation
from compliance.rules.territories.allowances import FixedField
from compliance.rules.territories.protected_points import PartnerPoints, points_of_partners


def partner_points(rule: FieldLimit, situation: Situation) -> list[PartnerPoints]:
    return points_of_partners(rule, situation, rule.scope, FixedField(rule.limit_dbuv_m))
