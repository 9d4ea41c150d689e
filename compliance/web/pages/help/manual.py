"""Serves the manual."""

from fastapi import APIRouter, Request, Response

from compliance.errors import NotFoundError
from compliance.web.access import Viewer
from compliance.web.help.manual import CONTENTS, chapter, files
from compliance.web.help.topics import PREFIX
from compliance.web.responses import go, page

router = APIRouter(prefix=PREFIX)


@router.get("")
def contents(account: Viewer) -> Response:
    return go(f"{PREFIX}/{CONTENTS}#manual")


@router.get("/{name:path}")
def show(request: Request, account: Viewer, name: str) -> Response:
    if name not in files():
        raise NotFoundError("The manual has no such page.")
    if name.endswith(".md"):
        return page(request, "manual", chapter=chapter(name))
    media_type = "image/png" if name.endswith(".png") else "text/plain"
    return Response(files()[name].read_bytes(), media_type=media_type)
