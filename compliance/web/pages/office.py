"""The office, its partners' contacts, and the templates of its letters."""

from typing import Any

from fastapi import APIRouter, Request, Response

from compliance.actions import office as actions
from compliance.actions.letters import templates
from compliance.errors import InputError, RefusedError
from compliance.model.administrations import Symbol
from compliance.model.base import Name
from compliance.model.office import NO_OFFICE, Address, Language, LetterKind
from compliance.model.validation import checked
from compliance.web import forms
from compliance.web.access import Administrator, Db, Planner, Posted, Viewer
from compliance.web.responses import go, page, template_download

router = APIRouter()


def _page(request: Request, db: Db, form: forms.Typed, partner: str | None = None) -> Response:
    office, shown = actions.find_office(db), {}
    if office:
        shown = {
            "administration": office.administration,
            "also": ", ".join(office.also),
            "name": office.name or "",
            "address": "\n".join(office.address),
        }
    if office and partner:
        contact = office.contact(partner)
        shown |= {
            "partner": partner,
            "contact_name": contact.name or "",
            "contact_address": "\n".join(contact.address),
            "email": contact.email or "",
            "language": contact.language,
        }
    form.values = shown | form.values
    return page(request, "office", form=form, office=office, no_office=NO_OFFICE)


def _address(form: forms.Typed, name: str) -> Any:
    def lines(text: str) -> Any:
        return checked(Address, tuple(filter(str.strip, text.splitlines())), place=forms.HERE)

    return form.read(name, lines) or ()


def _symbols(text: str) -> tuple[str, ...]:
    return tuple(forms.administration(each.strip()) for each in text.split(",") if each.strip())


@router.get("/office")
def show(request: Request, account: Viewer, db: Db, partner: Symbol | None = None) -> Response:
    return _page(request, db, forms.Typed(), partner)


@router.post("/office")
def set_office(request: Request, account: Administrator, db: Db, form: Posted) -> Response:
    values = {
        "administration": form.read("administration", forms.administration, required=True),
        "also": form.read("also", _symbols) or (),
        "name": form.typed("name", Name),
        "address": _address(form, "address"),
    }
    if not form.errors:
        try:
            actions.set_office(db=db, person=account.name, **values)
        except RefusedError as error:
            form.fail("administration", error)
    return _page(request, db, form) if form.errors else go("/office")


@router.post("/office/contacts")
def set_contact(request: Request, account: Planner, db: Db, form: Posted) -> Response:
    symbol = form.read("partner", forms.administration, required=True)
    values = {
        "name": form.typed("contact_name", Name),
        "address": _address(form, "contact_address"),
        "email": form.typed("email", Name),
        "language": form.typed("language", Language) or "en",
    }
    if symbol and not form.errors:
        try:
            if form.values.get("remove"):
                actions.remove_contact(symbol, db=db, person=account.name)
            else:
                actions.set_contact(symbol, db=db, person=account.name, **values)
        except InputError as error:
            form.fail("partner", error)
    return _page(request, db, form) if form.errors else go("/office")


@router.get("/office/templates/{letter_kind}/{language}")
def fetch_template(
    account: Viewer, db: Db, letter_kind: LetterKind, language: Language, bundled: bool = False
) -> Response:
    content = templates.fetch_template(letter_kind, language, db=db, bundled=bundled)
    return template_download(letter_kind, language, content)


@router.post("/office/templates")
def set_template(request: Request, account: Administrator, db: Db, form: Posted) -> Response:
    kind = form.typed("template_kind", LetterKind, required=True)
    language = form.typed("template_language", Language, required=True)
    if not (form.file or form.values.get("reset")):
        form.fail("file", "Choose a Word file.")
    if not form.errors:
        try:
            if form.file and not form.values.get("reset"):
                templates.load_template(kind, language, *form.file, db=db, person=account.name)
            else:
                templates.reset_template(kind, language, db=db, person=account.name)
        except InputError as error:
            form.fail("file", error)
    return _page(request, db, form) if form.errors else go("/office#templates")
