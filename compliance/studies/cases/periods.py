"""A case for day and night as two cases of one row each, and the caps on its two powers."""

from typing import Literal, NamedTuple

from compliance.errors import InputError, RefusedError
from compliance.model.cases import Assessed, Case, Exchange
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import PERIODS, Proposal
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight

Cap = float | Literal["admissible"] | None


class Caps(NamedTuple):
    """The powers to which an approval lowers a proposal, as in `Decision`."""

    max_power_kw: float | None = None
    max_night_power_kw: float | None = None


def by_period(case: Case) -> list[Case]:
    """The case itself, or the day's and the night's part as if each were the whole case."""
    return [_during(case, period) for period in PERIODS] if case.latest.parts else [case]


def _during(case: Case, period: DayOrNight) -> Case:
    """An agreement up to a power says nothing of a part that has never affected that partner."""
    assessments = tuple(each.during(period) for each in case.assessments)
    own, of_either = _affected(assessments), _affected(case.assessments)
    capped = {_subject(each) for each in case.exchanges if each.max_power_kw}
    beside_the_point = capped & (of_either - own)
    exchanges = tuple(
        each
        for each in case.exchanges
        if each.reply != "agreed" or _subject(each) not in beside_the_point
    )
    return case.model_copy(update={"assessments": assessments, "exchanges": exchanges})


def _affected(assessments: tuple[Assessed, ...]) -> set[tuple[int, str]]:
    found = {(a.revision, partner.administration) for a in assessments for partner in a.partners}
    for each in assessments:
        if each.our_side and each.our_side.effect != "not-affected":
            found |= {(each.revision, symbol) for symbol in each.our_side.administrations}
    return found


def bound_by_our_cap(case: Case) -> list[bool]:
    """For each part of an incoming case, whether it affects us or may; all do if none does."""
    harms = [
        any(
            each.our_side and each.our_side.effect != "not-affected"
            for each in part.assessments
            if each.revision == len(case.revisions)
        )
        for part in by_period(case)
    ]
    return [each or not any(harms) for each in harms]


def _subject(exchange: Exchange) -> tuple[int, str]:
    return exchange.revision, exchange.administration


def caps_for(case: Case, now: Assessment, cap: Cap, night_cap: Cap) -> Caps:
    """The caps that lower a power. `cap` is for every part, and `night_cap` for the night's."""
    require_two_powers(case, night_cap)
    if (cap, night_cap) != (None, None) and now.inputs.after is None:
        raise InputError("A station that closes has no power to cap. Leave the cap out.")
    asked = ([cap], [cap, night_cap])
    return Caps(*(_least(case, *pair) for pair in zip(now.parts, asked, strict=False)))


def require_two_powers(case: Case, night_cap: Cap) -> None:
    if night_cap is not None and not case.latest.parts:
        raise InputError(f"{case} does not set day and night apart, so it has only one power.")


def _least(case: Case, part: Assessment, caps: list[Cap]) -> float | None:
    if "admissible" in caps and not part.max_power_kw and part.verdict != "compliant":
        raise RefusedError(f"{case} has no admissible power above 0{part.when} to cap it at.")
    figures = (part.max_power_kw if cap == "admissible" else cap for cap in caps)
    return min((kw for kw in figures if kw and kw < part.inputs.station.power_kw), default=None)


def published_rows(shown: list[Station | None], caps: Caps) -> list[Station]:
    """The stations that a neighbour has published, at the caps. A closure has none."""
    return [
        station.changed({"power_kw": cap_kw}) if cap_kw else station
        for station, cap_kw in zip(shown, caps, strict=False)
        if station
    ]


def with_caps(proposal: Proposal, shown: list[Station | None], caps: Caps) -> Proposal:
    """The proposal at the caps, given the stations that it makes as it is."""
    for station, cap_kw in zip(shown, caps, strict=False):
        if station and cap_kw:
            proposal = proposal.at_power(cap_kw, station)
    return proposal
