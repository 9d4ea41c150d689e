import pytest


@pytest.fixture
def empty(desk):
    """A desk with an empty register."""
    return desk.after(("init",))
