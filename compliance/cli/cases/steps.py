"""The commands under `case` that take a step."""

import datetime
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, Reason, day_of, person, register, text_of
from compliance.cli.output import exit_if_refused, show_result

if TYPE_CHECKING:
    from compliance.model.cases import CaseView, Step

app = typer.Typer(
    help="Take a proposal through coordination and approval. A date may also be the word today.",
    no_args_is_help=True,
)

Id = Annotated[int, typer.Argument(metavar="ID", help="The case's number.")]
FileReference = Annotated[
    str | None, typer.Option(metavar="TEXT", help="The office's own. By default year and number.")
]
Revision = Annotated[
    int | None, typer.Option(metavar="N", help="Refuse if the proposal is at another revision.")
]


@app.command("open")
@proposals.with_options(*proposals.ANY_CHANGE, before="at")
def open_(
    context: typer.Context,
    proposal: proposals.Given,
    file_reference: FileReference = None,
    applicant: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who asks for the change.")
    ] = None,
    at: proposals.Points = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Open a case, and check its proposal."""
    open_and_show(context)


def open_and_show(context: typer.Context, published: datetime.date | None = None) -> None:
    from compliance.actions import cases as actions
    from compliance.model.base import Name
    from compliance.model.validation import checked

    given = context.params
    case = actions.open_case(
        proposals.proposal_of(context),
        db=register(context, given["db"]),
        person=person(),
        at=proposals.points_of(given["at"]),
        file_reference=checked(Name | None, given["file_reference"], place="--file-reference"),
        applicant=checked(Name | None, given["applicant"], place="--applicant"),
        published=published,
    )
    _show(context, case, checked=True)


@app.command()
def recheck(
    context: typer.Context,
    case_id: Id,
    proposal: Annotated[
        str | None,
        typer.Argument(metavar="[PROPOSAL]", help="A changed proposal, which starts again."),
    ] = None,
    at: proposals.Points = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Start anew: every partner must be asked again.")
    ] = False,
    published: Annotated[
        str | None,
        typer.Option(
            metavar="YYYY-MM-DD",
            help="The day on which a neighbour's proposal was published: new, or corrected.",
        ),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check it again, against the register as it is now."""
    changed = proposals.proposal_of(context) if proposal else None
    take(
        context,
        "recheck",
        proposal=changed,
        at=proposals.points_of(at),
        restart=restart,
        published=day_of(published, "--published"),
    )


@app.command()
def coordinate(
    context: typer.Context,
    case_id: Id,
    administration: Annotated[str, typer.Argument(metavar="SYMBOL", help="The partner.")],
    reply: Annotated[
        str,
        typer.Argument(metavar="REPLY", help="asked, information-requested, agreed or objected."),
    ],
    date: Annotated[
        str | None,
        typer.Option(
            metavar="YYYY-MM-DD", help="The day of asking, or of the reply. By default today."
        ),
    ] = None,
    max_power: Annotated[
        str | None, typer.Option(metavar="50kW", help="Agreed only up to this.")
    ] = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Record that an administration was asked, or what it answered."""
    from compliance.files.values.quantities import power_kw
    from compliance.model.administrations import Symbol
    from compliance.model.cases import Reply
    from compliance.model.validation import checked

    take(
        context,
        "coordinate",
        administration=checked(Symbol, administration, place="SYMBOL"),
        reply=checked(Reply, reply, place="REPLY"),
        date=day_of(date, "--date"),
        max_power_kw=None if max_power is None else power_kw(max_power, place="--max-power"),
        reason=text_of(reason, "--reason"),
    )


@app.command()
def approve(
    context: typer.Context,
    case_id: Id,
    max_power: Annotated[
        str | None, typer.Option(metavar="50kW|admissible", help="Cap the power.")
    ] = None,
    max_night_power: Annotated[
        str | None,
        typer.Option(
            metavar="1kW|admissible", help="Of a case for day and night, cap the night's."
        ),
    ] = None,
    exception: Annotated[
        str | None, typer.Option(metavar="REASON", help="Approve it though it fails the check.")
    ] = None,
    revision: Revision = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Approve it, or sign our answer to a neighbour. Its author cannot."""
    take(
        context,
        "approve",
        revision=revision,
        max_power_kw=cap_of(max_power),
        max_night_power_kw=cap_of(max_night_power, "--max-night-power"),
        exception=text_of(exception, "--exception"),
        reason=text_of(reason, "--reason"),
    )


@app.command()
def apply(
    context: typer.Context,
    case_id: Id,
    max_power: Annotated[
        str | None,
        typer.Option(metavar="50kW", help="A neighbour's final power. By default what we agreed."),
    ] = None,
    max_night_power: Annotated[
        str | None, typer.Option(metavar="1kW", help="Its final power by night, if that differs.")
    ] = None,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Where a neighbour's change became final.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Change the register: by an approved case, or by a neighbour's final change."""
    from compliance.files.values.quantities import power_kw

    def final_kw(given: str | None, option: str) -> float | None:
        return None if given is None else power_kw(given, place=option)

    take(
        context,
        "apply",
        max_power_kw=final_kw(max_power, "--max-power"),
        max_night_power_kw=final_kw(max_night_power, "--max-night-power"),
        reason=text_of(reason, "--reason"),
    )


@app.command()
def reject(
    context: typer.Context, case_id: Id, reason: Reason = None, as_json: Json = False, db: Db = None
) -> None:
    """Refuse the application."""
    take(context, "reject", reason=text_of(reason, "--reason"))


@app.command()
def withdraw(
    context: typer.Context, case_id: Id, reason: Reason = None, as_json: Json = False, db: Db = None
) -> None:
    """Close it with no decision on its merits."""
    take(context, "withdraw", reason=text_of(reason, "--reason"))


@app.command()
def note(
    context: typer.Context,
    case_id: Id,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="No partner gets to see it.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add an internal note."""
    take(context, "note", text=text_of(text, "TEXT"))


def cap_of(max_power: str | None, option: str = "--max-power") -> float | str | None:
    from compliance.files.values.quantities import power_kw

    if max_power is None or max_power == "admissible":
        return max_power
    return power_kw(max_power, place=option)


def take(context: typer.Context, step: "Step", **terms: Any) -> None:
    from compliance.actions import cases as actions

    case_id, db = context.params["case_id"], register(context, context.params["db"])
    with exit_if_refused(
        as_json=context.params["as_json"],
        keys=lambda: actions.case_file(case_id, db=db).case.model_dump(mode="json"),
    ):
        case = actions.take_step(case_id, step, db=db, person=person(), **terms)
    _show(context, case, checked=step == "recheck")


def _show(context: typer.Context, case: "CaseView", *, checked: bool) -> None:
    from compliance.actions import cases as actions
    from compliance.reports.cases.text import as_shown, case_text
    from compliance.reports.check.text import assessment_text

    def text(case: "CaseView") -> str:
        if not checked:
            return case_text(case)
        file = actions.case_file(
            case.id, db=register(context, context.params["db"]), assessment=len(case.assessments)
        )
        return case_text(case, assessment_text(as_shown(case, file.assessment)))

    show_result(case, text, as_json=context.params["as_json"])
