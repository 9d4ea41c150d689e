"""Sea gain, polarisation loss, sky-wave services, mixed paths and moves under Geneva 1975."""

import math

import numpy as np
import pytest

from compliance.radio.antennas.patterns import short_vertical
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.resources import bundled
from tests.plan.record.conftest import COLUMNS, HOME, VICTIM, Geneva, asked, new
from tests.support import within_db

SKY = f"{COLUMNS},sky_wave_service"


@pytest.fixture
def geneva(desk):
    return Geneva(desk)


def corrected(geneva, old, new_text):
    text = bundled("data", "plans", "ge75.toml").read_text(encoding="utf-8")
    assert old in text
    geneva.desk.done("plan", "load", geneva.desk.write("own.toml", text.replace(old, new_text)))


def doubts(result):
    return {doubt["code"]: doubt for doubt in result["doubts"]}


def worst_station(result):
    stations = [s for finding in result["findings"] for s in finding.get("stations", ())]
    return min(stations, key=lambda service: service["margin_db"])


def test_sea_gain_lowers_the_maximum_on_a_path_over_the_mediterranean(geneva):
    geneva.fixed(
        "ALGIERS,ALG,1089,36.75,3.05,50,short-vertical", "MADRID,E,1089,40.4,-3.7,50,short-vertical"
    )
    proposal = new("COAST", "43.3,5.37", "5kW", "--period", "night", administration="F")
    result = geneva.check(*proposal)
    (finding,) = [f for f in result["findings"] if f["administration"] == "ALG"]
    assert finding["contributions"][0]["path"]["components"][0]["values"]["sea_gain_db"] > 1
    corrected(geneva, "sea_gain = true", "sea_gain = false")
    without = geneva.check(*proposal)
    assert result["max_power_kw"] < 0.9 * without["max_power_kw"]
    assert doubts(without)["sea-gain"]["max_power_kw"] == within_db(result["max_power_kw"], 0.1)


def test_interferers_polarisation_loss_uncovers_a_rise_near_the_equator(geneva):
    geneva.fixed(
        "KANO,NIG,1089,12,8.5,50,short-vertical", "NDJAMENA,TCD,1089,12.1,15.2,100,short-vertical"
    )
    proposal = new("AGADEZ", "17,8", "5kW", administration="NGR")
    assert worst_station(geneva.check(*proposal))["increase_db"] > 1.5
    corrected(geneva, "polarisation_loss = true", "polarisation_loss = false")
    without = geneva.check(*proposal)
    assert worst_station(without)["increase_db"] == pytest.approx(0.38, abs=0.05)
    assert without["verdict"] == "compliant"
    assert doubts(without)["polarisation-loss"]["verdict"] == "needs-coordination"


def test_own_polarisation_loss_is_a_doubt(geneva):
    geneva.fixed("KANO,NIG,1089,12,8.5,50,short-vertical", options=["--complete"])
    result = geneva.check(*new("EAST", "12.1,20", "1kW", administration="TCD"))
    # East to west at a dip of about 3°, each end loses over 15 dB.
    assert doubts(result)["polarisation-loss"]["max_power_kw"] < result["max_power_kw"] / 1000


def field_dbuv_m(site, point, power_kw, wave=0):
    transmitter = Transmitter(
        position=Position(*site), frequency_khz=1089, pattern=short_vertical()
    )
    found = METHODS["ge75"].predict(transmitter, Points.of(Position(*point)), Conditions())
    level = found.field_dbuv_m if wave is None else found.components[wave].field_dbuv_m
    return level[0] + 10 * math.log10(power_kw)


def test_sky_wave_service_is_protected_where_its_sky_wave_falls_to_the_usable_field(geneva):
    centre = "CENTRE,KAZ,1089,48,67,35,short-vertical"
    proposal = new("NEW", "55,50", "1kW", administration="RUS")
    geneva.fixed(f"{centre},no", columns=SKY)
    plain = geneva.check(*proposal)
    assert "sky-wave-services-left-out" in {note["code"] for note in plain["notes"]}
    geneva.fixed(f"{centre},yes", columns=SKY)
    result = geneva.check(*proposal)
    worst = worst_station(result)
    assert (worst["service"], worst["period"], worst["ratio_db"]) == ("sky-wave", "night", 27)
    point = worst["latitude"], worst["longitude"]
    assert field_dbuv_m((48, 67), point, 35) == pytest.approx(60, abs=0.05)
    # Alone against Emin, a nuisance of 60 − 9.14 dB adds 0.5 dB.
    allowed_db = 60 - 9.14 - 27 - field_dbuv_m((55, 50), point, 1, None)
    assert result["max_power_kw"] == within_db(10 ** (allowed_db / 10), 0.02)
    assert result["max_power_kw"] < plain["max_power_kw"]
    assert "sky-wave-services-left-out" not in {note["code"] for note in result["notes"]}
    (standing,) = geneva.desk.run("audit", "--plan", "ge75", "--json").json["stations"]
    assert standing["night"]["sky_wave_range_km"] > 3 * standing["night"]["service_range_km"]


def test_sky_wave_service_that_only_the_register_has_is_protected(geneva):
    centre = "CENTRE,KAZ,1089,48,67,100,short-vertical"
    geneva.fixed(centre)
    geneva.imported(f"{centre},yes", columns=SKY)
    result = geneva.check(*new("NEW", "55,50", "1kW", administration="RUS"))
    assert worst_station(result)["service"] == "sky-wave"


def test_sky_wave_boundary_stays_in_the_stations_country(geneva):
    geneva.fixed("SEED,SUI,1089,47.19,8.18,500,dipole-array:2x2:0.2wl:0deg,yes", columns=SKY)
    result = geneva.check(*new("NEW", "52,20", "1kW", administration="POL"))
    (radii_km,) = [b["radii_km"] for b in result["inputs"]["boundaries"] if "sky" in b["rule"]]
    # The Rhine is 45 km to the north, and no Swiss point is 230 km away.
    assert radii_km[0] == pytest.approx(45, abs=4)
    assert 100 < max(radii_km) < 230


def test_plan_without_their_ratio_says_that_it_leaves_sky_wave_services_out(geneva):
    text = bundled("data", "plans", "ge75.toml").read_text(encoding="utf-8")
    start = text.index("sky_wave_ratios = [")
    corrected(geneva, text[start : text.index("\n]\n", start) + 3], "")
    geneva.fixed(f"{HOME},no", f"{VICTIM},yes", columns=SKY)
    notes = {note["code"]: note for note in geneva.check("HOME")["notes"]}
    assert "that of VICTIM is not protected" in notes["sky-wave-services-left-out"]["text"]


def test_mixed_path_takes_the_weighted_mean_of_both_distances(geneva):
    geneva.fixed(HOME, VICTIM)
    # Due south of this site lie 45 km of England, the Channel, and Cherbourg's coast.
    proposal = new("LOW", "51.1,-1.6", "100W", frequency="1485kHz", administration="G")
    (finding,) = [f for f in geneva.check(*proposal)["findings"] if f["administration"] == "F"]
    assert 0.6 < finding["sea_share"] < 0.8
    expected_km = np.average([70, 250], weights=[1 - finding["sea_share"], finding["sea_share"]])
    assert finding["coordination_distance_km"] == pytest.approx(expected_km)
    assert finding["verdict"] == "needs-coordination"


def test_short_moves_within_the_plans_tolerance_add_up(geneva):
    near = "NEAR,D,1089,48,7.9,10,short-vertical,day"
    geneva.fixed(f"{HOME},day", near, columns=f"{COLUMNS},period")
    first, second = ("HOME", "--site", "47.08,7.67"), ("HOME", "--site", "47.16,7.67")
    assert asked(geneva.check(*first)) == ("needs-coordination", ["D"])
    corrected(geneva, "move_tolerance_km = 0", "move_tolerance_km = 10")
    assert geneva.check(*first, "--power", "1.01kW")["verdict"] == "needs-coordination"
    geneva.applied(geneva.opened(*first))
    assert asked(geneva.check(*second)) == ("needs-coordination", ["D"])


def test_result_names_only_the_provisional_figures_that_it_rests_on(geneva):
    geneva.fixed(HOME, VICTIM)

    def said(*proposal):
        notes = geneva.check(*proposal)["notes"]
        return " ".join(note["text"] for note in notes if note["code"] == "provisional-rule")

    assert "ratios between AM stations" in said("HOME")
    assert not any(words in said("HOME") for words in ("DRM", "sky-wave", "channels"))
    assert "DRM" in said("HOME", "--modulation", "drm")
    assert "channels from 153 to 279 kHz" in said("HOME", "--frequency", "198kHz")
