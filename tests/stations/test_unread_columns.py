"""What a list says in unknown words is put to the user. Values are from the cells."""

import pytest
from openpyxl import Workbook

from compliance.errors import InputError
from compliance.files.stations.read import read_station_list
from compliance.model.stations.station_list import Mapping

HEAD = "Name;kHz;Lat;Lon;kW"
TOWNS = [f"Town {n}" for n in range(8)]


@pytest.fixture
def read(tmp_path):
    def read(*lines, columns=(), merged=()):
        sheet = Workbook().active
        for line in lines:
            sheet.append(line.split(";"))
        for cells in merged:
            sheet.merge_cells(cells)
        sheet.parent.save(path := tmp_path / "list.xlsx")
        return read_station_list(path, Mapping(administration="SUI", columns=columns))

    return read


def with_column(heading, cells):
    rows = (f"S{n};{531 + 9 * n};46.6;6.7;5;{cell}" for n, cell in enumerate(cells))
    return f"{HEAD};{heading}", *rows


def said(found, weight, code="column-unread"):
    return " ".join(n.text for n in found.notes if (n.code, n.weight) == (code, weight))


@pytest.mark.parametrize(
    ("heading", "cells", "quote"),
    [
        ("En el aire", ["sí"] * 7 + ["no"], '"no" (row 9) and "sí" (7 rows)'),
        ("Durum", ["Faal", "Kapalı", "Faal"], '"Kapalı" (row 3)'),
        ("Observations", ["", "n'émet plus"], '"n\'émet plus" (row 3)'),
        ("Status", ["n'émet plus"] * 2, '"n\'émet plus" (rows 2 and 3)'),
        ("Comments", ["destroyed by fire", *TOWNS], '"destroyed by fire" (row 2)'),
        ("Uwagi", ["nie nadaje", *TOWNS, ""], '"nie nadaje" (row 2)'),
        ("Towers", [1] * 7 + [3], '"3" (row 9)'),
        ("Gain (dBi)", [7.8, 1, 2, 3, 4, 5, 6], '"7.8" (row 2)'),
        ("Antenna top (m)", [188, 1, 2, 3, 4, 5, 6], '"188" (row 2)'),
    ],
)
def test_column_that_sets_stations_apart_is_quoted_unless_ignored(read, heading, cells, quote):
    lines = with_column(heading, cells)
    assert f'"{heading}" holds {quote}' in said(read(*lines), "major")
    ignored = read(*lines, columns=(f"ignore={heading}",))
    assert not any(heading in note.text for note in ignored.notes)


def test_any_other_column_is_named_in_a_minor_note(read):
    found = read(*with_column("Owner", TOWNS))
    assert not said(found, "major")
    assert '"Owner" holds "Town 0" (row 2) and 7 more' in said(found, "minor")


def test_title_is_quoted(read):
    found = read("Stacje nieczynne", "", *with_column("", [""]))
    assert '"Stacje nieczynne"' in said(found, "minor", "remark-unread")


def test_remark_beside_the_longitude_is_no_part_of_it(read):
    found = read("Name;kHz;kW;Lat;Lon", "A;765;5;46.6;6.7", "B;999;5;47.1;8.2;kapalı")
    assert [station.longitude for _, station in found.entries] == [6.7, 8.2]
    assert '"#6" holds "kapalı" (row 3)' in said(found, "major")


def test_any_word_for_a_directional_antenna_is_a_mark(read):
    found = read(*with_column("Sistema radiante", ["Monopolo", "Directiva"]))
    assert "as directional: 3" in said(found, "major", "marked-beamed")


def test_heading_merged_downwards_is_named_once(read):
    lines = "Name;kHz;Lat;Lon;Power (kW);;Owner", ";;;;Day;Night;", "A;765;46.6;6.7;5;1;Tal AG"
    found = read(*lines, merged=("A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:F1", "G1:G2"))
    assert found.columns[-1].heading == "Owner"


@pytest.mark.parametrize(
    "headings", ["Lat;Sec;Min;Lon;Sec;Min", "Lat deg;Lat sec;Lat min;Lon deg;Lon sec;Lon min"]
)
def test_seconds_before_minutes_are_refused(read, headings):
    with pytest.raises(InputError, match="stands before the minutes"):
        read(f"Name;kHz;kW;{headings}", "A;765;5;47;22;11;8;30;10")


def test_coordinates_headed_by_their_hemispheres(read):
    found = read("Name;kHz;kW;Coordinates West;Coordinates South", "A;765;5;70.5;33.25")
    station = found.entries[0].station
    assert (station.latitude, station.longitude) == (-33.25, -70.5)


def test_headings_run_together_in_capitals(read):
    found = read("NAME;KHZ;GPS;POWERDAY_KW;NIGHTPOWER_KW", "A;765;46.6N 6.7E;10;2.5")
    assert {s.period: s.power_kw for _, s in found.entries} == {"day": 10, "night": 2.5}


def test_full_width_digits(read):
    station = read(HEAD, "A;７６５;46.6;6.7;２．５").entries[0].station
    assert (station.frequency_khz, station.power_kw) == (765, 2.5)
