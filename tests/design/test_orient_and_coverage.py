"""Expected figures are from an independent recomputation of Ebert 1970."""

import json
import math

import numpy as np
import openpyxl
import pytest
import shapely
from shapely.geometry import shape

from compliance.model.check.proposal import Proposal
from compliance.model.design.coverage import Wanted
from compliance.radio.earth.geodesy import destination
from compliance.reports.design.zones import zones_geojson
from compliance.studies.design.coverage import cover
from compliance.studies.design.orient import orient
from tests.support import (
    COPENHAGEN,
    PAPER_ARRAY,
    PROPOSAL,
    TODAY,
    cap,
    field_limit,
    inputs,
    judged,
    snapshot,
    station,
    treaty,
    within_db,
)


def turned(antenna, plans=(COPENHAGEN,)):
    return orient(snapshot(plans), Proposal(station="Beromünster", antenna=antenna), today=TODAY)


@pytest.mark.parametrize(
    ("at", "axis_deg", "power_kw"), [("named-points", 22.2, 1314), ("whole-territory", 30.8, 942)]
)
def test_best_axis_at_beromuenster(office, at, axis_deg, power_kw):
    result = office.done("orient", PROPOSAL, "--at", at, "--chart", "o.png", "--json").json
    assert (result["axis_azimuth_deg"], result["max_power_kw"]) == (
        axis_deg,
        within_db(power_kw, 0.01),
    )
    assert (office.folder / "o.png").stat().st_size > 10_000


def test_building_error_and_ranking():
    result = turned(PAPER_ARRAY)
    sides = [
        judged(antenna=PAPER_ARRAY.replace("20.6", axis)).max_power_kw for axis in ("20.2", "24.2")
    ]
    assert result.building_error.max_power_kw == min(sides)
    assert result.building_error.loss_db == pytest.approx(
        10 * math.log10(1314 / min(sides)), abs=0.01
    )
    assert [c.max_power_kw for c in result.ranking[-3:]] == [within_db(5.83, 0.01), 5, 5]


def test_towers_turn_their_null_to_the_partner():
    """A quarter wave apart and in quadrature, they have a null behind the leading tower."""
    towers = [{"height_deg": 90}, {"height_deg": 90, "spacing_deg": 90, "phase_deg": -90}]
    plan = treaty(field_limit(-20, period="day"), cap(1000))
    result = turned({"kind": "tower-array", "towers": towers}, [plan])
    assert result.axis_azimuth_deg == pytest.approx(20.69 + 180, abs=0.1)
    assert result.max_power_kw == 1000


def test_nothing_to_turn_and_nothing_to_judge_by(office):
    assert "nothing to turn" in office.refused("orient", "Beromünster", "--date", "1970-06-01")
    outcome = office.run("orient", PROPOSAL, "--date", "2000-01-01", "--chart", "o.svg", "--json")
    assert (outcome.status, outcome.json["axis_azimuth_deg"]) == (1, None)


def test_ranges_of_figure_19():
    wanted = Wanted(min_field_dbuv_m=57, hours_after_sunset=2)
    result = cover(inputs(antenna=PAPER_ARRAY.replace("20.6", "0"), power_kw=145), wanted)
    ranges = {radial.azimuth_deg: radial.range_km for radial in result.radials}
    assert [ranges[90 - phi] for phi in (0, 20, 45, 70, 90)] == pytest.approx(
        [557, 568, 551, 476, 453], abs=1
    )
    assert result.before.radials[0].range_km == pytest.approx(39.4, abs=0.15)
    assert result.before.area_km2 == pytest.approx(math.pi * 39.45**2, rel=0.005)
    assert (result.zones_km2["primary"], result.zones_km2["secondary"]) == (0, result.area_km2)


def test_zones_of_a_mast_at_night():
    """The paper has ground and sky wave nearly equal at 100 km."""
    result = cover(
        inputs(power_kw=500), Wanted(min_field_dbuv_m=57, hours_after_sunset=2, step_deg=45)
    )
    stretches = result.radials[1].stretches
    assert list(dict.fromkeys(s.zone for s in stretches)) == ["primary", "fading", "secondary"]
    (at_100_km,) = [s for s in stretches if s.from_km < 100 <= s.to_km]
    assert (at_100_km.zone, at_100_km.selective_fading) == ("fading", True)
    assert not stretches[0].selective_fading


def test_by_day_the_sea_carries_much_farther():
    lisbon = station(
        administration="POR", latitude=38.8, longitude=-9.4, antenna="short-vertical", power_kw=1
    )
    result = cover(inputs(stations=[lisbon]), Wanted(min_field_dbuv_m=44.1, step_deg=45))
    assert result.radials[1].range_km == pytest.approx(45, abs=0.1)  # LFMF
    assert result.radials[6].range_km > 300
    assert result.before is None


@pytest.mark.parametrize("site", [(47.19, 8.18), (-17.8, 178.0), (52.0, -179.0), (87.5, 30.0)])
def test_geojson_is_valid_and_split_at_the_date_line(site):
    here = station(latitude=site[0], longitude=site[1], antenna=PAPER_ARRAY, power_kw=145)
    result = cover(inputs(stations=[here]), Wanted(min_field_dbuv_m=57, hours_after_sunset=2))
    features = json.loads(zones_geojson(result))["features"]
    (served,) = [shape(f["geometry"]) for f in features if f["properties"]["zone"] == "secondary"]
    assert all(shape(feature["geometry"]).is_valid for feature in features)
    assert shapely.box(-180, -90, 180, 90).covers(served)
    assert all(part.exterior.is_ccw for part in served.geoms)
    for distance_km, inside in ((440, True), (590, False)):
        ring = destination(here.position, azimuth_deg=np.arange(1, 360, 5), distance_km=distance_km)
        assert (shapely.contains_xy(served, ring.longitude, ring.latitude) == inside).all()


def test_coverage_command(office):
    wanted = ("coverage", PROPOSAL, "--min-field", 57)
    shown = office.done(
        *wanted, "--hours-after-sunset", 2, "--chart", "m.svg", "--geojson", "z.geojson"
    )
    assert "453–572 km" in shown.out
    assert (
        office.done(*wanted, "--chart", "m.png", "--json").json["area_km2"] == 0
    )  # no ground wave
    assert "7.9 hours" in office.refused(*wanted, "--hours-after-sunset", 9)
    assert ".png" in office.refused(*wanted, "--chart", "m.pdf", "--geojson", "new.geojson")


@pytest.mark.pictures
def test_workbook_gains_the_maps_and_on_request_the_design(office):
    extras = ("--with-orientation", "--with-coverage", 57, "--hours-after-sunset", 2)
    assert "--xlsx" in office.refused("check", PROPOSAL, *extras)
    office.done("check", PROPOSAL, "--xlsx", "r.xlsx", *extras)
    book = openpyxl.load_workbook(office.folder / "r.xlsx")
    assert [len(book[name]._images) for name in ("Territories", "Orientation", "Coverage")] == [
        2,
        1,
        1,
    ]
    for name in ("Coverage", "Coverage by day"):
        assert any("At home" in row for row in book[name].values)
    (portugal,) = [row for row in book["Territories"].values if row[0] == "Portugal"]
    assert portugal[3:] == pytest.approx((41.95, -6.59, 10 * math.log10(654 / 145)), abs=0.01)
