"""A filled register to look around in. Its plans, stations and proposals are data."""

import datetime
import secrets
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from compliance.actions import accounts, cases
from compliance.actions.office import find_office, set_contact, set_office
from compliance.actions.plans import load_plan
from compliance.actions.references import fix_reference
from compliance.actions.stations import import_stations
from compliance.files.toml import read_plan, read_proposal, read_toml
from compliance.model.account import ROLES
from compliance.model.check.proposal import Proposal
from compliance.model.stations.station_list import Mapping
from compliance.register.database import Location
from compliance.register.schema import create_register
from compliance.resources import bundled

_FOLDER = bundled("data", "demo")
_OFFICE = bundled("data", "demo-office")
_COPENHAGEN = {"copenhagen-1948": "stations.csv"}
_GENEVA = {"ge75": "ge75-extract.csv"}
_RIO = {"rj81": "rj81-extract.csv"}


def furnish(db: Location, person: str, plans: dict[str, str]) -> None:
    """Loads bundled plans, each with a list of stations."""
    create_register(db)
    for plan, stations in plans.items():
        load_plan(read_plan(plan), db=db, person=person, reason="Demo")
        import_stations(_FOLDER / stations, Mapping(), db=db, person=person)


def furnish_office(db: Path, person: str) -> str:
    """A few hundred stations, an office, and cases at each stage. Returns the accounts' password.

    A register that exists stays as its visitors have left it.
    """
    if not db.exists():
        db.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=db.parent, ignore_cleanup_errors=True) as folder:
            _fill_office(draft := Path(folder, db.name), person)
            draft.replace(db)  # so an interrupted start leaves no half-filled register
    return _open_accounts(db, person)


def furnish_small_register(db: Location, person: str) -> str:
    """Only the manual's stations and three cases, with no office. Returns the password."""
    furnish(db, person, _COPENHAGEN | _GENEVA)
    _fix(db, person, "ge75")
    _open_cases(db)
    furnish(db, person, _RIO)
    _fix(db, person, "rj81")
    return _open_accounts(db, person)


def papers_proposal(db: Location) -> Proposal | None:
    """The case of Ebert 1970, if this is the register of the demo's office."""
    office = find_office(db)
    is_demo = office is not None and office.name == _script()["office"]["name"]
    return read_proposal(_FOLDER / "proposal.toml") if is_demo else None


@cache
def _script() -> dict[str, Any]:
    return read_toml(_OFFICE / "office.toml", what="the demo's office")


def _fill_office(db: Location, person: str) -> None:
    furnish(db, person, _GENEVA)
    import_stations(_OFFICE / "stations.csv", Mapping(), db=db, person=person)
    _fix(db, person, "ge75")
    # Only now: on Geneva's record, the paper's station would keep a channel that it has lost.
    furnish(db, person, _COPENHAGEN)
    _open_cases(db)
    script = _script()
    set_office(db=db, person=person, **script["office"])
    for symbol, contact in script["contacts"].items():
        set_contact(symbol, db=db, person=person, **contact)
    for case in script["cases"]:
        _play(db, **case)
    furnish(db, person, _RIO)
    _fix(db, person, "rj81")


def _fix(db: Location, person: str, plan: str) -> None:
    fix_reference(plan, edition="Fictitious extract", db=db, person=person)


def _open_accounts(db: Location, person: str) -> str:
    """Gives each role an account of its name. Returns their password, which is new each time."""
    password = secrets.token_urlsafe(12)
    for role in ROLES:
        if accounts.find_account(db, role):
            accounts.change_account(role, password=password, db=db, person=person)
        else:
            accounts.add_account(role, role, password, db=db, person=person)
    return password


def _open_cases(db: Location) -> None:
    today = datetime.date.today()
    proposal = read_proposal(_FOLDER / "ge75-proposal.toml")
    case = cases.open_case(proposal, db=db, person="planner", applicant="Radio Muster (fictitious)")
    for weeks, partner in enumerate(case.coordination, start=11):
        asked = today - datetime.timedelta(weeks=weeks)
        cases.take_step(
            case.id,
            "coordinate",
            db=db,
            person="planner",
            administration=partner.administration,
            reply="asked",
            date=asked,
        )
    cases.open_case(Proposal(station="Fictivalle", power_kw=1), db=db, person="planner")
    cases.open_case(read_proposal(_FOLDER / "proposal.toml"), db=db, person="planner")


def _play(
    db: Location,
    *,
    proposal: dict[str, Any],
    applicant: str,
    published_days_ago: int | None = None,
    steps: Sequence[dict[str, Any]] = (),
) -> None:
    """Opens a case of the office's script, and takes its steps."""
    published = None if published_days_ago is None else _days_ago(published_days_ago)
    case = cases.open_case(
        Proposal(**proposal), db=db, person="planner", applicant=applicant, published=published
    )
    for terms in map(dict, steps):
        step = terms.pop("step")
        person = "approver" if step in ("approve", "reject", "answer") else "planner"
        if "days_ago" in terms:
            terms["date"] = _days_ago(terms.pop("days_ago"))
        partners: list[dict[str, Any]] = [
            {"administration": each.administration} for each in case.coordination
        ]
        for partner in partners if step == "coordinate" else [{}]:
            cases.take_step(case.id, step, db=db, person=person, **(terms | partner))


def _days_ago(days: int) -> datetime.date:
    return datetime.date.today() - datetime.timedelta(days=days)
