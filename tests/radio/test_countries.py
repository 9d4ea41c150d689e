"""Which countries are near a place, and what is land."""

import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.model.administrations import administrations
from compliance.radio.geodesy import Position
from compliance.radio.territories import countries_within, territories_near, territory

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
        if symbol in found or area.may_come_within(within_km, origin):
            distance_km = SPHERE.Inverse(*origin, *area.nearest_point(origin))["s12"] / 1000
            assert distance_km <= within_km + 50.5 if symbol in found else distance_km > within_km


@pytest.mark.parametrize("symbol", ["CVA", "SMR", "LSO", "NRU", "CHL", "RUS"])
def test_every_vertex_of_a_border_finds_its_country(symbol):
    starts = territory(symbol).edges[0]
    for index in range(0, starts.latitude.size, starts.latitude.size // 100 + 1):
        assert symbol in countries_within(starts.position(index), 0)
