"""Tells an e.m.r.p. from an e.r.p. and an e.i.r.p., which refer to other antennas."""

import re
from functools import cache
from typing import NamedTuple

from compliance.files.values.vocabulary import vocabulary


class Reference(NamedTuple):
    to_emrp: float
    """The reference antenna's gain, over the 3 of a short vertical."""
    note: str


REFERENCES = {
    "erp": Reference(1.64 / 3, "taken as e.r.p.; times 1.64/3 gives the e.m.r.p."),
    "eirp": Reference(1 / 3, "taken as e.i.r.p.; a third is the e.m.r.p."),
}


def split_reference(heading: str) -> tuple[str | None, str]:
    """Which of "emrp", "erp" and "eirp" a heading abbreviates, and the rest of the heading."""
    for sense, abbreviation in _abbreviations():
        if abbreviation.search(heading):
            return sense, abbreviation.sub(" ", heading)
    return None, heading


@cache
def _abbreviations() -> list[tuple[str, re.Pattern[str]]]:
    """Outside English, only in capitals or with stops: "par" and "pire" are French words."""
    found = []
    for sense in ("emrp", "eirp", "erp"):
        for language, spellings in vocabulary()["headings"]["emrp"][sense].items():
            for letters in (s.split(".")[:-1] for s in spellings if re.fullmatch(r"(\w\.)+", s)):
                dotted = (r"\.? ?" if language == "en" else r"\. ?").join(letters)
                form = rf"(?:(?i:{dotted})|{''.join(letters).upper()})(?![A-Za-z])\.?"
                found.append((sense, re.compile(rf"(?<![A-Za-z]){form}")))
    return found
