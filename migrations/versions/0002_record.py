"""The record apart from the register, partners' terms, doubts, maps, and rules as documents.

`service_boundaries` and `unagreed_changes` hold only what follows from the trail.
`compliance upgrade` fills the record from the trail in the same transaction.
"""

import json
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "compliance_0002"
down_revision = "compliance_0001"


def upgrade() -> None:
    op.drop_table("service_boundaries")
    op.drop_table("unagreed_changes")
    _store_rules_as_documents()
    op.add_column("plans", sa.Column("terms", sa.Text(), nullable=False, server_default="{}"))
    op.add_column(
        "stations", sa.Column("modulation", sa.Text(), nullable=False, server_default="am")
    )
    op.add_column(
        "stations",
        sa.Column("sky_wave_service", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.add_column("stations", sa.Column("station_class", sa.Text()))
    op.add_column("case_assessments", sa.Column("safe_power_kw", sa.Double()))
    op.add_column("case_assessments", sa.Column("parts", sa.JSON(none_as_null=True)))
    op.add_column(
        "case_assessments", sa.Column("format", sa.Integer(), nullable=False, server_default="1")
    )
    op.add_column("case_decisions", sa.Column("doubts", sa.JSON(none_as_null=True)))
    op.add_column("case_decisions", sa.Column("max_night_power_kw", sa.Double()))
    op.add_column(
        "reference_situations",
        sa.Column("complete", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.create_table(
        "transient",
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("expires", sa.Double(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("kind", "key", name=op.f("pk_transient")),
    )
    op.create_index("ix_transient_owner", "transient", ["kind", "owner"])
    op.create_table(
        "recorded_stations",
        *_part_of_record("recorded_stations"),
        *_administration("recorded_stations"),
        sa.Column("frequency_khz", sa.Double(), nullable=False),
        sa.Column("latitude", sa.Double(), nullable=False),
        sa.Column("longitude", sa.Double(), nullable=False),
        sa.Column("station", sa.Text(), nullable=False),
        sa.Column("since", sa.Integer(), nullable=False),
        sa.Column("superseded", sa.Boolean(), nullable=False),
        sa.Column("by_case", sa.Boolean(), nullable=False),
        sa.Column("boundaries", sa.Text(), nullable=False),
        sa.Column("earlier_sites", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "latitude BETWEEN -90 AND 90", name=op.f("ck_recorded_stations_latitude")
        ),
        sa.CheckConstraint(
            "longitude BETWEEN -180 AND 180", name=op.f("ck_recorded_stations_longitude")
        ),
    )
    op.create_table(
        "record_amendments",
        *_part_of_record("record_amendments"),
        sa.Column("amendment", sa.Text(), nullable=False),
    )
    op.create_table(
        "files",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_files")),
    )
    op.create_table(
        "case_attachments",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("partner", sa.Text()),
        sa.Column("size_bytes", sa.Integer(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_attachments")),
        sa.ForeignKeyConstraint(
            ["case_id"], ["cases.id"], name=op.f("fk_case_attachments_case_id")
        ),
        sa.ForeignKeyConstraint(
            ["partner"], ["administrations.symbol"], name=op.f("fk_case_attachments_partner")
        ),
        sa.ForeignKeyConstraint(
            ["sha256"], ["files.sha256"], name=op.f("fk_case_attachments_sha256")
        ),
    )
    op.create_table(
        "station_corrections",
        sa.Column("station_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("corrections", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("station_id", name=op.f("pk_station_corrections")),
    )
    op.create_table(
        "maps",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("summary", sa.Text(), nullable=False),
        sa.Column("cells", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_maps")),
    )
    op.create_table(
        "agreed_terms",
        sa.Column("station_id", sa.Integer(), autoincrement=False, nullable=False),
        *_administration("agreed_terms"),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("station_id", "administration", name=op.f("pk_agreed_terms")),
    )
    _add_office_and_incoming_cases()


def _add_office_and_incoming_cases() -> None:
    op.create_table(
        "office",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_office_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_office")),
    )
    op.add_column(
        "cases", sa.Column("direction", sa.Text(), nullable=False, server_default="outgoing")
    )
    op.add_column("case_assessments", sa.Column("our_side", sa.JSON(none_as_null=True)))
    op.add_column("case_assessments", sa.Column("our_terms", sa.JSON(none_as_null=True)))
    op.create_table(
        "case_publications",
        *_act_of_case("case_publications"),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("date", sa.Text(), nullable=False),
    )
    op.create_table(
        "case_answers",
        *_act_of_case("case_answers"),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("assessment", sa.Integer(), nullable=False),
        sa.Column("answer", sa.Text(), nullable=False),
        sa.Column("date", sa.Text()),
        sa.Column("max_power_kw", sa.Double()),
        sa.Column("reason", sa.Text()),
        sa.Column("signed", sa.Boolean(), nullable=False),
    )


def _act_of_case(table: str) -> list[sa.schema.SchemaItem]:
    return [
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f(f"pk_{table}")),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f(f"fk_{table}_case_id")),
    ]


def _store_rules_as_documents() -> None:
    """Reads all before it drops anything, as dropping `rules` can empty the tables beside it."""
    rules = {(row["plan_id"], row["position"]): row for row in _rows("rules")}
    for row in _rows("rule_partners"):
        if rule := rules.get((row["plan_id"], row["parent"])):
            rule.setdefault("protects", []).append(row["administration"])
    for row in _rows("reference_antennas"):
        if rule := rules.get((row["plan_id"], row["parent"])):
            rule.setdefault("reference_antennas", []).append(_antenna(row))
    for name in ("rule_partners", "reference_antennas", "rules"):
        op.drop_table(name)
    table = op.create_table(
        "rules",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.CheckConstraint("source <> ''", name=op.f("ck_rules_source")),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_rules_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_rules")),
        sa.UniqueConstraint("plan_id", "id", name=op.f("uq_rules_plan_id_id")),
    )
    op.bulk_insert(table, [_with_document(rule) for rule in rules.values()])


def _rows(name: str) -> list[dict[str, Any]]:
    """A table's rows in the order of its key, without their nulls."""
    connection = op.get_bind()
    table = sa.Table(name, sa.MetaData(), autoload_with=connection, resolve_fks=False)
    rows = connection.execute(sa.select(table).order_by(*table.primary_key)).mappings()
    return [{str(key): value for key, value in row.items() if value is not None} for row in rows]


def _antenna(row: dict[str, Any]) -> dict[str, Any]:
    antenna = {
        key.removeprefix("antenna_"): value
        for key, value in row.items()
        if key.startswith("antenna_")
    }
    details = json.loads(antenna.pop("details", "{}"))
    return {**antenna, **details}


def _with_document(rule: dict[str, Any]) -> dict[str, Any]:
    columns = {key: rule[key] for key in ("plan_id", "position", "id", "kind", "source")}
    terms = {key: value for key, value in rule.items() if key not in columns}
    return {**columns, "terms": json.dumps(terms, ensure_ascii=False, separators=(",", ":"))}


def _part_of_record(table: str) -> list[sa.schema.SchemaItem]:
    return [
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("plan", "number", name=op.f(f"pk_{table}")),
        sa.ForeignKeyConstraint(
            ["plan"], ["reference_situations.plan"], name=op.f(f"fk_{table}_plan")
        ),
    ]


def _administration(table: str) -> list[sa.schema.SchemaItem]:
    return [
        sa.Column("administration", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["administration"], ["administrations.symbol"], name=op.f(f"fk_{table}_administration")
        ),
    ]
