"""Tells a part of the band that a list has left out from channels that are merely free."""

from typing import NamedTuple

import numpy as np

from compliance.model.stations.station import DUPLICATE_KHZ
from compliance.model.wording import khz
from compliance.radio.levels import Floats

_ENDS_KHZ, _STRETCH_KHZ = 75, 100
"""So much may be free even in a full list: at the band's ends together, and between stations."""
_MANY = 10
"""Chance leaves a part empty that is due so many transmitters once in 20,000 times."""


class Unlisted(NamedTuple):
    """The frequencies on record between which there is none. None is an end of the band."""

    above_khz: float | None
    below_khz: float | None

    def __str__(self) -> str:
        ends = zip(("above", "below"), self, strict=True)
        return " and ".join(f"{word} {khz(end)}" for word, end in ends if end)


def unlisted_around(
    frequency_khz: float, listed_khz: Floats, *, band_khz: tuple[float, float]
) -> Unlisted | None:
    """The empty part of the band that holds the frequency, if it is too wide to be chance.

    `listed_khz` has one frequency for each transmitter. A part is due as many of them as an even
    spread would give it.
    """
    nearest_khz = np.abs(listed_khz - frequency_khz).min(initial=np.inf)
    if not listed_khz.size or nearest_khz <= DUPLICATE_KHZ:
        return None
    lower, higher = listed_khz[listed_khz < frequency_khz], listed_khz[listed_khz > frequency_khz]
    whole_khz = band_khz[1] - band_khz[0]
    if lower.size and higher.size:
        empty_khz, free_khz = higher.min() - lower.max(), _STRETCH_KHZ
    else:
        empty_khz, free_khz = whole_khz - np.ptp(listed_khz), _ENDS_KHZ
    if empty_khz <= free_khz or listed_khz.size * empty_khz / whole_khz < _MANY:
        return None
    return Unlisted(max(lower.tolist(), default=None), min(higher.tolist(), default=None))
