"""Each study from its form to its result, with the pictures that the page names."""

import html
import re

from tests.measurements.test_evidence import recording
from tests.web.test_day_and_night import fields


def shown(visitor, response):
    """The page's text, once each of its pictures has been fetched."""
    assert response.status_code == 200, response.text
    for source in re.findall(r'<img [^>]*src="(.+?)"', response.text):
        assert visitor.get(html.unescape(source)).content.startswith(b"\x89PNG"), source
    return response.text


def test_an_audit_and_a_verification(site):
    viewer = site.signed_in("viewer")
    audit = viewer.submit("/audit", plan="rj81")
    assert "10 stations under Rio 1981: 10 compliant" in shown(viewer, audit)
    assert "the trail is unbroken" in viewer.submit("/verification").text


def test_the_plan_of_the_offices_region_is_offered_first(site):
    head = site.signed_in("administrator")
    for symbol, plan in (("SUI", "ge75"), ("URG", "rj81")):
        head.submit("/office", administration=symbol)
        for path in ("/audit", "/map"):
            assert re.search('<option value="(.+?)"', head.get(path).text)[1] == plan


def test_a_channel_that_was_found_can_be_checked(site):
    viewer = site.signed_in("viewer")
    (number,) = re.findall(r"station=(\d+)", viewer.get("/check?name=Musterdorf").text)
    form = fields(viewer.get(f"/scan?station={number}"))
    found = viewer.submit("/scan", **form | {"power": "10"}).text
    assert "Channels for MUSTERDORF" in found
    row = found.partition("Check 1089 kHz")[0].rpartition("<form")[2]
    offered = dict(re.findall(r'name="(\w+)" value="(.*?)"', row))
    assert "NEEDS-COORDINATION under Geneva 1975" in shown(
        viewer, viewer.submit("/check", **offered)
    )


def test_both_links(site):
    viewer = site.signed_in("viewer")
    path = {"start": "46N49 7E24", "end": "59.3,18.1", "frequency": "9,5 MHz"}
    layer = {"month": "6", "sunspots": "80", "fo": "5,2", "height": "300"}
    assert "At 12:00 UTC in June" in shown(viewer, viewer.submit("/links/hf", **path, **layer))
    example = dict(
        re.findall(r'<input id="(\w+)"[^>]* value="([^"]+)"', viewer.get("/links/tropo").text)
    )
    assert "221.4" in shown(viewer, viewer.submit("/links/tropo", **example))


def test_a_recording_becomes_evidence_in_a_case(site, desk):
    planner = site.signed_in("planner")
    log = (desk.folder / recording(desk, 12, 45, spread=2)).read_bytes()
    result = planner.submit("/recordings", ("log.csv", log), case=3, site="55N24 13E42")
    assert "COMPLIANT by night" in shown(planner, result)
    attach = re.search(r'action="(/recordings/.+?/attach)"', result.text)[1]
    assert "Attached by planner" in planner.submit(attach).text


def test_the_pictures_that_stand_in_for_the_live_map(site):
    viewer = site.signed_in("viewer")
    for path in ("/stations", "/stations/2", "/cases/1"):
        assert "<img " in shown(viewer, viewer.get(path))
