"""What one rule says about a proposal, and how findings add up to a verdict."""

from collections.abc import Iterable
from decimal import ROUND_FLOOR, Context
from typing import Literal, get_args

from compliance.model.base import HIGHEST_POWER_KW, Frozen
from compliance.model.path import PathField
from compliance.radio.propagation import DayOrNight

Verdict = Literal["compliant", "needs-coordination", "undetermined", "non-compliant"]
SEVERITY: tuple[Verdict, ...] = get_args(Verdict)

ROUNDING_NOISE = 1e-9
"""A load that exceeds its allowance by this share is at the limit, not over it."""


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=SEVERITY.index)


def admissible_kw(power_kw: float) -> float | None:
    """A greatest power as it is reported: rounded down to four digits; None if it is no bound."""
    if power_kw > HIGHEST_POWER_KW:
        return None
    lifted = max(power_kw, 0.0) * (1 + ROUNDING_NOISE / 10)  # 4.999999999999999 is 5
    return float(Context(prec=4, rounding=ROUND_FLOOR).create_decimal(repr(float(lifted))))


class Finding(Frozen):
    plan: str | None
    rule: str
    kind: str
    administration: str
    verdict: Verdict
    max_power_kw: float | None
    reason: str
    source: str | None = None
    provisional: bool = False


class PowerFinding(Finding):
    period: DayOrNight
    limit_kw: float
    others_kw: float
    """What the network's other transmitters use of the limit."""
    total_kw: float
    margin_db: float | None


class Contribution(Frozen):
    """One transmitter's part of the field at a point."""

    station: str
    path: PathField
    reference: PathField | None
    """The path of the reference antenna, where that sets the allowance."""
    allowance_dbuv_m: float | None
    share: float | None
    """(field / allowance)². None if there is a field but no allowance."""


class Trial(Frozen):
    """The figures at one point and time of day."""

    point: str
    period: DayOrNight
    latitude: float
    longitude: float
    distance_km: float
    azimuth_deg: float
    field_before_dbuv_m: float | None
    field_dbuv_m: float | None
    limit_dbuv_m: float | None
    margin_db: float | None
    max_power_kw: float | None


class FieldFinding(Trial, Finding):
    """The figures at the point with the least margin, at the time of day that decides.

    The maximum power holds for every point and both times of day.
    """

    method: str
    elsewhere_kw: float | None
    """What another point or time of day allows, unrounded, where that is less."""
    others_share: float | None
    """What the network's other transmitters use of the allowance, 1 being all of it."""
    contributions: tuple[Contribution, ...]
    """The proposed station comes first."""
    trials: tuple[Trial, ...]


AnyFinding = FieldFinding | PowerFinding | Finding
