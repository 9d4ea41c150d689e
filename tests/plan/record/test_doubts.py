"""Each assumption that could help a proposal is priced, and stands in every form of the result."""

import openpyxl
import pytest

from tests.plan.record.conftest import COLUMNS, HOME, new
from tests.support import within_db

ITALIANS = ("ROMA,I,1089,41.9,12.5,50,short-vertical", "NAPOLI,I,1089,40.9,14.3,50,short-vertical")


def priced(result):
    return {doubt["code"]: doubt["max_power_kw"] for doubt in result["doubts"]}


@pytest.fixture
def network(geneva):
    geneva.fixed(HOME, *ITALIANS)
    return geneva


def test_border_between_two_radials_is_a_doubt(geneva):
    geneva.fixed(
        "BIG,F,711,48.7,4.0,1000,short-vertical,10", columns=f"{COLUMNS},conductivity_ms_m"
    )
    result = geneva.check(*new("N", "46.2,6.15", "1W", "--period", "day", frequency="720kHz"))
    assert priced(result)["radials"] < result["max_power_kw"] / 10


def test_unnamed_network_is_priced_as_the_named_one_is_judged(network):
    result = network.check("HOME", "--power", "4kW")
    assert (result["verdict"], result["max_power_kw"]) == ("compliant", within_db(4.8, 0.1))
    network.fixed(*(f"{row},RAI" for row in ITALIANS), columns=f"{COLUMNS},network")
    named_kw = network.check("HOME")["max_power_kw"]
    assert named_kw == within_db(1.15, 0.05)
    assert priced(result)["networks"] == within_db(named_kw, 0.02)


def test_doubts_stand_worst_first_in_terminal_json_and_workbook(network):
    result = network.check("HOME", "--power", "4kW")
    powers = [doubt["max_power_kw"] for doubt in result["doubts"]]
    assert (powers, result["safe_power_kw"]) == (sorted(powers), powers[0])
    assert all(any(d["text"] in text for text in result["warnings"]) for d in result["doubts"])
    text = network.desk.done("check", "HOME", "--power", "4kW", "--xlsx", "r.xlsx").out
    assert f"above its safe power of {powers[0]} kW" in text
    assert text.count("synchronised") == 1
    summary = openpyxl.load_workbook(network.desk.folder / "r.xlsx")["Summary"]
    cells = {cell.value: cell for row in summary for cell in row}
    assert {result["doubts"][0]["text"], powers[0]} <= cells.keys()
    assert cells["COMPLIANT with Geneva 1975."].fill.start_color.rgb[2:] != "D9F0E3"
    network.desk.done("verify", "r.xlsx")


def test_doubt_that_changes_nothing_is_not_shown(pair):
    assert "networks" not in priced(pair.check("HOME"))
    assert pair.check("HOME", "--remove")["doubts"] == []


def test_decision_records_the_doubts_that_stood(network):
    case = network.applied(network.opened("HOME", "--power", "4kW"))
    assert "networks" in {doubt["code"] for doubt in case["decisions"][0]["doubts"]}
    assert "Doubts that stood at approval" in network.desk.done("case", "show", case["id"]).out
    network.desk.done("verify")


def test_unknown_antenna_is_priced_as_a_half_wave_mast(geneva):
    theirs = "THEIRS,D,630,49.5,9,10,short-vertical,day"
    geneva.fixed("OURS,SUI,630,47,7.67,0.001,,day", theirs, columns=f"{COLUMNS},period")
    result = geneva.check("OURS")
    # Ebert 1970, Table II: along the ground a half-wave mast gives 1.604 times the power.
    assert priced(result)["unknown-antenna"] == within_db(result["max_power_kw"] / 1.604, 0.05)
