"""Prices each doubt: the check is computed again with one assumption turned against it."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from compliance.model.check.assessment import Alternative, Inputs
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import SEVERITY
from compliance.notes import Mend, Note, texts_of
from compliance.rules.footing import AS_RECORDED, Footing
from compliance.studies.check.doubts_about.points import is_left_unsearched
from compliance.studies.check.doubts_about.supposition import Supposition
from compliance.studies.check.doubts_about.surroundings import rests_on_other_stations
from compliance.studies.check.judgement import Judgement, outcome_of
from compliance.studies.check.situations import situations
from compliance.studies.check.suppositions import ALL_ABOUT_OTHERS, is_about_others, suppositions

_NOTICED = 10 ** (-0.1 / 10)
"""A doubt that costs less than 0.1 dB is shown only if it changes the verdict or the safe power."""


class Pricing(NamedTuple):
    """The doubts of a check, and the safe power that they leave."""

    safe_power_kw: float | None
    doubts: tuple[Doubt, ...] = ()
    """The worst first."""
    alternatives: tuple[Alternative, ...] = ()
    notes: tuple[Note, ...] = ()
    warnings: tuple[str, ...] = ()
    """The sentences of the doubts and the notes."""


def price_doubts(
    inputs: Inputs, usual: Judgement, *, only: Collection[str] = (), ample_db: float = math.inf
) -> Pricing:
    """The doubts that change the `usual` judgement, and the least power that any allows.

    An undetermined result has no power that a doubt could lower, and nor has a removal. With
    `only`, the findings on other administrations than these do not count. With `ample_db`, no
    power is priced that lies further than that above the proposed one, which is quicker.
    """
    if inputs.after is None or usual.max_power_kw == 0:
        return Pricing(usual.max_power_kw)
    if any(finding.verdict == "undetermined" for finding in usual.findings):
        return Pricing(None)
    usual = _capped(usual, inputs.after.power_kw * 10 ** (ample_db / 10))

    def under(footing: Footing) -> Judgement:
        narrowed = replace(footing, partners=tuple(only), ample_db=ample_db)
        return outcome_under(inputs, usual, narrowed)

    tried = _worth_trying(inputs, usual, under)
    outcomes = {each.code: under(each.footing) for each in tried}
    least = min([usual, *outcomes.values()], key=_power_kw)

    def is_shown(supposition: Supposition) -> bool:
        outcome = outcomes[supposition.code]
        milder = (outcomes.get(code) for code in supposition.includes if code != supposition.code)
        return outcome is least or all(
            _is_noticeably_worse(outcome, other) for other in (usual, *milder) if other
        )

    shown = list(filter(is_shown, tried))
    doubts = [_doubt(each, outcomes[each.code]) for each in shown]
    alternatives = (_alternative(inputs, each.footing, outcomes[each.code]) for each in shown)
    notes = []
    if is_left_unsearched(inputs, usual):
        notes.append(
            Note(
                "territory-not-searched",
                "Other points may allow less, as the whole territory was not searched.",
                mend=Mend("search-territory"),
            )
        )
    return Pricing(
        safe_power_kw=least.max_power_kw,
        doubts=tuple(sorted(doubts, key=_power_kw)),
        alternatives=tuple(filter(None, alternatives)),
        notes=tuple(notes),
        warnings=(*(doubt.sentence for doubt in doubts), *texts_of(notes)),
    )


def _capped(usual: Judgement, most_kw: float) -> Judgement:
    """The judgement as if no more than that power were allowed in any event."""
    if _power_kw(usual) <= most_kw:
        return usual
    cap = usual.findings[0].model_copy(update={"max_power_kw": most_kw})
    return Judgement((*usual.findings, cap))


def _worth_trying(
    inputs: Inputs, usual: Judgement, under: Callable[[Footing], Judgement]
) -> list[Supposition]:
    """The suppositions, but as one if all those about other stations together hardly matter."""
    found = suppositions(inputs, usual)
    if not rests_on_other_stations(situations(inputs), usual):
        return found
    if _is_down_to_the_record(inputs, usual):
        return [each for each in found if each.footing.background == AS_RECORDED]
    if _is_noticeably_worse(under(ALL_ABOUT_OTHERS.footing), usual):
        return found
    return [*(each for each in found if not is_about_others(each)), ALL_ABOUT_OTHERS]


def _is_down_to_the_record(inputs: Inputs, usual: Judgement) -> bool:
    """Whether no more is allowed than is on record, which no other station can take away."""
    return all(
        case.only_rises_count
        and case.before is not None
        and case.before.antenna == case.after.antenna
        and _power_kw(usual) <= case.unraised_kw
        for case in situations(inputs)
    )


def outcome_under(inputs: Inputs, usual: Judgement, footing: Footing) -> Judgement:
    """The usual findings together with those on this footing, so that a doubt never helps.

    A path that the footing moves out of a method's range stays as it was.
    """
    footing = replace(footing, below_kw=_power_kw(usual))
    turned = (
        f
        for f in outcome_of(inputs, footing).findings
        if f.verdict != "undetermined" and footing.wants(f.administration)
    )
    return Judgement((*usual.findings, *turned))


def _doubt(supposition: Supposition, outcome: Judgement) -> Doubt:
    text = supposition.text
    return Doubt(
        code=supposition.code,
        text=text if isinstance(text, str) else text(outcome),
        verdict=outcome.verdict,
        max_power_kw=outcome.max_power_kw,
        settled_by=supposition.settled_by,
    )


def _alternative(inputs: Inputs, footing: Footing, outcome: Judgement) -> Alternative | None:
    """The doubt by its settings, if it has no others than these three."""
    integrated, floor_db = footing.integrated_constants, footing.null_floor_db
    if footing != Footing(at=footing.at, integrated_constants=integrated, null_floor_db=floor_db):
        return None
    return Alternative(
        integrated_constants=integrated,
        at=footing.at or inputs.at,
        null_floor_db=floor_db,
        verdict=outcome.verdict,
        max_power_kw=outcome.max_power_kw,
    )


def _power_kw(outcome: Judgement | Doubt) -> float:
    return math.inf if outcome.max_power_kw is None else outcome.max_power_kw


def _is_noticeably_worse(one: Judgement, other: Judgement) -> bool:
    severer = SEVERITY.index(one.verdict) > SEVERITY.index(other.verdict)
    return severer or _power_kw(one) < _NOTICED * _power_kw(other)
