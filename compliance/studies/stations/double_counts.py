"""Warns of the transmitters that an import may leave in the register twice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from compliance.model.stations.station import Station
from compliance.model.wording import counted, some
from compliance.studies.stations.likeness import at_once, at_one_site

_ROUNDED_SITE_DEG = 0.02
"""Two lists may give one site a minute of arc apart."""


class _Sites:
    """Finds the stations that stand at a station's site on its channel."""

    def __init__(self, stations: Iterable[Station] = ()) -> None:
        self._strips: dict[tuple[int, int], list[Station]] = defaultdict(list)
        for station in stations:
            self.add(station)

    def add(self, station: Station) -> None:
        self._strips[self._strip(station)].append(station)

    def beside(self, station: Station) -> Iterator[Station]:
        channel, strip = self._strip(station)
        for near in (strip - 1, strip, strip + 1):
            for other in self._strips.get((channel, near), ()):
                if at_one_site(station, other, within_deg=_ROUNDED_SITE_DEG):
                    yield other

    @staticmethod
    def _strip(station: Station) -> tuple[int, int]:
        return round(station.frequency_khz), int(station.latitude // _ROUNDED_SITE_DEG)


def _with_neighbours(stations: Sequence[Station]) -> list[Station]:
    """Those with another one on their channel in the same or the next square of a grid.

    Only they can share a site, and in a long list they are few.
    """
    side_deg, squares = 1.01 * _ROUNDED_SITE_DEG, 2**15  # more than go round the earth
    channel = np.round([s.frequency_khz for s in stations]).astype(np.int64)
    row = (np.array([s.latitude for s in stations]) // side_deg).astype(np.int64)
    column = (np.array([s.longitude for s in stations]) // side_deg).astype(np.int64)
    numbers = (channel * squares + row) * squares + column
    order = np.argsort(numbers)
    taken = numbers[order]
    around = sum(
        np.searchsorted(taken, middle + 1, "right") - np.searchsorted(taken, middle - 1, "left")
        for middle in (taken - squares, taken, taken + squares)
    )
    return [stations[index] for index in np.sort(order[around > 1])]


def twins(stations: Sequence[Station]) -> list[str]:
    earlier = _Sites()
    pairs: dict[str, None] = {}
    for s in _with_neighbours(stations):
        if other := next((o for o in earlier.beside(s) if at_once(o, s)), None):
            pairs[f"{other.name} / {s.name}"] = None
        else:
            earlier.add(s)
    if not pairs:
        return []
    return [f"These share a site and a channel, and each is counted: {some(pairs)}."]


def other_times_kept(stations: Sequence[Station], absent: Sequence[Station]) -> list[str]:
    """Stored periods and spans of a station that the list now has at other times only."""
    in_list = {(s.assignment, s.season) for s in stations} if absent else set()
    if not (kept := [str(s) for s in absent if (s.assignment, s.season) in in_list]):
        return []
    return [
        f"The list has these stations at other times only, but they stay on the air in the "
        f"register, and can mask another station's harm: {some(kept)}. Remove them by a case if "
        "they have ended."
    ]


def left_behind(added: Sequence[Station], absent: Sequence[Station]) -> list[str]:
    """New stations that may be old ones under another name or on another frequency."""
    if not absent:
        return []
    names, sites = {station.assignment[:2] for station in absent}, _Sites(absent)
    alike = [s.name for s in added if s.assignment[:2] in names or any(sites.beside(s))]
    if not alike:
        return []
    return [
        f"Added {counted(len(alike), 'station')} beside one of the register with the same name, "
        f"or the same site and channel: {some(alike)}. If one was retuned or renamed, both "
        "now count."
    ]
