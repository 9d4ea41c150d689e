"""Coverage against the usable field, and the people served and lost.

Expected counts come from the distance to each town, or from each town's own fields.
"""

import numpy as np
import openpyxl
import pytest

from compliance.files.toml import read_plan
from compliance.model.check.proposal import Proposal
from compliance.model.design.coverage import Wanted
from compliance.model.wording import limit_kw
from compliance.radio.earth.geodesy import Position, distance_and_azimuth
from compliance.radio.earth.towns import all_towns, towns_within
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.reports.plan.audit import scan_text
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import judge
from compliance.studies.design.coverage import cover
from compliance.studies.design.losses import with_people_lost
from compliance.studies.design.people import people_served
from compliance.studies.plan.audit import audit
from compliance.studies.plan.scan import scan
from tests.support import GE75, GE75_DAY, PROPOSAL, fixed, inputs, station

RJ81 = read_plan("rj81")


def mast(name, administration, latitude, longitude, power_kw, frequency_khz=999, **changes):
    return station(
        name=name,
        administration=administration,
        latitude=latitude,
        longitude=longitude,
        power_kw=power_kw,
        frequency_khz=frequency_khz,
        **{"antenna": "short-vertical"} | changes,
    )


HOME, ABROAD = mast("Home", "SUI", 47.19, 8.18, 50), mast("Abroad", "POL", 52.0, 20.0, 20)
PAULISTA = mast("Paulista", "B", -22.9, -47.1, 10, 1000, station_class="B")
PAMPA = mast("Pampa", "ARG", -31.0, -60.0, 10, 1000, station_class="B")


def gathered(register, name, **changes):
    return gather(register, Proposal(station=name, **changes), today=GE75_DAY, at=None)


def people_within(distance_km, site):
    towns = all_towns()
    return towns.inhabitants[distance_and_azimuth(site, towns.points)[0] <= distance_km].sum()


def power_at(towns, source, wave, method="ge75"):
    """One wave of one station at each town, in (µV/m)²."""
    transmitter = Transmitter(
        position=source.position, frequency_khz=source.frequency_khz, pattern=source.pattern()
    )
    conditions = Conditions(only=wave, surface=GE75.surface_for(source))
    field = METHODS[method].predict(transmitter, towns.points, conditions).field_dbuv_m
    return source.power_kw * 10 ** (field / 10)


def test_a_city_counts_once_and_no_country_has_more_people_than_its_census():
    near = towns_within(4, Position(47.37, 8.54))
    assert (near.names, list(near.symbols)) == (["Zürich"], ["SUI"])
    assert near.inhabitants[0] == pytest.approx(420_000, rel=0.1)
    towns = all_towns()
    for symbol, census in {"SUI": 8.7e6, "G": 67e6, "AUS": 25.7e6, "USA": 331e6}.items():
        assert 0.65 * census < towns.inhabitants[towns.symbols == symbol].sum() < census


def test_a_mast_serves_the_towns_within_its_range_and_gains_the_ring_beyond():
    result = cover(inputs(power_kw=50), Wanted(min_field_dbuv_m=60, step_deg=45))
    site = result.station.position
    for service in (result, result.before):
        expected = people_within(service.radials[0].range_km, site)
        assert service.population == pytest.approx(expected, rel=0.03)
    assert result.gained.total == result.population - result.before.population
    assert (result.gained.largest[0].name, result.lost.towns) == ("Zürich", 0)
    assert "interference-left-out" in [note.code for note in result.notes]


def test_by_night_each_wave_must_beat_the_usable_field_with_its_own_ratio():
    """Emin is 60 dBµV/m. The ratio is 30 dB for the ground wave, and 27 dB for the sky wave."""
    weak, strong = ABROAD.changed({"power_kw": 0.5}), HOME.changed({"power_kw": 300})
    towns = towns_within(1300, HOME.position).at(np.s_[::7])
    unwanted = power_at(towns, weak, "sky-wave") + power_at(towns, weak, "ground-wave")
    by_ground = power_at(towns, strong, "ground-wave") >= 1e6 + 10**3.0 * unwanted
    by_sky = power_at(towns, strong, "sky-wave") >= 1e6 + 10**2.7 * unwanted
    people = people_served(gathered(fixed(HOME, weak), "Home"), strong, "night")
    assert by_sky.sum() > 10 * by_ground.sum()
    assert people.towns == pytest.approx(7 * (by_ground | by_sky).sum(), rel=0.02)


@pytest.mark.parametrize(
    ("plan", "stations"),
    [
        (GE75, (HOME, ABROAD, mast("Beside", "D", 48.5, 9.0, 20, 1008))),
        (RJ81, (PAULISTA, PAMPA)),
        (RJ81, (PAULISTA.changed({"station_class": "A"}), PAMPA)),
    ],
)
def test_the_ground_wave_reaches_as_far_as_in_the_audit(plan, stations):
    register = fixed(*stations, plan=plan)
    standing = audit(register, plan.id, today=GE75_DAY).stations[0]
    for period in ("day", "night"):
        wanted = Wanted(night=period == "night", step_deg=20)
        result = cover(gathered(register, stations[0].name), wanted)
        assert result.against == "usable-field"
        expected_km = getattr(standing, period).service_range_km
        drawn_km = np.median([radial.ground_wave_km for radial in result.radials])
        assert drawn_km == pytest.approx(expected_km, rel=0.02)
        assert result.service_range_km == expected_km


def test_so_it_does_on_a_real_list(desk, samples):
    listed = (samples / "registers/world-aoki-2025.csv").read_bytes().splitlines(keepends=True)
    near = [row for row in listed if row.startswith((b"630,", b"639,", b"648,"))]
    (desk.folder / "few.csv").write_bytes(b"".join([listed[0], *near]))
    desk.after(("init",), ("plan", "load", "ge75"))
    desk.done("import", "few.csv", "--skip-invalid", "--column", "power_kw=power")
    desk.done("plan", "fix-reference", "ge75")
    stations = desk.run("audit", "--plan", "ge75", "--json").json["stations"]
    names = [each["name"] for each in stations]
    both = [s for s in stations if s["day"] and s["night"] and names.count(s["name"]) == 1]
    assert len(both) > 5
    for standing in both[:: len(both) // 2]:
        day = desk.done("coverage", standing["name"], "--step", 20, "--json").json
        for found in (day, day["other_period"]):
            expected_km = standing[found["period"]]["service_range_km"]
            drawn_km = np.median([radial["ground_wave_km"] for radial in found["radials"]])
            assert drawn_km == pytest.approx(expected_km, rel=0.03)
            assert found["service_range_km"] == pytest.approx(expected_km, rel=0.001)


def test_without_a_usable_field_the_default_counts_and_both_periods_show(office):
    shown = office.done("coverage", PROPOSAL, "--step", 45).out
    assert "no service by day" in shown
    assert "60 dBµV/m or more, 2 h after sunset" in shown
    assert "Interference from other stations is left out" in shown
    assert "not the whole population" in shown


def test_a_station_that_changes_channel_keeps_its_old_interferers_before(desk):
    moved = ("coverage", "Musterdorf", "--night", "--step", 45, "--json")
    desk.in_geneva()
    present = desk.done(*moved).json
    desk.write("new.toml", 'station = "Musterdorf"\nfrequency_khz = 1305\n')
    result = desk.done(moved[0], "new.toml", *moved[2:]).json
    assert result["before"]["needed_dbuv_m"] == present["needed_dbuv_m"] > 90
    assert result["needed_dbuv_m"] == pytest.approx(60)


@pytest.mark.parametrize("administration", ["D", "SUI"])
def test_a_check_gives_the_people_that_a_station_loses_by_day(administration):
    victim = mast("Victim", administration, 47.6, 9.1, 5, period="day")
    given = gathered(fixed(HOME.changed({"power_kw": 0.1}), victim, ABROAD), "Home", power_kw=5)
    judgement = with_people_lost(given, judge(given))
    listed = [s for f in judgement.findings for s in getattr(f, "stations", ())]
    (service,) = [s for s in (*listed, *judgement.own_stations) if s.name == "Victim"]
    towns = towns_within(150, victim.position)
    wanted, unwanted = (power_at(towns, s, "ground-wave") for s in (victim, given.after))
    lost = (wanted >= 1e6 + 1e3 * unwanted / 50) & (wanted < 1e6 + 1e3 * unwanted)
    assert service.people_lost == pytest.approx(towns.inhabitants[lost].sum(), rel=0.05)
    assert service.people_lost > 100_000


def test_under_rio_a_station_loses_the_ring_between_its_two_night_contours():
    more = PAMPA.changed({"power_kw": 50})
    ranges_km = [
        audit(fixed(PAULISTA, other, plan=RJ81), "rj81", today=GE75_DAY)
        .stations[0]
        .service_range_km
        for other in (PAMPA, more)
    ]
    given = gathered(fixed(PAULISTA, PAMPA, plan=RJ81), "Pampa", power_kw=50)
    findings = with_people_lost(given, judge(given)).findings
    (service,) = [s for f in findings for s in getattr(f, "stations", ()) if s.affected]
    before, after = (people_within(km, PAULISTA.position) for km in ranges_km)
    assert service.people_lost == pytest.approx(before - after, rel=0.05)
    assert service.people_lost > 0


def test_the_workbook_has_the_people_lost_and_verifies(desk):
    more = ("Musterdorf", "--power", "3kW")
    result = desk.in_geneva().run("check", *more, "--xlsx", "r.xlsx")
    book = openpyxl.load_workbook(desk.folder / "r.xlsx")
    assert "People lost" in result.out
    assert any("People lost" in row for row in book["Stations"].values)
    assert "not both" in desk.refused(
        "check", *more, "--with-usable-coverage", "--with-coverage", 60
    )
    desk.done("verify", "r.xlsx")


def test_the_search_puts_harm_to_own_stations_and_other_bands_last():
    rasters = [{"from_khz": khz, "to_khz": khz, "step_khz": 9} for khz in (198, 531, 1530)]
    raster, *rules = GE75.rules
    plan = GE75.model_copy(
        update={"rules": (type(raster)(**dict(raster) | {"rasters": rasters}), *rules)}
    )
    main, far = mast("Main", "SUI", 46.7, 6.7, 100, 531), mast("Far", "S", 60, 15, 100, 1530)
    register = fixed(HOME, main, far, mast("Long", "S", 60, 15, 10, 279), plan=plan)
    result = scan(register, Proposal(station="Home"), today=GE75_DAY)
    quiet, harmful, long_wave = result.channels
    assert [c.frequency_khz for c in result.channels] == [1530, 531, 198]
    assert (quiet.own_stations, long_wave.in_own_band) == ((), False)
    (checked,) = judge(gathered(register, "Home", frequency_khz=531)).own_stations
    assert harmful.own_stations[0].increase_db == pytest.approx(checked.increase_db)
    expected = people_within(harmful.service_range_km, HOME.position)
    assert harmful.population == pytest.approx(expected, rel=0.35)  # its area is no circle
    shown = scan_text(result)
    assert f"Main {checked.increase_db:+.1f} dB" in shown
    assert "Not shown: 1 channel outside" in shown


def test_tiny_and_huge_limits_are_worded():
    limits_kw = (0, 0.00004, 0.01846, 0.1, 2500, 3_030_000)
    worded = ["0 kW", "under 1 W", "18.46 W", "0.1 kW", "2,500 kW", "over 10,000 kW"]
    assert list(map(limit_kw, limits_kw)) == worded
