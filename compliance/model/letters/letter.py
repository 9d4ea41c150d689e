"""What a letter to another administration says, before it is put into a language."""

from compliance.model.base import Date, Frozen
from compliance.model.check.finding import AnyFinding
from compliance.model.office import Contact, Language, LetterKind, Office
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap
from compliance.model.stations.station import Station


class Operation(Frozen):
    """The station in one period, or at all times, and the findings against it."""

    before: Station | None
    """As the other administration knows it: on the plan's record, where there is one."""
    after: Station | None
    findings: tuple[AnyFinding, ...]
    """Those that fail, for the recipient of a request or the sender of an answer."""
    agreed_caps: tuple[AgreedCap, ...]
    max_power_kw: float | None = None
    """Up to which we agree."""

    @property
    def station(self) -> Station:
        station = self.after or self.before
        assert station is not None
        return station


class Deadline(Frozen):
    start: Date
    """The day of asking, or of the publication."""
    due: Date | None = None
    weeks: int | None = None
    days: int | None = None
    """The time to answer is given in one of the two, if the treaty sets it for this matter."""
    added_weeks: int | None = None
    """For a request for information."""
    silence_is_consent: bool
    plan: Plan | None = None
    """The one that sets it."""


class Letter(Frozen):
    case: int
    kind: LetterKind
    language: Language
    is_draft: bool
    date: Date
    sender: Office
    recipient: Contact
    our_reference: str
    their_reference: str | None
    plans: tuple[Plan, ...]
    operations: tuple[Operation, ...]
    is_unaffected: bool = False
    """We have found that the proposal does not affect us."""
    deadline: Deadline
    reason: str | None = None
    has_enclosures: bool = False

    @property
    def station(self) -> Station:
        return self.operations[0].station

    @property
    def summary(self) -> dict[str, object]:
        """For a program that has asked for the letter."""
        return {
            "case": self.case,
            "administration": self.recipient.administration,
            "kind": self.kind,
            "language": self.language,
            "draft": self.is_draft,
            "date": str(self.date),
            "due": self.deadline.due and str(self.deadline.due),
        }
