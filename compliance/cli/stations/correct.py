"""The command `correct`."""

from typing import Annotated

import typer

from compliance.cli.check import proposals
from compliance.cli.options import Db, Json, person, register, text_of
from compliance.cli.output import exit_if_refused, show, show_json
from compliance.errors import InputError


def correct(
    context: typer.Context,
    station: Annotated[str, typer.Argument(metavar="STATION", help="Its present name.")],
    select: proposals.Select = None,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The right name.")] = None,
    licence: Annotated[
        str | None, typer.Option(metavar="TEXT", help='The right licence number; "" for none.')
    ] = None,
    remark: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help='The office\'s own, which no partner sees; "" for none.'),
    ] = None,
    reason: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Why, for the trail. It is needed.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Correct a station's name, licence or remark. Any other change needs a case."""
    from compliance.actions.stations import corrections, standing
    from compliance.model.base import Name
    from compliance.model.check.proposal import Selection
    from compliance.model.stations.corrections import Correction
    from compliance.model.validation import build, checked
    from compliance.reports.stations.corrections import corrected_text

    db = register(context, db)
    given = {"name": name, "licence": licence, "remark": remark}
    values = {key: text.strip() or None for key, text in given.items() if text is not None}
    options = [word for word in (station, *context.args) if word.startswith("--")]
    with exit_if_refused(as_json=as_json):
        corrections.refuse_other_changes(word[2:].partition("=")[0] for word in options)
        if context.args:
            raise InputError(f'"{context.args[0]}" is left over. Put a name with spaces in quotes.')
        if not (why := text_of(reason or None, "--reason")):
            raise InputError("A correction needs its reason. Add --reason TEXT.")
        result = corrections.correct_station(
            checked(Name, station, place="STATION"),
            build(Correction, values, place="The command line"),
            db=db,
            person=person(),
            reason=why,
            select=build(Selection, proposals.selection(select or []), place="--select"),
        )
    if as_json:
        show_json({"stations": standing.documents(db, result.stations), "cases": result.cases})
    else:
        show(corrected_text(result))
