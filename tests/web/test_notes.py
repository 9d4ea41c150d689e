"""The browser mends a matter with a link, and the API with a code."""

from compliance.resources import bundled
from compliance.web.mends import OFFERS


def test_every_offer_leads_to_a_page(site):
    visitor = site.signed_in("administrator")
    for link in {offer.link for offer in OFFERS.values() if offer.link}:
        link = link.format(value=1 if link.startswith("/cases") else "ge75")
        assert visitor.get(link).status_code == 200, link


def test_an_error_page_links_to_its_mend(site):
    page = site.signed_in("viewer").get("/cases/999")
    assert page.status_code == 404
    assert 'There is no case 999. <a href="/cases">See the cases.</a>' in page.text


def test_a_problem_of_the_api_has_only_the_mend_s_code(site):
    problem = site.system("viewer").get("/api/v1/cases/999").json()
    assert problem["detail"] == "There is no case 999."
    assert problem["mends"] == [{"code": "list-cases", "value": ""}]


def test_a_note_links_to_the_plan_whose_reference_is_not_fixed(site):
    visitor = site.signed_in("administrator")
    plan = bundled("data", "plans", "ge75.toml").read_bytes().replace(b'"ge75"', b'"new"', 1)
    visitor.submit("/plans", file=("new.toml", plan))
    page = visitor.submit("/audit", plan="new").text
    assert 'so stations may be missing. <a href="/plans/new">' in page
    assert "fix-reference" not in page


def test_the_api_s_description_keeps_the_name_of_a_case_s_note(site):
    schemas = site.visitor().get("/openapi.json").json()["components"]["schemas"]
    assert "person" in schemas["Note"]["properties"]
    assert "weight" in schemas["ResultNote"]["properties"]
