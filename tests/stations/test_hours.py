"""Hours of the clock and weekdays. The expected times are worked out from the cells."""

import pytest
from openpyxl import load_workbook

GMT = "Hours of operation (GMT)"


def content(headings, *rows):
    lines = "".join(f"A;SUI;765;46.6;6.7;{row}\n" for row in rows)
    return f"Name;Country;kHz;Lat;Lon;{headings}\n{lines}"


def stored(desk, *keys):
    found = [tuple(s[key] for key in keys) if keys else s["hours_utc"] for s in desk.stations()]
    return sorted(found, key=str)


def counts(result):
    return [result[key] for key in ("added", "changed", "unchanged")]


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        (GMT, "0800-1500", ["0800-1500"]),
        (GMT, "18:00 – 06:00", ["1800-0600"]),
        (GMT, "600-2400", ["0600-2400"]),
        ("Sendezeit", "6.30-18 Uhr", ["0630-1800"]),
        ("Horaire", "6h-18h30", ["0600-1830"]),
        (GMT, "6am-6pm", ["0600-1800"]),
        (GMT, "6:00 AM - 12:00 AM", ["0600-2400"]),
        (GMT, "12:30 p.m. to 1 a.m.", ["1230-0100"]),
        (GMT, "5 a.m. - 12 p.m., 7pm-5am", ["0500-1200", "1900-0500"]),
        (GMT, "das 6h às 18h", ["0600-1800"]),
        (GMT, "de 7 a 19 horas", ["0700-1900"]),
        (GMT, "24h/24", [None]),
        ("Period", "0800-1500", ["0800-1500"]),
        ("UTC", "0600-0900, 1700-2100", ["0600-0900", "1700-2100"]),
        ("time", "0000-2400", [None]),
        ("time", "00-24", [None]),
        ("time", "0600-0600", [None]),
        ("Local time", "0000-2400", [None]),
        ("Hours (UTC+1)", "0030-0600", ["2330-0500"]),
        ("Hours (GMT-3:30)", "0600-2100", ["0930-0030"]),
        ("Local time", "0600-1800 UTC+2", ["0400-1600"]),
    ],
)
def test_hours_are_kept(empty, heading, cell, expected):
    text = content(f"kW;{heading}", f"5;{cell}")
    empty.imported(text, "--save-mapping", "office.toml")
    assert stored(empty, "hours_utc", "period") == [(hours, "always") for hours in expected]
    assert counts(empty.imported(text, "--mapping", "office.toml")) == [0, 0, len(expected)]


@pytest.mark.parametrize(("heading", "warns"), [(GMT, False), ("Sendezeit", True)])
def test_hours_without_a_zone_draw_a_warning(empty, heading, warns):
    result = empty.imported(content(f"kW;{heading}", "5;0800-1500"))
    assert any("taken as UTC" in text for text in result["warnings"]) == warns


@pytest.mark.parametrize("heading", ["Local time", "Sendezeit (MEZ)", "Ortszeit", "On air (CET)"])
def test_local_time_is_a_question(empty, heading):
    text = content(f"kW;{heading}", "5;0800-1500")
    assert '--column "hours' in empty.refused("import", empty.write("l.csv", text))
    assert "hours_utc+1=" in empty.refused("import", "l.csv", "--column", f"period={heading}")
    empty.imported(text, "--column", f"hours_utc+1={heading}", "--save-mapping", "office.toml")
    empty.imported(text, "--mapping", "office.toml")
    assert stored(empty) == ["0700-1400"]


def test_hours_of_an_unknown_zone_are_a_question(empty):
    file = empty.write("l.csv", content("kW;Time (Zurich)", "5;0800-1500"))
    assert "may hold the hours of operation" in empty.refused("import", file)


def test_days_are_read_beside_a_period_that_holds_hours(empty):
    empty.imported(content("kW;Slot;Days", "5;06-18;17"), "--column", "period=Slot")
    assert stored(empty, "hours_utc", "days") == [("0600-1800", "Sat Sun")]


def test_utc_is_read_before_local_time(empty):
    empty.imported(content("kW;Local time;Time (UTC)", "5;0800-1500;0700-1400"))
    assert stored(empty) == ["0700-1400"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (GMT, "0600-2500"),
        (GMT, "0660-1200"),
        (GMT, "2100-17300"),
        (GMT, "0600"),
        (GMT, "0600-1800 CET"),
        (f"Period;{GMT}", "day;night"),
        (f"{GMT};Days", "0600-1800;irr"),
        (f"{GMT};Days", "0600-1800;1111100"),
    ],
)
def test_bad_times_are_faults_of_their_row(empty, headings, cells):
    result = empty.imported(content(f"kW;{headings}", f"5;{cells}"), "--skip-invalid")
    assert (result["added"], result["rejected"]) == (0, 1)


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        (f"kW;Period;{GMT}", "5;night;1800-2300", [("night", "1800-2300")]),
        (f"Day kW;Night kW;{GMT}", "5;1;05-23", [("day", "0500-2300"), ("night", "0500-2300")]),
        ("kW;Hours", "5;night-time", [("night", None)]),
        ("kW;Period;Operation", "5;day;private", [("day", None)]),
    ],
)
def test_period_and_hours_are_both_read(empty, headings, cells, expected):
    empty.imported(content(headings, cells))
    assert stored(empty, "period", "hours_utc") == expected


def test_hours_leave_the_list_one_of_lf_and_mf(empty):
    text = content(f"kW;{GMT};days", "5;0800-1500;1234567").replace("765", "7650")
    assert "outside the LF and MF bands" in empty.refused("import", empty.write("l.csv", text))


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("UTC;days", "06-18;1234567", None),
        ("UTC;days", "06-18;daily", None),
        ("UTC;days", "06-18;.23456.", "Mon Tue Wed Thu Fri"),
        ("UTC;days", "06-18;0.234567", "Mon Tue Wed Thu Fri Sat"),
        ("UTC;days", "00-24;17", "Sat Sun"),
        ("UTC;Days (1=Mon)", "06-18;1-3", "Mon Tue Wed"),
        ("UTC;Days (1=Mon)", "06-18;1-3-5--", "Mon Wed Fri"),
        ("UTC;Days", "06-18;Sa-Mo", "Mon Sat Sun"),
        ("UTC;Days", "06-18;Tuesday, Thu", "Tue Thu"),
        ("UTC;Tage", "06-18;Di-Do", "Tue Wed Thu"),
        ("UTC;Jours", "06-18;sam. dim.", "Sat Sun"),
        ("UTC+2;Days", "01-05;Mon", "Sun"),
    ],
)
def test_weekdays(empty, headings, cells, expected):
    empty.imported(content(f"kW;{headings}", f"5;{cells}"))
    assert empty.stations()[0]["days"] == expected


def test_numbering_of_days_is_assumed_only_at_lf_and_mf(empty):
    text = content("kW;UTC;days", "5;06-18;1")
    assert any("taken as Sunday" in w for w in empty.imported(text, "--dry-run")["warnings"])
    file = empty.write("l.csv", text)
    assert "Sunday or Monday" in empty.refused("import", file, "--bands", "all")
    empty.imported(text, "--bands", "all", "--column", "weekdays_monday_first=days")
    assert stored(empty, "days") == [("Mon",)]


def test_overlapping_rows_count_once(empty):
    rows = ("5;0600-1800;", "5;0700-0800;Mon", "5;1700-0100;Sun")
    assert empty.imported(content("kW;UTC;Days", *rows))["duplicates"] == 1
    assert stored(empty, "hours_utc", "days") == [("0600-1800", None), ("1800-0100", "Sun")]


def test_overlapping_rows_that_differ_are_rejected(empty):
    text = content("kW;UTC", "5;0600-1800", "9;1700-2000", "1;2000-2200")
    assert "rows 2 and 3" in empty.refused("import", empty.write("l.csv", text))
    empty.imported(text, "--skip-invalid")
    assert stored(empty) == ["2000-2200"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("50;L1;0600-1800", "10;L2;1800-0600"), [0, 2, 0]),
        (("50;L1;0600-0900", "50;L1;1800-2100"), [1, 1, 0]),
        (("50;;0600-0900", "50;;1800-2100"), [1, 1, 0]),
    ],
)
def test_stations_stored_without_hours_get_them_in_place(empty, rows, expected):
    text = content("kW;Licence;UTC", *rows)
    empty.imported(text, "--column", "ignore=UTC")
    assert counts(empty.imported(text, "--column", "period=UTC")) == expected
    assert counts(empty.imported(text)) == [0, 0, 2]


@pytest.mark.parametrize("licence", ["", "L1"])
@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("0600-1200", "1300-1800", ["1300-1800"]),
        ("06-12, 20-22", "13-18, 20-22", ["1300-1800", "2000-2200"]),
        ("06-12", "06-12, 20-22", ["0600-1200", "2000-2200"]),
        ("06-12, 12-18", "06-13, 13-18", ["0600-1300", "1300-1800"]),
        ("06-12, 20-22", "", [None]),
        ("06-12", "0000-2400", [None]),
    ],
)
def test_new_hours_replace_the_old(empty, licence, before, after, expected):
    for hours in (before, after):
        empty.imported(content("kW;Licence;UTC", f"5;{licence};{hours}"))
    assert stored(empty) == expected


def test_list_without_hours_drops_no_span(empty):
    empty.imported(content("kW;UTC", "5;06-12, 20-22"))
    file = empty.write("l.csv", content("kW;Period", "5;always"))
    assert "fits several stations" in empty.refused("import", file)


@pytest.mark.parametrize("licence", ["", "L1"])
def test_corrected_row_joins_the_other_spans(empty, licence):
    text = content("kW;Licence;UTC", f"5;{licence};06-12", f"5;{licence};20-25")
    empty.imported(text, "--skip-invalid", "--rejects", "bad.xlsx")
    book = load_workbook(empty.folder / "bad.xlsx")
    book.active["H2"] = "20-23"
    book.save(empty.folder / "bad.xlsx")
    empty.done("import", "bad.xlsx")
    assert stored(empty) == ["0600-1200", "2000-2300"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_hours_are_exported_and_imported_unchanged(empty, suffix):
    empty.imported(content("kW;UTC;Days", "5;06-12, 22-02;Mo-Fr", "5;;Sun"))
    empty.done("export", f"out.{suffix}")
    assert counts(empty.done("import", f"out.{suffix}", "--json").json) == [0, 0, 3]


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Slot", "0600-1800", '"hours=Slot"'),
        ("Day", "Mon-Fri", '"weekdays=Day"'),
        ("Sign-on", "06:00", "join the two"),
        ("Service", "daytime", '"period=Service"'),
        ("Main lobe ERP", "7", '"erp_kw=Main lobe ERP"'),
        ("Hours", "unknown", "count as always on the air"),
    ],
)
def test_what_would_overstate_or_understate_a_station_is_told(empty, heading, cell, expected):
    result = empty.done("import", empty.write("list.csv", content(f"kW;{heading}", f"5;{cell}")))
    assert any(expected in line for line in result.out.splitlines() if line.startswith("!"))
