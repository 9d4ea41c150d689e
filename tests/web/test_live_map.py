"""The live map's data, and trials beside a result."""

import re
from html import unescape

import pytest
import shapely
from geographiclib.geodesic import Geodesic

from compliance.actions.studies import check
from compliance.model.check.proposal import Proposal
from compliance.radio.earth.geodesy import Position
from compliance.reports.atlas.features import area
from compliance.reports.charts.paths import path_map

SPHERE = Geodesic(6_371_000, 0)
NAMED = {"name": "Neudorf", "administration": "SUI", "frequency": "1089"}
NEW = NAMED | {"latitude": "47", "longitude": "7.5", "antenna": "vertical:69m", "power": "10"}


def of_kind(document, kind):
    return [f for f in document["features"] if f["properties"]["kind"] == kind]


def fields(response):
    found = re.findall(r'<input[^>]*? name="(\w+)"[^>]*? value="([^"]*)"', response.text)
    return {name: unescape(value) for name, value in found}


@pytest.mark.parametrize(
    ("plan", "khz", "name"), [("ge75", 1089, "MUSTERDORF"), ("rj81", 1180, "VILLA EJEMPLO")]
)
def test_a_channel_has_areas_by_day_and_night_and_their_interferers(site, plan, khz, name):
    api = site.system("viewer")
    response = api.get("/api/v1/map", params={"plan": plan, "frequency_khz": khz})
    assert response.headers["content-type"] == "application/geo+json"
    sites = {f["properties"]["name"]: f for f in of_kind(response.json(), "site")}
    assert all(abs(f["properties"]["frequency_khz"] - khz) <= 10 for f in sites.values())
    assert {f["properties"]["channel"] for f in sites.values()} == {"same", "adjacent"}
    areas = {
        f["properties"]["period"]: f
        for f in of_kind(response.json(), "service-area")
        if f["properties"]["name"] == name
    }
    day, night = (shapely.geometry.shape(areas[period]["geometry"]) for period in ("day", "night"))
    assert day.exterior.is_ccw
    assert day.contains(night)
    assert night.contains(shapely.geometry.shape(sites[name]["geometry"]))
    strongest = areas["night"]["properties"]["interferers"][0]
    assert strongest["coordinates"] == sites[strongest["name"]]["geometry"]["coordinates"]
    assert api.get("/api/v1/map?plan=none&frequency_khz=1089").status_code == 404
    assert api.get(f"/api/v1/map?plan={plan}&frequency_khz=nan").status_code == 422


def test_an_area_is_cut_at_the_date_line():
    halves = shapely.geometry.shape(area(Position(-17, 179.9), [100] * 36))
    assert (len(halves.geoms), halves.bounds[0], halves.bounds[2]) == (2, -180, 180)
    north = SPHERE.Direct(-17, 179.9, 0, 100_000)["lat2"]
    assert halves.bounds[3] == pytest.approx(north, abs=1e-4)


def test_a_checks_map_opens_on_the_boundary_that_sets_the_maximum(site):
    visitor = site.signed_in("viewer")
    page = visitor.submit("/check", **NEW)
    found = visitor.get(re.search('data-map="(.+?)"', page.text)[1]).json()
    points = [f for f in of_kind(found, "point") if "verdict" in f["properties"]]
    least = min(points, key=lambda f: f["properties"]["max_power_kw"])
    place = least["properties"]["place"]
    assert (found["opens_on"][0], f'data-place="{place}"' in page.text) == (place, True)
    (boundary,) = [f for f in of_kind(found, "boundary") if f["properties"]["place"] == place]
    outline = shapely.geometry.shape(boundary["geometry"]).exterior
    assert outline.distance(shapely.geometry.shape(least["geometry"])) < 1e-3
    assert boundary["properties"]["rise_db"] > 0.5


def test_a_trial_changes_only_what_was_typed_and_leads_on_from_there(site):
    visitor = site.signed_in("viewer")
    periods = {"power": "", "day_power": "5", "night_power": "1"}
    first = visitor.submit(
        "/check", **NEW | periods | {"antenna": "dipole-array:2x2:50m:20deg:k=127"}
    )
    tried = visitor.submit(f"{first.url.path}/try", night_bearing="-10°", night_mast="60 m")
    whole = fields(visitor.get(f"{tried.url.path}?edit=1"))
    assert (whole["day_power"], whole["night_power"]) == ("5 kW", "1 kW")
    shown = fields(tried)
    assert [shown[f"day_{key}"] for key in ("mast", "bearing")] == ["50", "20"]
    assert [shown[f"night_{key}"] for key in ("mast", "bearing")] == ["60", "350"]
    for key, text in (("day_power", ""), ("night_mast", "tall"), ("latitude", "91")):
        refused = visitor.submit(f"{tried.url.path}/try", **{key: text})
        assert (refused.status_code, f'class="error" id="{key}-help"' in refused.text) == (
            422,
            True,
        )


def test_the_picture_frames_a_near_conflict_apart_from_the_far_ones(furnished):
    """Exempleville's boundary is some 110 km away, and the Spanish one 1,100 km."""
    result = check(Proposal(station="Musterdorf", power_kw=10), db=furnished[0])
    close, wide = (high - low for low, high in (axes.get_xlim() for axes in path_map(result).axes))
    assert close < 400 < 1100 < wide
