"""Under plans without a record too, nothing doubtful helps a proposal."""

import datetime

import pytest

from compliance.model.check.proposal import Proposal
from compliance.model.plan.plan import Plan
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.studies.check.assess import assess
from tests.support import GE75, cap, check, snapshot, station, within_db

TODAY = datetime.date(2026, 12, 1)
LISBON = {"name": "Lisbon", "administration": "POR", "latitude": 38.7, "longitude": -9.1}
INNSBRUCK = {"name": "Innsbruck", "administration": "AUT", "latitude": 47.27, "longitude": 11.4}
SHORT_WAVE = {"method": "hf", "method_constants": {"sunspot_number": 100}, "points": [LISBON]}
AT_POINTS = {"at": "named-points", "kind": "field-limit", "scope": "network"}
RATIO = {
    "kind": "protection-ratio",
    "at": "named-points",
    "ratios": [{"offset_khz": 0, "ratio_db": 17}],
    "min_field_dbuv_m": 40,
}
JUNE, DECEMBER = "2027-06-01/2027-06-30", "2026-12-01/2026-12-31"


def plan(*rules, **keys):
    rules = [{"id": f"rule-{n}", "source": "Art. 1", **rule} for n, rule in enumerate(rules)]
    return Plan(**{"id": "own", "title": "Own", "channel_list": "none", "rules": rules} | keys)


def mast(name, **changes):
    values = {"latitude": 47, "longitude": 8, "antenna": "short-vertical", "power_kw": 1}
    return station(name=name, **values | changes)


def short_wave(name, **changes):
    return mast(name, **{"frequency_khz": 6100, "antenna": "vertical:0.25wl"} | changes)


def outcome(plans, stations, **change):
    """Of a change to the first station."""
    proposal = Proposal(station=stations[0].name, **change)
    return assess(snapshot(plans, stations), proposal, today=TODAY)


def priced(result):
    return {doubt.code: doubt.max_power_kw for doubt in result.doubts}


def test_low_emrp_beside_a_high_power_is_no_gain_below_one():
    beam = check(antenna="directional", power_kw=500, emrp_kw=1)
    assert beam.max_power_kw <= check(antenna="short-vertical").max_power_kw


def test_network_is_summed_at_its_busiest_time():
    rows = [("A", 25, "0600-1200"), ("B", 20, "1200-1800"), ("C", 20, "1200-1800")]
    others = [mast(name, power_kw=kw, hours_utc=hours, latitude=46.5) for name, kw, hours in rows]
    assert outcome([plan(cap(50, "network"))], [mast("N"), *others]).max_power_kw == 10


def test_short_wave_row_of_the_noon_does_not_displace_that_of_the_night():
    limit = plan(AT_POINTS | {"protects": ["POR"], "limit_dbuv_m": 50}, **SHORT_WAVE)
    ours = short_wave("N", hours_utc="1100-2300", season=JUNE, longitude=7.4)
    noon, night = (
        short_wave("B", power_kw=100, hours_utc=h, season=JUNE) for h in ("1100-1200", "2200-2300")
    )
    assert outcome([limit], [ours, noon, night]).max_power_kw == 0


def test_short_wave_network_is_summed_across_the_sunset():
    limit = plan(AT_POINTS | {"protects": ["POR"], "limit_dbuv_m": 50}, **SHORT_WAVE)
    when = {
        "administration": "F",
        "frequency_khz": 9600,
        "hours_utc": "1545-1615",
        "season": DECEMBER,
    }
    west = short_wave("W", latitude=48.3, longitude=-4, **when)
    east = short_wave("E", latitude=48.6, longitude=7.7, power_kw=45, **when)
    assert outcome([limit], [west, east]).max_power_kw < outcome([limit], [west]).max_power_kw / 2


@pytest.mark.parametrize("hours", ["2200-0200", "1200-1615"])
def test_clock_hours_count_at_night_whatever_the_period_says(hours):
    limit = plan(
        AT_POINTS | {"protects": ["AUT"], "limit_dbuv_m": 40},
        method="ebert-1970",
        points=[INNSBRUCK],
    )
    by_day = outcome([limit], [mast("A", period="day", hours_utc=hours)])
    assert by_day.max_power_kw == outcome([limit], [mast("A")]).max_power_kw


def test_cap_for_the_night_leaves_a_short_wave_station_of_the_noon_alone():
    caps = plan(cap(10, period="night"), cap(100, period="day"))
    assert outcome([caps], [short_wave("A", hours_utc="1100-1200")]).max_power_kw == 100


def test_ground_wave_alone_waives_no_distance_at_night():
    distances = [{"emrp_kw": 1, "land_km": 20}, {"emrp_kw": 1000, "land_km": 300}]
    near = plan({"kind": "coordination-distance", "distances": distances}, method="ground-wave")
    result = outcome([near], [mast("A", power_kw=2)], power_kw=100, antenna="vertical:0.9wl")
    assert result.verdict == "needs-coordination"


def test_kinder_soil_after_a_short_move_is_a_doubt():
    limit = plan(
        AT_POINTS | {"protects": ["AUT"], "limit_dbuv_m": 40},
        method="ground-wave",
        points=[INNSBRUCK],
    )
    present = [mast("A", period="day", conductivity_ms_m=10)]
    wet, dry = (outcome([limit], present, longitude=8.04, conductivity_ms_m=s) for s in (10, 0.5))
    assert priced(dry)["recorded-soil"] == wet.max_power_kw < dry.max_power_kw


def test_plans_are_those_of_the_coming_season():
    now, later = plan(cap(500)), plan(cap(50), id="later", valid_from="2027-06-15")
    assert outcome([now, later], [mast("A", season=JUNE)]).max_power_kw == 50
    expired = plan(cap(500), valid_until="2027-01-01")
    assert outcome([expired], [mast("A", season=JUNE)]).verdict == "undetermined"


def victim(**changes):
    where = {"administration": "G", "latitude": 52.3, "longitude": -2.7, "hours_utc": "1200-1300"}
    return short_wave("V", **where | changes)


def test_short_wave_station_with_no_antenna_may_be_served_anywhere():
    ours = short_wave("N", frequency_khz=9600, power_kw=100, hours_utc="1200-1300", season=DECEMBER)
    theirs = victim(frequency_khz=9600, power_kw=5, antenna="assumed-short-vertical")
    assert outcome([plan(RATIO, **SHORT_WAVE)], [ours, theirs]).verdict == "undetermined"


def test_overstated_wanted_field_buys_no_power():
    ours, rule = short_wave("N", hours_utc="2200-2300", season=DECEMBER), plan(RATIO, **SHORT_WAVE)
    plain, stated = (
        outcome(
            [rule], [ours, victim(power_kw=100, hours_utc="2200-2300", emrp_kw=kw)]
        ).max_power_kw
        for kw in (None, 2000)
    )
    assert stated <= plain


def test_point_that_is_served_only_over_wet_soil_is_a_doubt():
    rule = plan(RATIO | {"min_field_dbuv_m": 60}, method="ground-wave", points=[INNSBRUCK])
    theirs = mast("V", administration="AUT", latitude=47.27, longitude=12.3, power_kw=10)
    result = outcome([rule], [mast("N", longitude=9, period="day"), theirs])
    assert (result.max_power_kw, "wetter-soil" in priced(result)) == (None, True)


def test_other_rows_do_not_vouch_for_a_partners_season():
    ours = short_wave("N", hours_utc="1200-1300", season=JUNE)
    stale, far = (
        victim(season="2027-03-28/2027-06-01"),
        {"administration": "E", "frequency_khz": 17700},
    )
    for rule, other in ((RATIO | {"protects": ["G"]}, {"season": JUNE}), (RATIO, {})):
        stations = [ours, stale, short_wave("X", latitude=40, longitude=-3, **far, **other)]
        assert outcome([plan(rule, **SHORT_WAVE)], stations).verdict == "undetermined"


@pytest.mark.parametrize("protects", [{}, {"protects": ["G"]}])
def test_an_all_year_row_does_not_vouch_for_its_countrys_next_season(protects):
    ours = short_wave("N", hours_utc="1200-1300", season=JUNE)
    stale = victim(season="2027-03-28/2027-05-31")
    signal = stale.changed({"name": "Time signal", "frequency_khz": 17700, "season": None})
    result = outcome([plan(RATIO | protects, **SHORT_WAVE)], [ours, stale, signal])
    assert result.verdict == "undetermined"
    (note,) = [note for note in result.notes if note.code == "season-unknown"]
    assert "only for 2027-03-28/2027-05-31." in note.text


def test_ratio_of_a_small_offset_does_not_replace_that_of_the_channel():
    ratios = [{"offset_khz": 0, "ratio_db": 30}, {"offset_khz": 0.5, "ratio_db": 20}]
    keys = {"ratios": ratios, "sky_wave_ratios": ()}
    rule = type(GE75.referenced_rules[0])(**dict(GE75.referenced_rules[0]) | keys)
    others = [mast("B", frequency_khz=khz) for khz in (1562, 1562.5)]
    assert ratios_db(rule, [mast("A")], others).tolist() == [[30, 20]]


def test_unknown_antenna_is_a_doubt_under_a_cap_on_the_emrp():
    result = outcome([plan(cap(10, measure="emrp"))], [mast("A", antenna="assumed-short-vertical")])
    assert priced(result)["unknown-antenna"] == within_db(10 / 1.604, 0.02)  # Ebert 1970, Table II


def test_other_rows_go_by_their_clock_hours_too():
    half_wave = {"antenna": "vertical:0.5wl"}
    relay = mast("R", power_kw=4, latitude=46.5, period="day", hours_utc="0500-2300", **half_wave)
    ours = mast("Beromünster", period="night", **half_wave)
    assert check(stations=[ours, relay]).max_power_kw == within_db(5 - 4, 0.05)
    rule = plan(RATIO, method="ebert-1970", points=[INNSBRUCK])
    theirs = relay.changed({"administration": "AUT", "latitude": 47.27, "longitude": 11.6})
    assert outcome([rule], [ours, theirs]).max_power_kw is not None


@pytest.mark.parametrize("frequency_khz", [1562, 9600])
def test_network_cap_of_a_station_without_hours_is_summed_across_the_sunset(frequency_khz):
    channel = {"administration": "F", "frequency_khz": frequency_khz, "season": DECEMBER}
    west, east = (
        mast(name, latitude=48.4, longitude=east, power_kw=40, hours_utc="1600-1615", **channel)
        for name, east in (("W", -4), ("E", 7.7))
    )
    ours = mast("N", longitude=2, **channel)
    assert outcome([plan(cap(100, "network"))], [ours, west, east]).max_power_kw == 20


def test_short_wave_night_begins_with_the_months_earliest_sunset():
    # At 47N 7.4E the sun sets at 16:43 UTC in the middle of October, and at 16:18 at its end.
    night = AT_POINTS | {"protects": ["POR"], "limit_dbuv_m": 30, "period": "night"}
    when = {"hours_utc": "1600-1635", "season": "2027-10-01/2027-10-30"}
    ours = short_wave("N", frequency_khz=9600, longitude=7.4, **when)
    assert outcome([plan(night, cap(500), **SHORT_WAVE)], [ours]).max_power_kw < 1


def test_wanted_sky_wave_counts_at_its_worst_hour():
    # From 3 to 4 hours after sunset the method gives 55.3 wanted and 33.9 unwanted: 21.4 dB.
    point = {"name": "P", "administration": "F", "latitude": 44, "longitude": 1.5}
    ratio = RATIO | {"ratios": [{"offset_khz": 0, "ratio_db": 30}], "min_field_dbuv_m": 50}
    rule = plan(ratio, method="ebert-1970", points=[point], conductivity_ms_m=3)
    theirs = mast(
        "V",
        administration="F",
        latitude=47.5,
        longitude=1.5,
        power_kw=300,
        antenna="vertical:0.5wl",
    )
    assert (
        outcome([rule], [mast("N", power_kw=0.1, period="night"), theirs]).verdict
        == "non-compliant"
    )


def test_unknown_antennas_of_other_stations_are_doubts():
    unknown = {"antenna": "assumed-short-vertical"}
    other = mast("R", power_kw=30, latitude=46.5, **unknown)
    result = outcome([plan(cap(50, "network", measure="emrp"))], [mast("N"), other])
    assert priced(result)["unknown-network-antennas"] == pytest.approx(50 - 30 * 1.604, abs=0.15)
    rule = plan(RATIO | {"min_field_dbuv_m": 60}, method="ge75", points=[INNSBRUCK])
    theirs = mast("V", administration="AUT", latitude=47.27, longitude=11.8, power_kw=5, **unknown)
    assert "unknown-masts" in priced(outcome([rule], [mast("N", period="day"), theirs]))


def test_plan_must_be_in_force_for_the_whole_season():
    ends, begins = (
        plan(cap(9), valid_until="2027-06-15"),
        plan(cap(9), id="next", valid_from="2027-06-16"),
    )
    plans = ([ends], [begins], [ends, begins])
    verdicts = [outcome(each, [mast("A", season=JUNE)]).verdict for each in plans]
    assert verdicts == ["undetermined", "undetermined", "compliant"]


def test_short_wave_emrp_says_nothing_of_a_victims_steep_rays():
    point = {"name": "P", "administration": "AUT", "latitude": 47.8, "longitude": 15.3}
    when = {"hours_utc": "1100-1200", "season": JUNE}
    theirs = short_wave(
        "V",
        administration="AUT",
        latitude=48.1,
        longitude=16.4,
        power_kw=50,
        emrp_kw=50,
        antenna="assumed-short-vertical",
        **when,
    )
    rule = plan(RATIO, **SHORT_WAVE | {"points": [point]})
    assert (
        outcome([rule], [short_wave("N", power_kw=500, **when), theirs]).verdict == "undetermined"
    )


def test_kinder_soil_is_a_doubt_at_short_wave_too():
    point = {"name": "P", "administration": "D", "latitude": 47.9, "longitude": 8}
    limit = plan(
        AT_POINTS | {"protects": ["D"], "limit_dbuv_m": 30}, **SHORT_WAVE | {"points": [point]}
    )
    when = {"hours_utc": "0100-0200", "season": DECEMBER, "frequency_khz": 9600}
    ours = [short_wave("N", latitude=47.5, conductivity_ms_m=30, **when)]
    assert (
        outcome([limit], ours, conductivity_ms_m=1).safe_power_kw
        == outcome([limit], ours).max_power_kw
    )


def test_neither_an_idle_plan_nor_a_date_covers_for_one_that_ends():
    ends, idle = plan(cap(9), valid_until="2027-05-15"), plan(cap(9, binds="AUT"), id="idle")
    ours = [mast("A", season="2027-05-01/2027-06-30")]
    assert outcome([ends, idle], ours).verdict == "undetermined"
    assert outcome([ends], ours, date=TODAY, season=JUNE).verdict == "undetermined"


def test_cap_sums_a_night_station_where_the_sun_has_set_and_slots_one_at_a_time():
    french, limit = {"administration": "F", "frequency_khz": 9600}, plan(cap(100, "network"))
    west = mast("W", latitude=48.4, longitude=-4, hours_utc="1545-1615", season=DECEMBER, **french)
    east = mast("E", latitude=48.6, longitude=7.7, power_kw=80, period="night", **french)
    assert outcome([limit], [west, east]).max_power_kw == 20
    slots = [mast("B", power_kw=40, hours_utc=h, **french) for h in ("1545-1600", "1600-1615")]
    assert outcome([limit], [west, *slots]).max_power_kw == 60


def test_minutes_of_the_sunset_are_judged():
    point = {"name": "P", "administration": "POL", "latitude": 52.2, "longitude": 21}
    limit = plan(
        AT_POINTS | {"protects": ["POL"], "limit_dbuv_m": 30}, **SHORT_WAVE | {"points": [point]}
    )
    when = {"hours_utc": "1443-1448", "season": "2027-12-01/2027-12-02"}
    ours = short_wave(
        "N", administration="NOR", latitude=59.07, longitude=5.44, power_kw=500, **when
    )
    assert outcome([limit], [ours]).verdict == "non-compliant"


def test_night_and_day_stations_meet_between_two_sunsets():
    """In June the sun sets at about 19:20 UTC in Switzerland, and at 19:45 in central France."""
    warsaw = {"name": "Warsaw", "administration": "POL", "latitude": 52.23, "longitude": 21.01}
    rule = plan(RATIO, **SHORT_WAVE | {"points": [warsaw]})
    shared = {"frequency_khz": 9500, "power_kw": 100, "season": JUNE}
    theirs = short_wave("V", administration="F", longitude=1.9, period="day", **shared)
    ours = short_wave("N", period="night", **shared)
    assert outcome([rule], [ours, theirs]).verdict == "non-compliant"


def test_day_station_far_west_is_part_of_a_night_stations_network():
    rule = plan(cap(50, "network"), **SHORT_WAVE)
    ours = short_wave("N", period="night")
    allowed_kw = [
        outcome([rule], [ours, short_wave("D", period="day", power_kw=20, longitude=east)])
        for east in (8, 6)
    ]
    assert [each.max_power_kw for each in allowed_kw] == [50, 30]
