"""The reference antennas' gains: 3 (short vertical), 1.64 (half-wave dipole), 1 (isotropic)."""

import pytest
from openpyxl import load_workbook

LIST = "Name;Country;kHz;Lat;Lon;{}\nA;SUI;765;46.6;6.7;{}\n"
OF_ERP, OF_EIRP = 54.667, 33.333


@pytest.mark.parametrize(
    ("heading", "told", "emrp_kw"),
    [
        ("e.m.r.p. (kW)", None, 100),
        ("Power (kW EMRP)", None, 100),
        ("ERP (kW)", None, OF_ERP),
        ("Radiated power (kW)", None, OF_ERP),
        ("Power (kW ERP)", None, OF_ERP),
        ("kW e.r.p.", None, OF_ERP),
        ("Puissance (kW PAR)", None, OF_ERP),
        ("EIRP (kW)", None, OF_EIRP),
        ("Radiated power (kW EIRP)", None, OF_EIRP),
        ("Output", "erp_kw", OF_ERP),
        ("Output", "eirp_kw", OF_EIRP),
        ("Radiated power", "eirp_kw", OF_EIRP),
        ("ERP (kW)", "emrp_kw", OF_ERP),
        ("Strahlungsleistung", "emrp_kw", OF_ERP),
        ("Main lobe ERP", "emrp_kw", OF_ERP),
        ("Power (kW ERP)", "power_kw", OF_ERP),
        ("Valeur par site", "emrp_kw", 100),
    ],
)
def test_100_kw_as_emrp(empty, heading, told, emrp_kw):
    content = LIST.format(heading, 100)
    options = ("--column", f"{told}={heading}") if told else ()
    result = empty.imported(content, *options, "--save-mapping", "office.toml")
    (found,) = empty.stations()
    assert (found["emrp_kw"], found["power_kw"]) == pytest.approx((emrp_kw, emrp_kw), abs=0.001)
    assert ("r.p." in (result["columns"][-1]["note"] or "")) == (emrp_kw != 100)
    assert empty.imported(content, "--mapping", "office.toml")["unchanged"] == 1


def test_rejected_rows_stay_an_eirp(empty):
    told = ("--column", "eirp_dbw=Output", "--rejects", "bad.xlsx", "--skip-invalid")
    empty.imported(LIST.format("Output", "x"), *told)
    book = load_workbook(empty.folder / "bad.xlsx")
    book.active["F2"] = 50
    book.save(empty.folder / "bad.xlsx")
    empty.done("import", "bad.xlsx")
    assert empty.stations()[0]["emrp_kw"] == pytest.approx(OF_EIRP, abs=0.001)
