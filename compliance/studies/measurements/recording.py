"""The statistics of a recording (Ebert 1956)."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from compliance.model.measurements.recording import (
    Exceedance,
    Fit,
    NightlyMedians,
    Recording,
    RecordingStudy,
    Spell,
    TracePoint,
    zone_of,
)
from compliance.model.stations.schedule import Schedule
from compliance.notes import Note, noted
from compliance.radio.earth.clocks import EPOCH, durations_s, offsets_s, parts
from compliance.radio.fading.distributions import Distribution, Tally, fit_laws
from compliance.radio.levels import Bools, Floats

SHORTEST_NIGHT_S = 600
_PERCENTS = (0.1, 0.2, 0.5, 1, 2, *range(5, 100, 5), 98, 99, 99.5, 99.8, 99.9)
_FEWEST_TO_FIT, _TRACE_POINTS = 20, 400
_WELL_PERCENT, _WELL_DB = 5, 1
_DAY_S = 86_400


@dataclass(frozen=True)
class Series:
    """A recording with the time that each sample stands for."""

    recording: Recording

    @cached_property
    def _timed(self) -> tuple[np.ndarray, int]:
        return durations_s(self.recording.times_s, self.recording.source.logger.max_gap_s)

    @cached_property
    def _range_db(self) -> tuple[float, float]:
        levels_db = self.recording.levels_db
        return float(np.fmin.reduce(levels_db)), float(np.fmax.reduce(levels_db))

    @property
    def gaps(self) -> int:
        return self._timed[1]

    def tally(self, groups: int = 1) -> Tally:
        return Tally(*self._range_db, groups)

    def usable(self, part: slice) -> tuple[Floats, np.ndarray, np.ndarray]:
        """Times, levels and durations."""
        known = ~np.isnan(self.recording.levels_db[part])
        return (
            self.recording.times_s[part][known],
            self.recording.levels_db[part][known],
            self._timed[0][part][known],
        )

    def unusable(self, part: slice) -> tuple[Floats, np.ndarray]:
        """Times and durations of the samples that have no level."""
        unknown = np.isnan(self.recording.levels_db[part])
        return self.recording.times_s[part][unknown], self._timed[0][part][unknown]

    def days(self, begin_s: float) -> Iterator[tuple[int, slice]]:
        """Each day that has samples, by its number since 1970. It begins so long after 0 UTC."""
        times_s, first = self.recording.times_s, 0
        while first < times_s.size:
            day = int((times_s[first] - begin_s) // _DAY_S)
            end = max(int(np.searchsorted(times_s, (day + 1) * _DAY_S + begin_s)), first + 1)
            yield day, slice(first, end)
            first = end

    def on_the_clock(self, times_s: Floats) -> Floats:
        source = self.recording.source
        zone = source.logger.timezone if source.clock == "dated" else None
        return times_s + offsets_s(times_s, zone_of(zone)) if zone and times_s.size else times_s

    def distribution(self, levels_db: np.ndarray, held_s: np.ndarray) -> Distribution:
        tally = self.tally()
        tally.add(levels_db, held_s)
        return tally.distribution()


def on_air(schedule: Schedule, times_s: Floats) -> Bools:
    days, minutes = np.divmod(times_s / 60, 1440)
    found = np.zeros(times_s.size, dtype=bool)
    for part in schedule.stretches():
        within = (minutes >= part.start_min) & (minutes < part.stop_min)
        if len(part.weekdays) < 7:
            within &= np.isin((days + EPOCH.weekday()) % 7, list(part.weekdays))
        if part.dates:
            within &= (days + EPOCH.toordinal() >= part.dates[0]) & (
                days + EPOCH.toordinal() <= part.dates[1]
            )
        found |= within
    return found


def floor_notes(whole: Distribution) -> list[Note]:
    if whole.levels_db.size < 2 or (share := whole.durations_s[0] / whole.durations_s.sum()) <= 0.1:
        return []
    text = (
        f"For {share:.0%} of the time the level is at its lowest, which may be the receiver's "
        "floor."
    )
    return [Note("receiver-floor", text)]


def study_recording(series: Series) -> RecordingStudy:
    recording, tally, samples = series.recording, series.tally(24), 0
    source, times_s = recording.source, recording.times_s
    for part in parts(times_s.size):
        moments_s, levels_db, held_s = series.usable(part)
        tally.add(
            levels_db, held_s, np.floor(series.on_the_clock(moments_s) / 3600).astype(np.intp) % 24
        )
        samples += levels_db.size
    whole = tally.distribution()
    hourly = (tally.distribution(hour) for hour in range(24 if source.clock != "elapsed" else 0))
    nights = list(_nights(series)) if source.clock != "elapsed" else []
    varies = whole.exceeded(2) > whole.exceeded(98)
    fits = (
        [Fit(**fit._asdict()) for fit in fit_laws(whole)]
        if samples >= _FEWEST_TO_FIT and varies
        else []
    )
    # Chance alone puts a short recording's curve about 1/√n off its law.
    well = any(
        fit.largest_error_percent <= _WELL_PERCENT + 50 / math.sqrt(samples)
        and fit.rms_error_db <= _WELL_DB + 10 / math.sqrt(samples)
        for fit in fits[:1]
    )
    notes = list(recording.notes)
    if not fits:
        text = f"No law is fitted: that needs {_FEWEST_TO_FIT} samples, and levels that vary."
        notes.append(Note("no-law-fitted", text, "minor"))
    elif not well:
        text = (
            "None of the three laws fits well. They hold for an hour or two of steady "
            "propagation, not for a whole day."
        )
        notes.append(Note("no-law-fits", text))
    notes += floor_notes(whole) if samples > 100 else []
    duration_s = float(whole.durations_s.sum())
    start, end = (_moment(t) if source.clock == "dated" else None for t in times_s[[0, -1]])
    return RecordingStudy(
        **_levels(whole),
        unit=source.unit,
        best_fit=fits[0].law if fits else None,
        fits_well=well,
        fits=tuple(fits),
        samples=samples,
        duration_s=duration_s,
        gaps=series.gaps,
        gap_s=max(
            round(
                times_s[-1] - times_s[0] + series.usable(slice(-1, None))[2].sum() - duration_s, 1
            ),
            0,
        ),
        start=start,
        end=end,
        exceedance=tuple(
            Exceedance(percent=p, level_db=db)
            for p, db in zip(_PERCENTS, whole.exceeded(_PERCENTS), strict=True)
        ),
        hours=tuple(
            _spell(f"{hour:02}", found) for hour, found in enumerate(hourly) if found.levels_db.size
        ),
        nights=tuple(nights),
        nightly_medians=_nightly_medians(nights),
        trace=tuple(_trace(recording)),
        file_rows=recording.rows,
        **noted(notes),
        inputs=source,
    )


def _moment(time_s: float) -> str:
    return (EPOCH + datetime.timedelta(seconds=int(time_s))).isoformat()


def _levels(found: Distribution) -> dict[str, float]:
    keys = ("median_db", "upper_decile_db", "lower_decile_db")
    return dict(zip(keys, found.exceeded([50, 10, 90]).round(4).tolist(), strict=True))


def _spell(name: str, found: Distribution) -> Spell:
    return Spell(name=name, duration_s=found.durations_s.sum(), **_levels(found))


def _nights(series: Series) -> Iterator[Spell]:
    """Each is named by the date on which it begins."""
    source, first_s = series.recording.source, series.recording.times_s[:1]
    night = Schedule(source.logger.night)
    spans = list(night.stretches())
    idle_min = 1440 - sum(span.stop_min - span.start_min for span in spans)
    begin_s = 60 * (spans[0].start_min - idle_min / 2) - float(
        (series.on_the_clock(first_s) - first_s)[0]
    )
    for day, part in series.days(begin_s):
        times_s, levels_db, held_s = series.usable(part)
        if (dark := on_air(night, series.on_the_clock(times_s))).any():
            name = _moment(day * _DAY_S)[:10] if source.clock == "dated" else f"Night {day + 1}"
            yield _spell(name, series.distribution(levels_db[dark], held_s[dark]))


def _nightly_medians(nights: list[Spell]) -> NightlyMedians | None:
    longest_s = max((night.duration_s for night in nights), default=0)
    medians = np.array(
        [n.median_db for n in nights if n.duration_s >= min(SHORTEST_NIGHT_S, longest_s / 2)]
    )
    if medians.size < 2:
        return None
    lower, median, upper = np.percentile(medians, [10, 50, 90])
    return NightlyMedians(
        nights=medians.size,
        median_db=median,
        upper_decile_db=upper,
        lower_decile_db=lower,
        upper_spread_db=upper - median,
        lower_spread_db=median - lower,
        total_spread_db=upper - lower,
        sd_db=medians.std(ddof=1),
    )


def _trace(recording: Recording) -> Iterator[TracePoint]:
    times_s = recording.times_s
    edges_s = np.linspace(times_s[0], times_s[-1], min(_TRACE_POINTS, times_s.size // 2 + 1) + 1)
    cuts = [*np.searchsorted(times_s, edges_s[:-1]), times_s.size]
    for (first, end), span_s in zip(pairwise(cuts), pairwise(edges_s), strict=True):
        levels_db = recording.levels_db[first:end]
        levels_db = levels_db[~np.isnan(levels_db)]
        low, middle, high = (
            round(float(f(levels_db)), 2) if levels_db.size else None
            for f in (np.min, np.median, np.max)
        )
        yield TracePoint(time_s=sum(span_s) / 2, lowest_db=low, median_db=middle, highest_db=high)
