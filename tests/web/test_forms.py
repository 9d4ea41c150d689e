"""Forms take what people type, and keep it when something is wrong."""

import html
import re

import pytest

from compliance.actions import cases, stations
from compliance.web.pages.proposal_form import fields_of
from tests.support import DEMO
from tests.web.conftest import SCRIPT

NEW = {
    "name": SCRIPT,
    "administration": "Schweiz",
    "power": "1,2 kW",
    "frequency": "1.089 MHz",
    "antenna": "vertical:69m",
    "latitude": "47N11",
    "longitude": "8° 10' E",
    "period": "always",
}


@pytest.mark.parametrize(
    ("field", "text", "expected"),
    [
        ("power", "1,200", "could mean 1200 or 1.2"),
        ("latitude", "147", "at most 90"),
        ("longitude", "", "Fill this in"),
        ("antenna", SCRIPT, "is not a known kind"),
        ("administration", "Swizerland", "SUI"),
        ("date", "1.6.1970", "not a date"),
    ],
)
def test_error_stands_beside_its_field_and_keeps_what_was_typed(site, field, text, expected):
    response = site.signed_in("viewer").submit("/check", **NEW | {field: text})
    page = html.unescape(response.text)
    assert (response.status_code, SCRIPT in response.text) == (422, False)
    assert expected in re.search(rf'class="error" id="{field}-help">(.*)', page)[1]
    assert all(f'value="{typed}"' in page for typed in (NEW | {field: text}).values())


def test_name_stays_text_on_every_page(site):
    planner = site.signed_in("administrator")
    result = planner.submit("/check", **NEW, title=SCRIPT)
    case = planner.submit(f"{result.url.path}/case", applicant=SCRIPT)
    assert case.url.path == "/cases/4", case.text
    assert planner.submit(f"{result.url.path}/case", applicant=SCRIPT).url == case.url
    assert cases.case_file(4, db=site.db).case.station.latitude == pytest.approx(47 + 11 / 60)
    listed = f"name,country,kHz,lat,lon,kW\n{SCRIPT},F,1089,46,5,50\n{SCRIPT},F,1089,146,5,50\n"
    preview = planner.submit("/import", file=(f"{SCRIPT}.csv", listed.encode()))
    assert planner.submit(f"{preview.url.path}/confirm").status_code == 422
    planner.submit(f"{preview.url.path}/confirm", skip_invalid="on")
    pages = [
        result,
        preview,
        planner.submit("/cases/4/note", text=SCRIPT),
        planner.submit("/audit", plan="ge75"),
        planner.submit("/users", name=SCRIPT, role="viewer"),
        planner.submit("/check", station=3, power="50"),
        *(
            planner.get(path)
            for path in (
                "/",
                "/stations",
                "/stations/22",
                "/check",
                "/check?station=22",
                "/check?case=4",
                "/scan?station=22",
                "/cases",
                "/trail",
            )
        ),
    ]
    for response in pages:
        assert (
            response.status_code,
            SCRIPT in response.text,
            html.escape(SCRIPT) in response.text,
        ) == (200, False, True), response.url


def test_refused_step_says_why_and_a_changed_proposal_starts_again(site):
    refused = site.signed_in("approver").submit(
        "/cases/1/approve", approve_reason="Typed with care"
    )
    assert (
        refused.status_code,
        "has not answered" in refused.text,
        "Typed with care" in refused.text,
    ) == (409, True, True)
    planner = site.signed_in("planner")
    form = dict(re.findall(r'name="(\w+)"[^>]* value="([^"]*)"', planner.get("/check?case=1").text))
    result = planner.submit("/check", **form | {"power": "2"})
    planner.submit(f"{result.url.path}/case")
    case = cases.case_file(1, db=site.db).case
    assert (len(case.revisions), case.revisions[-1].proposal.new_values, case.next) == (
        2,
        {"power_kw": 2},
        "a decision",
    )


def test_import_is_confirmed_only_as_it_was_shown(site):
    planner = site.signed_in("planner")
    first, second = (
        planner.submit(
            "/import", file=("l.csv", f"name,country,kHz,lat,lon,kW\nA,F,999,46,5,{kw}\n".encode())
        )
        for kw in (1, 2)
    )
    assert "1 added" in planner.submit(f"{first.url.path}/confirm").text
    assert "has changed since" in planner.submit(f"{second.url.path}/confirm").text


def test_import_accounts_for_its_rows_and_offers_the_form_s_own_mends(site):
    content = b"Title\nname,country,kHz,lat,lon,kW\nA,F,999,46,5,1\nB,F,0.999,46,5,1\n"
    page = site.signed_in("planner").submit("/import", file=("l.csv", content)).text
    assert "4 rows with content: 1 taken, 1 rejected, 1 skipped, 1 heading." in page
    assert "may be in MHz. Under" in page and "--column" not in page


def test_uploaded_plan_reads_no_file_of_the_server(site):
    response = site.signed_in("administrator").submit(
        "/plans", file=("p.toml", b'id="p"\ntitle="P"\nground_map="office.db"')
    )
    assert (response.status_code, "names other files" in response.text) == (422, True)


def test_a_breach_that_no_table_shows_stands_beside_the_verdict(site):
    page = site.signed_in("viewer").submit("/check", **NEW | {"frequency": "1485 kHz"}).text
    banner = re.search(r'<div class="verdict non-compliant">(.*?)</div>', page, re.DOTALL)[1]
    assert "exceeds the cap of 1 kW" in banner


def hidden_version(page):
    return re.search(r'name="version" value="(\d+)"', page.text)[1]


def test_step_from_an_old_page_is_refused_with_what_has_changed(site):
    approver, system = site.signed_in("approver"), site.system("planner")
    opening = {"proposal": {"station": "Musterdorf", "power_kw": 1.1}}
    number = system.post("/api/v1/cases", json=opening).json()["id"]
    seen = hidden_version(approver.get(f"/cases/{number}"))
    more = {"proposal": {"station": "Musterdorf", "power_kw": 1.2}}
    system.post(f"/api/v1/cases/{number}/recheck", json=more)
    refused = approver.submit(f"/cases/{number}/approve", version=seen)
    assert refused.status_code == 409
    assert re.search(r"You saw 1\.1 kW.*checked 1\.2 kW", refused.text, re.DOTALL)
    for stale in ({"revision": 1}, {"version": int(seen)}):
        answer = site.system("approver").post(f"/api/v1/cases/{number}/approve", json=stale)
        assert answer.status_code == 409
    approver.submit(f"/cases/{number}/approve", version=hidden_version(refused))
    assert cases.case_file(number, db=site.db).case.state == "approved"


def test_old_page_cannot_turn_an_objection_into_an_agreement(site):
    planner = site.signed_in("planner")
    answer = {"administration": "F", "version": hidden_version(planner.get("/cases/1"))}
    planner.submit("/cases/1/coordinate", reply="objected", **answer)
    refused = planner.submit("/cases/1/coordinate", reply="agreed", **answer)
    assert (refused.status_code, "for France" in refused.text) == (409, True)


def test_only_an_approver_declares_a_new_edition(site):
    extract = (DEMO / "ge75-extract.csv").read_bytes().replace(b"47N00,1,", b"47N00,50,")
    file, planner = ("extract.csv", extract), site.signed_in("planner")
    assert "beyond what is on record" in planner.submit("/import", file=file).text
    assert planner.submit("/import", file=file, edition="Second").status_code == 403
    approver = site.signed_in("approver")
    preview = approver.submit("/import", file=file, edition="Second")
    assert "raises or changes MUSTERDORF" in preview.text
    approver.submit(f"{preview.url.path}/confirm")
    assert "(Second)" in approver.get("/plans/ge75").text


def test_approval_above_the_safe_power_takes_a_reason(site):
    opening = {"proposal": {"station": "Musterdorf", "power_kw": 2}}
    number = site.system("planner").post("/api/v1/cases", json=opening).json()["id"]
    approver = site.signed_in("approver")
    assert 'class="verdict doubtful"' in approver.get(f"/cases/{number}").text
    assert "Give a reason" in approver.submit(f"/cases/{number}/approve").text
    approver.submit(f"/cases/{number}/approve", approve_reason="The classes are known to be A")
    assert cases.case_file(number, db=site.db).case.approval.doubts[0].code == "audio-class"


def test_augmented_array_is_checked_from_the_form(site):
    antenna = (
        'tower-array:{"towers":[{"height_deg":90}],"standard_pattern":true,"pattern_power_kw":1,'
        '"augmentations":[{"azimuth_deg":0,"span_deg":40,"field_mv_m":400}]}'
    )
    result = site.signed_in("planner").submit("/check", **NEW | {"antenna": antenna})
    assert (result.status_code, "1 tower with 1 augmentation" in result.text) == (200, True)


def test_class_is_typed_into_a_proposal_and_stays_with_its_case(site):
    planner = site.signed_in("planner")
    assert "is not a class" in planner.submit("/check", **NEW | {"class": "A or B"}).text
    result = planner.submit("/check", **NEW | {"class": "b"})
    assert "class B" in result.text
    planner.submit(f"{result.url.path}/case")
    assert re.search('name="class"[^>]* value="B"', planner.get("/check?case=4").text)
    case = site.system("planner").get("/api/v1/cases/4").json()
    assert case["revisions"][0]["proposal"]["class"] == "B"


def test_no_case_is_opened_from_a_result_whose_station_has_changed_since(site):
    planner = site.signed_in("planner")
    proposal = {"station": "Fictivalle", "latitude": 46.2}
    row = site.system("viewer").get("/api/v1/stations?name=Fictivalle").json()[0]
    typed = fields_of(stations.station_by_id(site.db, row["id"])) | {"power": "0.4"}
    result = planner.submit("/check", station=row["id"], **typed)
    case = site.system("planner").post("/api/v1/cases", json={"proposal": proposal}).json()
    for step in ("approve", "apply"):
        site.system("approver").post(
            f"/api/v1/cases/{case['id']}/{step}", json={}
        ).raise_for_status()
    refused = planner.submit(f"{result.url.path}/case")
    assert (refused.status_code, "has changed since this result" in refused.text) == (409, True)
