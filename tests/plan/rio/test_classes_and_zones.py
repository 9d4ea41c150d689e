"""The channels (4.1), the powers of the classes (4.4) and the noise zones (4.8)."""

import pytest

from compliance.model.plan.zones import zone_of
from compliance.studies.check.assess import assess
from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL
from tests.plan.rio.pairs import ZONE_1, ZONES, assert_threshold, rules_broken, sky_limit_kw
from tests.plan.rio.registers import RIO, adding, at_power, changing, judged, mast
from tests.support import GE75_DAY, fixed

FAR_OFF = ZONE_1.victim(900, frequency_khz=600)


def assert_cap(register, proposal, power_kw):
    at, above = (judged(register, at_power(proposal, power_kw * share)) for share in (1, 1.001))
    assert (at.verdict, at.max_power_kw) == ("compliant", power_kw)
    assert (above.verdict, rules_broken(above)) == ("non-compliant", {"power"})


@pytest.mark.parametrize(
    ("administration", "site", "zones"),
    [
        pytest.param("GRD", (12.05, -61.75), "21", id="Grenada"),
        pytest.param("VCT", (13.16, -61.22), "22", id="Saint Vincent"),
        pytest.param("DMA", (15.3, -61.39), "22", id="Dominica"),
        pytest.param("ATG", (17.12, -61.85), "11", id="Antigua"),
        pytest.param("BOL", (-21.53, -64.73), "22", id="Bolivia south of 20° S"),
        pytest.param("CHL", (-18.48, -70.3), "11", id="Chile north of 20° S"),
        pytest.param("PRG", (-19.7, -59.8), "11", id="Paraguay north of 20° S"),
        pytest.param("PNR", (8.98, -79.52), "11", id="Panama"),
        pytest.param("PNR", (8.4, -78.14), "11", id="Darién"),
        pytest.param("CTR", (9.99, -83.03), "11", id="Costa Rica"),
        pytest.param("EQA", (-0.74, -90.31), "22", id="Galápagos"),
        pytest.param("CLM", (12.58, -81.7), "22", id="San Andrés"),
        pytest.param("PRU", (-4.58, -81.27), "22", id="the west of Peru"),
        pytest.param("HTI", (18.54, -72.34), "22", id="Haiti"),
        pytest.param("DOM", (18.58, -68.4), "22", id="Dominican Republic"),
        pytest.param("JMC", (18, -76.8), "11", id="Jamaica"),
        pytest.param("CUB", (20.35, -74.5), "11", id="Cuba"),
        pytest.param("PTR", (18.2, -67.14), "11", id="Puerto Rico"),
        pytest.param("B", (-19.9, -45.1), "22", id="within the corner in Brazil"),
        pytest.param("B", (-19.9, -44.9), "11", id="east of it"),
        pytest.param("B", (-20.1, -45.1), "11", id="south of it"),
    ],
)
def test_noise_zones_by_day_and_at_night(administration, site, zones):
    station = mast("Any", administration, site)
    assert "".join(zone_of(RIO.zones, station, period) for period in ("day", "night")) == zones


@pytest.mark.parametrize(
    ("name", "zone", "period", "power_kw"),
    [
        *(("A", zone, "day", 100) for zone in ZONES),
        *(("A", zone, "night", 50) for zone in ZONES),
        ("A", 1, "always", 50),
        ("B", 1, "day", 50),
        ("B", 2, "night", 50),
        ("C", 1, "day", 1),
        ("C", 1, "night", 1),
        ("C", 2, "day", 5),
        ("C", 2, "night", 1),
        ("C", 2, "always", 1),
    ],
)
def test_caps_of_a_new_station(name, zone, period, power_kw):
    proposal = ZONES[zone].new(station_class=name, period=period)
    assert_cap(fixed(FAR_OFF, plan=RIO), proposal, power_kw)


def test_class_c_in_grenada_has_the_cap_of_zone_2_by_day():
    own = mast("Own", "GRD", (12.1, -61.68), station_class="C", period="day")
    assert_cap(fixed(FAR_OFF, plan=RIO), adding(own), 5)


@pytest.mark.parametrize(
    ("recorded", "changes", "power_kw"),
    [
        ({"power_kw": 250}, {}, 250),
        ({"power_kw": 250}, {"antenna": "vertical:0.5wl"}, 250),
        ({"power_kw": 80}, {}, 80),
        ({"power_kw": 80, "period": "day"}, {}, 100),
        ({"power_kw": 20}, {}, 50),
        ({"power_kw": 250, "period": "day"}, {"period": "always"}, 50),
        ({"power_kw": 250}, {"station_class": "B"}, 50),
        ({"power_kw": 250, "station_class": "B"}, {"station_class": "A"}, 50),
        ({"power_kw": 80, "station_class": "B"}, {}, 80),
        ({"power_kw": 80, "station_class": "B"}, {"frequency_khz": 1200}, 50),
        ({"power_kw": 10, "station_class": "B"}, {"station_class": "C"}, 1),
    ],
)
def test_higher_powers_on_record(recorded, changes, power_kw):
    own = ZONE_1.own(**{"station_class": "A"} | recorded)
    assert_cap(fixed(own, FAR_OFF, plan=RIO), changing(own, **changes), power_kw)


@pytest.mark.parametrize("name", [None, "D"])
def test_a_proposal_of_unknown_class_is_never_compliant(name):
    register = fixed(FAR_OFF, plan=RIO)
    small, huge = (
        judged(register, ZONE_1.new(station_class=name, power_kw=power_kw))
        for power_kw in (0.1, 51)
    )
    assert (small.verdict, small.max_power_kw) == ("undetermined", None)
    assert huge.verdict == "non-compliant"


@pytest.mark.parametrize("name", [None, "D"])
def test_a_station_of_unknown_class_is_protected_as_class_a(ground, name):
    register = ZONE_1.register(ZONE_1.victim(250, station_class=name))
    power_kw = (100 / CO_CHANNEL / ground.uv_m(250 - ground.contour_km(100))) ** 2
    assert_threshold(register, ZONE_1.new(period="day"), "co-channel-day", power_kw)
    notes = assess(register, ZONE_1.new(period="day"), today=GE75_DAY).notes
    assert any("Victim" in note.text and "class" in note.text for note in notes)


def test_a_station_of_unknown_class_has_the_night_protection_of_every_class(ground):
    register = ZONE_1.register(ZONE_1.victim(900, station_class=None))
    for rule, nominal_uv_m in (("co-channel-night-a", 500), ("co-channel-night", 2500)):
        contour = by_hand.circle(ZONE_1.at(900), ground.contour_km(nominal_uv_m))
        limit_uv_m = nominal_uv_m / CO_CHANNEL
        power_kw = sky_limit_kw(ZONE_1.site, contour, lambda _, limit=limit_uv_m: limit)
        assert_threshold(register, ZONE_1.new(period="night"), rule, power_kw)


@pytest.mark.parametrize(
    ("frequency_khz", "verdict"),
    [(540, "compliant"), (1600, "compliant"), (999, "non-compliant"), (1610, "undetermined")],
)
def test_channels_are_the_multiples_of_10_khz(frequency_khz, verdict):
    result = judged(fixed(FAR_OFF, plan=RIO), ZONE_1.new(frequency_khz=frequency_khz))
    assert result.verdict == verdict


def test_the_plan_has_no_figures_for_a_digital_signal():
    proposal = ZONE_1.new(modulation="drm:A:64qam:1", power_kw=0.01)
    assert judged(ZONE_1.register(ZONE_1.victim(900)), proposal).verdict == "undetermined"
