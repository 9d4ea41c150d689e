"""Remedies. Patterns are held to the treaty's formula, and the search to brute force."""

import datetime
import itertools
import math
import random
import tomllib
from dataclasses import replace
from functools import cache

import numpy as np
import openpyxl
import pytest

from compliance.files.toml import read_plan
from compliance.model.antenna.towers import ArrayTower, TowerArray
from compliance.model.check.proposal import Proposal
from compliance.radio.earth.geodesy import destination
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.reports.design.remedies import remedies_text, remedy_file
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.footing import Footing
from compliance.studies.check.assess import assess
from compliance.studies.check.judgement import outcome_of
from compliance.studies.design.remedies import towers
from compliance.studies.design.remedies.goal import goal_for
from compliance.studies.design.remedies.holding import limits_as_rays
from compliance.studies.design.remedies.rays import rays_to
from compliance.studies.design.remedies.search import find_remedies
from tests.support import (
    COPENHAGEN,
    GE75,
    GE75_DAY,
    TODAY,
    cap,
    field_limit,
    fixed,
    inputs,
    snapshot,
    station,
    treaty,
    within_db,
)

ON_A_GENEVA_CHANNEL = {"frequency_khz": 1089, "antenna": "vertical:0.25wl", "conductivity_ms_m": 3}
OURS = station(power_kw=1, **ON_A_GENEVA_CHANNEL)
THEIRS = station(
    name="Nord", administration="D", latitude=52.3, longitude=9.8, **ON_A_GENEVA_CHANNEL
)
ONE_CHANNEL = GE75.model_copy(
    update={"rules": tuple(rule for rule in GE75.rules if rule.kind != "channel-raster")}
)


def remedied(register, today=TODAY, **keys):
    return find_remedies(register, Proposal(**{"station": "Beromünster"} | keys), today=today)


def of_kind(result, kind):
    return [remedy for remedy in result.remedies if remedy.kind == kind]


def reasons(result):
    return {each.kind: each.reason for each in result.unhelpful}


def checked_from_its_file(register, remedy, today=TODAY):
    """The check of a saved remedy, which must be compliant and say what the remedy said."""
    proposal = Proposal(**tomllib.loads(remedy_file(remedy).decode()))
    result = assess(register, proposal, today=today)
    assert (result.verdict, result.max_power_kw, result.safe_power_kw) == (
        "compliant",
        remedy.max_power_kw,
        remedy.safe_power_kw,
    )
    for part in result.parts:
        assert part.inputs.station.power_kw <= (part.safe_power_kw or math.inf)
        assert {each.verdict for each in (part, *part.passed_over, *part.doubts)} == {"compliant"}
    return result


@cache
def one_station_in_the_way():
    register = fixed(OURS, THEIRS, plan=ONE_CHANNEL)
    return register, remedied(register, GE75_DAY, power_kw=100)


def test_beromuenster_gets_a_high_angle_array_for_whole_territories(office):
    asked = ("Beromünster", "--power", "200kW", "--date", "1970-06-01")
    files = ("--out", "found/here", "--xlsx", "r.xlsx", "--chart", "r.svg")
    result = office.done("remedy", *asked, *files, "--json").json
    assert (result["outcome"], result["verdict"]) == ("found", "non-compliant")
    best, *_, last = remedies = result["remedies"]
    assert (best["kind"], last["kind"], last["power_kw"]) == ("high-angle-array", "power", 5)
    assert 145 <= best["power_kw"] <= 200  # the paper's array has 145 kW
    assert best["people"]["day"]["at_home"] == 0
    assert any("no service by day" in text for text in best["gives_up"])
    people = [remedy["people"]["at_home"] for remedy in remedies]
    assert people == sorted(people, reverse=True)

    saved = office.done("check", best["file"], "--json").json
    assert [saved[key] for key in ("max_power_kw", "safe_power_kw")] == [
        best["max_power_kw"],
        best["safe_power_kw"],
    ]
    everywhere = office.done("check", best["file"], "--at", "whole-territory", "--json").json
    assert everywhere["safe_power_kw"] >= best["power_kw"]
    assert "needs no remedy" in office.done("remedy", best["file"]).out

    rows = list(openpyxl.load_workbook(office.folder / "r.xlsx")["Remedies"].values)
    assert (1, "High-angle array", best["summary"], best["max_power_kw"]) in [r[:4] for r in rows]
    assert best["summary"] in (office.folder / "r.svg").read_text(encoding="utf-8")


def test_a_tower_array_has_ten_times_the_power_of_the_mast():
    register, result = one_station_in_the_way()
    (mast,), array = of_kind(result, "power"), of_kind(result, "tower-array")[0]
    assert 10 * result.max_power_kw <= array.power_kw <= 100
    assert array.people.at_home > mast.people.at_home
    checked_from_its_file(register, array, GE75_DAY)
    limited = [each for each in array.radiation if each.admissible_v]
    assert all(each.radiated_v <= each.admissible_v for each in limited)
    # Nord lies 11° east of north, and its service area is small.
    assert {each.azimuth_deg for each in limited} <= set(range(25))
    assert "Towers of 69 m must be built" in remedies_text(result)  # a quarter of 275 m


def test_an_array_holds_with_its_doubts_together_and_a_building_error():
    register, result = one_station_in_the_way()
    array = of_kind(result, "tower-array")[0]
    as_designed = assess(register, array.proposal, today=GE75_DAY).inputs
    first, second, *rest = array.station.antenna.towers
    for turn, phase in [(0, 0), *itertools.product((-2, 2), repeat=2)]:
        off = second.model_copy(update={"phase_deg": second.phase_deg + phase})
        built = TowerArray(towers=(first, off, *rest)).with_axis(turn)
        case = as_designed.model_copy(update={"after": array.station.changed({"antenna": built})})
        outcome = outcome_of(case, Footing(null_floor_db=30, steeper_rays=True))
        assert outcome.verdict == "compliant"


def test_a_found_array_has_the_pattern_of_the_formula_and_is_not_super_directive():
    """47 CFR 73.150 for quarter-wave towers, with K from the power through the half space."""
    array = of_kind(one_station_in_the_way()[1], "tower-array")[0]

    def shape(elevation, azimuth):
        total = 0
        for tower in array.station.antenna.towers:
            towards = np.cos(np.radians(tower.bearing_deg) - azimuth) * np.cos(elevation)
            phase = np.radians((tower.spacing_deg or 0) * towards + tower.phase_deg)
            total = total + tower.field_ratio * np.exp(1j * phase)
        return np.abs(total) * np.cos(np.pi / 2 * np.sin(elevation)) / np.cos(elevation)

    elevation, azimuth = np.radians(np.arange(0.5, 90))[:, None], np.radians(np.arange(0, 360, 3))
    solid_angles = np.cos(elevation) * math.radians(1) * math.radians(3)
    k_v = math.sqrt(1000 * 120 * math.pi / (shape(elevation, azimuth) ** 2 * solid_angles).sum())
    expected = k_v * shape(0, azimuth) * math.sqrt(array.power_kw)
    filled = np.maximum(expected, expected.max() / 10**1.5)
    assert [each.horizon_v for each in array.radiation] == pytest.approx(filled, rel=0.01)
    # Each tower carries K·F/60 amperes at 1 kW, so 1 Ω in each loses less than a tenth.
    assert sum((k_v * t.field_ratio / 60) ** 2 for t in array.station.antenna.towers) < 100


def test_the_search_does_no_worse_than_brute_force():
    case = inputs([treaty(field_limit(40, protects=["S", "POR"]))], power_kw=500)
    goal = goal_for(case, limits_as_rays([(case, Footing())]), 500)
    axes = (range(0, 360, 15), range(60, 271, 30), range(-180, 180, 15), (0.6, 0.8, 1))
    grid = np.array(list(itertools.product(*axes)), dtype=float)[:, None]
    by_force = max(towers.merits(goal, part, 90).max() for part in np.array_split(grid, 20))

    array = towers.best_tower_array(goal, 1562, 2)
    second = array.towers[1]
    found = [[[second.bearing_deg, second.spacing_deg, second.phase_deg, second.field_ratio]]]
    assert towers.merits(goal, np.array(found), 90)[0] >= by_force
    assert towers.best_tower_array(goal, 1562, 2) == array
    cancelling = np.array([[[0, 60, 180, 1]]], dtype=float)
    assert towers.merits(goal, cancelling, 90)[0] == -np.inf


@pytest.mark.parametrize("method", ["ebert-1970", "ge75", "p1147", "rj81"])
def test_rays_give_the_field_that_the_method_gives(method):
    second = ArrayTower(height_deg=150, spacing_deg=200, phase_deg=70, bearing_deg=25)
    pattern = TowerArray(towers=(ArrayTower(height_deg=90), second)).pattern(1089)
    site, distance_km = OURS.position, np.geomspace(20, 3500, 60)
    limit = AllowedField(
        administration="D",
        method=METHODS[method],
        transmitter=Transmitter(position=site, frequency_khz=1089, pattern=pattern),
        conditions=Conditions(steeper_rays=True),
        points=destination(site, azimuth_deg=np.arange(60) * 37.0, distance_km=distance_km),
        field_dbuv_m=np.zeros(60),
    )
    rays, squares = rays_to(limit), np.zeros(60)
    np.maximum.at(squares, rays.point, rays.shares(pattern))
    direct = limit.method.predict(limit.transmitter, limit.points, limit.conditions)
    assert 10 * np.log10(squares) == pytest.approx(direct.field_dbuv_m, abs=0.01)


@pytest.mark.parametrize("plan", [ONE_CHANNEL, read_plan("rj81")], ids=["ge75", "rj81"])
def test_a_design_cannot_live_off_the_single_ray(plan):
    """At 1,000 km the F layer's ray leaves at 21° or so, and the methods' own below 10°."""
    pattern = station(antenna="dipole-array:1x1:0.15wl:90deg").pattern()
    site, method = OURS.position, METHODS[plan.method]
    path = (
        Transmitter(position=site, frequency_khz=1562, pattern=pattern),
        destination(site, azimuth_deg=np.zeros(1), distance_km=np.array([1000.0])),
    )
    one, steeper = (method.predict(*path, Conditions(steeper_rays=x)) for x in (False, True))
    assert steeper.field_dbuv_m[0] > one.field_dbuv_m[0] + 6


@pytest.mark.parametrize("seed", range(2))
def test_every_saved_remedy_passes_as_it_says(seed):
    draw = random.Random(seed)
    limit = field_limit(draw.uniform(35, 50), protects=[draw.choice(["S", "POR"])])
    register = snapshot([treaty(limit, cap(draw.choice([80, 300])))])
    keys = {draw.choice(["power_kw", "emrp_kw"]): draw.uniform(100, 900)}
    keys |= [{"antenna": "dipole-array:1x1:0.3wl:100deg"}, {"night": {"power_kw": 90}}][seed % 2]
    result = remedied(register, **keys)
    wanted = assess(register, result.proposal, today=TODAY)
    assert len(result.remedies) > 1
    for remedy in result.remedies:
        found = checked_from_its_file(register, remedy)
        for period in ("day", "night"):
            powers = [each.during(period).inputs.station.power_kw for each in (found, wanted)]
            assert powers[0] <= powers[1]


def test_less_by_night_and_no_antenna_against_a_cap():
    result = remedied(snapshot([treaty(cap(20, period="night"), cap(100))]), power_kw=50)
    assert [(r.kind, r.day_power_kw, r.power_kw) for r in result.remedies] == [
        ("night-power", 50, 20),
        ("power", None, 20),
    ]
    assert "No protected point" in reasons(result)["tower-array"]
    again = find_remedies(
        snapshot([treaty(cap(10, period="night"), cap(100))]),
        result.remedies[0].proposal,
        today=TODAY,
    )
    assert [(r.kind, r.day_power_kw, r.power_kw) for r in again.remedies] == [
        ("night-power", 50, 10)
    ]
    assert (again.remedies[0].period, "power" in reasons(again)) == ("night", False)


def test_a_plan_that_the_proposal_passes_over_binds_its_remedies():
    register = snapshot([treaty(cap(100)), treaty(cap(8), id="stricter")])
    result = remedied(register, power_kw=50, plan="treaty")
    assert (result.verdict, [r.power_kw for r in result.remedies]) == ("compliant", [8])
    assert "leaves out" in result.obstacle


def test_nothing_helps_off_the_raster_of_a_plan_of_today():
    register = replace(fixed(THEIRS), plans=(COPENHAGEN, GE75), stations=(THEIRS, station()))
    result = remedied(register, GE75_DAY, power_kw=200, date=datetime.date(1970, 6, 1))
    assert (result.outcome, len(reasons(result))) == ("none-found", 6)
    assert "Nothing that was tried would pass" in remedies_text(result)
    assert "non-compliant under Geneva 1975" in result.obstacle


def test_other_channels_are_of_its_band_and_spare_our_own_stations():
    listed = [
        COPENHAGEN.channels[0].model_copy(
            update={"frequency_khz": khz, "administrations": ("SUI",)}
        )
        for khz in (198, 801, 900, 1089)
    ]
    barred = treaty(cap(0.5, frequency_khz=1089)).rules
    plan = ONE_CHANNEL.model_copy(
        update={
            "channels": tuple(listed),
            "channel_list": "partial",
            "rules": ONE_CHANNEL.rules + barred,
        }
    )
    neighbour = OURS.changed({"name": "Ours too", "frequency_khz": 801, "longitude": 7.4})
    register = fixed(OURS.changed({"power_kw": 0.5}), neighbour, plan=plan)
    result = remedied(register, GE75_DAY, power_kw=20)
    (remedy,) = of_kind(result, "channel")
    assert (remedy.station.frequency_khz, remedy.power_kw, remedy.own_stations) == (900, 20, ())
    checked_from_its_file(register, remedy, GE75_DAY)


def test_above_medium_wave_only_the_power_is_lowered():
    short_wave = station(frequency_khz=6165, antenna="short-vertical")
    register = snapshot(
        [treaty(cap(30), method=None, channels=(), channel_list="none")], [short_wave]
    )
    result = remedied(register, power_kw=250)
    (remedy,) = result.remedies
    assert (remedy.power_kw, remedy.people) == (within_db(30, 0), None)
    assert "long and medium wave" in reasons(result)["mast-height"]
    assert "9.2 dB below the 250 kW" in remedies_text(result)


def test_an_undetermined_check_has_no_remedy_and_writes_no_file(office):
    outcome = office.run("remedy", "Beromünster", "--out", "found", "--chart", "c.png")
    assert (outcome.status, "undetermined" in outcome.out) == (1, True)
    assert "No plan in the register is in force" in outcome.out
    assert not {"found", "c.png"} & {path.name for path in office.folder.iterdir()}
    assert "Name a folder" in office.refused("remedy", "Beromünster", "--out", "compliance.db")


def test_under_a_cap_on_power_a_taller_mast_still_brings_listeners():
    """At 0.625 λ the field along the ground is 3.3 dB above a short vertical's."""
    short = station(antenna="vertical:0.125wl", power_kw=1)
    result = remedied(snapshot([treaty(cap(1))], [short]), power_kw=5)
    (mast,), (plain,) = (
        [each for each in result.remedies if each.kind == kind] for kind in ("mast-height", "power")
    )
    assert mast.power_kw == 1
    assert mast.people.at_home > plain.people.at_home


def test_the_people_that_our_own_stations_lose_are_told_and_count_against_a_remedy():
    main = OURS.changed({"name": "Main", "latitude": 47.4, "longitude": 8.9, "power_kw": 100})
    register = fixed(OURS, THEIRS, main, plan=ONE_CHANNEL)
    remedies = remedied(register, GE75_DAY, power_kw=50).remedies
    harmful = [each for each in remedies if each.people_lost]
    assert harmful
    assert all("people lost" in each.gives_up[-1] for each in harmful)
    net = [each.people.at_home - each.people_lost for each in remedies]
    assert net == sorted(net, reverse=True)
