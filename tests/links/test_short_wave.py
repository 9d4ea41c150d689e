"""Guldemann 1943 and Glinz 1954, and the maps of the ionosphere."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.model.links.short_wave import HfLink
from compliance.radio.earth import sun
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.magnetism import dip_1960_deg
from compliance.radio.ionosphere import f_layer
from compliance.radio.waves.short_wave import glinz_absorption_db
from compliance.studies.links.circuit import study_circuit
from compliance.studies.links.hops import study_hops

WWV = {"start": (38.9925, -76.84778), "end": (46.76111, 6.95556)}
PLACES = ("--from=38.9925,-76.84778", "--to=46.76111,6.95556")
ANGLES_DEG = [2.4, 9.63, 15.4, 20.45, 24.97, 29.18, 32.85]
TABLE_VIII = (9.2, 7.7, 6.5, 5.7, 5.1, 4.7, 4.5)


def glinz(height_km=290, **keys):
    keys = {"fo_mhz": [] if "muf_mhz" in keys else [30], "absorption_db": 0} | keys
    return study_circuit(HfLink(**WWV, height_km=[height_km], **keys))


def table(gains_db):
    rows = [[gain] for gain in (gains_db[0], *gains_db)]
    return {"kind": "tabulated", "elevations_deg": [0, *ANGLES_DEG], "gains_db": rows}


def test_guldemanns_example(desk):
    found = desk.done(
        "link", "hf", "--distance", 2100, "--fo", "2,73", "--echo-delay", 2, "--json"
    ).json
    assert (found["hops"], found["height_km"]) == (2, 300)
    assert found["muf_mhz"] == pytest.approx(5.23, abs=0.015)
    assert found["elevation_deg"] == pytest.approx(26.8, abs=0.05)
    assert found["usable_band_mhz"] == pytest.approx([4.57, 6.9], abs=0.015)
    assert found["electron_density_per_cm3"] == pytest.approx(0.0124 * 2730**2)


@pytest.mark.parametrize(
    ("km", "cosine", "degrees"),
    [(1000, 0.539, 28.1), (1050, 0.523, 26.8), (1975, 0.357, 12.1), (0, 1, 90)],
)
def test_single_hops_match_figure_7(km, cosine, degrees):
    found = study_hops(HfLink(distance_km=km, fo_mhz=[1], height_km=[300]))
    assert (found.hops, round(1 / found.muf_mhz, 3), round(found.elevation_deg, 1)) == (
        1,
        cosine,
        degrees,
    )


@given(st.floats(0, 40_000), st.floats(50, 1000))
def test_it_takes_the_fewest_hops_that_leave_at_12_degrees(km, height_km):
    found = study_hops(HfLink(distance_km=km, fo_mhz=[5], height_km=[height_km]))
    assert all(
        (mode.elevation_deg >= 12 - 1e-9) == (mode.hops >= found.hops) for mode in found.modes
    )
    assert found.muf_mhz >= 5


@pytest.mark.parametrize(
    ("height_km", "minutes", "fields"),
    [
        (230, [406, 704, 964, 1200, 1424, 1622], [20.3, 16.1, 11.9, 7.7, 3.5, -0.7]),
        (290, [144, 578, 924, 1227, 1498, 1751, 1971], [24.3, 20.1, 15.9, 11.6, 7.3, 3.0, -1.3]),
        (380, [316, 824, 1233, 1586, 1895, 2173, 2410], [24.1, 19.9, 15.5, 11.1, 6.7, 2.2, -2.3]),
    ],
)
def test_tables_ii_and_iii(height_km, minutes, fields):
    """The printed row 7F is up to 6′ off, and at 230 km the paper drops 2F."""
    study = glinz(height_km)
    for mode, printed in zip(study.modes, minutes, strict=True):
        assert 60 * mode.elevation_deg == pytest.approx(printed, abs=6 if mode.hops == 7 else 2.5)
    assert [mode.free_field_dbuv_m for mode in study.modes] == pytest.approx(fields, abs=0.1)
    assert (round(study.distance_km, 1), round(study.azimuth_deg, 2)) == (6550.3, 52.65)
    assert study.back_azimuth_deg == pytest.approx(295 + 35 / 60, abs=0.01)


# Tables IV, V and VI in; the nights of Table VII and December at 03 UT of Table XIII out.
@pytest.mark.parametrize(
    ("mhz", "kw", "sent", "received", "table_vii", "table_xiii"),
    [
        (
            5,
            8,
            [-14.4, -6.4, -5.2, -5.1, -5.7, -6.5, -7.3],
            [-28, -7.1, -2.4, 0.4, 2.7, 4.2, 5.1],
            [-9.1, 15.6, 17.3, 15.9, 13.3, 9.7, 5.5],
            [11.5, 21.8, 27.2],
        ),
        (
            10,
            9,
            [-15.7, -7.3, -5.6, -5.5, -5.8, -6.5, -7.3],
            [-22, 8.7, 9.2, 8.7, 8.0, 6.4, 4.1],
            [-3.9, 31.0, 29.0, 24.3, 19.0, 12.4, 5.0],
            [None, None, 1.1],
        ),
        (
            15,
            8,
            [-16.0, -7.3, -5.6, -5.5, -5.7, -6.3, -7.1],
            [7.3, 11.3, 11.2, 9.0, 1.6, 0.4, -3.9],
            [24.6, 33.1, 30.5, 24.1, 12.2, 6.1, -3.3],
            [None] * 3,
        ),
    ],
)
def test_tables_vii_and_xiii(mhz, kw, sent, received, table_vii, table_xiii):
    """The paper rounds four terms to 0.1 dB each."""
    study = glinz(
        frequency_khz=1000 * mhz,
        power_kw=kw,
        muf_mhz=TABLE_VIII,
        antenna=table(sent),
        receiving_antenna=table(received),
    )
    assert [mode.unabsorbed_field_dbuv_m for mode in study.modes] == pytest.approx(
        table_vii, abs=0.2
    )
    assert [study.field_90_dbuv_m, study.field_dbuv_m, study.field_10_dbuv_m] == pytest.approx(
        table_xiii, abs=0.2
    )
    table_xiv = {5: [15.4, 20.4], 10: [2.4], 15: []}[mhz]
    assert list(study.arrival_angles_deg) == pytest.approx(table_xiv, abs=0.1)


def test_table_viii_is_close_to_the_secant_law_and_xi_and_xii_to_their_formulas():
    secants = [mode.muf_mhz for mode in glinz(320, fo_mhz=[1]).modes]
    assert {round(muf / s, 1) for muf, s in zip(TABLE_VIII, secants, strict=True)} <= {
        2.7,
        2.8,
        2.9,
    }
    for month, sunspots, index, losses_db in (
        (12, 139, 4.85, [29.5, 13.5, 8, 5]),
        (6, 136, 9.6, [58.5, 27.5, 16, 10]),
    ):
        study = glinz(month=month, sunspot_number=sunspots, hour_utc=15, absorption_db=None)
        assert study.absorption_index == pytest.approx(index, rel=0.1)  # read from nomograms
        assert [glinz_absorption_db(index, f) for f in (10, 15, 20, 25)] == pytest.approx(
            losses_db, rel=0.04
        )


def test_sun_stands_where_the_almanac_has_it():
    """On 15 November: 18.4° south, and 15.4 minutes ahead of the clock."""
    place = Points.towards(sun.overhead([sun.Occasion(11, 12, 0)])).position(0)
    assert place == pytest.approx((-18.4, -3.85), abs=0.3)


def test_maps_match_pyiris_own_routine(monkeypatch):
    """With our dip, as PyIRI's own reading of the IGRF is up to 0.5° from ppigrf's."""
    pyiri = pytest.importorskip("PyIRI")
    monkeypatch.setattr(pyiri.igrf_library, "inclination", lambda *_, **__: dip_1960_deg(points))
    points = Points.of(
        Position(52, -36), Position(-1.3, 103.7), Position(-78, 180), Position(89, 0)
    )
    layer = f_layer.mapped(points, [sun.Occasion(1, hour, 50) for hour in (0, 7.5, 24)])
    theirs = pyiri.main_library.IRI_monthly_mean_par(
        1960, 1, np.array([0.0, 7.5, 0]), *points[::-1], pyiri.coeff_dir
    )[0]
    assert layer.fo_mhz == pytest.approx(theirs["fo"].mean(axis=2).astype(float), abs=0.001)
    assert layer.height_km == pytest.approx(
        1490 / theirs["M3000"].mean(axis=2).astype(float) - 176, abs=1
    )


def test_muf_is_the_least_over_the_reflection_points():
    from compliance.radio.waves.short_wave import Circuits

    def weak_in_the_east(points, occasions):
        fo_mhz = np.where(points.longitude > -10, 3.0, 9.0)[None]
        return f_layer.Layer(fo_mhz, np.full(fo_mhz.shape, 3.2), np.full(fo_mhz.shape, 290.0))

    path = Position(*WWV["start"]), Points.of(Position(*WWV["end"])), [sun.Occasion(1, 0, 0)]
    found = {mode.name: mode.muf_mhz[0, 0] for mode in Circuits(*path, weak_in_the_east).f_modes()}
    even = {mode.name: mode.muf_mhz for mode in glinz(fo_mhz=[3]).modes}
    assert (found["2F"], found["4F"]) == pytest.approx((3 * even["2F"], even["4F"]))


def test_by_day_the_e_layer_carries_and_screens_and_a_field_outlives_the_muf():
    def at(hour, mhz):
        keys = {"fo_mhz": [6], "height_km": [300], "month": 6, "sunspot_number": 100, "model": "hf"}
        return study_circuit(
            HfLink(start=(47, 0), end=(56, 0), hour_utc=hour, frequency_khz=1000 * mhz, **keys)
        )

    noon, midnight = ({mode.name: mode for mode in at(hour, 6).modes} for hour in (12, 0))
    assert (noon["1F"].screened, noon["1E"].above_muf_db, midnight["1F"].screened) == (
        True,
        0,
        False,
    )
    # At 54° geomagnetic, P.533's Table 2 adds about 2.3 dB at noon and 3.7 dB at midnight.
    assert noon["2F"].absorption_db - 2.3 > 10 * (midnight["2F"].absorption_db - 3.7) > 0
    above = at(0, 15)
    assert (
        above.muf_mhz < 15 and at(0, 20).field_dbuv_m < above.field_dbuv_m < at(0, 10).field_dbuv_m
    )


def test_hour_24_is_hour_0_and_the_polar_day_has_no_night():
    pytest.importorskip("PyIRI")
    keys = {
        "start": (90, 0),
        "end": (80, 15),
        "month": 6,
        "sunspot_number": 50,
        "frequency_khz": 7000,
    }
    study = study_circuit(HfLink(**keys, hour_utc=24))
    assert study.field_dbuv_m == study.hours[0].field_dbuv_m
    assert all(mode.muf_mhz > 2.5 for mode in study.modes if mode.name == "1E")
    assert all(0.4 < hour.advised_mhz / hour.muf_mhz <= 0.851 for hour in study.hours)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--from=10,20 --to=-10,-160 --month 1 --sunspots 5", "no one direction"),
        ("--from=10,20 --to=10,20 --month 1 --sunspots 5", "no one direction"),
        ("--from=10,20 --to=20,20", "--month"),
        ("--from=10,20 --to=20,20 --month 13 --sunspots 5", "--month"),
        ("--from=10,20 --to=20,20 --month 1 --sunspots 5 --hour-utc 25", "at most 24"),
        ("--from=10,20 --to=20,20 --month 1 --sunspots 5 --fo 5", "--height"),
        ("--distance -1 --fo 5 --height 300", "--distance"),
        ("--distance nan --fo 5 --height 300", "not a plain number"),
        ("--distance 2,100 --fo 5 --height 300", "could mean"),
        ("--distance 900 --fo 2730 --height 300", "at most 30"),
        ("--distance 900 --fo 5", "--height"),
        ("--distance 900 --fo 5 --height 300 --power 5kW", "need two places"),
    ],
)
def test_refusals(desk, options, expected):
    assert expected in desk.refused("link", "hf", *options.split())


def test_typed_studies_run_without_pyiri_and_the_maps_say_how_to_get_it(desk):
    program = (
        "import sys; sys.modules['PyIRI'] = None; from compliance.cli.main import main; main()"
    )

    def run(*options):
        return subprocess.run(
            [sys.executable, "-c", program, "link", *options], capture_output=True, text=True
        )

    circuit = ("hf", *PLACES, "--month", "6", "--sunspots", "50")
    assert run(*circuit, "--fo", "5", "--height", "300", "--model", "hf").returncode == 0
    assert (
        run("tropo", "--distance", "200", "--frequency", "2200MHz", "--heights", "10,10").returncode
        == 0
    )
    refused = run(*circuit)
    assert (refused.returncode, 'pip install ".[hf]"' in refused.stderr) == (2, True)


def test_figures_may_carry_their_own_unit_but_no_other(desk):
    bare = desk.done("link", "hf", "--distance", 2100, "--fo", 2.73, "--height", 300, "--json")
    typed = ("link", "hf", "--distance", "2100km", "--fo", "2,73 MHz", "--height")
    assert desk.done(*typed, "300 km", "--json").json == bare.json
    assert "--height" in desk.refused(*typed, "300m")
