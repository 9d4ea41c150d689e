"""The result of a check: the one object that every report shows."""

import datetime
import hashlib
import json
from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import model_validator

from compliance.model.base import Frozen, Site, unwritten_at
from compliance.model.cases import Partner
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import (
    AnyFinding,
    FieldFinding,
    Service,
    ServiceFinding,
    Verdict,
)
from compliance.model.check.our_side import OurSide
from compliance.model.plan.maps import MapName, WorldMap
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, Amendment
from compliance.model.plan.reference import Boundary, Reference, ReferenceState
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.notes import Note, major_first
from compliance.radio.methods.method import DayOrNight

_CLOSEST = 3


class OnRecord(Frozen):
    """Says that one of the other stations is on a plan's record."""

    station: int
    """Its place among the other stations of the inputs, from 0."""
    since: int
    superseded: bool
    by_case: bool


class RecordExtract(Frozen):
    """What a plan's record holds that bears on a change."""

    plan: str
    before: Station | None
    """The station that would change, as it is on record."""
    earlier_sites: Annotated[tuple[Site, ...], unwritten_at(())] = ()
    """Its earlier sites, where the plan tolerates a move."""
    entries: tuple[OnRecord, ...]
    amendments: tuple[Amendment, ...]
    """The proposing administration's."""
    administrations: tuple[str, ...]
    """Those with any station on record."""
    has_neighbour: bool
    """Whether the record has a foreign station within reach of the site."""
    unlisted_khz: Annotated[tuple[float | None, float | None] | None, unwritten_at(None)] = None
    """The part of the band around the channel that the record plainly lacks."""


class EarlierCase(Frozen):
    """Another administration's pending case, whose station a plan protects as proposed."""

    plan: str
    case: int
    file_reference: str
    received: datetime.date
    station: Station


class Inputs(Frozen):
    """All that an assessment rests on."""

    title: str | None
    date: datetime.date
    """The day for which the plans were picked."""
    at: At | None
    """The points that are tried besides the plans' own."""
    before: Station | None
    """The station in the register; None for a new one."""
    after: Station | None
    """The station as proposed; None if it closes."""
    others: tuple[Station, ...]
    """The other stations that the rules may count, of the register and of the records."""
    plans: tuple[Plan, ...]
    sea_gain_db: float | None = None
    soil_stated: bool = False
    """Whether the proposal itself gives the soil, and not the register."""
    administrations: tuple[str, ...] = ()
    """Those with stations of this band, where a rule protects stations. Foreign ones are
    listed only if together they span the station's season."""
    references: tuple[Reference, ...] = ()
    boundaries: tuple[Boundary, ...] = ()
    """The service boundaries of the other stations."""
    records: tuple[RecordExtract, ...] = ()
    """A plan that has none here goes by the register."""
    only_on_record: tuple[int, ...] = ()
    """The places of those other stations that the register does not hold in that form."""
    agreed_caps: tuple[AgreedCap, ...] = ()
    """The partners' terms that bind the station."""
    earlier_cases: Annotated[tuple[EarlierCase, ...], unwritten_at(())] = ()
    for_office: Annotated[tuple[str, ...], unwritten_at(())] = ()
    """The symbols of the office that checks it, if the proposal is a neighbour's."""
    counterpart: Annotated[Station | None, unwritten_at(None)] = None
    """The station as proposed for the other period, where one proposal is for day and night."""

    @property
    def registered(self) -> tuple[Station, ...]:
        """The other stations as the register has them."""
        absent = set(self.only_on_record)
        return tuple(station for n, station in enumerate(self.others) if n not in absent)

    @property
    def station(self) -> Station:
        """The station as proposed, or as it stood before its removal."""
        station = self.after or self.before
        assert station is not None
        return station

    @property
    def maps(self) -> list[MapName]:
        """Those that the plans name. Their cells are no part of the inputs."""
        return list(dict.fromkeys(name for plan in self.plans for name in plan.maps))

    def with_cells(self, maps: Sequence[WorldMap]) -> Self:
        """Inputs that were read back, with those of their maps that are among these."""
        return self.model_copy(update={"plans": tuple(p.with_cells(maps) for p in self.plans)})

    def fingerprint(self) -> str:
        return digest_of(self.model_dump(mode="json"))


def digest_of(document: object) -> str:
    """SHA-256 of it as ASCII JSON with sorted keys and no spaces."""
    text = json.dumps(document, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


class Limit(Frozen):
    """Names the finding that sets the maximum power."""

    plan: str | None
    rule: str
    administration: str


class Alternative(Frozen):
    """A doubt about the antenna's constant, the points or the nulls, told by its settings."""

    integrated_constants: bool
    at: At | None
    null_floor_db: float | None
    verdict: Verdict
    max_power_kw: float | None


class PassedOver(Frozen):
    """The outcome under a plan in force that the proposal's plan or date leaves out."""

    plan: str
    plan_name: str
    date: datetime.date
    """On which it is in force."""
    verdict: Verdict
    max_power_kw: float | None
    partners: tuple[Partner, ...] = ()
    """Those that must agree under it."""
    doubts: tuple[Doubt, ...] = ()
    """Of a compliant outcome, the worst first."""


class ReferenceUse(ReferenceState):
    """What one check has taken from a reference situation."""

    foreign_stations: int
    """How many were considered, on the same and the adjacent channels."""
    nothing_on_record: tuple[str, ...] = ()
    """The administrations within reach that have no station on record, the nearest first."""
    not_on_record: tuple[str, ...] = ()
    """The names of the foreign stations that are protected though only the register has them."""


class Transmission(Frozen):
    """A short-wave transmission that is on the air together with the proposed one."""

    name: str
    administration: str
    licence: str | None
    frequency_khz: float
    hours_utc: str | None
    days: str | None
    season: str | None
    power_kw: float


class Assessment(Frozen):
    """The result of a check. For day and night, it is that of the part that fares worse."""

    verdict: Verdict
    """That of the worst finding."""
    max_power_kw: float | None
    """The greatest admissible power, rounded down to four digits. It is 0 if nothing is allowed.
    Otherwise it is None if a finding is undetermined, or if nothing bounds the power."""
    safe_power_kw: float | None = None
    """The least of the maximum power and those of the doubts; None if there is none."""
    limited_by: Limit | None
    doubts: tuple[Doubt, ...] = ()
    """The worst first."""
    notes: tuple[Note, ...] = ()
    warnings: tuple[str, ...]
    """The sentences of the notes and the doubts. The first release stored only these."""
    findings: tuple[AnyFinding, ...]
    """One for each rule and partner."""
    administrations_to_ask: tuple[str, ...]
    """Those whose agreement is needed."""
    own_stations: tuple[Service, ...]
    """The office's affected stations; if no office is set, the proposing administration's."""
    our_side: Annotated[OurSide | None, unwritten_at(None)] = None
    """If the proposal is a neighbour's."""
    overlapping: tuple[Transmission, ...]
    """At HF, those on this and the adjacent channels that are on the air at the same time."""
    references: tuple[ReferenceUse, ...]
    """One for each plan that needs a reference situation."""
    alternatives: tuple[Alternative, ...]
    passed_over: tuple[PassedOver, ...] = ()
    """Each plan in force that the proposal's `date` or `plan` leaves out, or a parent country's
    symbol for a site overseas."""
    is_decided: Annotated[bool, unwritten_at(False)] = False
    """Set on the copy that a decided case shows, where nobody is left to ask."""
    predates_record: Annotated[bool, unwritten_at(False)] = False
    """Set on a result of format 1, which knew neither the record nor doubts."""
    inputs: Inputs
    fingerprint: str
    """SHA-256 of `inputs`, written as ASCII JSON with sorted keys and no spaces."""
    software_version: str
    other_period: Annotated["Assessment | None", unwritten_at(None)] = None
    """Of a proposal for day and night, the whole result of the other part. The parts are ranked by
    verdict, then by being above their safe power, then by their room, and `inputs.after.period`
    says which is which. `administrations_to_ask`, `own_stations` and `our_side` cover both."""

    @model_validator(mode="before")
    @classmethod
    def _mark_format_1(cls, given: Any) -> Any:
        was_stored = isinstance(given, dict) and isinstance(given.get("inputs"), dict)
        return given | {"predates_record": True} if was_stored and "doubts" not in given else given

    @property
    def parts(self) -> list["Assessment"]:
        """Itself, or the day's and the night's result, each by itself."""
        if not (other := self.other_period):
            return [self]
        to_ask = {f.administration for f in self.findings if f.verdict == "needs-coordination"}
        is_day = self.inputs.station.period == "day"
        own = {
            "other_period": None,
            "administrations_to_ask": tuple(sorted(to_ask)),
            "own_stations": self.own_stations[: len(self.own_stations) - len(other.own_stations)],
            "our_side": self.our_side and self.our_side.during("day" if is_day else "night"),
        }
        parts = [
            self.model_copy(update=own),
            other.model_copy(update={"is_decided": self.is_decided}),
        ]
        return parts if is_day else parts[::-1]

    def during(self, period: DayOrNight) -> "Assessment":
        """The part for that period, or itself if it has only one."""
        return self.parts[0 if period == "day" else -1]

    @property
    def when(self) -> str:
        """Words such as " by night", if it is that part of a proposal for both periods."""
        return f" by {self.inputs.station.period}" if self.inputs.counterpart else ""

    @property
    def failure(self) -> str | None:
        """Why it can be approved only as an exception."""
        if self.verdict in ("non-compliant", "undetermined"):
            return self.verdict
        left_out = (plan for part in self.parts for plan in part.passed_over)
        failed = (p for p in left_out if p.verdict in ("non-compliant", "undetermined"))
        return next((f"{p.verdict} under {p.plan_name}, which it leaves out" for p in failed), None)

    @property
    def plans_judged(self) -> list[str]:
        """The ids of the plans that were applied, and of those in force that were passed over."""
        return [plan.id for plan in self.inputs.plans] + [each.plan for each in self.passed_over]

    @property
    def overturning_doubts(self) -> list[Doubt]:
        """Those under which the verdict would be worse."""
        return [doubt for doubt in self.doubts if doubt.verdict != self.verdict]

    @property
    def standing_doubts(self) -> tuple[Doubt, ...]:
        """Its own doubts and those of the plans that it passes over, the worst first."""
        doubts = [
            doubt.model_copy(update={"period": part.inputs.station.period}) if part.when else doubt
            for part in self.parts
            for doubt in (*part.doubts, *(d for plan in part.passed_over for d in plan.doubts))
        ]
        return tuple(sorted(doubts, key=lambda d: (d.max_power_kw is None, d.max_power_kw)))

    @property
    def is_doubtful_elsewhere(self) -> bool:
        """Whether it is above its safe power under a plan that it passes over."""
        left_out = (plan for part in self.parts for plan in part.passed_over)
        return any(d.verdict != plan.verdict for plan in left_out for d in plan.doubts)

    @property
    def is_doubtful(self) -> bool:
        """Whether it is compliant, but above its safe power."""
        return self.verdict == "compliant" and bool(self.overturning_doubts)

    @property
    def passes(self) -> bool:
        """Whether it is compliant under every doubt, and under the plans that it passes over."""
        left_out = (plan for part in self.parts for plan in part.passed_over)
        verdicts = {plan.verdict for plan in left_out} | {d.verdict for d in self.standing_doubts}
        return verdicts | {self.verdict} == {"compliant"}

    @property
    def notes_to_show(self) -> list[Note]:
        """Its notes, the major ones first, and one for each warning that was stored without any."""
        known = {doubt.sentence for doubt in self.doubts} | {note.text for note in self.notes}
        stored = [Note("stored-warning", text) for text in self.warnings if text not in known]
        return major_first([*self.notes, *stored])

    @property
    def field_findings(self) -> list[FieldFinding]:
        return [finding for finding in self.findings if isinstance(finding, FieldFinding)]

    @property
    def deciding_findings(self) -> list[FieldFinding]:
        """The field findings, but of the many partners whose stations pass only the closest few."""
        findings = self.field_findings
        passed = [
            index
            for index, finding in enumerate(findings)
            if isinstance(finding, ServiceFinding) and finding.verdict == "compliant"
        ]
        passed.sort(key=lambda n: (findings[n].margin_db is None, findings[n].margin_db))
        left_out = set(passed[_CLOSEST:])
        return [finding for index, finding in enumerate(findings) if index not in left_out]

    @property
    def strictest_by_partner(self) -> list[FieldFinding]:
        """Each partner's finding that allows the least power, in rising order of that power."""
        found: dict[str, FieldFinding] = {}
        for finding in sorted(
            self.deciding_findings, key=lambda f: (f.max_power_kw is None, f.max_power_kw)
        ):
            found.setdefault(finding.administration, finding)
        return list(found.values())
