"""The manual's pages, and the blocks of examples in them."""

import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urljoin

from compliance.web.help.manual import chapter, files
from tests.support import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


class Block(NamedTuple):
    language: str
    text: str
    file: str | None
    """The name under which the reader saves it. It ends the sentence before, as in `list.csv`:"""


def blocks_of(page: Path) -> list[Block]:
    pattern = r"(?:`([\w-]+\.(?:csv|toml|txt))`:\n\n)?^```(\w*)\n(.*?)^```"
    found = re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [Block(language, text, file or None) for file, language, text in found]


def blocks(page: str, language: str) -> list[str]:
    return [block.text for block in blocks_of(ROOT / page) if block.language == language]


def page_files(page: Path) -> dict[str, str]:
    return {block.file: block.text for block in blocks_of(page) if block.file}


def name_of(page: Path) -> str:
    return page.relative_to(ROOT).as_posix()


def links_of(page: Path) -> list[str]:
    """The addresses of its links and pictures, as the browser's help has them."""
    name = name_of(page)
    targets = re.findall(r'<(?:a href|img src)="(?!https://)([^"]+)"', str(chapter(name).body))
    return [unquote(urljoin(f"/help/{name}", target)) for target in targets]


def exists(url: str) -> bool:
    name, _, anchor = url.removeprefix("/help/").partition("#")
    return name in files() and (not anchor or anchor in [h.anchor for h in chapter(name).headings])
