"""What the routes share: the prefix, roles, paging, uploads and downloads."""

from collections.abc import Sequence
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Query, Request, Response

from compliance.model.account import Account, Role
from compliance.web.access import system
from compliance.web.responses import XLSX

PREFIX = "/api/v1"
_BINARY = {"schema": {"type": "string", "format": "binary"}}
MOST = 2**31 - 1
Offset = Annotated[int, Query(ge=0, le=MOST, description="How many to pass over.")]
Limit = Annotated[int, Query(ge=1, le=1000, description="How many to give at most, up to 1,000.")]
Planner = Annotated[Account, Depends(system("planner"))]
Administrator = Annotated[Account, Depends(system("administrator"))]
Item = TypeVar("Item")


def body_for(role: Role) -> Any:
    """A dependency that gives the body as it came. It is read only once the role suffices."""

    async def read(request: Request, _: Annotated[Account, Depends(system(role))]) -> bytes:
        return b"".join([chunk async for chunk in request.stream()])

    return Depends(read)


def binary_body(media_type: str) -> dict[str, Any]:
    """Describes a request whose body is a file."""
    return {"requestBody": {"required": True, "content": {media_type: _BINARY}}}


def binary_response(media_type: str, description: str) -> dict[str, Any]:
    """The options of a route that answers with a file."""
    answer = {"description": description, "content": {media_type: _BINARY}}
    return {"response_class": Response, "responses": {200: answer}}


WORKBOOK = binary_response(XLSX, "The workbook.")


def mark_page(request: Request, response: Response, *, total: int, end: int) -> None:
    response.headers["X-Total-Count"] = str(total)
    if end < total:
        following = request.url.include_query_params(offset=end)
        response.headers["Link"] = f'<{following.path}?{following.query}>; rel="next"'


def page_of(
    request: Request, response: Response, items: Sequence[Item], offset: int, limit: int
) -> Sequence[Item]:
    mark_page(request, response, total=len(items), end=offset + limit)
    return items[offset : offset + limit]
