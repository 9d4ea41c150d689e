"""How long work tells a face where it stands."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and how much there is."""


def silent(doing: str, done: int, total: int) -> None:
    """For callers that show no progress."""


_listener: ContextVar[Progress] = ContextVar("progress", default=silent)


@contextmanager
def reporting_to(progress: Progress) -> Iterator[None]:
    """Hears what the rules report. They lie deep within a check, whose inputs are plain data."""
    token = _listener.set(progress)
    try:
        yield
    finally:
        _listener.reset(token)


def report(doing: str, done: int, total: int) -> None:
    _listener.get()(doing, done, total)
