"""Letters, the step that asks all partners, and the office's templates."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field

from compliance.actions.letters import templates, writing
from compliance.model.administrations import Symbol
from compliance.model.base import Date, Name, Text
from compliance.model.office import Language, LetterKind, Office
from compliance.web.access import Db
from compliance.web.api_v1.cases import StepRequest
from compliance.web.api_v1.shared import (
    PREFIX,
    Administrator,
    Planner,
    binary_body,
    binary_response,
    body_for,
)
from compliance.web.responses import (
    BYTES,
    DOCX,
    DRAWING,
    ZIP,
    letter_download,
    package_download,
    template_download,
)

router = APIRouter(prefix=PREFIX, tags=["Letters"])
_PACKAGE = binary_response(ZIP, "Each partner's letter, workbook and proposal.")
_TEMPLATE = "/office/templates/{letter_kind}/{language}"


class AskRequest(StepRequest):
    date: Date | None = Field(None, description="The day of asking. By default today.")
    reason: Text | None = None


@router.get("/cases/{case_id}/letters/{symbol}", **binary_response(DOCX, "The letter."))
def write_letter(
    case_id: int,
    symbol: Symbol,
    db: Db,
    kind: Annotated[
        LetterKind | None, Query(description="By default the letter that is due.")
    ] = None,
    language: Annotated[
        Language | None, Query(description="By default that of the recipient's contact.")
    ] = None,
    their_reference: Annotated[
        Name | None, Query(description="The recipient's own reference.")
    ] = None,
) -> Response:
    """A request, a reminder or our answer, as a Word file. It records nothing."""
    letter, content = writing.write_letter(
        case_id, symbol, db=db, kind=kind, language=language, their_reference=their_reference
    )
    return letter_download(letter, content)


@router.post("/cases/{case_id}/ask", **_PACKAGE)
def ask_partners(
    case_id: int,
    db: Db,
    account: Planner,
    given: AskRequest | None = None,
) -> Response:
    """Asks all affected partners, and gives what each is sent. Needs the role planner."""
    package = writing.ask_partners(
        case_id, db=db, drawing=DRAWING, person=account.name, **dict(given or {})
    )
    return package_download(package)


@router.get("/cases/{case_id}/requests", **_PACKAGE)
def fetch_requests(case_id: int, db: Db) -> Response:
    """What each partner that has been asked is sent. It records nothing."""
    return package_download(writing.fetch_package(case_id, db=db, drawing=DRAWING))


@router.get(_TEMPLATE, **binary_response(DOCX, "The template."))
def fetch_template(
    letter_kind: LetterKind,
    language: Language,
    db: Db,
    bundled: Annotated[
        bool, Query(description="The bundled one, though the office has its own.")
    ] = False,
) -> Response:
    """The Word template that is in use."""
    content = templates.fetch_template(letter_kind, language, db=db, bundled=bundled)
    return template_download(letter_kind, language, content)


@router.put(_TEMPLATE, openapi_extra=binary_body(BYTES))
def load_template(
    letter_kind: LetterKind,
    language: Language,
    db: Db,
    account: Administrator,
    content: Annotated[bytes, body_for("administrator")],
    name: Annotated[Name, Query(description="The file's name.")] = "template.docx",
) -> Office:
    """Tries the Word file in the body, and takes it. Needs the role administrator."""
    return templates.load_template(letter_kind, language, name, content, db=db, person=account.name)


@router.delete(_TEMPLATE)
def reset_template(
    letter_kind: LetterKind, language: Language, db: Db, account: Administrator
) -> Office:
    """Goes back to the bundled template. Needs the role administrator."""
    return templates.reset_template(letter_kind, language, db=db, person=account.name)
