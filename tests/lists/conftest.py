import pytest


@pytest.fixture
def empty(desk):
    """A desk with an empty register."""
    desk.done("init")
    return desk
