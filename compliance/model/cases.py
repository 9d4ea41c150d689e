"""A licensing case: one proposal, and all that people have done about it."""

import datetime
from itertools import chain
from typing import Annotated, Literal

from compliance.model.base import Date, Frozen, Name, PowerKw, Text, unwritten_at
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import Verdict
from compliance.model.check.our_side import OurSide
from compliance.model.check.proposal import Proposal
from compliance.model.measurements.recording import EvidenceFinding
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.model.time_limit import Expiry, TimeLimit
from compliance.notes import Note as Caution
from compliance.radio.methods.method import DayOrNight

State = Literal["open", "approved", "applied", "rejected", "withdrawn"]
Direction = Literal["outgoing", "incoming"]
"""An outgoing case is about one of our stations, an incoming one about a neighbour's."""
Step = Literal["recheck", "coordinate", "answer", "approve", "reject", "withdraw", "apply", "note"]
OurReply = Literal["agreed", "objected", "information-requested"]
Reply = Literal["asked", "information-requested", "agreed", "objected"]
AttachmentKind = Literal["reply", "application", "recording", "other"]

ATTACHMENT_LIMIT_MB = 50
FORMAT_WITH_RECORD = 2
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
    """Who took the step."""
    time: str
    """ISO 8601 in UTC."""

    @property
    def day(self) -> datetime.date:
        return datetime.date.fromisoformat(self.time[:10])


class Note(Act):
    """An internal note, which no partner sees."""

    text: Text


class Exhibit(Act):
    """What a recording showed. The file itself is known by its checksum."""

    finding: EvidenceFinding


class Attachment(Act):
    """A file that the register stores with the case."""

    name: Name
    kind: AttachmentKind
    partner: str | None
    """The administration that it concerns."""
    size_bytes: int
    sha256: str


class Partner(Frozen):
    """An administration that must agree, with the terms of the plans that say so."""

    administration: str
    reply_weeks: int | None
    """The time to answer, where a plan gives it in weeks."""
    reply_days: Annotated[int | None, unwritten_at(None)] = None
    """The same, where a plan gives it in days."""
    information_weeks: int | None
    """More time after a request for information."""
    silence_is_consent: bool
    time_limit: Annotated[TimeLimit | None, unwritten_at(None)] = None

    @property
    def reply_time(self) -> datetime.timedelta:
        """The longer of its weeks and its days, which is zero if it has neither."""
        return datetime.timedelta(days=max(7 * (self.reply_weeks or 0), self.reply_days or 0))


class Revision(Act):
    """One form of a case's proposal."""

    proposal: Proposal
    at: At | None
    """The points that are tried besides the plans' own."""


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

    step: Literal["open", "recheck", "answer", "approve", "apply"]
    """The step that made it."""
    revision: int
    before: Station | None
    """The station before the change; None for a new one."""
    after: Station | None
    """The station as proposed; None if it closes."""
    verdict: Verdict
    max_power_kw: float | None
    safe_power_kw: float | None = None
    partners: tuple[Partner, ...]
    """Those that must agree."""
    our_side: OurSide | None = None
    """Only an incoming case has it."""
    our_terms: Partner | None = None
    """The time that we have to answer. Only an incoming case has it."""
    sha256: str
    """Of the whole assessment."""
    parts: Annotated[tuple[AssessedPart, AssessedPart] | None, unwritten_at(None)] = None
    """The day's and the night's, of a proposal for both. The other keys then tell of the one that
    fares worse, and name the partners of both."""
    format: int = 1
    """That of the register when it was made. Format 1 knew neither the record nor doubts."""

    def during(self, period: DayOrNight) -> "Assessed":
        """The gist of that period's part, or itself if it has no parts."""
        if not self.parts:
            return self
        part = self.parts[period == "night"]
        partners = tuple(each for each in self.partners if each.administration in part.partners)
        side = self.our_side and self.our_side.during(period)
        own = {"partners": partners, "our_side": side, "parts": None}
        return self.model_copy(update=dict(part) | own)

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
    """A request to a partner, or its reply."""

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


class Publication(Act):
    """When a neighbour's proposal was published. A later entry for a revision corrects it."""

    revision: int
    date: Date


class Answer(Act):
    """What we say to a neighbour's proposal. It counts once an approver has signed it."""

    revision: int
    assessment: int
    """The number of the one that it rests on, from 1."""
    answer: OurReply
    date: Date | None
    """On which it is sent. A draft may leave that to the day of its signing."""
    max_power_kw: PowerKw | None
    """Up to which we agree; None for all that is proposed."""
    reason: Text | None
    signed: bool
    """False for a draft."""

    @property
    def as_decision(self) -> "Decision":
        shared = {key: value for key, value in self if key in Decision.model_fields}
        return Decision(**shared, outcome=self.answer)


class Decision(Act):
    """An approval, its lapse, or the step that closes a case."""

    outcome: Literal["approved", "lapsed", "applied", "rejected", "withdrawn"] | OurReply
    assessment: int
    """The number of the one that it rests on, from 1."""
    reason: Text | None = None
    exception: Text | None = None
    """Why a case that is non-compliant or undetermined is approved all the same."""
    max_power_kw: PowerKw | None = None
    """The cap, if it lowers the power. Of a case for day and night it is the day's."""
    max_night_power_kw: Annotated[PowerKw | None, unwritten_at(None)] = None
    """The cap on the night, of a case for day and night."""
    doubts: tuple[Doubt, ...] | None = None
    """Those that stood at an approval."""


class Case(Frozen):
    """Its lists only ever grow."""

    id: int
    state: State
    file_reference: Name
    """The office's own."""
    applicant: Name | None
    direction: Direction = "outgoing"
    """`outgoing` for our proposal, `incoming` for a neighbour's."""
    revisions: tuple[Revision, ...]
    assessments: tuple[Assessed, ...]
    exchanges: tuple[Exchange, ...] = ()
    """Those of an outgoing case."""
    publications: tuple[Publication, ...] = ()
    """Those of an incoming case, which has these and `answers` in place of exchanges."""
    answers: tuple[Answer, ...] = ()
    decisions: tuple[Decision, ...] = ()
    notes: tuple[Note, ...] = ()
    evidence: tuple[Exhibit, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    """They are numbered from 1, in this order."""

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
        return approvals[-1] if approvals and self.state in ("approved", "applied") else None

    @property
    def is_incoming(self) -> bool:
        return self.direction == "incoming"

    @property
    def needs_recheck(self) -> bool:
        """Whether it is pending, and was last assessed before the record existed."""
        return self.state in PENDING and self.latest.format < FORMAT_WITH_RECORD

    @property
    def round_of_answers(self) -> list[Answer]:
        """Our answers and drafts since the neighbour last published the proposal."""
        return [each for each in self.answers if each.revision >= self.publications[-1].revision]

    @property
    def draft(self) -> Answer | None:
        """Our answer that waits for a signature."""
        last = self.answers[-1] if self.answers else None
        return last if last and not last.signed and last.revision == len(self.revisions) else None

    @property
    def possible_steps(self) -> tuple[Step, ...]:
        if not (self.is_incoming and self.state == "open"):
            return STEPS[self.state]
        signing: tuple[Step, ...] = ("approve",) if self.draft else ()
        return ("answer", *signing, "apply", "recheck", "withdraw", "note")

    @property
    def acts(self) -> list[Act]:
        """All that people have done about it, in order. Their number is the case's version."""
        lists = (self.revisions, self.assessments, self.exchanges, self.decisions, self.notes)
        return sorted(
            chain(*lists, self.publications, self.answers, self.evidence, self.attachments),
            key=lambda act: act.time,
        )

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
    """Whether the latest assessment needs its agreement."""
    asked: Date | None
    answered: Date | None
    due: Date | None
    """The last day for its reply."""
    max_power_kw: float | None
    """Up to which it has agreed, if it set a limit."""


class OurAnswer(Frozen):
    """Where we stand on a neighbour's proposal."""

    status: Literal["to-answer", "not-needed", "missed"] | OurReply
    """One of the first three, or else our answer."""
    published: Date
    due: Date | None
    """The last day for our answer; None if no plan gives one."""
    days_left: int | None
    """While an answer is still to be given. Negative once the day has passed."""
    silence_is_consent: bool
    answered: Date | None
    max_power_kw: float | None
    """Up to which we have agreed."""


class CaseView(Case):
    """A case as it stands on one day."""

    revision: int
    """Counts the forms of its proposal and its new starts, from 1."""
    version: int
    """Rises with every step."""
    verdict: Verdict
    """Of the latest assessment."""
    max_power_kw: float | None
    """Of the latest assessment."""
    coordination: tuple[Coordination, ...]
    """Where each partner stands. Empty in an incoming case."""
    our_answer: OurAnswer | None = None
    """Of an incoming case."""
    caution: Caution | None = None
    """A note that a deadline of ours was missed, that the case has the wrong direction, or that
    it must be checked again after an upgrade."""
    next: str | None
    """What the case waits for."""
    due: Date | None
    """The nearest deadline: a partner's, or in an incoming case our own while we have still to
    answer."""
    expiry: Expiry | None
    """Its time limit, once a partner has been asked under a plan that has one."""
    steps: tuple[Step, ...]
    """Those that are possible now."""

    @property
    def has_expired(self) -> bool:
        return self.expiry is not None and self.expiry.status == "expired"

    @property
    def first_deadline(self) -> datetime.date:
        """The earlier of a partner's deadline and its own last day; the end of time if neither."""
        last_day = self.expiry.last_day if self.expiry and self.state in PENDING else None
        return min(filter(None, [self.due, last_day]), default=datetime.date.max)

    @property
    def awaits_our_answer(self) -> bool:
        standing = self.our_answer.status if self.our_answer and self.state == "open" else None
        return standing in ("to-answer", "information-requested", "missed")

    @property
    def urgency(self) -> tuple[bool, datetime.date, int]:
        """Sorts those first that wait for our answer, as silence gives a channel away."""
        return not self.awaits_our_answer, self.first_deadline, self.id
