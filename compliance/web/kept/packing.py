"""A job's inputs or result as a ZIP file of JSON and uploads, and back.

Only plain data and this program's own records are taken. Unpacking imports nothing and calls
nothing that the file names: it finds a record's class among those loaded, and sets its fields.
"""

import dataclasses
import datetime
import io
import json
import sys
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import BaseModel

from compliance.version import VERSION

_DOCUMENT = "value.json"
_COLLECTIONS: dict[str, Any] = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_TIMES: dict[str, Any] = {
    kind.__name__: kind for kind in (datetime.date, datetime.time, datetime.datetime)
}


class UnreadableError(Exception):
    """It is damaged, or was packed by another version."""


def pack(value: object) -> bytes:
    """Raises a TypeError for what is neither plain data nor a record."""
    packer, packed = _Packer(), io.BytesIO()
    tree = packer.tree(value)
    document = {"version": VERSION, "classes": packer.classes, "value": tree}
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_DOCUMENT, json.dumps(document, separators=(",", ":")))
        for number, content in enumerate(packer.files):
            archive.writestr(str(number), content)
    return packed.getvalue()


def unpack(packed: bytes) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(packed)) as archive:
            document = json.loads(archive.read(_DOCUMENT))
            if document["version"] != VERSION:
                raise UnreadableError
            classes = [_known_class(*entry) for entry in document["classes"]]
            return _Unpacker(archive, classes).value(document["value"])
    except (LookupError, TypeError, ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise UnreadableError from error


def _field_names(kind: Any) -> list[str]:
    if isinstance(kind, type) and kind.__module__.startswith("compliance."):
        if issubclass(kind, BaseModel):
            return list(kind.model_fields)
        if dataclasses.is_dataclass(kind):
            return [field.name for field in dataclasses.fields(kind)]
        if issubclass(kind, tuple) and hasattr(kind, "_fields"):
            return list(kind._fields)
    raise TypeError(f"{kind!r} is neither plain data nor one of this program's records.")


def _known_class(module: str, name: str, fields: list[str]) -> tuple[Any, list[str]]:
    kind = vars(sys.modules[module])[name]
    if _field_names(kind) != fields:
        raise UnreadableError
    return kind, fields


class _Packer:
    """Each value that JSON lacks becomes a list, whose first element says what it is."""

    def __init__(self) -> None:
        self.classes: list[tuple[str, str, list[str]]] = []
        self.files: list[bytes] = []
        self._class_numbers: dict[type, int] = {}
        self._records: dict[int, tuple[int, object]] = {}

    def tree(self, value: Any) -> Any:
        if value is None or isinstance(value, (str, int, float)):
            return value
        kind = type(value)
        if _COLLECTIONS.get(kind.__name__) is kind:
            return [kind.__name__, *map(self.tree, value)]
        if _TIMES.get(kind.__name__) is kind:
            return [kind.__name__, value.isoformat()]
        if id(value) in self._records:
            return ["again", self._records[id(value)][0]]
        if kind not in self._class_numbers:
            if isinstance(value, bytes):
                self.files.append(value)
                return ["file", len(self.files) - 1]
            if isinstance(value, Mapping):
                return ["dict", *(self.tree(part) for pair in value.items() for part in pair)]
            if isinstance(value, np.generic):
                return self.tree(value.item())
            self.classes.append((kind.__module__, kind.__name__, _field_names(kind)))
            self._class_numbers[kind] = len(self.classes) - 1
        return self._record(value, self._class_numbers[kind])

    def _record(self, record: object, number: int) -> list[Any]:
        """Its class, a bit for each field that a model was given, and its fields."""
        names = self.classes[number][2]
        given = record.model_fields_set if isinstance(record, BaseModel) else ()
        bits = sum(1 << place for place, name in enumerate(names) if name in given)
        tree = [number, bits, *(self.tree(getattr(record, name)) for name in names)]
        self._records[id(record)] = len(self._records), record
        return tree


class _Unpacker:
    def __init__(self, archive: zipfile.ZipFile, classes: list[tuple[Any, list[str]]]) -> None:
        self._archive, self._classes = archive, classes
        self._records: list[object] = []

    def value(self, tree: Any) -> Any:
        if not isinstance(tree, list):
            return tree
        tag, *parts = tree
        if isinstance(tag, int):
            record = self._record(*self._classes[tag], parts[0], parts[1:])
            self._records.append(record)
            return record
        if tag == "again":
            return self._records[parts[0]]
        if tag == "file":
            return self._archive.read(str(parts[0]))
        if tag in _TIMES:
            return _TIMES[tag].fromisoformat(parts[0])
        values = [self.value(part) for part in parts]
        if tag == "dict":
            return dict(zip(values[::2], values[1::2], strict=True))
        return _COLLECTIONS[tag](values)

    def _record(self, kind: Any, names: list[str], bits: int, parts: list[Any]) -> object:
        fields = dict(zip(names, map(self.value, parts), strict=True))
        if issubclass(kind, BaseModel):
            given = {name for place, name in enumerate(names) if bits >> place & 1}
            return kind.model_construct(given, **fields)
        if issubclass(kind, tuple):
            return tuple.__new__(kind, fields.values())
        record = object.__new__(kind)
        for name, value in fields.items():
            object.__setattr__(record, name, value)
        return record
