"""Remedies in the browser and the API."""

import re
import tomllib

from compliance.actions.plans import load_plan
from tests.support import cap, treaty


def test_from_a_check_that_fails_to_a_case_that_passes(site):
    channels = [{"frequency_khz": 1750, "administrations": ["SUI"], "source": "Art. 2"}]
    plan = treaty(cap(20, period="night"), cap(100), channels=channels)
    load_plan(plan, db=site.db, person="setup", reason="Test")
    visitor = site.signed_in("planner")
    form = {"name": "Neu", "administration": "SUI", "latitude": "47", "longitude": "8"}
    form |= {"frequency": "1750 kHz", "antenna": "vertical:0.625wl", "period": "always"}
    check = visitor.submit("/check", power="50 kW", plan="treaty", **form)
    (action,) = re.findall(r'action="(\S+/remedies)"', check.text)
    page = visitor.submit(action)
    url = page.url.path
    assert "The best is 50 kW by day and 20 kW by night." in page.text

    saved = tomllib.loads(visitor.get(f"{url}/1/proposal.toml").text)
    assert (saved["action"], saved["night"]["power_kw"]) == ("add", 20)
    assert visitor.get(f"{url}/report.xlsx").content[:2] == b"PK"
    missing = (visitor.get(f"{url}/{end}") for end in ("3/proposal.toml", "chart.png"))
    assert [response.status_code for response in missing] == [404, 404]
    again = visitor.submit(f"{url}/1/check")
    assert ("Find what would pass" in again.text, "verdict compliant" in again.text) == (
        False,
        True,
    )
    assert 'value="20 kW"' in visitor.get(f"{again.url.path}?edit=1").text
    first, second = (visitor.submit(f"{url}/1/case").url.path for _ in range(2))
    assert first == second

    api = site.system("viewer")
    case = api.get(f"/api/v1{first}").json()
    assert case["assessments"][0]["verdict"] == "compliant"
    result = api.post("/api/v1/remedies", json=saved | {"night": {"power_kw": 30}}).json()
    (remedy,) = result["remedies"]
    assert (remedy["kind"], remedy["max_power_kw"], remedy["file"]) == ("night-power", 20, None)
    assert api.post("/api/v1/checks", json=remedy["proposal"]).json()["verdict"] == "compliant"
    assert api.post("/api/v1/remedies/workbook", json=saved).content[:2] == b"PK"
