"""Cuts an assessment's inputs down to what one partner needs to recompute its own findings.

Nothing is taken out on trust: each cut is computed, and is undone if a figure moves.
"""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from typing import Any

from compliance.errors import InputError
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import Finding
from compliance.model.plan.record import Amendment
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.studies.check.assess import for_partner, on_inputs
from compliance.studies.check.judgement import judge
from compliance.studies.check.periods.joined import joined

_NOISE = 1e-5
"""Fields are summed in single precision, so the order of the terms moves a level this much."""
_MOST_TRIALS = 48
"""Of the search among the other stations. Those that it has not tried by then stay."""

Cut = Callable[[Inputs], Inputs]


def extract_for(assessment: Assessment, symbol: str) -> Assessment:
    """The partner's findings as they were assessed, with only the inputs that they need."""
    for_partner(assessment, symbol)  # refuses one that no finding concerns
    parts = assessment.parts
    theirs = {f.plan for part in parts for f in part.findings if f.administration == symbol}
    return for_partner(joined([_reduced(part, symbol, theirs) for part in parts]), symbol)


def _reduced(assessment: Assessment, symbol: str, plans: Collection[str | None]) -> Assessment:
    whole = assessment.inputs
    inputs = _without_labels(whole)
    sentences = {
        old.sentence: new.sentence
        for old, new in zip(whole.agreed_caps, inputs.agreed_caps, strict=True)
    }
    findings = tuple(_reworded(finding, sentences) for finding in assessment.findings)
    reduced = on_inputs(assessment, _least(inputs, symbol, plans))
    # This version would take the references of format 1 for outdated.
    references = (assessment if assessment.predates_record else reduced).references
    return reduced.model_copy(update={"findings": findings, "references": references})


def _reworded(finding: Finding, sentences: dict[str, str]) -> Finding:
    reason = finding.reason
    for old, new in sentences.items():
        reason = reason.replace(old, new)
    return finding.model_copy(update={"reason": reason})


def _without_labels(inputs: Inputs) -> Inputs:
    """Without the title and the other cases' file references, on which no figure rests."""
    blank = {"file_reference": ""}
    return inputs.model_copy(
        update={
            "title": None,
            "agreed_caps": tuple(each.model_copy(update=blank) for each in inputs.agreed_caps),
            "earlier_cases": tuple(each.model_copy(update=blank) for each in inputs.earlier_cases),
        }
    )


def _least(inputs: Inputs, symbol: str, plans: Collection[str | None]) -> Inputs:
    """`plans` are the ids of those that have a finding for the partner."""
    figures = _figures(inputs, symbol)

    def tried(cut: Cut) -> bool:
        nonlocal inputs
        less = cut(inputs)
        if less != inputs and not _is_same(figures, _figures(less, symbol)):
            return False
        inputs = less
        return True

    for plan in inputs.plans:
        if plan.id not in plans:
            tried(partial(_without_plan, plan.id))
    groups = deque([[station for station in inputs.others if station.administration != symbol]])
    for _ in range(_MOST_TRIALS):
        if groups and not tried(partial(_without_stations, group := groups.popleft())):
            groups.extend(_parts_of(group, inputs.station))
    for cut in _cuts(inputs, symbol):
        tried(cut)
    return inputs


def _figures(inputs: Inputs, symbol: str) -> Any:
    """All that the partner is told: its findings, and what is unknown of the station itself."""
    home = inputs.station.administration
    try:
        findings = judge(inputs).findings
    except InputError as error:
        return str(error)
    return [
        finding.model_dump(mode="json")
        for finding in findings
        if finding.administration == symbol
        or (finding.administration, finding.verdict) == (home, "undetermined")
    ]


def _is_same(one: Any, other: Any, key: str = "") -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_is_same(one[k], other[k], k) for k in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_is_same, one, other))
    if isinstance(one, float) and isinstance(other, float):
        if key.endswith(("_kw", "share")):
            return math.isclose(one, other, rel_tol=_NOISE)
        return math.isclose(one, other, abs_tol=_NOISE)
    return bool(one == other)


def _parts_of(group: Sequence[Station], proposed: Station) -> list[list[Station]]:
    """By channel and period, as those mostly decide what counts, and then near and far."""
    alike = defaultdict(list)
    for station in group:
        alike[station.frequency_khz, station.period].append(station)
    if len(alike) > 1:
        return list(alike.values())
    distances_km = distance_and_azimuth(proposed.position, Points.of(*(s.position for s in group)))
    by_distance = [group[place] for place in distances_km[0].argsort(kind="stable")]
    half = len(group) // 2
    return [by_distance[half:], by_distance[:half]] if half else []


def _cuts(inputs: Inputs, symbol: str) -> Iterator[Cut]:
    yield partial(_with_boundaries_of, symbol)
    yield partial(_with_licences_of, symbol)
    for key in ("agreed_caps", "earlier_cases"):
        for entry in getattr(inputs, key):
            yield partial(_without_entry, key, entry)
    amended = {each.station_id for record in inputs.records for each in record.amendments}
    for ids in (amended, *({id_} for id_ in sorted(amended))):
        yield partial(_amended, partial(_unless_among, ids))
    yield partial(_amended, partial(_agreed_only_by, symbol))
    yield partial(
        _amended, lambda each: each.model_copy(update={"agreed_at": "", "applied_at": ""})
    )


def _without_plan(id_: str, inputs: Inputs) -> Inputs:
    kept = {
        key: tuple(each for each in getattr(inputs, key) if each.plan != id_)
        for key in ("references", "boundaries", "records", "earlier_cases")
    }
    caps = (
        cap.model_copy(update={"plans": tuple(plan for plan in cap.plans if plan != id_)})
        for cap in inputs.agreed_caps
    )
    plans = tuple(plan for plan in inputs.plans if plan.id != id_)
    return inputs.model_copy(update={**kept, "plans": plans, "agreed_caps": tuple(caps)})


def _without_stations(stations: Sequence[Station], inputs: Inputs) -> Inputs:
    gone = set(stations)
    kept = [place for place, station in enumerate(inputs.others) if station not in gone]
    places = {old: new for new, old in enumerate(kept)}

    def renumbered(entries: Sequence[Any]) -> tuple[Any, ...]:
        staying = (entry for entry in entries if entry.station in places)
        return tuple(e.model_copy(update={"station": places[e.station]}) for e in staying)

    records = (r.model_copy(update={"entries": renumbered(r.entries)}) for r in inputs.records)
    return inputs.model_copy(
        update={
            "others": tuple(inputs.others[place] for place in kept),
            "only_on_record": tuple(places[old] for old in inputs.only_on_record if old in places),
            "boundaries": renumbered(inputs.boundaries),
            "records": tuple(records),
        }
    )


def _with_boundaries_of(symbol: str, inputs: Inputs) -> Inputs:
    theirs = (b for b in inputs.boundaries if inputs.others[b.station].administration == symbol)
    return inputs.model_copy(update={"boundaries": tuple(theirs)})


def _with_licences_of(symbol: str, inputs: Inputs) -> Inputs:
    others = (
        s if s.administration == symbol else s.model_copy(update={"licence": None})
        for s in inputs.others
    )
    return inputs.model_copy(update={"others": tuple(others)})


def _without_entry(key: str, entry: object, inputs: Inputs) -> Inputs:
    return inputs.model_copy(update={key: tuple(e for e in getattr(inputs, key) if e != entry)})


def _amended(change: Callable[[Amendment], Amendment | None], inputs: Inputs) -> Inputs:
    records = (
        each.model_copy(update={"amendments": tuple(filter(None, map(change, each.amendments)))})
        for each in inputs.records
    )
    return inputs.model_copy(update={"records": tuple(records)})


def _unless_among(station_ids: Collection[int], amendment: Amendment) -> Amendment | None:
    return None if amendment.station_id in station_ids else amendment


def _agreed_only_by(symbol: str, amendment: Amendment) -> Amendment:
    if symbol in amendment.agreed_by:
        return amendment.model_copy(update={"agreed_by": (symbol,)})
    return amendment.model_copy(update={"agreed_by": (), "agreed_at": ""})
