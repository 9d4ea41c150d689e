"""Describes the JSON that the program puts together without a model of its own.

Nothing builds these types. `tests/manual/test_reference.py` holds them to what is really printed.
"""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel

from compliance.model.account import Role, Token
from compliance.model.base import Period, unwritten_at, written_as
from compliance.model.cases import CaseView
from compliance.model.check.finding import Interferer, Verdict
from compliance.model.office import Language, LetterKind, OwnTemplate
from compliance.model.plan.reference import Reference
from compliance.model.stations.station_list import ColumnReading
from compliance.notes import Note, Weight
from compliance.radio.methods.method import Wave
from compliance.web.api_v1.attachments import NumberedAttachment
from compliance.web.api_v1.stations import RecordedRow

_MAY_BE_MISSING = unwritten_at(None)


class Refusal(BaseModel):
    """A refused step, with the exit status 1. A step of a case prints the case's keys too."""

    refused: str
    """Why it was refused."""


class WrittenFile(BaseModel):
    file: str


class MadeRegister(BaseModel):
    register_: Annotated[str, written_as("register")]
    created: bool
    """False if it was a register already."""


class Backup(WrittenFile):
    head: str
    """The hash of the trail's last entry."""


class RestoredRegister(BaseModel):
    register_: Annotated[str, written_as("register")]
    head: str
    """The hash of the trail's last entry."""
    needs_upgrade: bool
    """Whether it is from an earlier version, so that `upgrade` comes next."""


class Upgrade(BaseModel):
    upgraded: bool
    """False if the register was up to date."""
    backup: str | None
    """The file that holds the register as it was."""
    notes: list[Note]
    warnings: list[str]


class Export(WrittenFile):
    stations: int
    """How many were written."""


class NoOffice(BaseModel):
    """No office is set."""

    administration: None


class Templates(BaseModel):
    templates: list[OwnTemplate]


class CopiedPlan(WrittenFile):
    id: str


class LoadedPlan(BaseModel):
    id: str
    outcome: Literal["added", "changed", "unchanged"]
    warnings: list[str]


class ChangedRow(BaseModel):
    before: RecordedRow
    after: RecordedRow


class EditionChanges(BaseModel):
    """Which stations a new edition has changed on a plan's record."""

    plan: str
    raised: list[ChangedRow]
    lowered: list[ChangedRow]
    added: list[RecordedRow]
    taken_off: list[RecordedRow]


class FixedReference(EditionChanges, Reference):
    """A reference situation as it is now fixed. Changes are listed from the second time on."""

    administrations: dict[str, int]
    """How many stations each has."""
    warnings: list[str]


class SkippedRows(BaseModel):
    reason: str
    rows: list[int]


class ImportedRows(BaseModel):
    """How many of a list's rows went which way."""

    total: int
    taken: int
    rejected: int
    skipped: int
    heading: int
    reasons: list[SkippedRows]
    """Why rows were skipped."""


class Sheet(BaseModel):
    name: str
    skipped: str | None
    """Why it was skipped. None for the sheet that was read."""


class RowFault(BaseModel):
    row: int
    column: str | None
    value: str | float | None
    problem: str


class RowDifference(BaseModel):
    row: int | None
    before: RecordedRow | None
    after: RecordedRow | None


class ImportNote(BaseModel):
    """A note without a mend."""

    code: str
    text: str
    weight: Weight


class Import(BaseModel):
    """What an import has done, or in a dry run would do."""

    added: int
    """How many stations."""
    changed: int
    """How many stations."""
    unchanged: int
    """How many stations."""
    duplicates: int
    """How many stations."""
    rejected: int
    """How many rows are bad."""
    skipped: int
    """How many rows are remarks, closed stations or of other bands."""
    rows: ImportedRows
    sheets: list[Sheet]
    columns: list[ColumnReading]
    faults: list[RowFault]
    dry_run: bool
    differences: Annotated[list[RowDifference], _MAY_BE_MISSING]
    """Only of a dry run."""
    editions: Annotated[list[EditionChanges], _MAY_BE_MISSING]
    """Only of a new edition: one for each plan."""
    notes: list[ImportNote]
    warnings: list[str]


class Letter(BaseModel):
    case: int
    administration: str
    """The recipient."""
    kind: LetterKind
    language: Language
    draft: bool
    date: datetime.date
    due: datetime.date | None
    """The last day for the answer."""


class WrittenLetter(Letter, WrittenFile):
    pass


class AskedPartners(CaseView, WrittenFile):
    asked: list[str]
    """The partners that were recorded as asked just now."""
    letters: list[Letter]


class FetchedAttachment(NumberedAttachment, WrittenFile):
    pass


class CaseFile(WrittenFile):
    case: int
    assessments: int
    """How many it holds."""
    attachments: int
    """How many it holds."""


class ListedDecision(BaseModel):
    """A decision, with its case. Of a case for day and night, the first powers are the day's."""

    time: str
    case: int
    file_reference: str
    applicant: str | None
    station: str
    frequency_khz: float
    power_before_kw: float | None
    power_kw: float | None
    night_power_before_kw: float | None
    night_power_kw: float | None
    verdict: Verdict
    outcome: str
    """As in the case's `decisions`."""
    person: str
    """Who decided."""
    author: str
    """Who wrote the proposal."""
    exception: str | None
    reason: str | None


class ChangedAccount(BaseModel):
    name: str


class AddedAccount(BaseModel):
    name: str
    role: Role


class Account(AddedAccount):
    enabled: bool
    tokens: list[Token]


class RevokedToken(BaseModel):
    name: str
    """The account's."""
    token_id: int


class NewToken(RevokedToken):
    token: str
    """The secret, which cannot be shown again."""


class MapInterferer(Interferer):
    coordinates: tuple[float, float] | None
    """Its longitude and latitude. None if the name has no single site."""


class MapProperties(BaseModel):
    """What a feature of the map stands for."""

    kind: Literal["site", "service-area"]
    """A site is a Point. A service area is a Polygon, or a MultiPolygon across the date line, and
    there is one for the day and one for the night."""
    station: int
    """The station's id."""
    name: str
    administration: str
    frequency_khz: float
    period: Period
    channel: Literal["same", "adjacent"]
    power_kw: Annotated[float, _MAY_BE_MISSING]
    """Of a site."""
    service: Annotated[Wave, _MAY_BE_MISSING]
    """Of a service area: the wave by which it is served."""
    on_record: Annotated[bool, _MAY_BE_MISSING]
    """Of a service area: whether its boundary is the one on record."""
    usable_field_dbuv_m: Annotated[float, _MAY_BE_MISSING]
    """Of a service area: the usable field at the site."""
    interferers: Annotated[list[MapInterferer], _MAY_BE_MISSING]
    """Of a service area."""


class MapFeature(BaseModel):
    type: Literal["Feature"]
    geometry: dict[str, Any]
    properties: MapProperties


class MapNote(BaseModel):
    code: str
    text: str


class ChannelMap(BaseModel):
    """A GeoJSON feature collection."""

    type: Literal["FeatureCollection"]
    plan: str
    frequency_khz: float
    notes: list[MapNote]
    """They say what is left out."""
    features: list[MapFeature]
