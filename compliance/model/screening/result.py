"""The result of a screening: each row of a list, judged alone as a proposal."""

import datetime
from typing import Literal

from compliance.model.base import Frozen
from compliance.model.cases import Direction
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import Service, Verdict
from compliance.model.check.our_side import Effect
from compliance.model.check.proposal import Proposal
from compliance.model.row_counts import RowCounts
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import ColumnReading
from compliance.notes import Note

Choice = Literal["affected"] | frozenset[int]
"""The rows to open cases for: the neighbours' that affect us, or those of these numbers."""


class Screened(Frozen):
    """One proposal. A row gives several if it has several periods or spans of hours."""

    row: int
    name: str
    administration: str | None
    """None if the row cannot be read."""
    direction: Direction | None = None
    """`incoming` for a neighbour's, `outgoing` for ours. None if no office is set, or if the row
    cannot be read."""
    verdict: Verdict = "undetermined"
    max_power_kw: float | None = None
    administrations_to_ask: tuple[str, ...] = ()
    affects_us: bool | None
    """True unless the effect is `not-affected` and, for a neighbour's row, no doubt overturns that.
    None if no office is set."""
    effect: Effect | None
    """On us. For one of our rows, it is the effect on our other stations."""
    our_max_power_kw: float | None = None
    """Of a neighbour's proposal, the power up to which it does not affect us, before any doubt."""
    own_stations: tuple[Service, ...] = ()
    """The office's affected stations, the worst first; if no office is set, the proposer's."""
    doubts: tuple[Doubt, ...] = ()
    """Those that would overturn a neighbour's "not affected", or our own "compliant". If no
    office is set, none is priced."""
    safe_power_kw: float | None = None
    """Up to which none of those doubts would. None if there is no such doubt."""
    reasons: tuple[str, ...] = ()
    """Why it is non-compliant or undetermined, for us or at all."""
    problem: Note | None = None
    """Why it was not read or judged. The verdict is then `undetermined`."""
    notes: tuple[Note, ...] = ()
    proposal: Proposal | None = None
    """What was checked."""
    before: Station | None = None
    """The station in the register."""
    after: Station | None = None
    """The station as proposed or, if the row was not judged, as it was read."""
    case: int | None = None
    """The case that holds this proposal; if a day of publication was given, for that
    publication."""

    @property
    def is_incoming(self) -> bool:
        return self.direction == "incoming"

    @property
    def is_harmless(self) -> bool:
        """Whether it is a neighbour's, and needs no answer."""
        return self.is_incoming and not self.affects_us

    @property
    def needs_answer(self) -> bool:
        """Whether it is a neighbour's that was judged, and our silence could give anything away."""
        return self.is_incoming and bool(self.affects_us) and not self.problem


class SharedStation(Frozen):
    """One of our stations, on whose allowance several rows draw."""

    name: str
    administration: str
    frequency_khz: float
    rows: tuple[int, ...]
    increase_db: float | None
    """Roughly, the rise of its usable field by all of them. None under a rule that has no rise."""


class Screening(Frozen):
    """Each row of a list, judged as a proposal."""

    source: str
    """The file and the sheet."""
    date: datetime.date
    published: datetime.date | None
    office: str | None
    """The office's symbol, if one is set."""
    proposals: tuple[Screened, ...]
    """The worst for us first."""
    shared_stations: tuple[SharedStation, ...]
    opened: tuple[int, ...] = ()
    """The cases that were opened just now."""
    columns: tuple[ColumnReading, ...]
    """How each column was read."""
    rows: RowCounts
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    software_version: str

    @property
    def is_compliant(self) -> bool:
        """Whether there are proposals, and every one is compliant."""
        return {each.verdict for each in self.proposals} == {"compliant"}
