"""A plain import that divides a station's times otherwise changes no answer."""

import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked

PERIOD = f"{COLUMNS},period"
NIGHT = ("HOME", "--select", "period=night")


@pytest.mark.parametrize(
    ("column", "parts"), [("period", ("day", "night")), ("hours_utc", ("0600-1800", "1800-0600"))]
)
def test_every_part_stays_on_record(pair, column, parts):
    rows = [f"{row},{part}" for row in (HOME, VICTIM) for part in parts]
    result = pair.imported(*rows, columns=f"{COLUMNS},{column}")
    assert not [warning for warning in result["warnings"] if "record" in warning]
    assert pair.flagged() == set()
    assert pair.check("HOME", "--select", f"{column}={parts[1]}")["max_power_kw"] == BY_HAND_KW
    pair.desk.done("verify")


def test_parts_keep_the_power_on_record_and_the_steps_taken(pair):
    pair.applied(pair.opened("HOME", "--power", "1.1kW"))
    raised = HOME.replace(",1,", ",500,")
    pair.imported(f"{raised},day", f"{raised},night", columns=PERIOD)
    result = pair.check(*NIGHT)
    assert (asked(result), result["max_power_kw"]) == (("needs-coordination", ["I"]), BY_HAND_KW)


def test_case_on_one_part_leaves_the_other_on_record(pair):
    pair.imported(f"{HOME},day", f"{HOME},night", columns=PERIOD)
    pair.applied(pair.opened("HOME", "--select", "period=day", "--power", "0.5kW"))
    assert pair.check(*NIGHT)["max_power_kw"] == BY_HAND_KW


def test_parts_can_become_one_row_again(pair):
    pair.imported(f"{HOME},day", f"{HOME},night", columns=PERIOD)
    pair.imported(f"{HOME},always", columns=PERIOD)
    assert pair.check("HOME")["max_power_kw"] == BY_HAND_KW


@pytest.mark.parametrize("parts", [("day,", "night,"), ("day,0000-1200", "day,1200-2400")])
def test_split_puts_no_night_on_record(geneva, snapshot_now, parts):
    geneva.fixed(f"{HOME},day", f"{VICTIM},always", columns=PERIOD)
    before = snapshot_now().records["ge75"]
    geneva.imported(*(f"{HOME},{part}" for part in parts), columns=f"{PERIOD},hours_utc")
    assert snapshot_now().records["ge75"] == before
