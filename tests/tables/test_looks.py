"""A workbook is read as the person who opens it sees it, in each of its formats."""

import datetime
import shutil
import subprocess

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from compliance.errors import InputError
from compliance.files.measurements.paths import read_path_results
from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.read import read_station_list
from compliance.files.tables.cells import UNSAVED, Unreadable, exported, is_comment
from compliance.files.values.numbers import figure
from compliance.model.stations.station_list import Mapping

HEAD = ["Name", "Frequency (kHz)", "Latitude", "Longitude", "Power (kW)"]
SWISS = ("--administration", "SUI")
KW_OR_W = '[>=1000]0.0," kW";0" W"'
ANGLE = datetime.timedelta(hours=47, minutes=11, seconds=22)


def raised(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


def struck(text):
    return TextBlock(InlineFont(strike=True), text)


# For each row its name, latitude, and power by day and night. A pair is a value and its format.
ROWS = [
    ("Footnote", 47, CellRichText("50", raised("1")), 1),
    ("Corrected", 47, CellRichText(struck("1"), " 250"), 1),
    ("Watts", 47, (1.125, '0" kW"'), (250, '0" W"')),
    ("Either", 47, (2500, KW_OR_W), (250, KW_OR_W)),
    ("Thousands", 47, (5000, "0,"), (0.125, "#,##0_);(#,##0)")),
    ("South", (-23.5, '0.0"°N";0.0"°S"'), 5, 1),
    ("Packed", (471122, '00"°"00"\'"00'), 5, 1),
    ("Duration", (ANGLE, '[h]"°"mm"\'"ss'), 5, 1),
    ("Degree", CellRichText("47", raised("o"), "30'N"), 5, 1),
    ("Across", 47, 600, None),
    ("Above", 46, 5, 1),
    ("Below", None, 5, 1),
    ("Hidden", 47, 5, 1),
    ("Struck", 47, 5, 1),
    ("Error", 47, 5, "#REF!"),
    ("Share", 47, 5, (0.5, "0%")),
    ("Scaled", 47, (1500, '0.000," kW"'), 1),
    ("Exponent", 47, 5, CellRichText("10", raised("-3"))),
]
ROW_OF = {row[0]: number for number, row in enumerate(ROWS, start=3)}


def sheet_of(rows):
    sheet = Workbook().active
    for row in rows:
        sheet.append([cell[0] if isinstance(cell, tuple) else cell for cell in row])
        for column, cell in enumerate(row, start=1):
            if isinstance(cell, tuple):
                sheet.cell(sheet.max_row, column).number_format = cell[1]
    return sheet


@pytest.fixture(scope="module", params=["written", "xlsx", "xls", "ods"])
def listed(request, tmp_path_factory):
    """The same sheet as openpyxl writes it, and as LibreOffice saves it."""
    folder = tmp_path_factory.mktemp("looks")
    body = [[name, 765, latitude, 8, *powers] for name, latitude, *powers in ROWS]
    sheet = sheet_of([HEAD, [None] * 4 + ["Day", "Night"], *body, ["Canton of Bern"]])
    across, above, last = ROW_OF["Across"], ROW_OF["Above"], sheet.max_row
    ranges = ["A1:A2", "E1:F1", f"E{across}:F{across}", f"C{above}:C{above + 1}"]
    for cells in (*ranges, f"A{last}:F{last}"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[ROW_OF["Hidden"]].hidden = True
    sheet.column_dimensions["D"].hidden = True
    for cell in sheet[ROW_OF["Struck"]]:
        cell.font = Font(strike=True)
    sheet.parent.save(path := folder / "list.xlsx")
    if request.param != "written":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is needed to write this format")
        profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", request.param]
        subprocess.run([*command, "--outdir", folder / "out", path], check=True)
        path = folder / "out" / f"list.{request.param}"
    return read_station_list(path, Mapping(administration="SUI"))


def test_powers_are_those_shown(listed):
    expected = {
        "Footnote": [50, 1],
        "Corrected": [250, 1],
        "Watts": [1.125, 0.25],
        "Either": [2.5, 0.25],
        "Thousands": [5, 0.125],
        "Scaled": [1.5, 1],
    }
    stations = [station for _, station in listed.entries]
    assert {name: [s.power_kw for s in stations if s.name == name] for name in expected} == expected
    assert [(s.power_kw, s.period) for s in stations if s.name == "Across"] == [(600, "always")]


def test_latitudes_are_those_shown(listed):
    angle = 47 + 11 / 60 + 22 / 3600
    expected = {"South": -23.5, "Packed": angle, "Duration": angle, "Degree": 47.5, "Below": 46}
    found = {s.name: s.latitude for _, s in listed.entries if s.name in expected}
    assert found == pytest.approx(expected)


def test_errors_percentages_and_exponents_are_faults(listed):
    found = {fault.row: fault.value for fault in listed.faults}
    assert found == {
        ROW_OF["Error"]: "error #REF!",
        ROW_OF["Share"]: "50%",
        ROW_OF["Exponent"]: "10⁻³",
    }
    assert listed.tally.skipped == {"remarks": (len(ROWS) + 3,)}


def test_what_is_hidden_struck_or_left_out_is_named(listed):
    notes = {note.code: note.text for note in listed.notes}
    assert f"row {ROW_OF['Hidden']}." in notes["hidden-rows"]
    assert f"row {ROW_OF['Struck']}." in notes["struck-rows"]
    assert f"row {ROW_OF['Corrected']}." in notes["struck-text"]
    assert f"row {ROW_OF['Footnote']}." in notes["footnote-marks"]
    assert 'column "Longitude".' in notes["hidden-columns"]


@pytest.mark.parametrize(
    "text", ["#N/A", "#NULL!", "#DIV/0!", "#NAME?", "#NV", "#¡REF!", "#ЗНАЧ!", "Err:502", "#####"]
)
def test_no_error_passes_for_a_blank_a_figure_or_a_comment(text):
    for cell in (exported(text), UNSAVED):
        assert isinstance(cell, Unreadable) and not is_blank(cell) and not is_comment([cell])
        with pytest.raises(ValueError, match="not a number"):
            figure(cell)


@pytest.mark.parametrize("cell", ["#N/A", "=A1"])
@pytest.mark.parametrize("heading", ["Antenna", "Licence", "Network", "Night power (kW)", "Hours"])
def test_unreadable_cell_never_erases_a_stored_value(empty, heading, cell):
    head = ",".join(HEAD) + ",Antenna,Licence,Network"
    empty.imported(f"{head}\nA,765,47,8,5,vertical:96m,L1,North\n", *SWISS)
    before = empty.stations()
    sheet_of([[*HEAD, heading], ["A", 765, 47, 8, 5, cell]]).parent.save(empty.folder / "l.xlsx")
    options = ("--skip-invalid", "--json", "--rejects", "bad.xlsx")
    result = empty.done("import", "l.xlsx", *SWISS, *options).json
    assert [(fault["row"], fault["column"]) for fault in result["faults"]] == [(2, heading)]
    assert "row 2" in empty.refused("import", "bad.xlsx")
    assert empty.stations() == before


def test_error_in_an_unread_first_column_makes_no_comment(empty):
    content = f"Region,{','.join(HEAD)}\nMitte,A,1566,47,8,5\n#N/A,B,765,46.6,6.7,600\n"
    assert empty.imported(content, *SWISS)["added"] == 2


def test_error_among_hemispheres_leaves_the_others_their_sign(empty):
    content = "Name,kHz,kW,Lat,Lon,\nA,756,1,38.5,7.9,W\nB,765,1,38.5,7.9,#N/A\n"
    assert empty.imported(content, "--administration", "POR", "--skip-invalid")["rejected"] == 1
    assert [station["longitude"] for station in empty.stations()] == [-7.9]


@pytest.mark.parametrize("column", ["A", "E"])
def test_measurements_refuse_an_error_in_an_optional_column(tmp_path, column):
    head = ["path", "distance_km", "power_kw", "median_dbuv_m", "frequency_khz"]
    row = ["Wien", (800, '0" km"'), 100, (41.5, '0.0" dBµV/m"'), 765]
    sheet_of([head, row]).parent.save(path := tmp_path / "paths.xlsx")
    assert read_path_results(path, told=(), sheet=None)[0].median_dbuv_m == 41.5
    book = load_workbook(path)
    book.active[f"{column}2"] = "#N/A"
    book.save(path)
    with pytest.raises(InputError, match=r'row 2, .* = "error #N/A"'):
        read_path_results(path, told=(), sheet=None)


def test_pattern_refuses_a_row_of_errors(desk):
    rows = [["azimuth_deg", "gain_db"], [0, 3], [90, 0], ["#REF!", "#REF!"], [270, 0]]
    sheet_of(rows).parent.save(desk.folder / "pattern.xlsx")
    assert "error #REF!" in desk.refused("antenna", "pattern.xlsx")
