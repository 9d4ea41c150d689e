"""Closed stations, and what a list says beside its cells. Values are worked out from the cells."""

import json

import pytest
from openpyxl import Workbook

from compliance.errors import InputError
from compliance.files.stations.read import read_station_list
from compliance.model.stations.station_list import Mapping

HEAD, OPEN, OTHER = "Name;kHz;Lat;Lon;kW", "A;765;46.6;6.7;5", "B;999;47.1;8.2;600"


@pytest.fixture
def read(tmp_path):
    def read(*lines, columns=()):
        (path := tmp_path / "list.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return read_station_list(path, Mapping(administration="SUI", columns=columns))

    return read


def names(found):
    return [station.name for _, station in found.entries]


def said(found, code):
    return " ".join(note.text for note in found.notes if note.code == code)


@pytest.mark.parametrize(
    ("heading", "live", "closed"),
    [
        ("Status", "on air", "closed 2015"),
        ("Licence status", "", "Cancelled"),
        ("Zustand", "", "stillgelegt seit 31.12.2010"),
        ("Remarks", "", "off the air"),
        ("On air", "", "no"),
        ("Active", "1", "0"),
        ("Inactive", "no", "x"),
        ("Closed", "", "2015-12-31"),
    ],
)
def test_closed_row_is_skipped_unless_its_column_is_ignored(read, heading, live, closed):
    lines = f"{HEAD};{heading}", f"{OPEN};{live}", f"{OTHER};{closed}"
    found = read(*lines)
    assert (names(found), found.tally.skipped, found.skipped) == (["A"], {"closed": (3,)}, 1)
    assert f'"{heading}" marks as closed: 3' in said(found, "closed-skipped")
    assert names(read(*lines, columns=found.mapping.columns)) == ["A"]
    assert names(read(*lines, columns=(f"ignore={heading}",))) == ["A", "B"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Status", "to be closed"),
        ("Status", "closed 2090"),
        ("Status", "closed 2001-2003"),
        ("Status", "N"),
        ("Closed", "2090-12-31"),
        ("DRM status", "inactive"),
        ("Old mast", "dismantled"),
        ("Remarks", "off at night"),
    ],
)
def test_row_that_may_be_on_the_air_is_taken_with_a_warning(read, heading, cell):
    found = read(f"{HEAD};{heading}", f"{OPEN};", f"{OTHER};{cell}")
    assert names(found) == ["A", "B"]
    assert "as closed: 3" in said(found, "marked-closed")


def test_closed_row_needs_no_figures(read):
    found = read(f"{HEAD};Status", f"{OPEN};", "B;999;;;;closed")
    assert (names(found), found.faults) == (["A"], [])


def test_list_of_closed_stations_says_so(read):
    with pytest.raises(InputError, match="marks every station as closed"):
        read(f"{HEAD};Status", f"{OPEN};closed")


@pytest.mark.parametrize(
    ("lines", "code", "expected"),
    [
        ((f"{HEAD};Status", f"{OPEN};1a", f"{OTHER};mothballed"), "column-unread", '"mothballed"'),
        ((f"{HEAD};Abschaltung", f"{OPEN};", f"{OTHER};31.12.2010"), "column-unread", "31.12.2010"),
        ((HEAD, OPEN, "Powers in watts", OTHER), "remarks-skipped", '3 ("Powers in watts")'),
        (("Night assignments", "", HEAD, OPEN), "title-unread", 'Row 1, "Night assignments"'),
        (("All powers are e.r.p.", "", HEAD, OPEN), "title-unread", "Row 1"),
        ((HEAD, "A (daytime only);765;46.6;6.7;5"), "marked-part-time", "in time or power: 2"),
        ((f"{HEAD};Status", f"{OPEN};", f"{OTHER};✗"), "column-unread", '"✗"'),
        ((HEAD, "A - closed;765;46.6;6.7;5"), "marked-closed", "as closed: 2"),
        ((f"{HEAD};Action", f"{OPEN};ADD", f"{OTHER};SUP"), "marked-closed", "as closed: 3"),
        (
            (f"{HEAD};Art", f"{OPEN};Winter Hill", f"{OTHER};nur tagsüber"),
            "marked-part-time",
            "r: 3",
        ),
        ((f"{HEAD};Daytime only", f"{OPEN};no", f"{OTHER};yes"), "marked-part-time", "power: 3"),
        ((f"{HEAD};Jours", f"{OPEN};jours ouvrables"), "column-unread", "on all days"),
        ((HEAD, "A;765;46,6;6,7;1'500"), "apostrophe-as-thousands", "1'500"),
        ((f"{HEAD};Country", f"{OPEN};F", f"{OTHER};"), "country-assumed", "1 row: 3"),
    ],
)
def test_what_is_not_read_is_quoted(read, lines, code, expected):
    assert expected in said(read(*lines), code)


def test_name_of_the_sheet_is_quoted(tmp_path):
    sheet = Workbook().active
    sheet.title = "Nacht"
    for line in (HEAD, OPEN):
        sheet.append(line.split(";"))
    sheet.parent.save(path := tmp_path / "list.xlsx")
    assert '"Nacht"' in said(read_station_list(path, Mapping(administration="SUI")), "title-unread")


@pytest.mark.parametrize(
    "row", ["idem;999;47.1;8.2;600;;", f'{OTHER};"""";', f"{OTHER};dto.;", ";;;;;;1700-2100"]
)
def test_row_that_leans_on_the_one_above_is_a_fault(read, row):
    found = read(f"{HEAD};Mast height (m);UTC", f"{OPEN};90;0600-0900", row)
    assert (names(found), [fault.row for fault in found.faults]) == (["A"], [3])


def test_nested_properties_are_columns(read):
    properties = {"name": "A", "kHz": 765, "power_kw": 5, "night": {"power_kw": 1}}
    point = {"type": "Point", "coordinates": [6.7, 46.6]}
    found = read(json.dumps({"type": "Feature", "geometry": point, "properties": properties}))
    assert {s.period: s.power_kw for _, s in found.entries} == {"day": 5, "night": 1}


def test_watts_alone_head_a_power(read):
    assert read("Name;kHz;Lat;Lon;Watts", OTHER).entries[0].station.power_kw == 0.6


@pytest.mark.parametrize("cell", ["sáb e dom", "du samedi au dimanche"])
def test_weekdays_may_be_joined_by_a_word(read, cell):
    found = read(f"{HEAD};Days", f"{OPEN};{cell}")
    assert set(found.entries[0].station.row()["days"].split()) == {"Sat", "Sun"}
