"""A record that plainly holds only a part of the band decides nothing outside that part."""

import pytest

from tests.plan.record.conftest import HOME, new
from tests.plan.rio.registers import RIO, adding, judged, mast
from tests.support import GE75, fixed

BAND = range(540, 1601, 10)


def argentine(channels, south=-38):
    return [mast(f"A{n}", "ARG", (south, -66 + n / 50), frequency_khz=k) for n, k in channels]


def verdict(stations, frequency_khz):
    own = mast("New", "PRG", (-24, -57), frequency_khz=frequency_khz, period="day")
    return judged(fixed(*stations, plan=RIO, complete=False), adding(own)).verdict


@pytest.mark.parametrize(
    ("channels", "frequency_khz", "expected"),
    [
        ([*BAND[:7]] * 2, 1000, "undetermined"),
        ([*BAND[:7]] * 2, 610, "undetermined"),
        (BAND[:7], 610, "compliant"),
        (BAND[:7], 600, "compliant"),
        ([1000] * 11, 540, "undetermined"),
        (BAND[:-14], 1600, "undetermined"),
        ([*BAND[:14], 1500], 1000, "undetermined"),
        ([k for k in BAND if abs(k - 1000) > 30], 1000, "compliant"),
        (BAND[:-2], 1600, "compliant"),
        (BAND[::12], 1000, "compliant"),
        ([600], 610, "compliant"),
    ],
)
def test_channel_outside_the_listed_part_is_undetermined(channels, frequency_khz, expected):
    assert verdict(argentine(enumerate(channels)), frequency_khz) == expected


def test_neither_own_nor_distant_stations_vouch_for_the_rest_of_the_band():
    own = [mast(f"P{k}", "PRG", (-21, -60), frequency_khz=k) for k in BAND[::3]]
    far = [mast(f"C{k}", "CAN", (50, -100), frequency_khz=k) for k in BAND]
    assert verdict([*argentine(enumerate([*BAND[:7]] * 2)), *own, *far], 1000) == "undetermined"


def test_partial_list_tells_though_few_of_its_stations_are_near():
    stations = [*argentine(enumerate([*BAND[:7]] * 2), south=-48), *argentine([(14, 540)])]
    assert verdict(stations, 1000) == "undetermined"


def test_gap_spares_a_change_that_raises_nothing_and_a_complete_record(geneva):
    rows = [f"I{n},I,{531 + 9 * n},42,13,1,short-vertical" for n in range(14)]
    geneva.fixed(HOME, *rows)
    proposal = new("NEW", "47,8", "50kW", frequency="999kHz")
    result = geneva.check(*proposal)
    assert (result["verdict"], result["max_power_kw"]) == ("undetermined", None)
    assert any("above 648 kHz" in finding["reason"] for finding in result["findings"])
    assert geneva.check("HOME", "--power", "0.5kW")["verdict"] == "compliant"
    geneva.desk.done("plan", "fix-reference", GE75.id, "--complete")
    assert geneva.check(*proposal)["verdict"] == "compliant"
