"""Reading a logger's file, and its statistics."""

import datetime
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.measurements.recording import sources
from compliance.radio.earth.clocks import durations_s
from compliance.radio.fading.distributions import Tally

START = datetime.datetime(2021, 12, 14, 21, 0, tzinfo=datetime.UTC)
T0 = START.timestamp()
LEVELS = [41.5, 38.25, 45.0, 52.75, 47.5]


def measured(desk, rows, *options, heading="unix_time_s,level_db"):
    text = "\n".join([heading, *(f"{time},{level}" for time, level in rows)]) + "\n"
    return desk.done("measure", "recording", desk.write("log.csv", text), *options, "--json").json


def deciles(found):
    return [found[key] for key in ("lower_decile_db", "median_db", "upper_decile_db")]


LAWS = {
    "rayleigh": lambda chance, n: 20 * np.log10(chance.rayleigh(100, n)),
    "log-normal": lambda chance, n: chance.normal(40, 6, n),
    "linear-normal": lambda chance, n: 20 * np.log10(np.abs(chance.normal(100, 20, n))),
}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(("count", "decimals"), [(3600, 2), (3600, 0), (600, 2)])
def test_known_laws_are_recovered(desk, law, count, decimals):
    found = measured(
        desk, enumerate(LAWS[law](np.random.default_rng(count), count).round(decimals), int(T0))
    )
    assert (found["best_fit"], found["fits_well"]) == (law, True)
    spreads = {
        "log-normal": pytest.approx(6, rel=0.1),
        "linear-normal": pytest.approx(0.2, rel=0.1),
    }
    assert found["fits"][0]["spread"] == spreads.get(law)


def test_rayleigh_deciles_and_a_series_that_fits_no_law(desk):
    shares = (np.arange(10_000) + 0.5) / 10_000
    found = measured(
        desk,
        enumerate(np.sqrt(-np.log(shares) / math.log(2))),
        "--unit",
        "amplitude",
        heading="t,u",
    )
    assert deciles(found) == pytest.approx([-8.18, 0, 5.21], abs=0.01)
    chance = np.random.default_rng(1)
    found = measured(desk, enumerate(chance.normal(chance.choice([20, 50], 2000), 1)))
    assert (found["fits_well"], "None of the three laws" in found["warnings"][0]) == (False, True)
    assert measured(desk, enumerate([40] * 50))["best_fit"] is None


def test_tokyo_recording(desk, samples):
    found = desk.done(
        "measure", "recording", samples / "recordings/tokyo-10mhz-2021-12-04.csv", "--json"
    ).json
    assert deciles(found) == pytest.approx([-75.15, -51.37, -41.67], abs=0.01)
    assert (found["samples"], len(found["hours"]), found["gaps"]) == (86_402, 24, 0)


@given(
    st.lists(st.tuples(st.integers(-1200, 1200), st.integers(1, 9)), min_size=1, max_size=60),
    st.sampled_from([10, 50, 90]),
)
def test_a_weight_counts_as_so_many_repeats(pairs, percent):
    levels, weights = np.array(pairs).T / [[10], [1]]
    tally = Tally(levels.min(), levels.max())
    tally.add(levels, weights)
    repeated = np.sort(np.repeat(levels, weights.astype(int)))
    whole, rest = divmod(repeated.size * (100 - percent), 100)
    expected = repeated[whole] if rest else repeated[whole - 1 : whole + 1].mean()
    assert tally.distribution().exceeded(percent) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("steps", "total_s", "gaps"),
    [
        ([1] * 100 + [60] * 30, 1960, 0),
        ([1] * 100 + [500] + [1] * 100, 202, 1),
        ([1] * 50 + [500, 500] + [1] * 50, 103, 2),
        ([1, 1, 1, 20] * 30 + [1], 692, 0),
        ([1, 1, 86_398] * 30 + [1], 92, 30),
        ([0, 0, 60] * 30 + [0, 0], 1860, 0),
        ([86_400] * 9, 864_000, 0),
    ],
)
def test_each_sample_holds_until_the_next_but_not_across_a_gap(steps, total_s, gaps):
    held_s, found = durations_s(np.cumsum([T0, *steps]), None)
    assert (held_s.sum(), found) == (total_s, gaps)


def test_time_counts_and_neither_samples_nor_gaps_do(desk):
    dense, sparse = [(T0 + n, 60) for n in range(600)], [(T0 + 600 + 60 * n, 40) for n in range(30)]
    found = measured(
        desk,
        [*dense, *sparse, (T0 + 90_000, 99), (T0 + 90_001, ""), (T0 + 90_060, -999)],
        "--max-gap",
        60,
    )
    assert (deciles(found), found["duration_s"], found["gaps"]) == ([40, 40, 60], 2401, 1)


def test_nightly_medians_follow_the_local_clock(desk):
    """Eleven nights from 30 to 40 dB, across the change to summer time, with stronger days."""
    first = datetime.datetime(2022, 3, 20, 12)
    hours = (n for n in range(11 * 24) if n != 6 * 24 + 14)
    rows = [
        (first + datetime.timedelta(hours=n), 30 + n // 24 if 6 <= n % 24 < 18 else 70)
        for n in hours
    ]
    found = measured(desk, rows, "--timezone", "Europe/Zurich", heading="Zeit,Pegel (dB)")
    assert [(n["name"], n["upper_decile_db"]) for n in found["nights"]] == [
        (f"2022-03-{20 + n}", 30 + n) for n in range(11)
    ]
    assert deciles(found["nightly_medians"]) == pytest.approx([31, 35, 39])
    assert (found["start"], found["gaps"], found["hours"][17]["median_db"]) == (
        "2022-03-20T11:00:00+00:00",
        0,
        70,
    )


FORMS = {
    "iso": ("time,field_dbuv_m", "{t:%Y-%m-%dT%H:%M:%SZ},{db}"),
    "offset": ("timestamp,E (dBµV/m)", "{local:%Y-%m-%d %H:%M:%S.%f}+01:00,{db}"),
    "milliseconds": ("# Logger 7\n# unit: dBuV/m\nepoch,value", "{ms},{db}"),
    "german": (
        "Messung Nord\n\nDatum;Uhrzeit;Frequenz (kHz);Feldstärke [dBµV/m]",
        "{t:%d.%m.%Y;%H:%M:%S};1562;{comma}",
    ),
    "american": ("Date/Time,Level (dBuV/m)", "{t:%m/%d/%Y} {hour}:{t:%M:%S} PM,{db}"),
    "british": ("Time\tField\n\tmV/m", "{t:%d/%m/%Y %H:%M:%S}\t{mv}"),
    "spaces": ("# time level_dbuv_m", "{t:%Y-%m-%d %H:%M:%S}   {db}"),
    "spaces and commas": ("% Pegel in dBuV/m", "{unix} {comma}"),
    "units in cells": ("Zeit|Wert", "{t:%Y%m%dT%H%M%S}|{uv} µV/m"),
    "month by name": ("Time,dBuV/m", "{t:%d-%b-%Y %H:%M:%S},{db}"),
    "short year": ("Time,dBuV/m", "{t:%m/%d/%y %H:%M:%S},{db}"),
    "short year and month by name": ("Time,dBuV/m", "{t:%d-%b-%y %H:%M:%S},{db}"),
    "dotted time": ("Datum;Zeit;dBuV/m", "{t:%d.%m.%Y;%H.%M.%S};{db}"),
    "packed": ("date,time,dBuV/m", "{t:%Y%m%d,%H%M%S},{db}"),
    "packed date": ("date,time,dBuV/m", "{t:%Y%m%d,%H:%M:%S},{db}"),
    "serial date": ("date,time,dBuV/m", "44544,{t:%H:%M:%S},{db}"),
    "packed time": ("date,time,dBuV/m", "{t:%Y-%m-%d,%H%M%S},{db}"),
    "field by field": (
        "Year,Month,Day,Hour,Minute,Seconds,dBuV/m",
        "{t:%Y,%m,%d,%H},0,{t.second},{db}",
    ),
    "ctime": ("time,dBuV/m", "{t:%a %b %d %H:%M:%S %Y},{db}"),
    "time first": ("time,dBuV/m", "{t:%H:%M:%S %d.%m.%Y},{db}"),
    "zone by name": ("time,dBuV/m", "{local:%Y-%m-%d %H:%M:%S} CET,{db}"),
    "zone in a column": ("time,zone,dBuV/m", "{local:%Y-%m-%d %H:%M:%S},+01:00,{db}"),
    "zone after a space": ("# time dBuV/m", "{local:%Y-%m-%dT%H:%M:%S} +01:00 {db}"),
    "zone in the heading": ("Zeit (MEZ),dBuV/m", "{local:%Y-%m-%d %H:%M:%S},{db}"),
    "offset in the heading": ("Time (UTC +1),dBuV/m", "{local:%Y-%m-%d %H:%M:%S},{db}"),
    "preamble": ("Position\n46.8,7.4\ntime,dBuV/m", "{unix},{db}"),
    "noise": ("time,Noise level (dBuV/m),Battery level,Value (dBuV/m)", "{unix},12,80,{db}"),
    "unit column": ("time,value,unit", "{unix},{mv},mV/m"),
    "autorange": ("time,level", "{unix},{ranged}"),
    "flagged": ("time,dBuV/m", "{unix},{db}*"),
    "micro": ("time,E (micro V/m)", "{unix},{uv}"),
    "milli": ("time,E (m V/m)", "{unix},{mv}"),
    "quoted": ('"level (dB µV/m)","time"', '"{comma}","{t:%Y-%m-%d %H:%M:%S}"'),
}


def written(form):
    heading, line = FORMS[form]
    lines = [heading]
    for n, db in enumerate(LEVELS):
        t = START + datetime.timedelta(seconds=n)
        times = {
            "t": t,
            "local": t + datetime.timedelta(hours=1),
            "unix": int(T0) + n,
            "ms": 1000 * (int(T0) + n),
            "hour": 9,
        }
        lines.append(
            line.format(
                **times,
                db=db,
                comma=str(db).replace(".", ","),
                uv=10 ** (db / 20),
                mv=10 ** (db / 20 - 3),
                ranged=f"{10 ** (db / 20)} uV/m" if db < 46 else f"{10 ** (db / 20 - 3)} mV/m",
            )
        )
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_recording(desk, form, encoding):
    found = desk.done(
        "measure",
        "recording",
        desk.write("log.txt", written(form).replace("\n", "\r\n"), encoding),
        "--json",
    ).json
    assert (found["start"], found["unit"], found["samples"], found["duration_s"]) == (
        START.isoformat(),
        "dBµV/m",
        5,
        5,
    )
    assert deciles(found) == pytest.approx([38.25, 45, 52.75], abs=1e-3)


def test_a_short_year_that_may_stand_at_either_end_is_read_as_told(desk):
    rows = [(f"14/12/21 21:00:0{n}", db) for n, db in enumerate(LEVELS)]
    found = measured(desk, rows, "--date-order", "dmy", heading="time,dB")
    assert found["start"] == START.isoformat()


def test_a_spreadsheets_serial_dates(desk):
    found = measured(
        desk, ((44544.875 + n / 1024, db) for n, db in enumerate(LEVELS)), heading="time,dB"
    )
    assert found["start"] == START.isoformat()


def test_a_loops_level_and_a_mostly_overloaded_receiver(desk):
    """In free space 0 dBµA/m is 51.5 dBµV/m."""
    rows = enumerate(["OVL", 0, "OVL", "OVL", 0])
    found = measured(desk, ((f"21:0{n}:00", db) for n, db in rows), heading="Zeit,Pegel [dBµA/m]")
    assert (found["median_db"], found["samples"]) == (pytest.approx(51.5, abs=0.05), 2)


def test_days_and_long_hours(desk):
    julian = ((2_459_563.375 + n / 1024, db) for n, db in enumerate(LEVELS))
    assert measured(desk, julian, heading="JD,dB")["start"] == START.isoformat()
    assert measured(desk, enumerate(LEVELS), heading="time (days),dB")["duration_s"] == 5 * 86_400
    hours = ((f"{23 + n}:00:00", db) for n, db in enumerate(LEVELS))
    assert measured(desk, hours, heading="time,dB")["duration_s"] == 5 * 3600


def test_a_heading_in_utc_beats_the_time_zone_and_an_overruled_unit_is_told(desk):
    rows = [(f"2021-12-14 21:0{n}", db) for n, db in enumerate(LEVELS)]
    options = ("--timezone", "Europe/Zurich", "--unit", "dbuv_m")
    found = measured(desk, rows, *options, heading="Time (UTC),Level (dBm)")
    assert (found["start"], found["hours"][0]["name"][:2]) == (START.isoformat(), "22")
    assert found["notes"][0]["code"] == "unit-overruled"


def test_workbook_in_and_out(desk):
    book = openpyxl.Workbook()
    book.active.append(["Time", "=Level (dBm)"])
    book.active["B1"].data_type = "s"
    for n, db in enumerate(LEVELS * 10):
        book.active.append([START.replace(tzinfo=None) + datetime.timedelta(minutes=n), db - 100])
    book.save("log.xlsx")
    assert "being read" in desk.refused("measure", "recording", "log.xlsx", "--xlsx", "log.xlsx")
    assert (
        "Median -55.00 dBm"
        in desk.done("measure", "recording", "log.xlsx", "--xlsx", "out.xlsx").out
    )
    out = openpyxl.load_workbook("out.xlsx")
    assert (50, -55) in list(out["Exceedance"].values)
    assert all(cell.data_type != "f" for sheet in out for row in sheet for cell in row)


def test_a_late_date_settles_the_order_and_broken_lines_are_told(desk, monkeypatch):
    monkeypatch.setattr(sources, "_PART_CHARACTERS", 100)
    rows = [(f"03/{day:02}/2021 21:00", 40 + day) for day in range(1, 16)]
    found = measured(
        desk,
        [*rows[:9], ("Restart", "..."), ("03/09/2021 22:00", "OVLD"), *rows[9:]],
        heading="time,dB",
    )
    assert (found["start"][:10], found["end"][:10], found["samples"]) == (
        "2021-03-01",
        "2021-03-15",
        15,
    )
    assert (
        "1 line with no time" in found["warnings"][0]
        and "1 sample with no usable" in found["warnings"][1]
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "no row with both"),
        ("time,level_db\n", "no row with both"),
        ("time,level_db\n2021-12-04 21:00,n/a\n2021-12-04 21:01,\n", "no usable samples"),
        ("time,level_db\n1,-999\n2,-999\n", "no usable samples"),
        ("time,level\n1,40\n2,41\n", "--unit"),
        ("time,level (furlongs)\n1,40\n2,41\n", "--unit"),
        ("time,level_db\n03/04/2021 21:00,40\n03/05/2021 21:00,41\n", "--date-order"),
        ("time,level_db\n21-12-04 21:00,40\n21-12-05 21:00,41\n", "--date-order"),
        ("time,level_db\n13/04/2021 21:00,40\n04/14/2021 21:00,41\n", "--date-order"),
        ("time,a_db,b_db\n1,40,3\n2,41,3\n", '--column "level=a_db"'),
        ("time,level_db\n21/12/04 21:00,40\n21/12/05 21:00,41\n", "--date-order"),
        ("time,Signal (dBm),Value (dBuV/m)\n1,-70,40\n2,-71,41\n", "could each hold"),
        ("# Peak level: 40 dBm\ntime,value\n1,40\n2,41\n", "--unit"),
        ("time,E (?V/m)\n1,40\n2,41\n", "--unit"),
        ("time,E (dBæV/m)\n1,40\n2,41\n", "--unit"),
        ("time,kHz,dB\n1,1562,\n2,1562,\n", "no usable samples"),
        ("time,kHz,dB\n1,1562,40\n2,1566,41\n", "runs from 1562 to 1566"),
        ("date,dB\n2021-12-04,40\n2021-12-04,41\n", "no column has a time of day"),
        ("date,time,dB\n2021-12-04,2100,40\n2021-12-04,2101,41\n", "hhmm"),
        ("time,kHz,dB\n2021-12-04 21:00 BST,999,40\n", '"2021-12-04 21:00 BST" cannot be read'),
        ("time;uV/m\n1;1,200\n2;1,300\n", "--decimal"),
        ("time,uV/m\n1,-40\n2,-41\n", "cannot be linear"),
    ],
)
def test_refusals(desk, text, expected):
    assert expected in desk.refused("measure", "recording", desk.write("log.csv", text))


def test_limit_is_named(desk, monkeypatch):
    monkeypatch.setattr(sources, "LIMIT_SAMPLES", 4)
    assert "limit of 4 samples" in desk.refused(
        "measure", "recording", desk.write("log.csv", written("iso"))
    )
