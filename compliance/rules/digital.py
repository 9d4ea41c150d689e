"""Whether a rule can judge a change in which a digital station takes part."""

from dataclasses import replace

from compliance.model.check.finding import Finding
from compliance.model.plan.rule import Rule, StationRule
from compliance.model.wording import some
from compliance.notes import Mend, Note
from compliance.rules.service_areas.protected_stations import is_protected
from compliance.rules.situation import Situation


def without_figures(rule: Rule, situation: Situation) -> list[Finding]:
    """An undetermined finding if the rule has figures only for AM, and they do not suffice.

    They do not for a digital proposal, for a digital station that the rule protects, nor for one
    in the network that it sums.
    """
    after, before = situation.after, situation.before
    names = [after.name] if after.is_digital and not rule.knows_digital else []
    if isinstance(rule, StationRule) and not rule.protects_digital:
        names += [before.name] if before and before.is_digital and not rule.knows_digital else []
        names += [
            station.name
            for station in situation.unusual_others
            if station.is_digital and is_protected(rule, situation, station)
        ]
    names += _in_summed_network(rule, situation)
    if not names:
        return []
    text = (
        f'The rule "{rule.id}" of {situation.plan.name} has no figures for DRM, which is the '
        f"modulation of {some(dict.fromkeys(names))}."
    )
    unknown = situation.undetermined_by(rule, Note("no-drm-figures", text, mend=Mend("add-drm")))
    return [situation.unless_unraised(unknown) if situation.has_record else unknown]


def _in_summed_network(rule: Rule, situation: Situation) -> list[str]:
    """The names of the digital stations that the rule would add up by its figures for AM."""
    if not rule.sums_network or rule.modulation in ("digital", "any"):
        return []
    # Taken by themselves, so that a stronger AM row of the same transmitter hides none.
    digital = tuple(station for station in situation.unusual_others if station.is_digital)
    alone = replace(situation, others=digital, on_any_record=())
    return [
        station.name
        for period in rule.periods_for(situation.after)
        for station in alone.rest_of_network("network", period)
    ]
