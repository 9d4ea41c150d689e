"""The ITU's maps are read as they come, and every feature is accounted for."""

import math

import numpy as np
import pytest

from compliance.errors import InputError
from compliance.files.plan.world_maps.read import map_text
from compliance.radio.earth.geodesy import Points, Position
from tests.plan.world_maps.drawn import drawn, feature, layer, read, ring, soil, zone

EPSG_4326 = "urn:ogc:def:crs:EPSG::4326"
POLAND, IRAN = (15, 50, 23, 53), (52, 29, 60, 35)


def at(grid, *sites):
    values = grid.at(Points.of(*(Position(*site) for site in sites)))
    return [None if np.isnan(value) else value for value in values]


def said(found, code):
    return " ".join(note.text for note in found.summary.notes if note.code == code)


def test_cells_follow_edges_and_holes_to_within_four_kilometres():
    found = drawn(feature({"gnd_cond": 10}, ring(*POLAND), ring(18, 51, 19, 52)))
    sites = (50.03, 17), (49.97, 17), (51.5, 18.03), (51.5, 17.97)
    assert at(found.grid, *sites) == [10, None, None, 10]
    assert found.summary.notes == ()


@pytest.mark.parametrize(
    "properties",
    [{"gnd_cond": "0.3"}, {"GND_COND": "0,3"}, {"gnd_cond": 0.30000001192092896, "id": "B"}],
)
def test_conductivity_however_it_is_written(properties):
    assert drawn(feature(properties, ring(*POLAND))).summary.values == (0.3,)


@pytest.mark.parametrize("properties", [{"ZONE": "b"}, {"name": "Zone B", "gid": 7}])
def test_zone_is_found_under_any_name(properties):
    summary = drawn(feature(properties, ring(*POLAND))).summary
    assert (summary.kind, summary.values) == ("noise-zones", ("B",))


def test_two_properties_that_could_be_the_zone_need_a_choice():
    text = layer(feature({"zone": "B", "grade": "A"}, ring(*POLAND)))
    with pytest.raises(InputError, match='"zone" and "grade" all hold A, B or C'):
        read(text)
    assert read(text, zone_key="Zone").summary.values == ("B",)


def test_web_mercator_gives_the_cells_of_degrees():
    # EPSG Guidance Note 7-2: E = a·λ and N = a·ln tan(π/4 + φ/2).
    def metres(east, north):
        north_m = 6_378_137 * math.log(math.tan(math.pi / 4 + math.radians(north) / 2))
        return [6_378_137 * math.radians(east), north_m]

    projected = feature({"gnd_cond": 10}, [metres(*point) for point in ring(*POLAND)])
    found = drawn(projected, crs="urn:ogc:def:crs:EPSG::3857")
    assert found.summary.sha256 == drawn(soil(10, POLAND)).summary.sha256
    with pytest.raises(InputError, match="no longitude and latitude"):
        drawn(projected)


def test_latitude_first_is_seen_where_a_longitude_passes_90_degrees():
    found = drawn(soil(10, (30, 100, 35, 110)), crs=EPSG_4326)
    assert at(found.grid, (32, 105)) == [10]
    assert "latitude first" in said(found, "axes-swapped")


def test_axes_that_cannot_be_told_are_named_in_every_result():
    text = layer(zone("B", IRAN), crs=EPSG_4326)
    assert at(read(text).grid, (32, 55), (55, 32)) == [1, None]
    assert [note.code for note in read(text).name.notes] == ["map-used", "axes-assumed"]
    assert at(read(text, axes="lat-lon").grid, (32, 55), (55, 32)) == [None, 1]


def test_longitudes_past_the_date_line_come_round():
    assert at(drawn(soil(1, (170, 66, 186, 68))).grid, (67, 175), (67, -177)) == [1, 1]


def test_every_feature_without_effect_is_named():
    point = {"type": "Point", "coordinates": [20, 52]}
    found = drawn(
        soil(10, POLAND),
        soil(None, IRAN),
        soil(3, IRAN) | {"geometry": point},
        soil(3, (30.001, 50.001, 30.002, 50.002)),
        soil(3, (-40, 40, -39, 41)),
        totalFeatures=9,
    )
    text = said(found, "features-not-drawn")
    for number, why in enumerate(("no value", "no polygon", "cells of 3.7 km", "at sea"), start=2):
        assert f"{why}: 1 of 5 features (no. {number})" in text
    assert found.summary.features_used == 1
    assert "5 of the layer's 9 features" in said(found, "map-incomplete")
    assert "map-incomplete" in {note.code for note in found.name.notes}


def test_map_is_carried_on_to_the_coast_but_not_inland():
    """The Dutch coast crosses 52.2° N at 4.4° E."""
    grid = drawn(soil(30, (4.47, 52, 6.5, 52.3))).grid
    assert at(grid, (52.2, 4.42), (52.2, 6.55)) == [30, None]


def test_neighbours_with_a_slanting_edge_leave_neither_gap_nor_overlap():
    west = feature({"gnd_cond": 10}, [[15, 50], [23, 53], [15, 53], [15, 50]])
    east = feature({"gnd_cond": 1}, [[15, 50], [23, 50], [23, 53], [15, 50]])
    found = drawn(west, east)
    assert set(at(found.grid, *((51.5, x) for x in np.arange(18, 20, 0.01)))) == {1, 10}
    assert found.summary.notes == ()


def test_overlap_keeps_both_values_in_whatever_order():
    features = soil(10, POLAND), soil(1, (18, 51, 19, 52))
    found = drawn(*features)
    assert at(found.grid, (51.5, 18.5), (51.5, 17)) == [10, 10]
    assert at(found.grid.lowest, (51.5, 18.5), (51.5, 17)) == [1, 10]
    assert "(no. 2)" in said(found, "features-overlap")
    assert drawn(*features[::-1]).summary.sha256 == found.summary.sha256


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (layer(soil(10), soil("wet")), 'feature 2, "gnd_cond": "wet" is no plain number'),
        (layer(soil("1,000")), "no plain number"),
        (layer(soil(0.003)), "look like S/m"),
        (layer(zone("A"), zone("D")), "nor one whose values are all noise zones"),
        (layer(soil(10), crs="EPSG:3857"), "look like degrees"),
        (layer(soil(10, (-40, 40, -39, 41))), "decides no cell of land"),
        (layer(feature({"gnd_cond": 1}, [[1, "x"]])), "feature 1: its geometry"),
        (layer(soil(10))[:-9], "is not JSON"),
        (layer(), 'lists no "features"'),
    ],
    ids=range(9),
)
def test_unusable_map_is_refused_with_the_reason(text, expected):
    with pytest.raises(InputError, match=expected):
        read(text)


def test_more_than_200_mb_is_refused_unread(tmp_path):
    with (path := tmp_path / "large.json").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(InputError, match="limit of 200 MB"):
        map_text(path)
