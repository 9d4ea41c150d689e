"""Which countries are near a place, and what is land."""

import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.files.stations.cells.countries import symbols_for
from compliance.model.administrations import administrations
from compliance.radio.antennas.shapes import geometry_of, polygons
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.surface import DRY_LAND, Surface
from compliance.radio.earth.territories import (
    UNASSIGNED,
    countries_within,
    territories_near,
    territory,
    territory_names,
)
from compliance.radio.waves.mixed_paths import mixed_dbuv_m

SPHERE = Geodesic(6_371_000, 0)


@pytest.mark.parametrize(
    ("place", "within_km", "expected"),
    [
        ((62, 100), 0, ["RUS"]),  # central Siberia
        ((-23.7, 133.9), 500, ["AUS"]),  # Alice Springs
        ((40.42, -3.70), 250, ["E", "POR"]),  # Madrid
        ((64.15, -21.94), 500, ["ISL", "GRL"]),  # Reykjavík
        ((-48.88, -123.39), 2500, []),  # Point Nemo, 2,688 km from any land
        ((-90, 0), 0, ["ATA"]),
        ((90, 0), 500, []),
        ((67, 180), 0, ["RUS"]),
    ],
)
def test_countries_come_nearest_first_as_in_an_atlas(place, within_km, expected):
    assert countries_within(Position(*place), within_km) == expected


def test_every_administration_has_an_outline():
    assert territories_near(Position(0, 0), 20_100) == sorted(administrations())


@settings(max_examples=8, deadline=None)
@given(st.floats(-60, 80), st.floats(-180, 180), st.floats(0, 3000))
def test_no_country_is_missed_and_none_is_over_50_km_too_far(north, east, within_km):
    origin = Position(north, east)
    found = countries_within(origin, within_km)
    for symbol in administrations():
        area = territory(symbol)
        # No point of a border is 50 km from a vertex, so a country this far needs no closer look.
        vertex_km = distance_and_azimuth(origin, area.edges[0])[0].min()
        if symbol in found or vertex_km < within_km + 50 or area.contains(Points.of(origin))[0]:
            distance_km = SPHERE.Inverse(*origin, *area.nearest_point(origin))["s12"] / 1000
            assert distance_km <= within_km + 50.5 if symbol in found else distance_km > within_km


@pytest.mark.parametrize("symbol", ["CVA", "SMR", "LSO", "NRU", "CHL", "RUS"])
def test_every_vertex_of_a_border_finds_its_country(symbol):
    starts = territory(symbol).edges[0]
    for index in range(0, starts.latitude.size, starts.latitude.size // 100 + 1):
        assert symbol in countries_within(starts.position(index), 0)


def is_sea(north, east):
    place = Points.of(Position(north, east))
    return bool(Surface().kinds(place, place).all())


LAND = {
    "Abyei": (9.6, 28.44),
    "Golan": (33.0, 35.75),
    "Southern Patagonian ice field": (-49.5, -73.3),
    "Rincón de Artigas": (-30.96, -55.96),
    "Bir Tawil": (21.87, 33.7),
    "Western Sahara": (24.5, -13.5),
    "Hargeisa": (9.56, 44.06),
    "northern Cyprus": (35.25, 33.5),
    "Crimea": (45, 34.1),
    "Siachen": (35.4, 77.1),
    "Vostok": (-78.46, 106.84),
}


@pytest.mark.parametrize("name", LAND)
def test_land_is_land_whoever_owns_it(name):
    assert not is_sea(*LAND[name])


def test_caspian_black_sea_and_baltic_are_water():
    assert all(is_sea(*place) for place in [(42, 51), (38.5, 51.5), (43, 34), (56, 19)])


def test_only_the_caspian_is_a_hole_in_the_land():
    world = shapely.union_all([geometry_of(territory(name)) for name in territory_names()])
    holes = [shapely.Polygon(ring) for part in polygons(world) for ring in part.interiors]
    (caspian,) = [hole for hole in holes if hole.area > 1e-4]  # a square kilometre or so
    assert caspian.contains(shapely.Point(51, 42))


def test_ground_wave_across_abyei_is_that_of_lfmf_over_land(lfmf):
    start, end = Position(9.7, 27.7), Position(9.7, 29.2)
    distance_km = SPHERE.Inverse(*start, *end)["s12"] / 1000
    path = (Points.of(start), Points.of(end), np.array([distance_km]))
    (field,) = mixed_dbuv_m(*path, frequency_khz=1000, surface=Surface())
    assert field == pytest.approx(lfmf(distance_km, 1000, DRY_LAND), abs=0.05)


@pytest.mark.parametrize(
    ("symbol", "place", "spellings"),
    [
        ("XKX", (42.66, 21.17), ["Kosovo", "Kosova", "KOS", "XK"]),  # Pristina
        ("CUW", (12.15, -68.92), ["Curaçao", "Curacao", "CW"]),  # Willemstad
        ("SXM", (18.035, -63.05), ["Sint Maarten", "SX"]),  # Philipsburg
        ("MAF", (18.07, -63.08), ["Saint-Martin", "MF"]),  # Marigot
        ("BLM", (17.90, -62.83), ["Saint Barthelemy", "BL"]),
    ],
)
def test_small_territories_have_their_own_names_and_land(symbol, place, spellings):
    here = Points.of(Position(*place))
    owners = [*countries_within(Position(*place), 0), UNASSIGNED]
    assert [name for name in owners if territory(name).contains(here)[0]] == [symbol]
    for spelling in [symbol, *spellings]:
        assert set(symbols_for(spelling).values()) == {symbol}
