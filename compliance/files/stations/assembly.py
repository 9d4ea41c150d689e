"""Makes a station of a row's values, and checks that they fit together."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from pydantic import ValidationError

from compliance.errors import InputError
from compliance.files.stations.cells.amounts import PLAUSIBLE, Amount
from compliance.files.values.units import IN_WAVELENGTHS, UNITS
from compliance.model.antenna import Antenna
from compliance.model.antenna.beams import Curtain
from compliance.model.antenna.simple import AssumedVertical, Directional, Vertical
from compliance.model.base import Period
from compliance.model.stations.station import Station, feeding_kw, stated_cmf_v
from compliance.model.validation import describe
from compliance.notes import Mend
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M, wavelength_m

_MOST_GAIN_DB = 20
_TALLEST_MAST_WAVELENGTHS = 1
_ASSUMED, _DIRECTIONAL = AssumedVertical(), Directional()
_WORDS = ("hours_utc", "days", "season", "licence", "network", "audio_class", "modulation")
_AS_READ = {name: name for name in (*_WORDS, "sky_wave_service")} | {"class": "station_class"}
"""The station's key for each field that it takes as it was read."""


class RowError(Exception):
    """Its arguments are pairs of a field and what is wrong with it, as a text or an error."""


def assemble(row: Mapping[str, Any], period: Period) -> Station:
    """`row` has the values by field, none of them faulty or implausible."""
    frequency_khz = row["frequency"].value
    power_kw, emrp_kw, cmf_v = _figure(row, "power"), _figure(row, "emrp"), _figure(row, "cmf")
    antenna = _antenna(row, frequency_khz)
    try:
        if isinstance(antenna, Curtain):
            antenna.ratio(frequency_khz)
        elif antenna.kind.startswith(("tower", "dish")):
            antenna.pattern(frequency_khz)
    except InputError as error:
        raise RowError(("antenna", error)) from None
    stated_v = stated_cmf_v(cmf_v, emrp_kw)
    if not (power_kw or stated_v):
        raise RowError(("power", "the row gives no power. Fill it in."))
    if power_kw and stated_v:
        gain_db = 10 * math.log10((stated_v / SHORT_VERTICAL_MV_M) ** 2 / power_kw)
        if abs(gain_db) > _MOST_GAIN_DB:
            problem = (
                f"with the row's radiation it means a gain of {gain_db:.0f} dB. Check the units."
            )
            raise RowError(("power", problem))
    keys = {
        "name": row["name"],
        "administration": row["administration"],
        "frequency_khz": frequency_khz,
        "latitude": row["site"].latitude,
        "longitude": row["site"].longitude,
        "power_kw": power_kw or feeding_kw(antenna, frequency_khz, stated_v),
        "antenna": antenna,
        "period": period,
    }
    if stated_v:
        keys |= {"cmf_v": cmf_v, "emrp_kw": emrp_kw, "power_assumed": not power_kw}
    if conductivity := _figure(row, "conductivity"):
        keys["conductivity_ms_m"] = conductivity
    for name in row:
        if name in _AS_READ and row[name] is not None:
            keys[_AS_READ[name]] = row[name]
    try:
        return Station.model_validate(keys)
    except ValidationError as error:
        raise RowError(*((str(f["loc"][0]), describe(f)) for f in error.errors())) from None


def _figure(row: Mapping[str, Any], name: str) -> float | None:
    found: Amount | None = row.get(name)
    return (found.value or None) if found else None


def implausible(row: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """A figure of 0 stands for one that is not known."""
    for name in ("power", "emrp", "cmf", "height", "conductivity"):
        if name not in row or not isinstance(found := row[name], Amount):
            continue
        low, high = PLAUSIBLE[name]
        if found.value and not low <= found.value <= high:
            symbol = next(iter(UNITS[name].values())).symbol
            yield (
                name,
                f"{found.value:,.6g} {symbol} is not plausible; it should lie between {low:g} and "
                f"{high:,}. Check the figure and its unit.",
            )


def _antenna(row: Mapping[str, Any], frequency_khz: float) -> Antenna:
    described: Antenna | str | None = row.get("antenna")
    # An azimuth may be a leftover beside a word that says there is no pattern.
    said = row.get("directivity") or (described if isinstance(described, str) else None)
    directional = "directional" in (said or row.get("azimuth"), described)
    if described is not None and not isinstance(described, str):
        return (
            _DIRECTIONAL
            if directional and described.kind.endswith(("vertical", "tower"))
            else described
        )
    if directional:
        return _DIRECTIONAL
    height: Amount | None = row.get("height")
    if not height or not height.value:
        return _ASSUMED
    mast = _mast(height)
    if (size := mast.electrical_height(frequency_khz)) > _TALLEST_MAST_WAVELENGTHS:
        problem = InputError(
            f"a mast of {size:.2f} wavelengths ({size * wavelength_m(frequency_khz):.0f} m) is "
            "not plausible. This may be the site's altitude.",
            Mend("ignore-column"),
        )
        raise RowError(("height", problem))
    return mast


@lru_cache(maxsize=4096)
def _mast(height: Amount) -> Vertical:
    size = float(f"{height.value:.12g}")
    if height.unit in IN_WAVELENGTHS:
        return Vertical(height_wavelengths=min(size, 10))  # more is refused all the same
    return Vertical(height_m=size)
