"""The office, and its partners' contacts."""

from fastapi import APIRouter
from pydantic import Field

from compliance.actions import office as actions
from compliance.errors import NotFoundError
from compliance.model.administrations import Symbol
from compliance.model.base import Frozen, Name
from compliance.model.office import NO_OFFICE, Address, Language, Office
from compliance.web.access import Db
from compliance.web.api_v1.shared import PREFIX, Administrator, Planner

router = APIRouter(prefix=PREFIX, tags=["Office"])


class OfficeRequest(Frozen):
    administration: Symbol = Field(description="Its ITU symbol.")
    also: tuple[Symbol, ...] = Field((), description="The territories that it acts for too.")
    name: Name | None = Field(None, description="As it heads the letters.")
    address: Address = Field((), description="Line by line.")


class ContactRequest(Frozen):
    name: Name | None = Field(None, description="Its office or person.")
    address: Address = Field((), description="Line by line.")
    email: Name | None = None
    language: Language = Field("en", description="That of its letters. By default English.")


@router.get("/office")
def show_office(db: Db) -> Office:
    """The office, with its partners' contacts."""
    if office := actions.find_office(db):
        return office
    raise NotFoundError(NO_OFFICE.text)


@router.put("/office")
def set_office(given: OfficeRequest, db: Db, account: Administrator) -> Office:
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
