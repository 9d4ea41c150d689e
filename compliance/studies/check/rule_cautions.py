"""Notes on what a plan's rules leave unconfirmed or unprotected."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from compliance.model.check.finding import Finding
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.plan.rule import Rule
from compliance.model.plan.service_terms import ServiceRule
from compliance.model.stations.station import Station
from compliance.model.wording import some
from compliance.notes import Note


def provisional_rules(findings: Iterable[Finding]) -> Iterator[Note]:
    """A note for each provisional rule that these findings rest on."""
    figures: dict[tuple[str, str | None], dict[str, None]] = defaultdict(dict)
    for finding in findings:
        if finding.provisional:
            figures[finding.rule, finding.source] |= dict.fromkeys(finding.provisional_figures)
    for (rule, source), words in figures.items():
        yield provisional(rule, source, list(words))


def one_of_each_rule(findings: Iterable[Finding]) -> list[Finding]:
    """As few of the findings as give the same `provisional_rules`."""
    provisional = (finding for finding in findings if finding.provisional)
    return list({(f.rule, f.source, f.provisional_figures): f for f in provisional}.values())


def provisional(rule: str, source: str | None, figures: Sequence[str]) -> Note:
    """The note that some figures of a rule, or else all, have not been compared with its treaty."""
    text = f'The rule "{rule}" is provisional. Compare it with the treaty ({source}).'
    if figures:
        text = (
            f'The rule "{rule}" rests on provisional figures: {"; ".join(figures)}. Compare them '
            f"with the treaty ({source})."
        )
    return Note("provisional-rule", text)


def sky_wave_services_left_out(
    plan: Plan, rules: Sequence[Rule], stations: Sequence[Station]
) -> Iterator[Note]:
    """A note if these rules protect the stations' services at night, but none by sky wave."""
    rules = [
        rule
        for rule in rules
        if isinstance(rule, ServiceRule)
        and plan.method_of(rule).band == "lf-mf"
        and rule.period != "day"
        and getattr(rule, "at", None) != "named-points"
    ]
    marked = [station.name for station in stations if station.sky_wave_service]
    if marked and not all(getattr(rule, "sky_wave_ratios", ()) for rule in rules):
        yield Note(
            "sky-wave-services-left-out",
            f"{plan.name} has no ratio for a sky-wave service, so that of {some(marked)} is not "
            "protected.",
        )
    elif rules and not marked:
        yield Note(
            "sky-wave-services-left-out",
            "Only ground-wave services are protected, as no station concerned is marked as having "
            "a sky-wave service.",
            "minor",
        )


def unknown_classes(plan: Plan, stations: Iterable[Station]) -> Iterator[Note]:
    """A note on the stations that a plan protects by class, though it does not know theirs."""
    known = plan.classes
    if not any(isinstance(rule, ProtectedContour) for rule in plan.rules):
        return
    names = dict.fromkeys(
        s.name for s in stations if s.station_class not in known and plan.governs(s)
    )
    if names:
        yield Note(
            "protected-class-unknown",
            f"The class of {some(names)} is not known. Each gets the most protection that "
            f"{plan.name} gives to any class.",
        )
