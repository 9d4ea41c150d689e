"""Tells the LF and MF stations of a list from those of other bands, and from slips."""

import math
from collections.abc import Sequence
from typing import Any

from compliance.errors import InputError
from compliance.files.stations.cells.amounts import HIGHEST_KHZ, LOWEST_KHZ, Amount
from compliance.files.stations.columns.layout import Layout, Row
from compliance.files.tables.read import as_text
from compliance.files.values.vocabulary import meaning_of
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station_list import Mapping
from compliance.notes import Mend

_FEWEST_OF_ANOTHER_BAND = 10
"""So many different frequencies outside LF and MF are no typing errors."""


def takes_all_bands(layout: Layout, mapping: Mapping) -> bool:
    """Only where the user or the list says so, as a slip can look like any other band."""
    antennas = {cell for column in layout.all_of("antenna") for cell in column.cells(layout.body)}
    return bool(mapping.bands or layout.all_of(*Schedule._fields)) or any(
        as_text(cell).startswith(("curtain:", "dish:")) for cell in antennas
    )


def in_other_bands(layout: Layout, rows: Sequence[Row], frequencies: Sequence[Any]) -> list[bool]:
    band = layout.one("band")
    named = (
        [bool(meaning_of(as_text(cell), "other_bands")) for cell in band.cells(rows)]
        if band
        else []
    )
    others = {
        found
        for found in set(frequencies)
        if isinstance(found, Amount) and found.value > 0 and not _may_be_lf_or_mf(found.value)
    }
    outside = [False] * len(rows)
    if len(others) >= _FEWEST_OF_ANOTHER_BAND:
        outside = [found in others for found in frequencies]
    return [a or b for a, b in zip(outside, named, strict=True)] if named else outside


def _may_be_lf_or_mf(frequency_khz: float) -> bool:
    """Whether it is LF or MF, if need be in another unit."""
    return any(LOWEST_KHZ <= frequency_khz * factor <= HIGHEST_KHZ for factor in (1, 1e3, 1e-3))


def frequency_problem(found: Amount, heading: str, *, all_bands: bool = False) -> InputError | None:
    if LOWEST_KHZ <= found.value <= (math.inf if all_bands else HIGHEST_KHZ):
        return None
    problem = (
        f"{found.value:,.12g} kHz is outside the LF and MF bands, {LOWEST_KHZ}–{HIGHEST_KHZ:,} kHz."
    )
    if LOWEST_KHZ <= found.value * 1e3 <= HIGHEST_KHZ:
        mend = Mend("name-column", f"frequency_mhz={heading}")
        return InputError(f"{problem} The column may be in MHz.", mend)
    if found.unit == "mhz" and LOWEST_KHZ <= found.value / 1e3 <= HIGHEST_KHZ:
        mend = Mend("name-column", f"frequency_khz={heading}")
        return InputError(f"{problem} The column may be in kHz.", mend)
    return InputError(f"{problem} Correct it or remove the row.", Mend("take-all-bands"))
