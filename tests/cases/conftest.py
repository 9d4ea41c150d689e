from tests.plan.record.conftest import geneva, pair  # noqa: F401
