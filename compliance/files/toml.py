"""Reads plans and proposals, which are TOML files."""

import os
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from compliance.errors import InputError, suggest
from compliance.files.text import decode, read_bytes
from compliance.model.antenna import Antenna
from compliance.model.base import Frozen, Name
from compliance.model.check.proposal import PERIODS, Proposal
from compliance.model.measurements.curve import Curve
from compliance.model.plan.plan import Plan
from compliance.model.validation import build, checked
from compliance.resources import bundled

if TYPE_CHECKING:
    from compliance.files.design.patterns import PatternFile

LIMIT_MB = 10

_RAW_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
# A no-break space, as pasted from a word processor, is no white space to TOML.
_HARD_SPACES = str.maketrans("\u00a0\u202f", "  ")


def read_proposal(path: str | os.PathLike[str]) -> Proposal:
    """The proposal in a TOML file."""
    return build(Proposal, proposal_keys(Path(path))[0], place=str(path))


def proposal_keys(
    path: Path, values: str | None = None
) -> "tuple[dict[str, Any], dict[str, PatternFile | None]]":
    """With the table of each antenna that names a file read in, and those files by period.

    `values` overrules that key of the antenna for both periods.
    """
    keys, patterns = read_toml(path, what="a proposal"), {}
    if "antenna" in keys or values:
        keys["antenna"], patterns["always"] = _with_table(keys.get("antenna"), path, values)
    for period in PERIODS:
        if isinstance(own := keys.get(period), dict) and "antenna" in own:
            own["antenna"], patterns[period] = _with_table(own["antenna"], path, None)
    return keys, patterns


def _with_table(antenna: Any, path: Path, values: str | None) -> "tuple[Any, PatternFile | None]":
    """An antenna's keys, with the table in place of those that describe its file."""
    if not (isinstance(antenna, dict) and isinstance(name := antenna.get("file"), str)):
        if values:
            raise InputError(f'{path} names no file with a pattern. Leave "{values}" out.')
        return antenna, None
    from compliance.files.design.patterns import read_pattern

    del antenna["file"]
    told = {
        key: checked(Name | None, antenna.pop(key, None), place=f'{path}, "antenna", "{key}"')
        for key in ("values", "sheet")
    }
    pattern = read_pattern(
        path.parent / name,
        has_axis="axis_azimuth_deg" in antenna,
        values=values or told["values"],
        sheet=told["sheet"],
    )
    if pattern.keys.get("real_ground") and antenna.pop("real_ground", True) is not True:
        raise InputError(
            f'{path}, "antenna": {name} shows that its ground is finite. Take "real_ground" '
            "out, or run the model over perfect ground."
        )
    if twice := antenna.keys() & pattern.keys.keys():
        raise InputError(f'{path}, "antenna": the file gives "{twice.pop()}" too. Keep one.')
    return {"kind": "tabulated", **antenna, **pattern.keys}, pattern


def names_a_file(antenna: str) -> bool:
    return ":" not in antenna[2:] and bool(Path(antenna).suffix)


def antenna_keys(given: str, values: str | None = None) -> "tuple[Any, PatternFile | None]":
    """The short form as it is, or what a file says of its antenna; and the pattern, if read."""
    path = Path(given)
    if not names_a_file(given):
        return _with_table(given, path, values)
    if not given.lower().endswith(".toml"):
        return _with_table({"file": path.name}, path, values)
    if "antenna" not in (keys := read_toml(path, what="a proposal")):
        raise InputError(f"{given} describes no antenna. Add a table headed [antenna].")
    return _with_table(keys["antenna"], path, values)


def read_antenna(given: str, *, place: str, values: str | None = None) -> Antenna:
    return read_antenna_and_pattern(given, place=place, values=values)[0]


def read_antenna_and_pattern(
    given: str, *, place: str, values: str | None
) -> "tuple[Antenna, PatternFile | None]":
    keys, pattern = antenna_keys(given, values)
    if keys is not given:
        return build(_Described, {"antenna": keys}, place=given).antenna, pattern
    return checked(Antenna, given, place=place), None


class _Described(Frozen):
    antenna: Antenna


def read_plan(name_or_path: str) -> Plan:
    """A bundled plan by its id, or the plan in a TOML file."""
    plans = bundled_plans()
    path = plans.get(name_or_path, Path(name_or_path))
    if path.name == name_or_path and not path.suffix and not path.exists():
        raise InputError(
            f'"{name_or_path}" is neither a file nor a bundled plan. {suggest(name_or_path, plans)}'
        )
    keys = read_toml(path, what="a plan")
    read_named_files(keys, path.parent.joinpath)
    return build(Plan, keys, place=name_or_path)


def read_named_files(plan: dict[str, Any], find: Callable[[str], Path]) -> None:
    """Puts the content of each file in the place of its name, so that it is stored too.

    No file is opened but those that `find` gives for a name.
    """
    from compliance.files.plan.geojson import read_borders, read_ground_map

    if isinstance(name := plan.get("ground_map"), str):
        plan["ground_map"] = read_ground_map(find(name))
    if isinstance(name := plan.get("curve"), str):
        plan["curve"] = read_curve(find(name))
    areas = listed if isinstance(listed := plan.get("areas"), list) else []
    drawn = [
        (area, find(area["borders"]), str(area.get("administration")).strip().upper())
        for area in areas
        if isinstance(area, dict) and isinstance(area.get("borders"), str)
    ]
    for area, path, symbol in drawn:
        sharing = [other for _, other_path, other in drawn if other_path == path]
        area["borders"] = read_borders(path, symbol, shared_with=sharing)


def read_curve(path: Path) -> Curve:
    return build(Curve, read_toml(path, what="a curve"), place=str(path))


def bundled_plans() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("data", "plans").glob("*.toml"))}


def read_toml(path: Path, *, what: str) -> dict[str, Any]:
    text = decode(read_bytes(path, limit_mb=LIMIT_MB, what=what), place=str(path))
    return parse_toml(text, place=str(path))


def parse_toml(text: str, *, place: str) -> dict[str, Any]:
    text = _RAW_CONTROLS.sub(" ", re.sub("\r\n?", "\n", text)).translate(_HARD_SPACES)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(
            f"{place} nests its values too deeply. Check that it is the right file."
        ) from None
    except ValueError as error:
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip()[:80] if found else ""
        raise InputError(
            f"{place} is not valid TOML: {error}{f': {line}' if line else ''}. Write each key "
            'once, as key = value, with text in "straight quotes", numbers with a decimal point '
            "and no unit, and dates as 2019-03-01."
        ) from None
