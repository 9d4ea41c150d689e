"""Lowers a proposal's power until it passes a full check, with every doubt, under every plan."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import ROUNDING_NOISE, admissible_kw
from compliance.model.check.proposal import Proposal
from compliance.studies.design.remedies.asked import Asked

LEAST_KW = 0.001
_MOST_CHECKS = 4
_NOISE = 1 + ROUNDING_NOISE


class Settled(NamedTuple):
    proposal: Proposal
    assessment: Assessment


def _safe_kw(part: Assessment) -> float:
    bounds = (
        part.safe_power_kw,
        *(x.max_power_kw for x in (*part.passed_over, *part.standing_doubts)),
    )
    return min((kw for kw in bounds if kw is not None), default=math.inf)


def settle(
    asked: Asked, proposal: Proposal, held_kw: Callable[[Sequence[Inputs]], float]
) -> Settled | None:
    """The proposal at the greatest power that passes, up to its own; None if none does.

    `held_kw` gives a further bound for a row, from its inputs under each plan.
    """
    bounds = [(row[0].station, held_kw(row)) for row in asked.rows(proposal)]
    tried = None
    for _ in range(_MOST_CHECKS):
        for station, bound_kw in bounds:
            if station.power_kw > bound_kw * _NOISE:
                if bound_kw < LEAST_KW:
                    return None
                proposal = proposal.at_power(admissible_kw(bound_kw) or 0, station)
        if proposal == tried:
            return None
        tried, assessment = proposal, asked.check(proposal)
        bounds = [(part.inputs.station, _safe_kw(part)) for part in assessment.parts]
        if assessment.passes and all(s.power_kw <= kw * _NOISE for s, kw in bounds):
            return Settled(proposal, assessment)
    return None
