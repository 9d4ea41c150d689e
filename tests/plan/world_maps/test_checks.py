"""Article 4 of GE75 with the office's maps, on two stations that are worked here by hand."""

import math
import pickle

import numpy as np
import pytest

from compliance.model.plan.plan import Plan
from compliance.radio.waves.smooth_earth import Ground
from compliance.rules.service_areas.minimum_field import minimum_field_dbuv_m
from compliance.studies.plan.audit import audit
from tests.plan.test_usable_field import OURS, SPHERE, VICTIM, mast, outcome, sky_wave_by_hand
from tests.plan.world_maps.drawn import drawn, layer, soil, zone
from tests.support import GE75, GE75_DAY, fixed, short_vertical_dbuv_m, within_db

# By day, 100 km apart across the Oder, where the ground wave alone counts.
WEST = mast("Ours", "D", 52.5, 14, 0.001, period="day")
EAST = mast("Victim", "POL", 52.5, 15.5, 1, period="day")


def ge75(*features, plan=GE75):
    return plan.in_office([drawn(*features)])


def ground_power(distance_km, soil_ms_m):
    """(µV/m)² of 1 kW."""
    ground = Ground(soil_ms_m, 4)
    level = short_vertical_dbuv_m(np.array([distance_km]), frequency_khz=999, ground=ground)
    return 10 ** (level[0] / 10)


def power_by_hand(ours, victim, unit_field, *, minimum_dbuv_m=60, soil_ms_m=3, third=None):
    """The least power of ours, over the 18 radials, that raises the usable field by 0.5 dB."""
    found = []
    for azimuth in range(0, 360, 20):
        near, far = 1, 200 if victim is VICTIM else 60
        for _ in range(30):
            point = SPHERE.Direct(*victim.position, azimuth, (km := (near + far) / 2))
            nuisance = 10**3 * unit_field(point["lat2"], point["lon2"])
            usable = 10 ** (minimum_dbuv_m / 10) + ours.power_kw * nuisance
            if third:
                way = SPHERE.Inverse(*third.position, point["lat2"], point["lon2"])
                usable += 10**3 * third.power_kw * ground_power(way["s12"], soil_ms_m)
            serves = victim.power_kw * ground_power(km, soil_ms_m) > usable
            near, far = (km, far) if serves else (near, km)
        found.append(ours.power_kw + usable * (10**0.05 - 1) / nuisance)
    return min(found)


def night_by_hand(**facts):
    return power_by_hand(OURS, VICTIM, lambda *site: sky_wave_by_hand(OURS, *site), **facts)


def day_by_hand(soil_ms_m, third=None):
    def unit_field(*site):
        return ground_power(SPHERE.Inverse(*WEST.position, *site)["s12"], soil_ms_m)

    return power_by_hand(WEST, EAST, unit_field, soil_ms_m=soil_ms_m, third=third)


def said(result, code):
    return " ".join(note.text for note in result.notes if note.code == code)


def emin(plan, station=VICTIM):
    return minimum_field_dbuv_m(plan, plan.referenced_rules[0], station)


def with_terms(**terms):
    keys = GE75.model_dump()
    next(rule for rule in keys["rules"] if rule["id"] == "usable-field").update(terms)
    return Plan(**keys)


@pytest.mark.parametrize(("name", "level"), [("A", 60), ("B", 70), ("C", 63)])
def test_power_follows_the_zone_s_emin_of_annex_2(name, level):
    result = outcome(fixed(OURS, VICTIM, plan=ge75(zone(name))), power_kw=2)
    assert result.max_power_kw == within_db(night_by_hand(minimum_dbuv_m=level), 0.01)
    assert f"{level} dBµV/m for Victim" in said(result, "minimum-fields")
    assert 'noise-zone map "map.json"' in said(result, "map-used")


def test_without_a_map_check_and_audit_say_that_zone_a_is_assumed():
    register = fixed(OURS, VICTIM)
    for result in (outcome(register, power_kw=2), audit(register, "ge75", today=GE75_DAY)):
        assert "noise zone A is assumed" in said(result, "noise-zone-assumed")


def test_station_outside_every_zone_has_the_lowest_and_is_named():
    result = outcome(fixed(OURS, VICTIM, plan=ge75(zone("B", (0, 40, 12, 60)))), power_kw=2)
    assert result.max_power_kw == within_db(night_by_hand(), 0.01)
    assert "no zone at Victim" in said(result, "noise-zone-assumed")


def test_service_area_that_reaches_a_quieter_zone_takes_its_emin():
    def zone_c_from(east):
        return ge75(zone("B", (0, 40, east, 60)), zone("C", (east, 40, 30, 60)))

    # 100 kW give 63 dBµV/m at between 68 and 137 km, which are 1° and 2° of longitude here.
    assert 100 * ground_power(68, 3) > 10**6.3 > 100 * ground_power(137, 3)
    assert (emin(zone_c_from(20)), emin(zone_c_from(21))) == (63, 70)
    # Rules of Procedure, B7, Table 3.1: this DRM service needs 39.8 dBµV/m, and 3 dB more in C.
    assert 100 * ground_power(137, 3) > 10**4.28
    digital = VICTIM.changed({"modulation": "drm:A:64qam:1"})
    assert emin(zone_c_from(21), digital) == pytest.approx(42.8)


@pytest.mark.parametrize(("east", "level"), [(22, 63), (26, 70)])
def test_sky_wave_service_takes_the_quietest_zone_of_its_country(east, level):
    """Poland ends at 24.1° E."""
    plan = ge75(zone("B", (0, 40, east, 60)), zone("C", (east, 40, 30, 60)))
    by_ground, by_sky = plan.referenced_rules[0].by_service
    assert minimum_field_dbuv_m(plan, by_ground, VICTIM) == 70
    assert minimum_field_dbuv_m(plan, by_sky, VICTIM) == level


def test_overlapping_zones_give_the_lower_emin_in_either_order():
    assert emin(ge75(zone("B"), zone("C"))) == emin(ge75(zone("C"), zone("B"))) == 63


@pytest.mark.parametrize(
    ("frequency_khz", "level"),
    [(500, 76), (750, 73), (1000, 70), (1250, 68), (1602, 66), (153, 70)],
)
def test_table_over_frequency_is_read_along_straight_lines_and_never_raises_beyond_its_ends(
    frequency_khz, level
):
    table = [{"frequency_khz": f, "correction_db": c} for f, c in ((500, 6), (1000, 0), (1500, -4))]
    plan = ge75(zone("B"), plan=with_terms(min_field_corrections=table))
    assert emin(plan, VICTIM.changed({"frequency_khz": frequency_khz})) == pytest.approx(level)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"noise_zones": {"A": 60}}, "each of A, B and C"),
        ({"min_field_dbuv_m": 63}, "must not exceed"),
        ({"min_field_corrections": [{"frequency_khz": 999, "correction_db": 0}] * 2}, "rising"),
    ],
)
def test_unsound_minimum_is_refused(terms, expected):
    with pytest.raises(ValueError, match=expected):
        with_terms(**terms)


@pytest.mark.parametrize("soil_ms_m", [0.3, 10])
def test_paths_and_service_areas_take_the_map_s_soil(soil_ms_m):
    result = outcome(fixed(WEST, EAST, plan=ge75(soil(soil_ms_m))), power_kw=1)
    assert result.max_power_kw == within_db(day_by_hand(soil_ms_m), 0.05)
    assert not {"wetter-soil", "drier-soil"} & {doubt.code for doubt in result.doubts}


def test_kinder_soil_in_a_proposal_buys_nothing():
    register = fixed(WEST, EAST, plan=ge75(soil(10)))
    result = outcome(register, power_kw=1, conductivity_ms_m=0.1)
    assert result.max_power_kw == within_db(day_by_hand(10), 0.05)
    assert "The map has 10 mS/m at the site" in said(result, "soil-from-map")


@pytest.mark.parametrize("proposal", [{}, {"conductivity_ms_m": 0.3}])
def test_stations_own_better_soil_sets_the_safe_power_whatever_the_proposal_states(proposal):
    stations = (each.changed({"conductivity_ms_m": 10}) for each in (WEST, EAST))
    result = outcome(fixed(*stations, plan=ge75(soil(0.3))), power_kw=1, **proposal)
    assert result.max_power_kw == within_db(day_by_hand(0.3), 0.05)
    (doubt,) = (each for each in result.doubts if each.code == "stated-soil")
    # Our present 1 W keeps the map's soil as an interferer, so the boundary lies nearer to us than
    # over 10 mS/m. Even where it is the whole usable field, it may rise by 0.5 dB.
    assert 0.001 * 10**0.05 < doubt.max_power_kw < day_by_hand(10)
    assert result.safe_power_kw <= doubt.max_power_kw


def test_interferer_s_own_poorer_soil_is_a_doubt():
    third = mast("Third", "POL", 52.5, 18.5, 1, period="day", conductivity_ms_m=0.3)
    result = outcome(fixed(WEST, EAST, third, plan=ge75(soil(10))), power_kw=1)
    (doubt,) = (each for each in result.doubts if each.code == "stated-soil")
    assert result.max_power_kw == within_db(day_by_hand(10, third), 0.05)
    # Half its way over 0.3 mS/m leaves next to nothing of the third station.
    assert doubt.max_power_kw == within_db(day_by_hand(10), 0.05)


def test_overlapping_soils_allow_no_more_than_either_alone():
    def power_kw(*features):
        third = mast("Third", "POL", 52.5, 18.5, 1, period="day")
        return outcome(fixed(WEST, EAST, third, plan=ge75(*features)), power_kw=1).max_power_kw

    assert power_kw(soil(10), soil(0.3)) < min(power_kw(soil(10)), power_kw(soil(0.3)))


def test_land_that_the_map_lacks_is_assumed_and_priced():
    result = outcome(fixed(WEST, EAST, plan=ge75(soil(10, (0, 40, 5, 45)))), power_kw=1)
    assert result.max_power_kw == within_db(day_by_hand(3), 0.05)
    assert "wetter-soil" in {doubt.code for doubt in result.doubts}
    assert "no value at the site" in said(result, "site-off-the-map")


def test_treaty_s_own_conductivity_wins():
    plan = ge75(soil(0.3), plan=GE75.model_copy(update={"conductivity_ms_m": 10}))
    result = outcome(fixed(WEST, EAST, plan=plan), power_kw=1)
    assert result.max_power_kw == within_db(day_by_hand(10), 0.05)


def field(desk, site, *options):
    path = ("--from", "52,16", "--to", site, "--frequency", "1000kHz", "--power", "1kW")
    return desk.done("field", "--method", "ground-wave", *path, *options, "--json").json


def test_field_takes_the_itu_s_map_and_matches_millington_on_lfmf(desk, lfmf):
    text = layer(soil(10, (0, 40, 30, 52.5)), soil(1, (0, 52.5, 30, 60)), soil(None))
    found = field(desk, "53,16", "--ground-map", desk.write("gc_mf.json", text))
    # Over two equal halves, Millington's mean is that of the two grounds at the whole distance.
    ends = [lfmf(6371 * math.radians(1), 1000, Ground(each, 4)) for each in (10, 1)]
    assert found["field_dbuv_m"] == pytest.approx(sum(ends) / 2, abs=0.2)


def test_map_has_no_say_at_sea(desk):
    path = ("--from", "56,2", "--ground-map", desk.write("gc_mf.json", layer(soil(0.3))))
    assert field(desk, "56,6", *path)["field_dbuv_m"] == pytest.approx(
        field(desk, "56,6", *path[:2])["field_dbuv_m"]
    )


def test_a_map_reaches_another_process_packed_and_whole():
    plan = ge75(soil(30))
    register = fixed(WEST, EAST, plan=plan)
    packed = pickle.dumps(register)
    assert len(packed) < 1_000_000  # its cells alone take 58 MB
    here, there = (audit(each, "ge75", today=GE75_DAY) for each in (register, pickle.loads(packed)))
    assert (
        there.stations == here.stations != audit(fixed(WEST, EAST), "ge75", today=GE75_DAY).stations
    )
