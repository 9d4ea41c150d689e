"""Screenings of a list of proposals, and the cases that are opened from one."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query, Response

from compliance.actions.screening.opening import open_cases
from compliance.actions.screening.screen import screen
from compliance.model.administrations import Symbol
from compliance.model.base import Date, Name
from compliance.model.screening.result import Choice, Screening
from compliance.model.stations.station_list import Mapping
from compliance.reports.screening.workbook import screening_workbook
from compliance.studies.screening.choosing import choice_of
from compliance.web.access import Db
from compliance.web.api_v1.shared import (
    PREFIX,
    WORKBOOK,
    Planner,
    binary_body,
    body_for,
)
from compliance.web.responses import BYTES, workbook
from compliance.web.uploads import as_file

router = APIRouter(prefix=f"{PREFIX}/screenings", tags=["Screening"])
_LIST = binary_body(BYTES)


def _mapping(
    administration: Annotated[
        Symbol | None, Query(description="The country of stations that name none.")
    ] = None,
    column: Annotated[
        list[str] | None, Query(description="What a column holds, as FIELD=HEADING.")
    ] = None,
    sheet: Annotated[Name | None, Query(description="The workbook's sheet.")] = None,
    encoding: Annotated[Name | None, Query(description="The text's encoding.")] = None,
    decimal: Annotated[
        Literal["point", "comma"] | None, Query(description="The decimal mark.")
    ] = None,
    country_codes: Annotated[
        Literal["itu", "iso"] | None,
        Query(description="Whether a code such as MRT is the ITU's or ISO's."),
    ] = None,
    o_means: Annotated[
        Literal["east", "west"] | None,
        Query(description="Whether O in a longitude is Ost or ouest."),
    ] = None,
    bands: Annotated[
        Literal["all"] | None, Query(description="Takes stations at short wave and above too.")
    ] = None,
) -> Mapping:
    return Mapping(
        administration=administration,
        columns=tuple(column or ()),
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        country_codes=country_codes,
        o_means=o_means,
        bands=bands,
    )


class _Upload:
    """The list in the body, and how it is to be read."""

    def __init__(
        self,
        content: Annotated[bytes, body_for("viewer")],
        mapping: Annotated[Mapping, Depends(_mapping)],
        name: Annotated[Name, Query(description="The file's name, with its suffix.")] = "list.csv",
        published: Annotated[
            Date | None, Query(description="The day from which our time to answer runs.")
        ] = None,
    ) -> None:
        self.file, self.mapping, self.published = (name, content), mapping, published

    def screened(self, db: Db) -> Screening:
        with as_file(self.file) as path:
            return screen(path, self.mapping, db=db, published=self.published)[0]


def _choice(
    rows: Annotated[
        str,
        Query(alias="open", description='Rows as in 2,5-7, or "affected" for those that touch us.'),
    ],
) -> Choice:
    return choice_of(rows, place="open")


Upload = Annotated[_Upload, Depends()]


@router.post("", openapi_extra=_LIST)
def screen_list(upload: Upload, db: Db) -> Screening:
    """Judges each row of the station list in the body as a proposal, and changes nothing.

    It answers when all rows are judged. Allow a tenth of a second for a neighbour's row, and a
    second for each of your own.
    """
    return upload.screened(db)


@router.post("/workbook", openapi_extra=_LIST, **WORKBOOK)
def screen_to_workbook(upload: Upload, db: Db) -> Response:
    """The same screening, as a workbook."""
    result = upload.screened(db)
    return workbook("screening", lambda: screening_workbook(result))


@router.post("/cases", openapi_extra=_LIST)
def screen_and_open(
    account: Planner,
    choice: Annotated[Choice, Depends(_choice)],
    upload: Upload,
    db: Db,
) -> Screening:
    """Screens the list and opens cases for the chosen rows: all, or none.

    Allow a second for each case. Sent again, it opens no second case for the same proposal and
    publication. Needs the role planner.
    """
    return open_cases(upload.screened(db), choice, db=db, person=account.name)
