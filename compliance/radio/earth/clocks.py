"""Long series of times: their parts, the time that each sample stands for, and local clocks."""

import datetime
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from compliance.radio.levels import Floats

_AT_A_TIME = 500_000
_NEIGHBOURS, _GAP_FACTOR, _LONGEST_HOLD_S = 10, 5, 3600
EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)


def parts(size: int, step: int = _AT_A_TIME) -> Iterator[slice]:
    """So that no step needs much memory beside the series itself."""
    return (slice(first, min(first + step, size)) for first in range(0, size, step))


def offsets_s(times_s: Floats, zone: datetime.tzinfo, *, on_the_clock: bool = False) -> Floats:
    """How far the zone is ahead of UTC. The times are in UTC, or `on_the_clock` of the zone."""
    quarters = times_s // 900
    starts = np.flatnonzero(np.diff(quarters, prepend=np.nan))
    moments = (EPOCH + datetime.timedelta(seconds=900 * quarter) for quarter in quarters[starts])
    local = (m.replace(tzinfo=zone) if on_the_clock else m.astimezone(zone) for m in moments)
    ahead = [(moment.utcoffset() or datetime.timedelta()).total_seconds() for moment in local]
    return np.repeat(ahead, np.diff(starts, append=times_s.size))


def durations_s(times_s: Floats, max_gap_s: float | None) -> tuple[NDArray[np.float32], int]:
    """The time that each sample stands for, and the number of gaps.

    A sample holds until the next. Before a gap, and at the end, it holds as long as the one before.
    """
    new = times_s[1:] > times_s[:-1]
    if not new.all():  # samples with one stamp share its time
        starts = np.flatnonzero(np.concatenate([[True], new]))
        counts = np.diff(starts, append=times_s.size)
        shared, gaps = durations_s(times_s[starts], max_gap_s)
        return np.repeat((shared / counts).astype(np.float32), counts), gaps
    steps = np.ones(times_s.size, dtype=np.float32)
    if times_s.size < 2:
        return steps, 0
    np.subtract(times_s[1:], times_s[:-1], out=steps[:-1], casting="same_kind")
    usual = np.quantile(steps[: -1 : steps.size // 100_000 + 1], 0.5, method="lower")
    steps[-1] = usual
    ends = np.flatnonzero(steps[:-1] > (max_gap_s or _GAP_FACTOR * usual))
    if ends.size and not max_gap_s:
        ends = np.concatenate(
            [ends[part][_stand_out(steps, ends[part])] for part in parts(ends.size, 50_000)]
        )
    held = np.append(ends, steps.size - 1)
    steps[held] = min(usual, max_gap_s or usual)
    steps[held] = steps[np.maximum(held - 1, 0)]
    return steps, ends.size


def _stand_out(steps: NDArray[np.float32], candidates: NDArray[np.intp]) -> NDArray[np.bool_]:
    """A long step is no gap where the logger often takes such steps."""
    around = candidates[:, None] + np.r_[-_NEIGHBOURS:0, 1 : _NEIGHBOURS + 1]
    nearby = np.where((around >= 0) & (around < steps.size - 1), steps[around % steps.size], 0)
    return np.asarray(
        steps[candidates] > np.minimum(_GAP_FACTOR * np.sort(nearby)[:, -2], _LONGEST_HOLD_S)
    )
