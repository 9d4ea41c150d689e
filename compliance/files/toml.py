"""Reads plans and proposals, which are TOML files."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from compliance.errors import InputError, suggest
from compliance.files.text import decode, read_bytes
from compliance.model.plan import Plan
from compliance.model.proposal import Proposal
from compliance.model.validation import build
from compliance.resources import bundled

LIMIT_MB = 10

_RAW_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]")
# A no-break space, as pasted from a word processor, is no white space to TOML.
_HARD_SPACES = str.maketrans("\u00a0\u202f", "  ")


def read_proposal(path: str | os.PathLike[str]) -> Proposal:
    """The proposal in a TOML file."""
    return build(Proposal, read_toml(Path(path), what="a proposal"), place=str(path))


def read_plan(name_or_path: str) -> Plan:
    """A bundled plan by its id, or the plan in a TOML file."""
    plans = bundled_plans()
    path = plans.get(name_or_path, Path(name_or_path))
    if path.name == name_or_path and not path.suffix and not path.exists():
        raise InputError(
            f'"{name_or_path}" is neither a file nor a bundled plan. {suggest(name_or_path, plans)}'
        )
    return build(Plan, read_toml(path, what="a plan"), place=name_or_path)


def bundled_plans() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("data", "plans").glob("*.toml"))}


def read_toml(path: Path, *, what: str) -> dict[str, Any]:
    text = decode(read_bytes(path, limit_mb=LIMIT_MB, what=what), place=str(path))
    text = _RAW_CONTROLS.sub(" ", re.sub("\r\n?", "\n", text)).translate(_HARD_SPACES)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{path} nests its values too deeply to be {what}.") from None
    except ValueError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Write each key once, as key = value, with text "
            'in "straight quotes" and numbers with a decimal point and no unit.'
        ) from None
