"""The office's maps by upload and by API."""

from tests.plan.world_maps.drawn import layer, soil, zone
from tests.web.conftest import SCRIPT

PADDING = " " * 51_000_000
"""More than any other upload may hold."""


def test_page_loads_and_removes_a_map_of_more_than_50_mb(site):
    person = site.signed_in("administrator")
    assert "holds no map" in person.get("/maps").text
    page = person.submit("/maps", file=("<b>gc_mf.json", layer(soil(10)) + PADDING)).text
    assert "10 mS/m" in page
    assert "&lt;b&gt;gc_mf.json" in page
    assert "Tick this" in person.submit("/maps/remove", kind="conductivity").text
    assert "holds no map" in person.submit("/maps/remove", kind="conductivity", sure="on").text


def test_page_names_the_fault_of_a_map_as_text(site):
    person = site.signed_in("administrator")
    page = person.submit("/maps", file=("map.json", layer(soil(SCRIPT)))).text
    assert "is no plain number" in page
    assert SCRIPT not in page


def test_api_loads_lists_and_removes_a_map(site):
    system = site.system("administrator")
    change = system.post("/api/v1/maps?name=zones.json", content=layer(zone("C")) + PADDING).json()
    assert (change["outcome"], change["map"]["values"]) == ("added", ["C"])
    assert system.get("/api/v1/maps").json() == [change["map"]]
    proposal = {"station": "Musterdorf", "power_kw": 10}
    notes = system.post("/api/v1/checks", json=proposal).json()["notes"]
    assert any("zones.json" in note["text"] for note in notes)
    assert system.post("/api/v1/checks/workbook", json=proposal).status_code == 200
    assert system.post("/api/v1/maps", content="{").status_code == 422
    assert system.delete("/api/v1/maps/noise-zones").json()["outcome"] == "removed"
    assert system.delete("/api/v1/maps/noise-zones").status_code == 404
