"""The manual in the browser."""

import re
from pathlib import Path
from urllib.parse import urljoin

from compliance import web
from compliance.web.help.manual import chapter, files
from compliance.web.help.topics import TOPICS, help_url

TEMPLATES = {path.stem for path in Path(web.__file__).with_name("templates").glob("*.html")}


def exists(url):
    name, _, anchor = url.removeprefix("/help/").partition("#")
    return name in files() and (not anchor or anchor in [h.anchor for h in chapter(name).headings])


def test_each_pages_help_leads_to_a_heading_of_the_manual():
    assert set(TOPICS) <= TEMPLATES
    assert [name for name in TEMPLATES if not exists(help_url(name))] == []
    assert not exists("/help/docs/tasks/web.md#no-such-heading")


def test_the_manuals_links_and_pictures_lead_somewhere_and_it_sets_no_style():
    bodies = {name: str(chapter(name).body) for name in files() if name.endswith(".md")}
    links = [
        (name, urljoin(f"/help/{name}", target))
        for name, body in bodies.items()
        for target in re.findall(r'<(?:a href|img src)="(?!https://)([^"]+)"', body)
    ]
    assert len(links) > 100
    assert [link for link in links if not exists(link[1])] == []
    assert [name for name, body in bodies.items() if re.search("<[^>]* style=", body)] == []


def test_help_opens_from_a_page_and_serves_only_the_manual(site):
    viewer = site.signed_in("viewer")
    link = re.search('href="([^"]+)">Help<', viewer.get("/trail").text)[1]
    assert link == "/help/docs/tasks/cases.md#the-trail"
    text = viewer.get(link).text
    assert '<h2 id="the-trail">The trail</h2>' in text
    assert (text.count("<h1"), "<table>" in text) == (1, True)
    assert '<h2 id="manual">' in viewer.get("/help", follow_redirects=True).text
    assert viewer.get("/help/docs/pictures/check.png").content.startswith(b"\x89PNG")
    assert 'id = "ge75"' in viewer.get("/help/data/plans/ge75.toml").text
    assert viewer.get("/help/pyproject.toml").status_code == 404
