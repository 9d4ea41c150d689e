"""A station's characteristics before and after, in a letter's language."""

import datetime
from collections.abc import Iterator

from compliance.model.antenna import Antenna
from compliance.model.antenna.beams import Curtain, Dish
from compliance.model.antenna.simple import DipoleArray
from compliance.model.antenna.towers import TowerArray
from compliance.model.letters.letter import Operation
from compliance.model.stations.modulation import drm_of
from compliance.model.stations.schedule import WEEKDAYS
from compliance.model.stations.station import Station
from compliance.reports.letters.language import HARD_SPACE, Wording

NOTHING = "–"
_UNITS = {"m": "m", "deg": "°", "wavelengths": "λ"}


def characteristics(operation: Operation, say: Wording) -> list[dict[str, str]]:
    """A row for each that the station has before or after."""
    absent = {"frequency": say.words["no_assignment"]}
    before, after = (_of(s, say) if s else absent for s in (operation.before, operation.after))
    return [
        {
            "label": say.words[key],
            "before": before.get(key) or NOTHING,
            "after": after.get(key) or NOTHING,
        }
        for key in _of(operation.station, say)
        if before.get(key) or after.get(key)
    ]


def _of(station: Station, say: Wording) -> dict[str, str | None]:
    power, soil = say.amount(station.power_kw, "kW"), station.conductivity_ms_m
    emrp_kw = float(f"{station.emrp_per_kw * station.power_kw:.4g}") if station.stated_mv_m else 0
    return {
        "frequency": say.frequency(station.frequency_khz),
        "power": say.words["assumed"].format(power=power) if station.power_assumed else power,
        "emrp": say.amount(emrp_kw, "kW") if emrp_kw else None,
        "antenna": ", ".join(_antenna(station.antenna, say)),
        "site": f"{_angle(station.latitude, 'north', 'south', say)}, "
        f"{_angle(station.longitude, 'east', 'west', say)}",
        "on_air": ", ".join(_on_air(station, say)),
        "modulation": _modulation(station.modulation, say),
        "class": station.station_class,
        "network": station.network,
        "conductivity": say.amount(soil, "mS/m") if soil else None,
    }


def _angle(degrees: float, positive: str, negative: str, say: Wording) -> str:
    minutes, seconds = divmod(round(abs(degrees) * 3600), 60)
    side = say.words[positive if degrees >= 0 else negative]
    return f"{minutes // 60}°{minutes % 60:02}′{seconds:02}″{HARD_SPACE}{side}"


def _on_air(station: Station, say: Wording) -> Iterator[str]:
    if station.period != "always" or not station.hours_utc:
        yield say.words[station.period]
    if station.hours_utc:
        start, stop = (f"{time[:2]}:{time[2:]}" for time in station.hours_utc.split("-"))
        yield f"{start}–{stop}{HARD_SPACE}UTC"
    if station.days:
        yield " ".join(say.weekday(WEEKDAYS.index(day)) for day in station.days.split())
    if station.season:
        first, last = (say.date(datetime.date.fromisoformat(d)) for d in station.season.split("/"))
        yield say.words["season"].format(first=first, last=last)


def _modulation(modulation: str, say: Wording) -> str:
    drm = drm_of(modulation)
    if drm is None:
        return "AM"
    known = ((key, part) for key, part in drm._asdict().items() if part is not None)
    return ", ".join(["DRM", *(say.words[f"drm_{key}"].format(part) for key, part in known)])


def _antenna(antenna: Antenna, say: Wording) -> Iterator[str]:
    words = say.antennas
    if isinstance(antenna, Curtain):
        size = f"{antenna.dipoles_per_row}/{antenna.rows}/{say.number(antenna.height_wavelengths)}"
        yield f"{words['curtain']} H{'R' * antenna.reflector}{HARD_SPACE}{size}"
    elif isinstance(antenna, DipoleArray):
        yield f"{words['dipole-array']} {antenna.dipoles_per_row}×{antenna.dipoles_per_row}"
    else:
        yield words[antenna.kind]
    if isinstance(antenna, TowerArray):
        for key in ("towers", "augmentations"):
            if count := len(getattr(antenna, key)):
                yield words[key].format(count)
    sizes = ("slew",) if isinstance(antenna, Curtain) else ("diameter", "height", "top_loading")
    for size in (*sizes, "section"):
        for suffix, unit in _UNITS.items():
            if value := getattr(antenna, f"{size}_{suffix}", None):
                yield words[size].format(say.amount(value, unit, 3 if unit == "λ" else 1))
    axis_deg = getattr(antenna, "axis_azimuth_deg", 0)
    if axis_deg or isinstance(antenna, Curtain | Dish | DipoleArray):
        yield words["axis"].format(say.amount(axis_deg, "°", 1))
