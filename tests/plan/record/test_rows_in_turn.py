"""A day row and a night row that share clock hours. Alone, either is on the air in all of them."""

import pytest

from compliance.model.check.finding import admissible_kw
from compliance.model.plan.record import Record
from compliance.studies.check.inputs import inputs_for
from compliance.studies.check.situations import situations
from compliance.studies.plan.record import new_edition
from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked
from tests.plan.rio.registers import mast
from tests.support import GE75_DAY

TIMED = f"{COLUMNS},period,hours_utc"
BY_DAY, BY_NIGHT = (("HOME", "--select", f"period={period}") for period in ("day", "night"))


def fixed(geneva, day_kw):
    day = HOME.replace(",1,", f",{day_kw},")
    rows = (f"{day},day,0400-0100", f"{HOME},night,0400-0100", f"{VICTIM},always,")
    geneva.fixed(*rows, columns=TIMED)


@pytest.mark.parametrize(
    "change",
    [("--remove",), ("--frequency", "1197kHz"), ("--hours-utc", "1900-2100"), ("--site", "47,8")],
)
def test_no_change_of_the_night_row_puts_the_day_s_power_into_the_night(geneva, change):
    fixed(geneva, 10)
    refusal = geneva.desk.refused("case", "open", *BY_NIGHT, *change)
    assert "on the air by night too, with 10 kW" in refusal


def test_a_channel_search_offers_no_channel_that_a_check_would_refuse(geneva):
    fixed(geneva, 10)
    assert "on the air by night too" in geneva.desk.refused("scan", *BY_NIGHT)


def test_the_night_row_cannot_close_while_only_the_register_has_the_day_row_harmless(geneva):
    fixed(geneva, 10)
    geneva.imported(f"{HOME},day,0400-0100", columns=TIMED)
    assert "as it is on record" in geneva.desk.refused("check", *BY_NIGHT, "--remove")


def test_the_night_can_close_once_the_day_keeps_to_daylight(geneva):
    fixed(geneva, 10)
    assert geneva.check(*BY_NIGHT, "--power", "0.5kW")["verdict"] == "compliant"
    geneva.applied(geneva.opened(*BY_DAY, "--hours-utc", "0800-1500"))
    assert geneva.flagged() == set()
    geneva.applied(geneva.opened(*BY_NIGHT, "--remove"))
    assert (asked(geneva.check("HOME")), geneva.flagged()) == (("compliant", []), set())


def test_a_row_that_radiates_no_more_may_take_over_the_hours(geneva):
    fixed(geneva, 1)
    geneva.applied(geneva.opened(*BY_NIGHT, "--remove"))
    assert (asked(geneva.check("HOME")), geneva.flagged()) == (("compliant", []), set())
    geneva.applied(geneva.opened("HOME", "--power", "1.1kW"))
    assert geneva.flagged() == set()


def test_the_room_that_stands_for_none_gives_a_maximum_of_zero():
    assert (admissible_kw(1.501e-27), admissible_kw(1e-6)) == (0, 1e-6)


@pytest.mark.parametrize("day_kw", [1, 10])
def test_an_import_that_shortens_the_night_row_raises_a_stronger_day_row(geneva, day_kw):
    fixed(geneva, day_kw)
    day = HOME.replace(",1,", f",{day_kw},")
    rows = (f"{day},day,0400-0100", f"{HOME},night,0400-0059")
    said = geneva.imported(*rows, columns=TIMED)["warnings"]
    assert any("by day and by night" in each for each in said) == (day_kw > 1)
    assert geneva.flagged() == ({"HOME"} if day_kw > 1 else set())


@pytest.mark.parametrize(
    ("day_kw", "night_hours", "raised", "taken_off"),
    [(10, "0400-0100", 0, 0), (10, "0400-0059", 1, 0), (10, None, 1, 1), (1, None, 0, 1)],
)
def test_an_edition_tells_of_a_row_that_it_leaves_alone(day_kw, night_hours, raised, taken_off):
    night = mast("Home", "SUI", (47, 7.67), period="night", hours_utc="0400-0100")
    rows = {1: night.changed({"period": "day", "power_kw": day_kw})}
    record = new_edition(Record(), rows | {2: night}, whole=True)[0]
    rows |= {2: night.changed({"hours_utc": night_hours})} if night_hours else {}
    changes = new_edition(record, rows, whole=False)[1]
    assert [new.period for _, new in changes.raised] == ["always"] * raised
    assert changes.taken_off == (night,) * taken_off


def test_a_neighbour_s_day_row_that_an_import_takes_into_the_night_is_protected_then(geneva):
    geneva.fixed(f"{HOME},night,", f"{VICTIM},day,", columns=TIMED)
    geneva.imported(f"{VICTIM},day,0400-0100", columns=TIMED)
    assert geneva.check("HOME", "--power", "1.1kW")["max_power_kw"] == BY_HAND_KW


@pytest.mark.parametrize(("night_hours", "most_kw"), [("0400-0100", 1), ("0400-0059", 10)])
def test_a_day_row_that_an_import_leaves_alone_is_in_its_network_at_night(
    geneva, snapshot_now, night_hours, most_kw
):
    fixed(geneva, 10)
    geneva.imported(f"{HOME},night,{night_hours}", columns=TIMED)
    member = mast("New", "SUI", (46.5, 9), frequency_khz=1089)
    register = snapshot_now()
    inputs = inputs_for(register, None, member, register.plans, GE75_DAY)
    network = situations(inputs)[0].rest_of_network("network", "night")
    assert max(station.power_kw for station in network) == most_kw
