"""The office, and its partners' contacts."""

from typing import Annotated

from fastapi import APIRouter, Depends

from compliance.actions import office as actions
from compliance.errors import NotFoundError
from compliance.model.account import Account
from compliance.model.administrations import Symbol
from compliance.model.base import Frozen, Name
from compliance.model.office import NO_OFFICE, Address, Language, Office
from compliance.web.access import Db, system
from compliance.web.api_v1.shared import PREFIX

router = APIRouter(prefix=PREFIX, tags=["Office"])
Planner = Annotated[Account, Depends(system("planner"))]


class OfficeRequest(Frozen):
    administration: Symbol
    also: tuple[Symbol, ...] = ()
    name: Name | None = None
    address: Address = ()


class ContactRequest(Frozen):
    name: Name | None = None
    address: Address = ()
    email: Name | None = None
    language: Language = "en"


@router.get("/office")
def show_office(db: Db) -> Office:
    """The office, with its partners' contacts."""
    if office := actions.find_office(db):
        return office
    raise NotFoundError(NO_OFFICE.text)


@router.put("/office")
def set_office(
    given: OfficeRequest, db: Db, account: Annotated[Account, Depends(system("administrator"))]
) -> Office:
    """Sets the office. Its contacts stay. Needs the role administrator."""
    return actions.set_office(db=db, person=account.name, **dict(given))


@router.put("/office/contacts/{symbol}")
def set_contact(symbol: Symbol, given: ContactRequest, db: Db, account: Planner) -> Office:
    """Sets a partner's contact and language. Needs the role planner."""
    return actions.set_contact(symbol, db=db, person=account.name, **dict(given))


@router.delete("/office/contacts/{symbol}")
def remove_contact(symbol: Symbol, db: Db, account: Planner) -> Office:
    """Takes a partner's contact off. Needs the role planner."""
    return actions.remove_contact(symbol, db=db, person=account.name)
