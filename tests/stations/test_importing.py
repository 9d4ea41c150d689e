"""What an import does to the register, and what later results make of it."""

import json
import os
import signal
import subprocess
import sys

import pytest
from openpyxl import load_workbook

from tests.support import HEADER, PAPER_ARRAY, check, partner, relay, station

GOOD = "Sottens,SUI,765,46.656,6.737,500,vertical:188m,always\n"
BAD = "North,SUI,765,147,8,5,short-vertical,always\nWeak,SUI,765,47,8,-5,short-vertical,noon\n"
LICENSED = "Name,Country,kHz,Lat,Lon,kW,Licence\n"


def counts(result):
    return [result[key] for key in ("added", "changed", "unchanged", "rejected")]


def test_every_bad_row_is_named_and_nothing_is_imported(empty):
    message = empty.refused("import", empty.write("list.csv", HEADER + GOOD + BAD))
    assert 'list.csv, row 3, "latitude" = "147": a latitude is at most 90' in message
    assert 'list.csv, row 4, "power_kw" = "-5"' in message
    assert 'list.csv, row 4, "period" = "noon"' in message
    assert counts(empty.imported(HEADER + GOOD + BAD, "--skip-invalid")) == [1, 0, 0, 2]


def test_rejected_rows_can_be_corrected_in_their_workbook(empty):
    empty.imported(HEADER + GOOD + BAD, "--skip-invalid", "--rejects", "bad.xlsx")
    book = load_workbook(empty.folder / "bad.xlsx")
    sheet = book.active
    assert [cell.value for cell in sheet["A"]] == ["name", "North", "Weak"]
    sheet["D2"], sheet["F3"], sheet["H3"] = 47.1, 5, "night"
    book.save(empty.folder / "bad.xlsx")
    assert counts(empty.done("import", "bad.xlsx", "--json").json) == [2, 0, 0, 0]


def test_second_import_changes_nothing_and_a_new_edition_updates_in_place(empty):
    assert counts(empty.imported(HEADER + GOOD + GOOD)) == [1, 0, 0, 0]
    assert counts(empty.imported(HEADER + GOOD)) == [0, 0, 1, 0]
    assert counts(empty.imported(HEADER + GOOD.replace("500", "600"))) == [0, 1, 0, 0]
    history = empty.sql(
        "SELECT subject_id, before ->> 'power_kw', after ->> 'power_kw' FROM history"
    )
    assert history == [("1", None, 500), ("1", 500, 600)]


def test_licence_follows_a_station_to_another_channel(empty):
    empty.imported(LICENSED + "A,SUI,765,47,8,5,L1\n")
    result = empty.imported(LICENSED + "A,SUI,774,47,8,5,L1\n")
    assert counts(result) == [0, 1, 0, 0]
    assert any("takes the place of" in warning for warning in result["warnings"])


def test_what_a_list_has_no_column_for_stays(office):
    office.imported("Name,Country,kHz,Lat,Lon,kW\nBeromünster,SUI,1562,47.1896,8.1755,4\n")
    assert [(s["power_kw"], s["antenna"]) for s in office.stations()] == [(4, "vertical:0.625wl")]


def test_station_split_into_day_and_night_and_joined_again_is_never_counted_twice(empty):
    empty.imported(HEADER + GOOD)
    empty.imported(HEADER + GOOD.replace("always", "day") + GOOD.replace("always", "night"))
    assert sorted(s["period"] for s in empty.stations()) == ["day", "night"]
    empty.imported(HEADER + GOOD)
    assert [s["period"] for s in empty.stations()] == ["always"]


@pytest.mark.parametrize("rival", [GOOD.replace("500", "600"), GOOD.replace("always", "night")])
def test_conflicting_rows_are_never_settled(empty, rival):
    assert "rows 2 and 3" in empty.refused("import", empty.write("l.csv", HEADER + GOOD + rival))
    assert counts(empty.imported(HEADER + GOOD + rival, "--skip-invalid")) == [0, 0, 0, 2]


def test_dry_run_shows_the_differences_and_writes_nothing(office):
    before = (office.folder / "compliance.db").read_bytes()
    row = "Beromünster,SUI,1562,47.1896,8.1755,9,vertical:0.625wl,always\n"
    shown = office.done("import", office.write("l.csv", HEADER + GOOD + row), "--dry-run").out
    assert "+ Sottens (SUI), 765 kHz" in shown
    assert "~ Beromünster (SUI), 1562 kHz: power_kw 5 → 9" in shown
    assert (office.folder / "compliance.db").read_bytes() == before


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("SUI,8.18,47.19", "Swapping latitude and longitude would bring it home."),
        ("POR,38.5,7.9", "Changing the sign of the longitude would bring it home."),
        ("AUS,34.8,138.6", "Changing the sign of the latitude would bring it home."),
        ("SUI,52.5,13.4", "Check its coordinates."),
        ("POR,38.7,-9.6", None),  # 9 km off Cabo da Roca
    ],
)
def test_sites_far_outside_their_country(empty, row, expected):
    warnings = empty.imported(f"Country,Lat,Lon,Name,kHz,kW\n{row},A,756,1\n")["warnings"]
    told = [text.rpartition(". ")[2] for text in warnings if "km outside" in text]
    assert told == ([expected] if expected else [])


def test_check_repeats_a_misplaced_site():
    assert any("Swapping" in text for text in check(latitude=8.18, longitude=47.19).warnings)


@pytest.mark.skipif(os.name == "nt", reason="needs SIGKILL")
def test_import_killed_half_way_leaves_the_register_as_it_was(office):
    rows = "".join(
        f"S{n},SUI,765,{46.5 + n / 1e4},8,5,short-vertical,always\n" for n in range(5100)
    )
    script = (
        "import os, pathlib; from compliance.actions import stations as api\n"
        "from compliance.model.stations.station_list import Mapping\n"
        "def progress(doing, done, total):\n"
        "    if doing == 'Saving' and done: os.kill(os.getpid(), 9)\n"
        "api.import_stations(pathlib.Path('l.csv'), Mapping(), db=None, person='p',"
        " progress=progress)"
    )
    office.write("l.csv", HEADER + rows)
    assert subprocess.run([sys.executable, "-c", script]).returncode == -signal.SIGKILL
    assert len(office.stations()) == 1
    assert office.sql("SELECT count(*) FROM history") == [(2,)]


def test_limits_are_named(empty):
    with (empty.folder / "big.csv").open("wb") as file:
        file.truncate(200_000_001)
    assert "200 MB" in empty.run("import", "big.csv").err
    assert (
        "1,000,000 rows"
        in empty.run("import", empty.write("l.csv", HEADER + "a\n" * 1_000_001)).err
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", "is empty"),
        ("%PDF-1.7", "a PDF document"),
        ("PK\x03\x04broken", "cannot be read as a workbook"),
        (HEADER, "holds no station"),
        (HEADER + GOOD + "Cut,SUI,765,47,8,5", "ends in the middle"),
        (HEADER + '"Open' + GOOD + GOOD, "is not closed"),
        (HEADER + GOOD.replace("46.656", "46,656"), "9 cells under 8 headings"),
        (HEADER + GOOD.replace("765", "0.765"), "frequency_mhz="),
        (HEADER + GOOD.replace("500", "500000"), "not plausible"),
    ],
)
def test_files_that_cannot_be_read(empty, content, expected):
    assert expected in empty.refused("import", empty.write("list.csv", content))


def test_directional_antenna_radiates_its_maximum_everywhere():
    """600 V is 4 kW e.m.r.p., whatever the transmitter's power."""

    def path(**antenna):
        result = check(stations=[station(**antenna)])
        return partner(result, "S").contributions[0].path

    stated, mast = (
        path(antenna="directional", cmf_v=600),
        path(antenna="short-vertical", power_kw=4),
    )
    assert stated.components[-1].field_dbuv_m == pytest.approx(
        mast.components[-1].field_dbuv_m, abs=0.01
    )
    assert stated.field_dbuv_m > mast.field_dbuv_m


def test_unknown_radiation_is_undetermined_for_the_station_and_its_network():
    assert (
        check(stations=[station(antenna="directional")], power_kw=0.001).verdict == "undetermined"
    )
    shared = check(stations=[station(), relay(antenna="directional")], power_kw=0.001)
    assert shared.verdict == "undetermined"
    assert any("radiation of Relay is unknown" in text for text in shared.warnings)


def test_check_repeats_an_assumed_antenna():
    result = check(stations=[station(antenna="assumed-short-vertical")])
    assert "No antenna is known for Beromünster. A short vertical is assumed." in result.warnings


AWKWARD = (
    "name;administration;frequency_khz;latitude;longitude;power_kw;antenna;cmf_v;licence;network\n"
    f"=SUM(1);SUI;1562;47.1896;8.1755;145;{PAPER_ARRAY};;007;+net\n"
    "'#N/A;POR;756;38 30 07N;7 54 01W;;directional;1234.5;;\n"
    'a_x0041_, "b";S;1179;55.99;14.67;1.234;;;1e5;\n'
    "1562;S;153;56;14;0.001;vertical:96.25m;;@1;\n"
)


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
def test_export_imports_again_without_change(empty, suffix):
    empty.imported(AWKWARD)
    empty.done("export", f"out.{suffix}")
    assert counts(empty.done("import", f"out.{suffix}", "--json").json) == [0, 0, 4, 0]
    empty.done("init", "--db", "new.db")
    empty.done("import", f"out.{suffix}", "--db", "new.db")
    assert empty.columns("--db", "new.db") == empty.columns()


def test_exported_text_stays_text(empty):
    empty.imported(AWKWARD)
    for suffix in ("xlsx", "csv", "geojson"):
        empty.done("export", f"out.{suffix}", "--administration", "SUI")
    cell = load_workbook(empty.folder / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=SUM(1)", "s")
    assert "\n'=SUM(1)," in (empty.folder / "out.csv").read_text(encoding="utf-8")
    (feature,) = json.loads((empty.folder / "out.geojson").read_bytes())["features"]
    assert feature["geometry"]["coordinates"] == [8.1755, 47.1896]


def test_stations_are_filtered(office):
    office.imported(HEADER + GOOD + "Évora,POR,765,38.5,-7.9,1,short-vertical,day\n")

    def names(*options):
        return {station["name"] for station in office.stations(*options)}

    assert names("--administration", "SUI") == {"Beromünster", "Sottens"}
    assert names("--frequency", "765") == {"Évora", "Sottens"}
    assert names("--name", "EVOR") == {"Évora"}
    assert names("--name", "%") == set()


def test_rejected_rows_are_read_as_their_list_was(empty):
    told = ("--column", "power_w=Power", "--administration", "SUI", "--rejects", "bad.xlsx")
    empty.imported("Name,kHz,Lat,Lon,Power\nB,531,46.6,,500\n", *told, "--skip-invalid")
    book = load_workbook(empty.folder / "bad.xlsx")
    book.active["D2"] = 6.7
    book.save(empty.folder / "bad.xlsx")
    empty.done("import", "bad.xlsx")
    assert [(s["administration"], s["power_kw"]) for s in empty.stations()] == [("SUI", 0.5)]


def test_ignored_columns_that_may_matter_are_told_of(empty):
    head = "name,country,kHz,lat,lon,kW,Status,{}\n"
    rows = "A,SUI,999,47,8,1,active,B\nB,SUI,1008,46.5,8,1,stillgelegt,A\n"
    path = empty.write("list.csv", head.format("Antenna code") + rows)
    said = empty.done("import", path, "--dry-run").out
    assert '"directivity=Antenna code"' in said and '"Status" marks as closed: 3' in said
    empty.imported(head.format("Ant.-Typ") + rows)
    assert empty.stations()[0]["antenna"] == "directional"
