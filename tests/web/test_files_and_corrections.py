"""Attachments, the whole file, and a station's id and corrections, in the browser and the API."""

import io
import zipfile

import pytest

from compliance.reports.check.workbook import figures_workbook
from tests.web.conftest import SCRIPT


@pytest.fixture(autouse=True)
def _no_pictures(monkeypatch):
    monkeypatch.setattr("compliance.reports.cases.workbook.assessment_workbook", figures_workbook)


def test_files_come_back_as_downloads_only(site):
    person, system = site.signed_in("planner"), site.system("planner")
    page = person.submit(
        "/cases/1/attachments", ("<b>é.html", SCRIPT.encode()), attachment_partner="France"
    )
    assert ("&lt;b&gt;é.html" in page.text, "other, France" in page.text) == (True, True)
    assert "Choose a file." in person.submit("/cases/1/attachments").text
    sent = system.post(
        "/api/v1/cases/1/attachments", params={"name": '../a"\r\nb: c.svg'}, content=b"abc"
    )
    assert (sent.status_code, sent.json()["number"]) == (201, 2)
    for response, content, name in (
        (
            person.get("/cases/1/attachments/1"),
            SCRIPT.encode(),
            "\"_b__.html\"; filename*=UTF-8''_b_%C3%A9.html",
        ),
        (
            system.get(sent.headers["location"]),
            b"abc",
            "\"a__b__c.svg\"; filename*=UTF-8''a_%20b_%20c.svg",
        ),
    ):
        assert response.content == content
        assert response.headers["content-disposition"] == f"attachment; filename={name}"
        assert response.headers["content-type"] == "application/octet-stream"
        assert response.headers["x-content-type-options"] == "nosniff"
    for response in (person.get("/cases/1/file.zip"), system.get("/api/v1/cases/1/file")):
        names = zipfile.ZipFile(io.BytesIO(response.content)).namelist()
        assert names[-3:-1] == ["attachments/001-_b_é.html", "attachments/002-a_ b_ c.svg"]


def test_limit_is_that_of_the_file_and_not_of_its_form(site, monkeypatch):
    monkeypatch.setattr("compliance.web.app.UPLOAD_LIMIT", 1_000_000)
    monkeypatch.setattr("compliance.actions.cases.attachments.ATTACHMENT_LIMIT_MB", 1)
    person = site.signed_in("planner")
    assert person.submit("/cases/1/attachments", ("a", bytes(1_000_000))).status_code == 200
    assert "limit of 1 MB" in person.submit("/cases/1/attachments", ("a", bytes(1_000_001))).text


def test_station_is_corrected_under_its_id(site):
    person, system = site.signed_in("planner"), site.system("planner")
    (row,) = system.get("/api/v1/stations?name=Musterdorf").json()
    path = f"/stations/{row['id']}"
    assert system.get(f"/api/v1{path}").json() == row
    assert system.get("/api/v1/stations/999").status_code == 404

    refused = system.post(f"/api/v1{path}/correct", json={"power_kw": 5, "reason": "More"})
    assert (refused.status_code, "needs a case" in refused.json()["detail"]) == (409, True)
    assert system.post(f"/api/v1{path}/correct", json={"name": "Dorf"}).status_code == 422
    done = system.post(f"/api/v1{path}/correct", json={"name": "Dorf", "reason": "Misspelt"})
    assert [(s["id"], s["name"]) for s in done.json()["stations"]] == [(row["id"], "Dorf")]

    # A page from before that correction does not undo it.
    form = {"name": row["name"], "seen_name": row["name"], "remark": SCRIPT}
    assert "Fill this in." in person.submit(f"{path}/correct", **form).text
    page = person.submit(f"{path}/correct", **form, reason="Heard by telephone").text
    assert (SCRIPT in page, "Heard by telephone" in page, "Misspelt" in page) == (False, True, True)
    now = system.get(f"/api/v1{path}").json()
    assert (now["name"], now["remark"]) == ("Dorf", SCRIPT)
    assert "/correct" not in site.signed_in("viewer").get(path).text
