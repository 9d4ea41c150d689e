"""Whether a decision still rests on what it was taken on."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from compliance.model.administrations import country
from compliance.model.cases import Case
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import SEVERITY, Finding
from compliance.model.check.proposal import PERIODS
from compliance.model.stations.station import Station
from compliance.model.wording import at_most, listed, some
from compliance.notes import Mend, Note, texts_of

_NOISE_DB = 0.001
_BY_AN_EARLIER_VERSION = (
    "It was assessed by an earlier version, before the record existed. This version measures "
    "against the record, and with corrected methods."
)


def to_check_again(cases: Sequence[Case]) -> Note | None:
    """A note that names the pending cases whose latest assessment predates the record."""
    found = [case for case in cases if case.needs_recheck]
    if not found:
        return None
    is_one = len(found) == 1
    names = listed(f"{case.id} ({case.file_reference})" for case in found)
    return Note(
        "case-predates-record",
        f"{'Case' if is_one else 'Cases'} {names} must be checked again. An earlier version "
        f"assessed {'it' if is_one else 'them'}, before the record existed, so the verdict, the "
        "power and the partners may now differ. No letter is written until then.",
        mend=Mend("recheck-case", str(found[0].id)) if is_one else Mend("recheck-cases"),
    )


def what_got_worse(then: Assessment, now: Assessment) -> list[str]:
    """Sentences on what fails now and did not then, or fails worse, and on what has changed.

    The list is empty if nothing has got worse. A margin that still passes may shrink.
    """
    return list(
        dict.fromkeys(
            sentence
            for period in PERIODS[: max(len(then.parts), len(now.parts))]
            for sentence in _what_got_worse(then.during(period), now.during(period))
        )
    )


def _what_got_worse(then: Assessment, now: Assessment) -> list[str]:
    worse = []
    old, new = then.inputs.after, now.inputs.after
    if old != new or (new is None and then.inputs.before != now.inputs.before):
        worse.append(
            f"The entry of {now.inputs.station.name} has changed, so the result would not be the "
            "station that was assessed."
        )
    excused = {_key(finding): finding for finding in then.findings}
    for finding in now.findings:
        if finding.verdict != "compliant" and _is_worse(finding, excused.get(_key(finding))):
            worse.append(
                f'For {country(finding.administration)}{now.when}, "{finding.rule}" is now '
                f"{finding.verdict}{at_most(finding.max_power_kw)}: {finding.reason}"
            )
    known = {(plan.plan, plan.verdict): plan.max_power_kw or 0 for plan in then.passed_over}
    worse += [
        f"Under {plan.plan_name}, which the proposal leaves out, it is now "
        f"{plan.verdict}{at_most(plan.max_power_kw)}."
        for plan in now.passed_over
        if plan.verdict != "compliant"
        and (plan.max_power_kw or 0) < known.get((plan.plan, plan.verdict), math.inf)
    ]
    return [*worse, *_changes(then, now.inputs)] if worse else []


def with_changes_of_maps(then: Assessment, now: Assessment) -> Assessment:
    """The new assessment, with a note for each map that only one of the two rests on."""
    old, new = ({name.sha256: name for name in each.inputs.maps} for each in (then, now))
    gone = (
        Note(
            "maps-changed",
            f"The case was last assessed with the {name.label}, which no longer counts.",
        )
        for digest, name in old.items()
        if digest not in new
    )
    added = (
        Note("maps-changed", f"The case was last assessed without the {name.label}.")
        for digest, name in new.items()
        if digest not in old
    )
    notes = [*gone, *added]
    return now.model_copy(
        update={"notes": (*notes, *now.notes), "warnings": (*texts_of(notes), *now.warnings)}
    )


def _key(finding: Finding) -> tuple[object, ...]:
    return (finding.plan, finding.rule, finding.administration, finding.verdict == "undetermined")


def _is_worse(now: Finding, then: Finding | None) -> bool:
    if then is None or SEVERITY.index(now.verdict) > SEVERITY.index(then.verdict):
        return True
    old_db, new_db = (getattr(finding, "margin_db", None) for finding in (then, now))
    if old_db is not None and new_db is not None and new_db < old_db - _NOISE_DB:
        return True
    old_names, new_names = ({s.name for s in getattr(f, "stations", ())} for f in (then, now))
    return (now.max_power_kw or 0) < (then.max_power_kw or 0) or not new_names <= old_names


def _changes(assessed: Assessment, now: Inputs) -> Iterator[str]:
    def forms(inputs: Inputs) -> dict[object, set[Station]]:
        """Each station as the register has it, and as the records do if there were any then."""
        others = inputs.registered if assessed.predates_record else inputs.others
        found: dict[object, set[Station]] = defaultdict(set)
        for station in (*others, *filter(None, [inputs.before])):
            found[station.key].add(station)
        return dict(found)

    def names(groups: Iterable[set[Station]]) -> list[str]:
        return [min(station.name for station in group) for group in groups]

    then = assessed.inputs
    old, new = forms(then), forms(now)
    # The basis also changes with a corrected plan, a map or an upgrade, which fix nothing anew.
    fixings = [r.model_dump(exclude={"basis"}) for r in then.references]
    groups = {
        "New since": names(s for key, s in new.items() if key not in old),
        "Changed since": names(s for key, s in new.items() if old.get(key, s) != s),
        "Gone since": names(s for key, s in old.items() if key not in new),
        "Plans that have changed, begun or ended": [
            plan.id for plan in {*then.plans} ^ {*now.plans}
        ],
        "Maps loaded or removed since": [name.file for name in {*then.maps} ^ {*now.maps}],
        "Reference situations fixed since": [
            r.plan for r in now.references if r.model_dump(exclude={"basis"}) not in fixings
        ],
    }
    if assessed.predates_record:
        yield _BY_AN_EARLIER_VERSION
    yield from (f"{what}: {some(sorted(found), 8)}." for what, found in groups.items() if found)
