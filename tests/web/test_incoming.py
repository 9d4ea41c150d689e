"""A neighbour's proposal in the browser and the API. Italy's office answers Switzerland."""

import datetime

from tests.web.conftest import SCRIPT


def ago(days):
    return str(datetime.date.today() - datetime.timedelta(days=days))


def test_a_planner_drafts_and_an_approver_signs_in_the_browser(site):
    admin, planner, approver = map(site.signed_in, ("administrator", "planner", "approver"))
    admin.submit("/office", administration="Italy", name=SCRIPT, address="Via 1\r\nRoma")
    assert SCRIPT not in planner.submit("/office/contacts", partner="SUI", language="de").text
    assert "German" in planner.get("/office").text
    typed = {"name": "Nuova", "administration": "SUI", "frequency": "1089", "power": "100"}
    typed |= {
        "latitude": "46.9",
        "longitude": "8.2",
        "antenna": "short-vertical",
        "period": "always",
    }
    result = planner.submit("/check", **typed)
    assert "IT AFFECTS US" in result.text
    assert "Use the maximum towards everybody" in result.text
    assert planner.submit(f"{result.url.path}/case").status_code == 422
    case = planner.submit(f"{result.url.path}/case", published=ago(113)).url.path
    assert '<span class="tag missed">' in planner.get("/").text
    rechecked = planner.submit(f"{case}/recheck", published=ago(13))
    assert "which spares us unless a doubt holds: the safe power is" in rechecked.text
    assert "has drafted" in planner.submit(f"{case}/answer", answer="agreed", spares_us="on").text
    assert planner.submit(f"{case}/apply").status_code == 409
    assert "We agreed up to" in approver.submit(f"{case}/approve").text
    assert "is final at" in planner.submit(f"{case}/apply").text


def test_a_system_records_and_answers_a_neighbour(site):
    planner, approver = site.system("planner"), site.system("approver")
    assert planner.get("/api/v1/office").status_code == 404
    site.system("administrator").put("/api/v1/office", json={"administration": "I"})
    opening = {"proposal": {"station": "Beispielberg", "power_kw": 100}, "published": ago(12)}
    case = planner.post("/api/v1/cases", json=opening).json()
    assert [c["id"] for c in planner.get("/api/v1/cases?direction=incoming").json()] == [case["id"]]
    assert (
        f"DTSTART;VALUE=DATE:{ago(-100).replace('-', '')}" in planner.get("/api/v1/deadlines").text
    )
    url = f"/api/v1/cases/{case['id']}/answer"
    answers = [each.post(url, json={"answer": "objected"}).json() for each in (planner, approver)]
    assert [each["our_answer"]["status"] for each in answers] == ["to-answer", "objected"]
