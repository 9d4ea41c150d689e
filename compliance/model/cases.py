"""A licensing case: one proposal, and all that people have done about it."""

import datetime
from itertools import chain
from typing import Annotated, Literal

from compliance.model.base import Date, Frozen, Name, PowerKw, Text, unwritten_at
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import Verdict
from compliance.model.check.proposal import Proposal
from compliance.model.measurements.recording import EvidenceFinding
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.model.time_limit import Expiry, TimeLimit
from compliance.radio.methods.method import DayOrNight

State = Literal["open", "approved", "applied", "rejected", "withdrawn"]
Step = Literal["recheck", "coordinate", "approve", "reject", "withdraw", "apply", "note"]
Reply = Literal["asked", "information-requested", "agreed", "objected"]

PENDING: tuple[State, ...] = ("open", "approved")
STEPS: dict[State, tuple[Step, ...]] = {
    "open": ("recheck", "coordinate", "approve", "reject", "withdraw", "note"),
    "approved": ("apply", "recheck", "coordinate", "withdraw", "note"),
    "applied": ("note",),
    "rejected": ("note",),
    "withdrawn": ("note",),
}


class Act(Frozen):
    person: Name
    time: str
    """ISO 8601 in UTC."""

    @property
    def day(self) -> datetime.date:
        return datetime.date.fromisoformat(self.time[:10])


class Note(Act):
    text: Text


class Exhibit(Act):
    """What a recording showed. The file itself is known by its checksum."""

    finding: EvidenceFinding


class Partner(Frozen):
    """An administration that must agree, with the terms of the plans that say so."""

    administration: str
    reply_weeks: int | None
    reply_days: Annotated[int | None, unwritten_at(None)] = None
    information_weeks: int | None
    silence_is_consent: bool
    time_limit: Annotated[TimeLimit | None, unwritten_at(None)] = None

    @property
    def reply_time(self) -> datetime.timedelta:
        """The longer of its weeks and its days, which is zero if it has neither."""
        return datetime.timedelta(days=max(7 * (self.reply_weeks or 0), self.reply_days or 0))


class Revision(Act):
    proposal: Proposal
    at: At | None


class AssessedPart(Frozen):
    """The day's or the night's share in the gist of an assessment."""

    before: Station | None
    after: Station | None
    verdict: Verdict
    max_power_kw: float | None
    safe_power_kw: float | None
    partners: tuple[str, ...]


class Assessed(Act):
    """The gist of an assessment, which is stored whole beside the case."""

    step: Literal["open", "recheck", "approve", "apply"]
    revision: int
    before: Station | None
    after: Station | None
    verdict: Verdict
    max_power_kw: float | None
    safe_power_kw: float | None = None
    partners: tuple[Partner, ...]
    sha256: str
    parts: Annotated[tuple[AssessedPart, AssessedPart] | None, unwritten_at(None)] = None
    """The day's and the night's, of a proposal for both. The keys above then tell of the one that
    fares worse, and name the partners of both."""

    def during(self, period: DayOrNight) -> "Assessed":
        """The gist of that period's part, or itself if it has no parts."""
        if not self.parts:
            return self
        part = self.parts[period == "night"]
        partners = tuple(each for each in self.partners if each.administration in part.partners)
        return self.model_copy(update={**dict(part), "partners": partners, "parts": None})

    @property
    def by_period(self) -> list["Assessed"]:
        return [self.during("day"), self.during("night")] if self.parts else [self]

    @property
    def is_doubtful(self) -> bool:
        """Whether it is compliant, but above its safe power."""
        safe_kw = self.safe_power_kw
        above = self.after is not None and safe_kw is not None and self.after.power_kw > safe_kw
        return above and self.verdict == "compliant"


class Exchange(Act):
    revision: int
    administration: str
    reply: Reply
    date: Date
    max_power_kw: PowerKw | None
    """Up to which the administration agrees."""

    @property
    def given_by(self) -> str:
        """The latest time at which it can have been said, in ISO 8601. It may be recorded later."""
        return min(self.time, f"{self.date}T23:59:59.999999Z")


class Decision(Act):
    outcome: Literal["approved", "lapsed", "applied", "rejected", "withdrawn"]
    assessment: int
    """The number of the one that it rests on, from 1."""
    reason: Text | None = None
    exception: Text | None = None
    """Why a case that is non-compliant or undetermined is approved all the same."""
    max_power_kw: PowerKw | None = None
    """The cap, if it lowers the power. Of a case for day and night it is the day's."""
    max_night_power_kw: Annotated[PowerKw | None, unwritten_at(None)] = None
    doubts: tuple[Doubt, ...] | None = None
    """Those that stood at an approval."""


class Case(Frozen):
    """Its lists only ever grow."""

    id: int
    state: State
    file_reference: Name
    applicant: Name | None
    revisions: tuple[Revision, ...]
    assessments: tuple[Assessed, ...]
    exchanges: tuple[Exchange, ...] = ()
    decisions: tuple[Decision, ...] = ()
    notes: tuple[Note, ...] = ()
    evidence: tuple[Exhibit, ...] = ()

    @property
    def latest(self) -> Assessed:
        return self.assessments[-1]

    @property
    def station(self) -> Station:
        station = self.latest.after or self.latest.before
        assert station is not None
        return station

    @property
    def approval(self) -> Decision | None:
        """The one in force."""
        approvals = [decision for decision in self.decisions if decision.outcome == "approved"]
        return approvals[-1] if self.state in ("approved", "applied") else None

    @property
    def acts(self) -> list[Act]:
        """All that people have done about it, in order. Their number is the case's version."""
        lists = (self.revisions, self.assessments, self.exchanges, self.decisions, self.notes)
        return sorted(chain(*lists, self.evidence), key=lambda act: act.time)

    def is_author(self, person: str) -> bool:
        """Whoever wrote any version of the proposal."""
        return any(revision.person.casefold() == person.casefold() for revision in self.revisions)

    def __str__(self) -> str:
        return f"Case {self.id} ({self.file_reference})"


class Coordination(Frozen):
    """Where one administration stands on the present proposal."""

    administration: str
    status: Literal[
        "to-ask",
        "asked",
        "information-requested",
        "agreed",
        "agreed-by-silence",
        "overdue",
        "objected",
    ]
    needed: bool
    asked: Date | None
    answered: Date | None
    due: Date | None
    max_power_kw: float | None


class CaseView(Case):
    """A case as it stands on one day."""

    revision: int
    """Counts the forms of its proposal and its new starts, from 1."""
    version: int
    """Rises with every step."""
    verdict: Verdict
    max_power_kw: float | None
    coordination: tuple[Coordination, ...]
    next: str | None
    """What the case waits for."""
    due: Date | None
    expiry: Expiry | None
    """Its time limit, once a partner has been asked under a plan that has one."""
    steps: tuple[Step, ...]

    @property
    def has_expired(self) -> bool:
        return self.expiry is not None and self.expiry.status == "expired"

    @property
    def first_deadline(self) -> datetime.date:
        """The earlier of a partner's deadline and its own last day; the end of time if neither."""
        last_day = self.expiry.last_day if self.expiry and self.state in PENDING else None
        return min(filter(None, [self.due, last_day]), default=datetime.date.max)
