"""The properties of a GeoJSON feature, however their keys are spelt, and whose land it is."""

import difflib
import json
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from compliance.errors import InputError, nearest
from compliance.files.stations.cells.countries import symbols_for
from compliance.files.values.vocabulary import folded
from compliance.model.administrations import administrations, country
from compliance.model.plan.geography import Polygons
from compliance.radio.antennas import shapes
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.territories import OFFSHORE_KM, Territory, territory

# Each key that is read, and its other spellings. A shapefile cuts keys to ten letters.
BORDER_KEYS = {"administration": ("administra",)}
GROUND_KEYS = {
    "conductivity_ms_m": ("sigma_ms_m",),
    "permittivity": ("permittivi", "relative_permittivity", "epsilon", "epsilon_r", "eps_r"),
    "sea": ("is_sea",),
}
_LIKENESS = 0.87  # one wrong letter in a long key, but not "administrative"
# Units of conductivity and resistivity, in the form that `folded` gives.
_SIEMENS, _METRE = "(?:s|siemens|mhos?)(?:per)?", "(?:m|metre|meter)1?"
_UNIT_OF_GROUND = re.compile(f"(?:[mμud]|milli|micro)?{_SIEMENS}c?{_METRE}|(?:ohm|ω){_METRE}")
_MS_M = re.compile(f"(?:m|milli){_SIEMENS}{_METRE}")


def properties_of(
    given: Mapping[str, Any], keys: Mapping[str, Sequence[str]], place: str
) -> dict[str, Any]:
    """The values of those keys that are filled in. Case, spaces and punctuation do not matter."""
    meanings = {folded(spelling): key for key in keys for spelling in (key, *keys[key])}
    found: dict[str, Any] = {}
    unknown = []
    for written, value in given.items():
        if value is None or (isinstance(value, str) and not value.strip()):
            continue
        key = meanings.get(folded(written))
        if key is None:
            unknown.append(written)
        elif key not in found:
            found[key] = value
        elif found[key] != value:
            raise InputError(f'{place}: "{written}" gives "{key}" a second value. Keep one.')
    if "conductivity_ms_m" in found:
        _refuse_another_unit(given, place)
    missing = {folded(key): key for key in keys if key not in found}
    for written in unknown:
        if alike := difflib.get_close_matches(folded(written), missing, 1, _LIKENESS):
            raise InputError(
                f'{place}: the property "{written}" is not read. If it means '
                f'"{missing[alike[0]]}", write that; if not, remove it.'
            )
    return found


def _refuse_another_unit(given: Mapping[str, Any], place: str) -> None:
    """Under whatever key it stands, it contradicts the key of the conductivity."""
    for key, value in given.items():
        unit = folded(str(value))
        is_code = str(value).isalpha() and len(unit) < 4  # such as SM, for San Marino
        if not is_code and _UNIT_OF_GROUND.fullmatch(unit) and not _MS_M.fullmatch(unit):
            raise InputError(
                f'{place}: "{key}" says {value}, but "conductivity_ms_m" is in mS/m. Give the '
                f'figure in mS/m, and remove "{key}".'
            )


def belongs_to(
    administration: str,
    written: object,
    polygons: Polygons,
    place: str,
    *,
    shared_with: Collection[str],
) -> bool:
    """Whether a feature counts for the administration, given the country that it names, if any."""
    if written is None:
        return True
    where = f'{place}, "administration": {json.dumps(written, ensure_ascii=False)}'
    named = set(symbols_for(written).values()) if isinstance(written, str) else set()
    if not named:
        guesses = nearest(str(written), [entry.name for entry in administrations().values()])
        guess = f" Did you mean {guesses[0]}?" if guesses else ""
        raise InputError(
            f"{where} is no country's ITU symbol, ISO code or name.{guess} Write one, or leave it "
            f"empty to count the feature for {country(administration)}."
        )
    others = sorted(named - {administration})
    if not others:
        return True
    area = _area(polygons)
    abroad = any(_lies_by(other, area) for other in others)
    if administration in named:  # The ITU and ISO give this code to different countries.
        return not abroad or _lies_by(administration, area)
    if abroad:
        return False
    meaning = f"{where} is {' or '.join(map(country, others))}"
    if _lies_by(administration, area):
        raise InputError(
            f"{meaning}, but the feature lies in or by {country(administration)}. Write "
            f'"{administration}", or remove the feature.'
        )
    if named.isdisjoint(shared_with):
        raise InputError(
            f"{meaning}, but the feature lies far from there, and would count for no area. Write "
            f'"{administration}", check that longitude comes before latitude, or remove it.'
        )
    return False


def refuse_swapped_axes(administration: str, polygons: Polygons, place: str) -> None:
    """Land far from its country may be a remote island, unless swapping the axes brings it home."""
    if _lies_by(administration, area := _area(polygons)):
        return
    if any(abs(ring[:, 0]).max() > 90 for ring in area.rings):
        return
    if _lies_by(administration, Territory([ring[:, ::-1] for ring in area.rings])):
        raise InputError(
            f"{place} lies by {country(administration)} only if its latitudes come first. Write "
            'longitude first, as with "Swap X and Y coordinates" in QGIS.'
        )


def _area(polygons: Polygons) -> Territory:
    return shapes.territory_of(shapes.joined(polygons))


def _lies_by(administration: str, area: Territory) -> bool:
    """Whether the area comes within `OFFSHORE_KM` of the country, or encloses a part of it."""
    land = territory(administration)
    if land.rough_distance_km(Points.towards(area.sparse_border.T)).min() <= OFFSHORE_KM:
        return True
    return bool(area.contains(Points.towards(land.sparse_border.T)).any())
