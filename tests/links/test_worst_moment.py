"""The search for the worst moment never finds more airtime less harmful."""

import numpy as np
import pytest

from compliance.model.stations.schedule import Schedule, shared_spans
from compliance.radio.waves import worst_time
from compliance.radio.waves.worst_time import Signals, cells_of, search
from tests.benchmarks.worst_moment import missed_db
from tests.check.test_other_plans import LISBON, RATIO, outcome, plan, short_wave

SUMMER = "2027-03-28/2027-10-30"


def allowed_kw(hours_utc, season):
    pytest.importorskip("PyIRI")
    rule = plan(RATIO | {"min_field_dbuv_m": 50}, method="hf", points=[LISBON])
    curtain = "curtain:2x2:0.5wl:{}deg:floor=25db".format
    ours = {"hours_utc": hours_utc, "season": season, "antenna": curtain(240)}
    theirs = {"hours_utc": "0600-0900", "season": SUMMER, "antenna": curtain(200), "power_kw": 250}
    stations = [
        short_wave("N", frequency_khz=7300, latitude=46.82, longitude=7.4, **ours),
        short_wave(
            "G", frequency_khz=7300, administration="G", latitude=52.3, longitude=-2.7, **theirs
        ),
    ]
    return outcome([rule], stations).max_power_kw


def test_whole_season_allows_no_more_than_half_an_hour_in_march():
    part_kw = allowed_kw("0600-0630", "2027-03-28/2027-03-31")
    assert allowed_kw("0600-0900", SUMMER) == pytest.approx(part_kw, rel=0.005)


def test_search_that_is_cut_short_holds_a_reserve(monkeypatch):
    part_kw = allowed_kw("0600-0630", "2027-03-28/2027-03-31")
    monkeypatch.setattr(worst_time, "_MOST_TRIED", -10_000)
    assert 0 < allowed_kw("0600-0900", SUMMER) < part_kw


def test_steady_field_needs_no_reserve():
    def steady(occasions):
        field = np.full((len(occasions), 1), 60.0)
        return Signals(field, field, field > 0)

    cells = cells_of(shared_spans(Schedule(season="2027-06-01/2027-06-30")), (10, 80, 150))
    assert search(cells, 50, steady).reserve_db == 0


@pytest.mark.parametrize("seed", range(6))
def test_search_finds_what_a_trial_of_every_minute_finds(seed):
    pytest.importorskip("PyIRI")
    assert missed_db(seed, range(10, 151, 10), hours=6) <= 0.05
