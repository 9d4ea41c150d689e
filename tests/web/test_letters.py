"""Letters and templates in the browser and the API."""

import html

import pytest

from compliance.actions import cases
from compliance.actions.office import set_office
from compliance.model.check.proposal import Proposal
from tests.letters.support import text_of, unzipped
from tests.letters.test_templates import word_file

CASE = 4


@pytest.fixture
def swiss(site):
    set_office(db=site.db, person="setup", administration="SUI")
    proposal = Proposal(station="Musterdorf", power_kw=3)
    cases.open_case(proposal, db=site.db, person="planner", file_reference='"; <b>')
    return site


def test_button_asks_and_the_page_offers_the_letters(swiss):
    planner, url = swiss.signed_in("planner"), f"/cases/{CASE}"
    assert "Ask, and download the letters" in planner.get(url).text
    assert "Ask, and download" not in swiss.signed_in("viewer").get(url).text
    assert planner.get(f"{url}/requests.zip").status_code == 409
    assert planner.submit(f"{url}/ask", version=1).status_code == 409
    page = planner.submit(f"{url}/ask", version=2).text
    assert f'content="0; url={url}/requests.zip"' in page
    assert "Ask, and download" not in page
    assert "F/letter.docx" in unzipped(planner.get(f"{url}/requests.zip").content)
    assert f"{url}/letter.docx?partner=F&kind=reminder" in html.unescape(page)
    letter = planner.get(f"{url}/letter.docx?partner=F&kind=reminder&language=it&their_reference=")
    assert letter.headers["content-disposition"].endswith('"case-4-reminder-F-it.docx"')
    assert 'Nostro riferimento\n"; <b>' in text_of(letter.content)
    assert planner.get(f"{url}/letter.docx?partner=F&language=xx").status_code == 422


def test_administrator_loads_and_resets_a_template_on_the_office_page(swiss):
    person, which = swiss.signed_in("administrator"), {"template_kind": "request"}
    which["template_language"] = "en"
    faulty = person.submit("/office/templates", ("a.docx", word_file("{{ dat }}")), **which)
    assert (faulty.status_code, 'Did you mean "date"' in html.unescape(faulty.text)) == (422, True)
    own = word_file("Ours: {{ station }}")
    assert "<strong>a.docx" in person.submit("/office/templates", ("a.docx", own), **which).text
    assert person.get("/office/templates/request/en").content == own
    assert "a.docx" not in person.submit("/office/templates", reset="on", **which).text


def test_api_asks_writes_and_keeps_templates(swiss):
    api, url = swiss.system("administrator"), f"/api/v1/cases/{CASE}"
    template, own = "/api/v1/office/templates/request/en", word_file("Ours: {{ station }}")
    assert api.put(template, content=b"text").status_code == 422
    assert api.put(template, content=own).json()["templates"][0]["kind"] == "request"
    assert api.get(template).content == own != api.get(f"{template}?bundled=true").content
    sent = unzipped(api.post(f"{url}/ask").content)
    assert text_of(sent["F/letter.docx"]) == "Ours: MUSTERDORF (Switzerland), 1089 kHz"
    assert api.get(url).json()["coordination"][0]["status"] == "asked"
    assert "templates" not in api.delete(template).json()
    assert "Request for agreement" in text_of(api.get(f"{url}/letters/F").content)
    assert api.get(f"{url}/letters/I").status_code == 409
    assert api.get("/api/v1/cases/3/requests").status_code == 409
