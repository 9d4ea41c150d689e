"""Ebert's case. Expected figures are from an independent recomputation of the paper's equations."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import PAPER_ARRAY, TRUE_ARRAY, check, judged, partner, relay, station, within_db


@pytest.mark.parametrize(
    ("symbol", "distance_km", "azimuth_deg", "field", "limit", "max_power_kw"),
    [("S", 989.1, 20.69, 39.58, 49.16, 1318), ("POR", 1448.8, 242.03, 38.47, 47.74, 1223)],
)
def test_array_at_the_papers_points(symbol, distance_km, azimuth_deg, field, limit, max_power_kw):
    finding = partner(check(power_kw=145, antenna=PAPER_ARRAY), symbol)
    assert finding.distance_km == pytest.approx(distance_km, abs=0.05)
    assert finding.azimuth_deg == pytest.approx(azimuth_deg, abs=0.005)
    assert (finding.field_dbuv_m, finding.limit_dbuv_m) == pytest.approx((field, limit), abs=0.05)
    assert finding.margin_db == pytest.approx(limit - field, abs=0.05)
    assert finding.max_power_kw == within_db(max_power_kw, 0.05)


def test_portugal_sets_the_maximum():
    result = check(power_kw=145, antenna=PAPER_ARRAY)
    assert (result.verdict, result.max_power_kw) == ("compliant", 1223)
    assert result.limited_by.administration == "POR"


def test_field_before_is_the_masts_of_table_iii():
    result = check(power_kw=145, antenna=PAPER_ARRAY)
    assert partner(result, "S").field_before_dbuv_m == pytest.approx(48.98, abs=0.05)


@pytest.mark.parametrize(
    ("symbol", "place", "distance_km", "max_power_kw"),
    [("S", (55.38, 12.83), 965.7, 1162), ("POR", (41.57, -6.21), 1298.9, 685)],
)
def test_array_at_the_nearest_points(symbol, place, distance_km, max_power_kw):
    finding = partner(check(antenna=PAPER_ARRAY, at="nearest-point"), symbol)
    assert (finding.latitude, finding.longitude) == pytest.approx(place, abs=0.01)
    assert finding.distance_km == pytest.approx(distance_km, abs=0.1)
    assert finding.max_power_kw == within_db(max_power_kw, 0.15)


def test_array_with_its_patterns_constant():
    result = check(antenna=TRUE_ARRAY)
    assert partner(result, "S").max_power_kw == within_db(663, 0.05)
    assert partner(result, "POR").max_power_kw == within_db(616, 0.05)


def test_stricter_outcomes_stand_beside_the_answer():
    result = check(power_kw=650, antenna=PAPER_ARRAY)
    assert result.verdict == "compliant"
    assert [
        (a.integrated_constants, a.at, a.verdict, a.max_power_kw) for a in result.alternatives[:5]
    ] == [
        (True, None, "non-compliant", within_db(616, 0.05)),
        (False, "nearest-point", "compliant", within_db(685, 0.15)),
        (True, "nearest-point", "non-compliant", within_db(345, 0.15)),
        (False, "whole-territory", "compliant", within_db(654, 0.05)),
        (True, "whole-territory", "non-compliant", within_db(329, 0.05)),
    ]
    assert "3.0 dB" in result.warnings[0]
    assert "non-compliant" in result.warnings[0]
    assert "150 km closer" in result.warnings[1]


def test_network_shares_one_allowance():
    result = check(stations=[station(), relay()], antenna=PAPER_ARRAY)
    assert partner(result, "S").max_power_kw == within_db(1054, 0.05)
    assert partner(result, "POR").max_power_kw == within_db(1009, 0.05)
    assert partner(result, "S").others_share == pytest.approx(1 / 5)


@pytest.mark.parametrize(
    "change", [{"frequency_khz": 1566}, {"administration": "S"}, {"period": "day"}]
)
def test_stations_outside_the_network_take_nothing(change):
    assert check(stations=[station(), relay(**change)], antenna=PAPER_ARRAY).max_power_kw == 1223


def test_offset_carrier_stays_in_the_network():
    result = check(stations=[station(), relay(frequency_khz=1562.02)], antenna=PAPER_ARRAY)
    assert result.max_power_kw == within_db(1009, 0.05)


def test_verticals_alone():
    assert check(antenna="vertical:0.25wl").max_power_kw == within_db(5.83, 0.05)
    for antenna in ("vertical:0.5wl", "vertical:0.625wl"):
        result = check(antenna=antenna, power_kw=5)
        assert (result.verdict, result.max_power_kw) == ("compliant", 5)
        assert check(antenna=antenna, power_kw=5.0001).verdict == "non-compliant"


def test_night_is_shown_unless_the_day_decides():
    assert partner(check(), "S").field_dbuv_m == pytest.approx(48.98, abs=0.05)  # Table III
    assert partner(check(), "S").max_power_kw == 5  # by day this mast is its own reference
    assert partner(check(power_kw=5.1), "S").period == "day"
    busy_day = check(stations=[station(), relay(period="day", power_kw=4)], power_kw=1)
    assert partner(busy_day, "S").period == "day"
    assert busy_day.max_power_kw == within_db(5 - 4 * 1.604 / 2.20, 0.05)  # Table II


def test_by_day_only_the_ground_wave_counts():
    # Table II: 5 kW · 2.20 / 1.095.
    assert check(antenna="vertical:0.25wl", period="day").max_power_kw == within_db(10.05, 0.05)
    silent = check(antenna=PAPER_ARRAY, period="day", power_kw=5000)
    # Its ideal null along the ground counts as 30 dB below its peak: 2 × 2 × 127 mV/m · sin(72°).
    assert silent.verdict == "non-compliant"
    assert silent.max_power_kw == within_db(5 * (444 / 483) ** 2 * 1000, 0.05)


def test_exhausted_allowance_leaves_nothing():
    result = check(stations=[station(), relay(power_kw=5)], antenna=PAPER_ARRAY, power_kw=0.001)
    assert (result.verdict, result.max_power_kw) == ("non-compliant", 0)


antennas = st.one_of(
    st.floats(0.05, 1.2).map("vertical:{}wl".format),
    st.builds(
        "dipole-array:{0}x{0}:{1}wl:{2}deg".format,
        st.integers(1, 4),
        st.floats(0.1, 0.5),
        st.floats(0, 360),
    ),
)


@settings(max_examples=25)
@given(antennas, st.floats(46, 47.6), st.floats(6.5, 10), st.floats(0.01, 4), st.booleans())
def test_maximum_passes_and_one_percent_more_fails(antenna, latitude, longitude, relay_kw, nearest):
    case = {
        "stations": [station(), relay(power_kw=relay_kw)],
        "at": "nearest-point" if nearest else None,
        "antenna": antenna,
        "latitude": latitude,
        "longitude": longitude,
    }
    maximum = judged(**case).max_power_kw
    assert judged(**case, power_kw=maximum).verdict == "compliant"
    assert judged(**case, power_kw=maximum * 1.01).verdict == "non-compliant"
    assert float(f"{maximum:.4g}") == maximum


@given(antennas, st.floats(0.01, 2000))
def test_twice_the_power_gives_3_01_db(antenna, power_kw):
    once, twice = (partner(judged(antenna=antenna, power_kw=power_kw * n), "S") for n in (1, 2))
    assert twice.field_dbuv_m - once.field_dbuv_m == pytest.approx(3.0103, abs=1e-4)
    assert twice.max_power_kw == once.max_power_kw
