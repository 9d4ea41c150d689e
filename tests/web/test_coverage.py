"""Coverage in the browser and the API."""

import re

from tests.web.test_day_and_night import fields
from tests.web.test_rio import text_of


def test_the_page_shows_the_day_and_the_night_of_the_api(site):
    system, proposal = site.system("viewer"), {"station": "Musterdorf", "power_kw": 2}
    day = system.post("/api/v1/coverage", json=proposal).json()
    assert system.post("/api/v1/coverage?step_deg=0", json=proposal).status_code == 422
    assert system.post("/api/v1/scan?by=luck", json=proposal).status_code == 422
    visitor = site.signed_in("viewer")
    (number,) = re.findall(r"station=(\d+)", visitor.get("/check?name=Musterdorf").text)
    form = fields(visitor.get(f"/check?station={number}"))
    check = visitor.submit("/check", **form | {"power": "2"})
    page = visitor.submit(f"{check.url.path}/coverage")
    assert visitor.get(f"{page.url}/map.png?period=night").content.startswith(b"\x89PNG")
    shown = text_of(page)
    for each in (day, day["other_period"]):
        assert f"Above the usable field, by {each['period']}" in shown
        assert f"Proposed {each['population']:,}" in shown
