"""What the antenna editor asks for while somebody types."""

from typing import Any

from fastapi import APIRouter, Request

from compliance.actions.stations import station_by_id
from compliance.errors import InputError
from compliance.web.access import Db, Posted, Viewer
from compliance.web.editor.fields import antenna_in
from compliance.web.editor.settling import SLOTS, settle
from compliance.web.responses import page

router = APIRouter()


@router.post("/antenna")
def follow(request: Request, account: Viewer, db: Db, form: Posted) -> dict[str, Any]:
    """The antenna as text, and the editor as HTML, for the text field that `slot` names."""
    if (slot := form.values.get("slot", "")) not in SLOTS:
        raise InputError(f"Name the antenna's field as one of {', '.join(SLOTS)}.")
    number = form.read("station", int)
    settle(form, slot)
    if not form.errors:
        form.read(slot, antenna_in)
    station = station_by_id(db, number) if number else None
    editor = page(request, "antenna_alone", form=form, slot=slot, station=station)
    return {
        "text": form.values.get(slot, ""),
        "faulty": list(form.errors),
        "read_a_file": slot in form.notes,
        "html": bytes(editor.body).decode(),
    }
