"""Hands the studies an immutable copy of the register."""

from compliance.model.snapshot import Snapshot
from compliance.register.database import Location, reading
from compliance.register.plans import load_plans
from compliance.register.stations import load_stations


def take_snapshot(location: Location) -> Snapshot:
    with reading(location) as connection:
        stations = tuple(load_stations(connection).values())
        return Snapshot(plans=load_plans(connection), stations=stations)
