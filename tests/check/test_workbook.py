import shutil
import subprocess

import openpyxl
import pytest

from compliance import write_workbook
from compliance.reports.check.workbook import figures_workbook
from tests.check.test_rio_reports import RIO_CASES
from tests.design.test_tower_patterns import EXPANDED, limited_to
from tests.plan.test_rules import MADRID
from tests.plan.test_usable_field import OURS, THIRD, VICTIM, outcome
from tests.support import (
    COPENHAGEN,
    PAPER_ARRAY,
    cap,
    check,
    field_limit,
    fixed,
    relay,
    station,
    treaty,
)

ARRAY = {"antenna": PAPER_ARRAY, "power_kw": 145}
NETWORK = [station(), relay(), relay(name="Third", power_kw=0.5, antenna="short-vertical")]
CASES = {
    "paper": lambda: check(**ARRAY),
    "day-is-stricter": check,
    "at-the-limit": lambda: check(antenna="vertical:0.5wl"),
    "network": lambda: check(
        [COPENHAGEN, treaty(cap(100, "network"), field_limit(50, "network"))], NETWORK, **ARRAY
    ),
    "exhausted": lambda: check(stations=[station(), relay(power_kw=6)]),
    "no-field": lambda: check(**ARRAY, period="day"),
    "unlisted": lambda: check([treaty(cap(10))], frequency_khz=1566),
    "geneva": lambda: outcome(fixed(OURS, VICTIM, THIRD), power_kw=9),
    "low-power": lambda: outcome(fixed(MADRID, THIRD), power_kw=0.3, antenna="vertical:0.5wl"),
    "found-by-trial": lambda: check([limited_to(15)], antenna=EXPANDED, power_kw=5),
    "not-allotted": lambda: check([treaty(cap(10))], [station(administration="AUT")]),
    **{f"rio-{name}": case for name, case in RIO_CASES.items()},
}


def saved(assessment, path):
    write_workbook(assessment, path)
    return openpyxl.load_workbook(path)


def cells(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def recalculated(paths, folder):
    office = shutil.which("soffice") or pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=240)
    return [openpyxl.load_workbook(folder / "out" / p.name, data_only=True) for p in paths]


def results(workbook):
    labels = (
        "Field (dBµV/m)",
        "Margin (dB)",
        "Maximum power (kW)",
        "Verdict",
        "Rise of the usable field (dB)",
        "Night sum (dBµV/m)",
        "Further term allowed (dBµV/m)",
        "Limit (dBµV/m)",
    )
    rows = workbook["Recompute"].iter_rows(max_col=3, values_only=True)
    return [
        (label, None if ours == "" else ours, told) for label, ours, told in rows if label in labels
    ]


def test_formulas_recalculated_by_libreoffice_give_the_reported_values(tmp_path):
    paths = [tmp_path / f"{name}.xlsx" for name in CASES]
    for path, case in zip(paths, CASES.values(), strict=True):
        figures_workbook(case()).save(path)
    tried = openpyxl.load_workbook(paths[0])
    tried["Recompute"]["B4"] = 1450
    tried.save(tmp_path / "tried.xlsx")

    *workbooks, tried = recalculated([*paths, tmp_path / "tried.xlsx"], tmp_path)
    for name, workbook in zip(CASES, workbooks, strict=True):
        assert len(results(workbook)) >= 5
        assert not [cell for cell in cells(workbook["Recompute"]) if cell.data_type == "e"]
        for label, recomputed, reported in results(workbook):
            assert recomputed == pytest.approx(reported, abs=1e-8), (name, label)
    maximum, verdict, field, margin, *_ = results(tried)
    assert (maximum[1], verdict[1]) == (1223, "non-compliant")
    assert (field[1] - field[2], margin[1] - margin[2]) == pytest.approx((10, -10))


def test_summary_names_no_plan_that_does_not_govern_the_station(tmp_path):
    american = treaty(cap(1), bands=[{"from_khz": 535, "to_khz": 1605, "regions": [2]}])
    summary = saved(check((COPENHAGEN, american), power_kw=5), tmp_path / "r.xlsx")["Summary"]
    values = [cell.value for cell in cells(summary)]
    assert values[values.index("Plans applied") + 1] == COPENHAGEN.title


@pytest.mark.pictures
def test_workbook_holds_what_an_auditor_needs(tmp_path):
    assessment = check(**ARRAY)
    workbook = saved(assessment, tmp_path / "r.xlsx")
    values = {sheet.title: [cell.value for cell in cells(sheet)] for sheet in workbook}
    assert {"COMPLIANT with Copenhagen 1948.", 1223, "Approved by"} <= {*values["Summary"]}
    assert {doubt.text for doubt in assessment.doubts} <= {*values["Summary"]}
    assert "Copenhagen 1948: Ebert 1970, section 4" in values["Findings"]
    assert {"1E", "2F", "eq. 4, 6"} <= {*values["Calculation"]}
    assert {assessment.fingerprint, 47.1896, 127} <= {*values["Inputs"]}
    assert len(workbook["Figures"]._images) == 2
    assert workbook["Summary"].page_setup.fitToHeight == 1
    for sheet in (sheet for sheet in workbook if sheet.sheet_state == "visible"):
        assert (sheet.page_setup.paperSize, sheet.sheet_properties.pageSetUpPr.fitToPage) == (
            9,
            True,
        )  # A4
        assert any(cell.data_type == "f" for cell in cells(sheet)) == (sheet.title == "Recompute")


@pytest.mark.parametrize("name", ["=SUM(1) $\\frac{$ &A 東京\uffff\x07x", "#N/A"])
@pytest.mark.pictures
def test_users_text_stays_text(tmp_path, name):
    named = station(name=name)
    workbook = saved(check(stations=[named], station=name, title=name), tmp_path / "r.xlsx")
    found = [cell for sheet in workbook for cell in cells(sheet) if cell.value == named.name]
    assert len(found) >= 4
    assert {cell.data_type for cell in found} == {"s"}


@pytest.mark.parametrize(
    ("proposal", "expected"),
    [({"action": "remove"}, "COMPLIANT."), ({"date": "2020-01-01"}, "UNDETERMINED.")],
)
@pytest.mark.pictures
def test_result_without_figures_still_has_a_workbook(tmp_path, proposal, expected):
    workbook = saved(check(**proposal), tmp_path / "r.xlsx")
    assert expected in [cell.value for cell in cells(workbook["Summary"])]
