"""The bundled manual as HTML. Its files keep their paths, so their links need no rewriting."""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markupsafe import Markup

from compliance.resources import bundled

CONTENTS = "README.md"
_SERVED = (CONTENTS, "LICENSE", "docs/**/*.md", "docs/**/*.png", "data/*.toml", "data/plans/*.toml")
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


class Heading(NamedTuple):
    level: int
    anchor: str
    text: str


class Chapter(NamedTuple):
    headings: tuple[Heading, ...]
    """The first is its title."""
    body: Markup
    """All that follows the title."""


@cache
def files() -> dict[str, Path]:
    """All that is served: the pages, and the pictures and examples that they link to."""
    root = bundled()
    return {path.relative_to(root).as_posix(): path for kind in _SERVED for path in root.glob(kind)}


@cache
def chapter(name: str) -> Chapter:
    tokens = _MARKDOWN.parse(files()[name].read_text(encoding="utf-8"))
    headings: list[Heading] = []
    seen: Counter[str] = Counter()
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            text = "".join(part.content for part in tokens[place + 1].children or ())
            stem = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")  # as GitHub has it
            anchor = f"{stem}-{seen[stem]}" if seen[stem] else stem
            seen[stem] += 1
            token.attrSet("id", anchor)
            headings.append(Heading(int(token.tag[1]), anchor, text))
        elif token.attrs.pop("style", None) == "text-align:right":  # the policy forbids styles
            token.attrSet("class", "n")
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {}).partition("</h1>")[2]
    # What may scroll sideways must be within the keyboard's reach.
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    return Chapter(tuple(headings), Markup(html))
