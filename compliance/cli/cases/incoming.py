"""The commands under `case` for a neighbour's proposal."""

from typing import Annotated

import typer

from compliance.cli.cases.steps import FileReference, Id, Revision, cap_of, open_and_show, take
from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, day_of, text_of


@proposals.with_options(*proposals.ANY_CHANGE, before="at")
def receive(
    context: typer.Context,
    proposal: proposals.Given,
    published: Annotated[
        str, typer.Option(metavar="YYYY-MM-DD", help="The day from which our time to answer runs.")
    ],
    file_reference: FileReference = None,
    applicant: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who proposes it, or their reference.")
    ] = None,
    at: proposals.Points = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Record a neighbour's proposal, and check it from our side."""
    open_and_show(context, published=day_of(published, "--published"))


def answer(
    context: typer.Context,
    case_id: Id,
    reply: Annotated[
        str, typer.Argument(metavar="ANSWER", help="agreed, objected or information-requested.")
    ],
    max_power: Annotated[
        str | None,
        typer.Option(
            metavar="50kW|admissible", help="Agree only up to this, or to what spares us."
        ),
    ] = None,
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="When it was sent. By default today.")
    ] = None,
    revision: Revision = None,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why, or what we ask. The letter quotes it.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Answer a neighbour. From the person who recorded the case it is a draft, to be approved."""
    from compliance.model.cases import OurReply
    from compliance.model.validation import checked

    take(
        context,
        "answer",
        revision=revision,
        answer=checked(OurReply, reply, place="ANSWER"),
        max_power_kw=cap_of(max_power),
        date=day_of(date, "--date"),
        reason=text_of(reason, "--reason"),
    )
