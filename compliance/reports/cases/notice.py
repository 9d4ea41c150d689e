"""The sheet "Notice": a station in the columns of `data/notice.toml`."""

import math
import tomllib
from functools import cache
from typing import Any

import numpy as np
from openpyxl import Workbook

from compliance.model.stations.modulation import drm_of, in_words
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, wavelength_m
from compliance.radio.levels import decibels
from compliance.radio.methods.method import band_of
from compliance.reports.workbook.sheet import Column, Sheet
from compliance.resources import bundled

_FLOOR_DB = -99


@cache
def _form() -> dict[str, Any]:
    return tomllib.loads(bundled("data", "notice.toml").read_text(encoding="utf-8"))


def notice_fits(station: Station) -> bool:
    """Whether the notice's columns are made for the station's band."""
    return band_of(station.frequency_khz) in _form()["bands"]


def plan_coordinates(station: Station) -> str:
    """To the minute, longitude first, as in 13E07 47N22."""

    def angle(degrees: float, letters: str) -> str:
        whole, minutes = divmod(round(abs(degrees) * 60), 60)
        return f"{whole:02}{letters[degrees < 0]}{minutes:02}"

    return f"{angle(station.longitude, 'EW')} {angle(station.latitude, 'NS')}"


def _bandwidth_khz(station: Station) -> float:
    widths_khz: dict[str, float] = _form()["bandwidths_khz"]
    return widths_khz["drm" if station.is_digital else station.audio_class or "unknown"]


def add_notice(workbook: Workbook, station: Station, remark: str, footer: str) -> None:
    pattern, antenna = station.pattern(), station.antenna
    azimuths, elevations = np.arange(360), np.arange(0, 91, 10)
    field = pattern.field_mv_m(np.radians(elevations), np.radians(azimuths)[:, None])
    gains_db = np.maximum(2 * decibels(field / SHORT_VERTICAL_MV_M), _FLOOR_DB)
    simple = antenna.kind.endswith("vertical")
    height_m = None
    if antenna.kind == "vertical":
        height_m = antenna.electrical_height(station.frequency_khz) * wavelength_m(
            station.frequency_khz
        )
    radiation_db = 10 * math.log10(
        station.power_kw * (pattern.peak_mv_m / SHORT_VERTICAL_MV_M) ** 2
    )
    turned = not pattern.omnidirectional and field[:, 0].any()
    form, drm = _form(), drm_of(station.modulation)
    values = {
        "frequency_khz": station.frequency_khz,
        "name": station.name,
        "administration": station.administration,
        "coordinates": plan_coordinates(station),
        "power_kw": station.power_kw,
        "radiation_db": radiation_db if station.radiation_known else None,
        "azimuth_deg": int(np.argmax(field[:, 0])) if turned else None,
        "antenna_type": form["antenna_types"]["vertical" if simple else "other"],
        "height_m": height_m,
        "conductivity_ms_m": station.conductivity_ms_m,
        "hours": station.hours_utc or form["hours"][station.period],
        "network": station.network,
        "class": station.station_class,
        "bandwidth_khz": _bandwidth_khz(station),
        "audio_class": station.audio_class,
        "emission": in_words(station.modulation) if drm else form["analogue_emission"],
        "code_rate": form["code_rates"].get(f"{drm.qam}qam:{drm.level}") if drm else None,
    }
    entry = {
        Column(**column): values[key]
        for key, column in form["columns"].items()
        if values[key] is not None or key not in form["only_if_known"]
    }
    widths = [14] * sum(column.span for column in entry)
    sheet = Sheet(workbook, "Notice", widths, footer=footer, landscape=True, one_page=True)
    sheet.title("Characteristics for the notice to the ITU")
    sheet.text(remark)
    if drm and drm.level is None:
        sheet.text("Incomplete: a notice of DRM must give its QAM order and its code rate.")
    sheet.gap()
    sheet.table(list(entry), [list(entry.values())])
    sheet.note(
        "Radiation is in dB over 1 kW e.m.r.p., in the strongest direction. For DRM, the power "
        "is that within the whole bandwidth. For AM, the bandwidth follows from the audio class, "
        "and is that of one channel where none is named; check it. Add the clock hours of day and "
        "night."
    )
    if not simple and antenna.kind != "directional":
        sheet.heading("Gain over a short vertical (dB)")
        sheet.table(
            (
                Column("Azimuth (°)", form="0"),
                *(Column(f"Elevation {angle}°", form="0.0") for angle in elevations),
            ),
            (
                (azimuth, *gains_db[azimuth].tolist())
                for azimuth in range(0, 1 if pattern.omnidirectional else 360, 10)
            ),
        )
