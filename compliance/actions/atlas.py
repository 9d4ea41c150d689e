"""Reads the register for the live map."""

import datetime

from compliance.actions.stations import station_by_id
from compliance.model.atlas import ChannelMap
from compliance.model.stations.station import Station
from compliance.register.database import Location, reading
from compliance.register.snapshots import take_snapshot
from compliance.register.stations import load_stations
from compliance.studies.atlas.channel import channel_map, plan_for


def map_of_channel(plan_id: str, frequency_khz: float, *, db: Location) -> ChannelMap:
    snapshot = take_snapshot(db, tolerant=True)
    return channel_map(snapshot, snapshot.plan(plan_id), frequency_khz)


def map_of_station(
    number: int, *, db: Location, alone: bool = False, plan_id: str | None = None
) -> ChannelMap:
    """Its channel under that plan or the one that governs it, or if `alone` just its own areas."""
    station, snapshot = station_by_id(db, number), take_snapshot(db, tolerant=True)
    plan = snapshot.plan(plan_id) if plan_id else plan_for(snapshot, station, datetime.date.today())
    return channel_map(snapshot, plan, station.frequency_khz, only=number if alone else None)


def readable_stations(db: Location) -> dict[int, Station]:
    """By number. An audit lists the others too, so they must not stop its map."""
    with reading(db) as connection:
        return load_stations(connection, unreadable={})
