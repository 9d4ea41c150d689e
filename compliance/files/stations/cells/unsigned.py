"""Notices southern and western coordinates that are written without a sign."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compliance.files.stations.columns.layout import Column
from compliance.files.values.coordinates import hemispheres
from compliance.notes import Mend
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.earth.territories import OFFSHORE_KM, territory

_SIGNS = {"": (1, 1), "west": (1, -1), "south": (-1, 1), "south_west": (-1, -1)}
_ROWS_SAMPLED = 200


def offer_hemispheres(
    columns: Sequence[Column],
    cells: Sequence[tuple[str, ...]],
    sites: Sequence[object],
    countries: Sequence[str | None],
) -> None:
    """Warns in each column whose other hemisphere would bring most of the sites home."""
    sample = slice(_ROWS_SAMPLED)
    by_country = defaultdict(list)
    for site, country in zip(sites[sample], countries[sample], strict=True):
        if country and isinstance(site, Position):
            by_country[country].append(site)

    def is_home(sides: str) -> bool:
        at_home = sum(
            (
                territory(symbol).rough_distance_km(Points(*(np.array(own) * _SIGNS[sides]).T))
                <= OFFSHORE_KM
            ).sum()
            for symbol, own in by_country.items()
        )
        return bool(at_home > sum(map(len, by_country.values())) / 2)

    unsigned = [
        column
        for index, column in enumerate(columns)
        if not any(hemispheres(row[index]) or {"-", "−"} & set(row[index]) for row in cells[sample])
    ]
    sides = next(filter(is_home, _SIGNS), "") if unsigned else ""
    for column in unsigned:
        own = {"latitude": "south", "longitude": "west"}.get(column.kind, sides)
        if column.meaning and own and own in sides:
            column.warn(
                "unsigned-coordinates",
                f"has no signs, so it is read as north or east. Its sites lie in their country "
                f"only if it is {own.replace('_', ' and ')}.",
                Mend(
                    "confirm-column", f"{column.meaning._replace(unit=own).option}={column.label}"
                ),
            )
