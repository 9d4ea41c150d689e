"""Options that several commands share."""

import datetime
import getpass
import os
from pathlib import Path
from typing import Annotated, Any

import typer

from compliance.errors import InputError

Db = Annotated[
    str | None,
    typer.Option(
        metavar="PATH|URL", help="The register. By default COMPLIANCE_DB, else compliance.db."
    ),
]
Series = Annotated[
    str | None,
    typer.Option(
        metavar="classic|2015",
        help="The sunspot numbers' series. By default classic; today's numbers are of 2015.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as one JSON document.")]
Reason = Annotated[str | None, typer.Option(metavar="TEXT", help="Why, for the trail.")]
Xlsx = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the workbook.")]
CurveFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The measured curve, for the method curve.")
]
GroundMap = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="The ground's conductivity as GeoJSON: the ITU's map, or your own regions.",
    ),
]


def chart_of(subject: str) -> Any:
    return typer.Option(metavar="FILE", help=f"Draw {subject}, as .png or .svg.")


Chart = Annotated[Path | None, chart_of("the result")]


def doubt(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Where the file leaves doubt")


Sheet = Annotated[str | None, doubt("NAME", "The workbook's sheet.")]
Encoding = Annotated[str | None, doubt("NAME", "The text's encoding, such as cp1250.")]
Decimal = Annotated[str | None, doubt("point|comma", "The decimal mark.")]
PatternValues = Annotated[
    str | None, doubt("KIND", "What a pattern file's figures are, as in attenuation_db.")
]


def register(context: typer.Context, db: str | None) -> str | None:
    """`--db` may stand before the command or after it."""
    given: str | None = context.obj if db is None else db
    if given is not None and not given.strip():
        raise InputError("--db is empty. Name the register, or leave the option out.")
    return given


def person() -> str:
    from compliance.model.base import clean

    try:
        return (clean(os.environ.get("COMPLIANCE_USER", "")) or clean(getpass.getuser()))[:200]
    except (OSError, KeyError):
        raise InputError("Your login name is unknown. Set COMPLIANCE_USER to your name.") from None


def day_of(given: str | None, place: str) -> datetime.date | None:
    from compliance.model.base import Date
    from compliance.model.validation import checked

    if given == "today":
        return datetime.date.today()
    day: datetime.date | None = None if given is None else checked(Date, given, place=place)
    return day


def text_of(given: str | None, place: str) -> str | None:
    from compliance.model.base import Text
    from compliance.model.validation import checked

    text: str | None = None if given is None else checked(Text, given, place=place)
    return text
