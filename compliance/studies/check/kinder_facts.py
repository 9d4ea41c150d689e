"""Keeps a kinder soil or audio class than the recorded one from helping a proposal."""

from collections.abc import Iterable

from compliance.model.stations.station import Station, same_site
from compliance.radio.earth.surface import DRY_LAND
from compliance.rules.footing import SHORT_MOVE_KM

_SAME_SOIL_KM = 10
"""Within this, a site of unknown soil is taken to have no poorer one than the old site."""


def no_kinder_than_on_record(
    station: Station, before: Station | None, recorded: Iterable[Station], *, soil_too: bool = True
) -> Station:
    """The station with the recorded audio class and soil, where its own would disturb less.

    They are those of its own entry, `before`, whose soil reaches as far as a short move. A row that
    is new at a site also takes the soil stated there, and the class of its transmitter's rows.
    """
    soils, classes = [station.conductivity_ms_m], [station.audio_class]
    if before:
        classes.append(before.audio_class)
        within_km = SHORT_MOVE_KM if station.conductivity_ms_m else _SAME_SOIL_KM
        if same_site(before.position, station.position, within_km):
            soils.append(before.conductivity_ms_m)
    if not (before and same_site(before.position, station.position)):
        at_the_site = [row for row in recorded if same_site(row.position, station.position)]
        soils += [row.conductivity_ms_m for row in at_the_site if row.conductivity_ms_m]
        classes += [row.audio_class for row in at_the_site if row.is_transmitter_of(station)]
    return station.model_copy(
        update={
            "conductivity_ms_m": max(soils, key=or_assumed) if soil_too else soils[0],
            # Class A disturbs most, and is assumed where none is named.
            "audio_class": min(classes, key=lambda name: name or "A"),
        }
    )


def unstated_soil_ms_m(
    station: Station, before: Station | None, recorded: Iterable[Station]
) -> float | None:
    """The soil that would count if the proposal had stated none, or none that is kinder.

    That is the recorded one at or near the site, and elsewhere the assumed one, None.
    """
    if before and same_site(before.position, station.position):
        return before.conductivity_ms_m
    soil_ms_m = no_kinder_than_on_record(station, before, recorded).conductivity_ms_m
    return max(soil_ms_m, None, key=or_assumed)


def or_assumed(soil_ms_m: float | None) -> float:
    return soil_ms_m or DRY_LAND.conductivity_ms_m
