"""Files of measurements that could be read in two ways, and the account of their rows."""

import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.measurements.recording import samples, sources
from compliance.files.measurements.recording.read import read_recording
from compliance.model.measurements.recording import Logger

NIGHT = datetime.datetime(2021, 12, 13, 22)


def logged(heading, levels, separator=","):
    rows = (f"{NIGHT + datetime.timedelta(minutes=n)}{separator}{v}" for n, v in enumerate(levels))
    return "\n".join([f"time{separator}{heading}", *rows]) + "\n"


def measured(desk, file, *options):
    return desk.done("measure", "recording", file, "--timezone", "UTC", *options, "--json").json


def codes(found):
    return {note["code"] for note in found["notes"]}


@pytest.mark.parametrize("separator", ";,\t")
@pytest.mark.parametrize("quiet", [0, 700])
def test_a_dot_among_whole_numbers_is_asked_about_however_late(desk, separator, quiet):
    """1,500 µV/m are 63.52 dBµV/m."""
    levels = [684] * quiet + ["3.846", 950, "1.500"] + ["2.100"] * quiet
    file = desk.write("log.csv", logged("Feldstärke (µV/m)", levels, separator))
    assert "--decimal" in desk.refused("measure", "recording", file)
    assert measured(desk, file, "--decimal", "comma")["median_db"] == pytest.approx(63.52, abs=0.01)


def test_three_decimals_throughout_are_decimals_unless_the_file_is_continental(desk):
    levels = ["3.846", "1.500", "1.259"]
    found = measured(desk, desk.write("log.csv", logged("mV/m", levels)))
    assert found["median_db"] == pytest.approx(63.52, abs=0.01)
    assert "dot-as-decimal" in codes(found)
    file = desk.write("log.csv", logged("µV/m", levels, ";"))
    assert "--decimal" in desk.refused("measure", "recording", file)


@pytest.mark.parametrize(
    ("heading", "unit", "median_db", "warned"),
    [
        ("Power", "linear", 20, False),
        ("Power (linear)", None, 20, False),
        ("Value", "power", 20, False),
        ("Value", "amplitude", 40, False),
        ("Voltage", "linear", 40, False),
        ("Value", "linear", 40, True),
        ("Power (mW)", "linear", 20, False),
    ],
)
def test_linear_levels_are_powers_or_amplitudes_as_said(desk, heading, unit, median_db, warned):
    file = desk.write("log.csv", logged(heading, [10, 100, 1000]))
    found = measured(desk, file, *(["--unit", unit] if unit else []))
    assert found["median_db"] == pytest.approx(median_db, abs=0.01)
    assert ("linear-as-amplitude" in codes(found)) is warned


def test_channels_that_take_turns_are_not_pooled(desk):
    hops = "".join(
        f"2021-12-13, 22:00:0{n}, {hz}, {hz + 9000}, 9000.00, 64, {db - n % 3}, {db}\n"
        for n in range(9)
        for hz, db in ((760_500, -18), (1_561_500, -58))
    )
    options = ("--column", "level=#7", "--unit", "db")
    message = desk.refused("measure", "recording", desk.write("log.csv", hops), *options)
    assert '"#3" takes turns between 760500 and 1561500' in message
    named = logged("Station,dB", ["Talstadt,60", "Bergdorf,20"] * 5)
    assert "takes turns" in desk.refused("measure", "recording", desk.write("log.csv", named))
    unnamed = "time,dB\n" + "".join(f"22:00:0{n},{db}\n" for n in range(9) for db in (60, 20))
    assert "times-repeat" in codes(measured(desk, desk.write("log.csv", unnamed)))


def test_a_sheet_for_each_night_is_asked_about(desk):
    book = openpyxl.Workbook()
    book.active.append(["Receiver 2"])
    for name, level in (("Night 1", 40), ("Night 2", 60)):
        sheet = book.create_sheet(name)
        sheet.append(["Time", "Field (dBµV/m)"])
        for n, cell in enumerate([level, level, "#DIV/0!", level]):
            sheet.append([NIGHT + datetime.timedelta(minutes=n), cell])
    book.save("log.xlsx")
    assert '--sheet "Night 1"' in desk.refused("measure", "recording", "log.xlsx")
    found = measured(desk, "log.xlsx", "--sheet", "Night 2")
    rows = found["file_rows"]
    assert (found["median_db"], rows["taken"], rows["rejected"]) == (60, 3, 1)
    assert set(rows["skipped_sheets"]) == {"Sheet", "Night 1"}


@pytest.mark.parametrize("file", ["log.xlsx", "log.csv"])
def test_a_date_that_stands_once_holds_until_midnight(desk, monkeypatch, file):
    monkeypatch.setattr(sources, "_PART_CHARACTERS", 30)
    rows = [["Date", "Time", "Field (dBµV/m)"]]
    rows += [[None if n else NIGHT.date(), datetime.time((22 + n) % 24), 40 + n] for n in range(9)]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("log.xlsx")
    desk.write("log.csv", "".join(",".join(str(c or "") for c in row) + "\n" for row in rows))
    found = measured(desk, file)
    assert (found["samples"], found["median_db"], found["end"][:13]) == (9, 44, "2021-12-14T06")


def test_no_date_is_carried_past_one_that_is_an_error(desk):
    dates = ["2021-12-13", "", "", "#REF!", "", "2021-12-20", "", ""]
    text = "Date,Time,dB\n" + "".join(f"{d},22:0{n}:00,40\n" for n, d in enumerate(dates))
    rows = measured(desk, desk.write("log.csv", text))["file_rows"]
    assert (rows["taken"], rows["rejected"], rows["skipped"]) == (6, 2, {})


def test_too_many_samples_are_refused_before_any_is_read(desk, monkeypatch):
    monkeypatch.setattr(sources, "LIMIT_SAMPLES", 5)
    file = desk.write("log.csv", logged("dB", [40] * 5) + "\n,\n# end\n")
    assert measured(desk, file)["samples"] == 5
    monkeypatch.delattr(samples, "from_text")
    file = desk.write("log.csv", logged("dB", [40] * 6))
    assert "limit of 5 samples" in desk.refused("measure", "recording", file)


STRAYS = {
    "": None,
    ",": None,
    "# battery changed": "skipped",
    "#2021-12-13 23:00:00,40": "skipped",
    "time,dB": "skipped",
    "Restart,": "rejected",
    "#REF!,40": "rejected",
    "2021-12-13 23:00:00,#N/A": "rejected",
    "2021-12-13 23:00:00,-999": "rejected",
    "2021-12-13 23:00:00,41": "taken",
}


@given(st.lists(st.tuples(st.integers(13, 21), st.sampled_from(list(STRAYS))), max_size=6))
def test_every_row_of_a_recording_is_accounted_for(tmp_path_factory, strays):
    lines = ["Receiver 2", *logged("dB", range(20)).splitlines()]
    for place, line in strays:
        lines.insert(place, line)
    path = tmp_path_factory.mktemp("recording") / "log.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    rows = read_recording(path, Logger()).rows
    fates = ["skipped", *["taken"] * 20, *(STRAYS[line] for _, line in strays)]
    assert (rows.heading, rows.taken, rows.rejected, sum(rows.skipped.values())) == (
        1,
        *map(fates.count, ("taken", "rejected", "skipped")),
    )


def test_paths_may_name_hemispheres_but_no_doubtful_thousands(desk):
    def paths(*rows):
        heading = "frequency_khz;from_latitude;from_longitude;to_latitude;to_longitude;power_kw"
        file = desk.write("paths.csv", "\n".join([f"{heading};measured_dbuv_m", *rows]))
        return ("measure", "compare", file, "--method", "p1147", "--json")

    signed = desk.done(*paths("765;46.65;6.73;40.1;-6.9;600;55")).json
    found = desk.done(*paths("765;46°39'N;6.73 E;40.1 N;6.9 W;600;55", "# end")).json
    assert found["rows"] == [pytest.approx(signed["rows"][0])]
    assert (found["file_rows"]["taken"], found["file_rows"]["skipped"]) == (1, {"comments": 1})
    assert "decimals or thousands" in desk.refused(*paths("765;47;7;40;-7;1.200;55"))
