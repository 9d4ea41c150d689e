"""Nothing in a file of measurements that bears on their meaning is passed over in silence."""

import pytest

from tests.measurements.test_doubtful_files import codes, logged, measured

PATHS = "frequency_khz,from_latitude,from_longitude,to_latitude,to_longitude,measured_dbuv_m,"
PATHS += "power_kw\n999,47,8,55,13,50,100\n"


def refusal(desk, text):
    return desk.refused("measure", "recording", desk.write("log.csv", text))


def test_a_cells_unit_holds_for_that_cell_alone(desk):
    """1 mV/m is 60 dBµV/m."""
    levels = [1, 1, "950 µV/m", 1, 2]
    file = desk.write("log.csv", logged("Field (mV/m)", levels))
    assert measured(desk, file)["median_db"] == pytest.approx(60)
    assert "--unit" in refusal(desk, logged("Field", levels))


@pytest.mark.parametrize(
    "unit",
    [
        *("мV/m", "┢V/m", "dB┢V/m", "dB?V/m", "?V/m", "дБ µV/m", "mV/cm", "mW/m2"),
        *("10^-3 V/m", "x10 uV/m", "0.1 mV/m", "-dBm", "0.1 dB"),
    ],
)
@pytest.mark.parametrize("form", ["Field ({})", "Field {}"])
def test_a_unit_counts_only_whole(desk, form, unit):
    text = "# Unit: V/m\n" + logged(form.format(unit), [40, 42, 44])
    assert "is not known" in refusal(desk, text)


@pytest.mark.parametrize(
    "heading",
    [
        "E (dBÂµV/m)",
        "E [dB(µV/m)]",
        "Rx1 level - dBuV/m",
        "场强（dBμV/m）",
        "Level (dBµV/m rms) at 999 kHz",
    ],
)
def test_ordinary_headings_keep_their_unit(desk, heading):
    found = measured(desk, desk.write("log.csv", logged(heading, [40, 42, 44])))
    assert (found["median_db"], found["unit"]) == (42, "dBµV/m")


def test_a_guessed_encoding_is_named(desk, tmp_path):
    file = tmp_path / "log.csv"
    file.write_bytes(logged("Feldstärke (dBµV/m)", [40, 42, 44]).encode("cp1252"))
    assert "guessed-encoding" in codes(measured(desk, file))
    file.write_bytes(logged("场强(μV/m)", [40, 42, 44]).encode("gbk"))
    assert "--encoding" in desk.refused("measure", "recording", file)


@pytest.mark.parametrize(
    ("heading", "cell", "start"),
    [("AM/PM", "PM", "10:00"), ("Half", "p. m.", "10:00"), ("Mode", "AM", "22:00")],
)
def test_the_half_of_the_day_may_have_a_column(desk, heading, cell, start):
    rows = "".join(f"2021-12-14,{start}:0{n},{cell},4{n}\n" for n in range(3))
    file = desk.write("log.csv", f"Date,Time,{heading},dBuV/m\n{rows}")
    assert measured(desk, file)["start"].startswith("2021-12-14T22:00")


@pytest.mark.parametrize("heading", ["Limit (dBuV/m)", "Predicted field (dBuV/m)"])
def test_a_heading_with_unknown_words_does_not_win_over_other_figures(desk, heading):
    text = logged(f"{heading},Measured", ["60,40", "60,42", "60,44"])
    assert "level=Measured" in refusal(desk, text)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("", "time,Level (mV/m),Noise"),
        ("", "time,Noise,Level (dBuV/m)"),
        ("", "# Unit: mV/m"),
        ("# Frequency 999 kHz\n", "# Frequency 1422 kHz"),
        ("Frequency:,999 kHz\n", "Frequency:,1422 kHz"),
        ("# Times are UTC\n", "# Times are CET"),
    ],
)
def test_joined_logs_must_agree(desk, first, second):
    log = first + logged("Level (dBuV/m),Noise", ["40,9", "42,9", "44,9"])
    assert second.replace(",", " ") in refusal(desk, f"{log}{second}\n2021-12-14 22:00:00,1,9\n")
    assert measured(desk, desk.write("log.csv", log + log.replace("-13", "-14")))["samples"] == 6


def test_minutes_and_seconds_are_not_hours_and_minutes(desk):
    assert "no hours" in refusal(desk, "Time (mm:ss),dBuV/m\n00:00,40\n00:10,42\n00:20,44\n")


def test_a_remark_names_the_zone_only_if_it_is_understood(desk):
    def read(remark):
        file = desk.write("log.csv", f"# {remark}\n" + logged("dBuV/m", [40, 42, 44]))
        return desk.done("measure", "recording", file, "--timezone", "Asia/Tokyo", "--json").json

    assert read("Times are UTC")["start"] == "2021-12-13T22:00:00+00:00"
    assert "remark-unread" in codes(local := read("Times are not UTC"))
    assert local["start"] == "2021-12-13T13:00:00+00:00"


def test_a_status_is_not_passed_over(desk):
    assert '"ERROR"' in refusal(desk, logged("dBuV/m,Status", ["40,OK", "0,ERROR", "42,OK"]))
    file = desk.write("log.csv", logged("dBuV/m,Flag", ["40,good", "3,bad", "42,good"]))
    assert "column-unread" in codes(measured(desk, file))


def test_a_year_of_another_calendar_is_named_as_the_cause(desk):
    assert "Gregorian" in refusal(desk, "Time,dBm\n14/12/2564 22:00,40\n14/12/2564 22:01,42\n")


def compared(desk, field, heading):
    file = desk.write("paths.csv", PATHS.replace(field, heading))
    return "measure", "compare", file, "--method", "p1147", "--column", f"{field}={heading}"


@pytest.mark.parametrize(
    ("field", "heading", "expected"),
    [
        ("measured_dbuv_m", "Measured (mV/m)", "another unit"),
        ("measured_dbuv_m", "Field µV/m", "another unit"),
        ("power_kw", "Power (dBW)", "another unit"),
        ("power_kw", "Leistung (W)", "power_w=Leistung (W)"),
        ("from_longitude", "Longitude (W)", "hemisphere"),
    ],
)
def test_a_named_column_of_paths_keeps_its_own_unit(desk, field, heading, expected):
    assert expected in desk.refused(*compared(desk, field, heading))


def test_what_is_not_read_of_paths_is_listed(desk):
    agreeing = desk.done(*compared(desk, "measured_dbuv_m", "E in dB(µV/m)"), "--json").json
    assert not agreeing["warnings"]
    worded = desk.done(*compared(desk, "power_kw", "Power (kW EIRP)"), "--json").json
    assert "heading-guessed" in codes(worded)
    file = desk.write("paths.csv", PATHS.replace("kw\n", "kw,Season\n").replace("100", "100,May"))
    found = desk.done("measure", "compare", file, "--method", "p1147", "--json").json
    assert '"Season"' in " ".join(found["warnings"])
