"""Which way should the antenna point?"""

import datetime
import math
from collections.abc import Callable
from functools import cache

import numpy as np

from compliance.errors import InputError
from compliance.model.antenna.base import BaseAntenna, Turnable
from compliance.model.antenna.simple import ShortVertical, Vertical
from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import admissible_kw
from compliance.model.check.proposal import Proposal
from compliance.model.design.orientation import Axis, BuildingError, Candidate, Curve, Orientation
from compliance.model.plan.rule import At
from compliance.model.snapshot import Snapshot
from compliance.notes import Mend, texts_of
from compliance.radio.levels import Floats
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import Judgement, outcome_of
from compliance.studies.design.limits import BUILDING_ERROR_DEG, allowed_fields

_STEPS_PER_DEGREE = 10
_SCREENING_STEP = 30
"""At every so many axes, all points are tried, to find those that can decide."""
_USUAL_VERTICALS = (ShortVertical(), *(Vertical(height_wavelengths=h) for h in (0.25, 0.5, 0.625)))


def orient(
    snapshot: Snapshot, proposal: Proposal, *, today: datetime.date, at: At | None = None
) -> Orientation:
    """The axis that allows the most power, its check, and how the usual masts compare."""
    inputs = gather(snapshot, proposal, today=today, at=at)
    station, antenna = inputs.station, inputs.station.antenna
    if inputs.after is None:
        raise InputError("A station that closes has nothing to turn. Propose a change instead.")
    if not isinstance(antenna, Turnable) or station.pattern().omnidirectional:
        why = (
            "has no known pattern"
            if antenna.kind == "directional"
            else "radiates alike in every azimuth"
        )
        raise InputError(
            f"{station.name} has {antenna}, which {why}, so there is nothing to turn. Propose a "
            "directional antenna.",
            Mend("name-antenna", "dipole-array:2x2:0.2wl:0deg"),
        )

    def having(other: BaseAntenna) -> Proposal:
        return proposal.model_copy(update={"antenna": other})

    @cache
    def turned(axis_deg: float) -> Inputs:
        return gather(snapshot, having(antenna.with_axis(axis_deg)), today=today, at=at)

    # Rows of dipoles look the same from either end.
    span_deg = 180 if antenna.kind == "dipole-array" else 360
    axes = np.arange(span_deg * _STEPS_PER_DEGREE) / _STEPS_PER_DEGREE
    best, curves = _best_axis(turned, axes, antenna.axis_azimuth_deg)
    best_antenna, as_proposed = antenna.with_axis(axes[best]), outcome_of(inputs)
    # A change that raises nothing is exempt from some rules, which no curve can show.
    if (as_proposed.max_power_kw or 0) > _power(outcome_of(turned(axes[best])).max_power_kw):
        best_antenna, best = (
            antenna,
            round(antenna.axis_azimuth_deg * _STEPS_PER_DEGREE) % axes.size,
        )
    result = assess(snapshot, having(best_antenna), today=today, at=at)
    gaps = [finding.note for finding in result.findings if finding.verdict == "undetermined"]

    verticals = () if antenna.kind == "dish" else _USUAL_VERTICALS
    others = [outcome_of(gather(snapshot, having(v), today=today, at=at)) for v in verticals]
    ranking = [
        Candidate(antenna=tried.label, max_power_kw=outcome.max_power_kw, verdict=outcome.verdict)
        for tried, outcome in zip(
            (best_antenna, *verticals), (Judgement(result.findings), *others), strict=True
        )
    ]
    error = None
    if curves and not gaps:
        reach = BUILDING_ERROR_DEG * _STEPS_PER_DEGREE
        least = np.min(list(curves.values()), axis=0)
        sides = ((best + side * np.arange(reach, 0, -1)) % axes.size for side in (-1, 1))
        error = _building_error(
            [turned(axes[s[np.argmin(least[s])]]) for s in sides], result.max_power_kw
        )
    return Orientation(
        axis_azimuth_deg=None if gaps else best_antenna.axis_azimuth_deg,
        max_power_kw=result.max_power_kw,
        safe_power_kw=result.safe_power_kw,
        verdict=result.verdict,
        limited_by=result.limited_by,
        notes=tuple(dict.fromkeys([*gaps, *result.notes])),
        doubts=result.doubts,
        warnings=tuple(dict.fromkeys([*texts_of(gaps), *result.warnings])),
        proposed=Axis(
            axis_azimuth_deg=antenna.axis_azimuth_deg, max_power_kw=as_proposed.max_power_kw
        ),
        building_error=error,
        ranking=tuple(
            sorted(ranking, key=lambda c: (c.verdict == "undetermined", -_power(c.max_power_kw)))
        ),
        curves=tuple(
            Curve(
                administration=partner,
                max_power_kw=tuple(map(admissible_kw, curve[::_STEPS_PER_DEGREE])),
            )
            for partner, curve in curves.items()
        ),
        station=station,
        at=at,
    )


def _best_axis(
    turned: Callable[[float], Inputs], axes: Floats, proposed_deg: float
) -> tuple[int, dict[str, Floats]]:
    """The index of the best axis, and the power that each partner allows at every axis.

    The curves come from a few points, so they can only be too high. The best axis so far is checked
    in full, and its worst points lower the curves, until one axis stays the best.
    """
    curves: dict[str, Floats] = {}

    def lower(from_deg: float, tried_deg: Floats) -> None:
        for limit in allowed_fields(turned(from_deg), thorough=tried_deg.size > 1):
            deciding = np.unique(np.argmin(limit.allowed_kw(tried_deg - from_deg), axis=1))
            few = limit if limit.field_dbuv_m.size < 20 else limit.at(deciding)
            curve = few.allowed_kw(axes - from_deg).min(axis=1)
            curves[limit.administration] = np.minimum(
                curves.get(limit.administration, np.inf), curve
            )

    span_deg = axes.size / _STEPS_PER_DEGREE
    turn_deg = np.abs((axes - proposed_deg + span_deg / 2) % span_deg - span_deg / 2)
    lower(proposed_deg, axes[::_SCREENING_STEP])
    checked = set()
    while True:
        least = np.min([np.full(axes.size, np.inf), *curves.values()], axis=0)
        best = int(np.argmin(np.where(least >= least.max() * (1 - 1e-9), turn_deg, np.inf)))
        if best in checked:
            return best, curves
        checked.add(best)
        lower(axes[best], axes[[best]])


def _building_error(sides: list[Inputs], best_kw: float | None) -> BuildingError:
    power_kw, inputs = min(
        ((outcome_of(side).max_power_kw, side) for side in sides), key=lambda pair: _power(pair[0])
    )
    assert isinstance(inputs.station.antenna, Turnable)
    return BuildingError(
        error_deg=BUILDING_ERROR_DEG,
        axis_azimuth_deg=inputs.station.antenna.axis_azimuth_deg,
        max_power_kw=power_kw,
        loss_db=10 * math.log10(best_kw / power_kw) if best_kw and power_kw else None,
    )


def _power(max_power_kw: float | None) -> float:
    return math.inf if max_power_kw is None else max_power_kw
