"""Other cases that draw on the same allowance as a proposal."""

from collections.abc import Iterator
from dataclasses import replace

from compliance.model.administrations import country
from compliance.model.assessment import Inputs
from compliance.model.snapshot import CaseChange, Snapshot
from compliance.model.station import Station, same_channel, times_of_day
from compliance.model.terms import ReferenceEquivalence, Rule, ServiceRule
from compliance.model.wording import at_most, listed, some
from compliance.studies.inputs import inputs_for
from compliance.studies.judgement import Judgement, outcome_of, situations


def competitors(snapshot: Snapshot, inputs: Inputs) -> Iterator[str]:
    if not snapshot.pending:
        return
    before, after = inputs.before, inputs.after
    own = before.key if before else inputs.station.key
    same = [
        case for case in snapshot.pending if own in {s.key for s in (case.before, case.after) if s}
    ]
    if same:
        yield f"This station is also the subject of the pending {_named(same)}."
    rules = [rule for situation in situations(inputs) for rule in situation.rules] if after else []
    rivals = [
        case
        for case in snapshot.pending
        if case not in same
        and case.after
        and any(_shares(rule, inputs.station, case.after) for rule in rules)
    ]
    if not rivals:
        return
    gone = {case.before.key for case in rivals if case.before}
    added = {case.after.key: case.after for case in rivals if case.after}
    stations = (
        *(s for s in snapshot.stations if s.key not in gone and s.key not in added),
        *added.values(),
    )
    both = inputs_for(
        replace(snapshot, stations=stations), before, after, inputs.plans, inputs.date
    )
    outcome = outcome_of(
        both.model_copy(update={"at": inputs.at, "sea_gain_db": inputs.sea_gain_db})
    )
    yield (
        f"The pending {_named(rivals)} compete{'s' if len(rivals) == 1 else ''} for the same "
        f"allowance. If {'it is' if len(rivals) == 1 else 'they are'} applied first, this proposal "
        f"is {outcome.verdict}{at_most(outcome.max_power_kw)}."
    )


def earlier_steps(snapshot: Snapshot, inputs: Inputs, judgement: Judgement) -> Iterator[str]:
    """A rise is measured from the present entry, so several that are each too small can add up."""
    origin, steps = inputs.before, list[CaseChange]()
    for case in snapshot.unasked:
        if origin and case.after and case.after.radiates_as(origin):
            origin, steps = case.before, [case, *steps]
    if steps and inputs.after and any(plan.referenced_rules for plan in inputs.plans):
        whole = outcome_of(inputs.model_copy(update={"before": origin}))
        if more := set(whole.administrations_to_ask) - set(judgement.administrations_to_ask):
            yield (
                f"Together with the applied {_named(steps)}, for which nobody was asked, the "
                f"change affects {listed(sorted(map(country, more)))}"
                f"{at_most(whole.max_power_kw)}. Consider asking for agreement."
            )


def _shares(rule: Rule, station: Station, other: Station) -> bool:
    if set(rule.periods_for(station)).isdisjoint(times_of_day(other.period)):
        return False
    if isinstance(rule, ServiceRule):
        return abs(station.frequency_khz - other.frequency_khz) < rule.reach_khz
    pooled = isinstance(rule, ReferenceEquivalence) or getattr(rule, "scope", None) == "network"
    return (
        pooled
        and station.administration == other.administration
        and same_channel(station.frequency_khz, other.frequency_khz)
    )


def _named(cases: list[CaseChange]) -> str:
    return (
        f"case{'s' * (len(cases) > 1)} {some((f'{c.id} ({c.file_reference})' for c in cases), 5)}"
    )
