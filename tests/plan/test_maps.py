"""No feature of a GeoJSON map is lost in silence. The places are from an atlas."""

import json

import pytest

from compliance.errors import InputError
from compliance.files.plan.geojson import read_borders, read_ground_map
from compliance.files.toml import read_plan
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.waves.smooth_earth import Ground
from tests.support import judged, partner

# West, south, east, north.
BAVARIA, HESSE, TYROL = (11, 48, 12, 49), (8.5, 50, 9.5, 51), (11, 47.1, 11.5, 47.3)
BURGUNDY, NORTH_SEA = (4, 47, 5, 48), (2, 55, 4, 57)
MARTINIQUE, MAURITANIA = (-61.2, 14.4, -60.8, 14.9), (-12, 18, -10, 20)
KERGUELEN = (68.5, -50, 70.5, -48.5)

PLAN = """
id = "own"
title = "Own borders"
method = "ground-wave"
channel_list = "none"

[[rules]]
id = "field"
kind = "field-limit"
protects = ["D"]
at = "whole-territory"
scope = "station"
limit_dbuv_m = 40
source = "Art. 1"
"""


def box(bounds, **properties):
    west, south, east, north = bounds
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def shaped(kind, coordinates):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features):
    members = [feature["geometry"] for feature in features]
    return {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": members}}


def crs(name, **more):
    return {"crs": {"type": "name", "properties": {"name": name, **more}}}


def soil(bounds, conductivity_ms_m=10, **properties):
    return box(bounds, conductivity_ms_m=conductivity_ms_m, **properties)


@pytest.fixture
def saved(tmp_path):
    def save(*features):
        path = tmp_path / "map.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return path

    return save


@pytest.mark.parametrize(
    "written", [None, "", " ", "D", " d ", "DE", "DEU", "Germany", "Deutschland", "ALLEMAGNE"]
)
def test_feature_counts_however_its_country_is_written(saved, written):
    path = saved(box(HESSE, administration="D"), box(BAVARIA, administration=written))
    assert len(read_borders(path, "D").polygons) == 2


@pytest.mark.parametrize("key", ["administration", "Administration ", "ADMINISTRA"])
@pytest.mark.parametrize("written", ["F", "FR", "France"])
def test_feature_of_another_country_is_left_out(saved, key, written):
    path = saved(box(HESSE), box(BURGUNDY, **{key: written}))
    assert [rings[0][0] for rings in read_borders(path, "d").polygons] == [(8.5, 50)]


def test_code_of_two_countries_is_settled_by_the_place(saved):
    """MRT is Martinique to the ITU and Mauritania to ISO."""
    path = saved(*(box(b, administration="MRT") for b in (MARTINIQUE, MAURITANIA, NORTH_SEA)))
    for symbol, own in (("MRT", MARTINIQUE), ("MTN", MAURITANIA)):
        corners = [rings[0][0] for rings in read_borders(path, symbol).polygons]
        assert corners == [own[:2], NORTH_SEA[:2]]


@pytest.mark.parametrize(
    ("feature", "expected"),
    [
        (box(TYROL, administration="Austira", NAME="Tirol"), r"\(Tirol\).*Did you mean Austria"),
        (box(TYROL, administration=40), "40 is no country's"),
        (box(TYROL, administration=False), "false is no country's"),
        (box(TYROL, administration=["AUT", "D"]), "is no country's"),
        (box(TYROL, administration="AUS"), 'is Australia, .* Write "AUT"'),
        (box(TYROL, adminstration="AUT"), 'If it means "administration"'),
        (box(TYROL, administration="D", Administration="AUT"), "a second value"),
        (box(TYROL) | {"properties": ["AUT"]}, "keys and values"),
        (box(TYROL) | {"geometry": {"type": "MultiPolygon", "coordinates": []}}, "is empty"),
        (box(TYROL, administration="-"), "is no country's"),
        (box(TYROL, administration=float("nan")), "NaN is no country's"),
        (box(KERGUELEN, administration="N/A"), "is Namibia, .* would count for no area"),
        (box(TYROL) | {"geometry": None}, "is missing.*remove it"),
        (shaped("Point", [11, 47]), "is Point.*remove it"),
        (shaped("Polygon", []), "is empty"),
        (shaped("Polygon", [[]]), "four points"),
        (shaped("MultiPolygon", [[]]), "four points"),
        (collection(), "is empty"),
        (collection(box(TYROL), shaped("LineString", [[11, 47], [12, 47]])), "is LineString"),
        ({"type": "FeatureCollection", "features": [box(TYROL)]}, "is FeatureCollection"),
        (box(TYROL) | {"features": [box(TYROL)]}, 'both "features" and "geometry"'),
        (box((None, 47, 12, 48)), "longitude, then latitude"),
        (box((170, 47, 190, 48)), "at most 180"),
        (box((179, 47, -179, 48)), "date line"),
        (shaped("Polygon", [[[170, 0], [180, 0], [-180, 9], [0, 9], [170, 0]]]), "date line"),
        (box((47.1, 11, 47.3, 11.5)), "only if its latitudes come first"),
        (box(TYROL) | crs("EPSG:4805", note=None), 'not "EPSG:4805"'),  # from Ferro
        ({"geometry": box(TYROL)["geometry"] | crs("EPSG:4807")}, "WGS 84"),  # in grads
    ],
)
def test_doubtful_border_feature_is_named(saved, feature, expected):
    with pytest.raises(InputError, match=f"feature 2.*{expected}"):
        read_borders(saved(box(TYROL), feature), "AUT")


@pytest.mark.parametrize("name", ["urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:EPSG::4258"])
def test_longitude_and_latitude_may_be_named(saved, name):
    assert len(read_borders(saved(box(HESSE) | crs(name)), "D").polygons) == 1


def test_every_polygon_of_nested_collections_counts(saved):
    path = saved(collection(box(HESSE), collection(box(BAVARIA))))
    assert [rings[0][0] for rings in read_borders(path, "D").polygons] == [HESSE[:2], BAVARIA[:2]]


def test_wide_box_round_a_small_neighbour_is_the_neighbours(saved):
    path = saved(box(HESSE), box((4.5, 48.5, 8, 51), administration="Luxembourg"))
    assert len(read_borders(path, "D").polygons) == 1


def plan_with(path, *symbols):
    areas = [f'{{administration = "{s}", borders = "{path.name}"}}' for s in symbols]
    plan = path.with_name("plan.toml")
    plan.write_text(f"areas = [{', '.join(areas)}]\n{PLAN}")
    return read_plan(str(plan))


@pytest.mark.parametrize("written", [None, "DE", "Germany"])
def test_nearest_feature_sets_the_limit(saved, written):
    """Baden's edge passes 100 km north of Beromünster, where LFMF gives 28.36 dBµV/m for 1 kW."""
    baden = box((7, 48.08892, 9, 49), administration=written)
    plan = plan_with(saved(box(HESSE, administration="D"), baden), "D")
    finding = partner(judged([plan], antenna="short-vertical", power_kw=1), "D")
    assert finding.field_dbuv_m == pytest.approx(28.36, abs=0.1)


def test_overlap_of_two_features_is_no_hole(saved):
    plan = plan_with(saved(box(BAVARIA), box((11.4, 48.4, 12.5, 49.5))), "D")
    assert plan.territory_of("D").contains(Points.of(Position(48.7, 11.7))).all()


def test_remote_island_counts_for_the_area_that_shares_the_file(saved):
    plan = plan_with(
        saved(box(HESSE, administration="D"), box(KERGUELEN, administration="F")), "D", "F"
    )
    corners = [[rings[0][0] for rings in area.borders.polygons] for area in plan.areas]
    assert corners == [[HESSE[:2]], [KERGUELEN[:2]]]


def test_second_list_of_features_does_not_replace_the_first(saved):
    path = saved(box(HESSE))
    path.write_text(path.read_text()[:-1] + f', "features": [{json.dumps(box(BAVARIA))}]}}')
    with pytest.raises(InputError, match='"features" stands twice'):
        read_borders(path, "D")


def test_ground_keys_are_read_however_they_are_spelt(saved):
    path = saved(
        box(NORTH_SEA, **{"Conductivity (mS/m)": 4000, "PERMITTIVI": 80, "Sea": True}),
        soil(HESSE, permittivity="", area=7, seat="Wiesbaden"),
        soil(BAVARIA) | {"eps_r": 15},
    )
    found = [(region.ground, region.sea) for region in read_ground_map(path).regions]
    assert found == [(Ground(4000, 80), True), (Ground(10, 4), False), (Ground(10, 15), False)]


@pytest.mark.parametrize(
    ("feature", "expected"),
    [
        (soil(NORTH_SEA), 'wholly at sea. Add "sea": true'),
        (soil(BURGUNDY, sea=True), "wholly on land"),
        (soil((4, 47, 4.005, 47.005)), "between the map's cells of 1.9 km"),
        (soil((11.2, 48.2, 11.8, 48.8), 30), "under later features"),
        (soil(BURGUNDY, float("nan")), "ordinary number"),
        (soil(BURGUNDY, permitivity=15), 'If it means "permittivity"'),
        (box(BURGUNDY, conductivity_s_m=0.01), 'If it means "conductivity_ms_m"'),
    ],
)
def test_ground_feature_without_effect_is_named(saved, feature, expected):
    with pytest.raises(InputError, match=f"feature 1.*{expected}"):
        read_ground_map(saved(feature, soil(BAVARIA)))


def test_coarse_map_of_the_world_keeps_islands_and_repeats(saved):
    world, malta = (-180, -90, 180, 90), (14, 35.5, 15, 36.3)
    path = saved(soil(world), soil(world, 4000, sea=True), soil(malta, 1), soil(malta, 1))
    assert len(read_ground_map(path).regions) == 4
