"""Gives a number the unit, hemisphere or scale with which its format shows it."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from compliance.model.stations.station_list import Cell

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general)|[eE][-+]0+|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+\.?\d*)\]")
_MINUS = re.compile(r"^\s*[-−–]\s*$")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
MEANINGFUL = re.compile(r"""[^\W\d_]|[°'"′″%]""")
"""Text beside a figure that says something of it, as a currency sign or a bracket does not."""


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    texts: tuple[str, ...]
    """Before, between and after the groups of digits."""
    groups: tuple[str, ...]
    is_percent: bool
    """It has a % that is not in quotation marks."""

    @property
    def scale(self) -> float:
        """Each comma after the last digit divides by a thousand."""
        last = self.groups[-1] if self.groups else ""
        return 0.01 if self.is_percent else 1000.0 ** (len(last) - len(last.rstrip(",")))

    @property
    def has_minus(self) -> bool:
        """Before or after the digits; but the dash of 5.- only says that there are no decimals."""
        is_whole = not self.groups or self.groups[-1].endswith(".")
        ends = self.texts[:1] if is_whole else (self.texts[0], self.texts[-1])
        return bool(self.groups) and any(map(_MINUS.search, ends))

    @property
    def matters(self) -> bool:
        return self.scale != 1 or any(map(MEANINGFUL.search, self.texts))


def matters(code: str) -> bool:
    sections = _sections(code)
    return any(s.matters for s in sections) or sections[0].has_minus or bool(_around_text(code))


def formatted_text(text: str, code: str) -> str:
    """With what a format such as @" W" puts around it."""
    around = _around_text(code)
    return text.join(around) if around and text.strip() else text


def _around_text(code: str) -> list[str]:
    """The texts on either side of the @ of a format's last section, if they say anything."""
    texts = [""]
    for token in _TOKEN.findall(code):
        if token == ";":
            texts = [""]
        elif token == "@":
            texts.append("")
        else:
            texts[-1] += _literal(token)
    says_more = any(map(MEANINGFUL.search, texts)) or _MINUS.search(texts[0])
    return texts if len(texts) > 1 and says_more else []


def _literal(token: str) -> str:
    """What a token shows of itself. [$W-807] is a currency named W, in Swiss German."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*@":
        return ""
    return token[1:-1] if token[0] == '"' else token[-1]


def formatted(value: float, code: str) -> Cell:
    """With all its digits, however few the format shows."""
    sections = _sections(code)
    if any(section.condition for section in sections):
        fitting = (
            s for s in sections if not s.condition or _TESTS[s.condition[0]](value, s.condition[1])
        )
        section = next(fitting, sections[-1])
        unsigned = section.condition in (("<", 0), ("<=", 0)) or (
            len(sections) == 2 and sections[0].condition in ((">", 0), (">=", 0))
        )
    else:
        unsigned = value < 0 and len(sections) > 1
        section = sections[1 if unsigned else 2 if value == 0 and len(sections) > 2 else 0]
    if not section.groups and (around := _around_text(code)) and len(sections) == 1:
        return plain(value).join(around)
    if value > 0 and section.has_minus:
        value, unsigned = -value, False
    elif value < 0 and sections[0].has_minus and not sections[0].condition:
        if not unsigned:
            return f"-{plain(value)}"  # as it is shown, which no reader takes for a figure
        value = value if section.has_minus else -value
    if not section.groups or not section.matters:
        return value
    value /= section.scale
    if not any(map(MEANINGFUL.search, section.texts)):
        return value
    first, *others = section.texts
    # A negative number loses its sign only to a hemisphere, not to red ink or brackets.
    sign = "-" if value < 0 and not (unsigned and hemisphere("".join(section.texts))) else ""
    groups = _digits(abs(value), section.groups)
    body = "".join(digits + text for digits, text in zip(groups, others, strict=True))
    if first.strip() in ("-", "("):
        return sign + body.replace(")", "").strip()
    return f"{first}{sign}{body}".strip()


def trailing_hemisphere(code: str) -> str:
    """Of an angle that is kept as a time of day."""
    return hemisphere(_sections(code)[0].texts[-1])


def hemisphere(text: str) -> str:
    letters = re.findall(r"[^\W\d_º]+", text)
    return letters[0] if letters in (["N"], ["S"], ["E"], ["W"], ["O"]) else ""


def plain(value: float) -> str:
    """A number as text in which the point cannot be taken for a mark of thousands."""
    text = f"{value:.15g}"
    return text + "0" * bool(re.search(r"\.\d{3}$", text))


def _digits(value: float, groups: tuple[str, ...]) -> list[str]:
    """The digits for each group of a format such as 00°00'00, filled from the right."""
    if len(groups) == 1:
        return [plain(value)]
    whole, point, decimals = plain(value).partition(".")
    found: list[str] = []
    for group in reversed(groups[1:]):
        width = len(re.findall("[0#?]", group.partition(".")[0]))
        cut = max(len(whole) - width, 0)
        whole, found = whole[:cut], [whole[cut:].zfill(width), *found]
    found[-1] += point + decimals
    return [whole or "0", *found]


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    """For positive numbers, negative ones and zero, unless they state their own conditions."""
    sections = []
    condition, texts, groups, is_percent = None, [""], list[str](), False
    for token in (*_TOKEN.findall(code), ";"):
        in_digits = bool(groups) and not texts[-1]
        if token == ";":
            sections.append(_Section(condition, tuple(texts), tuple(groups), is_percent))
            condition, texts, groups, is_percent = None, [""], [], False
        elif match := _CONDITION.fullmatch(token):
            condition = (match[1], float(match[2]))
        elif re.fullmatch(r"(?i)[0#?.]|general|e[-+]0+|[ymdhs]|\[[hms]+\]", token) or (
            token == "," and in_digits
        ):
            if not in_digits:
                groups.append("")
                texts.append("")
            groups[-1] += token
        else:
            texts[-1] += _literal(token)
            is_percent |= token == "%"
    # A space or an apostrophe between digits may only group the thousands.
    return [
        s._replace(texts=(s.texts[0], s.texts[-1]), groups=("".join(s.groups),))
        if len(s.groups) > 1 and all(text in " '’\u00a0" for text in s.texts[1:-1])
        else s
        for s in sections[:3]
    ]
