"""Who may do what, on every route."""

import io
import re
import threading
import time

import pytest

from compliance.actions import accounts, studies
from compliance.actions.trail import verify_register
from compliance.model.account import ROLES
from compliance.web import api_v1, sessions
from compliance.web.app import PAGES, create_app

OPEN = {"/sign-in", "/first-administrator", "/openapi.json", "/api/docs", "/health", "/static"}
# The least role, where it is not viewer. The first pattern that fits counts.
NEEDS = {
    r"POST .*/cases/\d+/(approve|reject)": "approver",
    r"POST .*/cases.*|POST /check/x/case|POST /recordings/x/attach|\w+ /import.*": "planner",
    r"POST /remedies/x/999/case": "planner",
    r"POST .*/stations/\d+/correct": "planner",
    r"POST /plans/x/reference|GET /reference/x": "approver",
    r"\w+ .*/office/contacts.*": "planner",
    r"(POST|PUT|DELETE) .*/office/templates.*": "administrator",
    r"(POST|PUT) .*/office": "administrator",
    r"POST /plans|\w+ /users|POST /account/access": "administrator",
    r"(POST|DELETE) .*/maps.*|GET /maps/x": "administrator",
}
STEPS = ("recheck", "coordinate", "answer", "approve", "reject", "withdraw", "apply", "note")


def requests(*routers):
    """With ids that do not exist, so that what is let in fails harmlessly."""
    for route in (route for router in routers for route in router.routes):
        for step in STEPS if "{step}" in route.path else [""]:
            path = re.sub(r"\{(number|case_id|station_id|token_id)\}", "999", route.path).replace(
                "{step}", step
            )
            path = path.replace("{kind}", "hf")
            if path not in OPEN and path != "/sign-out":
                yield from ((method, re.sub(r"\{\w+\}", "x", path)) for method in route.methods)


def allowed(role, method, path):
    least = next(
        (r for pattern, r in NEEDS.items() if re.fullmatch(pattern, f"{method} {path}")), "viewer"
    )
    return ROLES.index(role) >= ROLES.index(least)


def test_only_the_known_routes_stand_outside_the_routers(site):
    assert {route.path for route in create_app(site.db).routes if hasattr(route, "path")} <= OPEN
    for path in ("/sign-in", "/openapi.json", "/api/docs", "/health", "/static/style.css"):
        response = site.visitor().get(path)
        assert (
            response.status_code,
            "default-src 'none'" in response.headers["content-security-policy"],
        ) == (200, True)
    assert not re.search(r"(src|href)=\"(https?:)?//", site.visitor().get("/api/docs").text)


def test_every_other_route_needs_a_person_or_a_token(site):
    nobody, person = site.visitor(), site.signed_in("administrator")
    pages, api = list(requests(*PAGES)), list(requests(*api_v1.ROUTERS))
    assert (len(pages) > 50, len(api) > 15) == (True, True)
    for method, path in [*pages, ("POST", "/sign-out")]:
        assert nobody.request(method, path).headers["location"].startswith("/sign-in"), path
    for method, path in api:
        for visitor in (nobody, person):  # a cookie opens no API, so the API needs no CSRF token
            response = visitor.request(method, path)
            assert (response.status_code, response.headers["content-type"]) == (
                401,
                "application/problem+json",
            )


@pytest.mark.parametrize("role", ROLES)
def test_each_role_on_every_route(site, role):
    person, system = site.signed_in(role), site.system(role)
    for method, path in requests(*PAGES):
        if path.endswith((".png", ".xlsx")) and "999" not in path and "/x/" not in path:
            path += "?name=none"
        status = person.request(method, path, data={"csrf": person.csrf}).status_code
        assert (status != 403, status < 500) == (allowed(role, method, path), True), (method, path)
    for method, path in requests(*api_v1.ROUTERS):
        status = system.request(method, path, json={}).status_code
        assert (status != 403, status < 500) == (allowed(role, method, path), True), (method, path)


def test_no_form_is_taken_without_its_csrf_token(site):
    person, other = site.signed_in("administrator"), site.signed_in("viewer")
    for path in [
        *(path for method, path in requests(*PAGES) if method == "POST"),
        "/sign-out",
        "/sign-in",
    ]:
        for data in ({}, {"csrf": other.csrf}):
            assert person.post(path, data=data).status_code == 403, path


def test_accounts_of_others_and_their_results_are_closed(site):
    viewer, planner = site.signed_in("viewer"), site.signed_in("planner")
    assert viewer.get("/account?user=approver").status_code == 403
    assert viewer.submit("/account/tokens", user="approver", label="Mine").status_code == 403
    assert viewer.submit("/account/tokens/3/revoke").status_code == 404
    assert viewer.get(planner.submit("/verification").url).status_code == 404


def test_sign_in_is_throttled_and_leads_nowhere_else(site):
    visitor = site.visitor()
    visitor.get("/sign-in")
    statuses = [
        visitor.submit("/sign-in", name="VIEWER", password="wrong").status_code for _ in range(5)
    ]
    assert (
        statuses,
        visitor.submit("/sign-in", name="viewer", password=site.password).status_code,
    ) == ([401] * 5, 429)
    for wanted, path in (
        ("//elsewhere.invalid", "/"),
        ("/\\elsewhere.invalid", "/"),
        ("/cases/1", "/cases/1"),
    ):
        visitor.get("/sign-in")
        fields = {
            "csrf": visitor.csrf,
            "name": "planner",
            "password": site.password,
            "next": wanted,
        }
        response = visitor.post("/sign-in", data=fields)
        assert (response.headers["location"], "HttpOnly" in response.headers["set-cookie"]) == (
            path,
            True,
        )


def test_sign_in_and_tokens_end(site, monkeypatch):
    planner, viewer, head = (
        site.signed_in(role) for role in ("planner", "viewer", "administrator")
    )
    head.submit("/account/access", user="planner", role="planner")
    assert site.system("planner").get("/api/v1/plans").status_code == 401
    head.submit("/account/access", user="planner", role="planner", enabled="on")
    assert (
        planner.get("/").status_code,
        site.system("planner").get("/api/v1/plans").status_code,
    ) == (303, 200)
    viewer.submit("/account/tokens/1/revoke")
    assert site.system("viewer").get("/api/v1/plans").status_code == 401
    assert head.submit("/account/access", user="administrator", role="viewer").status_code == 422
    monkeypatch.setattr(sessions, "LONGEST_S", 0)
    assert viewer.get("/").status_code == 303
    assert verify_register(site.db).problems == ()


def test_commands_manage_accounts_and_keep_no_secret(office, monkeypatch):
    def with_password(password):
        monkeypatch.setattr("sys.stdin", io.StringIO(password + "\n"))
        return office

    assert "10 to" in with_password("short").refused("user", "add", "Eva", "--role", "planner")
    with_password("three plain words").done("user", "add", "Eva", "--role", "planner")
    assert "already" in office.refused("user", "add", "EVA", "--role", "viewer", "--no-password")
    token = office.done("user", "token", "eva").out.strip()
    assert (
        accounts.by_password(None, "eva", "three plain words")
        == accounts.by_token(None, token)
        is not None
    )
    stored = (office.folder / "compliance.db").read_bytes()
    assert (b"$argon2id$" in stored, b"plain words" in stored, token.encode() in stored) == (
        True,
        False,
        False,
    )
    assert "argon2" not in office.done("log", "--json").out
    office.done("user", "revoke", "Eva", 1)
    office.done("user", "change", "Eva", "--disable")
    assert (
        accounts.by_token(None, token),
        accounts.by_password(None, "Eva", "three plain words"),
    ) == (None, None)
    office.sql("UPDATE accounts SET role = 'approver'")
    assert "The user eva differs" in office.run("verify").out


def test_upload_is_limited(site):
    planner = site.signed_in("planner")
    response = planner.submit("/import", file=("big.csv", bytes(50_000_001)))
    assert (response.status_code, "50 MB" in response.text) == (413, True)
    unannounced = (bytes(1_000_000) for _ in range(51))
    response = site.system("planner").post("/api/v1/checks", content=unannounced)
    assert (response.status_code, "50 MB" in response.json()["detail"]) == (413, True)


def test_long_work_shows_its_progress_and_blocks_nobody(site, monkeypatch):
    release, real = threading.Event(), studies.audit

    def slow(plan_id, *, db, progress):
        progress("Standing", 3, 11)
        release.wait(30)
        return real(plan_id, db=db)

    monkeypatch.setattr(studies, "audit", slow)
    viewer = site.signed_in("viewer")
    running = viewer.post(
        "/audit", data={"csrf": viewer.csrf, "plan": "ge75"}, follow_redirects=True
    )
    assert (running.status_code, "Standing: 3 of 11" in running.text) == (202, True)
    assert site.signed_in("planner").submit("/cases/1/note", text="Meanwhile").status_code == 200
    release.set()
    while (done := viewer.get(running.url)).status_code == 202:
        time.sleep(0.1)
    assert "11 stations under Geneva 1975" in done.text
