"""The map of a channel, of a list of stations and of an audit."""

from collections.abc import Mapping

from compliance.model.atlas import ChannelMap
from compliance.model.plan.audit import Audit
from compliance.model.stations.station import Station, same_channel
from compliance.radio.earth.geodesy import Position
from compliance.reports.atlas.features import (
    Json,
    Sites,
    area,
    collection,
    feature,
    named,
    point,
    site,
)

_IDENTITY = ("name", "administration", "frequency_khz", "period", "latitude", "longitude")


def channel_geojson(found: ChannelMap) -> Json:
    numbers = {station: number for number, station in found.stations.items()}
    sites = Sites(found.around)

    def place(station: Station) -> Json:
        shared = same_channel(station.frequency_khz, found.frequency_khz)
        return {"station": numbers[station], "channel": "same" if shared else "adjacent"}

    areas = (
        feature(
            "service-area",
            area(each.station.position, each.radii_km),
            **named(each.station),
            **place(each.station),
            period=each.period,
            service=each.service,
            on_record=each.on_record,
            usable_field_dbuv_m=round(each.usable_field_dbuv_m, 2),
            interferers=sites.of(each.interferers),
        )
        for each in found.areas
    )
    return collection(
        [*(site(station, **place(station)) for station in numbers), *areas],
        plan=found.plan and found.plan.id,
        frequency_khz=found.frequency_khz,
        notes=[{"code": note.code, "text": note.text} for note in found.notes],
    )


def stations_geojson(stations: Mapping[int, Station]) -> Json:
    return collection(site(station, station=number) for number, station in stations.items())


def audit_geojson(audit: Audit, stations: Mapping[int, Station]) -> Json:
    """`stations` give each its number, unless it has left the register since."""
    numbers = {tuple(getattr(s, key) for key in _IDENTITY): n for n, s in stations.items()}
    sites = (
        feature(
            "site",
            point(Position(each.latitude, each.longitude)),
            **{key: getattr(each, key) for key in (*_IDENTITY[:4], "power_kw", "verdict")},
            station=numbers.get(tuple(getattr(each, key) for key in _IDENTITY)),
        )
        for each in audit.stations
        if each.latitude is not None and each.longitude is not None
    )
    return collection(sites, plan=audit.plan)
