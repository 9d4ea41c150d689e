"""Reads the inputs of a link study as people type them, on the command line or into a form."""

import re
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel

from compliance.errors import InputError
from compliance.files.values import quantities
from compliance.model.validation import checked

_UNITS = {unit: unit for unit in ("km", "m", "mhz", "ms", "db", "mrad")} | {"percent": "%"}
"""By the end of a key, the unit that may follow its figures."""


class Entry(NamedTuple):
    key: str
    """Of the model."""
    parse: Callable[..., Any]

    def read(self, model: type[BaseModel], text: str, *, place: str) -> Any:
        field = model.model_fields[self.key]
        kind = Annotated[field.annotation, *field.metadata, None]  # type: ignore[name-defined]
        if unit := _UNITS.get(self.key.rpartition("_")[2]):
            text = re.sub(rf"(?i)(?<=\d) ?{unit}(?![a-z])", "", text)
        return checked(kind, self.parse(text, place=place), place=place)


def _as_typed(text: str, *, place: str) -> str:
    return text


def _whole(text: str, *, place: str) -> float:
    value = quantities.number(text, place=place)
    return int(value) if value.is_integer() else value


def _series(text: str, *, place: str) -> list[float]:
    """With spaces between. Commas part figures only where they cannot be decimal marks."""
    parts = re.split(r"[,;]?\s+|;", text.strip())
    if len(parts) == 1 and ("." in text or text.count(",") > 1):
        parts = text.split(",")
    return [quantities.number(part, place=place) for part in parts]


def _pair(text: str, *, place: str) -> list[float]:
    values = _series(text.replace(",", " ") if " " not in text.strip() else text, place=place)
    if len(values) != 2:
        raise InputError(f'{place}: "{text}" should be two figures, as in 10,30.')
    return values


def _site(text: str, *, place: str) -> tuple[float, ...]:
    return tuple(quantities.position(text, place=place))


_SHARED = {
    "distance": Entry("distance_km", quantities.number),
    "frequency": Entry("frequency_khz", quantities.frequency_khz),
    "power": Entry("power_kw", quantities.power_kw),
}
HF = _SHARED | {
    "start": Entry("start", _site),
    "end": Entry("end", _site),
    "fo": Entry("fo_mhz", _series),
    "height": Entry("height_km", _series),
    "echo_delay": Entry("echo_delay_ms", quantities.number),
    "muf": Entry("muf_mhz", _series),
    "month": Entry("month", _whole),
    "sunspots": Entry("sunspot_number", quantities.number),
    "sunspot_series": Entry("sunspot_series", _as_typed),
    "hour_utc": Entry("hour_utc", quantities.number),
    "antenna": Entry("antenna", _as_typed),
    "receiving_antenna": Entry("receiving_antenna", _as_typed),
    "absorption": Entry("absorption_db", quantities.number),
    "model": Entry("model", _as_typed),
}
TROPO = _SHARED | {
    "heights": Entry("heights_m", _pair),
    "horizons": Entry("horizons_mrad", _pair),
    "refractivity": Entry("surface_refractivity", quantities.number),
    "sea_level_refractivity": Entry("sea_level_refractivity", quantities.number),
    "gradient": Entry("refractivity_gradient", quantities.number),
    "dishes": Entry("dishes_m", _pair),
    "feeder_loss": Entry("feeder_loss_db", quantities.number),
    "bandwidth": Entry("bandwidth_khz", quantities.frequency_khz),
    "noise_figure": Entry("noise_figure_db", quantities.number),
    "threshold": Entry("threshold_ratio_db", quantities.number),
    "diversity": Entry("diversity", _whole),
    "combiner": Entry("combiner", _as_typed),
    "long_term_sd": Entry("long_term_sd_db", quantities.number),
    "availability": Entry("availability_percent", quantities.number),
    "channels": Entry("channels", _whole),
    "top_frequency": Entry("top_frequency_khz", quantities.frequency_khz),
    "deviation": Entry("deviation_khz", quantities.frequency_khz),
    "known_hop": Entry("known_hop", _pair),
}
