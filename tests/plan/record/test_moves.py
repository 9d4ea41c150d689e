"""The tolerance for a move, with the figures of Rio de Janeiro 1981, Article 4, 4.2.14."""

import pytest

from compliance.radio.earth.geodesy import Position
from compliance.rules.moves import tolerance_km
from compliance.rules.situation import RAISES_NOTHING
from tests.plan.record.conftest import HOME, VICTIM
from tests.plan.record.test_procedure import load, with_terms
from tests.support import GE75

TERMS = {"move_tolerance_km": 3, "move_border_share": 0.05, "move_longest_km": 10}
KM_PER_DEGREE = 111.195


@pytest.mark.parametrize(("border_km", "expected_km"), [(40, 3), (120, 6), (190, 9.5), (400, 10)])
def test_tolerance_follows_the_distance_to_the_49th_parallel(border_km, expected_km):
    site = Position(49 + border_km / KM_PER_DEGREE, -106)
    found_km = tolerance_km(GE75.model_copy(update=TERMS), "CAN", site)
    assert found_km == pytest.approx(expected_km, abs=0.06)


def south(km):
    return f"{47 - km / KM_PER_DEGREE:.5f},7.67"


@pytest.fixture
def near_the_border(pair):
    """HOME is 50 km from France, so it may move by 3 km."""
    load(pair, "\n".join(f"{key} = {value}" for key, value in TERMS.items()))
    return pair


def exempt(geneva, *distances_km):
    """For each site that far south of the first, whether a move there needs no agreement."""
    results = (geneva.check("HOME", "--site", south(km)) for km in distances_km)
    return [RAISES_NOTHING in [f["reason"] for f in each["findings"]] for each in results]


def edition(geneva, km):
    geneva.fixed(HOME.replace("47,7.67", south(km)), VICTIM)


def test_moves_count_from_the_first_site_through_cases_and_editions(near_the_border):
    geneva = near_the_border
    assert exempt(geneva, 2.99, 3.01) == [True, False]
    number = geneva.opened("HOME", "--site", south(2))
    geneva.agrees(number, "F")  # which nobody needed
    geneva.applied(number)
    assert exempt(geneva, 2.99, 3.01, -2.99) == [True, False, True]
    edition(geneva, 2)
    edition(geneva, 2.5)
    assert exempt(geneva, 2.99, 3.01) == [True, False]
    geneva.check("HOME", "--site", south(3.01), "--xlsx", "a.xlsx")
    assert geneva.desk.done("verify", "a.xlsx", "--json").json["problems"] == []
    edition(geneva, 5)
    assert exempt(geneva, 5.5) == [False]


def test_agreed_or_long_move_gives_a_new_first_site(near_the_border):
    geneva = near_the_border
    number = geneva.opened("HOME", "--site", south(2), "--power", "5kW")
    geneva.agrees(number, "I")
    geneva.applied(number)
    assert exempt(geneva, 4.99, 5.01) == [True, False]
    edition(geneva, -10)
    assert exempt(geneva, -12.99, -13.01) == [True, False]


def test_share_of_the_distance_needs_a_longest_move(geneva):
    plan = with_terms(geneva.desk, "move_border_share = 0.05")
    assert "Give both" in geneva.desk.refused("plan", "load", plan)
