"""Reads 47.11 as 47°11' under a heading that says degrees and minutes."""

import re

from compliance.files.stations.columns.column import Column
from compliance.files.values.vocabulary import meaning_of, tokens

_PACKED = re.compile(r"([-+−]?(?:[NSEWO] ?)?\d{1,3})[.,](\d+)°?( ?[NSEWO]?)")
_BETWEEN_TWO = re.compile(r"\s*[;/]\s*|,?\s+(?=[-+−]?[NSEWO]?\d)|(?<=\.\d\d),|(?<=\.\d{4}),")
_SECONDS = re.compile(r"""(?i)\b[dg]\W?m\W?s\b|mm\W?ss|['′]\W{0,2}(?:["″]|'')""")
_MINUTES = re.compile(r"(?i)\bd?dm\b|\b[dg]+[^\w/]mm?\b|[°º]\W{0,2}['′]")


def unpacked(column: Column, texts: list[str]) -> list[str]:
    """With the minutes and seconds set apart, if the heading names them and all figures fit."""
    heading = column.full_heading
    said = {meaning_of(word, "degrees", "minutes", "seconds") for word in tokens(heading)}
    has_seconds = bool(_SECONDS.search(heading)) or {"minutes", "seconds"} <= said
    has_degrees = "degrees" in said or "°" in heading
    if not (has_seconds or _MINUTES.search(heading) or (has_degrees and "minutes" in said)):
        return texts
    angles = {t: _BETWEEN_TWO.split(t) if column.kind == "coordinates" else [t] for t in texts}
    matches = {text: list(map(_PACKED.fullmatch, parts)) for text, parts in angles.items()}
    packed = {text: list(filter(None, found)) for text, found in matches.items() if all(found)}
    for text, found in packed.items():
        if any(m[2][0] > "5" or (has_seconds and m[2][2:3] > "5") for m in found):
            column.warn(
                "packed-degrees",
                f"is read as decimal degrees, though its heading speaks of minutes: {text} would "
                "have 60 or more. Correct the heading or that cell.",
            )
            return texts

    def apart(match: re.Match[str]) -> str:
        digits = match[2].ljust(4, "0")
        rest = f" {digits[2:4]}.{digits[4:]}" if has_seconds else f".{match[2][2:]}"
        return f"{match[1]} {digits[:2]}{rest.removesuffix('.')}{match[3]}"

    return ["; ".join(map(apart, packed[text])) if text in packed else text for text in texts]
