"""The commands under `case` that take a step."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, Reason, day_of, person, register, text_of
from compliance.cli.output import show_json, show_result, tell
from compliance.errors import RefusedError

if TYPE_CHECKING:
    from compliance.model.cases import CaseView, Step

app = typer.Typer(help="Take a proposal through coordination and approval.", no_args_is_help=True)

Id = Annotated[int, typer.Argument(metavar="ID", help="The case's number.")]


@app.command("open")
@proposals.with_options(*proposals.ANY_CHANGE, before="at")
def open_(
    context: typer.Context,
    proposal: proposals.Given,
    file_reference: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="The office's own. By default year and number."),
    ] = None,
    applicant: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who asks for the change.")
    ] = None,
    at: proposals.Points = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Open a case, and check its proposal."""
    from compliance.actions import cases as actions
    from compliance.model.base import Name
    from compliance.model.validation import checked

    case = actions.open_case(
        proposals.proposal_of(context),
        db=register(context, db),
        person=person(),
        at=proposals.points_of(at),
        file_reference=checked(Name | None, file_reference, place="--file-reference"),
        applicant=checked(Name | None, applicant, place="--applicant"),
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
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Check it again, against the register as it is now."""
    changed = proposals.proposal_of(context) if proposal else None
    _take(context, "recheck", proposal=changed, at=proposals.points_of(at), restart=restart)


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
        str | None, typer.Option(metavar="YYYY-MM-DD", help="By default today.")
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

    _take(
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
    revision: Annotated[
        int | None, typer.Option(metavar="N", help="Refuse if the proposal is at another revision.")
    ] = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Approve it. Its author cannot."""
    from compliance.files.values.quantities import power_kw

    def cap(given: str | None, place: str) -> float | str | None:
        return given if given in (None, "admissible") else power_kw(str(given), place=place)

    _take(
        context,
        "approve",
        revision=revision,
        max_power_kw=cap(max_power, "--max-power"),
        max_night_power_kw=cap(max_night_power, "--max-night-power"),
        exception=text_of(exception, "--exception"),
        reason=text_of(reason, "--reason"),
    )


@app.command()
def apply(context: typer.Context, case_id: Id, as_json: Json = False, db: Db = None) -> None:
    """Check an approved case once more, and change the register."""
    _take(context, "apply")


@app.command()
def reject(
    context: typer.Context, case_id: Id, reason: Reason = None, as_json: Json = False, db: Db = None
) -> None:
    """Refuse the application."""
    _take(context, "reject", reason=text_of(reason, "--reason"))


@app.command()
def withdraw(
    context: typer.Context, case_id: Id, reason: Reason = None, as_json: Json = False, db: Db = None
) -> None:
    """Close it with no decision on its merits."""
    _take(context, "withdraw", reason=text_of(reason, "--reason"))


@app.command()
def note(
    context: typer.Context,
    case_id: Id,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="No partner gets to see it.")],
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Add an internal note."""
    _take(context, "note", text=text_of(text, "TEXT"))


def _take(context: typer.Context, step: "Step", **terms: Any) -> None:
    from compliance.actions import cases as actions
    from compliance.reports.terminal import error_text

    case_id, db = context.params["case_id"], register(context, context.params["db"])
    try:
        case = actions.take_step(case_id, step, db=db, person=person(), **terms)
    except RefusedError as refusal:
        tell(error_text(refusal))
        if context.params["as_json"]:
            show_json(
                actions.case_file(case_id, db=db).case.model_dump(mode="json")
                | {"refused": str(refusal)}
            )
        raise typer.Exit(1) from None
    _show(context, case, checked=step == "recheck")


def _show(context: typer.Context, case: "CaseView", *, checked: bool) -> None:
    from compliance.actions import cases as actions
    from compliance.reports.cases.text import case_text
    from compliance.reports.check.text import assessment_text

    def text(case: "CaseView") -> str:
        if not checked:
            return case_text(case)
        file = actions.case_file(
            case.id, db=register(context, context.params["db"]), assessment=len(case.assessments)
        )
        return case_text(case, assessment_text(file.assessment))

    show_result(case, text, as_json=context.params["as_json"])
