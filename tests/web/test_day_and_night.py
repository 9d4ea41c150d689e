"""A proposal for day and night in the browser and the API.

Musterdorf may have 2.425 kW by day, as in the worked example of docs/tasks/check-a-change.md.
"""

import html
import re

from tests.web.test_rio import text_of

PROPOSAL = {"station": "Musterdorf", "day": {"power_kw": 2}, "night": {"power_kw": 50}}


def fields(response):
    found = re.findall(r'<input [^>]*name="(\w+)"[^>]* value="([^"]*)"', response.text)
    return {name: html.unescape(value) for name, value in found if name != "csrf"}


def test_the_form_leads_to_a_case_whose_proposal_it_shows_again(site):
    visitor = site.signed_in("planner")
    (number,) = re.findall(r"station=(\d+)", visitor.get("/check?name=Musterdorf").text)
    form = fields(visitor.get(f"/check?station={number}"))
    result = visitor.submit("/check", **form | {"power": "4", "night_power": "1.5"})
    assert "By day 4 kW needs-coordination 2.425 kW" in text_of(result)
    result = visitor.submit(f"{result.url.path}/maximum", period="day")
    assert "By night 1.5 kW compliant" in text_of(result)
    case = visitor.submit(f"{result.url.path}/case")
    assert "By day 2.425 kW compliant" in text_of(case)
    again = fields(visitor.get(f"/check?case={case.url.path.rpartition('/')[2]}"))
    assert (again["station"], again["day_power"], again["night_power"]) == (
        number,
        "2.425 kW",
        "1.5 kW",
    )


def test_the_api_caps_the_night_alone(site):
    planner, approver = site.system("planner"), site.system("approver")
    case = planner.post("/api/v1/cases", json={"proposal": PROPOSAL}).json()
    url = f"/api/v1/cases/{case['id']}"
    assert case["verdict"] == "needs-coordination"
    assert approver.post(f"{url}/approve", json={}).status_code == 409
    assert approver.post(f"{url}/approve", json={"max_night_power_kw": 1.5}).status_code == 200
    assert approver.post(f"{url}/apply").json()["state"] == "applied"
    rows = planner.get("/api/v1/stations?name=Musterdorf").json()
    assert {row["period"]: row["power_kw"] for row in rows} == {"day": 2, "night": 1.5}
