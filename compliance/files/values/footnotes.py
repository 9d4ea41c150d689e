"""Tells the mark of a footnote from the text that it follows."""

import re

_MARK = re.compile(r"(?:[*†‡]\)?|\[(?:\d\d?|[a-f]|note \d\d?)\]|⁽?[⁰¹²³⁴-⁹][⁾)]?| \d\))$")
_POWER_OF_TEN = re.compile(r"(?<![\d.,])10⁻?[⁰¹²³⁴-⁹]+$")
_LONGEST_MARK = 9
_MOST_MARKS = 4


def without_mark(text: str) -> str:
    """Without a final *, †, [1], ¹ or 1). A figure in round brackets may be a second value."""
    if text[-1:].isdecimal() or _POWER_OF_TEN.search(text[-_LONGEST_MARK:]):
        return text
    bare = text
    for _ in range(_MOST_MARKS):
        if not (mark := _MARK.search(bare, max(len(bare) - _LONGEST_MARK, 0))):
            break
        bare = bare[: mark.start()].rstrip()
    # "(1 = Mon, 7)" ends in no mark, and a mark alone stands for something.
    return bare if bare and bare.count("(") <= bare.count(")") else text
