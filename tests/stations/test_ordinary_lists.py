"""Headings and cells as offices type them are read, or refused with the cause."""

import sys

import pytest
from openpyxl import Workbook

from compliance.files.values import grids

SITE = "Name;Frequency (kHz);Latitude;Longitude;"
PAIR = "Name;Frequency (kHz);Coordinates;Power (kW)\n"
# The origin of the Swiss grids, 46°57'03.9"N 7°26'19.1"E in WGS 84 (swisstopo).
BERN = pytest.approx((46.95108, 7.43864), abs=3e-5)
# Caister water tower, the Ordnance Survey's worked example: 52°39'28.7"N 1°42'57.8"E.
CAISTER = pytest.approx((52.65798, 1.71605), abs=6e-5)


def taken(office, content, *options, country="SUI"):
    path = office.write("list.csv", content)
    result = office.done("import", path, "--administration", country, *options)
    return result.out + result.err


def refused(office, content, *options, country="SUI"):
    return office.refused(
        "import", office.write("list.csv", content), "--administration", country, *options
    )


def stored(office, *keys):
    return sorted(tuple(station[key] for key in keys) for station in office.stations())


def site_of(office):
    (site,) = stored(office, "latitude", "longitude")
    return site


@pytest.mark.parametrize(
    ("heading", "cell", "key"),
    [
        ("Total RF output power of the transmitter [W]", "2500", "power_kw"),
        ("Power in kW as granted by the ministry", "2.5", "power_kw"),
        ("Total output power in kilowatts", "2.5", "power_kw"),
        ("Nennleistung (kW)", "2.5", "power_kw"),
        ("Puissance fournie à l'antenne (kW)", "2.5", "power_kw"),
        ("Declared EMRP towards the horizon (dBW)", "33.9794", "emrp_kw"),
    ],
)
def test_a_wordy_heading_is_guessed_and_shown(empty, heading, cell, key):
    said = taken(empty, f"{SITE}{heading}\nA;693;46.5;7.1;{cell}\n")
    assert empty.stations()[0][key] == pytest.approx(2.5)
    assert "a guess from the heading" in said
    assert f'"{heading}" is read as' in said


@pytest.mark.parametrize(
    "headings",
    [
        "Power consumption (kW);Owner",
        "Anschlussleistung (kW);Owner",
        "Power of the standby transmitter (kW);Owner",
        "Total RF output power;Owner",
        "Total RF output power (x 100 W);Owner",
        "Total power in thousands of W;Owner",
        "Total RF output power (mW);Owner",
        "Power radiated towards the sea (kW);Owner",
        "Rated output power (kW);Measured output power (kW)",
    ],
)
def test_no_guess_without_a_plain_quantity_or_with_a_rival(empty, headings):
    assert "no column for the power" in refused(empty, f"{SITE}{headings}\nA;693;46.5;7.1;5;3\n")


def test_a_guess_never_displaces_a_known_heading(empty):
    taken(empty, f"{SITE}Rated output power (kW);Power (kW)\nA;693;46.5;7.1;50;5\n")
    assert stored(empty, "power_kw") == [(5,)]


def test_wordy_headings_keep_their_hemisphere_and_time_of_day(empty):
    taken(
        empty,
        "Name;Channel centre frequency in kHz;Latitude of the mast (south);"
        "Longitude of the mast (west);RF output power by day (kW);RF output power by night (W)\n"
        "A;1100;33.25;70.75;10;500\n",
        country="CHL",
    )
    assert stored(empty, "period", "power_kw", "latitude", "longitude") == [
        ("day", 10, -33.25, -70.75),
        ("night", 0.5, -33.25, -70.75),
    ]


def test_the_british_regulators_headings(empty):
    headings = "Name,Frequency (kHz),latlon,In-Use EMRP (kW),In-Use Aerial Ht\n"
    taken(empty, headings + "A,648,520524N0013412E,4,60\n", country="G")
    assert site_of(empty) == pytest.approx((52.09, 1.57))
    assert stored(empty, "frequency_khz", "emrp_kw", "antenna") == [(648, 4, "vertical:60m")]


@pytest.mark.parametrize("mark", ["*", " **", "†", "[2]", "²", "¹)", " 1)", "[a][b]"])
def test_footnote_marks_are_left_out_and_named(empty, mark):
    said = taken(empty, f"{SITE}Power (kW){mark}\nA;828{mark};46.9{mark};8.3;50{mark}\n")
    assert stored(empty, "frequency_khz", "latitude", "power_kw") == [(828, 46.9, 50)]
    assert f'"Frequency (kHz)" has a footnote mark, as in "828{mark}", in 1 row: 2' in said


@pytest.mark.parametrize("cell", ["1 (5)", "10³", "10/5", "5 [50 by day]"])
def test_what_may_be_a_second_power_or_an_exponent_is_refused(empty, cell):
    assert f'"{cell}"' in refused(empty, f"{SITE}Power (kW)\nA;828;46.9;8.3;{cell}\n")


def test_an_encyclopaedias_table(empty):
    cell = "47°11′22″N 8°10′30″E\ufeff / \ufeff47.18944°N 8.17500°E\ufeff / 47.18944; 8.17500"
    taken(empty, f'{PAIR}Talstadt[1];1566;"{cell}";5\n')
    assert stored(empty, "name") == [("Talstadt",)]
    assert site_of(empty) == pytest.approx((47.18944, 8.175), abs=1e-5)
    assert "several sites" in refused(empty, f"{PAIR}A;1566;47N11 8E10 / 46N39 6E44;5\n")


def test_a_minus_on_the_minutes_of_zero_degrees(empty):
    headings = "Name,kHz,Lat deg,Lat min,Lat sec,Lon deg,Lon min,Lon sec,Power (kW)\n"
    rows = "A,648,51,30,0,0,-30,-36,4\nB,720,51,30,0,-1,30,36,4\nC,810,51,30,0,0,0,-36,4\n"
    taken(empty, headings + rows, country="G")
    assert stored(empty, "name", "longitude") == [("A", -0.51), ("B", -1.51), ("C", -0.01)]
    assert "alone are negative" in refused(empty, headings + "D,648,51,30,0,1,-30,0,4\n")


@pytest.mark.parametrize(
    ("above", "antenna"), [("Site", "assumed-short-vertical"), ("Antenna", "vertical:110m")]
)
@pytest.mark.parametrize("merged", ["", "ABC"])
def test_a_height_belongs_to_what_stands_above_it(empty, above, antenna, merged):
    book = Workbook()
    book.active.append(["Name", "Frequency (kHz)", "Power (kW)", "Site", None, above])
    book.active.append([None, None, None, "Latitude", "Longitude", "Height (m)"])
    book.active.append(["Flachdorf", 1566, 5, 52.5, 5.5, 110])
    for letter in merged:
        book.active.merge_cells(f"{letter}1:{letter}2")
    book.save(empty.folder / "list.xlsx")
    empty.done("import", "list.xlsx", "--administration", "HOL")
    assert stored(empty, "antenna") == [(antenna,)]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Night latitude;Night longitude", "47.4;8.5"),
        ("Coordinates (night)", "47N24 8E30"),
        ("Night lat deg;Night lat min;Night lon deg;Night lon min", "47;24;8;30"),
    ],
)
def test_a_site_for_the_night(empty, headings, cells):
    content = (
        f"{SITE}Day power (kW);Night power (kW);{headings}\nA;1566;47.2;8.2;5;1;{cells}\n"
        f"B;765;46.6;6.7;9;2{';' * (cells.count(';') + 1)}\n"
    )
    taken(empty, content, "--save-mapping", "saved.toml")
    assert stored(empty, "name", "period", "latitude", "longitude") == [
        ("A", "day", 47.2, 8.2),
        ("A", "night", 47.4, 8.5),
        ("B", "day", 46.6, 6.7),
        ("B", "night", 46.6, 6.7),
    ]
    assert "4 unchanged" in taken(empty, content, "--mapping", "saved.toml")


def test_a_dash_is_no_site_for_the_night_but_a_question_mark_is_a_fault(empty):
    content = f"{SITE}Power (kW);Night coordinates\nA;1566;47.2;8.2;5;-\n"
    taken(empty, content)
    assert stored(empty, "period", "latitude") == [("always", 47.2)]
    assert '"Night coordinates" = "?"' in refused(empty, content.replace(";-", ";?"))


def test_half_a_site_for_the_night_is_refused(empty):
    said = refused(empty, f"{SITE}Power (kW);Night latitude\nA;1566;47.2;8.2;5;47.4\n")
    assert '--column "night_longitude=HEADING"' in said


def test_portuguese(empty):
    empty.imported(
        "Nome;Pais;Frequência (kHz);Latitude;Longitude;Potência Diurna (kW);Potência Noturna (kW);"
        "Dias da semana\nRádio Vale;B;1100;23S3301;46O3802;10;0,25;segunda-feira a sexta-feira\n"
    )
    week = "Mon Tue Wed Thu Fri"
    assert stored(empty, "period", "power_kw", "days") == [("day", 10, week), ("night", 0.25, week)]
    first = empty.stations()[0]
    assert (first["latitude"], first["longitude"]) == pytest.approx((-23.5503, -46.6339), abs=1e-4)


def test_the_former_symbol_of_myanmar(empty):
    empty.imported(f"{SITE}Power (kW);Country\nYangon;576;16.87;96.16;100;BRM\n")
    assert stored(empty, "administration") == [("MYA",)]


def test_one_programme_at_two_sites(empty):
    content = (
        "Station;Site;Frequency (kHz);Latitude;Longitude;Power (kW);Period\n"
        "One;Talstadt;909;47.19;8.17;50;\nOne;Bergdorf;909;46.66;6.73;10;\n"
        "Two;Talstadt;558;47.19;8.17;5;day\nTwo;Seewil;558;46.04;8.91;1;night\n"
    )
    assert "tells apart" in taken(empty, content, "--save-mapping", "saved.toml")
    assert stored(empty, "name", "power_kw") == [
        ("One (Bergdorf)", 10),
        ("One (Talstadt)", 50),
        ("Two", 1),
        ("Two", 5),
    ]
    assert "4 unchanged" in taken(empty, content, "--mapping", "saved.toml")
    assert "all describe One" in refused(empty, content.replace("Bergdorf", "Talstadt"))


@pytest.mark.parametrize("point", ["NE", "N", "NO", "WSW", "north-east", "Südost", "NW/SE"])
def test_a_point_of_the_compass_is_a_direction(empty, point):
    taken(empty, f"{SITE}kW;Azimuth\nA;1566;47.2;8.2;5;{point}\nB;765;46.6;6.7;9;ND\n")
    assert stored(empty, "antenna") == [("assumed-short-vertical",), ("directional",)]
    assert stored(empty, "name", "antenna")[0] == ("A", "directional")


def test_n_beside_y_is_no_point_of_the_compass(empty):
    taken(empty, f"{SITE}kW;Beam\nA;1566;47.2;8.2;5;Y\nB;765;46.6;6.7;9;N\n")
    assert stored(empty, "name", "antenna")[1] == ("B", "assumed-short-vertical")


@pytest.mark.parametrize(
    ("headings", "cells", "country", "site"),
    [
        ("Koordinaten", "600000 / 200000", "SUI", BERN),
        ("Koordinaten", "200 000 / 600 000", "SUI", BERN),
        ("Koordinaten", "600 000 200 000", "SUI", BERN),
        ("Koordinaten", "600.000 / 200.000", "SUI", BERN),
        ("Koordinaten", "600000,200000", "SUI", BERN),
        ("Koordinaten LV95", "2'600'000 / 1'200'000", "SUI", BERN),
        ("Koordinaten", "E 2600000.0, N 1200000.0", "SUI", BERN),
        ("Y;X", "600000;200000", "SUI", BERN),
        ("Breite;Länge", "1200000;2600000", "SUI", BERN),
        ("Coordinates", "TG5140913177", "G", CAISTER),
        ("NGR", "TG 51409 13177", "G", CAISTER),
        ("Easting (m);Northing (m)", "651409.903;313177.270", "G", CAISTER),
    ],
)
def test_grid_coordinates_are_converted(empty, headings, cells, country, site):
    pytest.importorskip("pyproj")
    content = f"Name;Frequency (kHz);{headings};Power (kW)\nA;1566;{cells};5\n"
    assert "grid coordinates" in taken(empty, content, "--save-mapping", "m.toml", country=country)
    assert site_of(empty) == site
    assert "1 unchanged" in taken(empty, content, "--mapping", "m.toml", country=country)


def test_the_same_digits_are_angles_outside_switzerland(empty):
    taken(empty, f"{PAIR}A;1566;600000 / 200000;5\n", country="FIN")
    assert site_of(empty) == (60, 20)


@pytest.mark.parametrize(
    ("cell", "name"), [("655830 / 224510", "Swiss grid"), ("TM450494", "British grid")]
)
def test_without_pyproj_the_grid_is_named(empty, monkeypatch, cell, name):
    grids._transformer.cache_clear()
    monkeypatch.setitem(sys.modules, "pyproj", None)
    said = refused(empty, f"{PAIR}A;1566;{cell};5\n")
    assert name in said
    assert 'pip install ".[grids]"' in said


def test_another_grid_is_named_as_the_cause(empty):
    assert "metres of a grid" in refused(empty, f"{PAIR}A;1566;437500 / 5226900;5\n", country="D")


@pytest.mark.parametrize(
    ("headings", "between", "options"),
    [
        ("Latitud;Longitud", ";", ["latitude_south=Latitud", "longitude_west=Longitud"]),
        ("Coordenadas", " / ", ["coordinates_south_west=Coordenadas"]),
    ],
)
def test_unsigned_coordinates_get_the_option_that_mends_them(empty, headings, between, options):
    content = f"Nombre;kHz;{headings};Potencia (W)\nA;720;331450{between}704600;10000\n"
    said = taken(empty, content, "--dry-run", country="CHL")
    assert all(f'--column "{option}"' in said for option in options)
    told = [word for option in options for word in ("--column", option)]
    assert "no signs" not in taken(empty, content, *told, country="CHL")
    assert site_of(empty) == pytest.approx((-33.2472, -70.7667), abs=1e-4)
