"""What the manual calls a type, in JSON's own words."""

import datetime
from collections.abc import Sequence
from functools import cache
from types import NoneType
from typing import Any, Literal, get_args, get_origin

from compliance.actions.plans import PlanView
from compliance.model import cases
from compliance.model.antenna import Antenna
from compliance.model.antenna.base import BaseAntenna
from compliance.model.design import orientation, people, remedies
from compliance.model.measurements import paths, recording
from compliance.model.plan import audit
from compliance.model.plan.plan import Plan
from compliance.model.plan.rule import Rule
from tests.manual.reference.keys import choices_of, is_object, keys_of, objects_in
from tests.manual.reference.markdown import anchor

FILE_FORMATS = "Plans and antennas"
"""The section for types whose keys are those of a file, which the manual explains elsewhere."""
FAMILIES = (Rule, BaseAntenna)
"""Each has many kinds, and a key that holds any of them is said to hold the family."""

_RENAMED: dict[type, str] = {
    BaseAntenna: "Antenna",
    PlanView: "PlanWithNotes",
    audit.Standing: "AuditedStation",
    cases.CaseView: "Case",
    cases.Note: "CaseNote",
    orientation.Curve: "AxisCurve",
    paths.Span: "ErrorSpan",
    people.Change: "TownChange",
    recording.Source: "RecordingSource",
    remedies.Direction: "RemedyDirection",
}
"""Where the name in the code would stand twice on the page, or says little without its module."""
_PLAIN = {
    str: "text",
    int: "integer",
    float: "number",
    bool: "boolean",
    datetime.date: "date",
    NoneType: "null",
    Any: "anything",
}


def name_of(kind: type) -> str:
    return _RENAMED.get(kind, kind.__name__)


def reached_from(*annotations: Any) -> list[type]:
    """These types and all within them, each before those that it holds."""
    found: dict[type, None] = {}

    def visit(annotation: Any) -> None:
        new = [kind for kind in objects_in(annotation) if kind not in found]
        found.update(dict.fromkeys(new))
        for key in (key for kind in new for key in keys_of(kind)):
            visit(key.annotation)

    for annotation in annotations:
        visit(annotation)
    return list(found)


@cache
def file_formats() -> list[type]:
    return reached_from(BaseAntenna, Antenna, Rule, Plan)


def family_of(kind: type) -> type:
    return next((family for family in FAMILIES if issubclass(kind, family)), kind)


def link_to(kind: type, page: str = "") -> str:
    heading = FILE_FORMATS if kind in file_formats() else name_of(kind)
    return f"[{name_of(family_of(kind))}]({page}{anchor(heading)})"


def described(annotation: Any, page: str = "", *, with_null: bool = True) -> str:
    """As in "list of text, or null". `page` is that of the types, if the words go on another."""
    choices = choices_of(annotation)
    words = dict.fromkeys(w for c in choices if c is not NoneType for w in _words(c, page))
    *others, last = [*words, *["null"] * (with_null and NoneType in choices)]
    if last == "null" and any(" of " in word for word in others):
        return f"{', '.join(others)}, or null"
    return f"{', '.join(others)} or {last}" if others else last


def _words(choice: Any, page: str) -> list[str]:
    origin, arguments = get_origin(choice), get_args(choice)
    if is_object(choice):
        return [link_to(choice, page)]
    if origin is Literal:
        return [f"`{word}`" for word in arguments]
    if origin is dict:
        if arguments[1] is Any:
            return ["object"]
        names = "name" if arguments[0] is str else described(arguments[0])
        return [f"object with {_within(arguments[1], page)} for each {_bracketed(names)}"]
    if origin is tuple and ... not in arguments:
        return [f"pair of {_within(arguments[0], page)}"]
    if origin in (tuple, list, Sequence):
        return [f"list of {_within(arguments[0], page)}"]
    return [_PLAIN[choice]]


def _within(annotation: Any, page: str) -> str:
    return _bracketed(described(annotation, page))


def _bracketed(words: str) -> str:
    return f"({words})" if " or " in words else words
