"""The manual's links and pictures."""

import pytest

from tests.manual.pages import PAGES, exists, links_of, name_of
from tests.manual.pictures import FOLDER, PICTURES
from tests.support import ROOT

MOST_BYTES = 1_200_000  # the pictures go into the wheel


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_a_file_and_a_heading_that_the_help_serves(page):
    assert [link for link in links_of(page) if not exists(link)] == []


def test_the_readme_leads_to_every_page():
    linked = {link.partition("#")[0] for link in links_of(ROOT / "README.md")}
    assert [page for page in PAGES[1:] if f"/help/{name_of(page)}" not in linked] == []


def test_the_pictures_that_are_shown_are_those_that_the_script_makes():
    made = {f"{name}.png" for name in PICTURES}
    shown = {link for page in PAGES for link in links_of(page) if link.endswith(".png")}
    assert shown == {f"/help/docs/pictures/{name}" for name in made}
    assert {path.name for path in FOLDER.iterdir()} == made
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) < MOST_BYTES
