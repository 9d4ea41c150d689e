"""From an antenna to the editor's fields, and back.

A field's name is the text field's, the kind and the key, as in `antenna.vertical.height`. In a
table the row follows the key, as in `antenna.tower-array.towers.0.height`.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from itertools import count, takewhile
from typing import Any

from pydantic import TypeAdapter, ValidationError

from compliance.errors import InputError
from compliance.files.design.patterns import read_pattern
from compliance.files.values import quantities
from compliance.files.values.numbers import figure
from compliance.model.antenna import Antenna
from compliance.model.validation import checked, describe
from compliance.model.wording import exact
from compliance.web.editor.kinds import KINDS, UNITS, Field, Rows
from compliance.web.forms import HERE, Typed
from compliance.web.uploads import as_file

_ANTENNA: TypeAdapter[Antenna] = TypeAdapter(Antenna)
_TABLE_KEYS = ("azimuths_deg", "elevations_deg", "gains_db")


def antenna_in(text: str) -> Antenna:
    """The short form; or a height alone, as in "96 m" or "0.5 λ", for a mast."""
    try:
        figure(text)
    except ValueError:
        given: object = text
    else:
        given = {"kind": "vertical", **_keys_in(KINDS["vertical"].main[0], text)}
    antenna: Antenna = checked(Antenna, given, place=HERE)
    return antenna


def fields_showing(antenna: Antenna | None, slot: str) -> dict[str, str]:
    """The editor as it opens on this antenna. The other kinds have their defaults."""
    values: dict[str, str] = {f"{slot}.kind": antenna.kind if antenna else ""}
    for name, kind in KINDS.items():
        is_it = antenna is not None and antenna.kind == name
        keys = antenna.model_dump(exclude_defaults=True) if antenna and is_it else {}
        values |= _shown(kind.fields, keys, f"{slot}.{name}")
        for table in kind.tables:
            for number, row in enumerate(keys.get(table.key, ())):
                values |= _shown(table.columns, row, f"{slot}.{name}.{table.key}.{number}")
    return values


def _shown(fields: Iterable[Field], keys: Mapping[str, Any], prefix: str) -> dict[str, str]:
    def text(field: Field) -> str:
        if field.form == "tick":
            return "on" if keys.get(field.key, field.ticked) else ""
        return "".join(exact(keys[key]) + sign for key, sign in field.keys.items() if key in keys)

    return {f"{prefix}.{field.key}": text(field) for field in fields}


def filled_rows(values: Mapping[str, str], prefix: str, table: Rows) -> list[int]:
    """The numbers of the table's rows in which anything is typed."""

    def cells(number: int) -> list[str]:
        names = (f"{prefix}.{table.key}.{number}.{column.key}" for column in table.columns)
        return [values[name] for name in names if name in values]

    return [n for n in takewhile(cells, count()) if any(map(str.strip, cells(n)))]


def antenna_of(form: Typed, slot: str, opened: Antenna | None) -> Antenna | None:
    """What the fields describe. None if no kind is chosen, or if the form has got errors.

    A table of gains has no fields, so it comes from the file, or from the antenna as it was opened.
    """
    name = form.values.get(f"{slot}.kind", "")
    if name not in KINDS:
        if name:
            form.fail(f"{slot}.kind", "Choose a kind of antenna from the list.")
        return None
    kind, prefix = KINDS[name], f"{slot}.{name}"
    places: dict[tuple[object, ...], tuple[str, str]] = {}

    def read(fields: Iterable[Field], at: str, row: str, *path: object) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        if path:
            places[path] = f"{slot}.kind", row.removesuffix(", ")
        for field in fields:
            own, label = f"{at}.{field.key}", row + field.label
            places.update({(*path, key): (own, label) for key in field.keys})
            if field.form == "tick":
                keys[field.key] = bool(form.values.get(own))
            else:
                keys |= form.read(own, partial(_keys_in, field), required=field.required) or {}
            if own in form.errors:
                form.errors[own] = f"{label}: {form.errors[own]}"
        return keys

    keys = read(kind.fields, prefix, "")
    for table in kind.tables:
        keys[table.key] = [
            read(
                table.columns, f"{prefix}.{table.key}.{n}", f"{table.noun} {n + 1}, ", table.key, i
            )
            for i, n in enumerate(filled_rows(form.values, prefix, table))
        ]
        places[(table.key,)] = f"{slot}.kind", f"{table.noun}s"
    if name == "tabulated":
        keys |= _table_of_gains(form, slot, opened, has_axis="axis_azimuth_deg" in keys)
    if form.errors:
        return None
    try:
        return _ANTENNA.validate_python({"kind": name, **keys})
    except ValidationError as error:
        faults = error.errors()
        # A list whose only entry is faulty is reported as too short as well.
        for fault in [each for each in faults if each["type"] != "too_short"] or faults:
            own, label = places.get(fault["loc"][1:], (f"{slot}.kind", kind.label))
            is_empty_table = fault["type"] == "too_short" and fault["input"] == []
            mend = "Fill in the first row." if is_empty_table else describe(fault)
            form.fail(own, f"{label}: {mend}")
        return None


def _keys_in(field: Field, text: str) -> dict[str, float]:
    """The key that the text's unit picks, with its value."""
    written = figure(text).unit
    value = quantities.number(text.strip().removesuffix(written), place=HERE)
    unit = next((u for u in field.units if written.strip().lower() in UNITS[u][1:]), None)
    if unit is None and (written or len(field.units) > 1):
        ways = " or ".join(exact(value) + UNITS[each][0] for each in field.units) or exact(value)
        fault = "has a unit that does not fit here" if written else "needs its unit"
        raise InputError(f'"{text}" {fault}. Write it as in {ways}.')
    if field.form == "count" and value.is_integer():
        return {field.key: int(value)}
    return {f"{field.key}_{unit}" if len(field.units) > 1 else field.key: value}


def _table_of_gains(
    form: Typed, slot: str, opened: Antenna | None, *, has_axis: bool
) -> dict[str, Any]:
    own = f"{slot}.file"
    values, sheet = (form.read(f"{slot}.{key}", str) for key in ("values", "sheet"))
    if not (uploads := form.files.get(own)):
        if opened and opened.kind == "tabulated" and not (values or sheet):
            return {key: getattr(opened, key) for key in _TABLE_KEYS}
        form.fail(own, "Choose the pattern file.")
        return {}
    try:
        with as_file(uploads[0]) as path:
            pattern = read_pattern(path, has_axis=has_axis, values=values, sheet=sheet)
            said = [note.text.replace(str(path), path.name) for note in pattern.notes]
    except InputError as error:
        form.fail(own, error)
        return {}
    form.notes[slot] = said
    return pattern.keys
