"""The commands under `office`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli.cases.letters import templates
from compliance.cli.options import Db, Json, person, register
from compliance.cli.output import exit_if_refused, show_outcome, show_result

if TYPE_CHECKING:
    from compliance.model.office import Office

app = typer.Typer(
    help="Say whose office this is, and how it reaches its partners.", no_args_is_help=True
)
app.add_typer(templates, name="template")

Address = Annotated[
    list[str] | None,
    typer.Option(metavar="LINE", help="A line of the address. Repeat it for each."),
]


@app.command("set")
def set_(
    context: typer.Context,
    administration: Annotated[
        str | None, typer.Option(metavar="SYMBOL", help="Its ITU symbol. Needed the first time.")
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Its name, as it heads the letters.")
    ] = None,
    address: Address = None,
    also: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SYMBOL", help="A territory that it acts for too. Repeat it for each."
        ),
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Set the office. What is left out stays, and an empty text ("") clears it."""
    from compliance.actions.office import set_office
    from compliance.model.administrations import Symbol
    from compliance.model.validation import checked

    if administration is not None:
        checked(Symbol, administration, place="--administration")
    values = _given(administration=administration, name=name, address=address, also=also)
    with exit_if_refused(as_json=as_json):
        office = set_office(db=register(context, db), person=person(), **values)
    _show(office, as_json)


@app.command()
def contact(
    context: typer.Context,
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL", help="The partner.")],
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="Its office or person.")] = None,
    address: Address = None,
    email: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Its e-mail.")] = None,
    language: Annotated[
        str | None, typer.Option(metavar="en|fr|de|it|es", help="The language of its letters.")
    ] = None,
    remove: Annotated[bool, typer.Option("--remove", help="Take the contact off.")] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Set a partner's contact and language. What is left out stays."""
    from compliance.actions.office import remove_contact, set_contact
    from compliance.model.administrations import Symbol
    from compliance.model.validation import checked

    partner, where = checked(Symbol, symbol, place="SYMBOL"), register(context, db)
    if remove:
        _show(remove_contact(partner, db=where, person=person()), as_json)
    else:
        values = _given(name=name, address=address, email=email, language=language)
        _show(set_contact(partner, db=where, person=person(), **values), as_json)


@app.command("show")
def show_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """Show the office and its partners' contacts."""
    from compliance.actions.office import find_office
    from compliance.model.office import NO_OFFICE
    from compliance.reports.terminal import note_lines

    if office := find_office(register(context, db)):
        _show(office, as_json)
    else:
        show_outcome(note_lines([NO_OFFICE]), as_json=as_json, administration=None)


def _given(**options: str | list[str] | None) -> dict[str, Any]:
    """The options that were given, with an empty one as nothing and lists line by line."""
    return {
        key: tuple(line for each in value for line in each.splitlines() if line.strip())
        if isinstance(value, list)
        else value.strip() or None
        for key, value in options.items()
        if value is not None and value != []
    }


def _show(office: "Office", as_json: bool) -> None:
    from compliance.reports.office import office_text

    show_result(office, office_text, as_json=as_json)
