"""The link studies."""

from functools import partial
from typing import Literal

from fastapi import APIRouter, Request, Response

from compliance.actions.links import study_link
from compliance.errors import InputError
from compliance.files.links import HF, TROPO
from compliance.model.links.short_wave import HfLink
from compliance.model.links.troposcatter import TropoLink
from compliance.model.validation import build
from compliance.web.access import Posted, Viewer
from compliance.web.forms import HERE, Typed
from compliance.web.jobs import Work
from compliance.web.responses import go, page

router = APIRouter(prefix="/links")
_Kind = Literal["hf", "tropo"]
_EXAMPLES = {
    "hf": {"power": "1 kW", "antenna": "short-vertical"},
    "tropo": {"distance": "200", "frequency": "2200 MHz", "heights": "10,10", "diversity": "2"},
}


@router.get("/{kind}")
def show(request: Request, account: Viewer, kind: _Kind) -> Response:
    return page(request, f"link_{kind}", form=Typed(dict(_EXAMPLES[kind])))


@router.post("/{kind}")
def start(request: Request, account: Viewer, form: Posted, jobs: Work, kind: _Kind) -> Response:
    model, entries = (HfLink, HF) if kind == "hf" else (TropoLink, TROPO)
    values = {
        entry.key: form.read(
            name,
            partial(entry.read, model, place=HERE),
            required=model.model_fields[entry.key].is_required(),
        )
        for name, entry in entries.items()
    }
    if not form.errors:
        try:
            link = build(model, {k: v for k, v in values.items() if v is not None}, place=HERE)
            assert isinstance(link, HfLink | TropoLink)
            work = jobs.start(
                "study",
                "Studying the link",
                account,
                lambda _: study_link(link),
                form=f"link_{kind}",
                typed=form.values,
            )
            return go(work.url)
        except InputError as error:
            form.fail("", error)
    return page(request, f"link_{kind}", form=form)
