"""Each station falls under the plan of its own Region."""

import pytest

from compliance.radio.earth.geodesy import Position
from compliance.radio.earth.regions import is_in_region_2
from tests.plan.record.conftest import BY_HAND_KW, new

INSIDE = {
    "Honolulu": (21.3, -157.9),
    "Attu": (52.9, 172.9),
    "Adak": (51.9, -176.6),
    "Gambell": (63.8, -171.7),
    "Utqiagvik": (71.3, -156.8),
    "Ittoqqortoormiit": (70.5, -22),
    "Station Nord": (81.6, -16.7),
    "Easter Island": (-27.1, -109.4),
    "Fernando de Noronha": (-3.85, -32.4),
    "Trindade": (-20.5, -29.3),
    "St. John's": (47.6, -52.7),
}
OUTSIDE = {
    "Guam": (13.4, 144.8),
    "Pago Pago": (-14.3, -170.7),
    "Wake": (19.3, 166.6),
    "Kiritimati": (1.9, -157.4),
    "Pitcairn": (-25.1, -130.1),
    "Bering Island": (55.2, 166),
    "Uelen": (66.2, -169.8),
    "Látrabjarg": (65.5, -24.5),
    "Flores": (39.4, -31.2),
    "Mindelo": (16.9, -25),
    "Bern": (47, 7.4),
}
AMERICAS = """
id = "americas"
title = "A plan for Region 2"
channel_list = "none"
bands = [{ from_khz = 535, to_khz = 1605, regions = [2] }]

[[rules]]
id = "cap"
kind = "power-cap"
source = "Art. 1"
scope = "station"
max_power_kw = 50

[[rules]]
id = "raster"
kind = "channel-raster"
source = "Art. 2"
rasters = [{ from_khz = 540, to_khz = 600, step_khz = 10 }]
"""


def test_region_2_lies_between_the_lines_b_and_c():
    places = INSIDE | OUTSIDE
    assert {name for name in places if is_in_region_2(Position(*places[name]))} == set(INSIDE)


@pytest.fixture
def both(pair):
    pair.desk.done("plan", "load", pair.desk.write("americas.toml", AMERICAS))
    return pair


def test_each_station_is_judged_and_offered_channels_by_its_regions_plan(both):
    american = new("KNEW", "52.9,172.9", "5kW", frequency="560kHz", administration="USA")
    for proposal, plan, most_kw in ((["HOME"], "ge75", BY_HAND_KW), (american, "americas", 50)):
        result = both.check(*proposal)
        assert (result["verdict"], result["max_power_kw"]) == ("compliant", most_kw)
        assert {finding["plan"] for finding in result["findings"]} == {plan}
    offers = both.desk.done("scan", "--site", "40,-100", "--administration", "USA", "--json").json
    assert sorted(o["frequency_khz"] for o in offers["channels"]) == list(range(540, 601, 10))


@pytest.mark.parametrize(
    ("symbol", "site", "frequency", "words"),
    [
        ("USA", "13.4,144.8", "560kHz", "in Region 1 or 3"),
        ("USA", "13.4,144.8", "567kHz", "in Region 1 or 3"),
        ("F", "14.6,-61", "1310kHz", "in Region 2"),
    ],
)
def test_site_overseas_is_undetermined_even_off_the_raster(both, symbol, site, frequency, words):
    result = both.check(*new("NEW", site, "5kW", frequency=frequency, administration=symbol))
    assert result["verdict"] == "undetermined"
    assert words in result["findings"][-1]["reason"]
