"""Makes one antenna of the editor and its text field, so that all else reads the text alone."""

from contextlib import suppress

from compliance.model.antenna import Antenna
from compliance.web.editor.fields import antenna_in, antenna_of, fields_showing
from compliance.web.forms import Typed

SLOTS = ("antenna", "day_antenna", "night_antenna")
"""The text fields that have an editor."""


def readable(text: str) -> Antenna | None:
    with suppress(ValueError):
        return antenna_in(text.strip()) if text.strip() else None
    return None


def settle(form: Typed, slot: str) -> None:
    """Writes the antenna into the text field and drops the editor's, unless these are at fault.

    `opened` is the text from which the fields were filled, so it tells which of the two was
    edited. If both were, and they differ, the person must say in `use` which one counts.
    """
    if f"{slot}.opened" not in form.values:
        return
    opened_text, text = (form.values.get(key, "").strip() for key in (f"{slot}.opened", slot))
    opened, use = readable(opened_text), form.values.get(f"{slot}.use")
    edited = Typed(form.values, files=form.files)
    described = antenna_of(edited, slot, opened)
    fields_changed = bool(edited.errors) or described != opened
    if use == "fields" or (use != "text" and fields_changed):
        agree = not edited.errors and readable(text) == described and bool(described or not text)
        if use != "fields" and text != opened_text and not agree:
            form.fail(f"{slot}.use", "The fields and the text differ. Choose which of them counts.")
            return
        if edited.errors:
            form.errors |= edited.errors
            return
        text = described.short_form if described else ""
        form.values[slot] = opened_text if opened and described == opened else text
    if use != "text":
        form.notes |= edited.notes
    for name in [name for name in form.values if name.startswith(f"{slot}.")]:
        del form.values[name]


def faults(form: Typed, slot: str) -> list[str]:
    """What is wrong in the editor of that text field."""
    return [text for name, text in form.errors.items() if name.startswith(f"{slot}.")]


def editor_values(form: Typed, slot: str) -> dict[str, str]:
    """The editor's fields: as they were typed while they are at fault, else from the text."""
    if f"{slot}.opened" in form.values:
        return form.values
    text = form.values.get(slot, "")
    return fields_showing(readable(text), slot) | {f"{slot}.opened": text}
