"""Refuses a plan whose rules about classes and contours leave a gap or cannot be computed."""

from collections.abc import Sequence
from itertools import product

from compliance.errors import suggest
from compliance.model.plan.contour_terms import ClassPowerCap, ContourRule, ProtectedContour
from compliance.model.plan.rule import Rule
from compliance.model.plan.zones import TimeGroup, Zone
from compliance.model.stations.station import times_of_day
from compliance.radio.methods import METHODS


def check_contour_rules(
    rules: Sequence[Rule], zones: Sequence[Zone], groups: Sequence[TimeGroup], method: str | None
) -> None:
    """Raises a `ValueError` that names the fault and its mend."""
    if zones and (zones[0].administrations or zones[0].corners or zones[0].period != "always"):
        raise ValueError('the first of the "zones" must hold everywhere. Give it only its name.')
    names = list(dict.fromkeys(zone.name for zone in zones))
    for rule in rules:
        if isinstance(rule, ContourRule):
            _check_method(rule, groups, method)
        if isinstance(rule, ProtectedContour | ClassPowerCap):
            _check_zones(rule, names)


def _check_method(rule: ContourRule, groups: Sequence[TimeGroup], name: str | None) -> None:
    if rule.method not in (None, name) or not (name and METHODS[name].draws_contours):
        fitting = " or ".join(key for key, method in METHODS.items() if method.draws_contours)
        raise ValueError(
            f'the rule "{rule.id}" draws contours. Give the plan the method {fitting}.'
        )
    for group in groups:
        if group.time_percent not in METHODS[name].time_percents:
            raise ValueError(
                f'"time_groups": {name} does not give {group.time_percent:g} % of the time.'
            )
    in_use = (METHODS[name].time_percents[0], *(group.time_percent for group in groups))
    if rule.time_percent not in (None, *in_use):
        raise ValueError(
            f'the rule "{rule.id}" is for {rule.time_percent:g} % of the time, which no '
            'administration uses. Name those that do in "time_groups".'
        )


def _check_zones(rule: ProtectedContour | ClassPowerCap, names: list[str]) -> None:
    """Each class that the rule names must have a figure in every zone."""
    entries = rule.caps if isinstance(rule, ClassPowerCap) else rule.contours
    for entry in entries:
        if entry.zone is not None and entry.zone not in names:
            mend = suggest(entry.zone, names) if names else 'Add "zones".'
            raise ValueError(f'the rule "{rule.id}" names the unknown zone "{entry.zone}". {mend}')
    zones: Sequence[str | None] = names or [None]
    for name, zone, period in product(rule.classes, zones, times_of_day(rule.period)):
        if isinstance(rule, ClassPowerCap):
            given = any(name in cap.classes and cap.holds(period, zone) for cap in rule.caps)
        else:
            general = (contour for contour in rule.contours if not contour.between)
            given = any(name in each.classes and each.zone in (None, zone) for each in general)
        if not given:
            where = f" in zone {zone}" if zone else ""
            raise ValueError(
                f'the rule "{rule.id}" has no figure for class {name}{where} by {period}. Add one.'
            )
