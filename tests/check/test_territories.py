"""Whole territories. Beromünster's figures are from an independent dense search."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.radio.earth.geodesy import Points
from compliance.rules.kinds import KINDS
from compliance.studies.check.judgement import judge
from compliance.studies.check.situations import situations
from tests.support import (
    COPENHAGEN,
    PAPER_ARRAY,
    check,
    field_limit,
    inputs,
    judged,
    partner,
    relay,
    station,
    treaty,
    within_db,
)

WHOLE = "whole-territory"


def test_beromuenster_over_all_of_sweden_and_portugal():
    result = judged(antenna=PAPER_ARRAY, power_kw=1200, at=WHOLE)
    portugal = partner(result, "POR")
    assert (result.verdict, result.max_power_kw) == ("non-compliant", within_db(654, 0.01))
    assert (portugal.latitude, portugal.longitude) == pytest.approx((41.95, -6.59), abs=0.01)
    assert portugal.margin_db == pytest.approx(-2.6, abs=0.05)
    assert partner(result, "S").max_power_kw == within_db(1162, 0.01)


def random_points(area, near, seed):
    """All over the land and its border, and more densely around the reported point."""
    chance, (starts, ends) = np.random.default_rng(seed), area.edges
    edge, along = chance.integers(starts.latitude.size, size=4000), chance.random(4000)
    border = Points(*(a[edge] + along * (b - a)[edge] for a, b in zip(starts, ends, strict=True)))
    spread = 10 ** chance.uniform(-2.5, 0.5, 8000)
    middles = Points.joined(border, Points.of(*[near] * 4000))
    around = Points(*(column + spread * chance.normal(size=8000) for column in middles))
    return Points.joined(border, around.at(area.contains(around)))


def shortfall_db(case, symbol, seed=0):
    """How much less margin the worst random point has than the reported one."""
    finding, (situation,) = partner(judge(case), symbol), situations(case)
    (rule,) = situation.rules
    (territory,) = [
        s for s in KINDS[rule.kind].partner_points(rule, situation) if s.period == finding.period
    ]
    balance = territory.balance_at(
        random_points(territory.area, (finding.latitude, finding.longitude), seed)
    )
    return finding.margin_db - balance.margin_db[balance.known].min()


ANTENNAS = st.one_of(
    st.floats(0.1, 0.7).map("vertical:{}wl".format),
    st.builds("dipole-array:{0}x{0}:0.25wl:{1}deg".format, st.integers(1, 4), st.floats(0, 180)),
)
NEIGHBOURS = st.sampled_from(
    [
        ((47.19, 8.18), "POR"),
        ((47.19, 8.18), "GRC"),
        ((47.53, 7.65), "D"),
        ((46.2, 6.15), "I"),
        ((55.7, 13.1), "DNK"),
        ((57.3, 10.0), "NOR"),
        ((51.0, 1.9), "G"),
        ((-17.5, -149.5), "FJI"),
    ]
)
REFERENCE = {
    "kind": "reference-equivalence",
    "reference_power_kw": 5,
    "reference_antennas": ["vertical:0.25wl", "vertical:0.625wl"],
}


@settings(max_examples=25)
@given(ANTENNAS, NEIGHBOURS, st.booleans(), st.booleans())
def test_no_random_point_has_less_margin(antenna, neighbour, by_reference, with_relay):
    (north, east), symbol = neighbour
    terms = REFERENCE if by_reference else field_limit(50, "network")
    plan = treaty(terms | {"protects": [symbol], "at": WHOLE})
    stations = [station(latitude=north, longitude=east, antenna=antenna)]
    stations += [relay(latitude=north - 0.3, longitude=east + 0.2)] * with_relay
    assert shortfall_db(inputs([plan], stations), symbol) <= 0.05


def test_worst_point_may_lie_inland():
    """A steep antenna's sky wave peaks some way off, and a fixed limit feels that."""
    plan = treaty(field_limit(50, protects=["D"], at=WHOLE))
    beam = {"kind": "tabulated", "elevations_deg": [0, 20, 30, 40, 80, 90]}
    beam["gains_db"] = [[-40] * 8, [-40] * 8, [10] + [-40] * 7, *[[-40] * 8] * 3]
    finding = partner(judged([plan], antenna=beam, period="night"), "D")
    area = COPENHAGEN.territory_of("D")
    nearby = Points(
        finding.latitude + np.array([-0.3, 0.3, 0, 0]),
        finding.longitude + np.array([0, 0, -0.3, 0.3]),
    )
    assert area.contains(nearby).all()
    assert min(finding.azimuth_deg, 360 - finding.azimuth_deg) < 0.5


def test_partner_a_few_kilometres_away():
    plan = treaty(field_limit(100, protects=["D"], at=WHOLE))
    result = judged([plan], latitude=47.5, longitude=7.8, antenna="short-vertical", power_kw=1)
    finding = partner(result, "D")
    assert 4 < finding.distance_km < 10
    assert 73.63 < finding.field_dbuv_m < 109.54 - 20 * np.log10(finding.distance_km)  # LFMF


def test_parts_beyond_the_range_are_named_until_the_plan_bounds_the_area():
    rule = field_limit(120, protects=["F"], at=WHOLE)
    result = check([treaty(rule)])
    assert (result.verdict, result.max_power_kw) == ("undetermined", None)
    assert any("parts of France" in text and "S 55." in text for text in result.warnings)  # Réunion
    europe = {"administration": "F", "south": 41, "north": 52, "west": -6, "east": 10}
    assert judged([treaty(rule, areas=[europe])]).verdict == "compliant"


def test_area_across_the_date_line():
    area = {"administration": "RUS", "west": 175, "east": -175}
    plan = treaty(field_limit(50, protects=["RUS"], at=WHOLE), areas=[area])
    finding = partner(judged([plan], latitude=64.5, longitude=-165.4), "RUS")
    assert abs(finding.longitude) >= 175
    assert finding.trials[0].longitude == pytest.approx(-175)  # the nearest point


PLAN = """
id = "own"
title = "Own borders"
method = "ground-wave"
channel_list = "none"
{ground}
[[areas]]
administration = "D"
borders = "d.geojson"

[[rules]]
id = "field"
kind = "field-limit"
protects = ["D"]
at = "whole-territory"
scope = "station"
limit_dbuv_m = 40
source = "Art. 1"
"""
# Its southern edge passes 100 km north of Beromünster.
SQUARE = [[7, 48.08892], [9, 48.08892], [9, 49], [7, 49], [7, 48.08892]]


def feature(ring, kind="Polygon", **properties):
    geometry = {"type": kind, "coordinates": [ring]}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": geometry})


@pytest.mark.parametrize(("ground", "expected"), [("", 28.36), ('ground_map = "g.geojson"', 68.23)])
def test_plan_keeps_its_own_borders_and_ground(office, ground, expected):
    """Expected fields are LFMF's at 100 km, over dry land and over sea water."""
    office.write("d.geojson", feature(SQUARE), "utf-8-sig")
    wet = [[5, 45], [12, 45], [12, 50], [5, 50], [5, 45]]
    office.write("g.geojson", feature(wet, conductivity_ms_m=5000, permittivity=70))
    office.done("plan", "load", office.write("plan.toml", PLAN.format(ground=ground)))
    for name in ("d.geojson", "g.geojson"):
        (office.folder / name).unlink()
    what_if = ("--antenna", "short-vertical", "--power", "1kW", "--xlsx", "r.xlsx", "--json")
    finding = office.run("check", "Beromünster", *what_if).json["findings"][0]
    assert finding["distance_km"] == pytest.approx(100, abs=0.02)
    assert finding["field_dbuv_m"] == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('{"type": "Polygon",', "d.geojson is not JSON"),
        ("[]", "feature 1: its geometry is missing"),
        (feature(SQUARE, "LineString"), "is LineString"),
        (feature(SQUARE[:-1], name="Baden"), "feature 1 (Baden), polygon 1: a ring"),
        (feature([[7, 48], [9, 49], [9, 48], [7, 49], [7, 48]]), "Self-intersection"),
        (feature([[2600000, 1200000], [7, 48], [9, 49], [2600000, 1200000]]), "at most 180"),
        (feature([[179, 48], [-179, 48], [-179, 49], [179, 48]]), "date line"),
        (feature(SQUARE).replace("49", "NaN"), "ordinary number"),
        (feature(SQUARE, administration="F"), "no polygon of D"),
        (feature(7), "not those of a Polygon"),
    ],
)
def test_malformed_geojson_names_the_place(office, content, expected):
    office.write("d.geojson", content)
    assert expected in office.refused(
        "plan", "load", office.write("p.toml", PLAN.format(ground=""))
    )


def test_ground_of_the_plan_goes_before_that_of_the_station():
    def field(plan_ms_m, station_ms_m):
        plan = treaty(
            field_limit(50, protects=["D"], at="nearest-point"), conductivity_ms_m=plan_ms_m
        )
        return partner(judged([plan], [station(conductivity_ms_m=station_ms_m)]), "D").field_dbuv_m

    assert field(None, None) == field(3, 30) < field(None, 30) == field(30, 1)
