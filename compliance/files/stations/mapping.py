"""Keeps what a user has said about a list in a TOML file, for the next edition."""

import json
from collections.abc import Sequence
from pathlib import Path

from compliance.files.tables.read import Table, as_text
from compliance.files.toml import parse_toml, read_toml
from compliance.model.stations.station_list import Mapping
from compliance.model.validation import build

MAPPING_SHEET = "Import mapping"


def read_mapping(path: Path) -> Mapping:
    return build(Mapping, read_toml(path, what="a mapping"), place=str(path))


def mapping_toml(mapping: Mapping) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    lines = ["# A mapping: how an import is to read a station list."]
    lines += [f"{key} = {quoted(value)}" for key, value in mapping if isinstance(value, str)]
    lines += ["columns = [", *(f"    {quoted(pair)}," for pair in mapping.columns), "]", ""]
    return "\n".join(lines)


def carried_mapping(tables: Sequence[Table]) -> Mapping:
    """The mapping in a workbook of rejected rows, which are read as their list was."""
    for table in tables:
        if table.sheet == MAPPING_SHEET:
            text = "\n".join(as_text(row[0]) for _, row in table.rows)
            return build(Mapping, parse_toml(text, place=table.place), place=table.place)
    return Mapping()


def overlaid(saved: Mapping, given: Mapping) -> Mapping:
    headings = {pair.partition("=")[2] for pair in given.columns}
    kept = [pair for pair in saved.columns if pair.partition("=")[2] not in headings]
    answers = {key: value for key, value in given if value is not None}
    return saved.model_copy(update=answers | {"columns": (*given.columns, *kept)})
