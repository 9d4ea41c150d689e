"""Layouts that must be read as a person reads them, or else draw a warning or a refusal."""

import openpyxl
import pytest

from compliance.errors import InputError
from compliance.files.stations.read import read_station_list
from compliance.model.stations.station_list import Mapping

HEAD, ROW = "Name,Frequency (kHz),Latitude,Longitude", "A,765,52.1,0.9"


@pytest.fixture
def read(tmp_path):
    def read(content, *columns):
        path = tmp_path / "list"
        if isinstance(content, str):
            path.write_text(content + "\n", encoding="utf-8")
        else:
            content.save(path)
        return read_station_list(path, Mapping(administration="G", columns=columns))

    return read


def book(text, *merged):
    made = openpyxl.Workbook()
    for line in text.splitlines():
        made.active.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    for cells in merged:
        made.active.merge_cells(cells)
    return made


def of(found, *keys):
    return [tuple(getattr(station, key) for key in keys) for _, station in found.entries]


def codes(found):
    return {note.code for note in found.notes if note.weight == "major"}


@pytest.mark.parametrize(
    ("headings", "cells", "powers_kw"),
    [
        ("Power (W),", "20,W", [0.02]),
        ("Power,", "20,W", [0.02]),
        ("Day power,Night power,Unit", "500,250,W", [0.5, 0.25]),
        ("Power,Height (m),Power unit", "500,60,W", [0.5]),
        ("Power (W)", "50k", [50]),
    ],
)
def test_a_unit_belongs_to_its_powers(read, headings, cells, powers_kw):
    found = read(f"{HEAD},{headings}\n{ROW},{cells}")
    assert of(found, "longitude", "power_kw") == [(0.9, kw) for kw in powers_kw]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Power (kW),", "280,W"),
        ("Day power (kW),Night power (kW),Unit", "500,250,W"),
        ("Power (kW),Height (m),Power unit", "500,60,W"),
    ],
)
def test_a_unit_that_contradicts_the_heading_is_a_fault(read, headings, cells):
    found = read(f"{HEAD},{headings}\n{ROW},{cells}")
    assert not found.entries
    assert "the heading says kW" in found.faults[0].problem


def test_a_hemisphere_away_from_the_coordinates_is_asked_about(read):
    text = f"{HEAD},Power (kW),Owner,\n{ROW},5,BBC,W"
    with pytest.raises(InputError, match="may hold the hemisphere"):
        read(text)
    assert of(read(text, "longitude=#7"), "longitude") == [(-0.9,)]


@pytest.mark.parametrize(
    ("upper", "key", "expected"),
    [
        ("Station,,Site,,EIRP", "emrp_kw", 10),
        ("Station,,Site,,Night", "period", "night"),
        ("Station,,Coordinates (N / W),,Transmitter", "longitude", -0.9),
        ("Station,,Coordinates (DD.MMSS),,Transmitter", "latitude", pytest.approx(52 + 10 / 60)),
    ],
)
def test_the_text_above_a_heading_is_part_of_it(read, upper, key, expected):
    sheet = book(f"{upper}\n{HEAD},Power (kW)\n{ROW},30", "A1:B1", "C1:D1")
    found = read(sheet)
    assert of(found, key) == [(expected,)]
    assert of(read(sheet, *found.mapping.columns), key) == [(expected,)]


def test_text_above_that_is_not_understood_is_named(read):
    found = read(f",,,,Mains supply,Terrain\n{HEAD},Power (kW),Height (m)\n{ROW},30,160")
    said = " ".join(note.text for note in found.notes)
    assert '"Mains supply"' in said
    assert '"Terrain"' in said
    assert found.entries[0].station.antenna.kind == "assumed-short-vertical"
    assert not codes(read(f"Our transmitters,,,,\n{HEAD},Power (kW)\n{ROW},30"))


def test_fixed_width_headings_may_take_two_lines(read):
    found = read(
        "                                 Night\n"
        "Name   kHz  Latitude  Longitude  Power (kW)\n"
        "A      765  52.1      0.9        10"
    )
    assert of(found, "period") == [("night",)]


@pytest.mark.parametrize(
    ("form", "cell", "degrees"),
    [
        ("deg.min.sec", "52.5930", 52 + 59 / 60 + 30 / 3600),
        ("deg min", "52.5930", 52 + 59.3 / 60),
        ("Grad.Min", "52.3", 52.5),
        ("°.'", "52.30", 52.5),
        ("deg", "52.30", 52.3),
        ("deg.min", "52.75", 52.75),
    ],
)
def test_a_heading_may_say_that_decimals_are_minutes(read, form, cell, degrees):
    found = read(f"Name;kHz;Latitude ({form});Longitude;kW\nA;765;{cell};0.9;5")
    assert of(found, "latitude") == [(pytest.approx(degrees),)]
    assert ("packed-degrees" in codes(found)) == (cell == "52.75")


def test_both_coordinates_in_one_cell_may_be_packed(read):
    found = read("Name;kHz;Coordinates (DD.MMSS);kW\nA;765;52.3000 -1.1500;5")
    assert of(found, "latitude", "longitude") == [(52.5, -1.25)]


@pytest.mark.parametrize(
    ("cell", "value", "code", "expected"),
    [
        ("E2", 500, "0 [$W]", [(0.9, 0.5)]),
        ("E2", 500, "[$-807]0.-", [(0.9, 500)]),
        ("D2", "0°54'", '@" W"', [(-0.9, 5)]),
        ("D2", 0.9, "-0.00", [(-0.9, 5)]),
        ("D2", -0.9, "0.00;-0.00", [(-0.9, 5)]),
        ("F2", 200, '0"\'"', []),
    ],
)
def test_a_format_counts_as_it_is_shown(read, cell, value, code, expected):
    sheet = book(f"{HEAD},Power (kW),Height (m)\n{ROW},5,60")
    sheet.active[cell] = value
    sheet.active[cell].number_format = code
    assert of(read(sheet), "longitude", "power_kw") == expected


@pytest.mark.parametrize("cell", ["not synchronised", "unsynchronisiert", "independent", "No. 1"])
def test_a_denial_names_no_network(read, cell):
    found = read(f"{HEAD},kW,Sync\n{ROW},5,{cell}")
    assert of(found, "network") == [(cell if cell == "No. 1" else None,)]


@pytest.mark.parametrize(
    ("heading", "cell", "code"),
    [
        ("Omnidirectional", "no", "column-unread"),
        ("Power type", "ERP", "column-unread"),
        ("Freq 2", "1485", "column-unread"),
        ("", "10", "column-unread"),
        ("Synchronised", "perhaps", "network-assumed"),
        ("Height (m),Remarks", "5,60", "cells-shifted"),
    ],
)
def test_what_may_change_a_station_draws_a_warning(read, heading, cell, code):
    found = codes(read(f"{HEAD},Power (kW),{heading}\n{ROW},2,{cell}"))
    assert code in found
    assert found <= {code, "column-unread"}


def test_no_under_omnidirectional_means_directional(read):
    found = read(f"{HEAD},kW,Omnidirectional\n{ROW},5,no", "directivity=Omnidirectional")
    assert found.entries[0].station.antenna.kind == "directional"


def test_doubtful_layouts_are_refused(read):
    with pytest.raises(InputError, match="second table seems to start in column 7"):
        read(f"{HEAD},kW,,{HEAD},kW\n{ROW},5,,B,603,52,1,2")
    with pytest.raises(InputError, match="also stands over column 6"):
        read(book(f"{HEAD},Power (kW),\n,,,,Summer,Winter\n{ROW},5,10", "E1:F1"))
    with pytest.raises(InputError, match=r"could mean 1\.5 or 1500"):
        read("Name;kHz;Lat;Lon;Power (W)\nA;765;52.125;0.925;1.500")


def test_a_subtotal_is_no_station(read):
    found = read(f"{HEAD},kW\n{ROW},5\nTotal West,,,,5")
    assert (len(found.entries), found.faults) == (1, [])


@pytest.mark.parametrize(
    "heading",
    [
        "Tower height (°)",
        "Altura de antena (º)",
        "Altura (graus)",
        "Altura eléctrica (°)",
        "Altura elétrica (graus)",
        "Hauteur électrique (degrés)",
        "Elektrische Höhe [°]",
        "Tower Height (elec. deg.)",
        "Night height (°)",
        "Electrical height",
    ],
)
def test_a_height_of_90_degrees_is_a_quarter_wave(read, heading):
    found = read(f"{HEAD},Power (kW),{heading}\n{ROW},5,90")
    assert found.entries[-1][1].antenna.height_wavelengths == 0.25
    assert ("unit-assumed" in codes(found)) == (heading == "Electrical height")


@pytest.mark.parametrize("heading", ["Altura física (m)", "Electrical height (m)"])
def test_a_height_in_metres_stays_so_whatever_it_is_called(read, heading):
    assert read(f"{HEAD},Power (kW),{heading}\n{ROW},5,90").entries[0][1].antenna.height_m == 90


def test_an_ordinal_sign_for_degrees_is_no_letter_for_west(read):
    found = read("Emisora,kHz,Potencia (kW),Latitud (º),Longitud (º)\nA,765,5,52.1,0.9")
    assert of(found, "latitude", "longitude") == [(52.1, 0.9)]
