"""A case's time limit and a plan's newer edition, in the browser and the API."""

import datetime

import pytest

from tests.plan.test_editions import EARLIER, HEAD


def publish(site, days_ago):
    """Moves the asking of the demo's first case back. Gives the case."""
    api, day = site.system("planner"), datetime.date.today() - datetime.timedelta(days=days_ago)
    for partner in api.get("/api/v1/cases/1").json()["coordination"]:
        asking = {"reply": "asked", "date": str(day), "reason": "On file"}
        case = api.post(
            "/api/v1/cases/1/coordinate",
            json=asking | {"administration": partner["administration"]},
        ).json()
    return case


@pytest.mark.parametrize(
    ("days_ago", "status", "words"),
    [
        (200, "running", None),
        (340, "ending", "must be approved"),
        (370, "expired", "had to be final"),
    ],
)
def test_desk_list_and_case_show_the_limit(site, days_ago, status, words):
    expiry = publish(site, days_ago)["expiry"]
    assert expiry["status"] == status
    visitor = site.signed_in("planner")
    desk, listing, case = (visitor.get(path).text for path in ("/", "/cases", "/cases/1"))
    assert all(expiry["last_day"] in page for page in (desk, listing, case))
    assert ("Time limits" in desk, f'"tag {status}"' in listing) == (bool(words), bool(words))
    assert not words or (words in desk and words in case)


def test_browser_refuses_a_late_approval_and_starts_anew(site):
    seen = publish(site, 370)["version"]
    visitor = site.signed_in("approver")
    assert 'name="restart"' in visitor.get("/cases/1").text
    refused = visitor.submit("/cases/1/approve", exception="Urgent")
    assert (refused.status_code, refused.text.count("had to be final")) == (409, 1)
    assert "Next: a new start" in visitor.submit("/cases/1/recheck").text
    assert "Next: ask" in visitor.submit("/cases/1/recheck", restart="on").text
    stale = visitor.submit("/cases/1/approve", version=seen).text
    assert "The procedure was started anew." in stale
    assert "changed the proposal" not in stale


def test_api_refuses_a_late_approval_and_starts_anew(site):
    publish(site, 370)
    api = site.system("approver")
    problem = api.post("/api/v1/cases/1/approve", json={}).json()
    assert (problem["status"], problem["mends"]) == (409, [{"code": "restart-case", "value": "1"}])
    case = api.post("/api/v1/cases/1/recheck", json={"restart": True}).json()
    assert (case["revision"], case["expiry"]) == (2, None)


def test_plan_pages_and_api_tell_of_the_newer_edition_and_load_it(site):
    visitor, api = site.signed_in("administrator"), site.system("viewer")
    assert HEAD in visitor.submit("/plans", file=("ge75.toml", EARLIER.read_bytes())).text
    listing = visitor.get("/plans").text
    assert HEAD in listing
    assert 'name="bundled" value="ge75"' in listing
    assert HEAD in api.get("/api/v1/plans/ge75").json()["notes"][0]["text"]
    page = visitor.submit("/plans", bundled="ge75").text
    assert HEAD not in page
    assert "final within 12 months of its publication, with a reminder 2 months before" in page
    assert [plan["notes"] for plan in api.get("/api/v1/plans").json()] == [[], [], []]
