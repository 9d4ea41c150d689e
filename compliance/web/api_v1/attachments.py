"""A case's attachments, and its whole file."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from compliance.actions.cases import attachments
from compliance.model.administrations import Symbol
from compliance.model.base import Text
from compliance.model.cases import Attachment, AttachmentKind
from compliance.web.access import Db
from compliance.web.api_v1.shared import (
    PREFIX,
    Planner,
    binary_body,
    binary_response,
    body_for,
)
from compliance.web.responses import BYTES, ZIP, attachment_download, whole_file_download

router = APIRouter(prefix=PREFIX, tags=["Cases"])


class NumberedAttachment(Attachment):
    """An attachment, with its case and its number there."""

    case: int
    number: int


@router.post("/cases/{case_id}/attachments", status_code=201, openapi_extra=binary_body(BYTES))
def attach_file(
    case_id: int,
    response: Response,
    db: Db,
    account: Planner,
    content: Annotated[bytes, body_for("planner")],
    name: Annotated[Text, Query(description="The file's name.")],
    kind: Annotated[AttachmentKind, Query(description="What it is.")] = "other",
    partner: Annotated[
        Symbol | None, Query(description="The administration that it concerns.")
    ] = None,
) -> NumberedAttachment:
    """Stores the body, of 50 MB at most, with the case in any state. Needs the role planner."""
    number, attachment = attachments.attach_file(
        case_id, name, content, db=db, person=account.name, kind=kind, partner=partner
    )
    response.headers["Location"] = f"{PREFIX}/cases/{case_id}/attachments/{number}"
    return NumberedAttachment(**dict(attachment), case=case_id, number=number)


@router.get("/cases/{case_id}/attachments/{number}", **binary_response(BYTES, "The file."))
def fetch_attachment(case_id: int, number: int, db: Db) -> Response:
    """One of the case's attachments, counted from 1."""
    return attachment_download(*attachments.fetch_attachment(case_id, number, db=db))


@router.get("/cases/{case_id}/file", **binary_response(ZIP, "The archive."))
def case_to_archive(case_id: int, db: Db) -> Response:
    """The case's whole file, for an auditor."""
    return whole_file_download(case_id, db)
