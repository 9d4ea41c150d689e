"""Finds sites that lie far outside their country, and the slip that may have put them there."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np

from compliance.model.administrations import country
from compliance.model.plan.plan import Plan, ProtectedPoint
from compliance.model.stations.station import Station
from compliance.model.wording import site
from compliance.notes import Note
from compliance.radio.earth.geodesy import Points, Position, apart_km
from compliance.radio.earth.territories import OFFSHORE_KM, territory

_MOST_NAMED = 40
_Placed = TypeVar("_Placed", Station, ProtectedPoint)


def misplaced_stations(stations: Sequence[Station]) -> list[Note]:
    """A note for each of the first stations that lie far abroad, and one that counts the rest."""
    astray = list({(s.name, s.position): s for s in _astray(stations)}.values())
    named = [f"{station} {_whereabouts(station)}" for station in astray[:_MOST_NAMED]]
    rest = len(astray) - len(named)
    if rest:
        named.append(f"{rest:,} more sites lie far outside their country.")
    return [Note("site-abroad", text) for text in named]


@lru_cache(maxsize=256)
def is_slip(administration: str, here: Position) -> bool:
    """Whether a site lies far abroad, and a changed sign or a swap would bring it home."""
    abroad = territory(administration).rough_distance_km(Points.of(here))[0] > OFFSHORE_KM
    return bool(abroad and _cures(administration, here))


def misplaced_points(plan: Plan) -> list[Note]:
    """A note for each of the plan's points that lies far outside its country."""
    return [
        Note("point-abroad", f'The point "{p.name}" of {plan.name} {_whereabouts(p)}')
        for p in _astray(plan.points)
    ]


def _astray(places: Sequence[_Placed]) -> list[_Placed]:
    """Those of the places that lie far outside their country."""
    by_country = defaultdict(list)
    for place in places:
        by_country[place.administration].append(place)
    found = []
    for symbol, group in by_country.items():
        points = Points(*np.array([[p.latitude for p in group], [p.longitude for p in group]]))
        far = territory(symbol).rough_distance_km(points) > OFFSHORE_KM
        found += [group[index] for index in np.flatnonzero(far)]
    return found


def _whereabouts(place: Station | ProtectedPoint) -> str:
    home, north, east = territory(place.administration), place.latitude, place.longitude
    here = Position(north, east)
    distance_km = apart_km(here, home.nearest_point(here))
    cures = _cures(place.administration, here)
    return (
        f"lies at {site(north, east)}, {distance_km:,.0f} km outside "
        f"{country(place.administration)}. {cures[0] if cures else 'Check its coordinates.'}"
    )


def _cures(administration: str, here: Position) -> list[str]:
    """A sentence for each change of sign or swap that would put the site in its country."""
    home, (north, east) = territory(administration), here
    corrections = {
        "Changing the sign of the longitude": Position(north, -east),
        "Changing the sign of the latitude": Position(-north, east),
        "Swapping latitude and longitude": Position(east, north),
        "Changing both signs": Position(-north, -east),
        "Swapping them and changing the longitude's sign": Position(east, -north),
        "Swapping them and changing the latitude's sign": Position(-east, north),
    }
    return [
        f"{correction} would bring it home."
        for correction, there in corrections.items()
        if abs(there.latitude) <= 90 and home.rough_distance_km(Points.of(there))[0] <= OFFSHORE_KM
    ]
