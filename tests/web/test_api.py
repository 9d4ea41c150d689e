"""The API, as a licensing system uses it."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings

MORE = {"station": "Musterdorf", "power_kw": 2}


def test_json_is_that_of_the_command_line(site, desk):
    api = site.system("viewer")
    pairs = {
        "stations": ["stations"],
        "plans": ["plan", "list"],
        "plans/ge75": ["plan", "show", "ge75"],
        "cases/1": ["case", "show", 1],
        "trail": ["log"],
    }
    for path, command in pairs.items():
        assert (
            api.get(f"/api/v1/{path}").json() == desk.done(*command, "--db", site.db, "--json").json
        ), path
    checked = desk.done("check", "Musterdorf", "--power", "2kW", "--db", site.db, "--json").json
    assert api.post("/api/v1/checks", json=MORE).json() == checked


def test_pages_and_the_feed_give_everything_once(site):
    api, names, url = site.system("viewer"), [], "/api/v1/stations?limit=4"
    while url:
        response = api.get(url)
        names += [station["name"] for station in response.json()]
        url = response.links.get("next", {}).get("url")
    assert (len(set(names)), len(names), response.headers["x-total-count"]) == (21, 21, "21")
    ids = [0]
    while entries := api.get("/api/v1/trail", params={"after": ids[-1], "limit": 10}).json():
        ids += [entry["id"] for entry in entries]
    assert ids == list(range(len(ids)))
    assert len(ids) > 20


def test_repeated_request_opens_one_case(site):
    def opened(proposal, key="order-17"):
        return site.system("planner").post(
            "/api/v1/cases", json={"proposal": proposal}, headers={"Idempotency-Key": key}
        )

    with ThreadPoolExecutor(4) as pool:
        assert {response.json()["id"] for response in pool.map(opened, [MORE] * 4)} == {4}
    assert opened(MORE | {"power_kw": 3}).status_code == 422
    assert opened(MORE, "order-18").json()["id"] == 5


@pytest.mark.parametrize(
    ("path", "body", "status", "expected"),
    [
        ("checks", MORE | {"power_kw": -1}, 422, "body.power_kw: -1 cannot be used"),
        ("checks", {"station": "Musterdof"}, 422, "Did you mean"),
        ("cases/9/apply", None, 404, "no case 9"),
        ("cases/1/apply", None, 409, "Possible: recheck"),
        ("nothing", None, 404, "Not Found"),
    ],
)
def test_errors_are_problems(site, path, body, status, expected):
    response = site.system("planner").post(f"/api/v1/{path}", json=body)
    assert (response.headers["content-type"], response.json()["status"]) == (
        "application/problem+json",
        status,
    )
    assert expected in response.json()["detail"]


def test_requests_generated_from_the_description_get_no_500(site, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for module in (
        "api_v1.checks.workbook_file",
        "responses.case_workbook",
        "responses.partner_workbook",
    ):
        monkeypatch.setattr(f"compliance.web.{module}", lambda *_: b"drawn in other tests")
    schema, statuses = schemathesis.openapi.from_url(f"{site.url}/openapi.json"), set()
    for operation in (found.ok() for found in schema.get_all_operations()):
        is_search = operation.path.split("/")[3:4] in (["scan"], ["remedies"])

        @settings(
            max_examples=2 if is_search else 8,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy())
        def send(case):
            # Hardly any generated name or id would exist, and then no calculation would be reached.
            proposal = case.body.get("proposal", case.body) if isinstance(case.body, dict) else None
            if isinstance(proposal, dict) and "station" in proposal:
                proposal["station"] = "Musterdorf"
            if "case_id" in (case.path_parameters or {}):
                case.path_parameters["case_id"] = int(case.path_parameters["case_id"]) % 5
            response = case.call(
                headers={"Authorization": f"Bearer {site.tokens['administrator']}"}, timeout=60
            )
            statuses.add(response.status_code)
            assert response.status_code < 500, response.text

        send()
    assert {200, 404, 409, 422} <= statuses
