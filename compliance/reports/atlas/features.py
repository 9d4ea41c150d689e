"""The parts of a GeoJSON document (RFC 7946)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from compliance.model.check.finding import Interferer
from compliance.model.stations.station import Station
from compliance.radio.earth.geodesy import Points, Position
from compliance.radio.waves.service_areas import boundary_points

Json = dict[str, Any]
MEDIA_TYPE = "application/geo+json"


def collection(features: Iterable[Json], **members: Any) -> Json:
    return {"type": "FeatureCollection", **members, "features": list(features)}


def feature(kind: str, geometry: Json, **properties: Any) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def coordinates(place: Position) -> list[float]:
    return [round(place.longitude, 5), round(place.latitude, 5)]


def point(place: Position) -> Json:
    return {"type": "Point", "coordinates": coordinates(place)}


def named(station: Station) -> Json:
    return {key: getattr(station, key) for key in ("name", "administration", "frequency_khz")}


def site(station: Station, /, **properties: Any) -> Json:
    facts = named(station) | {"power_kw": station.power_kw, "period": station.period}
    return feature("site", point(station.position), **facts, **properties)


def area(centre: Position, radii_km: Sequence[float]) -> Json:
    """The polygon through these radials, anticlockwise, and cut in two at the date line."""
    ring = boundary_points(Points.of(centre), np.array([radii_km]))
    east = centre.longitude + (ring.longitude[0] - centre.longitude + 180) % 360 - 180
    corners = np.column_stack([east, ring.latitude[0]])[::-1].round(5)
    if np.abs(east).max() <= 180:
        return {"type": "Polygon", "coordinates": [[*corners.tolist(), corners[0].tolist()]]}
    world = shapely.box(-180, -90, 180, 90)
    copies = [shapely.Polygon(corners + np.array([turn, 0])) for turn in (-360, 0, 360)]
    parts = shapely.get_parts(shapely.intersection(shapely.make_valid(copies), world))
    rings = [part.exterior for part in parts if part.geom_type == "Polygon" and not part.is_empty]
    turned = (ring if ring.is_ccw else ring.reverse() for ring in rings)
    return {
        "type": "MultiPolygon",
        "coordinates": [[shapely.get_coordinates(ring).round(5).tolist()] for ring in turned],
    }


class Sites:
    """Finds where the interferers stand that a result names."""

    def __init__(self, stations: Iterable[Station]) -> None:
        self._places: dict[tuple[str, str, float], set[Position]] = defaultdict(set)
        for each in stations:
            self._places[each.name, each.administration, each.frequency_khz].add(each.position)

    def of(self, interferers: Iterable[Interferer]) -> list[Json]:
        """An interferer has no coordinates if its name stands for several sites."""
        found = []
        for each in interferers:
            places = self._places[each.name, each.administration, each.frequency_khz]
            found.append(
                {
                    "name": each.name,
                    "administration": each.administration,
                    "frequency_khz": each.frequency_khz,
                    "nuisance_dbuv_m": round(each.nuisance_dbuv_m, 2),
                    "coordinates": coordinates(*places) if len(places) == 1 else None,
                }
            )
        return found
