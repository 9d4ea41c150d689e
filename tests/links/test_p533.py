"""The model hf beside ITU-R P.533, and the two series of sunspot numbers."""

import csv
from collections import defaultdict

import numpy as np
import pytest

from compliance.radio.earth import magnetism
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.sun import Occasion, overhead
from compliance.radio.ionosphere import lower_layers
from compliance.radio.waves.p533 import Routes

pytest.importorskip("PyIRI")
PATH = ("--from=46.82,7.4", "--to=38.72,-9.14", "--month", 6, "--hour-utc", 20)


def test_mean_muf_of_each_path_is_within_5_percent_of_the_itus_program(samples):
    paths = defaultdict(list)
    for row in list(csv.reader((samples / "hf/p533-results.csv").read_text().splitlines()))[1:]:
        *ends, month, hour, sunspots, _, _, muf_mhz, _ = map(float, row)
        paths[tuple(ends)].append((Occasion(int(month), hour, sunspots), muf_mhz))
    assert len(paths) == 8
    for ends, rows in paths.items():
        occasions, theirs_mhz = zip(*rows, strict=True)
        modes = Routes(Position(*ends[:2]), Points.of(Position(*ends[2:]))).modes(occasions)
        ours_mhz = (modes.muf_mhz * modes.exists).max(axis=0)[:, 0]
        assert ours_mhz.mean() == pytest.approx(np.mean(theirs_mhz), rel=0.05)
        assert np.mean(ours_mhz / theirs_mhz) == pytest.approx(1, abs=0.05)


def test_foe_and_absorption_under_the_sun_match_a_hand_calculation():
    """On the equator in March with R12 = 0: foE⁴ = 0.978 × 139, and Figure 1 has 347.7."""
    climate = lower_layers.climate_at(Points(np.zeros((1, 1)), np.full((1, 1), 2.3)))
    sun = overhead([Occasion(3, 12, 0), Occasion(3, 0, 0)])
    foe_mhz, absorbing = lower_layers.foe_and_absorption(
        climate, sun, np.array([3.0, 3]), np.zeros(2)
    )
    assert foe_mhz.ravel() == pytest.approx([3.415, 0.385], abs=0.005)
    assert absorbing.ravel() == pytest.approx([347.7, 0.02 * 347.7], rel=0.005)


def test_auroral_loss_matches_table_2_in_either_hemisphere():
    """At 65° geomagnetic, from 04 to 07 h: 16 dB in winter and 4.8 in summer. None at 30°."""
    points = Points.of(Position(53.5, -69), Position(-53.5, 111), Position(18.5, -69))
    losses_db = lower_layers.auroral_losses_db(points, long_hops=False)[[0, 6], :, 1]
    assert losses_db == pytest.approx(np.array([[16, 4.8, 0], [4.8, 16, 0]]))


def test_dip_equator_of_1960_crosses_peru_at_huancayo():
    assert abs(magnetism.dip_1960_deg(Points.of(Position(-12.05, -75.33)))[0]) < 3


def test_a_path_has_the_same_fields_alone_and_among_others():
    start, occasions = Position(47, 8), [Occasion(1, 6.5, 30), Occasion(7, 15, 140)]
    ends = Points.of(Position(47.5, 9), Position(60, 40), Position(-25, 28))
    together = Routes(start, ends).modes(occasions).field_dbuv_m(9.5)
    for n in range(3):
        alone = Routes(start, ends.at([n])).modes(occasions).field_dbuv_m(9.5)
        assert alone[..., 0] == pytest.approx(together[..., n])


@pytest.mark.parametrize("command", [("link", "hf"), ("field", "--method", "hf")])
def test_145_sunspots_of_today_are_100_classic_ones(desk, command):
    asked = (*command, *PATH, "--frequency", "15MHz", "--json", "--sunspots")
    classic = desk.done(*asked, 100).json
    today = desk.done(*asked, 145, "--sunspot-series", 2015).json
    assert today["field_dbuv_m"] == pytest.approx(classic["field_dbuv_m"])
    assert "sunspots-converted" in [note["code"] for note in today["notes"]]
    assert "--sunspot-series" in desk.refused(*asked, 145, "--sunspot-series", "new")


def test_a_comparison_converts_the_sunspots_of_its_rows(desk):
    def error_db(sunspots, *options):
        desk.write(
            "rows.csv",
            "frequency_mhz,from_latitude,from_longitude,to_latitude,to_longitude,month,hour_utc,"
            f"sunspot_number,eirp_kw,measured_dbuv_m\n15,47,7,39,-9,6,12,{sunspots},1,20\n",
        )
        found = desk.done("measure", "compare", "rows.csv", "--method", "hf", "--json", *options)
        return found.json["mean_error_db"]

    assert error_db(145, "--sunspot-series", 2015) == pytest.approx(error_db(100))
