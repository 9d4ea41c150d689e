"""Nothing in a file of measurements that bears on their meaning is passed over in silence."""

import openpyxl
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


def said(desk, text, weight="major"):
    notes = measured(desk, desk.write("log.csv", text))["notes"]
    return " ".join(n["text"] for n in notes if n["weight"] == weight and "unread" in n["code"])


@pytest.mark.parametrize(
    "remark", ["# 20 dB pad in line", "Werte x 10", "Atténuateur en service", "# Unit: mV/m"]
)
def test_a_remark_on_the_scale_is_a_warning(desk, remark):
    assert remark in said(desk, f"{remark}\n" + logged("Level (dBuV/m)", [40, 42, 44]))


def test_any_other_remark_is_quoted_unless_it_is_read(desk):
    top = "# Ослабитель включён\n# Times are UTC\n# Unit: dBuV/m\n# Frequency: 999 kHz\n"
    log = top + logged("Level", [40, 42, 44])
    assert not said(desk, log)
    assert said(desk, log, "minor").startswith('Not read: "# Ослабитель включён".')


@pytest.mark.parametrize(
    ("line", "quote"),
    [
        ("# new loop", "new loop"),
        ("Moved to the roof", "Moved to the roof"),
        ("2021-12-14 22:00:00,41 # new loop", "new loop"),
        ("2021-12-14 22:00:00,41,new loop", "new loop"),
        ("2021-12-14 22:00:00,1,250", "1 250"),
    ],
)
def test_whatever_is_written_among_the_samples_is_a_warning(desk, line, quote):
    assert quote in said(desk, logged("Level (dBuV/m)", [40, 42, 44]) + f"{line}\n")


def test_so_are_further_words_where_spaces_part_the_columns(desk):
    rows = "".join(f"163951920{n} 4{n}{' new loop' * (n == 2)}\n" for n in range(5))
    assert "new loop" in said(desk, f"time dBuV/m\n{rows}")


def test_every_column_that_is_not_read_is_named(desk):
    log = logged("Level (dBuV/m),Att (dB),Noise (dB)", ["40,20,9", "42,20,8", "44,20,9"])
    assert '"Att (dB)"' in said(desk, log)
    assert '"Noise (dB)"' in said(desk, log, "minor")


def test_an_unknown_zone_in_a_heading_is_named(desk):
    rows = "".join(f"2021-12-14 22:0{n},4{n}\n" for n in range(3))
    assert '"EST"' in said(desk, f"Time (EST),dBuV/m\n{rows}")
    assert '"Eastern"' in said(desk, f"Time (Eastern),dBuV/m\n{rows}")
    assert not said(desk, f"TIME (YYYY-MM-DD HH:MM),dBuV/m\n{rows}")


def test_a_correction_in_the_row_of_headings_is_a_warning(desk):
    assert "-20 dB" in said(desk, logged("Level (dBuV/m) -20 dB", [40, 42, 44]))
    assert "add 6 dB" in said(desk, logged("Level (dBuV/m),add 6 dB", ["40,", "42,", "44,"]))


def test_a_remark_on_another_sheet_is_quoted(desk):
    book = openpyxl.Workbook()
    book.active.append(["Attenuator", "20 dB"])
    sheet = book.create_sheet("Log")
    for line in logged("dBuV/m", [40, 42, 44]).splitlines():
        sheet.append(line.split(","))
    book.save("log.xlsx")
    assert '"Attenuator 20 dB"' in " ".join(measured(desk, "log.xlsx")["warnings"])


@pytest.mark.parametrize(
    ("top", "row"),
    [
        ("Time (local),Time (UTC),dBuV/m", "2021-12-14 23:0{0},2021-12-14 22:0{0},4{0}"),
        ("Date,Time,dBuV/m\n,UTC+1,", "2021-12-14,23:0{0},4{0}"),
        ("Date,dBuV/m", "44544.9{0}66666666,4{0}"),
    ],
)
def test_the_first_sample_is_at_22_utc(desk, top, row):
    text = "\n".join([top, *(row.format(n) for n in (1, 2, 3))])
    start = measured(desk, desk.write("log.csv", text))["start"]
    assert start.startswith(("2021-12-14T22:00:00", "2021-12-14T22:01:00"))


def test_the_title_of_a_table_of_paths_is_quoted(desk):
    file = desk.write("paths.csv", f"Reduced to 1 kW\n{PATHS}")
    found = desk.done("measure", "compare", file, "--method", "p1147", "--json").json
    assert '"Reduced to 1 kW"' in " ".join(found["warnings"])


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


@pytest.mark.parametrize(
    ("heading", "times", "step_s"),
    [
        ("UTC", "2340 2350 0000 0010", 600),
        ("Time (hhmm)", "940 950 1000 1010", 600),
        ("Zeit", "2340 2350 0 10", 600),
        ("Time", "215940 215950 220000 220010", 10),
        ("Time (s)", "2340 2350 2360 2370", 10),
        ("Time", "1000 1100 1200 1300", 100),
    ],
)
def test_packed_times_of_day_are_told_from_elapsed_seconds(desk, heading, times, step_s):
    rows = "".join(f"{time};44\n" for time in times.split())
    found = measured(desk, desk.write("log.csv", f"{heading};dBuV/m\n{rows}"))
    assert (found["duration_s"], found["gaps"]) == (4 * step_s, 0)


def test_figures_under_a_zone_are_no_elapsed_seconds(desk):
    assert "no time of day" in refusal(desk, "UTC;dBuV/m\n21.5;40\n21.75;42\n22.25;44\n")


def test_field_strength_goes_before_the_receivers_level(desk):
    text = logged("Level (dBuV),Field strength (dBuV/m)", ["20,40", "22,42", "24,44"])
    assert measured(desk, desk.write("log.csv", text))["median_db"] == 42


def test_hours_and_minutes_with_a_dot_are_not_taken_for_seconds(desk):
    text = "Uhrzeit;Feld (dBuV/m)\n21.50;40\n22.00;42\n22.10;44\n"
    assert "may be a time of day" in refusal(desk, text)


@pytest.mark.parametrize(("heading", "is_assumed"), [("Zeit (Minuten)", True), ("t (min)", False)])
def test_elapsed_time_with_no_known_unit_draws_a_warning(desk, heading, is_assumed):
    file = desk.write("log.csv", f"{heading};Feld (dBuV/m)\n0;40\n1;42\n2;44\n")
    assert ("time-unit-assumed" in codes(measured(desk, file))) is is_assumed


@pytest.mark.parametrize("time", ["", "n/a"])
def test_first_sample_with_no_time_is_no_part_of_the_headings(desk, time):
    file = desk.write("log.csv", f"Time (s),Field (dBuV/m)\n{time},52\n1,40\n2,42\n3,44\n")
    assert "Left out 1 line with no time" in " ".join(measured(desk, file)["warnings"])
