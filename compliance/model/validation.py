"""Builds a model from what a user wrote, and words whatever is wrong with it."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from compliance.errors import InputError, suggest
from compliance.notes import Mend

Model = TypeVar("Model", bound=BaseModel)

_MOST_SHOWN = 10
_MENDS = {
    "greater_than": "It must be above {gt}.",
    "greater_than_equal": "It must be at least {ge}.",
    "less_than_equal": "It must be at most {le}.",
    "finite_number": "It must be an ordinary number.",
    "float_type": "Write a plain number, without quotes or a unit.",
    "int_type": "Write a whole number, without quotes.",
    "bool_type": "Write true or false, without quotes.",
    "string_type": "Write one text in quotes, and no list.",
    "string_too_short": "It must not be empty.",
    "string_too_long": "Shorten it to {max_length} characters.",
    "string_pattern_mismatch": "Use only letters, digits, dots, hyphens and underscores.",
    "tuple_type": "Write a list in square brackets, or head each entry [[like this]].",
    "too_short": "List at least one entry.",
    "model_type": "Write a table of keys and values.",
    "model_attributes_type": "Write a table of keys and values.",
}


def build(model: type[Model], given: Mapping[str, Any], *, place: str) -> Model:
    """The model, or an `InputError` with a line for each fault, each starting with `place`."""
    try:
        return model.model_validate(given)
    except ValidationError as error:
        faults = error.errors()
        # A list whose only entry is faulty is reported as too short as well.
        faults = [fault for fault in faults if fault["type"] != "too_short"] or faults
        lines = [
            f"{', '.join([place, *_path(fault, given)])}: {describe(fault)}"
            + _misplaced(model, fault)
            for fault in faults[:_MOST_SHOWN]
        ]
        raise InputError("\n".join(lines), *_mends_of(faults[:_MOST_SHOWN])) from None


def _misplaced(model: type[BaseModel], fault: ErrorDetails) -> str:
    """In TOML, a key below a table's heading belongs to that table."""
    unknown = re.search(r'"(\w+)" is not a key here', fault["msg"])
    keys = (field.serialization_alias or name for name, field in model.model_fields.items())
    if not (unknown and fault["loc"] and unknown[1] in keys):
        return ""
    return f" If it is not meant for [{fault['loc'][0]}], move it above the first such heading."


def checked(kind: Any, value: object, *, place: str) -> Any:
    """One value of an annotated type, or an `InputError`."""
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{place}: {describe(fault)}", *_mends_of([fault])) from None


def _mends_of(faults: Iterable[ErrorDetails]) -> list[Mend]:
    """The mends of the errors that validators raised, each once."""
    errors = (fault.get("ctx", {}).get("error") for fault in faults)
    mends = (mend for error in errors if isinstance(error, InputError) for mend in error.mends)
    return list(dict.fromkeys(mends))


def problem_with(error: ValueError) -> str:
    return describe(error.errors()[0]) if isinstance(error, ValidationError) else str(error)


def describe(fault: ErrorDetails) -> str:
    """What is wrong with a value, and the mend."""
    context = fault.get("ctx", {})
    match fault["type"]:
        case "value_error":
            return str(context["error"])
        case "missing":
            return "this key is missing. Add it."
        case "union_tag_not_found":
            return 'the key "kind" is missing. Add it.'
        case "union_tag_invalid":
            kinds = context["expected_tags"].split("'")[1::2]
            return f'"{context["tag"]}" is not a known kind. {suggest(context["tag"], kinds)}'
        case "literal_error":
            mend = suggest(
                str(fault["input"]), context["expected"].split("'")[1::2] or [context["expected"]]
            )
        case known if known in _MENDS:
            mend = _MENDS[known].format_map({key: _shown(value) for key, value in context.items()})
        case _:
            mend = f"{fault['msg']}."
    return f"{_shown(fault['input'])} cannot be used. {mend}"


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    text = f'"{value}"' if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _path(fault: ErrorDetails, given: Any) -> list[str]:
    """The keys that lead to the fault, counting entries from 1 and naming them where possible."""
    steps: list[str] = []
    for index, step in enumerate(fault["loc"], start=1):
        if isinstance(step, int) and isinstance(given, list | tuple):
            given = given[step]
            label = given.get("id", given.get("name")) if isinstance(given, dict) else None
            steps[-1] += f" no. {step + 1}" + (f" ({label})" if label else "")
        elif isinstance(given, dict) and step in given:
            given = given[step]
            steps.append(f'"{step}"')
        elif fault["type"] == "missing" and index == len(fault["loc"]):
            steps.append(f'"{step}"')
    return steps
