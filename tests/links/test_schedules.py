"""Hours, days and seasons, the HFCC's files, and checks at short wave."""

import datetime
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.toml import read_plan, read_proposal
from compliance.model.progress import reporting_to
from compliance.model.stations.schedule import WEEKDAYS, Schedule, shared_spans
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.sun import Occasion, Span, ends_of
from compliance.radio.earth.surface import Surface
from compliance.radio.methods import METHODS, hf
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.radio.waves.smooth_earth import Ground
from tests.support import DEMO, check, field_limit, judged, partner, station, treaty

pytest.importorskip("PyIRI")
PLAN = read_plan(str(DEMO / "hf-plan.toml"))
NEW = read_proposal(DEMO / "hf-proposal.toml").model_dump(exclude_none=True) | {
    "season": "2027-06-01/2027-06-30"
}
HEAD = "; B27 ALL\n;FREQ STRT STOP CIRAF ZONES\n"
SITES = ";Co Site\nSAM Sampleton                      G   52N18 002W42\n"
ANTENNAS = "216 AHR(S)4/4/0.5\n902 RH155/68/40\n"


def line(hours="2300 0100", site="SAM", antenna="216", days="17", number=1):
    return (
        f" 9500 {hours} {'27':30} {site}  250 {'75':7} -15 {antenna} {days:7} 311027 260328 D  "
        f"9000 Eng        G   EXA EXA {number:5}\n"
    )


def british(**changes):
    values = {
        "name": "Sampleton",
        "administration": "G",
        "frequency_khz": 9500,
        "latitude": 52.3,
        "longitude": -2.7,
        "power_kw": 250,
    }
    return station(
        **values | {"antenna": "curtain:2x2:0.5wl:45deg", "hours_utc": "1700-1900"} | changes
    )


@st.composite
def schedules(draw):
    start, length, first, days = (draw(st.integers(0, n)) for n in (23, 22, 9, 4))
    dates = [datetime.date(2027, 1, 26) + datetime.timedelta(n) for n in (first, first + days)]
    names = draw(st.sets(st.sampled_from(WEEKDAYS), min_size=1))
    on_air = {
        24 * date.toordinal() + start + hour
        for date in (dates[0] + datetime.timedelta(n) for n in range(days + 1))
        for hour in range(length + 1)
        if WEEKDAYS[date.weekday()] in names
    }
    hours = f"{start:02}00-{(start + length) % 24 + 1:02}00"
    return Schedule(hours, " ".join(names), f"{dates[0]}/{dates[1]}"), on_air


@given(schedules(), schedules())
def test_overlap_matches_a_calendar(one, other):
    both = one[1] & other[1]
    assert one[0].meets(other[0]) == bool(both)
    assert {(datetime.date.fromordinal(h // 24).month, h % 24) for h in both} <= set(
        ends_of(shared_spans(one[0], other[0]))
    )


@pytest.mark.parametrize(
    "keys",
    [
        {"days": "1234"},
        {"hours_utc": "0100-0100"},
        {"hours_utc": "25:00-26:00"},
        {"season": "2027-10-01/2027-03-01"},
        {"season": "A26"},
    ],
)
def test_doubtful_schedules_are_refused(keys):
    with pytest.raises(ValueError, match=next(iter(keys))):
        british(**keys)


def test_hfcc_file_is_read_and_exports_unchanged(office):
    office.write(
        "b27.txt", HEAD + line() + line("0100 0200", antenna="902", days="1234567", number=2)
    )
    assert "site.txt" in office.refused("import", "b27.txt")
    with zipfile.ZipFile("b27.zip", "w") as archive:
        archive.write("b27.txt")
        archive.writestr("SITE.TXT", SITES)
        archive.writestr("antenna.txt", ANTENNAS)
    office.done("import", "b27.zip")
    first, second = (s for s in office.stations() if s["administration"] == "G")
    assert first["antenna"] == "curtain:4x4:0.5wl:90deg:slew=-15deg:design=9000khz:floor=25db"
    assert [first[key] for key in ("hours_utc", "days", "season", "licence", "longitude")] == [
        "2300-0100",
        "Sat Sun",
        "2027-10-31/2028-03-26",
        "B27 1",
        -2.7,
    ]
    assert (second["antenna"], second["days"]) == ("directional", None)
    office.done("export", "all.xlsx")
    assert office.done("import", "all.xlsx", "--json").json["unchanged"] == len(office.stations())
    office.write("places.txt", SITES)
    office.write(
        "bad.txt", HEAD + line(site="XXX") + line()[1:] + line("2500 0100") + line(days="Mon")
    )
    refusal = office.refused("import", "bad.txt", "--site-file", "places.txt")
    assert all(
        part in refusal
        for part in (
            'row 3: the site "XXX"',
            "row 4: its fields",
            'row 5, "hours_utc"',
            "row 6: DAYS",
        )
    )


def test_other_bands_are_taken_only_on_request(office):
    office.write("hf.csv", "name,country,kHz,lat,lon,kW\nA,F,6100,46,5,50\n")
    assert "--bands all" in office.refused("import", "hf.csv")
    assert office.done("import", "hf.csv", "--bands", "all", "--json").json["added"] == 1


def test_real_hfcc_schedule(office, samples):
    schedule = samples / "registers/hfcc-a26/A26all00.TXT"
    assert office.done("import", schedule, "--json").json["added"] == 3305
    office.done("plan", "load", DEMO / "hf-plan.toml")
    options = ("--frequency", "9600kHz", "--season", "2026-06-01/2026-06-30", "--json")
    found = office.run("check", DEMO / "hf-proposal.toml", *options).json["overlapping"]
    expected = set()
    for row in schedule.read_text("latin-1").splitlines():
        if row[0] != ";" and abs(int(row[:5]) - 9600) <= 10:
            start, stop = int(row[6:10]), int(row[11:15])
            at_six = start < 1900 and stop > 1800 if start < stop else start < 1900 or stop > 1800
            if at_six and row[82:84] <= "06" <= row[89:91]:
                expected.add(f"A26 {int(row[125:130])}")
    assert {t["licence"] for t in found} == expected != set()


def test_only_transmissions_that_overlap_count():
    others = [
        british(),
        british(name="Later", hours_utc="1900-2000", season="2027-03-28/2027-10-31"),
        british(name="Winter", season="2027-11-01/2028-03-01"),
        british(name="Beside", frequency_khz=9505),
        british(name="Far", frequency_khz=9515),
    ]
    result = check([PLAN], others, **NEW | {"antenna": "curtain:4x4:0.5wl:20deg"})
    assert [t.name for t in result.overlapping] == ["Sampleton", "Beside"]
    same, beside = partner(result, "G").stations
    assert (result.verdict, beside.margin_db - same.margin_db) == (
        "non-compliant",
        pytest.approx(17 - 14, abs=0.01),
    )
    assert (
        judged([PLAN], others[1:3], **NEW | {"antenna": "curtain:4x4:0.5wl:20deg"}).verdict
        == "compliant"
    )


def test_ratio_is_that_of_both_fields_at_the_worst_hour_and_the_maximum_holds():
    finding = partner(judged([PLAN], [british()], **NEW), "G")
    stockholm = Points.of(Position(59.33, 18.07))

    def field(of, hour):
        transmitter = Transmitter(position=of.position, frequency_khz=9500, pattern=of.pattern())
        tried = (
            Conditions(period=p, spans=(Span.at(6, hour),), constants=(("sunspot_number", 100),))
            for p in ("day", "night")
        )
        return max(
            METHODS["hf"].predict(transmitter, stockholm, c).field_dbuv_m[0] for c in tried
        ) + 10 * np.log10(of.power_kw)

    ours = british(**{key: NEW[key] for key in ("latitude", "longitude", "power_kw", "antenna")})
    assert finding.margin_db == pytest.approx(
        min(field(british(), h) - field(ours, h) - 17 for h in 18 + np.arange(61) / 60)
    )
    verdicts = (
        partner(
            judged([PLAN], [british()], **NEW | {"power_kw": finding.max_power_kw * x}), "G"
        ).verdict
        for x in (1, 1.002)
    )
    assert list(verdicts) == ["compliant", "non-compliant"]


def test_unknown_wanted_field_or_another_season_never_passes_a_strong_signal():
    unknown = [british(antenna="directional")]
    assert judged([PLAN], unknown, **NEW).verdict == "undetermined"
    assert judged([PLAN], unknown, **NEW | {"power_kw": 0.001}).verdict == "compliant"
    for other in (british(season="2026-03-29/2026-10-24"), british(frequency_khz=999)):
        assert judged([PLAN], [other], **NEW).verdict == "undetermined"


def test_ground_wave_fills_the_skip_zone_as_ntias_program_has_it(lfmf):
    here = british(antenna="short-vertical", frequency_khz=20_000)
    transmitter = Transmitter(position=here.position, frequency_khz=20_000, pattern=here.pattern())
    sea = Conditions(spans=(Span.at(1, 3),), surface=Surface(land=Ground(5000, 70), sea=None))
    found = METHODS["hf"].predict(transmitter, Points.of(Position(53.2, -2.7)), sea)
    theirs = lfmf(found.distance_km[0], 20_000, Ground(5000, 70))
    assert found.field_dbuv_m[0] == pytest.approx(theirs, abs=0.1)


def test_curtains_match_a_dipole_over_ground_and_their_geometry(desk):
    def antenna(form):
        return desk.done("antenna", f"curtain:{form}", "--json").json

    # Half a wavelength up, its image doubles the field at 30°, and its resistance is 69.1 Ω.
    dipole = antenna("1x1:0.5wl:0deg:no-reflector")
    assert (dipole["gain_dbi"], dipole["peak"]["elevation_deg"]) == (
        pytest.approx(10 * np.log10(4 * 120 / 69.1), abs=0.02),
        30,
    )
    assert 100 < antenna("4x4:0.5wl:90deg:slew=15deg")["peak"]["azimuth_deg"] <= 105


@given(schedules(), schedules())
def test_covering_is_never_claimed_against_a_calendar(one, other):
    assert one[0].covers(one[0])
    assert not one[0].covers(other[0]) or other[1] <= one[1]


@pytest.mark.parametrize(
    ("seasons", "verdict"),
    [
        (["2027-03-28/2027-06-01"], "undetermined"),
        (["2027-03-28/2027-06-14", "2027-06-16/2027-10-30"], "undetermined"),
        (["2027-03-28/2027-06-14", "2027-06-15/2027-10-30"], "compliant"),
    ],
)
def test_the_register_must_know_the_whole_season(seasons, verdict):
    others = [british(frequency_khz=6000, season=season) for season in seasons]
    assert judged([PLAN], others, **NEW).verdict == verdict


LAST_NIGHT = NEW | {"hours_utc": "2300-0400", "season": "2027-06-30/2027-06-30"}
JULY = "2027-07-01/2027-07-31"


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "undetermined"),
        ({"hours_utc": "2300-2400"}, "compliant"),
        ({"season": NEW["season"], "days": "Tue"}, "compliant"),  # 30 June is a Wednesday
    ],
)
def test_day_after_the_season_must_be_known_and_under_a_plan(change, verdict):
    june, july = (british(frequency_khz=6000, season=each) for each in (NEW["season"], JULY))
    assert judged([PLAN], [june], **LAST_NIGHT | change).verdict == verdict
    ending = PLAN.model_copy(update={"valid_until": datetime.date(2027, 6, 30)})
    assert judged([ending], [june, july], **LAST_NIGHT | change).verdict == verdict
    assert judged([PLAN], [june, july], **LAST_NIGHT | change).verdict == "compliant"


def test_last_night_meets_the_next_seasons_stations_and_plans():
    june = british(frequency_khz=6000, season=NEW["season"])
    others = [june, british(hours_utc="0000-0400", season=JULY)]
    later = PLAN.model_copy(update={"id": "later", "valid_from": datetime.date(2027, 7, 1)})
    result = judged([PLAN, later], others, **LAST_NIGHT | {"plan": None})
    assert {f.plan for f in result.findings if f.administration == "G"} == {PLAN.id, "later"}


def test_station_that_is_never_on_the_air_is_undetermined():
    tuesday = {"season": "2027-06-01/2027-06-01", "days": "Mon"}
    result = judged([PLAN], [british()], **NEW | tuesday)
    assert result.verdict == "undetermined"
    assert "never on the air" in result.findings[0].reason


def every_minute(of, hours, plan, **conditions):
    """The fields at the plan's points in June, with a row for each minute."""
    transmitter = Transmitter(
        position=of.position, frequency_khz=of.frequency_khz, pattern=of.pattern()
    )
    points = Points.of(*(Position(p.latitude, p.longitude) for p in plan.points))
    occasions = tuple(
        Occasion(6, minute / 60, 100) for minute in range(hours[0] * 60, hours[1] * 60 + 1)
    )
    return hf.fields_dbuv_m(
        transmitter, points, Conditions(**conditions), occasions
    ) + 10 * np.log10(of.power_kw)


@pytest.mark.parametrize("frequency_khz", [7300, 11_700])
def test_worst_moment_between_the_hours_is_found(frequency_khz):
    both = {"frequency_khz": frequency_khz, "antenna": "short-vertical", "hours_utc": "0100-0900"}
    theirs, ours = british(**both), british(**both, latitude=46.82, longitude=7.4, power_kw=100)
    result = judged([PLAN], [theirs], **NEW | both)
    wanted, unwanted = (every_minute(of, (1, 9), PLAN) for of in (theirs, ours))
    margins_db = np.where(wanted >= 50, wanted - unwanted - 17, np.inf)
    assert margins_db.min() < margins_db[::60].min() - 0.1
    assert partner(result, "G").margin_db == pytest.approx(margins_db.min(), abs=0.03)
    lisbon = every_minute(ours, (1, 9), PLAN, time_percent=10)[:, 1]
    assert partner(result, "POR").field_dbuv_m == pytest.approx(lisbon.max(), abs=0.03)


@pytest.mark.parametrize(
    ("stored", "listed", "hours_utc", "rows"),
    [
        ("2126-10-25/2127-03-27", "2127-03-28/2127-10-30", "2000-2200", 2),
        ("2126-10-25/2127-03-28", "2127-03-28/2127-10-30", "2000-2200", 2),
        ("2127-03-28/2127-10-30", "2126-10-25/2127-03-27", "2000-2200", 2),
        ("2020-10-25/2021-03-27", "2127-03-28/2127-10-30", "2000-2200", 1),
        ("2126-10-25/2127-03-27", "2126-11-01/2127-03-27", "0600-0700", 1),
    ],
)
def test_row_replaces_only_its_own_season_or_a_past_one(office, stored, listed, hours_utc, rows):
    head = "name,country,kHz,lat,lon,kW,licence,hours_utc,season\nG1,G,6100,52.3,-2.7,250,L1"
    for times in (f"2000-2200,{stored}", f"{hours_utc},{listed}"):
        office.done("import", office.write("hf.csv", f"{head},{times}\n"), "--bands", "all")
    seasons = [s["season"] for s in office.stations() if s["name"] == "G1"]
    assert sorted(seasons) == sorted([listed, stored][:rows])


def test_check_reports_how_many_transmissions_are_done():
    heard = []
    with reporting_to(lambda *step: heard.append(step)):
        judged([PLAN], [british(), british(name="Beside", frequency_khz=9505)], **NEW)
    assert heard[:2] == [("Transmissions", 0, 2), ("Transmissions", 1, 2)]


def test_table_of_the_horizon_alone_gives_no_wanted_field():
    unknown = [british(antenna='tabulated:{"gains_db":[0,0,0,0,0,0,0,0]}')]
    assert judged([PLAN], unknown, **NEW).verdict == "undetermined"
    assert judged([PLAN], unknown, **NEW | {"power_kw": 0.001}).verdict == "compliant"


@pytest.mark.parametrize(("member_east", "verdict"), [(104.3, "non-compliant"), (38, "compliant")])
def test_member_without_hours_counts_in_the_proposals_night(member_east, verdict):
    """26 MHz reaches Tokyo by daylight alone, which Irkutsk has while it is night in Moscow."""
    tokyo = {"name": "Tokyo", "administration": "J", "latitude": 35.7, "longitude": 139.7}
    plan = treaty(
        field_limit(40, "network", protects=["J"]),
        method="hf",
        method_constants={"sunspot_number": 100},
        channel_list="none",
        channels=(),
        points=[tokyo],
    )
    russian = {"administration": "RUS", "frequency_khz": 26_000, "antenna": "short-vertical"}
    member = british(**russian, latitude=52.3, longitude=member_east, power_kw=100, hours_utc=None)
    new = {"action": "add", "station": "New", "latitude": 55.7, "longitude": 37.6, "power_kw": 1}
    times = {"period": "night", "season": "2027-11-01/2027-11-30"}
    assert judged([plan], [member], **russian | new | times).verdict == verdict
