"""Rappallier 1967, as a link study and as a method."""

import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from compliance.files.toml import read_plan, read_proposal
from compliance.model.links.troposcatter import TropoLink
from compliance.radio.antennas.beams import dish
from compliance.radio.earth.geodesy import Points, Position, destination
from compliance.radio.fading.diversity import Diversity
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.studies.links.troposcatter import study_tropo
from tests.support import DEMO, judged, partner, treaty

PAPER = ("link", "tropo", "--distance", 200, "--frequency", "2200MHz", "--heights", "10,10")
PLAN = read_plan(str(DEMO / "tropo-plan.toml"))
NEW = read_proposal(DEMO / "tropo-proposal.toml").model_dump(exclude_none=True)


def budget(**keys):
    return study_tropo(
        TropoLink(**{"distance_km": 200, "frequency_khz": 2.2e6, "heights_m": (10, 10)} | keys)
    )


def test_the_papers_system(desk):
    found = desk.done(*PAPER, "--json", "--xlsx", "link.xlsx").json
    printed = {
        "scatter_angle_mrad": 20.5,
        "basic_loss_db": 211.4,
        "worst_month_loss_db": 221.4,
        "threshold_dbm": -89.6,
    }
    assert {key: round(found[key], 1) for key in printed} == printed
    assert round(found["system_value_db"]) == 182
    # By hand: 60 dBm + 2 × 45.01 dBi − 221.45 − 0.07 exp(0.055 × 90.02) − 2.
    assert found["received_dbm"] == pytest.approx(-83.3, abs=0.05)
    # Eq. 15 with a beam of 16.48 mrad.
    assert found["delay_spread_ns"] == pytest.approx(200 / 6e5 * 16.48 * 36.96e3, rel=0.002)
    cells = {row[0]: row[1] for row in openpyxl.load_workbook("link.xlsx")["Summary"].values}
    assert cells["Basic loss, worst month"] == pytest.approx(found["worst_month_loss_db"])


@pytest.mark.parametrize(
    ("km", "free_db", "p617_db", "p452_db"),
    [
        (100, 139.3, 187.88, 196.99),
        (200, 145.32, 206.01, 210.4),
        (300, 148.84, 215.91, 221.31),
        (400, 151.34, 222.77, 231.2),
        (500, 153.28, 228.02, 240.52),
    ],
)
def test_losses_match_other_programs(km, free_db, p617_db, p452_db):
    """P.617-5 from its formula, and P.452 from pycraf, which is another model."""
    found = budget(distance_km=km)
    assert (found.free_space_loss_db, found.p617_loss_db) == pytest.approx(
        (free_db, p617_db), abs=0.02
    )
    assert found.basic_loss_db == pytest.approx(p452_db, abs=10)


def test_climate_and_horizons_enter_as_in_eqs_6_and_9():
    usual = budget(heights_m=None, horizons_mrad=(0, 0))
    other = budget(heights_m=None, horizons_mrad=(20, -2.55), surface_refractivity=330)
    assert other.basic_loss_db - usual.basic_loss_db == pytest.approx(10 - 4)


def test_diversity_matches_the_laws_of_scipy_and_figure_5():
    for order in (1, 2, 4):
        for share in (0.5, 0.01, 1e-5):
            combined = stats.gamma(order).ppf(share)
            selected = stats.expon.ppf(share ** (1 / order))
            found = [Diversity(order, kind).level_db(share) for kind in ("combining", "selection")]
            assert found == pytest.approx(
                10 * np.log10(np.array([combined, selected]) / math.log(2)), abs=0.01
            )
    # Section 6: fourfold combining cancels the fading for 99 % of the time.
    assert Diversity(4, "combining").level_db(0.01) == pytest.approx(0, abs=1)


def test_availability_and_noise_match_a_simulation():
    found, chance = budget(power_kw=10), np.random.default_rng(1)
    drift_db = chance.normal(0, 6, (200_000, found.sections))
    fading_db = 10 * np.log10(chance.gamma(2, size=drift_db.shape) / math.log(2))
    assert 100 * np.mean(found.margin_db + drift_db + fading_db > 0) == pytest.approx(
        found.availability_percent, abs=0.02
    )
    branch_db = 90 - found.system_value_db + found.transmission_loss_db - drift_db
    minutes_pw = (10 ** ((branch_db - np.median(fading_db)) / 10)).sum(axis=1)
    instants_pw = (10 ** ((branch_db - fading_db + 2.5) / 10)).sum(axis=1)
    for limit in found.noise_limits:
        simulated_pw = np.percentile(
            minutes_pw if limit.noise_class else instants_pw, 100 - limit.percent
        )
        assert 10 * math.log10(limit.noise_pw / simulated_pw) == pytest.approx(0, abs=0.7)


@settings(max_examples=10)
@given(st.floats(60, 500), st.floats(50, 99.999), st.sampled_from([1, 2, 4]))
def test_the_needed_power_gives_the_wanted_availability(km, percent, order):
    keys = {"distance_km": km, "availability_percent": percent, "diversity": order}
    again = budget(**keys, power_kw=budget(**keys).needed_power_kw)
    assert again.availability_percent == pytest.approx(percent, abs=1e-4)


def test_noise_class_rises_with_power_and_falls_with_intermodulation():
    keys = {"distance_km": 100, "diversity": 4}
    assert [budget(**keys, power_kw=kw).noise_class for kw in (0.1, 10, 20)] == [None, 2, 1]
    clean = budget(**keys, power_kw=20)
    noisy = budget(**keys, power_kw=20, known_hop=(100, clean.delay_spread_ns / 2))
    assert (noisy.intermodulation_pw, noisy.noise_class) == (pytest.approx(1600), None)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--distance 0", "see each other"),
        ("--distance 20", "see each other"),
        ("--distance 20000", "at most 1000"),
        ("--frequency 5MHz", "at least"),
        ("--heights 10", "two figures"),
        ("--horizons 1,1", "either"),
        ("--diversity 3", "--diversity"),
    ],
)
def test_refusals(desk, options, expected):
    assert expected in desk.refused(*PAPER, *options.split())


def test_dish_follows_f699():
    """D/λ = 73.38: 45.01 dBi, then 29.98, then 52 − 18.66 − 25 log φ, and −8.66 behind."""
    pattern = dish(diameter_m=10, height_m=10, frequency_khz=2.2e6)
    field = pattern.field_mv_m(np.zeros(1), np.radians([0, 0.5, 1.2, 10, 180]))
    assert 20 * np.log10(field / 173.205) == pytest.approx(
        [45.01, 41.65, 29.98, 8.34, -8.66], abs=0.01
    )
    assert pattern.turned(20.5).peak_mv_m == pytest.approx(field[0])


def test_field_follows_from_the_lesser_loss():
    """1 kW e.i.r.p. gives 137.2 + 20 log f − L. With h0 = 0.442 km, Y(1 %) is 14.81 dB."""
    site = Position(47, 8)
    transmitter = Transmitter(
        position=site,
        frequency_khz=2.2e6,
        pattern=dish(diameter_m=10, height_m=10, frequency_khz=2.2e6),
    )
    points = destination(site, azimuth_deg=0, distance_km=[200, 25, 0, 1001])
    median, rare = (
        METHODS["troposcatter"].predict(transmitter, points, Conditions(time_percent=p))
        for p in (50, 1)
    )
    assert median.field_dbuv_m[0] == pytest.approx(137.21 + 66.85 - 206.01 + 45.01, abs=0.03)
    assert rare.field_dbuv_m[0] - median.field_dbuv_m[0] == pytest.approx(14.81, abs=0.02)
    assert list(rare.in_range) == [True, False, False, False]


@pytest.mark.parametrize(
    "antenna", ["dish:10m:62deg", "dish:18m:71.3deg", "dish:60m:75.5deg", "dish:18m:65.6deg"]
)
def test_limit_over_a_territory_finds_a_narrow_beam(antenna):
    finding = partner(judged([PLAN], **NEW | {"antenna": antenna}), "AUT")
    site, area = Position(NEW["latitude"], NEW["longitude"]), PLAN.territory_of("AUT")
    grid = destination(
        site, azimuth_deg=np.arange(55, 90, 0.04)[:, None], distance_km=np.arange(190, 300, 0.5)
    )
    grid = Points(grid.latitude.ravel(), grid.longitude.ravel())
    transmitter = Transmitter(
        position=site,
        frequency_khz=2.2e6,
        pattern=finding.contributions[0].path.antenna.pattern(2.2e6),
    )
    densest = METHODS["troposcatter"].predict(
        transmitter, grid.at(area.contains(grid)), Conditions(time_percent=1)
    )
    assert finding.field_dbuv_m >= densest.field_dbuv_m.max() - 0.05
    assert finding.max_power_kw == pytest.approx(10 ** (finding.margin_db / 10), rel=1e-3)


def test_a_border_within_sight_is_undetermined_and_service_areas_are_refused():
    assert (
        judged(
            [PLAN],
            **NEW
            | {"latitude": 47.3, "longitude": 9.4, "antenna": "dish:10m:270deg", "power_kw": 1e-9},
        ).verdict
        == "undetermined"
    )
    rule = {
        "kind": "usable-field-increase",
        "increase_db": 1,
        "min_field_dbuv_m": 0,
        "ratios": [{"offset_khz": 0, "ratio_db": 0}],
    }
    with pytest.raises(ValueError, match="needs service areas"):
        treaty(rule, method="troposcatter")


def test_an_antenna_with_nothing_at_the_horizon_is_no_licence_for_any_power():
    assert judged([PLAN], **NEW | {"antenna": "curtain:4x4:0.5wl:62deg"}).verdict == "undetermined"
