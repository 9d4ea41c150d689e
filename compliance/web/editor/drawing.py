"""The pattern of the antenna in a form, as the lines of a small drawing."""

import math
from typing import NamedTuple

import numpy as np

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.design.radiation import Radiation
from compliance.model.stations.station import Station
from compliance.model.wording import khz
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.radio.levels import Floats, decibels
from compliance.studies.design.radiation import pattern_of, radiation
from compliance.web import forms
from compliance.web.editor.settling import readable

RADIUS, DEPTH_DB = 100, 40


class Drawing(NamedTuple):
    radiation: Radiation
    top_db: int
    """The gain at the outer ring."""
    around: dict[int, str]
    """By elevation, the points of the gain around the compass, with north up."""
    upright: str
    """The points of the vertical cut, with the peak's azimuth on the right."""


class Preview(NamedTuple):
    drawing: Drawing | None
    remarks: list[str]


def preview(form: forms.Typed, slot: str, station: Station | None) -> Preview:
    if not (antenna := readable(form.values.get(slot, ""))):
        return Preview(None, [])
    if antenna.kind == "directional":
        return Preview(None, ["Its pattern is not known, so there is nothing to draw."])
    others, remarks = forms.Typed(form.values), []
    frequency_khz = others.read("frequency", forms.frequency_khz)
    if station and frequency_khz is None:
        frequency_khz = station.frequency_khz
    own_power = slot.replace("antenna", "power")
    power_kw = others.read(own_power, forms.power_kw) or others.read("power", forms.power_kw) or 1
    if station and frequency_khz and frequency_khz != station.frequency_khz:
        if slot == "antenna" and form.values[slot].strip() == station.antenna.short_form:
            antenna = antenna.retuned(from_khz=station.frequency_khz)
            remarks.append("Left as it is, it keeps its size in metres on the new frequency.")
        else:
            remarks.append(f"Wavelengths and electrical degrees are those of {khz(frequency_khz)}.")
    try:
        drawing = _drawn(antenna, frequency_khz, power_kw)
    except InputError as error:
        return Preview(None, [str(error)])
    return Preview(drawing, [*remarks, *drawing.radiation.warnings])


def _drawn(antenna: Antenna, frequency_khz: float | None, power_kw: float) -> Drawing:
    result = radiation(antenna, frequency_khz=frequency_khz, power_kw=power_kw, azimuths_deg=[0])
    pattern = pattern_of(antenna, frequency_khz, k_mv_m=result.k_mv_m, power_kw=power_kw)
    top_db = 5 * math.ceil(result.gain_db / 5 + 0.1)

    def points(field_mv_m: Floats, clockwise_rad: Floats) -> str:
        gain_db = 2 * decibels(field_mv_m / SHORT_VERTICAL_MV_M)
        radii = RADIUS * np.maximum(1 + (gain_db - top_db) / DEPTH_DB, 0)
        across, down = radii * np.sin(clockwise_rad), -radii * np.cos(clockwise_rad)
        return " ".join(f"{x:z.1f},{y:z.1f}" for x, y in zip(across, down, strict=True))

    azimuths, elevations = np.radians(np.arange(360.0)), np.radians(np.arange(91.0))
    front, back = (
        pattern.field_mv_m(elevations, np.radians([(result.peak.azimuth_deg + turn) % 360]))
        for turn in (0, 180)
    )
    return Drawing(
        result,
        top_db,
        {e: points(pattern.field_mv_m(np.radians([e]), azimuths), azimuths) for e in (0, 30, 60)},
        f"{points(front, np.pi / 2 - elevations)} {points(back[::-1], -elevations)}",
    )
