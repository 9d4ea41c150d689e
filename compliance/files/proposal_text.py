"""Writes a proposal as the TOML file that reads back as the same proposal."""

import datetime
import json
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pydantic import BaseModel

from compliance.model.base import clean
from compliance.model.check.proposal import Proposal

_WIDTH = 100


def proposal_text(proposal: Proposal, comments: Sequence[str] = ()) -> str:
    """To be saved in UTF-8. An antenna's table stands in it, so it names no other file."""
    head = [f"# {clean(comment)}" for comment in comments]
    return "\n".join([*head, *_table(_keys_of(proposal), "")]) + "\n"


def _keys_of(record: BaseModel) -> dict[str, Any]:
    """Those that differ from their defaults, and the kind of an antenna."""
    fields = type(record).model_fields
    return {
        fields[key].serialization_alias or key: value
        for key, value in record
        if key == "kind" or value != fields[key].default
    }


def _table(keys: Mapping[str, Any], path: str) -> Iterator[str]:
    tables: list[tuple[str, str, BaseModel]] = []
    for key, value in keys.items():
        if isinstance(value, BaseModel):
            tables.append((f"[{path}{key}]", key, value))
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            tables += [(f"[[{path}{key}]]", key, each) for each in value]
        else:
            yield f"{key} = {_value(value)}"
    for heading, key, record in tables:
        yield from ("", heading, *_table(_keys_of(record), f"{path}{key}."))


def _value(value: object) -> str:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, tuple):
        items = ", ".join(map(_value, value))
        if len(items) < _WIDTH - 30:
            return f"[{items}]"
        lines = textwrap.wrap(items, _WIDTH - 4, break_on_hyphens=False)
        return "[\n" + textwrap.indent("\n".join(lines), "    ") + "\n]"
    return json.dumps(value, ensure_ascii=False)  # JSON's scalars are TOML's too
