"""The sheet "Notice": a station in the columns of `data/notice.toml`."""

import math
import tomllib
from functools import cache
from typing import Any

import numpy as np
from openpyxl import Workbook

from compliance.model.antenna.towers import Tower
from compliance.model.check.assessment import Inputs
from compliance.model.plan.plan import Plan
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.modulation import drm_of, in_words
from compliance.model.stations.station import Station
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, wavelength_m
from compliance.radio.levels import decibels
from compliance.radio.methods.method import band_of
from compliance.reports.workbook.sheet import Column, Sheet
from compliance.resources import bundled
from compliance.rules.antenna_readings import pattern_under
from compliance.studies.plan.scan import reception_at

_FLOOR_DB = -99


@cache
def _form() -> dict[str, Any]:
    return tomllib.loads(bundled("data", "notice.toml").read_text(encoding="utf-8"))


def notice_fits(station: Station) -> bool:
    """Whether the notice's columns are made for the station's band."""
    return band_of(station.frequency_khz) in _form()["bands"]


def _form_under(plan: Plan | None) -> dict[str, Any]:
    return {**_form(), **_form()["by_method"].get(plan and plan.method, {})}


def _coordinates(station: Station, *, seconds: bool = False) -> str:
    """Longitude first, as in 13E07 47N22."""

    def angle(degrees: float, letters: str) -> str:
        total = round(abs(degrees) * 3600) if seconds else 60 * round(abs(degrees) * 60)
        text = f"{total // 3600:02}{letters[degrees < 0]}{total // 60 % 60:02}"
        return f"{text}'{total % 60:02}\"" if seconds else text

    return f"{angle(station.longitude, 'EW')} {angle(station.latitude, 'NS')}"


def _antenna_sort(station: Station) -> str:
    """One of the keys of a form's `antenna_types`."""
    antenna = station.antenna
    if isinstance(antenna, Tower):
        element = antenna.element(station.frequency_khz)
        return "other" if element.top_loading or element.section else "vertical"
    if antenna.kind == "directional":
        return "no_pattern"
    return "vertical" if antenna.kind.endswith("vertical") else "other"


def _height_wavelengths(station: Station) -> float | None:
    antenna = station.antenna
    if isinstance(antenna, Tower):
        return antenna.element(station.frequency_khz).height / math.tau
    return antenna.electrical_height(station.frequency_khz) if antenna.kind == "vertical" else None


def _radiated_mv_m(station: Station, plan: Plan | None) -> float | None:
    """Along the ground at 1 km, with the plan's losses, if it is the same all round."""
    pattern = pattern_under(plan, station, integrated=False) if plan else station.pattern()
    if not pattern.omnidirectional or station.antenna.kind == "directional":
        return None
    return float(pattern.field_mv_m(np.zeros(1), np.zeros(1))[0]) * math.sqrt(station.power_kw)


def _usable_mv_m(station: Station, inputs: Inputs) -> float | None:
    reception = reception_at(inputs, station.power_kw)
    return 10 ** (reception.usable_field_dbuv_m / 20) / 1000 if reception else None


def _bandwidth_khz(station: Station) -> float:
    widths_khz: dict[str, float] = _form()["bandwidths_khz"]
    return widths_khz["drm" if station.is_digital else station.audio_class or "unknown"]


def add_notice(
    workbook: Workbook, station: Station, inputs: Inputs, remark: str, footer: str
) -> None:
    governing = [plan for plan in inputs.plans if plan.governs(station)]
    plan = next((plan for plan in governing if plan.method in _form()["by_method"]), None)
    pattern = station.pattern()
    azimuths, elevations = np.arange(360), np.arange(0, 91, 10)
    field = pattern.field_mv_m(np.radians(elevations), np.radians(azimuths)[:, None])
    gains_db = np.maximum(2 * decibels(field / SHORT_VERTICAL_MV_M), _FLOOR_DB)
    sort, height = _antenna_sort(station), _height_wavelengths(station)
    radiation_db = 10 * math.log10(
        station.power_kw * (pattern.peak_mv_m / SHORT_VERTICAL_MV_M) ** 2
    )
    turned = not pattern.omnidirectional and field[:, 0].any()
    form, drm = _form_under(plan), drm_of(station.modulation)
    values = {
        "frequency_khz": station.frequency_khz,
        "name": station.name,
        "administration": station.administration,
        "coordinates": _coordinates(station),
        "coordinates_to_the_second": _coordinates(station, seconds=True),
        "power_kw": station.power_kw,
        "radiation_db": radiation_db if station.radiation_known else None,
        "azimuth_deg": int(np.argmax(field[:, 0])) if turned else None,
        "antenna_type": form["antenna_types"][sort],
        "height_m": height and height * wavelength_m(station.frequency_khz),
        "height_deg": height and height * 360,
        "radiated_mv_m": _radiated_mv_m(station, plan),
        "usable_mv_m": _usable_mv_m(station, inputs) if "usable_mv_m" in form["columns"] else None,
        "period": " and ".join(form["hours"][period] for period in sorted(times_on_air(station))),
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
        Column(**column): None if key in form["left_empty"] else values[key]
        for key, column in form["columns"].items()
        if key not in form["only_if_known"] or values[key] is not None
    }
    widths = [14] * sum(column.span for column in entry)
    sheet = Sheet(workbook, "Notice", widths, footer=footer, landscape=True, one_page=True)
    sheet.title("Characteristics for the notice to the ITU")
    sheet.text(remark)
    if drm and drm.level is None and "code_rate" in form["columns"]:
        sheet.text("Incomplete: a notice of DRM must give its QAM order and its code rate.")
    sheet.gap()
    sheet.table(list(entry), [list(entry.values())])
    sheet.note(form["note"])
    if sort == "other" and form["gain_table"]:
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
