"""Every row and sheet of a file is taken, rejected, skipped for a reason, or a heading."""

import csv
import io
import random
import time
import zipfile
from collections import defaultdict

import pytest
from openpyxl import Workbook

from compliance.errors import InputError
from compliance.files.measurements.paths import read_path_results
from compliance.files.stations.read import read_station_list
from compliance.files.tables.ledger import Ledger
from compliance.files.tables.read import Table, read_tables
from compliance.model.stations.station_list import Mapping

HEAD = ["Name", "Frequency (kHz)", "Latitude", "Longitude", "Power (kW)"]
TOP = ",".join(HEAD) + "\n"
FIELDS = ["name", "frequency", "latitude", "longitude", "power_kw"]
SWISS = ("--administration", "SUI")
STATION = ["Talstadt", 1566, 47.1894, 8.175, 5]


def saved(folder, suffix, rows, **others):
    path = folder / f"list.{suffix}"
    if suffix == "csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return path
    book = Workbook()
    for name, content in {"List": rows, **others}.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for row in content:
            sheet.append(row)
    book.save(path)
    return path


def expected_fates(lines):
    fates = defaultdict(set)
    for number, (fate, _) in enumerate(lines, start=1):
        if fate:
            fates[fate].add(number)
    return fates


def fates_of(tally):
    found = {"heading": tally.heading, "taken": tally.taken, "rejected": tally.rejected}
    return {fate: set(rows) for fate, rows in (found | tally.skipped).items() if rows}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("seed", range(25))
def test_each_row_of_a_shuffled_station_list_meets_its_fate(tmp_path, suffix, seed):
    pick = random.Random(seed)
    headed = seed % 3 > 0
    kinds = [
        lambda n: ("taken", [f"S{n}", 531 + 9 * n, 47.1, 8.2, n + 1]),
        lambda n: ("taken", [f"S{n}", 531 + 9 * n, 47.1, 8.2, n + 1, "new mast"]),
        lambda n: ("rejected", [f"S{n}", 765, 147.1, 8.2, 5]),
        lambda n: ("rejected", [f"S{n}", 765, 47.1, 8.2, "#REF!"]),
        lambda n: ("rejected", ["#N/A", 765, 47.1, 8.2, 5]),
        lambda n: ("remarks", ["Canton of Bern"]),
        lambda n: ("comments", ["# checked"]),
        lambda n: ("ruled lines", ["---"] * 5),
        lambda n: (None, []),
        *[lambda n: ("repeated headings", [*HEAD, "Note"])] * headed,
    ]
    titles = [("above the headings", ["List of 2026"]), (None, [])][: pick.randrange(3)]
    lines = [*titles, ("heading", [*HEAD, "Note"])] if headed else []
    body = [kinds[0](0), *(pick.choice(kinds)(n) for n in range(1, pick.randrange(2, 30)))]
    lines += pick.sample(body, len(body))
    told = [] if headed else [f"{name}=#{n}" for n, name in enumerate(FIELDS, start=1)]
    path = saved(tmp_path, suffix, [row for _, row in lines])
    found = read_station_list(path, Mapping(administration="SUI", columns=told))
    assert fates_of(found.tally) == expected_fates(lines)
    stations = [(row[0], row[4]) for fate, row in lines if fate == "taken"]
    assert [(s.name, s.power_kw) for _, s in found.entries] == stations


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("seed", range(15))
def test_each_row_of_shuffled_measurements_meets_its_fate(tmp_path, suffix, seed):
    pick = random.Random(seed)
    head, headed = ["distance_km", "power_kw", "median_dbuv_m"], seed % 3 > 0
    kinds = [
        lambda n: ("taken", [500 + n, 1 + n % 3, 40]),
        lambda n: ("comments", ["# checked"]),
        lambda n: ("ruled lines", ["---"] * 3),
        lambda n: (None, []),
        *[lambda n: ("repeated headings", head)] * headed,
    ]
    lines = [("above the headings", ["Winter 1961"])] * pick.randrange(3)
    lines += [("heading", head), ("heading", ["km", "kW", "dBµV/m"])][: seed % 3]
    lines += [kinds[0](0), *(pick.choice(kinds)(n) for n in range(1, pick.randrange(2, 20)))]
    told = [] if headed else [f"{name}=#{n}" for n, name in enumerate(head, start=1)]
    path = saved(tmp_path, suffix, [row for _, row in lines])
    found = read_path_results(path, told=told, sheet=None)
    assert fates_of(found.tally) == expected_fates(lines)
    assert [r.distance_km for r in found] == [row[0] for fate, row in lines if fate == "taken"]


@pytest.mark.parametrize(
    ("taken", "sheets", "named"),
    [([2], {"B": "empty"}, "3"), ([1, 2, 3], {"B": "empty"}, "1"), ([2, 3], {}, "B")],
)
def test_reader_cannot_lose_a_row_or_sheet_or_count_one_twice(taken, sheets, named):
    rows = [(n, ["x"]) for n in (1, 2, 3)]
    ledger = Ledger(Table(place="f", form="", rows=rows, other_sheets=(("B", None),)))
    ledger.head([1])
    with pytest.raises(AssertionError, match=f"once: {named}$"):
        ledger.close(taken=taken, rejected=[], sheets=sheets)


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("A,1566,47.2,8.2,5,\nB,765,46.7,6.7,600,\nC,558,46.1,8.9,0.25,new mast\n", 1),
        ("1,A,1566,47.2,8.2,5\n2,B,765,46.7,6.7,600\n3,C,558,46.1,8.9,0.25\n", 2),
        ("A,1566,47.2,8.2,5,kW,Day\nB,765,46.7,6.7,600,kW,Day\nC,558,46.1,8.9,0.25,kW,Day\n", 1),
    ],
)
def test_list_with_no_header_loses_no_row(empty, content, first):
    told = [f"--column={name}=#{n}" for n, name in enumerate(FIELDS, start=first)]
    assert empty.imported(content, *SWISS, *told)["rows"]["taken"] == 3
    assert {s["name"]: s["power_kw"] for s in empty.stations()} == {"A": 5, "B": 600, "C": 0.25}


def test_station_sorted_above_its_header_is_rejected(empty):
    file = empty.write("l.csv", f"1,2,3,4,5\nAu,765,47,8,5\n{TOP}Zug,774,47,8,5\n")
    message = empty.refused("import", file, *SWISS)
    assert "row 2: it looks like a station, but stands above the headings" in message
    assert "4 rows with content: 1 taken, 1 rejected, 1 skipped, 1 heading." in message


def test_counts_include_rows_that_contradict_each_other(empty):
    rows = "A,765,47,8,5\nA,765,47,8,6\nB,774,47,8,1\nB,774,47,8,1\n\n# end\n"
    result = empty.imported(f"Title\n{TOP}{rows}", *SWISS, "--skip-invalid")
    assert (result["added"], result["duplicates"], result["skipped"]) == (1, 1, 0)
    assert result["rows"] == {
        "total": 7,
        "taken": 2,
        "rejected": 2,
        "skipped": 2,
        "heading": 1,
        "reasons": [
            {"reason": "above the headings", "rows": [1]},
            {"reason": "comments", "rows": [8]},
        ],
    }


def test_every_sheet_is_named_and_one_that_may_hold_stations_is_warned_of(empty):
    others = {
        "FM": [HEAD, ["Säntis", 99_900, 47.25, 9.34, 60]],
        "Old": [HEAD, STATION],
        "Notes": [["Ask Anna"]],
        "Page 2": [["Bergdorf", 765, 46.6561, 6.7344, 600]],
    }
    path = saved(empty.folder, "xlsx", [HEAD, STATION], **others)
    sheets = empty.done("import", path, *SWISS, "--json").json["sheets"]
    assert {sheet["name"]: sheet["skipped"] for sheet in sheets} == {
        "List": None,
        "Sheet": "empty",
        "FM": "other bands",
        "Old": "hidden",
        "Notes": "no stations",
        "Page 2": "columns missing",
    }
    assert 'import it too. Add --sheet "Page 2".' in empty.done("import", path, *SWISS).out


def test_second_sheet_of_measurements_is_warned_of(empty):
    rows = [["distance_km", "power_kw", "median_dbuv_m"]]
    rows += [[300 + 100 * n, 100, 60 - 2 * n] for n in range(24)]
    told = empty.done("measure", "curve", saved(empty.folder, "xlsx", rows, Summer=rows)).err
    assert "25 rows with content: 24 taken, 1 heading." in told
    assert 'The sheet "Summer" holds figures too' in told


@pytest.mark.parametrize(
    ("last", "is_total"),
    [
        (["Razem", 1300, 150, 90], True),
        (["Total", None, 150, None], True),
        (["Somme", 1300, 150, 35], False),
    ],
)
def test_total_is_no_measurement(tmp_path, last, is_total):
    head = ["path", "distance_km", "power_kw", "median_dbuv_m"]
    path = saved(tmp_path, "csv", [head, ["A", 500, 100, 50], ["B", 800, 50, 40], last])
    found = read_path_results(path, told=(), sheet=None)
    assert (len(found), found.tally.skipped) == ((2, {"totals": (4,)}) if is_total else (3, {}))


def test_many_bad_rows_are_told_by_cause(empty):
    rows = "".join(f"S{n},765,{100 + n / 100},8,5\n" for n in range(6100))
    file = empty.write("l.csv", f"{TOP}{rows}Last,0.765,47,8,5\n")
    message = empty.refused("import", file, *SWISS)
    assert message.count("l.csv, row") == 6
    assert "And 6,095 more rows like that, up to row 6101." in message
    assert 'may be in MHz. Add --column "frequency_mhz=Frequency (kHz)".' in message


def with_rows(path, rows):
    plain = io.BytesIO(path.read_bytes())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            extra = rows if name.endswith("sheet2.xml") else b""
            new.writestr(name, old.read(name).replace(b"</sheetData>", extra + b"</sheetData>"))
    return path


def test_only_rows_with_content_count_towards_the_limit(tmp_path):
    def read(rows):
        path = with_rows(saved(tmp_path, "xlsx", [HEAD, STATION]), rows)
        limits = {"limit_mb": 1, "limit_rows": 10}
        return next(read_tables(path, what="a list", encoding=None, sheet="List", **limits)).rows

    formatted = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(3, 99))
    filled = [b'<row r="%d"><c r="A%d"><v>1</v></c></row>' % (n, n) for n in range(100, 110)]
    assert len(read(formatted + b"".join(filled[:9]))) == 11
    with pytest.raises(InputError, match="limit of 10 rows"):
        read(formatted + b"".join(filled))


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        (b"><f>E2/2</f><v>0</v>", "formula with no saved value"),  # as XlsxWriter leaves it
        (b'><f t="shared" si="0"/>', "formula with no saved value"),
        (b"><f>E2/2</f><v>2.5</v>", 2.5),
        (b' t="str"><f>""</f><v></v>', ""),
    ],
)
def test_formulas_as_programs_save_them(tmp_path, cell, shown):
    row = b'<row r="3"><c r="A3"><v>1</v></c><c r="B3"%s</c></row>' % cell
    path = with_rows(saved(tmp_path, "xlsx", [HEAD, STATION]), row)
    limits = {"limit_mb": 1, "limit_rows": 10}
    (table,) = read_tables(path, what="a list", encoding=None, sheet="List", **limits)
    assert table.rows[2][1][1] == shown


def test_list_far_past_its_limit_is_refused_within_seconds(tmp_path):
    (path := tmp_path / "l.csv").write_bytes(TOP.encode() + b"a\n" * 25_000_000)
    start = time.process_time()
    with pytest.raises(InputError, match="1,000,000 rows"):
        read_station_list(path, Mapping())
    assert time.process_time() - start < 4
