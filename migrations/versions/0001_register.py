"""The register: administrations, stations, plans and history."""

import sqlalchemy as sa
from alembic import op

revision = "compliance_0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("enabled", sa.Boolean(), nullable=False),
        sa.Column("generation", sa.Integer(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "role IN ('viewer', 'planner', 'approver', 'administrator')",
            name=op.f("ck_accounts_role"),
        ),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_accounts")),
    )
    op.create_table(
        "administrations",
        sa.Column("symbol", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("symbol", name=op.f("pk_administrations")),
    )
    op.create_table(
        "assessments",
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("document", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_assessments")),
    )
    op.create_table(
        "cases",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("file_reference", sa.Text(), nullable=False),
        sa.Column("applicant", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "state IN ('open', 'approved', 'applied', 'rejected', 'withdrawn')",
            name=op.f("ck_cases_state"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cases")),
    )
    op.create_index("ix_cases_state", "cases", ["state"], unique=False)
    op.create_table(
        "counters",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("last_station", sa.Integer(), nullable=False),
        sa.Column("last_entry", sa.Integer(), nullable=False),
        sa.Column("head", sa.Text(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_counters_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_counters")),
    )
    op.create_table(
        "history",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("batch", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("subject_id", sa.Text(), nullable=False),
        sa.Column("before", sa.Text(), nullable=True),
        sa.Column("after", sa.Text(), nullable=True),
        sa.Column("hash", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_history")),
    )
    op.create_index("ix_history_subject", "history", ["subject", "subject_id"], unique=False)
    op.create_table(
        "plans",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("short_title", sa.Text(), nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.Column("valid_from", sa.Date(), nullable=True),
        sa.Column("valid_until", sa.Date(), nullable=True),
        sa.Column("method", sa.Text(), nullable=True),
        sa.Column("method_constants", sa.JSON(), nullable=False),
        sa.Column("curve", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("bands", sa.JSON(), nullable=False),
        sa.Column("conductivity_ms_m", sa.Double(), nullable=True),
        sa.Column("permittivity", sa.Double(), nullable=True),
        sa.Column("sea_conductivity_ms_m", sa.Double(), nullable=True),
        sa.Column("ground_map", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("reply_weeks", sa.Integer(), nullable=True),
        sa.Column("information_weeks", sa.Integer(), nullable=True),
        sa.Column("silence_is_consent", sa.Boolean(), nullable=False),
        sa.Column("channel_list", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "channel_list IN ('partial', 'complete', 'none')", name=op.f("ck_plans_channel_list")
        ),
        sa.CheckConstraint("valid_from <= valid_until", name=op.f("ck_plans_dates")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_plans")),
    )
    op.create_table(
        "accepted_antennas",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("dipoles_per_row", sa.Integer(), nullable=True),
        sa.Column("height_wavelengths", sa.Double(), nullable=True),
        sa.Column("declared_k_mv_m", sa.Double(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_accepted_antennas_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_accepted_antennas")),
    )
    op.create_table(
        "case_assessments",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("step", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("before", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("after", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("verdict", sa.Text(), nullable=False),
        sa.Column("max_power_kw", sa.Double(), nullable=True),
        sa.Column("partners", sa.JSON(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["case_id"], ["cases.id"], name=op.f("fk_case_assessments_case_id")
        ),
        sa.ForeignKeyConstraint(
            ["sha256"], ["assessments.sha256"], name=op.f("fk_case_assessments_sha256")
        ),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_assessments")),
    )
    op.create_table(
        "case_decisions",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("assessment", sa.Integer(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.Column("exception", sa.Text(), nullable=True),
        sa.Column("max_power_kw", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_decisions_case_id")),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_decisions")),
    )
    op.create_table(
        "case_evidence",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("finding", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_evidence_case_id")),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_evidence")),
    )
    op.create_table(
        "case_exchanges",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.Column("reply", sa.Text(), nullable=False),
        sa.Column("date", sa.Text(), nullable=False),
        sa.Column("max_power_kw", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["administration"],
            ["administrations.symbol"],
            name=op.f("fk_case_exchanges_administration"),
        ),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_exchanges_case_id")),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_exchanges")),
    )
    op.create_table(
        "case_notes",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_notes_case_id")),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_notes")),
    )
    op.create_table(
        "case_revisions",
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.Column("number", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("person", sa.Text(), nullable=False),
        sa.Column("time", sa.Text(), nullable=False),
        sa.Column("proposal", sa.JSON(), nullable=False),
        sa.Column("at", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["case_id"], ["cases.id"], name=op.f("fk_case_revisions_case_id")),
        sa.PrimaryKeyConstraint("case_id", "number", name=op.f("pk_case_revisions")),
    )
    op.create_table(
        "channels",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("frequency_khz", sa.Double(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.CheckConstraint("frequency_khz > 0", name=op.f("ck_channels_frequency")),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_channels_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_channels")),
        sa.UniqueConstraint(
            "plan_id", "frequency_khz", name=op.f("uq_channels_plan_id_frequency_khz")
        ),
    )
    op.create_table(
        "opening_requests",
        sa.Column("key_hash", sa.Text(), nullable=False),
        sa.Column("request_hash", sa.Text(), nullable=False),
        sa.Column("case_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["case_id"], ["cases.id"], name=op.f("fk_opening_requests_case_id")
        ),
        sa.PrimaryKeyConstraint("key_hash", name=op.f("pk_opening_requests")),
    )
    op.create_table(
        "protected_areas",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.Column("borders", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("south", sa.Double(), nullable=False),
        sa.Column("north", sa.Double(), nullable=False),
        sa.Column("west", sa.Double(), nullable=False),
        sa.Column("east", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["administration"],
            ["administrations.symbol"],
            name=op.f("fk_protected_areas_administration"),
        ),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_protected_areas_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_protected_areas")),
        sa.UniqueConstraint(
            "plan_id", "administration", name=op.f("uq_protected_areas_plan_id_administration")
        ),
    )
    op.create_table(
        "protected_points",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.Column("latitude", sa.Double(), nullable=False),
        sa.Column("longitude", sa.Double(), nullable=False),
        sa.CheckConstraint(
            "latitude BETWEEN -90 AND 90", name=op.f("ck_protected_points_latitude")
        ),
        sa.CheckConstraint(
            "longitude BETWEEN -180 AND 180", name=op.f("ck_protected_points_longitude")
        ),
        sa.ForeignKeyConstraint(
            ["administration"],
            ["administrations.symbol"],
            name=op.f("fk_protected_points_administration"),
        ),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_protected_points_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_protected_points")),
    )
    op.create_table(
        "reference_situations",
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("edition", sa.Text(), nullable=True),
        sa.Column("stations", sa.Integer(), nullable=False),
        sa.Column("basis", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["plan"], ["plans.id"], name=op.f("fk_reference_situations_plan")),
        sa.PrimaryKeyConstraint("plan", name=op.f("pk_reference_situations")),
    )
    op.create_table(
        "rules",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("provisional", sa.Boolean(), nullable=False),
        sa.Column("frequency_khz", sa.Double(), nullable=True),
        sa.Column("binds", sa.Text(), nullable=True),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("scope", sa.Text(), nullable=True),
        sa.Column("at", sa.Text(), nullable=True),
        sa.Column("method", sa.Text(), nullable=True),
        sa.Column("max_power_kw", sa.Double(), nullable=True),
        sa.Column("limit_dbuv_m", sa.Double(), nullable=True),
        sa.Column("reference_power_kw", sa.Double(), nullable=True),
        sa.Column("measure", sa.Text(), nullable=True),
        sa.Column("time_percent", sa.Double(), nullable=True),
        sa.Column("increase_db", sa.Double(), nullable=True),
        sa.Column("min_field_dbuv_m", sa.Double(), nullable=True),
        sa.Column("radials", sa.Integer(), nullable=True),
        sa.Column("within_km", sa.Double(), nullable=True),
        sa.Column("frequencies_khz", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("ratios", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("min_fields", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("distances", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("rasters", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("exceptions", sa.JSON(none_as_null=True), nullable=True),
        sa.CheckConstraint(
            "period = 'day' OR period = 'night' OR period = 'always'", name=op.f("ck_rules_period")
        ),
        sa.CheckConstraint("source <> ''", name=op.f("ck_rules_source")),
        sa.ForeignKeyConstraint(["binds"], ["administrations.symbol"], name=op.f("fk_rules_binds")),
        sa.ForeignKeyConstraint(
            ["plan_id"], ["plans.id"], name=op.f("fk_rules_plan_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("plan_id", "position", name=op.f("pk_rules")),
        sa.UniqueConstraint("plan_id", "id", name=op.f("uq_rules_plan_id_id")),
    )
    op.create_table(
        "stations",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.Column("licence", sa.Text(), nullable=False),
        sa.Column("frequency_khz", sa.Double(), nullable=False),
        sa.Column("latitude", sa.Double(), nullable=False),
        sa.Column("longitude", sa.Double(), nullable=False),
        sa.Column("power_kw", sa.Double(), nullable=False),
        sa.Column("antenna_kind", sa.Text(), nullable=False),
        sa.Column("antenna_height_m", sa.Double(), nullable=True),
        sa.Column("antenna_height_wavelengths", sa.Double(), nullable=True),
        sa.Column("antenna_dipoles_per_row", sa.Integer(), nullable=True),
        sa.Column("antenna_dipole_length_m", sa.Double(), nullable=True),
        sa.Column("antenna_axis_azimuth_deg", sa.Double(), nullable=True),
        sa.Column("antenna_declared_k_mv_m", sa.Double(), nullable=True),
        sa.Column("antenna_null_floor_db", sa.Double(), nullable=True),
        sa.Column("antenna_details", sa.Text(), nullable=True),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("hours_utc", sa.Text(), nullable=False),
        sa.Column("days", sa.Text(), nullable=False),
        sa.Column("season", sa.Text(), nullable=False),
        sa.Column("network", sa.Text(), nullable=True),
        sa.Column("audio_class", sa.Text(), nullable=True),
        sa.Column("conductivity_ms_m", sa.Double(), nullable=True),
        sa.Column("cmf_v", sa.Double(), nullable=True),
        sa.Column("emrp_kw", sa.Double(), nullable=True),
        sa.Column("power_assumed", sa.Boolean(), nullable=False),
        sa.CheckConstraint(
            "period = 'day' OR period = 'night' OR period = 'always'",
            name=op.f("ck_stations_period"),
        ),
        sa.CheckConstraint(
            "antenna_height_m IS NULL OR antenna_height_wavelengths IS NULL",
            name=op.f("ck_stations_one_height"),
        ),
        sa.CheckConstraint("frequency_khz > 0", name=op.f("ck_stations_frequency")),
        sa.CheckConstraint("latitude BETWEEN -90 AND 90", name=op.f("ck_stations_latitude")),
        sa.CheckConstraint("longitude BETWEEN -180 AND 180", name=op.f("ck_stations_longitude")),
        sa.CheckConstraint("power_kw > 0", name=op.f("ck_stations_power")),
        sa.ForeignKeyConstraint(
            ["administration"], ["administrations.symbol"], name=op.f("fk_stations_administration")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_stations")),
        sa.UniqueConstraint(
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
    )
    op.create_index("ix_stations_frequency_khz", "stations", ["frequency_khz"], unique=False)
    op.create_table(
        "tokens",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("account", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("created_at", sa.Text(), nullable=False),
        sa.Column("revoked", sa.Boolean(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["account"], ["accounts.key"], name=op.f("fk_tokens_account")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_tokens")),
        sa.UniqueConstraint("sha256", name=op.f("uq_tokens_sha256")),
    )
    op.create_table(
        "allotments",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("parent", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["administration"],
            ["administrations.symbol"],
            name=op.f("fk_allotments_administration"),
        ),
        sa.ForeignKeyConstraint(
            ["plan_id", "parent"],
            ["channels.plan_id", "channels.position"],
            name=op.f("fk_allotments_plan_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("plan_id", "parent", "position", name=op.f("pk_allotments")),
    )
    op.create_table(
        "reference_antennas",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("parent", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("antenna_kind", sa.Text(), nullable=False),
        sa.Column("antenna_height_m", sa.Double(), nullable=True),
        sa.Column("antenna_height_wavelengths", sa.Double(), nullable=True),
        sa.Column("antenna_dipoles_per_row", sa.Integer(), nullable=True),
        sa.Column("antenna_dipole_length_m", sa.Double(), nullable=True),
        sa.Column("antenna_axis_azimuth_deg", sa.Double(), nullable=True),
        sa.Column("antenna_declared_k_mv_m", sa.Double(), nullable=True),
        sa.Column("antenna_null_floor_db", sa.Double(), nullable=True),
        sa.Column("antenna_details", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "antenna_height_m IS NULL OR antenna_height_wavelengths IS NULL",
            name=op.f("ck_reference_antennas_one_height"),
        ),
        sa.ForeignKeyConstraint(
            ["plan_id", "parent"],
            ["rules.plan_id", "rules.position"],
            name=op.f("fk_reference_antennas_plan_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "plan_id", "parent", "position", name=op.f("pk_reference_antennas")
        ),
    )
    op.create_table(
        "rule_partners",
        sa.Column("plan_id", sa.Text(), nullable=False),
        sa.Column("parent", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("administration", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["administration"],
            ["administrations.symbol"],
            name=op.f("fk_rule_partners_administration"),
        ),
        sa.ForeignKeyConstraint(
            ["plan_id", "parent"],
            ["rules.plan_id", "rules.position"],
            name=op.f("fk_rule_partners_plan_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("plan_id", "parent", "position", name=op.f("pk_rule_partners")),
    )
    op.create_table(
        "service_boundaries",
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("rule", sa.Text(), nullable=False),
        sa.Column("period", sa.Text(), nullable=False),
        sa.Column("radii_km", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["plan"],
            ["reference_situations.plan"],
            name=op.f("fk_service_boundaries_plan"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["station_id"],
            ["stations.id"],
            name=op.f("fk_service_boundaries_station_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "station_id", "plan", "rule", "period", name=op.f("pk_service_boundaries")
        ),
    )
    op.create_table(
        "unagreed_changes",
        sa.Column("station_id", sa.Integer(), nullable=False),
        sa.Column("plan", sa.Text(), nullable=False),
        sa.Column("agreed", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["plan"],
            ["reference_situations.plan"],
            name=op.f("fk_unagreed_changes_plan"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["station_id"],
            ["stations.id"],
            name=op.f("fk_unagreed_changes_station_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("station_id", "plan", name=op.f("pk_unagreed_changes")),
    )
