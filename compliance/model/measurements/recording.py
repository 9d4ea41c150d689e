"""A recording of field strength, and its statistics."""

import datetime
import re
import zoneinfo
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, Field

from compliance.model.base import Frozen, Number, Study
from compliance.model.check.finding import Verdict
from compliance.model.row_counts import RowCounts
from compliance.model.stations.schedule import HoursUtc
from compliance.notes import Note
from compliance.radio.levels import Floats
from compliance.radio.methods.method import DayOrNight

Law = Literal["rayleigh", "log-normal", "linear-normal"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Clock = Literal["dated", "time-of-day", "elapsed"]
FIELD_UNIT = "dBµV/m"


def zone_of(name: str) -> datetime.tzinfo:
    if match := re.fullmatch(r"(?i)(?:UTC|GMT)?(?:([-+])([01]?\d)(?::?([0-5]\d))?)?", name):
        sign, hours, minutes = match.groups("")
        return datetime.timezone(
            int(f"{sign}1") * datetime.timedelta(hours=int(hours or 0), minutes=int(minutes or 0))
        )
    try:
        return zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(
            f'"{name}" is not a time zone. Write Europe/Zurich, +01:00 or UTC.'
        ) from None


def _known_zone(name: str) -> str:
    zone_of(name)
    return name


class Logger(Frozen):
    """What a user says about a logger's file, where that leaves doubt."""

    columns: tuple[str, ...] = ()
    """Each as FIELD=HEADING."""
    unit: Literal["db", "linear", "amplitude", "power", "dbuv_m", "uv_m", "mv_m", "v_m"] | None = (
        None
    )
    calibration_db: Annotated[Number, Field(ge=-300, le=300)] | None = None
    """What must be added to a level to give dBµV/m."""
    timezone: Annotated[str, AfterValidator(_known_zone)] | None = None
    date_order: DateOrder | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    encoding: str | None = None
    max_gap_s: Annotated[Number, Field(gt=0)] | None = None
    night: HoursUtc = "1800-0600"
    """On the clock of the time zone."""


class Source(Frozen):
    """The file, and how it was read."""

    file: str
    sha256: str
    time_column: str
    level_column: str
    unit: str
    """Of every level in the result."""
    clock: Clock
    logger: Logger


@dataclass(frozen=True, kw_only=True)
class Recording:
    source: Source
    times_s: Floats
    """In rising order. Since 1970 in UTC, if the clock is dated."""
    levels_db: NDArray[np.float32]
    """NaN where the logger has none."""
    tuning: float | None = None
    """The frequency that the file names, in Hz, kHz or MHz."""
    clipped_db: float | None = None
    """The lowest level that is marked as above the receiver's range."""
    rows: RowCounts
    notes: tuple[Note, ...]


class Levels(Frozen):
    """The levels that are exceeded for 50, 10 and 90 % of the time."""

    median_db: float
    upper_decile_db: float
    """The level that is exceeded for 10 % of the time."""
    lower_decile_db: float
    """The level that is exceeded for 90 % of the time."""


class Spell(Levels):
    """The levels of one hour or one night."""

    name: str
    duration_s: float


class Exceedance(Frozen):
    percent: float
    level_db: float


class Fit(Frozen):
    """How well one fading law fits."""

    law: Law
    median_db: float
    spread: float | None
    """The standard deviation: in dB, or for the linear-normal law as a share of the median."""
    rms_error_db: float
    largest_error_percent: float


class NightlyMedians(Levels):
    """The deciles and spreads of the nights' medians."""

    nights: int
    upper_spread_db: float
    lower_spread_db: float
    total_spread_db: float
    sd_db: float


class TracePoint(Frozen):
    time_s: float
    lowest_db: float | None
    median_db: float | None
    highest_db: float | None


class RecordingStudy(Study, Levels):
    """The statistics of a recording."""

    unit: str
    """Of every level in the result."""
    best_fit: Law | None
    """The fading law with the least r.m.s. error."""
    fits_well: bool
    fits: tuple[Fit, ...]
    samples: int
    duration_s: float
    gaps: int
    gap_s: float
    start: str | None
    end: str | None
    exceedance: tuple[Exceedance, ...]
    """The level that is exceeded for each share of the time."""
    hours: tuple[Spell, ...]
    nights: tuple[Spell, ...]
    nightly_medians: NightlyMedians | None
    trace: tuple[TracePoint, ...]
    """The level against the time."""
    file_rows: RowCounts
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    inputs: Source


class EvidenceFinding(Frozen):
    """What a recording shows about one rule at one place."""

    verdict: Verdict
    reason: str
    plan: str
    rule: str
    latitude: float
    longitude: float
    period: DayOrNight | None
    time_percent: float
    field_dbuv_m: float | None
    """The level that is exceeded for the rule's share of the time."""
    limit_dbuv_m: float
    margin_db: float | None
    uncertainty_db: float | None
    """Of the margin, at 95 %."""
    days: int
    days_needed: int
    too_short: bool
    """Whether the recording is too short to tell. `days_needed` says how long it must be."""
    file: str
    sha256: str
    """Of the recording's file."""


class Evidence(Study, EvidenceFinding):
    """A recording, judged against a rule's limit."""

    station: str | None
    case: int | None = None
    """The case to which it was attached."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    recording: RecordingStudy
