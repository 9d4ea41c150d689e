"""Keeps what a user has said about a list in a TOML file, for the next edition."""

import json
from pathlib import Path

from compliance.files.toml import read_toml
from compliance.model.station_list import Mapping
from compliance.model.validation import build


def read_mapping(path: Path) -> Mapping:
    return build(Mapping, read_toml(path, what="a mapping"), place=str(path))


def mapping_toml(mapping: Mapping) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    lines = ["# How to read a station list: compliance import FILE --mapping THIS_FILE"]
    lines += [f"{key} = {quoted(value)}" for key, value in mapping if isinstance(value, str)]
    lines += ["columns = [", *(f"    {quoted(pair)}," for pair in mapping.columns), "]", ""]
    return "\n".join(lines)
