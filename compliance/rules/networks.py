"""The other transmitters that share a limit with the proposed one."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations

from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.station import Station, same_channel, same_site
from compliance.radio.earth.geodesy import apart_km
from compliance.radio.methods.method import DayOrNight, band_of

_SAME_SUNSET_KM = 50


def network_of(
    proposed: Station,
    period: DayOrNight,
    *,
    registered: Sequence[Station],
    recorded: Sequence[Station],
    for_a_cap: bool,
) -> list[Station]:
    """The administration's other stations on the channel that may be on the air with it.

    Where the register and the record differ, the greater counts. Of a transmitter's rows that take
    turns on the air, those count that give the most power at one time.
    """
    choices: dict[Hashable, list[list[Station]]] = defaultdict(list)
    for stations in (registered, recorded):
        by_emission = defaultdict(list)
        for station in stations:
            if _shares_the_air(station, proposed, period):
                by_emission[_emission(station, for_a_cap)].append(station)
        for emission, rows in by_emission.items():
            choices[emission] += [
                [other for other in rows if other.schedule.meets(row.schedule)] for row in rows
            ]
    strongest = (max(each, key=_power_kw) for each in choices.values())
    return sorted((row for rows in strongest for row in rows), key=lambda row: row.key)


def is_one_signal(within_km: float, network: Sequence[Station]) -> bool:
    """Whether any two transmitters of a synchronised network are closer than this."""
    return any(
        apart_km(one.position, other.position) < within_km
        for one, other in combinations(network, 2)
    )


def _shares_the_air(station: Station, proposed: Station, period: DayOrNight) -> bool:
    """Whether the station is of the proposed one's network, and can be on the air with it."""
    if not (
        station.administration == proposed.administration
        and same_channel(station.frequency_khz, proposed.frequency_khz)
        and station.schedule.meets(proposed.schedule)
    ):
        return False
    # It can be day at one site and night at the other while both are on the air.
    if period in times_on_air(station):
        return True
    if station.period == "always":
        return period in times_on_air(station.model_copy(update=proposed.position._asdict()))
    if band_of(station.frequency_khz) == "hf" and not proposed.hours_utc:
        return not same_site(station.position, proposed.position, _SAME_SUNSET_KM)
    seen_from_there = proposed.model_copy(update=station.position._asdict())
    return station.period in set(times_on_air(seen_from_there)) - set(times_on_air(proposed))


def _emission(station: Station, for_a_cap: bool) -> Hashable:
    """What rows must share so that their fields differ only by their power."""
    by_the_hour = band_of(station.frequency_khz) == "hf" and not for_a_cap
    hourly = (station.period, station.schedule) if by_the_hour else None
    antenna = (station.antenna, round(station.stated_mv_m, 6))
    return station.frequency_khz, station.position, antenna, station.conductivity_ms_m, hourly


def _power_kw(rows: Sequence[Station]) -> float:
    return sum(row.power_kw for row in rows)
