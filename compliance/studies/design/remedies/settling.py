"""Lowers a proposal's power until it passes a full check, with every doubt, under every plan."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import ROUNDING_NOISE, admissible_kw
from compliance.model.check.proposal import Proposal
from compliance.model.stations.station import Station
from compliance.studies.design.remedies.asked import Asked

LEAST_KW = 0.001
_MOST_CHECKS = 4


class Settled(NamedTuple):
    proposal: Proposal
    assessment: Assessment


def safe_kw(part: Assessment) -> float:
    """The least power that any doubt or any plan in force allows one row."""
    bounds = [part.safe_power_kw, *(plan.max_power_kw for plan in part.passed_over)]
    bounds += [doubt.max_power_kw for doubt in part.standing_doubts]
    return min((kw for kw in bounds if kw is not None), default=math.inf)


def lowered(proposal: Proposal, bounds: Iterable[tuple[Station, float]]) -> Proposal | None:
    """The proposal with each of its rows at or below a power; None if one is left next to none."""
    for station, bound_kw in bounds:
        if station.power_kw > bound_kw * (1 + ROUNDING_NOISE):
            if bound_kw < LEAST_KW:
                return None
            proposal = proposal.at_power(admissible_kw(bound_kw) or 0, station)
    return proposal


def settle(asked: Asked, proposal: Proposal) -> Settled | None:
    """The proposal at the greatest power that passes, up to its own; None if none does."""
    for _ in range(_MOST_CHECKS):
        assessment = asked.check(proposal)
        safer = lowered(proposal, ((p.inputs.station, safe_kw(p)) for p in assessment.parts))
        if safer is proposal and assessment.passes:
            return Settled(proposal, assessment)
        if safer is proposal or safer is None:
            break
        proposal = safer
    return None
