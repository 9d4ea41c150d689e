"""Groups the chosen proposals of a screening into the cases that they make."""

from collections.abc import Sequence
from typing import NamedTuple

from compliance.model.check.proposal import PERIODS, Operation, Proposal
from compliance.model.screening.result import Screened


class Opening(NamedTuple):
    proposal: Proposal
    parts: tuple[Screened, ...]
    """One, or that of the day and that of the night."""


def openings(wanted: Sequence[Screened], proposals: Sequence[Screened]) -> list[Opening]:
    """One for each wanted proposal that has no case yet, and none twice.

    A day row and a night row that replace one station go together, even if only one is wanted.
    Alone, either would take the station off the air for the other period.
    """
    free = {each.after: each for each in reversed(proposals) if each.proposal and not each.case}
    found: dict[Proposal, Opening] = {}
    for each in (free[each.after] for each in wanted if not each.case):
        assert each.proposal is not None
        halves = [
            other for other in free.values() if _is_half(other) and other.before == each.before
        ]
        opening = (each in halves and _joined(halves)) or Opening(each.proposal, (each,))
        found.setdefault(opening.proposal, opening)
    return list(found.values())


def _is_half(each: Screened) -> bool:
    """Whether it gives one period of a station that is now on the air day and night."""
    before, after = each.before, each.after
    return bool(before and after and before.period == "always" and after.period in PERIODS)


def _joined(halves: Sequence[Screened]) -> Opening | None:
    """None unless they are one day and one night that differ only in power and antenna."""
    by_period = {each.proposal.period: (each, each.proposal) for each in halves if each.proposal}
    if len(halves) != 2 or len(by_period) != 2:
        return None
    (day, by_day), (night, by_night) = by_period["day"], by_period["night"]
    apart = dict.fromkeys(["period", *Operation.model_fields])
    shared = by_day.model_copy(update=apart)
    if shared != by_night.model_copy(update=apart):
        return None
    operations = {"day": _operation(by_day), "night": _operation(by_night)}
    return Opening(shared.model_copy(update=operations), (day, night))


def _operation(proposal: Proposal) -> Operation:
    return Operation(**{key: getattr(proposal, key) for key in Operation.model_fields})
