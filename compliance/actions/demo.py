"""A filled register to look around in. Its plans, stations and proposals are data."""

import datetime
import secrets

from compliance.actions import accounts, cases
from compliance.actions.plans import load_plan
from compliance.actions.references import fix_reference
from compliance.actions.stations import import_stations
from compliance.files.toml import read_plan, read_proposal
from compliance.model.account import ROLES
from compliance.model.check.proposal import Proposal
from compliance.model.stations.station_list import Mapping
from compliance.register.database import Location
from compliance.register.schema import create_register
from compliance.resources import bundled

_FOLDER = bundled("data", "demo")


def furnish(db: Location, person: str, plans: dict[str, str]) -> None:
    """Loads bundled plans, each with a list of stations."""
    create_register(db)
    for plan, stations in plans.items():
        load_plan(read_plan(plan), db=db, person=person, reason="Demo")
        import_stations(_FOLDER / stations, Mapping(), db=db, person=person)


def furnish_office(db: Location, person: str) -> str:
    """Gives each role an account of its name. Returns their password, which is new each time."""
    password = secrets.token_urlsafe(12)
    if create_register(db):
        furnish(db, person, {"copenhagen-1948": "stations.csv", "ge75": "ge75-extract.csv"})
        fix_reference("ge75", edition="Fictitious extract", db=db, person=person)
        _open_cases(db)
        furnish(db, person, {"rj81": "rj81-extract.csv"})
        fix_reference("rj81", edition="Fictitious extract", db=db, person=person)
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
