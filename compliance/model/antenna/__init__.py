"""Antennas as users describe them, in full or in short form."""

import json
import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from compliance.model.antenna.beams import Curtain, Dish
from compliance.model.antenna.simple import (
    AssumedVertical,
    DipoleArray,
    Directional,
    ShortVertical,
    Vertical,
)
from compliance.model.antenna.tabulated import Tabulated
from compliance.model.antenna.towers import Tower, TowerArray

_NUMBER = r"(-?\d*\.?\d+(?:e[-+]?\d+)?)"
_DEGREES = rf"{_NUMBER}(?:deg|°)"
_SHORT_PARTS = {
    "height_wavelengths": rf"{_NUMBER}(?:wl|λ)",
    "height_m": rf"{_NUMBER}m",
    "slew_deg": rf"slew=\+?{_DEGREES}",
    "design_frequency_khz": rf"design={_NUMBER}khz",
    "axis_azimuth_deg": _DEGREES,
    "dipole_length_m": rf"dipole={_NUMBER}m",
    "declared_k_mv_m": rf"k={_NUMBER}",
    "loss_ohm": rf"loss={_NUMBER}(?:ohms?|ω)?",
    "null_floor_db": rf"floor={_NUMBER}(?:db)?",
    **{
        f"{length.replace('-', '_')}_{unit}": f"{length}={form}"
        for length in ("top-loading", "section", "section-loading")
        for unit, form in (("deg", _DEGREES), ("m", rf"{_NUMBER}m"))
    },
}
_DISH_PARTS = {"diameter_m": rf"{_NUMBER}m", "height_m": rf"height={_NUMBER}m"}


def _expand_short_form(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    if listed := re.fullmatch(r"\s*([a-z-]+):(\{.*\})\s*", given, re.DOTALL):
        try:
            return {**json.loads(listed[2]), "kind": listed[1]}
        except (ValueError, RecursionError) as error:
            raise ValueError(f"the antenna's JSON is broken: {error}. Export it again.") from None
    kind, *parts = "".join(given.lower().split()).split(":")
    keys: dict[str, Any] = {}
    forms = _SHORT_PARTS | (_DISH_PARTS if kind == "dish" else {})
    size = None
    for part in parts:
        keys |= {key: float(m[1]) for key, form in forms.items() if (m := re.fullmatch(form, part))}
        if match := re.fullmatch(r"(\d{1,3})[x×](\d{1,3})", part):
            keys["dipoles_per_row"], size = int(match[1]), int(match[2])
        if part == "no-reflector":
            keys["reflector"] = False
    needs_parts = kind in ("vertical", "dipole-array", "tower", "curtain", "dish")
    oblong = kind != "curtain" and size != keys.get("dipoles_per_row")
    if len(keys) != len(parts) or oblong or (needs_parts and not parts):
        raise ValueError(
            f'"{given[:80]}" is not an antenna. Write short-vertical, vertical:0.5wl, '
            "vertical:96m, tower:120deg:top-loading=20deg, dipole-array:2x2:0.2wl:20.6deg, "
            "curtain:4x4:0.5wl:90deg or dish:10m:90deg:height=30m."
        )
    if kind == "curtain" and size is not None:
        keys["rows"] = size
    if kind == "tower" and "axis_azimuth_deg" in keys:
        keys["height_deg"] = keys.pop("axis_azimuth_deg")
    return {"kind": kind, **keys}


_Described = Annotated[
    ShortVertical
    | AssumedVertical
    | Directional
    | Vertical
    | DipoleArray
    | Tower
    | TowerArray
    | Tabulated
    | Curtain
    | Dish,
    Field(discriminator="kind"),
]
Antenna = Annotated[
    _Described, BeforeValidator(_expand_short_form, json_schema_input_type=_Described | str)
]
