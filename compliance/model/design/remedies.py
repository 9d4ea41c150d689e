"""What would pass in place of a proposal that does not."""

from typing import Literal

from compliance.model.base import Frozen, Study
from compliance.model.check.finding import Verdict
from compliance.model.check.proposal import Proposal
from compliance.model.design.people import People
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.notes import Note
from compliance.radio.methods.method import DayOrNight

RemedyKind = Literal[
    "power", "night-power", "mast-height", "tower-array", "high-angle-array", "channel"
]
Outcome = Literal["found", "none-found", "not-needed", "undetermined"]


class Served(Frozen):
    """The people whom a station serves. Nobody is served while it is off the air."""

    at_home: int
    """The mean of day and night."""
    day: People
    night: People


class Direction(Frozen):
    """The radiation in one azimuth, as a cymomotive force: the field in mV/m at 1 km."""

    azimuth_deg: float
    horizon_v: float
    strongest_v: float
    """At any elevation."""
    radiated_v: float | None
    """On the rays to the protected point that has the least margin; None if there is no point."""
    admissible_v: float | None
    """The most that those rays may carry."""


class Remedy(Frozen):
    """A changed proposal that passes its check."""

    kind: RemedyKind
    summary: str
    power_kw: float
    """Where day and night differ, that of the night."""
    day_power_kw: float | None
    """Where day and night have a row each."""
    max_power_kw: float | None
    """What a check of `proposal` gives. None if nothing bounds the power."""
    safe_power_kw: float | None
    """What that check gives."""
    period: DayOrNight | None
    """Of two rows, the one with less room. The maximum and safe power are that row's."""
    people: Served | None
    """None above medium wave."""
    gives_up: tuple[str, ...]
    """What it costs, in words."""
    own_stations: tuple[str, ...]
    """The names of our stations that it harms."""
    people_lost: int
    """Whom those would lose, each at the time of day that harms it most."""
    notes: tuple[Note, ...]
    """The major ones of its check."""
    proposal: Proposal
    """As the API takes it."""
    station: Station
    """The row as the remedy has it; of two, the night's."""
    radiation: tuple[Direction, ...]
    file: str | None = None
    """Where the proposal was saved, if it was."""

    @property
    def is_bounded(self) -> bool:
        """Whether a protected point limits its radiation in any azimuth."""
        return any(direction.admissible_v is not None for direction in self.radiation)


class Unhelpful(Frozen):
    kind: RemedyKind
    reason: str


class Remedies(Study):
    """What would pass in place of a proposal."""

    outcome: Outcome
    verdict: Verdict
    """Of the proposal as it was made."""
    max_power_kw: float | None
    """Of the proposal as it was made."""
    safe_power_kw: float | None
    """Of the proposal as it was made."""
    obstacle: str | None
    """Why the proposal does not pass."""
    remedies: tuple[Remedy, ...] = ()
    """The one that serves the most people at home first, less those whom our stations lose."""
    unhelpful: tuple[Unhelpful, ...] = ()
    """Each other kind of remedy, and why it does not help."""
    people_today: Served | None = None
    """For comparison, whom the present station serves."""
    people_as_proposed: Served | None = None
    """Whom the proposal would serve."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    proposal: Proposal
    station: Station
    """As proposed; of two rows, the one that fares worse."""
    is_foreign: bool
    """Whether the proposal is a neighbour's."""
    at: At | None
