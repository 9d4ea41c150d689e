"""From an empty folder to a register with an administrator, and the checklist after that."""

import mimetypes
import re
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

from compliance.actions import accounts, first_start
from compliance.actions.trail import verify_register
from tests.web.conftest import Site, serving

PASSWORD = "three plain words"


def create(site, code, name="Eva", password=PASSWORD, again=PASSWORD):
    visitor = site.visitor()
    visitor.get("/sign-in")
    fields = {"code": code, "name": name, "password": password, "again": again}
    return visitor, visitor.submit("/first-administrator", **fields)


def test_serve_makes_a_register_and_invites_until_there_is_an_administrator(desk, monkeypatch):
    monkeypatch.setattr("compliance.web.app.server", lambda db: SimpleNamespace(run=list))
    told = desk.done("serve", "--port", 0).err
    code = re.search(r"http://127.0.0.1:\d+/first-administrator#(\S{32})\n", told)[1]
    assert "an empty one was made" in told
    assert code.encode() not in (desk.folder / "compliance.db").read_bytes()
    first_start.add_first_administrator(code, "Eva", PASSWORD, db=None)
    assert desk.done("serve", "--port", 0).err.count("\n") == 1


def test_code_works_once_and_the_checklist_stays_until_all_is_done(tmp_path, monkeypatch):
    first_start.make_missing_register(db := tmp_path / "new.db")
    code, other = (first_start.invite_administrator(db) for _ in range(2))
    monkeypatch.setattr(first_start, "INVITATION_S", -1)
    expired = first_start.invite_administrator(db)
    with serving(db) as url:
        site = Site(url, db, PASSWORD, {})
        assert "code is wrong" in create(site, "guess")[1].text
        assert "code is wrong" in create(site, expired)[1].text
        assert "passwords differ" in create(site, code, again="something else")[1].text
        assert "needs 10 to" in create(site, code, password="short", again="short")[1].text

        def slowly(password, real=first_start.hashed_password):
            time.sleep(0.2)  # all have passed the first look at the code by then
            return real(password)

        monkeypatch.setattr(first_start, "hashed_password", slowly)
        with ThreadPoolExecutor() as pool:
            tries = list(pool.map(create, [site] * 3, (code, code, other), "ABC"))
        assert sorted(response.status_code for _, response in tries) == [200, 404, 404]
        assert len(accounts.list_accounts(db)) == 1
        assert site.visitor().get("/first-administrator").headers["location"] == "/sign-in"
        head = next(visitor for visitor, response in tries if response.status_code == 200)

        def to_do():
            return head.get("/").text.count(">To do<")

        assert to_do() == 4
        head.submit("/office", administration="SUI")
        head.submit("/plans", bundled="ge75")
        assert to_do() == 2
        listed = (
            b"name,administration,frequency_khz,latitude,longitude,power_kw\nA,SUI,999,47,8,1\n"
        )
        preview = head.submit("/import", file=("list.csv", listed))
        assert preview.text.index("Confirm the import") < preview.text.index('id="columns"')
        head.submit(f"{preview.url}/confirm")
        assert to_do() == 1
        fixed = head.submit("/plans/ge75/reference", complete="on")
        assert 'href="/check">Check a change' in fixed.text
        assert "First steps" not in head.get("/").text
    assert verify_register(db).problems == ()


def test_scripts_and_styles_keep_their_types_whatever_the_system_says(request):
    for suffix in (".js", ".css", ".svg"):
        mimetypes.add_type("text/plain", suffix)
    visitor = request.getfixturevalue("site").visitor()
    types = [
        visitor.get(f"/static/{name}").headers["content-type"].partition(";")[0]
        for name in ("app.js", "style.css", "icon.svg")
    ]
    assert types == ["text/javascript", "text/css", "image/svg+xml"]
