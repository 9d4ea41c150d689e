"""Curves from many paths (Ebert 1956), and comparisons with a method."""

import math

import numpy as np
import pytest

from compliance.files.toml import read_curve

PAPER = (
    'source = "Ebert 1956"\nupper_decile_scatter = { high_db = 3.8 }\npoints = '
    "[{ distance_km = 1600, upper_decile_dbuv_m = 37 }]\n"
)
PLAN = """
id = "measured"
title = "Measured"
method = "curve"
curve = "paper.toml"
channel_list = "none"
points = [{ name = "P", administration = "S", latitude = 61.5787, longitude = 8.1755 }]
[[rules]]
id = "night"
kind = "field-limit"
source = "Made up"
protects = ["S"]
at = "named-points"
scope = "station"
period = "night"
limit_dbuv_m = 65.9
"""
HEAD = (
    "frequency_khz,from_latitude,from_longitude,to_latitude,to_longitude,"
    "power_kw,antenna,period,measured_dbuv_m\n"
)


def curve(desk, heading, rows, *options):
    text = "\n".join([heading, *(",".join(map(str, row)) for row in rows)])
    return desk.done("measure", "curve", desk.write("paths.csv", text), *options, "--json").json


def test_the_papers_example_as_a_field_and_in_a_plan(office):
    office.write("paper.toml", PAPER)
    path = (
        "field",
        "--method",
        "curve",
        "--curve",
        "paper.toml",
        "--from=47.1896,8.1755",
        "--frequency",
        "1MHz",
        "--power",
        "100kW",
    )
    level = office.done(*path, "--to=61.5787,8.1755", "--json").json["field_dbuv_m"]
    assert (round(level, 2), round(10 ** (level / 20), -1)) == (65.9, 1970)
    assert "outside the range" in office.refused(*path, "--to=60,8.1755")
    assert "outside the range" in office.refused(*path, "--to=61.5787,8.1755", "--time-percent", 50)
    office.done("plan", "load", office.write("plan.toml", PLAN))
    (office.folder / "paper.toml").unlink()
    change = ("--period", "night", "--antenna", "short-vertical", "--xlsx", "report.xlsx", "--json")
    assert office.done("check", "Beromünster", *change).json["max_power_kw"] == pytest.approx(
        100, abs=0.011
    )
    office.done("verify", "report.xlsx")


def test_two_moving_averages_of_ten(desk):
    """They keep a straight line, and spread one outlier into a triangle that peaks at a tenth."""
    levels = [(km, 60 - km / 100 + 30 * (km == 2500)) for km in range(500, 4600, 100)]
    rows = [(km, 100, db + 25, db + 20, db + 14) for km, db in reversed(levels)]
    found = curve(
        desk,
        "distance_km,power_kw,upper_decile_dbuv_m,median_dbuv_m,lower_decile_dbuv_m",
        rows,
        "--save",
        "night.toml",
    )
    assert [p["distance_km"] for p in found["points"]] == list(range(1400, 3700, 100))
    for point in read_curve(desk.folder / "night.toml").points:
        km = point.distance_km
        median = 60 - km / 100 + 0.3 * max(10 - abs(km - 2500) / 100, 0)
        assert (
            point.upper_decile_dbuv_m,
            point.median_dbuv_m,
            point.lower_decile_dbuv_m,
        ) == pytest.approx((median + 5, median, median - 6))


def test_nightly_medians_are_reduced_to_a_short_vertical_and_the_scatter_is_found(desk):
    """At 3,000 km the ray is level, where a half-wave mast gives 380 mV/m against 300."""
    offsets = np.random.default_rng(1).normal(0, 4, 300)
    rows = [
        (3000 + n, 10, "vertical:0.5wl", 30 + offset + night)
        for n, offset in enumerate(offsets)
        for night in range(11)
    ]
    found = curve(desk, "Distance (km),Power (kW),Antenna,Median (dBµV/m)", rows)
    first = found["paths"][0]
    assert first["reduction_db"] == pytest.approx(10 + 20 * math.log10(380 / 300), abs=0.02)
    assert first["upper_decile_dbuv_m"] + first["reduction_db"] == pytest.approx(39 + offsets[0])
    band = found["median_scatter"]
    assert (band["low_db"], band["high_db"]) == pytest.approx(
        np.percentile(offsets - offsets.mean(), [10, 90]), abs=0.5
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("distance_km,power_kw,median_dbuv_m\n500,1,40\n", "need 20"),
        ("distance_km,median_dbuv_m\n500,40\n", "no column power_kw"),
        ("distance_km,power_kw,median_dbuv_m\n500,1,x\n500,5 W,4\n", 'row 3, "power_kw"'),
        ("distance_km;power_kw;median_dbuv_m\n1,500;1;40\n", "decimals or thousands"),
        ("distance_km,power_kw,median_dbuv_m,antenna\n500,1,40,vertical:90m\n", "frequency_khz"),
    ],
)
def test_refusals(desk, text, expected):
    assert expected in desk.refused("measure", "curve", desk.write("paths.csv", text))


def test_errors_are_predicted_minus_measured(desk):
    """NTIA's LFMF gives 31.76 dBµV/m for this antenna at 100 km."""
    rows = [
        f"1562,47,8,{north},8,1,vertical:0.625wl,day,{level}\n"
        for north, level in ((47.8993, 30.76), (47.8993, 28.76), (80, 0))
    ]
    desk.write("fields.csv", HEAD + "".join(rows))
    found = desk.done(
        "measure",
        "compare",
        "fields.csv",
        "--method",
        "ground-wave",
        "--json",
        "--xlsx",
        "out.xlsx",
    ).json
    assert (found["count"], found["left_out"], found["by_frequency_khz"][0]["count"]) == (2, 1, 2)
    assert (found["mean_error_db"], found["sd_db"]) == pytest.approx((2, math.sqrt(2)), abs=0.02)
    assert "no column month" in desk.refused("measure", "compare", "fields.csv", "--method", "hf")
    assert "predicts no row" in desk.refused(
        "measure", "compare", "fields.csv", "--method", "troposcatter"
    )


def test_hf_holds_against_the_data_bank_d1(desk, samples):
    pytest.importorskip("PyIRI")
    found = desk.done(
        "measure", "compare", samples / "hf/d1-measurements.csv", "--method", "hf", "--json"
    ).json
    assert (found["count"], abs(found["mean_error_db"]) <= 0.5, found["sd_db"] <= 8.5) == (
        4942,
        True,
        True,
    )


def test_a_curve_of_single_nights_says_so_wherever_it_is_used(desk):
    rows = [(km, 1, 40, 45) for km in range(500, 4600, 100)]
    found = curve(desk, "distance_km,power_kw,median_dbuv_m,Q10", rows, "--save", "night.toml")
    assert "head them upper_decile_dbuv_m" in " ".join(found["warnings"])
    path = ("--from=47,8", "--to=62,8", "--frequency", "1MHz", "--power", "1kW", "--json")
    field = desk.done("field", "--method", "curve", "--curve", "night.toml", *path).json
    assert any("too little field" in text for text in field["warnings"])
    desk.write("paths.csv", "distance_km,power_kw,median_dbuv_m\n500,,40\n")
    assert 'row 2, "power_kw" is empty' in desk.refused("measure", "curve", "paths.csv")
