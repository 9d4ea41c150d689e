"""Finds the signs that a logger's file holds several channels in turn, which must not be pooled."""

from itertools import pairwise

import numpy as np

from compliance.errors import InputError
from compliance.files.measurements.recording.head import Head, figure_in
from compliance.files.tables.read import as_text
from compliance.model.wording import counted, some
from compliance.notes import Note
from compliance.radio.levels import Floats

_FEWEST_ROUNDS = 3


def refuse_channels_in_turn(head: Head, level: int, timed: list[int]) -> None:
    """A column that goes round a few values, each with levels of its own, names channels.

    A column of figures counts only where times repeat. Else it may be the level in another unit.
    """
    figures = map(figure_in, head.columns[level])
    levels = np.array([found.value("point") if found else np.nan for found in figures])
    stamps = list(zip(*(head.columns[n] for n in timed), strict=False))
    repeats = any(one == other for one, other in pairwise(stamps))
    for n, cells in enumerate(head.columns):
        turns = len(set(cells))
        if (
            n not in (level, *timed)
            and (repeats or head.kinds[n] == "text")
            and 1 < turns <= len(cells) / _FEWEST_ROUNDS
            and len(cells) == levels.size
            and cells[turns:] == cells[:-turns]
            and _apart([levels[first::turns] for first in range(turns)])
        ):
            raise InputError(
                f'{head.place}: "{head.headings[n]}" takes turns between '
                f"{some(map(as_text, cells[:turns]))}, each with other levels, so they are not of "
                "one station. Export each to a file of its own."
            )


def _apart(series: list[Floats]) -> bool:
    """Whether the middle halves of any two do not overlap."""
    halves = [np.nanpercentile(each, [25, 75]) for each in series if not np.isnan(each).all()]
    return bool(halves) and max(low for low, _ in halves) > min(high for _, high in halves)


def repeated_times(times_s: Floats) -> list[Note]:
    """`times_s` are in rising order. A few repeats are usual, as when a clock is set."""
    repeats = int((times_s[1:] == times_s[:-1]).sum())
    text = (
        f"{counted(repeats, 'sample')} repeat the time of the one before, and share it. If they "
        "are of several channels, export each to a file of its own."
    )
    return [Note("times-repeat", text)] if 4 * repeats > times_s.size else []
