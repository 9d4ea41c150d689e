"""Tells apart the transmitters of one programme on one channel, by the names of their sites."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

from compliance.files.stations.cells.words import is_blank
from compliance.files.stations.columns.headings import interpret
from compliance.files.stations.columns.layout import Column, Layout
from compliance.files.tables.read import as_text
from compliance.model.base import clean
from compliance.model.stations.station import same_site
from compliance.model.stations.station_list import Listed
from compliance.model.wording import some

_MOST_COMPARED = 200


def named_by_site(layout: Layout, entries: list[Listed]) -> list[Listed]:
    """Rows of one name that are on the air at once at different places become "Name (Place)"."""
    spare = [c for c in layout.columns if c.kind in ("", "name") and _names_a_site(c)]
    if not spare:
        return entries
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index, entry in enumerate(entries):
        groups[entry.station.assignment].append(index)
    rows, named = dict(layout.body), list(entries)
    renamed: dict[Column, list[str]] = defaultdict(list)
    for indices in (group for group in groups.values() if len(group) > 1):
        group = [entries[index] for index in indices]
        for column in spare:
            cells = column.cells([(entry.row, rows[entry.row]) for entry in group])
            places = [clean(as_text(cell)) for cell in cells]
            if not any(map(is_blank, places)) and _tell_apart(group, places):
                for index, (row, station), place in zip(indices, group, places, strict=True):
                    name = f"{station.name[:120]} ({place[:75]})"
                    named[index] = Listed(row, station.model_copy(update={"name": name}))
                    renamed[column].append(name)
                break
    for column, names in renamed.items():
        column.meaning, column.note = interpret(column.heading), "tells namesakes apart"
        column.warn(
            "named-by-site",
            "tells apart rows of one name and frequency at different sites. Each counts as a "
            f"station: {some(dict.fromkeys(names))}.",
        )
    return named


def _names_a_site(column: Column) -> bool:
    meaning = interpret(column.heading)
    return bool(meaning and meaning.field == "name" and meaning.sense in ("place", "transmitter"))


def _tell_apart(group: Sequence[Listed], places: Sequence[str]) -> bool:
    """Whether rows clash at different sites, and have different places where they do."""
    placed = list(zip(group, places, strict=True))[:_MOST_COMPARED]
    return any(
        here != there
        and not same_site(one.station.position, other.station.position)
        and one.station.clashes_with(other.station)
        for (one, here), (other, there) in combinations(placed, 2)
    )
