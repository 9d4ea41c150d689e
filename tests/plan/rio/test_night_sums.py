"""The 50 % exclusion (4.7), the shares of the time (4.5) and synchronised networks (4.9.3)."""

import math

import pytest

from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL, SYNCHRONISED, sky_uv_m
from tests.plan.rio.pairs import NORTH, ZONE_1, assert_threshold, finding_of, sky_limit_kw
from tests.plan.rio.registers import judged, mast

VICTIM_KM = 900


def interferers(pair, terms_uv_m, administration="CHL", percent=50, **changes):
    """Stations 500 km from the victim that make these contributions at its site."""
    return [
        mast(
            f"Other {number}",
            administration,
            by_hand.away(pair.at(VICTIM_KM), 500, 120 + 25 * number),
            power_kw=(term / CO_CHANNEL / sky_uv_m(500, 1, percent)) ** 2,
            **changes,
        )
        for number, term in enumerate(terms_uv_m)
    ]


def assert_permitted(ground, pair, others, *, permitted_uv_m, contour_uv_m, percent=50):
    """For the class B victim, whose nominal field is 2,500 µV/m."""
    contour = by_hand.circle(pair.at(VICTIM_KM), ground.contour_km(contour_uv_m, 50))
    power_kw = sky_limit_kw(pair.site, contour, lambda _: permitted_uv_m / CO_CHANNEL, percent)
    register = pair.register(pair.victim(VICTIM_KM, power_kw=50), *others)
    point = assert_threshold(register, pair.new(period="night"), "co-channel-night", power_kw)
    assert point.name == "Victim"
    assert point.contour.contour_dbuv_m == pytest.approx(20 * math.log10(contour_uv_m), abs=0.02)
    return point.contour.sum


def outside(stations):
    """As class A, which another rule protects."""
    return [station.changed({"station_class": "A"}) for station in stations]


@pytest.mark.parametrize(
    ("terms", "permitted_uv_m", "contour_uv_m"),
    [
        pytest.param([6000], 3000, 6000, id="half of the sum"),
        pytest.param([6000, 2900], 3000, 6000, id="an excluded term adds nothing"),
        pytest.param([6000, 3100], 3100, math.hypot(6000, 3100), id="the smallest term"),
        pytest.param([2000], 1500, 2500, id="up to the nominal field"),
        pytest.param([2400], 1200, 2500, id="half of a sum that is below the nominal field"),
        pytest.param([1000], 2500, 2500, id="the new term pushes the old one out"),
    ],
)
def test_what_the_exclusion_permits(ground, terms, permitted_uv_m, contour_uv_m):
    others = outside(interferers(ZONE_1, terms))
    assert_permitted(
        ground, ZONE_1, others, permitted_uv_m=permitted_uv_m, contour_uv_m=contour_uv_m
    )


def test_a_check_shows_the_sum_of_appendix_5_term_by_term(ground):
    others = outside(interferers(ZONE_1, [2800, 2500, 2600, 1300, 1040]))
    summed = assert_permitted(ground, ZONE_1, others, permitted_uv_m=2283, contour_uv_m=4566)
    assert [(term.name[-1], term.counted) for term in summed.terms] == [
        ("0", True),
        ("2", True),
        ("1", True),
        ("3", False),
        ("4", False),
    ]


@pytest.mark.parametrize("changes", [{"period": "day"}, {"frequency_khz": 1010}])
def test_stations_of_the_day_or_of_another_channel_are_no_terms(ground, changes):
    others = outside(interferers(ZONE_1, [9000], **changes))
    assert_permitted(ground, ZONE_1, others, permitted_uv_m=2500, contour_uv_m=2500)


@pytest.mark.parametrize(
    ("pair", "interferer", "own_percent", "other_percent"),
    [
        (NORTH, "MEX", 10, 10),
        (NORTH, "CUB", 10, 50),
        (NORTH._replace(partner="CUB"), "MEX", 50, 50),
        (ZONE_1._replace(partner="USA"), "MEX", 50, 50),
    ],
)
def test_ten_percent_holds_only_within_the_group(
    ground, pair, interferer, own_percent, other_percent
):
    others = outside(interferers(pair, [6000], interferer, other_percent))
    summed = assert_permitted(
        ground, pair, others, permitted_uv_m=3000, contour_uv_m=6000, percent=own_percent
    )
    assert summed.terms[0].time_percent == other_percent


@pytest.mark.parametrize(
    ("apart_km", "usable_uv_m", "permitted_uv_m"),
    [(399, math.hypot(6000, 2000), math.hypot(6000, 2000) / 2), (401, 6000, 3000)],
)
def test_interfering_network_is_one_term_within_400_km(
    ground, apart_km, usable_uv_m, permitted_uv_m
):
    first = by_hand.away(ZONE_1.at(VICTIM_KM), 500, 180)
    sites = {6000: first, 2000: by_hand.away(first, apart_km, 180)}
    others = [
        mast(
            f"Member {term}",
            "CHL",
            site,
            power_kw=(term / CO_CHANNEL / sky_uv_m(by_hand.distance_km(site, ZONE_1.at(900)))) ** 2,
            network="Cadena",
        )
        for term, site in sites.items()
    ]
    assert_permitted(
        ground, ZONE_1, outside(others), permitted_uv_m=permitted_uv_m, contour_uv_m=usable_uv_m
    )


def test_the_victims_own_network_is_one_term_with_8_db(ground):
    """Its members are more than 400 km apart, and the second alone would be excluded."""
    site = ZONE_1.at(VICTIM_KM)
    members = [
        mast(
            f"Member {term}",
            "ARG",
            by_hand.away(site, 500, azimuth),
            power_kw=(term / SYNCHRONISED / sky_uv_m(500)) ** 2,
            network="Cadena",
        )
        for term, azimuth in ((6000, 120), (2000, 240))
    ]
    usable_uv_m = math.hypot(6000, 2000)
    contour = by_hand.circle(site, ground.contour_km(usable_uv_m))
    power_kw = sky_limit_kw(ZONE_1.site, contour, lambda _: usable_uv_m / 2 / CO_CHANNEL)
    register = ZONE_1.register(ZONE_1.victim(VICTIM_KM, network="Cadena"), *outside(members))
    point = assert_threshold(register, ZONE_1.new(period="night"), "co-channel-night", power_kw)
    assert [term.ratio_db for term in point.contour.sum.terms] == [8]


@pytest.mark.parametrize(
    ("apart_km", "network", "is_one"),
    [(399, "Cadena", True), (401, "Cadena", False), (399, "Otra", False)],
)
def test_proposers_network_shares_one_limit_within_400_km(ground, apart_km, network, is_one):
    """Alone, the other transmitter is a term of 1,100 µV/m, which a new one would push out."""
    site = by_hand.away(ZONE_1.site, apart_km, 0)
    member_kw = (1100 / CO_CHANNEL / sky_uv_m(VICTIM_KM + apart_km)) ** 2
    member = mast("Member", "PRG", site, power_kw=member_kw, network=network)

    def permitted_uv_m(point):
        used = sky_uv_m(by_hand.distance_km(site, point), member_kw) * is_one
        return math.sqrt((2500 / CO_CHANNEL) ** 2 - used**2)

    contour = by_hand.circle(ZONE_1.at(VICTIM_KM), ground.contour_km(2500))
    power_kw = sky_limit_kw(ZONE_1.site, contour, permitted_uv_m)
    register = ZONE_1.register(ZONE_1.victim(VICTIM_KM), member)
    proposal = ZONE_1.new(period="night", network="Cadena")
    assert_threshold(register, proposal, "co-channel-night", power_kw)


def test_proposers_network_is_summed_by_day_too(ground):
    gap_km = 200 - ground.contour_km(500)
    member = mast("Member", "PRG", by_hand.away(ZONE_1.site, 30, 0), network="Cadena")
    left = (500 / CO_CHANNEL) ** 2 - ground.uv_m(gap_km + 30) ** 2
    register = ZONE_1.register(ZONE_1.victim(200), member)
    proposal = ZONE_1.new(period="day", network="Cadena")
    assert_threshold(register, proposal, "co-channel-day", left / ground.uv_m(gap_km) ** 2)


def test_a_network_that_is_over_the_limit_has_no_room_for_another_transmitter():
    member = mast("Member", "PRG", by_hand.away(ZONE_1.site, 100, 0), power_kw=50, network="Cadena")
    register = ZONE_1.register(ZONE_1.victim(VICTIM_KM), member)
    result = judged(register, ZONE_1.new(period="night", network="Cadena", power_kw=0.001))
    assert (result.verdict, result.max_power_kw) == ("needs-coordination", 0)
    assert "no room" in finding_of(result, "co-channel-night").reason


@pytest.mark.parametrize(("network", "ratio_db"), [("Cadena", 8), (None, 26)])
def test_own_stations_of_the_same_network_need_8_db(network, ratio_db):
    member = mast("Member", "PRG", by_hand.away(ZONE_1.site, 70, 180), network="Cadena")
    register = ZONE_1.register(member)
    (harmed,) = judged(register, ZONE_1.new(period="day", network=network)).own_stations
    assert harmed.limit_dbuv_m == pytest.approx(20 * math.log10(500) - ratio_db)
