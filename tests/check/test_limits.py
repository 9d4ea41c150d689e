"""Power caps and field limits, worked by hand."""

import pytest

from tests.support import cap, check, field_limit, partner, relay, station, treaty, within_db

HALF_WAVE = {"antenna": "vertical:0.5wl"}
TWIN = station(name="Twin", power_kw=3, **HALF_WAVE)
# Table III: 5 kW on a half-wave mast gives 49.15 dBµV/m in Sweden, so 10 kW gives this.
TEN_KW_DBUV_M = 52.16


@pytest.mark.parametrize(("power_kw", "verdict"), [(7.5, "compliant"), (7.501, "non-compliant")])
def test_cap_per_station_ignores_the_network(power_kw, verdict):
    result = check([treaty(cap(7.5))], [station(), TWIN], power_kw=power_kw)
    assert (result.verdict, result.max_power_kw) == (verdict, 7.5)


def test_cap_per_network_leaves_the_rest():
    assert check([treaty(cap(7.5, "network"))], [station(), TWIN]).max_power_kw == 4.5
    assert check([treaty(cap(2, "network"))], [station(), TWIN]).max_power_kw == 0


def test_decimal_powers_add_up_exactly():
    network = [station(power_kw=0.2), relay(power_kw=0.1)]
    result = check([treaty(cap(0.3, "network"))], network)
    assert (result.verdict, result.max_power_kw) == ("compliant", 0.2)


def test_maximum_is_rounded_down():
    assert check([treaty(cap(1999.9))]).max_power_kw == 1999


@pytest.mark.parametrize(("period", "left_kw"), [("day", 4), ("night", 8), ("always", 4)])
def test_day_and_night_are_judged_apart(period, left_kw):
    network = [station(), relay(period="day", power_kw=6), relay(period="night", power_kw=2)]
    assert check([treaty(cap(10, "network"))], network, period=period).max_power_kw == left_kw


@pytest.mark.parametrize("allots", [{}, {"channel_list": "none", "channels": ()}])
@pytest.mark.parametrize(("limited", "free"), [("night", "day"), ("day", "night")])
def test_limit_for_one_time_of_day_says_nothing_about_the_other(limited, free, allots):
    plan = treaty(cap(10, period=limited), **allots)
    assert check([plan], period=limited).verdict == "compliant"
    for period in (free, "always"):
        result = check([plan], period=period)
        assert (result.verdict, result.max_power_kw) == ("undetermined", None)
        assert f"by {free}" in result.findings[-1].reason


def test_rule_that_protects_only_the_stations_own_country_limits_nothing():
    plan = treaty(field_limit(50, protects=["SUI"], at="nearest-point"))
    assert check([plan]).verdict == "undetermined"


def test_rule_on_an_overlapping_channel_is_named():
    plan = treaty(cap(10), cap(1, frequency_khz=1562), channel_list="none", channels=())
    assert '"rule-2"' in check([plan], frequency_khz=1563).warnings[0]
    assert check([plan], frequency_khz=1571).warnings == ()


def test_field_limit_for_one_station():
    result = check([treaty(field_limit(TEN_KW_DBUV_M))], [station(), TWIN], **HALF_WAVE)
    assert result.max_power_kw == within_db(10, 0.05)


def test_field_limit_for_the_root_of_the_networks_squares():
    plan = treaty(field_limit(TEN_KW_DBUV_M, "network"))
    result = check([plan], [station(), TWIN], **HALF_WAVE, power_kw=2)
    assert result.max_power_kw == within_db(7, 0.05)
    assert partner(result, "S").field_dbuv_m == pytest.approx(49.15, abs=0.05)
    assert partner(result, "S").limit_dbuv_m == TEN_KW_DBUV_M


def test_each_transmitters_nearest_point_is_tried():
    plan = treaty(field_limit(70, "network", protects=["F"], at="nearest-point"))
    geneva = relay(name="Geneva", latitude=46.2, longitude=6.14)
    result = check([plan], [station(power_kw=0.01), geneva])
    assert partner(result, "F").point == "Nearest point to Geneva"
    assert (result.verdict, result.max_power_kw) == ("non-compliant", 0)


def test_plan_names_the_method_and_the_ground():
    point = {
        "name": "At 200 km",
        "administration": "S",
        "latitude": 47.1896 + 1.79864,
        "longitude": 8.1755,
    }
    plan = treaty(field_limit(22.05), method="ground-wave", points=[point])
    result = check([plan], antenna="short-vertical")  # LFMF gives 12.05 dBµV/m for 1 kW
    assert result.max_power_kw == within_db(10, 0.05)
    assert any("sky wave" in warning for warning in result.warnings)


def test_station_that_comes_from_another_channel_had_no_field_before():
    result = check(stations=[station(frequency_khz=1566)], frequency_khz=1562)
    assert partner(result, "S").field_before_dbuv_m is None
