"""The pieces of Markdown that the pages share."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

WRITTEN_BY_HAND = {
    "antennas": "antennas.md",
    "api": "api.md",
    "notes": "notes.md",
    "plans": "plans.md",
    "proposals": "checks.md",
    "station_lists": "station-lists.md",
}
"""Every link to a page that is not generated, by the name that stands in braces in a text."""
MADE_BY = "This page is made from the code by `python -m tests.manual.reference`."


class Row(NamedTuple):
    """An option, a parameter or a key, with the further cells of its row."""

    name: str
    cells: tuple[str, ...]


def document(*blocks: str) -> str:
    return "\n\n".join(block.strip() for block in (*blocks, MADE_BY) if block) + "\n"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Nothing if there is no row."""
    body = [_line(row) for row in rows]
    return "\n".join([_line(headings), "|---" * len(headings) + "|", *body]) if body else ""


def _line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def anchor(heading: str) -> str:
    return "#" + re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def prose(text: str | None) -> str:
    """A help text or docstring on one line. Options are set as code, and None becomes null."""
    line = re.sub(r"(?<![\w`-])--[a-z][a-z-]*", r"`\g<0>`", " ".join((text or "").split()))
    line = re.sub(r"(^|\. )None\b", r"\1Null", line)
    return re.sub(r"\bNone\b", "null", line)


class Tables:
    """Writes one table after another, and only names the rows that an earlier one has in full."""

    def __init__(self, headings: Sequence[str], *, least_shared: int) -> None:
        self._headings, self._least_shared = headings, least_shared
        self._earlier: dict[str, list[Row]] = {}

    def add(self, title: str, rows: Sequence[Row]) -> str:
        own, sentences = list(rows), []
        while self._earlier:
            source = max(self._earlier, key=lambda each: len({*own} & {*self._earlier[each]}))
            shared = [row for row in own if row in self._earlier[source]]
            if len(shared) < self._least_shared:
                break
            own = [row for row in own if row not in shared]
            names = codes(row.name.split()[0] for row in shared)
            sentences.append(f"It takes these as [`{source}`]({anchor(source)}) does: {names}.")
        self._earlier[title] = own
        written = table(self._headings, ((f"`{row.name}`", *row.cells) for row in own))
        return "\n\n".join(filter(None, [written, *sentences]))
