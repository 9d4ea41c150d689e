"""Whether a rule can judge a change in which a digital station takes part."""

from compliance.model.check.finding import Finding
from compliance.model.plan.rule import Rule, StationRule
from compliance.model.wording import some
from compliance.notes import Mend, Note
from compliance.rules.service_areas.protected_stations import is_protected
from compliance.rules.situation import Situation


def without_figures(rule: Rule, situation: Situation) -> list[Finding]:
    """An undetermined finding if the rule has figures only for AM, and they do not suffice.

    They do not for a digital proposal, nor for a digital station that the rule protects.
    """
    if rule.knows_digital:
        return []
    after, before = situation.after, situation.before
    names = [after.name] if after.is_digital else []
    if isinstance(rule, StationRule):
        names += [before.name] if before and before.is_digital else []
        names += [
            station.name
            for station in situation.unusual_others
            if station.is_digital and is_protected(rule, situation, station)
        ]
    if not names:
        return []
    text = (
        f'The rule "{rule.id}" of {situation.plan.name} has no figures for DRM, which is the '
        f"modulation of {some(dict.fromkeys(names))}."
    )
    unknown = situation.undetermined_by(rule, Note("no-drm-figures", text, mend=Mend("add-drm")))
    return [situation.unless_unraised(unknown) if situation.has_record else unknown]
