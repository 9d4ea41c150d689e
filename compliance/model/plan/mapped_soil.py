"""The land of a conductivity map, and a station's own soil beside it."""

import math
from collections.abc import Sequence

from compliance.model.plan.maps import MapName
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.surface import LandMap


def land_map(
    cells: MapName, permittivity: float, *, weakest: bool = False, stated: Sequence[Station] = ()
) -> LandMap:
    """The map as it gives the strongest field where features overlap, or the `weakest`.

    `stated` are the stations at the start and the end of a path, where a doubt takes their word
    against the map. A station's own soil then counts on its half, if it leans the same way.
    """
    grid = cells.map.grid
    if weakest:
        most_ms_m = soil_below_map(cells, stated[0]) if stated else 0
        return LandMap(grid.lowest, permittivity, most_ms_m=most_ms_m)
    if not stated:
        return LandMap(grid, permittivity)
    least_ms_m = soil_above_map(cells, stated[0]), soil_above_map(cells, stated[-1])
    return LandMap(grid, permittivity, least_ms_m)


def mapped_soil_ms_m(cells: MapName, station: Station) -> float | None:
    """What the map has at the station's site."""
    soil_ms_m = float(cells.map.grid.at(Points.of(station.position))[0])
    return None if math.isnan(soil_ms_m) else soil_ms_m


def differs_from_map(cells: MapName, station: Station) -> bool:
    """Whether the station states a soil that the map does not have at its site."""
    return bool(soil_above_map(cells, station) or soil_below_map(cells, station))


def soil_above_map(cells: MapName, station: Station) -> float:
    """The station's own soil, unless the map has as good a one at its site; then 0."""
    stated_ms_m = station.conductivity_ms_m
    return (
        stated_ms_m if stated_ms_m and stated_ms_m > (mapped_soil_ms_m(cells, station) or 0) else 0
    )


def soil_below_map(cells: MapName, station: Station) -> float:
    """The station's own soil if the map has a better one at its site, and else 0."""
    stated_ms_m = station.conductivity_ms_m
    return (
        stated_ms_m if stated_ms_m and stated_ms_m < (mapped_soil_ms_m(cells, station) or 0) else 0
    )
