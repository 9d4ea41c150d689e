"""Runs the migrations inside the transaction that `compliance.register.schema` has begun."""

from alembic import context

from compliance.register.tables import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    render_as_batch=True,
)
context.run_migrations()
