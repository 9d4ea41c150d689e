"""One assumption of a check, turned against the proposal."""

from collections.abc import Callable
from typing import NamedTuple

from compliance.rules.footing import (
    Footing,
)
from compliance.studies.check.judgement import Judgement


class Supposition(NamedTuple):
    code: str
    footing: Footing
    text: str | Callable[[Judgement], str]
    """The sentence, or what makes it from the outcome."""
    settled_by: str
    includes: tuple[str, ...] = ()
    """The codes of the milder suppositions that are part of it."""
