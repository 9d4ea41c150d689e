"""Borders and ground conductivity that a plan or a user brings."""

from functools import lru_cache
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from compliance.model.administrations import Symbol, country
from compliance.model.base import (
    ConductivityMsM,
    Flag,
    Frozen,
    Latitude,
    Longitude,
    Permittivity,
    Text,
    unwritten_at,
)
from compliance.model.plan.maps import MapName
from compliance.notes import Note
from compliance.radio.earth import surface
from compliance.radio.earth.surface import DRY_LAND, MOST_GROUNDS, SEA_WATER
from compliance.radio.earth.territories import Territory, territory
from compliance.radio.waves.smooth_earth import Ground

Ring = Annotated[tuple[tuple[Longitude, Latitude], ...], Field(min_length=4)]
Polygons = Annotated[
    tuple[Annotated[tuple[Ring, ...], Field(min_length=1)], ...], Field(min_length=1)
]


class Borders(Frozen):
    file: Text
    polygons: Polygons


class Area(Frozen):
    """The part of a partner that is protected."""

    administration: Symbol
    borders: Borders | None = None
    """In place of the bundled ones."""
    south: Latitude = -90
    north: Latitude = 90
    west: Longitude = -180
    east: Longitude = 180

    @model_validator(mode="after")
    def _holds_land(self) -> Self:
        if self.south >= self.north or self.west == self.east:
            raise ValueError('"south" must lie below "north", and "west" differ from "east".')
        if not self.territory.rings:
            raise ValueError(
                f"these bounds leave nothing of {country(self.administration)}. Check their signs."
            )
        return self

    @property
    def territory(self) -> Territory:
        return _territory(self)


@lru_cache(maxsize=64)
def _territory(area: Area) -> Territory:
    from compliance.radio.antennas import shapes

    if area.borders:
        whole = shapes.joined(area.borders.polygons)
    else:
        whole = shapes.geometry_of(territory(area.administration))
    return shapes.territory_of(
        shapes.within_box(whole, south=area.south, north=area.north, west=area.west, east=area.east)
    )


class Region(Frozen):
    conductivity_ms_m: ConductivityMsM
    permittivity: Permittivity | None = None
    sea: Flag = False
    polygons: Polygons

    @property
    def ground(self) -> Ground:
        usual = SEA_WATER if self.sea else DRY_LAND
        return Ground(self.conductivity_ms_m, self.permittivity or usual.permittivity)


class GroundMap(Frozen):
    file: Text
    regions: tuple[Region, ...] = ()
    cells: Annotated[MapName | None, unwritten_at(None)] = None
    """In place of the regions, for a file in the ITU's form."""

    @model_validator(mode="after")
    def _has_few_grounds(self) -> Self:
        if bool(self.regions) == bool(self.cells):
            raise ValueError('it needs "regions". Name a GeoJSON file that has some.')
        if len({region.ground for region in self.regions}) > MOST_GROUNDS:
            raise ValueError(f"it has more than {MOST_GROUNDS} kinds of ground. Round the figures.")
        return self

    @property
    def notes(self) -> tuple[Note, ...]:
        """On how a file in the ITU's form was read."""
        return self.cells.map.summary.notes if self.cells else ()

    def __hash__(self) -> int:
        return hash((self.file, len(self.regions)))  # it is asked for often, and may be large

    @property
    def raster(self) -> surface.GroundMap:
        """Of its regions."""
        return _raster(self)


@lru_cache(maxsize=4)
def _raster(ground_map: GroundMap) -> surface.GroundMap:
    return surface.GroundMap(
        [
            surface.Region(Territory([np.array(ring) for ring in rings]), region.ground, region.sea)
            for region in ground_map.regions
            for rings in region.polygons
        ]
    )
