"""Reads the keys of a type, and their meanings, from a pydantic model or a dataclass.

A key's meaning is its `Field(description=...)`, or else the docstring below it. The docstrings are
read from the source here, as pydantic's own way of reading them would slow every command's start.
"""

import ast
import dataclasses
import inspect
import sys
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from types import UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel, PlainSerializer


class Key(NamedTuple):
    name: str
    annotation: Any
    meaning: str
    is_required: bool = True
    """In the body of a request."""
    may_be_missing: bool = False
    """In what the program writes."""


def is_object(annotation: Any) -> bool:
    """Whether its JSON is an object with fixed keys."""
    return (
        get_origin(annotation) is None
        and inspect.isclass(annotation)
        and (issubclass(annotation, BaseModel) or dataclasses.is_dataclass(annotation))
    )


@cache
def keys_of(kind: type) -> tuple[Key, ...]:
    meanings = {
        name: text for base in reversed(kind.__mro__) for name, text in _docstrings(base).items()
    }
    if not issubclass(kind, BaseModel):
        hints = get_type_hints(kind)
        return tuple(Key(name, hints[name], meanings.get(name, "")) for name in hints)
    kind.model_rebuild()
    return tuple(
        Key(
            field.serialization_alias or name,
            _as_written(field.annotation, field.metadata),
            field.description or meanings.get(name, ""),
            field.is_required(),
            field.exclude_if is not None,
        )
        for name, field in kind.model_fields.items()
    )


def choices_of(annotation: Any) -> list[Any]:
    """The members of a union, or else the type alone, without what is annotated to them."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return choices_of(_as_written(arguments[0], arguments[1:]))
    if origin in (Union, UnionType):
        return [choice for member in arguments for choice in choices_of(member)]
    return [annotation]


def objects_in(annotation: Any) -> Iterator[type]:
    """The types with keys that it names, also within lists and tables."""
    for choice in choices_of(annotation):
        if is_object(choice):
            yield choice
        for argument in get_args(choice):
            yield from objects_in(argument)


def _as_written(annotation: Any, metadata: Any) -> Any:
    serializers = (each for each in metadata if isinstance(each, PlainSerializer))
    return next((each.return_type for each in serializers), annotation)


def _docstrings(kind: type) -> dict[str, str]:
    if not kind.__module__.startswith(("compliance.", "tests.")):
        return {}
    return {
        ast.unparse(field.target): str(below.value.value)
        for field, below in pairwise(_class_bodies(kind.__module__).get(kind.__name__, []))
        if isinstance(field, ast.AnnAssign)
        and isinstance(below, ast.Expr)
        and isinstance(below.value, ast.Constant)
    }


@cache
def _class_bodies(module: str) -> dict[str, list[ast.stmt]]:
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    return {node.name: node.body for node in tree.body if isinstance(node, ast.ClassDef)}
