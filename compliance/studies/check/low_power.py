"""The maximum power of an antenna whose field does not fall with the root of a low power.

The rules find their maximum powers in closed form, from the pattern at the proposed power. Below
1 kW an expanded pattern has another shape at every power, so there the powers are found by trial.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from compliance.model.check.finding import ROUNDING_NOISE, Finding, admissible_kw
from compliance.model.stations.station import Station

_LOWEST_KW = 1e-6
"""If this does not pass, no power counts as passing."""
_MOST_TRIALS = 8
_CLOSE_ENOUGH = 1.002
_Subject = tuple[str | None, str, str]


def with_tried_powers(
    findings: Sequence[Finding], station: Station, findings_at: Callable[[float], Sequence[Finding]]
) -> tuple[Finding, ...]:
    """The findings, each with a maximum power that holds with the pattern of that power.

    `findings_at` judges the same change at another power.
    """
    scales_from_kw, proposed_kw = station.antenna.scales_from_kw, station.power_kw
    unsure = _unsure(findings)

    @cache
    def tried(power_kw: float) -> Sequence[Finding]:
        return findings if power_kw == proposed_kw else findings_at(power_kw)

    def allowed_kw(finding: Finding, power_kw: float) -> float:
        if any(each[:2] == _subject(finding)[:2] for each in _unsure(tried(power_kw)) - unsure):
            return 0.0  # the rule cannot be judged at that power
        alike = [each for each in tried(power_kw) if _subject(each) == _subject(finding)]
        bounds = (each.max_power_kw for each in alike or tried(power_kw))
        return min((bound for bound in bounds if bound is not None), default=math.inf)

    def corrected(finding: Finding) -> Finding:
        if not finding.max_power_kw or min(finding.max_power_kw, proposed_kw) >= scales_from_kw:
            return finding
        allowed = partial(allowed_kw, finding)
        found_kw = _highest_kw(allowed, proposed_kw=proposed_kw, scales_from_kw=scales_from_kw)
        if found_kw in (finding.max_power_kw, math.inf):
            return finding
        if finding.verdict == "compliant":
            found_kw = max(found_kw, proposed_kw)  # which a rounded figure may lie just below
        return _with_power(finding, found_kw, sure_from_kw=min(proposed_kw, scales_from_kw))

    return tuple(map(corrected, findings))


def _subject(finding: Finding) -> _Subject:
    return finding.plan, finding.rule, finding.administration


def _unsure(findings: Sequence[Finding]) -> set[_Subject]:
    return {_subject(finding) for finding in findings if finding.verdict == "undetermined"}


def _highest_kw(
    allowed_kw: Callable[[float], float], *, proposed_kw: float, scales_from_kw: float
) -> float:
    """The highest power that is found to pass, or 0.

    `allowed_kw` gives the closed form's answer from the pattern at some power. The share of the
    allowance that a power uses is a straight line or bends upwards, so the chord between a power
    that passes and one that fails gives a better one that passes.
    """

    def load(power_kw: float) -> float:
        return power_kw / allowed if (allowed := allowed_kw(power_kw)) else math.inf

    def passes(power_kw: float) -> bool:
        return load(power_kw) <= 1 + ROUNDING_NOISE

    low, high = min(_LOWEST_KW, proposed_kw), min(proposed_kw, scales_from_kw)
    if passes(high):
        low, high = high, scales_from_kw
        if passes(high):
            return allowed_kw(high)
    elif not passes(low):
        return 0.0
    for _ in range(_MOST_TRIALS):
        chord_kw = low + (high - low) * (1 - load(low)) / (load(high) - load(low))
        guess = admissible_kw(chord_kw) or low
        if guess < low * _CLOSE_ENOUGH:
            break
        low, high = (guess, high) if passes(guess) else (low, guess)
    # An exemption bends the line the other way, and the closed form finds where it ends.
    closed_kw = allowed_kw(low)
    return closed_kw if low < closed_kw < high and passes(closed_kw) else low


def _with_power(finding: Finding, found_kw: float, *, sure_from_kw: float) -> Finding:
    """The finding with that power, which also stands for its points and stations.

    They keep their own figures from `sure_from_kw` up, where the closed form errs low.
    """
    most_kw = admissible_kw(found_kw) or 0.0

    def row(old: Any) -> Any:
        own_kw = old.max_power_kw
        keeps = own_kw is None or own_kw >= max(sure_from_kw, most_kw)
        return old if keeps else old.model_copy(update={"max_power_kw": most_kw})

    changes: dict[str, Any] = {"max_power_kw": most_kw, "tried_kw": found_kw}
    for key in ("trials", "stations"):
        if hasattr(finding, key):
            changes[key] = tuple(map(row, getattr(finding, key)))
    if hasattr(finding, "elsewhere_kw"):
        changes["elsewhere_kw"] = None
    return finding.model_copy(update=changes)
