"""A range of figures."""

import math
from typing import NamedTuple


class Span(NamedTuple):
    """Both ends belong to it."""

    low: float = -math.inf
    high: float = math.inf


def within(span: Span | None, value: float | None) -> bool:
    """With no span, anything is; a missing value is within no span."""
    return span is None or (value is not None and span.low <= value <= span.high)
