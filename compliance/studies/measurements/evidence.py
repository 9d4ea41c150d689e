"""Judges a recording against a rule's limit, at its place and for its share of the time."""

import math
from collections.abc import Iterator
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError, suggest
from compliance.model.administrations import country
from compliance.model.check.finding import Verdict
from compliance.model.measurements.recording import FIELD_UNIT, Evidence, Recording
from compliance.model.plan.plan import Plan
from compliance.model.plan.terms import FieldLimit, FieldRule, ReferenceEquivalence
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, times_of_day
from compliance.model.wording import counted, khz, listed, site
from compliance.notes import Mend, Note, noted
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.fading.distributions import Distribution
from compliance.radio.levels import Bools, Floats
from compliance.radio.methods.method import DayOrNight, Transmitter
from compliance.rules.territories.allowances import ReferenceField
from compliance.studies.check.rule_cautions import provisional
from compliance.studies.measurements.recording import (
    SHORTEST_NIGHT_S,
    Series,
    floor_notes,
    on_air,
    study_recording,
)

FEWEST_DAYS, MOST_DAYS = 10, 365
_STUDENTS_T = 2.262
"""For 95 % and ten days. With more days it errs on the safe side."""
_BORDER_KM, _AT_THE_POINT_KM = 2, 10


class Question(NamedTuple):
    """A limit at a place, against which a recording is to be held."""

    plan: Plan
    rule: FieldRule
    site: Position
    station: Station | None
    period: DayOrNight | None
    limit_dbuv_m: float


def pose(
    plans: list[Plan],
    rule_id: str | None,
    place: Position,
    station: Station | None,
    period: DayOrNight | None,
) -> Question:
    """The question for the rule of that id, or with no id for the one rule that fits.

    It needs no recording, so a mistake shows before a long file is read.
    """
    rules = [(plan, rule) for plan in plans for rule in plan.rules if isinstance(rule, FieldRule)]
    rules = [
        (p, r) for p, r in rules if not station or (p.governs(station) and r.periods_for(station))
    ]
    fitting = [(plan, rule) for plan, rule in rules if rule_id in (None, rule.id)]
    if len(fitting) != 1:
        ids = [rule.id for _, rule in rules]
        what = f"limits the field{f' of {station}' if station else ''} at a place"
        if not rules:
            raise InputError(
                f"No rule {what}. That takes a field-limit or a reference-equivalence."
            )
        if not fitting:
            raise InputError(f'No rule "{rule_id}" {what}. {suggest(rule_id or "", ids)}')
        raise InputError(
            f"More than one rule {what}: {listed(f'{r.id} of {p.id}' for p, r in fitting)}.",
            Mend("name-rule"),
        )
    plan, rule = fitting[0]
    periods = rule.periods_for(station) if station else times_of_day(rule.period)
    if period not in (None, *periods):
        raise InputError(f'The rule "{rule.id}" does not apply by {period}.', Mend("drop-period"))
    if len(periods) == 1 or plan.method_of(rule).band == "lf-mf":
        period = period or periods[0]
    return Question(
        plan,
        rule,
        place,
        station,
        period,
        _limit_dbuv_m(plan, rule, place, station, period or "night"),
    )


def _limit_dbuv_m(
    plan: Plan, rule: FieldRule, place: Position, station: Station | None, period: DayOrNight
) -> float:
    if isinstance(rule, FieldLimit):
        return rule.limit_dbuv_m
    assert isinstance(rule, ReferenceEquivalence)
    if station is None:
        raise InputError(
            f'The limit of "{rule.id}" depends on the transmitter\'s site.',
            Mend("name-transmitter"),
        )
    transmitter = Transmitter(
        position=station.position, frequency_khz=station.frequency_khz, pattern=station.pattern()
    )
    path = ReferenceField(rule.reference_power_kw, rule.reference_antennas).trace(
        plan.method_of(rule), transmitter, place, plan.conditions_for(rule, station, period)
    )
    if not path.in_range or path.field_dbuv_m is None:
        raise InputError(
            f'The rule "{rule.id}" gives no limit at {site(*place)} by {period}, '
            f"{path.distance_km:,.0f} km from {station.name}.",
            Mend("check-site"),
        )
    return path.field_dbuv_m


def weigh(series: Series, question: Question) -> Evidence:
    """Whether a recording shows that the limit is exceeded, and how surely.

    Propagation changes from day to day, so each day is one independent observation.
    """
    source, (plan, rule, place, station, period, limit_dbuv_m) = series.recording.source, question
    if source.unit != FIELD_UNIT:
        raise InputError(
            f"{source.file} is in {source.unit}, but a limit is a field.",
            Mend("calibrate-to-field"),
        )
    if source.clock != "dated":
        raise InputError(
            f"{source.file} has no dates, so it cannot be evidence. Export it with dates and times."
        )
    _refuse_another_channel(series.recording, question)
    percent = rule.time_percent or plan.method_of(rule).time_percents[0]
    whole, daily, unknown_s = _observed(series, question, percent)
    field_dbuv_m = float(whole.exceeded(percent)) if whole.levels_db.size else None
    margin_db = None if field_dbuv_m is None else limit_dbuv_m - field_dbuv_m
    uncertainty_db, needed = (
        _uncertainty_db(daily, percent),
        min(max(FEWEST_DAYS, math.ceil(100 / percent)), MOST_DAYS),
    )
    if (
        len(daily) >= needed
        and margin_db is not None
        and uncertainty_db
        and abs(margin_db) <= uncertainty_db
    ):
        needed = math.floor(len(daily) * (uncertainty_db / max(abs(margin_db), 0.1)) ** 2) + 1
        needed = max(needed, len(daily) + 1)
    verdict, reason = _conclusion(question, margin_db, len(daily), needed)
    if verdict != "undetermined":
        unknown = unknown_s / (float(whole.durations_s.sum()) + unknown_s)
        if doubt := _blind_spot(whole, percent, limit_dbuv_m, unknown, series.recording.clipped_db):
            verdict, reason = "undetermined", doubt
    study = study_recording(series)
    return Evidence(
        verdict=verdict,
        reason=reason,
        plan=plan.id,
        rule=rule.id,
        **place._asdict(),
        period=period,
        time_percent=percent,
        field_dbuv_m=field_dbuv_m,
        limit_dbuv_m=limit_dbuv_m,
        margin_db=margin_db,
        uncertainty_db=uncertainty_db,
        days=len(daily),
        days_needed=needed,
        too_short=len(daily) < needed,
        file=source.file,
        sha256=source.sha256,
        station=str(station) if station else None,
        **noted([*_notes(question), *series.recording.notes, *floor_notes(whole)]),
        recording=study,
    )


def _observed(
    series: Series, question: Question, percent: float
) -> tuple[Distribution, list[float], float]:
    """All levels that count, each day's for that share of the time, and the seconds with none."""
    tally, daily, unknown_s = series.tally(), [], 0.0
    lowest_db, varied, steady = math.inf, False, []

    def count(levels_db: np.ndarray, held_s: np.ndarray) -> None:
        tally.add(levels_db, held_s)
        if held_s.sum() >= SHORTEST_NIGHT_S:
            daily.append(float(series.distribution(levels_db, held_s).exceeded(percent)))

    for levels_db, held_s, unread_s in _days(series, question):
        unknown_s += unread_s
        if not levels_db.size:
            continue
        lowest_db = min(lowest_db, levels_db.min())
        if levels_db.min() < levels_db.max():
            varied = True
            count(levels_db, held_s)
        else:
            steady.append((levels_db[0], held_s.sum()))
    # A failed receiver shows the lowest level all day, and that is 0 or other days vary.
    for level_db, day_s in steady:
        if level_db == lowest_db and (varied or lowest_db <= 0):
            unknown_s += float(day_s)
        else:
            count(np.array([level_db]), np.array([day_s]))
    return tally.distribution(), daily, unknown_s


def _days(series: Series, question: Question) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
    """For each day the levels that count, their durations, and the seconds with no level."""
    noon_s = 43_200 - 240 * question.site.longitude
    for _, part in series.days(noon_s if question.period == "night" else noon_s - 43_200):
        times_s, held_s = series.unusable(part)
        unread_s = float(held_s[_counts(question, times_s)].sum())
        times_s, levels_db, held_s = series.usable(part)
        counts = _counts(question, times_s)
        yield levels_db[counts], held_s[counts], unread_s


def _refuse_another_channel(recording: Recording, question: Question) -> None:
    station, tuning = question.station, recording.tuning
    channels_khz = [station.frequency_khz] if station else question.rule.channels_khz
    if not (tuning and channels_khz):
        return
    if not any(
        math.isclose(tuning * per_khz, channel_khz, rel_tol=1e-4, abs_tol=2 * SAME_CHANNEL_KHZ)
        for per_khz in (1e-3, 1, 1e3)
        for channel_khz in channels_khz
    ):
        raise InputError(
            f"{recording.source.file} names the frequency {tuning:.10g}, but the limit is for "
            f"{listed(map(khz, channels_khz))}. Check that it is the right file."
        )


def _blind_spot(
    whole: Distribution, percent: float, limit_db: float, unknown: float, clipped_db: float | None
) -> str | None:
    """Says if what the receiver could not read may decide. `unknown` is its share of the time."""
    over = whole.exceeded(percent) > limit_db
    if not over and clipped_db is not None and clipped_db <= limit_db:
        return f"The receiver's range ends at {clipped_db:.1f} dBµV/m, which is below the limit."
    # The worst for this verdict is that the unread levels all lie on the limit's other side.
    rest = (percent - (0 if over else 100 * unknown)) / (1 - unknown)
    if unknown and not (0 < rest < 100 and (whole.exceeded(rest) > limit_db) == over):
        return (
            f"For {100 * unknown:.1f} % of the time the receiver shows no level, which could "
            "change the verdict. If the receiver was off then, remove those lines."
        )
    return None


def _uncertainty_db(daily_db: list[float], percent: float) -> float | None:
    """The uncertainty of a quantile of so many normal values, which exceeds that of their mean."""
    if len(daily_db) < 2:
        return None
    share = max(percent / 100, 1 / len(daily_db))
    spread = math.sqrt(share * (1 - share) / len(daily_db)) / NormalDist().pdf(
        NormalDist().inv_cdf(share)
    )
    return _STUDENTS_T * float(np.std(daily_db, ddof=1)) * spread


def _counts(question: Question, times_s: Floats) -> Bools:
    """Which times count: the station is on the air, at the rule's time of day. Twilight never."""
    counts = on_air(question.station.schedule if question.station else Schedule(), times_s)
    if not (question.period and times_s.size):
        return counts
    grid_s = np.arange(times_s[0], times_s[-1] + 300, 300)
    height = np.interp(
        times_s, grid_s, sun.zenith_cosine(sun.overhead_at(grid_s), Points.of(question.site))[:, 0]
    )
    return counts & (height > 0 if question.period == "day" else height < sun.DUSK_COSINE)


def _conclusion(
    question: Question, margin_db: float | None, days: int, needed: int
) -> tuple[Verdict, str]:
    plan, rule, here = question.plan, question.rule, question.site
    noun = "night" if question.period == "night" else "day"
    nearest = Points.of(
        *(plan.territory_of(partner).nearest_point(here) for partner in rule.protects)
    )
    if min(distance_and_azimuth(here, nearest)[0].min(), _from_named_km(question)) > _BORDER_KM:
        return (
            "undetermined",
            f"{site(*here)} is not in what the rule protects of "
            f"{listed(map(country, rule.protects))}.",
        )
    if margin_db is None:
        return (
            "undetermined",
            f"The recording has no level {f'by {question.period} ' * bool(question.period)}while "
            "the station is on the air.",
        )
    if days < needed:
        enough = f"about {needed:,}" if needed <= 10 * MOST_DAYS else "years"
        return (
            "undetermined",
            f"The recording is too short to tell: it has {counted(days, noun)}, and needs "
            f"{enough}.",
        )
    side = "within" if margin_db >= 0 else "over"
    return (
        "compliant" if margin_db >= 0 else "non-compliant",
        f"Over {counted(days, noun)} the field is {abs(margin_db):.1f} dB {side} the limit.",
    )


def _from_named_km(question: Question) -> float:
    named = [
        Position(p.latitude, p.longitude)
        for s in question.rule.protects
        for p in question.plan.points_in(s)
    ]
    return (
        float(distance_and_azimuth(question.site, Points.of(*named))[0].min())
        if named
        else math.inf
    )


def _notes(question: Question) -> Iterator[Note]:
    rule = question.rule
    yield Note(
        "evidence-scope",
        "The verdict is for this place and these dates alone. It takes the calibration as right, "
        "and all of the field as the station's, with the station on the air.",
    )
    if rule.at == "nearest-point" or (
        rule.at == "named-points" and _from_named_km(question) > _AT_THE_POINT_KM
    ):
        yield Note(
            "evidence-elsewhere",
            f'The rule "{rule.id}" binds only at {rule.at}. Check that the recording stands for '
            "those.",
        )
    if question.plan.method_of(rule).name in ("ebert-1970", "hf"):
        yield Note(
            "evidence-all-hours",
            "A check takes the worst hour, but this takes all hours together. To match it, record "
            "only that hour.",
        )
    figures = [] if rule.provisional else [words for _, words in rule.provisional_figures]
    if rule.provisional or figures:
        yield provisional(rule.id, rule.source, figures)
