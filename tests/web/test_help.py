"""The manual in the browser."""

import re
from pathlib import Path

from compliance import web
from compliance.web.help.manual import chapter, files
from compliance.web.help.topics import TOPICS, help_url
from tests.manual.pages import exists

TEMPLATES = {path.stem for path in Path(web.__file__).with_name("templates").glob("*.html")}


def test_each_pages_help_leads_to_a_heading_of_the_manual():
    assert set(TOPICS) - TEMPLATES == {"incoming_case"}
    assert [name for name in {*TEMPLATES, *TOPICS} if not exists(help_url(name))] == []
    assert not exists("/help/docs/reference/browser.md#no-such-heading")


def test_the_manual_sets_no_style():
    bodies = {name: str(chapter(name).body) for name in files() if name.endswith(".md")}
    assert '<td class="n">' in bodies["docs/treaties/rio-1981.md"]
    assert [name for name, body in bodies.items() if re.search("<[^>]* style=", body)] == []


def test_help_opens_from_a_page_and_serves_only_the_manual(site):
    viewer = site.signed_in("viewer")
    link = re.search('href="([^"]+)">Help<', viewer.get("/trail").text)[1]
    assert link == "/help/docs/tasks/prepare-for-an-audit.md#who-changed-what"
    text = viewer.get(link).text
    assert '<h2 id="who-changed-what">Who changed what?</h2>' in text
    assert (text.count("<h1"), '<img src="../pictures/trail.png"' in text) == (1, True)
    assert '<h2 id="manual">' in viewer.get("/help", follow_redirects=True).text
    assert viewer.get("/help/docs/pictures/check.png").content.startswith(b"\x89PNG")
    assert 'id = "ge75"' in viewer.get("/help/data/plans/ge75.toml").text
    assert viewer.get("/help/pyproject.toml").status_code == 404
