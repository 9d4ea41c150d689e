"""Article 4 of GE75, on a case of three stations that is worked here by hand."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from compliance.model.check.proposal import Proposal
from compliance.model.stations.station import is_near_duplicate
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import decibels
from compliance.radio.methods import METHODS
from compliance.radio.waves.service_areas import boundary_points
from compliance.radio.waves.smooth_earth import Ground
from compliance.reports.terminal import note_lines
from compliance.rules.antenna_readings import least_pattern
from compliance.rules.service_areas.interferers import interferers
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.usable_field import source_of, usable_fields_by_channel
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import judge
from compliance.studies.design.orient import orient
from tests.support import GE75, GE75_DAY, fixed, short_vertical_dbuv_m, station, within_db

SPHERE = Geodesic(6371, 0)
USABLE = GE75.referenced_rules[0]


def mast(name, administration, latitude, longitude, power_kw, **changes):
    values = {"frequency_khz": 999, "antenna": "short-vertical", "period": "night"} | changes
    where = {"latitude": latitude, "longitude": longitude}
    return station(name=name, administration=administration, power_kw=power_kw, **where, **values)


OURS = mast("Ours", "SUI", 47, 8, 1)
VICTIM = mast("Victim", "POL", 52, 19, 100)
THIRD = mast("Third", "ROU", 46, 25, 10, frequency_khz=1008)


def outcome(register, **proposal):
    return assess(register, Proposal(**{"station": "Ours"} | proposal), today=GE75_DAY)


def service(result, name="Victim"):
    (found,) = [s for f in result.findings for s in getattr(f, "stations", ()) if s.name == name]
    return found


def sky_wave_by_hand(source, latitude, longitude):
    """(µV/m)² from a short vertical, on a path of 400 to 2,000 km."""

    def geomagnetic(north, east):
        return 90 - SPHERE.Inverse(78.5, -69, north, east)["a12"]

    d, f = SPHERE.Inverse(*source.position, latitude, longitude)["s12"], source.frequency_khz
    phi = math.radians(geomagnetic(*source.position) + geomagnetic(latitude, longitude)) / 2
    k = 1.9 * f**0.15 + 0.24 * f**0.4 * (math.tan(phi) ** 2 - math.tan(math.radians(37)) ** 2)
    p, half = math.hypot(d, 200), d / 2 / 6371
    elevation = math.atan2(math.cos(half) - 6371 / 6471, math.sin(half))
    return source.power_kw * math.cos(elevation) ** 2 * 10 ** ((105.3 - 0.001 * k * p) / 10) / p**2


def power_by_hand(victim=VICTIM):
    """The least power of ours, over the 18 radials, that raises the usable field by 0.5 dB."""
    found = []
    for azimuth in range(0, 360, 20):
        near, far = 1, 300
        for _ in range(30):
            point = SPHERE.Direct(*victim.position, azimuth, (km := (near + far) / 2))
            ours, third = (sky_wave_by_hand(s, point["lat2"], point["lon2"]) for s in (OURS, THIRD))
            usable = 10**6 + 10**3 * ours + 10**0.9 * third
            ground = short_vertical_dbuv_m(np.array([km]), frequency_khz=999, ground=Ground(3, 4))
            near, far = (km, far) if 100 * 10 ** (ground[0] / 10) > usable else (near, km)
        found.append((1 + usable * (10**0.05 - 1) / (10**3 * ours), 10 * math.log10(usable), km))
    return min(found)


def test_three_stations_on_both_sides_of_half_a_decibel():
    register, (power_kw, usable_dbuv_m, range_km) = fixed(OURS, VICTIM, THIRD), power_by_hand()
    below, above = (outcome(register, power_kw=power_kw * factor) for factor in (0.998, 1.002))
    assert (below.verdict, below.administrations_to_ask) == ("compliant", ())
    assert (above.verdict, above.administrations_to_ask) == ("needs-coordination", ("POL",))
    assert service(below).increase_db < 0.5 < service(above).increase_db
    assert above.max_power_kw == within_db(power_kw, 0.005)
    worst = service(above)
    assert worst.usable_before_dbuv_m == pytest.approx(usable_dbuv_m, abs=0.01)
    assert SPHERE.Inverse(52, 19, worst.latitude, worst.longitude)["s12"] == pytest.approx(
        range_km, abs=0.1
    )
    assert [interferer.name for interferer in worst.interferers] == ["Ours", "Third"]
    assert (above.references[0].date, above.references[0].foreign_stations) == (GE75_DAY, 2)


SITES = st.tuples(st.floats(44, 56), st.floats(0, 20))
PERIODS = st.sampled_from(["day", "night", "always"])
ANTENNAS = st.sampled_from(
    [
        "short-vertical",
        "vertical:0.625wl",
        "dipole-array:2x2:0.2wl:40deg:floor=20",
        "tabulated:" + '{"gains_db":[5,3,0,-9,-20,-9,0,3]}',
    ]
)
CROWDS = st.lists(
    st.tuples(
        SITES, st.floats(0.1, 500), st.sampled_from([990, 999, 1008, 1017]), PERIODS, ANTENNAS
    ),
    min_size=2,
    max_size=7,
).map(
    lambda rows: [
        mast(
            f"S{n}",
            "D",
            north + n / 5,
            east,
            kw,
            frequency_khz=khz,
            period=period,
            antenna=antenna,
        )
        for n, ((north, east), kw, khz, period, antenna) in enumerate(rows)
    ]
)


@settings(max_examples=20)
@given(CROWDS, PERIODS, ANTENNAS)
def test_reported_power_needs_no_agreement_and_one_percent_more_does(others, period, antenna):
    register = fixed(
        mast("Ours", "SUI", 46.77, 7.77, 1, period="always"),
        VICTIM.changed({"period": "always"}),
        *others,
    )

    def judged(**power):
        proposal = Proposal(station="Ours", period=period, antenna=antenna, **power)
        return judge(gather(register, proposal, today=GE75_DAY, at=None))

    most_kw = judged().max_power_kw
    assert judged(power_kw=most_kw).verdict == "compliant"
    assert judged(power_kw=most_kw * 1.01).verdict == "needs-coordination"


@settings(max_examples=20)
@given(
    CROWDS,
    st.sampled_from(["day", "night"]),
    st.sampled_from([name for name, method in METHODS.items() if method.service_areas]),
)
def test_the_fast_sum_agrees_with_the_method_path_by_path(stations, period, method):
    assume(not any(is_near_duplicate(*pair) for pair in combinations(stations, 2)))
    plan = GE75.model_copy(update={"method": method, "method_constants": ()})
    for channel in usable_fields_by_channel(
        plan, USABLE, interferers(stations, stations, period), stations, period
    ):
        radii_km = channel.ranges_km()
        points = Points(*(column.ravel() for column in boundary_points(channel.sites, radii_km)))
        total, ratios = (
            10**6,
            np.repeat(ratios_db(USABLE, channel.wanted, channel.stations), 18, axis=0),
        )
        for index, ((other,), _) in enumerate(channel.interferers):
            path = (
                replace(source_of(plan, other).transmitter, pattern=least_pattern(plan, other)),
                points,
                replace(plan.conditions_for(USABLE, other, period), lowest_of_the_night=True),
            )
            found = METHODS[method].predict(*path)
            others = (
                np.repeat([wanted != other for wanted in channel.wanted], 18)
                / np.minimum(found.distance_km, 1) ** 2
            )
            total = total + others * other.power_kw * 10 ** (
                (found.field_dbuv_m + ratios[:, index]) / 10
            )
        fast = 10**6 + channel.nuisance(radii_km).sum(axis=2).ravel()
        assert decibels(fast) == pytest.approx(decibels(total), abs=0.1)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({}, 30),
        ({"frequency_khz": 1003}, 30),
        ({"frequency_khz": 990}, 9),
        ({"frequency_khz": 1008, "audio_class": "C"}, 5),
        ({"frequency_khz": 1017}, -math.inf),
        ({"network": "Net"}, 8),
        ({"network": "Net", "administration": "D"}, 30),
        ({"network": "Net", "frequency_khz": 1008}, 9),
    ],
)
def test_protection_ratios(other, expected):
    assert ratios_db(USABLE, [OURS.changed({"network": "Net"})], [OURS.changed(other)]) == expected


def test_without_a_sound_reference_there_are_figures_but_no_verdict():
    register = fixed(OURS, VICTIM, THIRD)
    louder = USABLE.model_copy(update={"min_field_dbuv_m": 70})
    for doubtful in (
        replace(register, references={}),
        replace(register, plans=(GE75.model_copy(update={"rules": (louder,)}),)),
        replace(register, references=fixed().references),
    ):
        result = outcome(doubtful, power_kw=1.01)
        assert (result.verdict, result.max_power_kw) == ("undetermined", None)
        assert any("fix-reference ge75" in note_lines([note]) for note in result.notes)
    unfixed = service(outcome(replace(register, references={}), power_kw=9))
    assert unfixed == service(outcome(register, power_kw=9)).model_copy(update={"on_record": None})


def test_day_and_night_are_judged_apart():
    near = mast("Victim", "D", 48.2, 8.5, 1, period="day")
    register = fixed(OURS, near)
    assert outcome(register, power_kw=1000).verdict == "compliant"
    assert service(outcome(register, period="always")).period == "day"
    assert outcome(register, period="always").verdict == "needs-coordination"


def test_boundary_stays_in_its_own_country():
    border = mast("Victim", "D", 47.7, 8.2, 100, period="day")
    worst = service(outcome(fixed(OURS, border), period="day"))
    area = GE75.territory_of("D")
    assert area.contains(Points(np.array([worst.latitude]), np.array([worst.longitude])))[0]
    assert 47.55 < worst.latitude < 47.7


def test_own_stations_are_shown_apart_and_need_no_agreement():
    result = outcome(fixed(OURS, mast("Home", "SUI", 46.2, 9, 1), THIRD), power_kw=2)
    assert (result.verdict, [s.name for s in result.own_stations]) == ("compliant", ["Home"])
    assert result.max_power_kw > 2


def test_a_move_or_a_new_channel_is_assessed_in_full():
    register = fixed(OURS.changed({"frequency_khz": 990}), VICTIM)
    assert outcome(register, frequency_khz=999, power_kw=0.9).verdict == "needs-coordination"
    assert outcome(fixed(OURS, VICTIM), longitude=10, latitude=46.8).verdict == "needs-coordination"


def test_sea_gain_only_tightens():
    register = fixed(OURS, VICTIM, THIRD)
    assert outcome(register, sea_gain_db=6).max_power_kw < outcome(register).max_power_kw


def test_array_can_be_turned_away_from_a_station():
    towers = [{"height_deg": 90}, {"height_deg": 90, "spacing_deg": 90, "phase_deg": -90}]
    proposal = Proposal(station="Ours", antenna={"kind": "tower-array", "towers": towers})
    best = orient(fixed(OURS, VICTIM), proposal, today=GE75_DAY)
    assert best.axis_azimuth_deg == pytest.approx(
        SPHERE.Inverse(47, 8, 52, 19)["azi1"] + 180, abs=1
    )


def test_bound_on_an_unknown_pattern_is_no_credit_for_another_antenna():
    register = fixed(OURS.changed({"antenna": "directional", "cmf_v": 300}), VICTIM)
    assert outcome(register).verdict == "compliant"
    assert outcome(register, antenna="short-vertical").verdict == "needs-coordination"


def test_doubt_tells_what_an_unknown_pattern_may_mask():
    loud = mast("Loud", "D", 52, 10, 500, antenna="directional")
    result = outcome(fixed(OURS, VICTIM, loud), power_kw=2)
    (doubt,) = [doubt for doubt in result.doubts if doubt.code == "unknown-patterns"]
    assert (result.verdict, doubt.verdict) == ("compliant", "needs-coordination")


def test_maximum_passes_beside_a_path_that_cannot_be_computed():
    register = fixed(mast("Ours", "SUI", 47.5, 7.6, 1), mast("Victim", "F", 47.5, 7.585, 1))
    assert outcome(register, power_kw=outcome(register).max_power_kw).verdict == "compliant"


def test_longer_hours_get_no_credit_for_the_present_field():
    strong = OURS.changed({"power_kw": 50, "hours_utc": "2300-2400"})
    register = fixed(strong, VICTIM, THIRD)
    assert outcome(register, hours_utc="2300-2330").verdict == "compliant"
    longer = outcome(register, hours_utc="2200-0100")
    assert (longer.verdict, service(longer).usable_before_dbuv_m) == (
        "needs-coordination",
        service(longer).usable_without_dbuv_m,
    )


def test_interferer_masks_a_rise_only_while_it_is_on_the_air():
    loud = THIRD.changed({"frequency_khz": 999, "power_kw": 1000})
    verdicts = [
        outcome(fixed(OURS, VICTIM, loud.changed({"hours_utc": hours})), power_kw=5).verdict
        for hours in (None, "2300-2400")
    ]
    assert verdicts == ["compliant", "needs-coordination"]


def test_leaving_out_by_day_what_no_ground_wave_reaches_changes_no_finding(monkeypatch):
    sites = {"POL": (52, 19), "D": (48.5, 9), "ISL": (64.1, -21.9), "IRN": (35.7, 51.4)}
    others = [mast(s, s, *site, 10, period="always") for s, site in sites.items()]
    others.append(mast("By day", "EGY", 30, 31, 10, period="day"))
    register = fixed(mast("Ours", "SUI", 47, 8, 1, period="always"), *others)
    quick = outcome(register, power_kw=50)
    assert {"EGY", "IRN"} <= {finding.administration for finding in quick.findings}
    monkeypatch.setattr("compliance.rules.service_areas.boundaries.reach_km", lambda _: math.inf)
    assert outcome(register, power_kw=50) == quick
