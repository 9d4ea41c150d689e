"""The sets of rows that are on the air together. Around 33° S 56° W, 0000 to 0800 UTC is dark."""

import pytest

from compliance.model.stations.airtime import rows_by_turn
from tests.plan.rio.registers import RIO, adding, judged, mast
from tests.support import fixed

SPRING, SUMMER = "2027-01-01/2027-03-31", "2027-04-01/2027-08-31"


@pytest.mark.parametrize(
    ("one", "other", "proposed", "turns"),
    [
        ({"days": "Mon-Fri"}, {"days": "Sat Sun"}, {}, {"A", "B"}),
        ({"days": "Mon-Fri"}, {"days": "Sat Sun"}, {"days": "Mon"}, {"A"}),
        ({"season": SPRING}, {"season": SUMMER}, {}, {"A", "B"}),
        ({"days": "Fri", "hours_utc": "2300-0300"}, {"days": "Sat"}, {}, {"A", "AB", "B"}),
        ({"season": SPRING, "hours_utc": "2300-0300"}, {"season": SUMMER}, {}, {"A", "AB", "B"}),
        ({"days": "Fri"}, {"days": "Sat"}, {"days": "Fri", "hours_utc": "2300-0300"}, {"A", "B"}),
        ({"days": "Fri"}, {"season": "2027-01-02/2027-01-07"}, {}, {"A", "B"}),  # Sat to Thu
    ],
)
def test_each_night_has_its_own_rows(one, other, proposed, turns):
    rows = [mast("A", "CHL", (-37, -72), **one), mast("B", "URG", (-31, -56), **other)]
    found = rows_by_turn(rows, mast("New", "URG", (-33, -56), **proposed))
    assert {"".join(sorted(row.name for row in turn)) for turn in found} == {"", *turns}


@pytest.mark.parametrize(
    ("key", "some", "rest"), [("days", "Mon-Fri", "Sat Sun"), ("season", SPRING, SUMMER)]
)
def test_more_days_on_the_air_raise_no_maximum(key, some, rest):
    register = fixed(
        mast("Wanted", "ARG", (-37.2, -62.5), power_kw=10),
        mast("Weak", "CHL", (-37.2, -72.5), power_kw=1.2, **{key: some}),
        mast("Strong", "URG", (-31, -56), power_kw=50, **{key: rest}),
        plan=RIO,
    )
    on_some, on_the_rest, on_all = (
        judged(register, adding(mast("New", "URG", (-33, -56), period="night", **times)))
        for times in ({key: some}, {key: rest}, {})
    )
    assert on_all.max_power_kw == on_some.max_power_kw < on_the_rest.max_power_kw
