"""What the data say, however vaguely, is read against the proposal, and harmless changes pass."""

import json

import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, asked, new
from tests.support import within_db

WITH_HOURS = f"{COLUMNS},licence,Hours of operation (GMT)"
WITH_SOIL = f"{COLUMNS},conductivity_ms_m"
NO_POWER = "name,administration,frequency_khz,latitude,longitude,{},antenna"


def test_one_transmitter_never_interferes_with_itself(geneva):
    by_day = VICTIM.replace(",10,", ",50,")
    geneva.fixed(f"{HOME},,", f"{by_day},A,0600-1800", f"{VICTIM},B,1800-0600", columns=WITH_HOURS)
    assert geneva.check("HOME")["max_power_kw"] == within_db(1.127, 0.05)


def test_station_of_the_daytime_hides_nothing_at_night(geneva):
    croatian = "DAY,HRV,1089,45.5,16.0,300,short-vertical,,0800-1500"
    geneva.fixed(f"{HOME},,", f"{VICTIM},,", croatian, columns=WITH_HOURS)
    result = geneva.check("HOME", "--power", "4.3kW")
    assert (asked(result), result["max_power_kw"]) == (("needs-coordination", ["I"]), BY_HAND_KW)


def test_hours_that_are_dark_on_any_day_count_at_night(pair):
    # At 47N 7.67E the sun sets before 16 UTC in December, and is up from 8 to 15 UTC all year.
    assert (
        pair.check("HOME", "--power", "9kW", "--hours-utc", "0800-1500")["verdict"] == "compliant"
    )
    assert asked(pair.check("HOME", "--power", "9kW", "--hours-utc", "0800-1700"))[1] == ["I"]


@pytest.mark.parametrize("proposed", ["153kHz", "171kHz"])
def test_station_between_channels_is_protected_on_both_sides(geneva, proposed):
    geneva.fixed(HOME, "LONG,F,164,47.17,2.2,2000,short-vertical")
    assert asked(geneva.check(*new("N", "47,7.67", "500kW", frequency=proposed)))[1] == ["F"]


def test_stated_sea_gain_never_raises_the_maximum(geneva):
    ours, theirs = (
        "HOME,SUI,1089,47,7.67,50,short-vertical",
        "VICTIM,D,1098,48.3,8.6,10,short-vertical",
    )
    geneva.fixed(f"{ours},night", f"{theirs},always", columns=f"{COLUMNS},period")
    change = ("HOME", "--power", "500kW", "--antenna", "vertical:0.5wl")
    plain, with_gain = geneva.check(*change), geneva.check(*change, "--sea-gain", 10)
    assert with_gain["max_power_kw"] <= plain["max_power_kw"] < 500


def test_erp_is_not_emrp(geneva):
    geneva.imported(VICTIM)
    geneva.fixed("HOME,SUI,1089,47,7.67,100,", columns=NO_POWER.format("ERP (kW)"))
    result = geneva.check("HOME", "--power", "100kW", "--antenna", "short-vertical")
    (victim,) = [s for f in result["findings"] for s in f.get("stations", ())]
    assert victim["increase_db"] == pytest.approx(2.62, abs=0.02)  # 3 / 1.64


@pytest.mark.parametrize("antenna", ["directional", ""])
def test_assumed_power_is_no_transmitter_power(geneva, antenna):
    geneva.imported(VICTIM)
    geneva.fixed(f"HOME,SUI,1089,47,7.67,100,{antenna}", columns=NO_POWER.format("emrp_kw"))
    assert geneva.check("HOME", "--power", "100kW")["verdict"] == "undetermined"
    verdicts = [geneva.check("HOME", "--emrp", kw)["verdict"] for kw in ("100kW", "110kW", "115kW")]
    assert verdicts == ["compliant", "compliant", "needs-coordination"]  # 0.5 dB is 112.2 kW
    case = geneva.applied(geneva.opened("HOME", "--emrp", "200kW"), "--max-power", "admissible")
    assert case["assessments"][-1]["after"]["emrp_kw"] == pytest.approx(112.2, abs=0.1)


@pytest.mark.parametrize("antenna", ["dipole-array:1x1:0.5wl:30deg", "vertical:1wl"])
def test_ideal_null_gives_no_unbounded_power(geneva, antenna):
    geneva.fixed(HOME, "FAR,EGY,1089,30.0,31.2,100,short-vertical", options=["--complete"])
    result = geneva.check("HOME", "--power", "2000kW", "--antenna", antenna)
    assert result["max_power_kw"] is not None
    assert result["safe_power_kw"] < 2000


def test_table_over_real_ground_has_no_usable_horizon(pair):
    table = {"gains_db": [[-99] * 8, [3] * 8, [-9] * 8], "elevations_deg": [0, 45, 90]}
    antenna = "tabulated:" + json.dumps(table | {"real_ground": True})
    result = pair.check("HOME", "--period", "day", "--antenna", antenna, "--power", "100kW")
    assert (result["verdict"], result["max_power_kw"]) == ("undetermined", None)


def test_soil_of_the_old_site_does_not_follow_and_the_far_end_counts(geneva):
    ours, theirs = (
        "OURS,AUT,630,47.25,11.45,1,short-vertical,1",
        "THEIRS,HNG,630,47,20.5,100,short-vertical,30",
    )
    geneva.fixed(f"{ours},day", f"{theirs},day", columns=f"{WITH_SOIL},period")
    moved = ("OURS", "--site", "47.85,16.85", "--power", "0.14kW")
    unknown, stated = geneva.check(*moved), geneva.check(*moved, "--conductivity", 10)
    assert (unknown["inputs"]["after"]["conductivity_ms_m"], asked(unknown)[1]) == (None, ["HNG"])
    assert stated["max_power_kw"] < unknown["max_power_kw"]
    assert unknown["safe_power_kw"] <= stated["max_power_kw"]


def test_stated_soil_corrects_the_present_station_too_and_a_kinder_one_is_a_doubt(geneva):
    ours, theirs = (
        "OURS,SUI,630,47,7.67,1,short-vertical,10",
        "THEIRS,D,630,49.5,9,10,short-vertical,10",
    )
    geneva.fixed(f"{ours},day", f"{theirs},day", columns=f"{WITH_SOIL},period")
    assert geneva.check("OURS", "--conductivity", 30)["verdict"] == "compliant"
    kinder, usual = geneva.check("OURS", "--conductivity", 1), geneva.check("OURS")
    doubts = {doubt["code"]: doubt["max_power_kw"] for doubt in kinder["doubts"]}
    assert doubts["recorded-soil"] == usual["max_power_kw"] < kinder["max_power_kw"]


@pytest.mark.parametrize(
    "change",
    [
        ("--hours-utc", "0600-2200"),
        ("--power", "0.5kW", "--period", "day"),
        ("--power", "0.5kW", "--site", "46.9501,7.45"),
    ],
)
def test_less_on_a_low_power_channel_needs_no_agreement(geneva, change):
    geneva.fixed("LOCAL,SUI,1485,46.95,7.45,1,short-vertical", VICTIM)
    assert asked(geneva.check("LOCAL", *change)) == ("compliant", [])


def test_move_that_raises_the_field_at_a_border_needs_agreement(geneva):
    geneva.fixed("LOCAL,SUI,1485,46.95,7.45,1,short-vertical", VICTIM)
    assert "F" in asked(geneva.check("LOCAL", "--power", "0.9kW", "--site", "47,7"))[1]


def test_frequency_on_record_is_never_off_the_raster(geneva):
    geneva.fixed("OLD,SUI,177,47,7.67,500,short-vertical", VICTIM)
    assert geneva.check("OLD", "--power", "100kW")["verdict"] == "compliant"
    assert geneva.check("OLD", "--frequency", "178kHz")["verdict"] == "non-compliant"


def test_station_of_unknown_radiation_may_keep_or_lower_its_power(geneva):
    geneva.fixed("HOME,SUI,1089,47,7.67,100,directional", VICTIM)
    lower = geneva.check("HOME", "--power", "50kW")
    assert (lower["verdict"], lower["max_power_kw"]) == ("compliant", 100)
    assert geneva.check("HOME", "--power", "101kW")["verdict"] == "undetermined"
