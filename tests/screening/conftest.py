import pytest

from tests.plan.record.conftest import geneva, pair  # noqa: F401


@pytest.fixture
def italy(pair):  # noqa: F811
    pair.desk.done("office", "set", "--administration", "I")
    return pair
