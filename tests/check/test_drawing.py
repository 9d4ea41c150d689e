"""The land under a map, and the looks of cells, as the finished files hold them."""

import io
import zipfile
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from matplotlib.colors import to_hex
from matplotlib.image import imread

from compliance.radio.earth.geodesy import Points, Position
from compliance.reports.charts import canvas
from compliance.reports.charts.basemap import HIGHLIGHT, LAND, SEA, Basemap
from compliance.reports.workbook.sheet import Sheet, new_workbook, workbook_bytes

BERN = (46.9, 7.4)


@pytest.mark.parametrize(
    ("centre", "place", "colour"),
    [
        pytest.param(BERN, (46.9, 8.0), LAND, id="Switzerland"),
        pytest.param(BERN, (45.5, -5.0), SEA, id="Biscay"),
        pytest.param(BERN, (62.0, 100.0), LAND, id="Siberia, with no border in sight"),
        pytest.param(BERN, (-29.0, 24.0), HIGHLIGHT, id="South Africa"),
        pytest.param(BERN, (-29.6, 28.2), LAND, id="Lesotho, a hole in it"),
        pytest.param((64.7, 177.5), (67.0, -178.0), LAND, id="across the date line"),
    ],
)
def test_a_map_far_from_its_centre_shows_what_an_atlas_does(centre, place, colour):
    drawing = canvas.figure(1.5, 1.5)
    chart = Basemap(drawing.add_subplot(), Position(*centre))
    middle = chart.project(Points.of(Position(*place)))[0]
    chart.frame(np.array([middle - 100, middle + 100]), aspect=1, highlight={"AFS"})
    pixels = imread(io.BytesIO(canvas.rendered(drawing)))
    assert to_hex(pixels[len(pixels) // 2, len(pixels) // 2]).upper() == colour


def test_cells_that_look_alike_keep_their_own_formats():
    workbook = new_workbook("Looks")
    sheet = Sheet(workbook, "Looks", [10] * 3, footer="")
    for column, (value, form) in enumerate([("=1", None), (2.5, "0.00"), ("three", None)], 1):
        sheet.write(column, value, form=form, align="left", bold=True)
    [cells] = openpyxl.load_workbook(io.BytesIO(workbook_bytes(workbook)))["Looks"].rows
    assert [(c.font.bold, c.quotePrefix, c.number_format) for c in cells] == [
        (True, True, "General"),
        (True, False, "0.00"),
        (True, False, "General"),
    ]


def test_a_rule_runs_under_all_of_a_merged_cell():
    """Excel draws each covered cell's own border. openpyxl would make them up when it reads."""
    workbook = new_workbook("Rule")
    Sheet(workbook, "Rule", [10] * 3, footer="").write(1, "Wide", span=3, ruled=True)
    with zipfile.ZipFile(io.BytesIO(workbook_bytes(workbook))) as file:
        sheet, styles = (
            ElementTree.fromstring(file.read(f"xl/{part}.xml"))
            for part in ("worksheets/sheet1", "styles")
        )
    borders, formats = styles.find("{*}borders"), styles.find("{*}cellXfs")
    assert sheet.find(".//{*}mergeCell").get("ref") == "A1:C1"
    assert {
        cell.get("r"): borders[int(formats[int(cell.get("s"))].get("borderId"))][-1].get("style")
        for cell in sheet.iterfind(".//{*}c")
    } == {"A1": "thin", "B1": "thin", "C1": "thin"}
