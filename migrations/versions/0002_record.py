"""The record apart from the register, partners' terms, and the doubts of a decision.

The two tables that go hold only what follows from the trail. `compliance upgrade` fills the record
from the trail in the same transaction.
"""

import sqlalchemy as sa
from alembic import op

revision = "compliance_0002"
down_revision = "compliance_0001"


def upgrade() -> None:
    op.drop_table("service_boundaries")
    op.drop_table("unagreed_changes")
    op.add_column("rules", sa.Column("step_by_step", sa.Boolean()))
    op.add_column("case_assessments", sa.Column("safe_power_kw", sa.Double()))
    op.add_column("case_decisions", sa.Column("doubts", sa.JSON(none_as_null=True)))
    op.add_column(
        "reference_situations",
        sa.Column("complete", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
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
        sa.Column("boundaries", sa.Text(), nullable=False),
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
        "agreed_terms",
        sa.Column("station_id", sa.Integer(), autoincrement=False, nullable=False),
        *_administration("agreed_terms"),
        sa.Column("terms", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("station_id", "administration", name=op.f("pk_agreed_terms")),
    )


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
