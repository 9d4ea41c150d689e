"""The office that `demo --serve` shows."""

import datetime

import pytest

from compliance.actions import accounts, cases, demo, stations
from compliance.radio.earth.territories import country_at
from tests.manual.pages import blocks
from tests.web.conftest import Site, serving


def test_the_office_has_each_stage_and_keeps_the_manuals_figures(desk, monkeypatch, capsys):
    """One test, as filling the office takes seconds."""
    db = desk.folder / "demo" / "office.db"
    demo.furnish_office(db, "setup")
    password = demo.furnish_office(db, "setup")  # a second start adds nothing
    assert [path.name for path in db.parent.iterdir()] == ["office.db"]
    found = stations.stations_by_id(db, stations.Filter())
    assert len(found) > 250
    assert [s.name for s in found.values() if country_at(s.position) != s.administration] == []
    every = cases.list_cases(db, closed_too=True)
    assert len(every) == 11
    assert {case.state for case in every} == {
        "open",
        "approved",
        "applied",
        "rejected",
        "withdrawn",
    }
    assert every[0].our_answer.status == "to-answer"
    assert every[0].due - every[0].revisions[0].day <= datetime.timedelta(days=10)

    with serving(str(db)) as url:
        viewer = Site(url, str(db), password, {}).signed_in("viewer")
        assert 'action="/demo/paper"' in viewer.get("/").text
        paper = viewer.submit("/demo/paper")
        assert "1,223 kW" in paper.text
        assert 'value="1970-06-01"' in viewer.get(f"{paper.url}?edit=1").text
        number = next(n for n, station in found.items() if station.name == "Beromünster")
        today = viewer.submit("/check", station=number, power="145")
        assert "NON-COMPLIANT" in today.text
        for shown in (
            viewer.get(f"/stations/{number}"),
            viewer.get(f"/check?station={number}"),
            today,
        ):
            assert "not on the raster of Geneva 1975" in shown.text
        assert "/demo/paper" not in viewer.get("/stations/1").text

        monkeypatch.setenv("COMPLIANCE_URL", url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        for role in ("planner", "approver"):
            token = accounts.add_token(role, "Test", db=db, person="setup")
            monkeypatch.setenv(f"{role.upper()}_TOKEN", token.secret)
        exec(blocks("docs/reference/api.md", "python")[0], {})
        assert capsys.readouterr().out == blocks("docs/reference/api.md", "text")[0]


def test_an_interrupted_start_leaves_no_register(tmp_path, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(demo, "load_plan", interrupt)
    with pytest.raises(KeyboardInterrupt):
        demo.furnish_office(tmp_path / "office.db", "setup")
    assert list(tmp_path.iterdir()) == []


def test_no_other_register_offers_the_papers_case(site):
    viewer = site.signed_in("viewer")
    assert "/demo/paper" not in viewer.get("/").text
    assert viewer.submit("/demo/paper").status_code == 404
