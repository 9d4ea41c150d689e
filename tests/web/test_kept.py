"""Sign-ins, results and typed text outlast a restart, and are shared by server processes."""

import datetime
import html
import io
import json
import re
import threading
import warnings
import zipfile

import pytest

from compliance.actions import cases, studies
from compliance.model.check.proposal import Proposal
from compliance.notes import Mend
from compliance.register.database import writing
from compliance.web import jobs, sessions
from compliance.web.access import COOKIE
from compliance.web.kept.packing import UnreadableError, pack, unpack
from tests.web.conftest import SCRIPT, serving


def test_another_server_shares_sign_ins_results_and_failed_attempts(site):
    viewer, stranger = site.signed_in("viewer"), site.visitor()
    result = viewer.submit("/audit", plan="ge75")
    stranger.get("/sign-in")
    for _ in range(5):
        stranger.submit("/sign-in", name="planner", password="wrong")
    with serving(site.db) as other:
        assert viewer.get(other + result.url.path).text == result.text
        tried = stranger.submit(f"{other}/sign-in", name="planner", password=site.password)
        assert tried.status_code == 429
        secret = viewer.cookies[COOKIE]
        viewer.submit(f"{other}/sign-out")
    assert site.visitor().get("/", headers={"Cookie": f"{COOKIE}={secret}"}).status_code == 303


def test_pages_sign_ins_and_progress_go_on_beside_a_long_writer(site, monkeypatch):
    holding, release = threading.Event(), threading.Event()

    def slow(plan_id, *, db, progress, real=studies.audit):
        with writing(db) as connection:
            # More than SQLite's cache holds, as in a large import.
            connection.exec_driver_sql("CREATE TABLE bulk AS SELECT zeroblob(45000000)")
            progress("Standing", 3, 11)
            holding.set()
            release.wait(30)
            connection.rollback()
        return real(plan_id, db=db)

    monkeypatch.setattr(studies, "audit", slow)
    monkeypatch.setattr(jobs, "SILENCE_S", 0)
    monkeypatch.setattr(jobs, "GRACE_S", 0)
    viewer = site.signed_in("viewer")
    url = viewer.post("/audit", data={"csrf": viewer.csrf, "plan": "ge75"}).headers["location"]
    holding.wait(30)
    with serving(site.db) as other:
        try:
            planner = site.signed_in("planner")
            assert planner.get("/stations").status_code == 200
            assert "Standing: 3 of 11" in viewer.get(url).text
            assert viewer.get(other + url).status_code == 202  # silent, but not taken for lost
        finally:
            release.set()
        while viewer.get(url).status_code == 202:
            pass


def typed_late(site, person, referer):
    data = {"csrf": person.csrf, "text": SCRIPT, "password": "never shown"}
    return person.post("/cases/1/note", data=data, headers={"Referer": referer})


def test_typed_text_comes_back_after_signing_in_and_is_not_acted_on(site, monkeypatch):
    planner, before = site.signed_in("planner"), cases.case_file(1, db=site.db).case
    earlier = planner.csrf
    with monkeypatch.context() as patch:
        patch.setattr(sessions, "LONGEST_S", 0)
        foreign = typed_late(site, planner, "http://elsewhere.invalid/cases/1")
        asked = typed_late(site, planner, f"{site.url}/cases/1/note")
    assert foreign.headers["location"] == "/sign-in"
    assert (asked.status_code, "never shown" in asked.text) == (401, False)
    carried = html.unescape(re.search('name="unsent" value="(.+?)"', asked.text)[1])
    back = planner.submit("/sign-in", name="planner", password=site.password, unsent=carried)
    assert back.url.path == "/cases/1"
    assert f"{html.escape(SCRIPT)}</textarea>" in back.text
    assert re.search(r"<details open>\s*<summary>Add a note", back.text)
    assert "alert(1)" not in site.signed_in("approver").get(back.url).text

    planner.csrf = earlier  # as in a tab that was open all along
    assert typed_late(site, planner, "http://elsewhere.invalid/").status_code == 403
    planner.csrf = earlier
    again = typed_late(site, planner, f"{site.url}/cases/1").headers["location"]
    assert f"{html.escape(SCRIPT)}</textarea>" in planner.get(again).text
    assert cases.case_file(1, db=site.db).case == before

    away = json.dumps(json.loads(carried) | {"page": "//elsewhere.invalid"})
    planner.get("/sign-in")
    fields = {"csrf": planner.csrf, "name": "planner", "password": site.password, "unsent": away}
    assert planner.post("/sign-in", data=fields).headers["location"] == "/"


def test_packing_keeps_values_and_takes_nothing_but_data():
    proposal = Proposal(station="A", power_kw=0.1 + 0.2)
    value = {
        1: (proposal, proposal, [b"\0\xff", "\ud800"], frozenset({float("inf")})),
        Mend("a", "b"): datetime.date(1970, 6, 1),
    }
    back = unpack(pack(value))
    assert (back, back[1][0].model_fields_set) == (value, proposal.model_fields_set)
    with pytest.raises(TypeError):
        pack(lambda: None)
    document = json.loads(zipfile.ZipFile(io.BytesIO(pack(Mend("a")))).read("value.json"))
    for changed in (
        {"version": "0"},
        {"classes": [["compliance.notes", "Mend", ["code"]]]},
        {"classes": [["compliance.notes", "dataclass", ["code", "value"]]]},
        {"classes": [["pathlib", "Path", ["code", "value"]]]},
    ):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            archive.writestr("value.json", json.dumps(document | changed))
        with pytest.raises(UnreadableError):
            unpack(file.getvalue())


def test_first_request_with_a_body_gives_no_warning(site):
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        for path in ("checks", "cases", "cases/999/note"):
            assert site.system("planner").post(f"/api/v1/{path}", json={"x": 1}).status_code == 422
    assert [each for each in given if "alias" in str(each.message)] == []
