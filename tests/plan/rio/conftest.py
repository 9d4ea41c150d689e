import pytest

from tests.plan.rio.by_hand import Ground


@pytest.fixture(scope="session")
def ground(lfmf):
    return Ground(lfmf)
