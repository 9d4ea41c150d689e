"""Curves and comparisons in the browser."""

import io
import tomllib

import openpyxl
import pytest

from tests.measurements.test_curves import PAPER

FIELDS = (
    b"frequency_khz,from_latitude,from_longitude,to_latitude,to_longitude,power_kw,measured_dbuv_m"
    b"\n1000,47.19,8.18,61.579,8.18,100,55\n"
)


def test_a_curve_comes_with_its_chart_workbook_and_file(site):
    viewer = site.signed_in("viewer")
    rows = "".join(f"{500 + 50 * n},100,60\n" for n in range(24))
    file = ("paths.csv", f"distance_km,Sender,median_dbuv_m\n{rows}".encode())
    refused = viewer.submit("/recordings/curve", file)
    assert (refused.status_code, "has no column power_kw" in refused.text) == (422, True)

    result = viewer.submit("/recordings/curve", file, columns="power_kw=Sender\r\n")
    assert 'measurements.md#a-curve-from-many-paths">Help' in result.text
    link = f"/recordings/curve/{result.url.path.split('/')[-1]}/curve.toml"
    assert link in result.text
    points = tomllib.loads(viewer.get(link).text)["points"]
    assert [point["median_dbuv_m"] for point in points] == pytest.approx([60 - 20] * (24 - 18))
    assert viewer.get(f"{result.url}/chart.png").content.startswith(b"\x89PNG")
    assert openpyxl.load_workbook(io.BytesIO(viewer.get(f"{result.url}/report.xlsx").content))


def test_a_comparison_gives_the_error_and_names_faulty_fields(site):
    viewer, file = site.signed_in("viewer"), ("fields.csv", FIELDS)
    for fields, faulty in (
        ({}, "method"),
        ({"method": "curve"}, "curve"),
        ({"method": "curve", "curve": "points = ["}, "curve"),
        ({"method": "ge75", "time_percent": "half"}, "time_percent"),
    ):
        refused = viewer.submit("/recordings/compare", file, **fields)
        assert f'name="{faulty}" aria-invalid' in refused.text
    assert viewer.submit(
        "/recordings/compare", file, method="ge75", time_percent="0"
    ).is_client_error

    result = viewer.submit(
        "/recordings/compare", file, method="curve", curve=PAPER, time_percent="10"
    )
    found = viewer.get(f"{result.url}/result.json").json()
    assert found["mean_error_db"] == pytest.approx(65.9 - 55, abs=0.05)  # Ebert 1956's example
    assert viewer.get(f"{result.url}/chart.png").content.startswith(b"\x89PNG")
    link = f"/recordings/curve/{result.url.path.split('/')[-1]}/curve.toml"
    assert viewer.get(link).status_code == 404


def test_both_forms_that_take_sunspots_convert_those_of_today(site):
    pytest.importorskip("PyIRI")
    viewer = site.signed_in("viewer")
    rows = (
        "frequency_mhz,from_latitude,from_longitude,to_latitude,to_longitude,month,hour_utc,"
        "sunspot_number,eirp_kw,measured_dbuv_m\n15,47,7,39,-9,6,12,145,1,20\n"
    )
    path = {"start": "47,7", "end": "39,-9", "month": "6", "sunspots": "145"}
    for result in (
        viewer.submit("/recordings/compare", ("f.csv", rows), method="hf", sunspot_series="2015"),
        viewer.submit("/links/hf", sunspot_series="2015", **path),
    ):
        assert "divided by 1.45" in result.text
