"""A check under Rio 1981 in the browser and the API."""

import re

MORE = {"station": "Villa Ejemplo", "power_kw": 10}


def text_of(response):
    assert response.status_code == 200
    return " ".join(re.sub("<[^>]+>", " ", response.text).split())


def test_the_result_page_shows_the_night_sum_that_the_api_gives(site):
    visitor = site.signed_in("planner")
    (number,) = re.findall(r"station=(\d+)", visitor.get("/check?name=Villa Ejemplo").text)
    form = {"frequency": "1180 kHz", "latitude": "-33", "longitude": "-56", "class": "B"}
    form |= {"station": number, "antenna": "tower:90deg", "period": "always", "modulation": "am"}
    page = text_of(visitor.submit("/check", power="10 kW", **form))
    result = site.system("viewer").post("/api/v1/checks", json=MORE).json()

    (finding,) = [f for f in result["findings"] if f["administration"] == "PRG" and "stations" in f]
    assert "Counted: the strongest" in page
    assert "SAN NINGUNO (PRG) C 1180 co-channel night" in page
    terms = finding["stations"][0]["contour"]["sum"]["terms"]
    assert {term["counted"] for term in terms} == {True, False}
    for term in terms:
        assert f"{term['field_dbuv_m']:.2f} 26 {term['nuisance_dbuv_m']:.2f}" in page
    assert ("Excluded: less than 50 %" in page, "Rise" in page) == (True, False)


def test_the_plan_page_has_tables(site):
    page = text_of(site.signed_in("viewer").get("/plans/rj81"))
    for row in ("Noise zones", "Time groups", "A night any 50 may stay", "B 1 2,500 any"):
        assert row in page
    assert "sea_gain" not in page
