"""Finds what each feature of a map says: a conductivity, or a noise zone."""

import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from compliance.errors import InputError, suggest
from compliance.files.plan.world_maps.features import Feature
from compliance.files.values.vocabulary import folded
from compliance.model.base import ConductivityMsM, clean
from compliance.model.plan.maps import ZONES, MapKind
from compliance.model.validation import checked
from compliance.model.wording import listed, some
from compliance.notes import Mend, Note
from compliance.radio.earth.surface import MOST_GROUNDS

CONDUCTIVITY_KEY = "gnd_cond"
_ZONE = re.compile(r"(?:noise[\s_-]*)?(?:zone[\s_:-]*)?([ABC])", re.IGNORECASE)
# A comma before exactly three digits may part the thousands.
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,(?!\d{3}$)\d+)?|\.\d+|0,\d+)(e[-+]?\d+)?", re.IGNORECASE)
_LIKE_SIEMENS = 0.1
"""No land has more than this in S/m, and most has more in mS/m."""

Column = dict[int, Any]
"""A property's values that are filled in, by the place of their features."""


class Values(NamedTuple):
    kind: MapKind
    by_feature: dict[int, float]
    """A conductivity in mS/m, or a place in `ZONES`. Features that give none are left out."""
    notes: list[Note]


def values_of(features: Sequence[Feature], place: str, zone_key: str | None) -> Values:
    """The map is of conductivities if it has their property and no `zone_key` is named."""
    columns: dict[str, Column] = defaultdict(dict)
    spelt: dict[str, str] = {}
    keys: dict[str, str] = {}
    for index, feature in enumerate(features):
        for written, value in feature.properties.items():
            if written not in keys:
                keys[written] = spelt.setdefault(folded(written), written)
            column = columns[keys[written]]
            if value is None or (isinstance(value, str) and not value.strip()):
                continue
            if column.setdefault(index, value) is not value and _shown(column[index]) != _shown(
                value
            ):
                raise InputError(
                    f'{place}, feature {index + 1}: "{clean(written)}" has two values. Keep one.'
                )
    if zone_key is None and (key := spelt.get(folded(CONDUCTIVITY_KEY))):
        return _conductivities(columns[key], place)
    if zone_key is None:
        key = _zone_key(columns, place)
    elif not (key := spelt.get(folded(zone_key))):
        raise InputError(f'{place} has no property "{zone_key}". {suggest(zone_key, columns)}')
    if strays := [index for index, value in columns[key].items() if _zone(value) is None]:
        raise InputError(
            f'{place}, feature {strays[0] + 1}, "{clean(key)}": {_shown(columns[key][strays[0]])} '
            "is no noise zone. Write A, B or C, or leave it empty."
        )
    note = Note("zones-read", f'The zones are those of the property "{clean(key)}".', "minor")
    return Values("noise-zones", {n: _zone(v) or 0 for n, v in columns[key].items()}, [note])


def _shown(value: object) -> str:
    return json.dumps(value, ensure_ascii=True, default=str)[:40]


def _zone(value: object) -> int | None:
    found = _ZONE.fullmatch(value.strip()) if isinstance(value, str) else None
    return ZONES.index(found[1].upper()) if found else None


def _zone_key(columns: dict[str, Column], place: str) -> str:
    """The one property whose values are zones. Several count as one if they all agree."""
    zones = {key: {n: _zone(v) for n, v in column.items()} for key, column in columns.items()}
    fitting = [key for key, column in zones.items() if column and None not in column.values()]
    if fitting and all(zones[key] == zones[fitting[0]] for key in fitting):
        return fitting[0]
    if fitting:
        names = listed(f'"{clean(key)}"' for key in fitting)
        raise InputError(
            f"{place}: {names} all hold A, B or C, and they differ. Name the one that holds the "
            "noise zone, or remove the others.",
            Mend("name-zone-property", clean(fitting[0])),
        )
    seen = (
        f'"{clean(key)}" ({some(dict.fromkeys(map(_shown, column.values())), 4) or "empty"})'
        for key, column in columns.items()
    )
    raise InputError(
        f'{place} has neither the property "{CONDUCTIVITY_KEY}" of a conductivity map, nor one '
        f"whose values are all noise zones. It has: {some(seen, 12) or 'none'}. Rename the one "
        f'that holds mS/m to "{CONDUCTIVITY_KEY}", or write each zone as A, B or C.'
    )


def _conductivities(column: Column, place: str) -> Values:
    """Zero or less is how a GIS writes that there is no value."""
    found, notes, sound = {}, [], set()
    for index, value in column.items():
        where = f'{place}, feature {index + 1}, "{CONDUCTIVITY_KEY}"'
        number = value
        if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
            number = float(value.replace(",", "."))
        if isinstance(number, bool) or not isinstance(number, int | float) or number != number:
            raise InputError(f"{where}: {_shown(value)} is no plain number. Write it in mS/m.")
        if number > 0:
            if number not in sound:
                sound.add(checked(ConductivityMsM, number, place=where))
            found[index] = float(f"{number:.6g}")  # 0.3 may have come through single precision
    if len(set(found.values())) > MOST_GROUNDS:
        found = {index: 10 ** (round(25 * math.log10(v)) / 25) for index, v in found.items()}
        found = {index: float(f"{value:.3g}") for index, value in found.items()}
        text = f"The map has over {MOST_GROUNDS} conductivities, so each was rounded by up to 5 %."
        notes.append(Note("values-rounded", text, "minor"))
    if found and sorted(found.values())[len(found) // 2] < _LIKE_SIEMENS:
        raise InputError(
            f'{place}: most values of "{CONDUCTIVITY_KEY}" are below {_LIKE_SIEMENS}, which in '
            "mS/m is as poor as ice. They look like S/m: multiply them by 1,000."
        )
    return Values("conductivity", found, notes)
