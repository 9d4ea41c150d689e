"""One register, saved in each usual way, gives the same stations."""

import shutil
import subprocess

import pytest
from openpyxl import Workbook

HEADINGS = ["Name", "Country", "Frequency (kHz)", "Latitude", "Longitude", "Power (kW)"]
ROWS = [
    ["Beromünster", "SUI", 1562, 47.1896, 8.1755, 5],
    ["Évora", "POR", 756, 38.5, -7.9, 0.25],
    ["Sölvesborg", "S", 1179, 55.99, 14.67, 1200],
]
KEYS = ("name", "administration", "frequency_khz", "latitude", "longitude", "power_kw")
PLAIN = "Name;Country;Frequency (kHz);Latitude;Longitude;Power (kW)\n"
SITE = "Name;Country;Frequency (kHz);Latitude;Longitude;"


def rows(office):
    found = [[station[key] for key in KEYS] for station in office.stations()]
    return sorted(found, key=lambda row: row[0].replace("É", "E"))


def text(separator=";", headings=HEADINGS, end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in (headings, *ROWS))


def workbook(folder, **sheets):
    book = Workbook()
    book.active.append(["Notes on this list"])
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in (["Register of stations"], [], *content):
            sheet.append([None, *row])
    book.save(folder / "list.xlsx")
    return "list.xlsx"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_separators_and_encodings(empty, separator, encoding):
    empty.done("import", empty.write("list.txt", text(separator, end="\r\n"), encoding))
    assert rows(empty) == ROWS


@pytest.mark.parametrize(
    ("name", "encoding"), [("Řeporyje Žižkov Příbram", "cp1250"), ("Радиостанция Маяк", "cp1251")]
)
def test_other_code_pages_by_option(empty, name, encoding):
    file = empty.write("list.csv", f"{PLAIN}{name};CZE;639;50.0;14.3;5\n", encoding)
    empty.done("import", file, "--encoding", encoding)
    assert empty.stations()[0]["name"] == name


def test_guessed_code_page_is_told(empty):
    file = empty.write("list.csv", f"{PLAIN}Радиостанция Маяк;RUS;549;55.8;37.6;5\n", "cp1251")
    assert '"Радиостанция"' in empty.done("import", file).out


def test_titles_comments_blank_rows_and_decimal_commas(empty):
    body = text().replace(".", ",").replace("1200", "1'200").replace("1179", "1 179")
    empty.imported(f"Senderliste 2026;;;;;\n\n# Stand: Mai\n{body};;;;;\n# Ende\n")
    assert rows(empty) == ROWS


@pytest.mark.parametrize(
    "headings",
    [
        "SENDER;LAND;FREQUENZ [kHz];BREITE;LÄNGE;LEISTUNG [kW]",
        "Nom;Pays;Fréquence (kHz);Latitude;Longitude;Puissance en kW",
        "Stazione;Paese;Frequenza kHz;Latitudine;Longitudine;Potenza (kW)",
        "Emisora;País;Frecuencia;Latitud;Longitud;Potencia (kW)",
        "stationName;itu;f/kHz;lat;lng;P (kW)",
    ],
)
def test_headings_in_five_languages(empty, headings):
    empty.imported(text(headings=headings.split(";")))
    assert rows(empty) == ROWS


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbooks_with_the_list_on_a_later_sheet(empty, suffix):
    fm = [HEADINGS, ["Säntis", "SUI", 99_900, 47.25, 9.34, 60]]
    workbook(empty.folder, FM=fm, AM=[HEADINGS, *ROWS])
    if suffix != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is needed to write this format")
        profile = f"-env:UserInstallation={(empty.folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", suffix, "list.xlsx"]
        subprocess.run(command, check=True, capture_output=True)
    empty.done("import", f"list.{suffix}")
    assert rows(empty) == ROWS


def test_two_sheets_of_stations_need_a_choice(empty):
    file = workbook(empty.folder, Old=[HEADINGS, ROWS[0]], New=[HEADINGS, *ROWS])
    assert "--sheet" in empty.refused("import", file)
    empty.done("import", file, "--sheet", "new")
    assert rows(empty) == ROWS


@pytest.mark.parametrize(
    ("heading", "cell", "key", "expected"),
    [
        ("Power (W)", "500", "power_kw", 0.5),
        ("Power (dBW)", "40", "power_kw", 10),
        ("Power dB(kW)", "-10", "power_kw", 0.1),
        ("Power (MW)", "1,2", "power_kw", 1200),
        ("Power", "250 W", "power_kw", 0.25),
        ("Power (kW)", "250 W", "power_kw", 0.25),
        ("Power;Unit", "250;W", "power_kw", 0.25),
        ("e.m.r.p. (kW)", "4", "emrp_kw", 4),
        ("c.m.f. (kV)", "0,6", "cmf_v", 600),
        ("c.m.f. (V)", "600", "power_kw", 4),  # 300 V is 1 kW on a short vertical
        ("kW;Antenna height (m)", "1;96", "antenna", "vertical:96m"),
        ("kW;Antenna height (λ)", "1;0,5", "antenna", "vertical:0.5wl"),
        ("kW;Antenna height (m)", "1;0", "antenna", "assumed-short-vertical"),
        ("kW;Antenna height (m);Pattern", "1;96;DA", "antenna", "directional"),
        ("kW;Conductivity (S/m)", "1;0,003", "conductivity_ms_m", 3),
        ("kW;Gleichwellennetz", "1;Nord", "network", "Nord"),
        ("kW;Tag/Nacht", "1;Nacht", "period", "night"),
    ],
)
def test_units_in_the_heading_or_the_cell(empty, heading, cell, key, expected):
    empty.imported(f"{SITE}{heading}\nA;SUI;1562;47,2;8,2;{cell}\n")
    assert empty.stations()[0][key] == (
        expected if isinstance(expected, str) else pytest.approx(expected)
    )


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Frequency (MHz)", "1,562"),
        ("Frequency (kHz)", "1,562"),
        ("Frequency", "1.562 MHz"),
        ("Frequency", "1.562"),
    ],
)
def test_the_band_settles_a_frequency(empty, heading, cell):
    empty.imported(PLAIN.replace("Frequency (kHz)", heading) + f"A;SUI;{cell};47;8;5\n")
    assert empty.stations()[0]["frequency_khz"] == 1562


@pytest.mark.parametrize(
    ("content", "option", "key", "expected"),
    [
        (f"{SITE}Power\nA;SUI;1562;47;8;500\n", ("--column", "power_w=Power"), "power_kw", 0.5),
        (f"{SITE}Output\nA;SUI;1562;47;8;500\n", ("--column", "power_w=Output"), "power_kw", 0.5),
        (f"{PLAIN}A;SUI;1562;47;8;1,200\n", ("--decimal", "comma"), "power_kw", 1.2),
        (f"{PLAIN}A;MRT;1562;47;8;5\n", ("--country-codes", "iso"), "administration", "MTN"),
        (f"{PLAIN}A;POR;1562;38N30;7O54;5\n", ("--o-means", "west"), "longitude", -7.9),
        (
            "Name;kHz;Lat;Lon;kW\nA;1562;47;8;5\n",
            ("--administration", "sui"),
            "administration",
            "SUI",
        ),
    ],
)
def test_doubt_is_a_question_that_names_its_option(empty, content, option, key, expected):
    assert option[0] in empty.refused("import", empty.write("list.csv", content))
    empty.imported(content, *option)
    assert empty.stations()[0][key] == expected


@pytest.mark.parametrize(
    ("other", "site", "expected"),
    [("SUI", "47;8", "MRT"), ("CHE", "47;8", "MTN"), ("Schweiz", "18,1;-15,9", "MTN")],
)
def test_the_other_codes_or_the_site_settle_mrt(empty, other, site, expected):
    empty.imported(f"{PLAIN}A;MRT;783;{site};5\nB;{other};1562;47;8;5\n")
    assert [station["administration"] for station in empty.stations()] == [expected, "SUI"]


def test_columns_for_day_and_night_give_two_stations(empty):
    empty.imported(
        f"{SITE}Day power (kW);Night power (kW)\nA;SUI;1562;47;8;10;1\nB;SUI;765;47;7;2;2\n"
    )
    found = {(s["name"], s["period"], s["power_kw"]) for s in empty.stations()}
    assert found == {("A", "day", 10), ("A", "night", 1), ("B", "always", 2)}


def test_minutes_and_hemispheres_in_columns_of_their_own(empty):
    empty.imported(
        "Name;Country;kHz;kW;Lat deg;Lat min;N/S;Lon deg;Lon min;E/W\nA;POR;756;1;38;30;N;7;54;W\n"
    )
    assert rows(empty) == [["A", "POR", 756, 38.5, -7.9, 1]]


def test_saved_mapping_reads_the_next_file(empty):
    content = "Wer;kHz;Lat;Lon;Output\nA;1562;47;8;{}\n"
    told = ("--column", "name=Wer", "--column", "power_w=Output", "--administration", "SUI")
    empty.imported(content.format(500), *told, "--save-mapping", "office.toml")
    assert empty.imported(content.format(2), "--mapping", "office.toml")["changed"] == 1
    assert empty.stations()[0]["power_kw"] == 0.002


def test_report_says_how_each_column_was_read(empty):
    file = empty.write("list.csv", f"{SITE}Leistung (W);Owner\nA;SUI;1562;47N12;8E12;500;SRG\n")
    lines = [" ".join(line.split()) for line in empty.done("import", file).out.splitlines()]
    assert {
        "Leistung (W) power W",
        "Ignored: Owner.",
        "Latitude latitude 47N12 is 47.2000N",
    } <= set(lines)
    assert "! No antenna is known for A. A short vertical is assumed." in lines


WHERE = "Name;Country;kHz;Lat;Lon;"


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("Longitude (+W)", ["-1.1"], [1.1]),
        ("Longitude West", ["-1.1", "2.2"], [1.1, -2.2]),
        ("Longitude (W)", ["-1.1", "-2.2"], [-1.1, -2.2]),
        ("Longitude (-W)", ["1.1", "-2.2"], [1.1, -2.2]),
        ("Lon (DMS)", ["1.0600", "-2.12"], [1.1, -2.2]),
        ("Lon (DMS)", ["1.75", "-2.12"], [1.75, -2.12]),
    ],
)
def test_what_a_heading_says_of_its_longitudes(empty, heading, cells, expected):
    body = "".join(f"{name};G;909;5;52;{cell}\n" for name, cell in zip("AB", cells, strict=False))
    empty.imported(f"Name / Nom;Country;Frequenz / Fréquence (kHz);kW;Lat;{heading}\n{body}")
    assert [station["longitude"] for station in empty.stations()] == expected


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("Day kW;Night W", "50;500", {("day", 50), ("night", 0.5)}),
        ("Power (kW);Night power (kW)", "5;", {("always", 5)}),
        ("Day power (kW);Night power (kW)", "5;0", {("day", 5)}),
        ("Power (dB re 1 kW)", "10", {("always", 10)}),
    ],
)
def test_powers_by_day_and_night(empty, headings, cells, expected):
    result = empty.imported(f"{WHERE}{headings}\nA;SUI;765;46.6;6.7;{cells}\n")
    assert {(s["period"], s["power_kw"]) for s in empty.stations()} == expected
    assert any("off the air" in text for text in result["warnings"]) == (cells == "5;0")


@pytest.mark.parametrize(
    ("headings", "rest", "expected"),
    [
        ("Day power (kW);Night power (kW)", "50;unknown", "0 if the station is off the air"),
        ("Power day (kW);Night", "50;5", "night_power_kw=Night"),
        ("Day power (W);Night power", "1000;5", "night_power_w="),
        ("Power", "0.5\nB;SUI;531;46.6;6.7;100", "power_w="),
        ("Radiation", "0.4", "emrp_dbkw="),
        ("kW", "5\n;;;;;W\nB;SUI;531;46.6;6.7;500", "row 3: other headings or units"),
        ("kW", f"5\n{WHERE}Power (W)\nB;SUI;531;46.6;6.7;500", "row 3: other headings or units"),
        ("kW;Period", "50;Day\n;;;;;10;Night", "row 3"),
    ],
)
def test_nothing_is_dropped_or_guessed_in_silence(empty, headings, rest, expected):
    file = empty.write("list.csv", f"{WHERE}{headings}\nA;SUI;765;46.6;6.7;{rest}\n")
    assert expected in empty.refused("import", file)


def test_option_that_contradicts_a_heading_is_pointed_out(empty):
    content = f"{WHERE}Output (W)\nA;SUI;765;46.6;6.7;500\n"
    result = empty.imported(content, "--column", "power_kw=Output (W)")
    assert any("its heading says W" in text for text in result["warnings"])
