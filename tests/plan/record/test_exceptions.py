"""An exception stays off the record, but uses up the allowance of the stations that it disturbs.

HOME and TWIN are 25 km apart, so a watt of either weighs alike at VICTIM. Together they have 2 kW,
and the noise weighs as 0.04 kW, so 0.5 dB leaves them 0.122 * 2.04 = 0.249 kW more.
"""

import pytest

from compliance.register.database import locate, reading
from compliance.register.history import entries
from compliance.studies.plan.replay import replay
from tests.plan.record.conftest import COLUMNS, HOME, VICTIM, asked, new
from tests.plan.record.test_record import home, load_bilateral

TWIN = "TWIN,SUI,1089,47.08,7.98,1,short-vertical"
ROOM_KW = 0.249


def most_kw(office, name):
    return office.check(name, "--plan", "ge75")["max_power_kw"]


def about(power_kw):
    return pytest.approx(power_kw, abs=0.01)


@pytest.fixture
def excused(geneva):
    geneva.fixed(HOME, TWIN, VICTIM)
    load_bilateral(geneva, 1.1)
    geneva.applied(geneva.opened("HOME", "--power", "1.2kW"), "--exception", "For a trial")
    return geneva


def test_it_counts_against_other_stations_and_gives_its_own_no_credit(excused):
    assert most_kw(excused, "TWIN") == about(1 + ROOM_KW - 0.2)
    assert most_kw(excused, "HOME") == about(1 + ROOM_KW)
    number = excused.opened("TWIN", "--power", "1.2kW")
    refusal = excused.desk.not_allowed("case", "approve", number, "--exception", "Another")
    assert "Italy has not been asked" in refusal
    excused.desk.run("check", "TWIN", "--power", "1.04kW", "--xlsx", "twin.xlsx")
    excused.desk.done("verify", "twin.xlsx")


@pytest.mark.parametrize(
    ("way", "options", "power_kw"),
    [
        ("case", (), 1.1),
        ("case", ("--exception", "Less"), 1.15),
        ("import", (), 1),
        ("import", ("--edition", "Back"), 1),
        ("import", ("--edition", "Taken over"), 1.2),
    ],
)
def test_only_what_is_left_of_it_counts_and_only_once(excused, way, options, power_kw):
    if way == "case":
        excused.applied(excused.opened("HOME", "--power", f"{power_kw}kW"), *options)
    else:
        excused.imported(home(power_kw), TWIN, VICTIM, options=options)
    assert most_kw(excused, "TWIN") == about(1 + ROOM_KW - (power_kw - 1))


def test_an_exception_under_geneva_alone_counts_too(pair):
    """Off the raster by 1 kHz, it still disturbs the channel."""
    proposal = ("HOME", "--power", "1.1kW")
    assert asked(pair.check(*proposal)) == ("compliant", [])
    number = pair.opened(*new("ODD", "47.08,7.98", "0.1kW", frequency="1089.5kHz"))
    pair.applied(number, "--exception", "For a trial")
    assert asked(pair.check(*proposal)) == ("needs-coordination", ["I"])


def test_the_trail_gives_the_same_record(excused):
    with reading(locate(None)) as connection:
        state = replay(entries(connection))
    record = state.records["ge75"]
    (rise,) = record.amendments
    assert (rise.off_record, rise.after.power_kw) == (True, 1.2)
    assert record.station_of(rise.station_id).power_kw == 1
    assert "it is an exception" in state.warnings[0]


@pytest.mark.parametrize(("lowered", "left"), [("day", "night"), ("night", "day")])
def test_each_half_of_a_split_row_keeps_it_until_a_case_replaces_that(excused, lowered, left):
    rows = (f"{home(1.2)},day", f"{home(1.2)},night")
    excused.imported(*rows, columns=f"{COLUMNS},period")
    excused.applied(excused.opened("HOME", "--select", f"period={lowered}", "--power", "1kW"))
    # Only the sky wave reaches VICTIM.
    assert most_kw(excused, "TWIN") == about(1 + ROOM_KW - 0.2 * (left == "night"))


@pytest.mark.parametrize(
    ("rows", "step_kw"),
    [
        ([home(1.2).replace(",47,", ",47.001,") + ",always"], 0.2),
        ([f"{home(1.19)},always"], 0.19),
        ([f"{home(1.201)},always"], 0.2),
        ([f"{home(1.2)},day", f"{home(1.2)},night"], 0.2),
        ([home(1).replace(",47,", ",47.001,") + ",always"], 0),
    ],
)
def test_what_an_edition_takes_over_stays_a_step_however_it_is_written(excused, rows, step_kw):
    others = (f"{TWIN},always", f"{VICTIM},always")
    excused.imported(*rows, *others, columns=f"{COLUMNS},period", options=("--edition", "Next"))
    own = excused.check("HOME", *["--select", "period=night"] * (len(rows) - 1), "--plan", "ge75")
    assert own["max_power_kw"] == about(1 + ROOM_KW)
    assert most_kw(excused, "TWIN") == about(1 + ROOM_KW - step_kw)
