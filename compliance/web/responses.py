"""Pages, pictures and downloads."""

import re
import tempfile
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse, StreamingResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from matplotlib.figure import Figure

from compliance.actions.cases import File
from compliance.actions.cases.attachments import write_whole_file
from compliance.actions.demo import papers_proposal
from compliance.actions.letters.writing import Package
from compliance.files.names import portable_name
from compliance.model import wording
from compliance.model.account import ROLES
from compliance.model.administrations import country
from compliance.model.cases import Attachment, CaseView
from compliance.model.letters.letter import Letter
from compliance.model.office import LANGUAGES
from compliance.model.stations.modulation import all_modulations, in_words
from compliance.radio.methods import METHODS
from compliance.register.database import Location
from compliance.reports import trail
from compliance.reports.cases import attachments, calendar
from compliance.reports.cases import text as cases
from compliance.reports.cases.incoming import time_left
from compliance.reports.cases.workbook import case_workbook, partner_workbook
from compliance.reports.charts.canvas import rendered
from compliance.reports.check import contours, our_side, periods, sentences
from compliance.reports.check.deciding import place_key
from compliance.reports.check.night_sums import night_sums
from compliance.reports.design import coverage as covered
from compliance.reports.design import text as design
from compliance.reports.letters.text import KINDS
from compliance.reports.plan import audit
from compliance.reports.plan import tables as plan_tables
from compliance.reports.plan.listings import area_text, term_text, time_limit_text
from compliance.reports.table import figure
from compliance.version import VERSION
from compliance.web.editor import drawing, fields, kinds, settling
from compliance.web.forms import Typed
from compliance.web.help.topics import help_url
from compliance.web.mends import offers

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
BYTES, ZIP = "application/octet-stream", "application/zip"
PAGE_SIZE = 50

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    auto_reload=False,
    trim_blocks=True,
    lstrip_blocks=True,
    finalize=lambda value: "" if value is None else value,
)
TEMPLATES.globals.update(
    words=wording,
    antennas={
        "kinds": kinds.KINDS,
        "typed": settling.editor_values,
        "faults": settling.faults,
        "readable": settling.readable,
        "filled_rows": fields.filled_rows,
        "preview": drawing.preview,
    },
    roles=ROLES,
    method_names=list(METHODS),
    languages=LANGUAGES,
    letter_kinds=KINDS,
    modulations={name: in_words(name) for name in all_modulations()},
    area_text=area_text,
    time_limit_text=time_limit_text,
    sentences=sentences,
    our_side=our_side,
    time_left=time_left,
    contours=contours,
    periods=periods,
    night_sums=night_sums,
    place_key=place_key,
    plan_tables=plan_tables,
    case_words=cases,
    attachment_words=attachments,
    design=design,
    covered=covered,
    audits=audit,
    trail=trail,
    version=VERSION,
    offers=offers,
)
TEMPLATES.filters.update(
    country=country,
    figure=figure,
    kw=lambda power_kw: "–" if power_kw is None else wording.kw(power_kw),
    limit_kw=lambda power_kw: "–" if power_kw is None else wording.limit_kw(power_kw),
    exact=lambda number: "–" if number is None else wording.exact(number),
    moment=cases.moment,
    term=term_text,
)
DRAWING = threading.Lock()  # matplotlib is not made for threads


def page(
    request: Request, template: str, *, form: Typed | None = None, status: int = 200, **values: Any
) -> HTMLResponse:
    def link(**changes: object) -> str:
        """The same view with these changes. None takes a parameter away."""
        query = {**request.query_params, **changes}
        return "?" + urlencode({key: value for key, value in query.items() if value is not None})

    form = form or Typed()
    if unsent := getattr(request.state, "unsent", None):
        form = replace(form, values=form.values | unsent.values)
    html = TEMPLATES.get_template(f"{template}.html").render(
        account=getattr(request.state, "account", None),
        csrf=getattr(request.state, "csrf", ""),
        path=request.url.path,
        link=link,
        help_url=help_url(values.get("topic", template)),
        papers_proposal=lambda: papers_proposal(request.app.state.db),
        form=form,
        unsent=unsent,
        **values,
    )
    return HTMLResponse(
        html.encode(errors="replace"), 422 if form.errors and status == 200 else status
    )


def go(url: str) -> RedirectResponse:
    return RedirectResponse(url, 303)


def picture(draw: Callable[[], Figure]) -> Response:
    with DRAWING:
        return Response(rendered(draw()), media_type="image/png")


def workbook(name: str, write: Callable[[], bytes]) -> Response:
    with DRAWING:
        return download(write(), name, ".xlsx", XLSX)


def letter_download(letter: Letter, content: bytes) -> Response:
    name = f"case {letter.case} {letter.kind} {letter.recipient.administration} {letter.language}"
    return download(content, "draft " * letter.is_draft + name, ".docx", DOCX)


def package_download(package: Package) -> Response:
    name = f"case {package.case.id} requests {package.case.station.name}"
    return download(package.content, name, ".zip", ZIP)


def template_download(kind: str, language: str, content: bytes) -> Response:
    return download(content, f"template {kind} {language}", ".docx", DOCX)


def case_download(file: File, partner: str | None) -> Response:
    case, name = file.case, f"case {file.case.id} {file.case.station.name}"
    if partner:
        return workbook(
            f"{name} for {partner}", lambda: partner_workbook(case, file.assessment, partner)
        )
    return workbook(name, lambda: case_workbook(*file))


def whole_file_download(case_id: int, db: Location) -> Response:
    """By way of a temporary file, as the attachments together may not fit into memory."""

    def drawn(file: File) -> bytes:
        with DRAWING:
            return case_workbook(*file)

    with ExitStack() as opened:
        archive = opened.enter_context(tempfile.TemporaryFile())
        case = write_whole_file(case_id, archive, db=db, workbook=drawn)
        kept_open = opened.pop_all()

    def blocks() -> Iterator[bytes]:
        with kept_open:
            archive.seek(0)
            yield from iter(lambda: archive.read(2**20), b"")

    headers = {
        "Content-Disposition": _saved_as(f"case {case.id} {case.station.name}", ".zip"),
        "Content-Length": str(archive.tell()),
    }
    return StreamingResponse(blocks(), media_type=ZIP, headers=headers)


def attachment_download(attachment: Attachment, content: bytes) -> Response:
    """Never with the file's own type, so that no browser shows it as a page."""
    name = portable_name(attachment.name)
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, media_type=BYTES, headers={"Content-Disposition": disposition})


def calendar_download(pending: list[CaseView]) -> Response:
    return download(calendar.deadlines_calendar(pending), "deadlines", ".ics", calendar.MEDIA_TYPE)


def download(content: bytes, name: str, suffix: str, media_type: str) -> Response:
    return Response(
        content, media_type=media_type, headers={"Content-Disposition": _saved_as(name, suffix)}
    )


def _saved_as(name: str, suffix: str) -> str:
    """The name keeps only letters and digits, whatever users have typed."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[A-Za-z0-9]+", plain))[:80]
    return f'attachment; filename="{stem}{suffix}"'
