import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from compliance.model.administrations import administrations
from compliance.radio.earth.geodesy import Points, Position, destination, distance_and_azimuth
from compliance.radio.earth.territories import Territory, territory

SPHERE = Geodesic(6371, 0)
positions = st.builds(Position, st.floats(-89.9, 89.9), st.floats(-180, 180))


def distance_km(one, other):
    return SPHERE.Inverse(*one, *other)["s12"]


@given(positions, st.floats(0, 360), st.floats(1, 19_000))
def test_great_circles_match_geographiclib(origin, azimuth_deg, length_km):
    line = SPHERE.Direct(*origin, azimuth_deg, length_km)
    end = Position(line["lat2"], line["lon2"])
    (distance,), (azimuth,) = distance_and_azimuth(origin, Points.of(end))
    (latitude,), (longitude,) = destination(origin, azimuth_deg=azimuth_deg, distance_km=length_km)
    assert distance == pytest.approx(length_km, abs=1e-6)
    assert (azimuth - azimuth_deg + 180) % 360 - 180 == pytest.approx(0, abs=1e-6)
    assert distance_km((latitude, longitude), end) < 1e-6


def test_every_administration_has_land():
    assert all(len(territory(symbol).rings[0]) > 3 for symbol in administrations())


@pytest.mark.parametrize(
    ("symbol", "place", "inside"),
    [
        ("SUI", (46.95, 7.45), True),  # Bern
        ("F", (48.86, 2.35), True),  # Paris
        ("NOR", (60.79, 11.07), True),  # Hamar
        ("EGY", (30.04, 31.24), True),  # Cairo
        ("RUS", (66.5, -175.0), True),  # Chukotka, east of the date line
        ("ATA", (-89.9, 10.0), True),
        ("GUF", (4.0, -53.0), True),
        ("AFS", (-29.5, 28.3), False),  # Lesotho is a hole
        ("SUI", (48.14, 11.58), False),  # Munich
    ],
)
def test_well_known_places(symbol, place, inside):
    assert (territory(symbol).nearest_point(Position(*place)) == place) == inside


def test_nearest_point_may_lie_between_vertices():
    square = Territory([np.array([[-1.0, -2], [1, -2], [1, 0], [-1, 0], [-1, -2]])])
    assert square.nearest_point(Position(5, 0.25)) == pytest.approx((0, 0.25))


@pytest.mark.parametrize(
    ("symbol", "origin"),
    [
        ("G", (50.0, 0.01)),  # across Greenwich
        ("FJI", (-16.0, -179.0)),  # across the date line, from either side
        ("RUS", (64.5, -165.4)),
        ("USA", (53.0, 158.6)),
        ("NZL", (-38.0, -179.5)),
        ("GRL", (90.0, 0.0)),  # at and over the poles
        ("CAN", (88.0, 110.0)),
        ("CHL", (-89.5, 100.0)),
    ],
)
def test_nearest_point_matches_a_search_along_the_border(symbol, origin):
    land = territory(symbol)
    vertices = np.concatenate(land.rings)
    # A haversine of the test's own picks the nearest stretches, which geographiclib then walks.
    lon, lat = np.radians(vertices).T
    lat0, lon0 = np.radians(origin)
    far = np.sin((lat - lat0) / 2) ** 2 + np.cos(lat) * np.cos(lat0) * np.sin((lon - lon0) / 2) ** 2
    last_of_ring = set(np.cumsum([len(ring) for ring in land.rings]) - 1)
    starts = {i - back for i in np.argsort(far)[:8] for back in (0, 1)} - last_of_ring - {-1}
    searched = min(
        distance_km(origin, (vertices[i] + step * (vertices[i + 1] - vertices[i]))[::-1])
        for i in starts
        for step in np.linspace(0, 1, 30)
    )
    found = distance_km(origin, land.nearest_point(Position(*origin)))
    assert found == pytest.approx(searched, abs=0.01)
