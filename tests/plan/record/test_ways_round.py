"""Longer ways round an agreement: rows that are split or doubled, and editions between cases."""

import json
import math

import numpy as np
import pytest

from tests.plan.record.conftest import BY_HAND_KW, COLUMNS, HOME, VICTIM, Geneva, asked, new
from tests.support import station, within_db

BIG = "BIG,SUI,1089,46.2,9,100,short-vertical"
EDITION = ["--edition", "Next"]
PERIOD, LICENCE, SOIL = (f"{COLUMNS},{key}" for key in ("period", "licence", "conductivity_ms_m"))


def step(geneva, *station):
    """Takes a station to the most that needs no agreement, and returns that power."""
    power_kw = geneva.check(*station)["max_power_kw"]
    geneva.applied(geneva.opened(*station, "--power", f"{power_kw}kW"))
    return power_kw


@pytest.mark.parametrize("split", ["HOME", "VICTIM"])
def test_splitting_a_station_in_an_edition_does_not_start_the_count_again(pair, split):
    step(pair, "HOME")
    rows = [HOME.replace(",1,", ",1.127,"), VICTIM]
    periods = [("day", "night") if row.startswith(split) else ("always",) for row in rows]
    halves = [f"{row},{period}" for row, each in zip(rows, periods, strict=True) for period in each]
    pair.imported(*halves, columns=PERIOD, options=EDITION)
    by_night = ("--select", "period=night") * (split == "HOME")
    assert pair.check("HOME", *by_night)["max_power_kw"] == BY_HAND_KW


def test_closure_that_an_edition_undoes_leaves_no_credit(geneva):
    geneva.fixed(HOME, VICTIM, BIG)
    geneva.applied(geneva.opened("BIG", "--remove"))
    (edition,) = geneva.imported(HOME, VICTIM, BIG, options=EDITION)["editions"]
    assert [station["name"] for station in edition["added"]] == ["BIG"]
    assert step(geneva, "HOME") == geneva.check("HOME")["max_power_kw"]


def test_licence_that_leaves_a_transmitter_on_the_air_gives_nothing_up(geneva):
    geneva.fixed(f"{HOME},", f"{VICTIM},", f"{BIG},A", f"{BIG},B", columns=LICENCE)
    moved = geneva.check("BIG", "--select", "licence=B", "--site", "46.4,9")
    assert asked(moved) == ("needs-coordination", ["I"])


def test_case_for_another_countrys_station_buys_no_power(geneva):
    geneva.fixed(HOME, VICTIM)
    geneva.applied(geneva.opened(*new("JAMMER", "40.9,14.3", "1kW", administration="I")))
    assert geneva.check("HOME")["max_power_kw"] <= 1.127


def test_soil_that_a_case_states_does_not_swell_the_background(geneva):
    rows = (
        "HOME,SUI,1089,47,7.67,1,short-vertical,3",
        "THEIRS,D,1089,48.3,8.6,10,short-vertical,3",
        "OTHER,SUI,1089,47.4,8.5,10,short-vertical,1",
    )
    geneva.fixed(*(f"{row},day" for row in rows), columns=f"{SOIL},period")
    before_kw = geneva.check("HOME")["max_power_kw"]
    geneva.applied(geneva.opened("OTHER", "--conductivity", 30))
    assert geneva.check("HOME")["max_power_kw"] == before_kw


def test_cap_follows_a_move_and_a_split(pair):
    number = pair.opened("HOME", "--power", "80kW")
    pair.agrees(number, "I", "--max-power", "80kW")
    pair.applied(number)
    pair.applied(pair.opened("HOME", "--site", "47.03,7.67"))
    moved = "HOME,SUI,1089,47.03,7.67,80,short-vertical"
    pair.imported(f"{moved},day", f"{moved},night", columns=PERIOD, options=EDITION)
    for period in ("day", "night"):
        assert pair.check("HOME", "--select", f"period={period}")["max_power_kw"] == 80


@pytest.mark.parametrize(
    ("change", "listed_as"),
    [(("--frequency", "1206kHz"), "taken_off"), (("--period", "day"), "lowered")],
)
def test_fixing_again_names_the_protection_that_it_ends(pair, change, listed_as):
    pair.applied(pair.opened("VICTIM", *change))
    fixed = pair.desk.done("plan", "fix-reference", "ge75", "--json").json
    assert (len(fixed[listed_as]), "VICTIM" in fixed["warnings"][0]) == (1, True)


def test_partner_that_is_not_yet_affected_cannot_be_asked_in_the_past(pair):
    number = pair.opened("HOME", "--power", "1.1kW")
    refusal = pair.desk.not_allowed(
        "case", "coordinate", number, "I", "asked", "--date", "2020-01-01"
    )
    assert "give a reason" in refusal


def test_removal_of_a_station_that_has_changed_is_not_approved(pair):
    number = pair.opened("HOME", "--remove")
    pair.imported(HOME.replace(",1,", ",300,"))
    assert "has changed" in pair.desk.not_allowed("case", "approve", number)


@pytest.mark.parametrize("twin", [VICTIM.replace("42.42", "42.44"), VICTIM.replace("1089", "1091")])
def test_near_duplicate_does_not_jam_its_twin(geneva, twin):
    geneva.fixed(f"{HOME},", f"{VICTIM},A", f"{twin},B", columns=LICENCE)
    assert geneva.check("HOME")["max_power_kw"] == within_db(1.127, 0.05)


def test_victim_of_the_day_is_protected_in_its_dark_hours(geneva):
    geneva.fixed(f"{HOME},always,", f"{VICTIM},day,0400-2200", columns=f"{PERIOD},hours_utc")
    assert geneva.check("HOME")["max_power_kw"] == BY_HAND_KW


def test_present_station_counts_at_night_only_if_it_is_on_at_midnight(geneva):
    strong = HOME.replace(",1,", ",100,")
    geneva.fixed(f"{strong},0600-1800", f"{VICTIM},", columns=f"{COLUMNS},hours_utc")
    assert geneva.check("HOME")["max_power_kw"] == 100


def test_interferer_counts_with_its_weakest_row_even_of_some_days(geneva):
    loud, weak = (f"X,HRV,1089,45.5,16,{kw},short-vertical" for kw in (300, 1))
    rows = (f"{HOME},,", f"{VICTIM},,", f"{loud},A,", f"{weak},B,Sat Sun")
    geneva.fixed(*rows, columns=f"{LICENCE},days")
    assert asked(geneva.check("HOME", "--power", "4kW"))[0] == "needs-coordination"


def test_name_of_a_network_is_read_without_regard_to_case(geneva):
    rows = (
        "ROMA,I,1089,41.9,12.5,50,short-vertical,RAI 1",
        "NAPOLI,I,1089,40.9,14.3,50,short-vertical,Rai1",
    )
    geneva.fixed(f"{HOME},", *rows, columns=f"{COLUMNS},network")
    assert geneva.check("HOME")["max_power_kw"] == within_db(1.15, 0.05)


def test_doubt_is_what_stating_its_fact_would_give(geneva):
    ours, theirs = (
        "HOME,SUI,1098,46.0,8.95,0.001,short-vertical,10",
        "THEIRS,I,1089,45.2,9.3,50,short-vertical,10",
    )
    geneva.fixed(ours, theirs, "X,E,1089,41.4,2.1,300,directional,10", columns=SOIL)
    result = geneva.check("HOME", "--period", "night")
    doubts = {doubt["code"]: doubt["max_power_kw"] for doubt in result["doubts"]}
    without_it = Geneva(geneva.desk)
    without_it.fixed(ours, theirs, columns=SOIL)
    alone_kw = without_it.check("HOME", "--period", "night")["max_power_kw"]
    assert doubts["unknown-patterns"] == within_db(alone_kw, 0.05)


def test_near_station_does_not_hide_the_doubt_about_a_far_one(geneva):
    geneva.fixed(f"{HOME},day", f"{VICTIM},always", columns=PERIOD)
    safe_kw = geneva.check("HOME")["safe_power_kw"]
    geneva.fixed("DECOY,D,1098,48.6,9.0,1,short-vertical")
    assert geneva.check("HOME")["safe_power_kw"] <= safe_kw * 1.01


def test_station_on_record_above_a_cap_may_stay_but_not_rise(geneva):
    geneva.fixed("LOCAL,SUI,1485,46.95,7.45,2,short-vertical", VICTIM)
    verdicts = [geneva.check("LOCAL", "--power", kw)["verdict"] for kw in ("1.5kW", "2.1kW")]
    assert verdicts == ["compliant", "non-compliant"]


def test_small_steps_add_up_in_the_dark_hours_of_a_day_row(geneva):
    geneva.fixed(f"{HOME},day,0400-2400", f"{VICTIM},always,", columns=f"{PERIOD},hours_utc")
    assert step(geneva, "HOME") == geneva.check("HOME")["max_power_kw"] == BY_HAND_KW


@pytest.mark.parametrize("hours", [("0600-1800", ""), ("", "0600-1800")])
def test_interferer_that_is_never_on_the_air_with_them_hides_nothing(geneva, hours):
    rows = (f"{HOME},{hours[0]}", f"{VICTIM},{hours[1]}", f"{BIG},2200-0400")
    geneva.fixed(*rows, columns=f"{COLUMNS},hours_utc")
    assert geneva.check("HOME")["max_power_kw"] <= 1.127


def test_import_does_not_vouch_for_a_slipped_site(pair):
    pair.imported(HOME.replace("7.67", "-7.67"))
    assert pair.check("HOME", "--power", "30kW")["verdict"] == "undetermined"


def test_import_does_not_turn_an_assumed_power_into_a_known_one(geneva):
    site, columns = "HOME,SUI,1089,47,7.67", "name,administration,frequency_khz,latitude,longitude"
    geneva.imported(VICTIM)
    geneva.fixed(f"{site},100", columns=f"{columns},emrp_kw")
    geneva.imported(f"{site},100,", columns=f"{columns},power_kw,emrp_kw")
    assert geneva.check("HOME", "--power", "110kW")["verdict"] == "undetermined"


def test_kinder_soil_of_a_case_does_not_erase_its_step(geneva):
    rows = (f"{HOME},30,day", "THEIRS,D,1089,48.3,8.6,10,short-vertical,30,day")
    geneva.fixed(*rows, columns=f"{SOIL},period")
    geneva.applied(geneva.opened("HOME", "--conductivity", 1, "--power", "1.12kW"))
    assert geneva.check("HOME", "--conductivity", 30)["max_power_kw"] == within_db(1.122, 0.01)


def test_station_beside_a_low_power_channel_cannot_rise(geneva):
    geneva.fixed("OLD,SUI,1484,46.95,7.45,1,short-vertical", VICTIM)
    verdicts = [geneva.check("OLD", "--power", kw)["verdict"] for kw in ("0.5kW", "100kW")]
    assert verdicts == ["compliant", "undetermined"]


def test_edition_that_undoes_a_step_gives_its_room_back(pair):
    step(pair, "HOME")
    pair.imported(HOME, VICTIM, options=EDITION)
    assert pair.check("HOME")["max_power_kw"] == BY_HAND_KW


def test_edition_that_puts_the_victim_on_the_raster_keeps_its_baseline(geneva):
    ours, theirs = (
        "HOME,SUI,162,47,7.67,1,short-vertical,A",
        "LONG,F,164,47.17,2.2,100,short-vertical,B",
    )
    geneva.fixed(ours, theirs, columns=LICENCE)
    stepped_kw = step(geneva, "HOME")
    geneva.imported(theirs.replace("164", "162"), columns=LICENCE, options=EDITION)
    assert geneva.check("HOME")["max_power_kw"] == within_db(stepped_kw, 0.05)


def test_horizon_table_of_an_array_is_safe_only_where_the_array_is(geneva):
    geneva.fixed(HOME, "NEAR,I,1089,45.5,9.9,10,short-vertical")
    second = {
        "height_deg": 90,
        "field_ratio": 0.9,
        "phase_deg": -90,
        "spacing_deg": 90,
        "bearing_deg": 314,
    }
    array = "tower-array:" + json.dumps({"towers": [{"height_deg": 90}, second]})
    fields = (
        station(antenna=array).pattern().field_mv_m(np.zeros(1), np.radians(np.arange(0, 360, 10)))
    )
    table = "tabulated:" + json.dumps({"gains_db": (20 * np.log10(fields / 300)).tolist()})
    real, tabled = (geneva.check("HOME", "--antenna", antenna) for antenna in (array, table))
    assert tabled["safe_power_kw"] <= real["max_power_kw"] < tabled["max_power_kw"]


def test_table_that_stops_short_of_the_zenith_loses_no_gain():
    elevations = [0, 10, 20, 30]
    gains_db = [[20 * math.log10(math.cos(math.radians(angle))) - 6] for angle in elevations]
    table = "tabulated:" + json.dumps({"gains_db": gains_db, "elevations_deg": elevations})
    assert station(antenna=table).pattern().peak_mv_m == pytest.approx(300, rel=0.01)


def test_more_power_under_the_same_peak_is_another_antenna(geneva):
    columns = f"{COLUMNS},emrp_kw"
    geneva.fixed("HOME,SUI,1089,47,7.67,100,directional,400", f"{VICTIM},", columns=columns)
    geneva.imported("HOME,SUI,1089,47,7.67,400,directional,400", columns=columns)
    assert asked(geneva.check("HOME")) == ("needs-coordination", ["I"])


def test_cap_counts_the_gain_that_a_mast_has_on_a_new_frequency(geneva):
    geneva.fixed("HOME,SUI,540,47,7.67,1,vertical:110m", VICTIM.replace("1089", "540"))
    number = geneva.opened("HOME", "--power", "80kW")
    geneva.agrees(number, "I", "--max-power", "80kW")
    geneva.applied(number)
    assert asked(geneva.check("HOME", "--frequency", "1530kHz"))[1] == ["I"]


@pytest.mark.parametrize(
    "imported", [f"{BIG},", "TEST,SUI,1089,47,7.67,0.001,short-vertical,2300-2330"]
)
def test_no_import_puts_an_interferer_on_the_air_at_the_proposals_hours(geneva, imported):
    columns = f"{COLUMNS},hours_utc"
    geneva.fixed(f"{HOME},1700-2000", f"{VICTIM},", f"{BIG},2200-0200", columns=columns)
    geneva.imported(imported, columns=columns)
    assert geneva.check("HOME")["max_power_kw"] == 1


def test_unknown_present_antenna_may_be_a_half_wave_that_sends_little_upwards(geneva):
    theirs, change = (
        "THEIRS,D,1098,48.3,8.6,10,short-vertical,night",
        ("--antenna", "vertical:0.25wl"),
    )
    geneva.fixed("HOME,SUI,1089,47,7.67,100,,night", theirs, columns=PERIOD)
    safe_kw = geneva.check("HOME", *change)["safe_power_kw"]
    known = Geneva(geneva.desk)
    known.fixed("HOME,SUI,1089,47,7.67,100,vertical:0.5wl,night", theirs, columns=PERIOD)
    assert safe_kw <= known.check("HOME", *change)["max_power_kw"] * 1.02


def test_site_in_the_americas_is_not_under_geneva(geneva):
    geneva.fixed("GUAD,F,1089,16.2,-61.6,1,short-vertical", "ANG,G,1503,18.2,-63,10,short-vertical")
    assert geneva.check("GUAD", "--power", "500kW")["verdict"] == "undetermined"


def test_import_of_a_kinder_soil_buys_no_power(geneva):
    theirs = "THEIRS,D,1089,48.3,8.6,5,short-vertical,1,day"
    geneva.fixed(f"{HOME},10,day", theirs, columns=f"{SOIL},period")
    recorded_kw = geneva.check("HOME")["max_power_kw"]
    geneva.imported(f"{HOME},1,day", columns=f"{SOIL},period")
    assert geneva.check("HOME")["max_power_kw"] == recorded_kw


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [({300: "2100-0300", 1: "0300-2100"}, "1700-2000"), ({300: "0900-2400"}, "0100-1000")],
)
def test_interferer_must_be_as_strong_in_the_proposals_dark_hours(geneva, theirs, ours):
    rows = [f"JAM,HRV,1089,45.5,16,{kw},short-vertical,{hours}" for kw, hours in theirs.items()]
    geneva.fixed(f"{VICTIM},", *rows, columns=f"{COLUMNS},hours_utc")
    assert "I" in asked(geneva.check(*new("N", "47,7.67", "2kW", "--hours-utc", ours)))[1]


def test_older_agreement_does_not_override_a_newer_cap(pair):
    older, newer = (pair.opened("HOME", "--power", kw) for kw in ("100kW", "20kW"))
    pair.agrees(older, "I")
    pair.agrees(newer, "I", "--max-power", "20kW")
    pair.applied(newer)
    assert "must agree again" in pair.desk.not_allowed("case", "approve", older)
    pair.desk.done("case", "coordinate", older, "I", "agreed")
    pair.applied(older)


def test_agreement_does_not_settle_a_step_that_came_after_it(pair):
    number = pair.opened(*new("N", "46.2,9", "1W", frequency="1098kHz"))
    pair.agrees(number, "I")
    pair.applied(pair.opened("HOME", "--power", "1.12kW"))
    pair.applied(number)
    assert pair.check("HOME")["max_power_kw"] == BY_HAND_KW


def test_import_of_a_kinder_audio_class_buys_no_power(geneva):
    columns = f"{COLUMNS},audio_class"
    geneva.fixed(f"{HOME},A", "THEIRS,D,1098,48.3,8.6,10,short-vertical,A", columns=columns)
    recorded_kw = geneva.check("HOME")["max_power_kw"]
    geneva.imported(f"{HOME},D", columns=columns)
    assert geneva.check("HOME")["max_power_kw"] == recorded_kw


@pytest.mark.parametrize("row", [HOME, VICTIM])
def test_night_row_off_the_record_does_not_take_over_the_dark_hours(geneva, row):
    columns = f"{PERIOD},hours_utc"
    rows = (f"{each},day,0400-2400" if each == row else f"{each},," for each in (HOME, VICTIM))
    geneva.fixed(*rows, columns=columns)
    weak = row.replace(",1,", ",0.01,").replace(",10,", ",0.01,")
    geneva.imported(f"{weak},night,", columns=columns)
    chosen = ("--select", "period=day") * (row == HOME)
    assert geneva.check("HOME", *chosen)["max_power_kw"] <= 1.127


def test_kinder_soil_two_kilometres_away_buys_no_power(geneva):
    theirs = "THEIRS,D,1089,49.5,9,10,short-vertical,10,day"
    geneva.fixed(f"{HOME},30,day", theirs, columns=f"{SOIL},period")
    geneva.imported(f"{HOME.replace(',47,', ',46.98,')},1,day", columns=f"{SOIL},period")
    assert geneva.check("HOME")["max_power_kw"] < 1.3


def test_case_does_not_put_an_imported_audio_class_on_record(geneva):
    columns = f"{COLUMNS},audio_class"
    geneva.fixed(f"{HOME},A", "THEIRS,D,1098,48.3,8.6,10,short-vertical,A", columns=columns)
    recorded_kw = geneva.check("HOME")["max_power_kw"]
    geneva.imported(f"{HOME},D", columns=columns)
    geneva.applied(geneva.opened("HOME", "--power", "1kW"))
    assert geneva.check("HOME")["max_power_kw"] == recorded_kw


@pytest.mark.parametrize("stated", [False, True])
def test_short_move_does_not_put_a_kinder_soil_on_record(geneva, stated):
    theirs = "THEIRS,D,1089,51,9,10,short-vertical,10,day"
    geneva.fixed(f"{HOME},30,day", theirs, columns=f"{SOIL},period")
    move = ("--site", "46.97,7.67", "--conductivity", "1") * stated
    if not stated:
        geneva.imported(f"{HOME.replace(',47,', ',46.97,')},1,day", columns=f"{SOIL},period")
    geneva.applied(geneva.opened("HOME", "--power", "1kW", *move))
    assert "D" in asked(geneva.check("HOME", "--power", "20kW"))[1]


def test_retuning_the_night_row_does_not_lend_the_days_power_to_the_night(geneva, monkeypatch):
    """Such a case is refused now, but an upgraded register may hold one."""
    monkeypatch.setattr(
        "compliance.studies.check.periods.parts.require_no_row_widened", lambda *_: None
    )
    by_day = f"{HOME.replace(',1,', ',100,')},day,0400-2400"
    geneva.fixed(by_day, f"{HOME},night,", f"{VICTIM},,", columns=f"{PERIOD},hours_utc")
    geneva.applied(geneva.opened("HOME", "--select", "period=night", "--frequency", "1404kHz"))
    assert "I" in asked(geneva.check("HOME", "--select", "period=day"))[1]
    assert geneva.flagged() == {"HOME"}


def test_short_move_from_the_night_row_does_not_lend_the_days_power_to_the_night(geneva):
    by_day = f"{HOME.replace(',1,', ',100,')},day,0400-2000"
    by_night = f"{HOME.replace(',47,', ',46.9833,')},night,"
    geneva.fixed(by_day, by_night, f"{VICTIM},,", columns=f"{PERIOD},hours_utc")
    assert "I" in asked(geneva.check("HOME", "--select", "period=day", "--site", "47.005,7.67"))[1]


def test_new_row_of_a_transmitter_brings_no_kinder_audio_class(geneva):
    columns = f"{PERIOD},audio_class"
    theirs = "THEIRS,I,1098,42.42,12.67,10,short-vertical,,"
    geneva.fixed(f"{HOME},day,A", theirs, columns=columns)
    geneva.imported(f"{HOME.replace(',1,', ',2,')},night,D", columns=columns)
    assert "I" in asked(geneva.check("HOME", "--select", "period=night"))[1]


def test_new_row_at_a_recorded_site_brings_no_kinder_soil(geneva):
    theirs = "THEIRS,D,1089,51,9,10,short-vertical,10,day"
    geneva.fixed(f"{HOME.replace('1089', '1098')},30,day", theirs, columns=f"{SOIL},period")
    geneva.imported(f"{HOME.replace(',1,', ',15,')},1,day", columns=f"{SOIL},period")
    assert "D" in asked(geneva.check("HOME", "--select", "frequency_khz=1089"))[1]


@pytest.mark.parametrize("night_kw", [1, 10])
def test_day_rows_that_fill_the_clock_keep_a_victims_night(geneva, night_kw):
    by_night = VICTIM.replace(",10,", f",{night_kw},")
    rows = (f"{HOME},,", f"{VICTIM},day,0400-2200", f"{by_night},day,2200-0400")
    geneva.fixed(*rows, columns=f"{PERIOD},hours_utc")
    assert geneva.check("HOME")["max_power_kw"] <= 1.127


def test_own_day_rows_that_fill_the_clock_are_judged_in_their_dark_hours(geneva):
    rows = (f"{HOME},day,0500-1900", f"{HOME},day,1900-0500", f"{VICTIM},,")
    geneva.fixed(*rows, columns=f"{PERIOD},hours_utc")
    late = ("HOME", "--select", "hours_utc=1900-0500")
    assert geneva.check(*late)["max_power_kw"] == BY_HAND_KW


def test_soil_of_a_site_counts_for_a_row_on_a_far_channel(geneva):
    theirs = "THEIRS,D,1089,51,9,10,short-vertical,10,day"
    geneva.fixed("OLD,SUI,558,47,7.67,1,short-vertical,30,day", theirs, columns=f"{SOIL},period")
    proposal = new("N", "47,7.67", "1kW", "--period", "day")
    on_wet_soil_kw = geneva.check(*proposal, "--conductivity", 30)["max_power_kw"]
    assert geneva.check(*proposal)["max_power_kw"] == on_wet_soil_kw
    assert geneva.check(*proposal, "--conductivity", 1)["safe_power_kw"] <= on_wet_soil_kw


def test_moving_away_and_back_sheds_no_soil(geneva):
    theirs = "THEIRS,D,1089,51,9,10,short-vertical,10,day"
    geneva.fixed(f"{HOME},30,day", theirs, columns=f"{SOIL},period")
    recorded_kw = geneva.check("HOME")["max_power_kw"]
    for site in ("46.2,7.67", "47,7.67"):
        geneva.applied(geneva.opened("HOME", "--site", site))
    assert geneva.check("HOME")["max_power_kw"] <= recorded_kw


def test_power_gained_on_a_kinder_soil_does_not_move_to_a_better_one(geneva):
    theirs = "THEIRS,D,1089,51,9,10,short-vertical,10,day"
    geneva.fixed(f"{HOME},30,day", theirs, columns=f"{SOIL},period")
    assert geneva.check("HOME")["max_power_kw"] < 20
    geneva.applied(geneva.opened("HOME", "--conductivity", 1, "--power", "20kW"))
    assert "D" in asked(geneva.check("HOME", "--site", "46.95,7.67", "--conductivity", 30))[1]


def test_record_of_medium_wave_alone_decides_nothing_at_long_wave(pair):
    proposal = new("LONG", "47,7.67", "500kW", frequency="162kHz")
    assert pair.check(*proposal)["verdict"] == "undetermined"


def test_small_island_decides_a_low_power_distance(geneva):
    """Kastellorizo is 17 km from the first site, and Rhodes over 120 km."""
    geneva.fixed(VICTIM)
    proposal = new("N", "36.3,29.6", "50W", frequency="1485kHz", administration="TUR")
    findings = geneva.check(*proposal)["findings"]
    nearest_km = min(f["distance_km"] for f in findings if f["administration"] == "GRC")
    assert nearest_km < 20


def table(elevations_deg, gain_db=0, **keys):
    """An antenna that is the same all round and at each of these elevations."""
    rows = {"elevations_deg": elevations_deg, "gains_db": [[gain_db]] * len(elevations_deg)}
    return "tabulated:" + json.dumps(rows | keys)


def quoted(antenna):
    return '"' + antenna.replace('"', '""') + '"'


def test_edition_takes_no_unlisted_column_from_the_register(pair):
    pair.imported(f"{HOME},10", columns=f"{COLUMNS},emrp_kw")
    (edition,) = pair.imported(HOME, VICTIM, options=EDITION)["editions"]
    assert edition["raised"] == []
    assert asked(pair.check("HOME")) == ("needs-coordination", ["I"])


def test_edition_takes_a_station_that_was_not_on_record_as_it_lists_it(pair):
    small = "SMALL,SUI,1089,46.2,9,0.1,short-vertical"
    pair.imported(f"{small},1", columns=f"{COLUMNS},emrp_kw")
    pair.imported(HOME, VICTIM, small, options=EDITION)
    assert asked(pair.check("SMALL")) == ("needs-coordination", ["I"])


def test_edition_that_renames_and_shifts_a_station_keeps_a_partners_cap(pair):
    number = pair.opened("HOME", "--power", "4kW")
    pair.agrees(number, "I", "--max-power", "4kW")
    pair.applied(number)
    pair.imported("HEIM,SUI,1089,47.05,7.67,4,short-vertical", VICTIM, options=EDITION)
    assert asked(pair.check("HEIM", "--power", "4.1kW")) == ("needs-coordination", ["I"])


def test_table_gives_a_present_station_no_credit_above_its_last_row(geneva):
    # From 140 km, the ray by the F layer leaves at 72°.
    rows = [
        f"HOME,SUI,1089,47,7.67,100,{quoted(table([0, 10, 20]))}",
        "NEAR,D,1089,48.2,8.2,1000,short-vertical",
    ]
    geneva.fixed(*rows)
    result = geneva.check("HOME", "--antenna", "dipole-array:1x1:0.2wl:0deg", "--power", "5kW")
    (finding,) = [f for f in result["findings"] if f["administration"] == "D"]
    assert (finding["verdict"], finding["period"]) == ("needs-coordination", "night")


def test_table_of_the_horizon_alone_may_be_a_half_wave_mast(geneva):
    geneva.fixed(HOME, VICTIM)
    where = new("LOW", "30,-8", "1kW", frequency="1485kHz", administration="MRC")
    geneva.desk.done("plan", "fix-reference", "ge75", "--complete")
    result = geneva.check(*where[:-1], table([0]))
    doubts = {doubt["code"]: doubt for doubt in result["doubts"]}
    # A half wave gives 380 mV/m where a short vertical gives 300, and the cap is 1 kW e.m.r.p.
    assert doubts["unknown-antenna"]["verdict"] == "non-compliant"
    assert result["safe_power_kw"] <= (300 / 380) ** 2 * 1.01


def test_gain_that_no_mast_has_marks_an_interferer_as_directional(geneva):
    beam = "BEAM,GRC,1089,38,23.7,100,,1000"
    geneva.fixed(f"{HOME},", f"{VICTIM},", beam, columns=f"{COLUMNS},emrp_kw")
    result = geneva.check("HOME")
    assert result["max_power_kw"] > 2
    assert "unknown-patterns" in {doubt["code"] for doubt in result["doubts"]}
    assert result["safe_power_kw"] <= 1.127


def test_table_over_real_ground_names_whom_its_ground_wave_would_affect(geneva):
    by_day = (
        "HOME,SUI,1089,47,7.67,1,short-vertical,day",
        "NEAR,D,1089,48.2,8.2,10,short-vertical,day",
    )
    geneva.fixed(*by_day, columns=PERIOD)
    rows = {"elevations_deg": [0, 30, 60, 90], "gains_db": [[-200], [0], [-6], [-200]]}
    antenna = "tabulated:" + json.dumps(rows | {"real_ground": True})
    result = geneva.check("HOME", "--antenna", antenna, "--power", "500kW")
    assert asked(result) == ("undetermined", ["D"])
