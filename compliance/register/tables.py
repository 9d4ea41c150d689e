"""The register's tables. Only the migrations create or alter them; a test holds both together."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
)

REVISIONS = ("compliance_0001", "compliance_0002")
"""Every migration in order. The last leaves the schema as it stands here."""

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)


def _number(name: str = "id") -> Column[int]:
    """The one writer gives out numbers itself, so that they are the same on every engine."""
    return Column(name, Integer, primary_key=True, autoincrement=False)


def _administration() -> Column[str]:
    return Column("administration", Text, ForeignKey("administrations.symbol"), nullable=False)


def _part_of_plan() -> list[Any]:
    return [
        Column("plan_id", Text, ForeignKey("plans.id", ondelete="CASCADE"), primary_key=True),
        Column("position", Integer, primary_key=True, autoincrement=False),
    ]


def _part_of(parent: str) -> list[Any]:
    return [
        Column("plan_id", Text, primary_key=True),
        Column("parent", Integer, primary_key=True, autoincrement=False),
        Column("position", Integer, primary_key=True, autoincrement=False),
        ForeignKeyConstraint(
            ["plan_id", "parent"], [f"{parent}.plan_id", f"{parent}.position"], ondelete="CASCADE"
        ),
    ]


def _site() -> list[Any]:
    return [
        Column("latitude", Double, nullable=False),
        Column("longitude", Double, nullable=False),
        CheckConstraint("latitude BETWEEN -90 AND 90", name="latitude"),
        CheckConstraint("longitude BETWEEN -180 AND 180", name="longitude"),
    ]


def _period() -> list[Any]:
    return [
        Column("period", Text, nullable=False),
        # For IN, SQLite would build a table with every row that it stores.
        CheckConstraint("period = 'day' OR period = 'night' OR period = 'always'", name="period"),
    ]


def _antenna() -> list[Any]:
    return [
        Column("antenna_kind", Text, nullable=False),
        Column("antenna_height_m", Double),
        Column("antenna_height_wavelengths", Double),
        Column("antenna_dipoles_per_row", Integer),
        Column("antenna_dipole_length_m", Double),
        Column("antenna_axis_azimuth_deg", Double),
        Column("antenna_declared_k_mv_m", Double),
        Column("antenna_null_floor_db", Double),
        Column("antenna_details", Text),  # JSON: the towers or the table, for kinds that have them
        CheckConstraint(
            "antenna_height_m IS NULL OR antenna_height_wavelengths IS NULL", name="one_height"
        ),
    ]


administrations = Table(
    "administrations",
    metadata,
    Column("symbol", Text, primary_key=True),
    Column("name", Text, nullable=False),
)

stations = Table(
    "stations",
    metadata,
    _number(),
    Column("name", Text, nullable=False),
    _administration(),
    Column("licence", Text, nullable=False),  # empty for none, so that the unique key holds
    Column("frequency_khz", Double, nullable=False),
    *_site(),
    Column("power_kw", Double, nullable=False),
    *_antenna(),
    *_period(),
    *(Column(name, Text, nullable=False) for name in ("hours_utc", "days", "season")),  # likewise
    Column("network", Text),
    Column("audio_class", Text),
    Column("conductivity_ms_m", Double),
    Column("cmf_v", Double),
    Column("emrp_kw", Double),
    Column("power_assumed", Boolean, nullable=False),
    Column("modulation", Text, nullable=False, server_default="am"),
    Column("sky_wave_service", Boolean, nullable=False, server_default=false()),
    Column("station_class", Text),
    CheckConstraint("frequency_khz > 0", name="frequency"),
    CheckConstraint("power_kw > 0", name="power"),
    UniqueConstraint(
        "administration",
        "name",
        "frequency_khz",
        "period",
        "licence",
        "hours_utc",
        "days",
        "season",
        name="uq_stations_key",
    ),
    Index("ix_stations_frequency_khz", "frequency_khz"),
)

# The id is no foreign key: the cases of a station that has left the register still need its names.
station_corrections = Table(
    "station_corrections",
    metadata,
    _number("station_id"),
    Column("corrections", Text, nullable=False),  # JSON: the remark and the former names
)

plans = Table(
    "plans",
    metadata,
    Column("id", Text, primary_key=True),
    Column("title", Text, nullable=False),
    Column("short_title", Text),
    Column("note", Text),
    Column("valid_from", Date),
    Column("valid_until", Date),
    Column("method", Text),
    Column("method_constants", JSON, nullable=False),
    Column("curve", JSON(none_as_null=True)),
    Column("bands", JSON, nullable=False),
    Column("conductivity_ms_m", Double),
    Column("permittivity", Double),
    Column("sea_conductivity_ms_m", Double),
    Column("ground_map", JSON(none_as_null=True)),
    Column("reply_weeks", Integer),
    Column("information_weeks", Integer),
    Column("silence_is_consent", Boolean, nullable=False),
    Column("channel_list", Text, nullable=False),
    # JSON: the keys that have neither a column nor a table.
    Column("terms", Text, nullable=False, server_default="{}"),
    CheckConstraint("valid_from <= valid_until", name="dates"),
    CheckConstraint("channel_list IN ('partial', 'complete', 'none')", name="channel_list"),
)

maps = Table(
    "maps",
    metadata,
    Column("key", Text, primary_key=True),  # a kind, "plan:" and an id, or "former:" and a digest
    Column("summary", Text, nullable=False),  # JSON, with the digest of the cells
    Column("cells", LargeBinary, nullable=False),
)

channels = Table(
    "channels",
    metadata,
    *_part_of_plan(),
    Column("frequency_khz", Double, nullable=False),
    Column("source", Text, nullable=False),
    CheckConstraint("frequency_khz > 0", name="frequency"),
    UniqueConstraint("plan_id", "frequency_khz"),
)

allotments = Table("allotments", metadata, *_part_of("channels"), _administration())

protected_points = Table(
    "protected_points",
    metadata,
    *_part_of_plan(),
    Column("name", Text, nullable=False),
    _administration(),
    *_site(),
)

protected_areas = Table(
    "protected_areas",
    metadata,
    *_part_of_plan(),
    _administration(),
    Column("borders", JSON(none_as_null=True)),
    *(Column(side, Double, nullable=False) for side in ("south", "north", "west", "east")),
    UniqueConstraint("plan_id", "administration"),
)

accepted_antennas = Table(
    "accepted_antennas",
    metadata,
    *_part_of_plan(),
    Column("kind", Text, nullable=False),
    Column("dipoles_per_row", Integer),
    Column("height_wavelengths", Double),
    Column("declared_k_mv_m", Double, nullable=False),
    Column("source", Text, nullable=False),
)

rules = Table(
    "rules",
    metadata,
    *_part_of_plan(),
    Column("id", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("terms", Text, nullable=False),  # JSON: all its other keys
    CheckConstraint("source <> ''", name="source"),
    UniqueConstraint("plan_id", "id"),
)

reference_situations = Table(
    "reference_situations",
    metadata,
    Column("plan", Text, ForeignKey("plans.id"), primary_key=True),
    Column("date", Date, nullable=False),
    Column("edition", Text),
    Column("stations", Integer, nullable=False),
    Column("basis", Text, nullable=False),
    Column("complete", Boolean, nullable=False, server_default=false()),
)


def _part_of_record() -> list[Any]:
    """The station's id is no foreign key: it can leave the register and stay on record."""
    return [
        Column("plan", Text, ForeignKey("reference_situations.plan"), primary_key=True),
        _number("number"),
        Column("station_id", Integer, nullable=False),
    ]


# Stations are JSON text here, as in the trail. The columns beside one only serve to find it.
recorded_stations = Table(
    "recorded_stations",
    metadata,
    *_part_of_record(),
    _administration(),
    Column("frequency_khz", Double, nullable=False),
    *_site(),
    Column("station", Text, nullable=False),
    Column("since", Integer, nullable=False),
    Column("superseded", Boolean, nullable=False),
    Column("by_case", Boolean, nullable=False),
    Column("boundaries", Text, nullable=False),  # JSON: each a rule, a period and the radii in km
    Column("earlier_sites", Text, nullable=False),  # JSON: each a latitude and a longitude
)

record_amendments = Table(
    "record_amendments", metadata, *_part_of_record(), Column("amendment", Text, nullable=False)
)

agreed_terms = Table(
    "agreed_terms",
    metadata,
    _number("station_id"),
    Column("administration", Text, ForeignKey("administrations.symbol"), primary_key=True),
    Column("terms", Text, nullable=False),
)

office = Table(
    "office",
    metadata,
    _number(),
    Column("document", Text, nullable=False),  # JSON, with the partners' contacts
    CheckConstraint("id = 1", name="one_row"),
)

cases = Table(
    "cases",
    metadata,
    _number(),
    Column("state", Text, nullable=False),
    Column("file_reference", Text, nullable=False),
    Column("applicant", Text),
    Column("direction", Text, nullable=False, server_default="outgoing"),
    CheckConstraint(
        "state IN ('open', 'approved', 'applied', 'rejected', 'withdrawn')", name="state"
    ),
    Index("ix_cases_state", "state"),
)


def _acts(name: str, *columns: Column[Any]) -> Table:
    """One of a case's lists. Rows are only ever added."""
    return Table(
        name,
        metadata,
        Column("case_id", Integer, ForeignKey("cases.id"), primary_key=True),
        _number("number"),
        Column("person", Text, nullable=False),
        Column("time", Text, nullable=False),
        *columns,
    )


case_revisions = _acts(
    "case_revisions", Column("proposal", JSON, nullable=False), Column("at", Text)
)

case_assessments = _acts(
    "case_assessments",
    Column("step", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("before", JSON(none_as_null=True)),
    Column("after", JSON(none_as_null=True)),
    Column("verdict", Text, nullable=False),
    Column("max_power_kw", Double),
    Column("safe_power_kw", Double),
    Column("partners", JSON, nullable=False),
    Column("our_side", JSON(none_as_null=True)),
    Column("our_terms", JSON(none_as_null=True)),
    Column("sha256", Text, ForeignKey("assessments.sha256"), nullable=False),
    Column("parts", JSON(none_as_null=True)),
    Column("format", Integer, nullable=False, server_default="1"),
)

case_exchanges = _acts(
    "case_exchanges",
    Column("revision", Integer, nullable=False),
    _administration(),
    Column("reply", Text, nullable=False),
    Column("date", Text, nullable=False),
    Column("max_power_kw", Double),
)

case_publications = _acts(
    "case_publications",
    Column("revision", Integer, nullable=False),
    Column("date", Text, nullable=False),
)

case_answers = _acts(
    "case_answers",
    Column("revision", Integer, nullable=False),
    Column("assessment", Integer, nullable=False),
    Column("answer", Text, nullable=False),
    Column("date", Text),
    Column("max_power_kw", Double),
    Column("reason", Text),
    Column("signed", Boolean, nullable=False),
)

case_decisions = _acts(
    "case_decisions",
    Column("outcome", Text, nullable=False),
    Column("assessment", Integer, nullable=False),
    Column("reason", Text),
    Column("exception", Text),
    Column("max_power_kw", Double),
    Column("doubts", JSON(none_as_null=True)),
    Column("max_night_power_kw", Double),
)

case_notes = _acts("case_notes", Column("text", Text, nullable=False))

case_evidence = _acts("case_evidence", Column("finding", JSON, nullable=False))

case_attachments = _acts(
    "case_attachments",
    Column("name", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("partner", Text, ForeignKey("administrations.symbol")),
    Column("size_bytes", Integer, nullable=False),
    Column("sha256", Text, ForeignKey("files.sha256"), nullable=False),
)

assessments = Table(
    "assessments",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("document", Text, nullable=False),
)

files = Table(
    "files",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

accounts = Table(
    "accounts",
    metadata,
    Column("key", Text, primary_key=True),  # the name without regard to case
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("enabled", Boolean, nullable=False),
    Column("generation", Integer, nullable=False),
    Column("password_hash", Text),
    CheckConstraint("role IN ('viewer', 'planner', 'approver', 'administrator')", name="role"),
)

tokens = Table(
    "tokens",
    metadata,
    _number(),
    Column("account", Text, ForeignKey("accounts.key"), nullable=False),
    Column("label", Text, nullable=False),
    Column("created_at", Text, nullable=False),
    Column("revoked", Boolean, nullable=False),
    Column("sha256", Text, nullable=False, unique=True),
)

# The requests that opened a case under an idempotency key. Both hashes are SHA-256.
opening_requests = Table(
    "opening_requests",
    metadata,
    Column("key_hash", Text, primary_key=True),
    Column("request_hash", Text, nullable=False),
    Column("case_id", Integer, ForeignKey("cases.id"), nullable=False),
)

# Sign-ins, jobs and the like, outside the trail. Keys and owners are SHA-256, `expires` Unix time.
transient = Table(
    "transient",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("owner", Text, nullable=False),
    Column("expires", Double, nullable=False),
    Column("content", LargeBinary, nullable=False),
    Index("ix_transient_owner", "kind", "owner"),
)

# Times (ISO 8601, UTC) and states (JSON) are text, which every engine gives back as it was hashed.
history = Table(
    "history",
    metadata,
    _number(),
    Column("batch", Text, nullable=False),
    Column("time", Text, nullable=False),
    Column("person", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("subject_id", Text, nullable=False),
    Column("before", Text),
    Column("after", Text),
    Column("hash", Text, nullable=False),
    Index("ix_history_subject", "subject", "subject_id"),
)

# One row. The trail names stations by id, so no id is used twice.
counters = Table(
    "counters",
    metadata,
    _number(),
    Column("last_station", Integer, nullable=False),
    Column("last_entry", Integer, nullable=False),
    Column("head", Text, nullable=False),
    CheckConstraint("id = 1", name="one_row"),
)
