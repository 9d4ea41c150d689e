"""Gives each field one column, with the columns that complete it."""

from collections import defaultdict
from collections.abc import Sequence

from compliance.errors import InputError, suggest
from compliance.files.stations.cells.airtime import drop_lookalikes
from compliance.files.stations.columns.headings import AXES, IGNORE, POWERS, SITE, interpret
from compliance.files.stations.columns.helpers import attach_helpers
from compliance.files.stations.columns.layout import Column, Layout, find_column, told_column
from compliance.files.values.vocabulary import meaning_of, tokens
from compliance.model.wording import listed
from compliance.notes import Mend


def settle(layout: Layout, told: Sequence[str]) -> None:
    """Leaves one column to each field, or asks which."""
    place, columns = layout.table.place, layout.columns
    for _, heading in map(told_column, told):
        if not find_column(columns, heading):
            offer = suggest(heading, [column.label for column in columns])
            raise InputError(f'{place} has no column "{heading}". {offer}')
    _ask_about_a_second_table(layout)
    attach_helpers(layout)
    drop_lookalikes(layout)
    rivals: dict[tuple[str, str | None], list[Column]] = {}
    for column in columns:
        if column.meaning and column.kind not in (IGNORE, "class"):  # its cells choose that one
            rivals.setdefault((column.kind, column.meaning.period), []).append(column)
    for (name, period), group in rivals.items():
        group.sort(key=lambda c: (c.rank >= 0, not c.filled(layout.body), c.rank))
        first, *others = group
        tied = [c for c in others if c.rank == first.rank and c.filled(layout.body)]
        if tied and name not in ("name", "administration"):
            labels = listed(f'"{column.label}" (#{column.index + 1})' for column in (first, *tied))
            raise InputError(
                f"{place}: {labels} could each give the {name}. Choose one.",
                Mend(
                    "name-column", "_".join(filter(None, (period, name))) + f"=#{first.index + 1}"
                ),
            )
        for column in others:
            if name == "name":
                continue  # these stand in where the first is empty
            column.meaning, column.note = None, f'"{first.label}" gives the {name}'
    _ask_about_nights(layout)
    for period in {column.period for column in layout.all_of(*SITE)}:
        _choose_coordinates(layout, period)


def _ask_about_a_second_table(layout: Layout) -> None:
    """To choose among the columns of two tables side by side would lose one's stations."""
    headed: dict[str, list[Column]] = defaultdict(list)
    for column in layout.columns:
        if interpret(column.heading) and column.filled(layout.body):
            headed[column.heading].append(column)
    twice = {m.field: g for h, g in headed.items() if len(g) > 1 and (m := interpret(h))}
    if not {"name", "frequency"} <= twice.keys():
        return
    start = min(group[1].index for group in twice.values()) + 1
    advice = f"a second table seems to start in column {start}. Move its rows below the first's."
    chosen = next((column for column in twice["frequency"] if column.rank < 0), None)
    if not chosen:
        raise InputError(f"{layout.table.place}: {advice}")
    chosen.warn("column-unread", f"is read only once, but {advice}")


def _choose_coordinates(layout: Layout, period: str | None) -> None:
    """Keeps the column of both coordinates, or else one for each."""
    axes = [column for column in layout.all_of(*AXES) if column.period == period]
    pairs = [column for column in layout.all_of("coordinates") if column.period == period]
    if pairs:
        for column in axes if len(axes) < 2 or pairs[0].rank < 0 else pairs:
            column.meaning = None
    elif len(axes) == 1 and not layout.lacks:
        other = next(axis for axis in AXES if axis != axes[0].kind)
        raise InputError(
            f'{layout.table.place}: "{axes[0].label}" has no column of the {other} for the same '
            "time of day.",
            Mend("name-column", "_".join(filter(None, (period, other))) + "=HEADING"),
            Mend("ignore-column", axes[0].label),
        )


def _ask_about_nights(layout: Layout) -> None:
    """With a power for one time of day, an ignored column could take the other off the air."""
    times = {c.meaning.period for c in layout.all_of(*POWERS) if c.meaning}
    for column in layout.columns if times in ({"day"}, {"night"}) else ():
        other = "night" if "day" in times else "day"
        words = [word for word in tokens(column.heading) if len(word) > 2]
        if not column.meaning and any(meaning_of(word, other) for word in words):
            raise InputError(
                f'{layout.table.place}: "{column.label}" may hold the power by {other}.',
                Mend("name-power", f"{other}_power_kw={column.label}"),
                Mend("ignore-column", column.label),
            )
