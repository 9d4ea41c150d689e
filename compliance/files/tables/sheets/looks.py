"""What a sheet shows beyond its bare values, whatever kind of workbook it is in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from compliance.model.stations.station_list import Cell

Place = tuple[int, int]
"""Row and column, counted from 0."""

_RAISED = str.maketrans("0123456789+-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁽⁾")
_FOOTNOTE = re.compile(r"(?:[(\[]?(?:[1-9]\d?|[a-km]|[*†‡]+)[)\]]?[, ]*)+")


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False


@dataclass
class Looks:
    shown: dict[Place, Cell] = field(default_factory=dict)
    """Cells that show something else than their bare value."""
    formats: dict[Place, str] = field(default_factory=dict)
    """Number formats that may change what a figure means."""
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    """The first and last cell of each range."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    """Struck through as a whole. Such a cell keeps its value."""
    corrected: set[Place] = field(default_factory=set)
    """A part was struck through, and is left out."""
    footnoted: set[Place] = field(default_factory=set)
    """A raised mark at the end is left out."""

    def add_text(self, place: Place, runs: Iterable[tuple[str, Font]]) -> None:
        """A cell whose parts are in different fonts."""
        parts = [(text, font) for text, font in runs if text]
        if any(font.struck and text.strip() for text, font in parts):
            if any(text.strip() and not font.struck for text, font in parts):
                # A space, lest the digits on either side join up.
                parts = [(" ", Font()) if font.struck else (text, font) for text, font in parts]
                self.corrected.add(place)
            else:
                self.struck.add(place)
        filled = [n for n, (text, _) in enumerate(parts) if text.strip()]
        raised = [n for n in filled if parts[n][1].raised]
        if raised == filled:
            raised = []
        elif raised == filled[-1:] and _FOOTNOTE.fullmatch(parts[raised[0]][0].strip()):
            del parts[raised[0] :]
            self.footnoted.add(place)
        texts = (_raised(text) if n in raised else text for n, (text, _) in enumerate(parts))
        self.shown[place] = "".join(texts).strip()


def _raised(text: str) -> str:
    """Raised digits never join a figure. A raised o or 0 is how people type a degree sign."""
    return "°" if text.strip() in ("o", "O", "0") else text.translate(_RAISED)
