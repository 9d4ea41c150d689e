"""Shows how far long work has come, on standard error. Short work shows nothing."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from compliance.model.progress import Progress

_QUIET_S = 1.0


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """One line that is rewritten in a terminal; in a log, a line now and then."""
    live = sys.stderr.isatty()
    due, width = time.monotonic() + _QUIET_S, 0

    def show(doing: str, done: int, total: int) -> None:
        nonlocal due, width
        if time.monotonic() < due:
            return
        due = time.monotonic() + (0.2 if live else 2)
        line = f"{doing}: {done:,} of {total:,} ({100 * done // max(total, 1)} %)"
        print(line.ljust(width), end="\r" if live else "\n", file=sys.stderr, flush=True)
        width = len(line) if live else 0

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
