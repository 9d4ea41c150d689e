"""The commands for letters: those under `case`, and those under `office template`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli.cases.steps import Id, Revision
from compliance.cli.options import Db, Json, Reason, day_of, person, register, text_of
from compliance.cli.output import exit_if_refused, show_outcome, show_result

if TYPE_CHECKING:
    from compliance.model.office import Language, LetterKind

templates = typer.Typer(help="Change the Word templates of the letters.", no_args_is_help=True)

_KINDS = "request, reminder, agreed, objected or information-requested"
Kind = Annotated[str, typer.Argument(metavar="KIND", help=f"One of {_KINDS}.")]
Tongue = Annotated[str, typer.Argument(metavar="LANGUAGE", help="en, fr, de, it or es.")]
WordFile = Annotated[Path, typer.Argument(metavar="FILE.docx", help="The template.")]


def letter(
    context: typer.Context,
    case_id: Id,
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL", help="The recipient.")],
    out: Annotated[Path, typer.Option(metavar="FILE.docx", help="The file to write.")],
    language: Annotated[
        str | None,
        typer.Option(metavar="en|fr|de|it|es", help="By default that of the recipient's contact."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option("--kind", metavar="KIND", help=f"{_KINDS}. By default the one that is due."),
    ] = None,
    their_reference: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The recipient's own reference.")
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write a request, a reminder or our answer as a Word file. It records nothing."""
    from compliance.actions.letters.writing import write_letter
    from compliance.model.administrations import Symbol
    from compliance.model.base import Name
    from compliance.model.office import Language, LetterKind
    from compliance.model.validation import checked
    from compliance.reports.letters.text import letter_line
    from compliance.reports.saving import check_target, save

    check_target(out, ".docx")
    with exit_if_refused(as_json=as_json):
        written, content = write_letter(
            case_id,
            checked(Symbol, symbol, place="SYMBOL"),
            db=register(context, db),
            kind=checked(LetterKind | None, kind, place="--kind"),
            language=checked(Language | None, language, place="--language"),
            their_reference=checked(Name | None, their_reference, place="--their-reference"),
        )
    save(out, content)
    text = f"{letter_line(written)}\nLetter: {out}"
    show_outcome(text, as_json=as_json, **written.summary, file=str(out))


def ask(
    context: typer.Context,
    case_id: Id,
    out: Annotated[Path, typer.Option(metavar="FILE.zip", help="The file to write.")],
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The day of asking. By default today.")
    ] = None,
    revision: Revision = None,
    reason: Reason = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Ask all affected partners, and write what each is sent. If all are asked, only write."""
    from compliance.actions.letters.writing import ask_partners
    from compliance.reports.letters.text import letter_line
    from compliance.reports.saving import check_target, save

    check_target(out, ".zip")
    with exit_if_refused(as_json=as_json):
        package = ask_partners(
            case_id,
            db=register(context, db),
            person=person(),
            deliver=lambda content: save(out, content),
            date=day_of(date, "--date"),
            reason=text_of(reason, "--reason"),
            revision=revision,
        )
    head = (
        f"{package.case}: recorded as asked on {package.letters[0].date}."
        if package.asked
        else f"{package.case}: all partners have been asked already, so nothing was recorded."
    )
    show_outcome(
        "\n".join([head, *map(letter_line, package.letters), f"Letters and workbooks: {out}"]),
        as_json=as_json,
        **package.case.model_dump(mode="json"),
        asked=list(package.asked),
        letters=[each.summary for each in package.letters],
        file=str(out),
    )


@templates.command("list")
def list_(context: typer.Context, as_json: Json = False, db: Db = None) -> None:
    """List the templates that the office has replaced."""
    from compliance.actions.office import find_office
    from compliance.reports.letters.text import templates_text

    office = find_office(register(context, db))
    own = office.templates if office else ()
    show_outcome(templates_text(own), as_json=as_json, templates=[t.model_dump() for t in own])


@templates.command()
def copy(
    context: typer.Context,
    kind: Kind,
    language: Tongue,
    file: WordFile,
    bundled: Annotated[
        bool, typer.Option("--bundled", help="The bundled one, though the office has its own.")
    ] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Write a template to a file, to edit it in Word."""
    from compliance.actions.letters.templates import fetch_template
    from compliance.reports.saving import check_target, save

    check_target(file, ".docx")
    save(file, fetch_template(*_which(kind, language), db=register(context, db), bundled=bundled))
    show_outcome(f"Template: {file}", as_json=as_json, file=str(file))


@templates.command()
def load(
    context: typer.Context,
    kind: Kind,
    language: Tongue,
    file: WordFile,
    as_json: Json = False,
    db: Db = None,
) -> None:
    """Try a changed template, and take it for all such letters."""
    from compliance.actions.letters.templates import load_template
    from compliance.files.text import read_bytes
    from compliance.reports.letters.text import templates_text
    from compliance.reports.letters.trial import LIMIT_MB

    content = read_bytes(file, limit_mb=LIMIT_MB, what="a template")
    office = load_template(
        *_which(kind, language), file.name, content, db=register(context, db), person=person()
    )
    show_result(office, lambda office: templates_text(office.templates), as_json=as_json)


@templates.command()
def reset(
    context: typer.Context, kind: Kind, language: Tongue, as_json: Json = False, db: Db = None
) -> None:
    """Go back to the bundled template."""
    from compliance.actions.letters.templates import reset_template
    from compliance.reports.letters.text import templates_text

    office = reset_template(*_which(kind, language), db=register(context, db), person=person())
    show_result(office, lambda office: templates_text(office.templates), as_json=as_json)


def _which(kind: str, language: str) -> "tuple[LetterKind, Language]":
    from compliance.model.office import Language, LetterKind
    from compliance.model.validation import checked

    return checked(LetterKind, kind, place="KIND"), checked(Language, language, place="LANGUAGE")
