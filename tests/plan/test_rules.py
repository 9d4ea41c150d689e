"""The raster, the low-power channels and protection ratios."""

import pytest

from compliance.model.check.proposal import Proposal
from compliance.studies.check.assess import for_partner
from compliance.studies.design.orient import orient
from tests.plan.test_usable_field import OURS, THIRD, mast, outcome
from tests.support import GE75_DAY, cap, check, fixed, judged, partner, relay, station, treaty


@pytest.mark.parametrize(
    ("symbol", "frequency_khz", "verdict"),
    [
        ("SUI", 531, "compliant"),
        ("SUI", 153, "compliant"),
        ("SUI", 1562, "non-compliant"),
        ("SUI", 999.5, "non-compliant"),
        ("SUI", 522, "non-compliant"),
        ("AUT", 522, "compliant"),
        ("SUI", 1611, "undetermined"),
        ("J", 153, "undetermined"),
        ("USA", 540, "undetermined"),
    ],
)
def test_raster_and_bands(symbol, frequency_khz, verdict):
    register = fixed(OURS.changed({"administration": symbol}), THIRD)
    assert outcome(register, frequency_khz=frequency_khz).verdict == verdict


MADRID = mast(
    "Ours", "E", 40.4, -3.7, 0.01, frequency_khz=1485
)  # 260 km from Portugal, 335 from France


@pytest.mark.parametrize(
    ("power_kw", "verdict", "asked"),
    [
        (0.25, "compliant", set()),
        (0.2501, "needs-coordination", {"POR", "F"}),
        (0.75, "needs-coordination", {"POR", "F", "AND", "GIB"}),
        (1.001, "non-compliant", {"POR", "F", "AND", "GIB", "MRC", "ALG"}),
    ],
)
def test_low_power_distances(power_kw, verdict, asked):
    result = outcome(fixed(MADRID, THIRD), power_kw=power_kw)
    assert (result.verdict, set(result.administrations_to_ask)) == (verdict, asked)
    assert result.max_power_kw == 0.25


def test_distances_are_for_the_emrp_and_longer_over_sea():
    assert outcome(fixed(MADRID, THIRD), antenna="vertical:0.5wl").max_power_kw == pytest.approx(
        0.25 / 1.604, rel=0.003
    )
    palma = outcome(fixed(MADRID, THIRD), latitude=39.3, longitude=3.05)  # 270 km from Algeria
    assert (palma.max_power_kw, palma.limited_by.administration) == (0.1, "ALG")


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "compliant"),
        ({"power_kw": 0.4}, "compliant"),
        ({"power_kw": 0.501}, "needs-coordination"),
        ({"antenna": "vertical:0.25wl", "power_kw": 0.45}, "compliant"),
        # Its e.m.r.p. falls, but it radiates where the mast had its null at the zenith.
        ({"antenna": "dipole-array:2x2:0.2wl:0deg", "power_kw": 0.09}, "needs-coordination"),
        ({"latitude": 40.401, "power_kw": 0.4}, "compliant"),
        ({"period": "day", "power_kw": 0.4}, "needs-coordination"),  # it is a station of the night
    ],
)
def test_change_that_raises_nothing_needs_no_agreement(change, verdict):
    assert outcome(fixed(MADRID.changed({"power_kw": 0.5}), THIRD), **change).verdict == verdict


RATIOS = [{"offset_khz": 0, "ratio_db": 20, "synchronised_db": 8}, {"offset_khz": 9, "ratio_db": 5}]
RULE = {
    "kind": "protection-ratio",
    "ratios": RATIOS,
    "min_field_dbuv_m": 40,
    "at": "named-points",
}


def along_the_equator(symbol, km, **changes):
    """Inland in Africa, with the protected point at 20° east."""
    where = {"latitude": 0, "longitude": 20 + km / 111.195}
    return station(
        administration=symbol, antenna="short-vertical", power_kw=1, period="day", **where | changes
    )


def bilateral(**terms):
    point = {"name": "Town", "administration": "COD", "latitude": 0, "longitude": 20}
    return treaty(
        RULE | {"protects": ["COD"]} | terms, points=[point], channels=[], channel_list="none"
    )


@pytest.mark.parametrize(
    ("ours", "theirs", "ratio_db"),
    [
        ({}, {}, 20),
        ({}, {"frequency_khz": 1571}, 5 + 0.13),
        ({"administration": "COD", "network": "N"}, {"network": "N"}, 8),
    ],
)
def test_protection_ratio_at_a_named_point(ours, theirs, ratio_db):
    """LFMF gives 73.63 dBµV/m at 10 km and 28.36 at 100 km; on 1571 kHz, 0.13 dB less at 10 km."""
    stations = [
        along_the_equator("COG", -100).changed(ours),
        along_the_equator("COD", 10, name="Wanted", **theirs),
    ]
    finding = partner(judged([bilateral()], stations), "COD")
    assert finding.margin_db == pytest.approx(73.63 - 28.36 - ratio_db, abs=0.1)
    assert (
        judged([bilateral()], stations, power_kw=finding.max_power_kw * 1.01).verdict
        == "non-compliant"
    )


def test_protection_ratio_on_the_boundary_and_where_nothing_is_served():
    stations = [along_the_equator("COG", -100), along_the_equator("COD", 45, name="Wanted")]
    at_boundary = bilateral(at="service-boundary", min_field_dbuv_m=44.1, radials=4)  # 45 km
    assert partner(judged([at_boundary], stations), "COD").margin_db == pytest.approx(
        44.1 - 28.36 - 20, abs=0.1
    )
    assert judged([bilateral(min_field_dbuv_m=45)], stations).verdict == "compliant"
    assert check([bilateral()], stations[:1]).verdict == "undetermined"


def test_country_in_which_the_site_lies_is_asked():
    assert "RUS" in outcome(fixed(MADRID, THIRD), latitude=62, longitude=100).administrations_to_ask


def test_station_of_a_partner_with_no_named_point_is_not_passed_over():
    stations = [along_the_equator("COG", -100), along_the_equator("GAB", -900, name="Wanted")]
    assert judged([bilateral(protects=[])], stations).verdict == "undetermined"


def test_orient_keeps_an_axis_that_needs_no_agreement():
    register = fixed(
        MADRID.changed({"antenna": "dipole-array:2x2:0.2wl:20deg", "power_kw": 0.15}), THIRD
    )
    best = orient(register, Proposal(station="Ours"), today=GE75_DAY)
    assert (best.axis_azimuth_deg, best.max_power_kw) == (20, 0.15)


def test_table_of_distances_says_nothing_above_its_last_row():
    rule = {"kind": "coordination-distance", "distances": [{"emrp_kw": 1, "land_km": 20}]}
    plan, here = treaty(rule), [station(antenna="short-vertical", power_kw=0.5)]
    assert (judged([plan], here).verdict, judged([plan], here).max_power_kw) == ("compliant", 1)
    assert judged([plan], here, power_kw=1.01).verdict == "undetermined"
    assert judged([treaty(rule | {"protects": ["SUI"]})], here).verdict == "undetermined"


def test_network_cap_on_emrp_needs_every_fellows_radiation():
    plan, stations = (
        treaty(cap(100, "network", measure="emrp")),
        [station(), relay(antenna="directional")],
    )
    assert judged([plan], stations).verdict == "undetermined"
    assert judged([treaty(cap(100, "network"))], stations).verdict == "compliant"


def test_sea_gain_never_allows_more():
    near = {"name": "Near", "administration": "D", "latitude": 48.2, "longitude": 8.2}
    rule = {
        "kind": "reference-equivalence",
        "protects": ["D"],
        "at": "named-points",
        "period": "night",
        "reference_power_kw": 5,
        "reference_antennas": ["vertical:0.25wl"],
    }
    plan = treaty(rule, points=[near], conductivity_ms_m=30)
    plain, gained = (
        judged([plan], period="night", antenna="vertical:0.5wl", sea_gain_db=db)
        for db in (None, 10)
    )
    assert gained.max_power_kw == plain.max_power_kw


def test_partner_is_not_told_compliant_while_the_station_is_in_doubt():
    result = check(period="day", hours_utc="0000-0300", power_kw=0.1)
    theirs = for_partner(result, "S")
    assert {finding.verdict for finding in theirs.findings} == {"compliant"}
    assert (theirs.verdict, theirs.max_power_kw) == ("undetermined", None)
    assert "its hours include" in theirs.warnings[0]


def test_a_mast_that_only_lowers_its_power_rests_on_no_null():
    result = outcome(fixed(MADRID.changed({"power_kw": 0.5}), THIRD), power_kw=0.4)
    assert (result.verdict, result.alternatives) == ("compliant", ())
    assert any("no foreign station on 1485 kHz" in text for text in result.warnings)


def test_swapped_coordinates_are_undetermined():
    result = judged([treaty(cap(100))], latitude=8.1755, longitude=47.1896)
    assert (result.verdict, result.findings[0].kind) == ("undetermined", "site")
