"""A pending case on the same allowance is a major matter only if it changes the answer."""

import pytest

from tests.plan.record.conftest import new


@pytest.mark.parametrize(("power", "weight"), [("0.05kW", "major"), ("0.000001kW", "minor")])
def test_weight_of_a_competing_case(pair, power, weight):
    """HOME has 0.127 kW to spare. A milliwatt is below the fourth digit of that; 50 W is not."""
    pair.opened(*new("RIVAL", "46.5,8.9", power))
    notes = pair.check("HOME", "--power", "1.1kW")["notes"]
    assert [note["weight"] for note in notes if note["code"] == "competing-case"] == [weight]
