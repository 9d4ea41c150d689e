"""Two stations that state different soils. Nobody knows where between them the soil changes."""

import pytest

from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL
from tests.plan.rio.pairs import ZONE_1, finding_of
from tests.plan.rio.registers import RIO, adding, changing, judged
from tests.support import fixed, within_db


@pytest.mark.parametrize(
    ("rule", "offset_khz", "km", "contour_uv_m", "ratio"),
    [("co-channel-day", 0, 150, 500, CO_CHANNEL), ("adjacent", 10, 80, 500, 1)],
)
def test_the_other_stations_poorer_soil_does_not_weaken_the_proposed_field(
    ground, rule, offset_khz, km, contour_uv_m, ratio
):
    register = ZONE_1.register(ZONE_1.victim(km, conductivity_ms_m=1))
    proposal = ZONE_1.new(period="day", frequency_khz=1000 + offset_khz, conductivity_ms_m=3)
    finding = finding_of(judged(register, proposal), rule)
    gap_km = km - ground.on(1).contour_km(contour_uv_m)
    field_uv_m = ground.uv_m(gap_km, 1, 1000 + offset_khz)
    assert finding.max_power_kw == within_db((contour_uv_m / ratio / field_uv_m) ** 2, 0.05)


def test_a_contour_on_good_soil_keeps_its_size_beside_one_on_poor_soil(ground):
    """The good soil on the far half of its paths can only enlarge the other contour."""
    register = ZONE_1.register(ZONE_1.victim(40, conductivity_ms_m=2))
    proposal = ZONE_1.new(period="day", frequency_khz=1030, conductivity_ms_m=30)
    gap_km = 40 - ground.on(2).contour_km(25_000)
    apart_kw = (25_000 / ground.on(30).uv_m(gap_km, 1, 1030)) ** 2
    assert finding_of(judged(register, proposal), "overlap").max_power_kw < apart_kw


@pytest.mark.parametrize(("own_ms_m", "other_ms_m"), [(30, 2), (2, 30), (None, 10), (1, None)])
def test_contours_touch_at_the_same_powers_whoever_proposes(own_ms_m, other_ms_m):
    own = ZONE_1.own(period="day", frequency_khz=1030, conductivity_ms_m=own_ms_m)
    other = ZONE_1.victim(25, period="day", conductivity_ms_m=other_ms_m)
    own_kw = finding_of(judged(fixed(other, plan=RIO), adding(own)), "overlap").max_power_kw
    register = fixed(own.changed({"power_kw": own_kw}), plan=RIO)
    assert finding_of(judged(register, adding(other)), "overlap").max_power_kw == within_db(1, 0.1)


def test_a_move_closer_is_held_to_the_soil_on_which_the_field_rises_most():
    """That is the poorer one, so the victim's figure must still count."""
    own = ZONE_1.own(period="day", power_kw=10, conductivity_ms_m=30)
    latitude, longitude = by_hand.away(ZONE_1.site, 20, 180)
    move = changing(own, latitude=latitude, longitude=longitude, conductivity_ms_m=30)
    poor_kw, good_kw = (
        judged(ZONE_1.register(own, ZONE_1.victim(120, **soil)), move).max_power_kw
        for soil in (
            {"conductivity_ms_m": 1, "power_kw": 0.01},
            {"conductivity_ms_m": 30, "power_kw": 0.001},
        )
    )
    assert poor_kw < good_kw
