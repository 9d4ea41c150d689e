"""Keeps our own cases and the neighbours' apart, once the register knows whose office it is."""

from compliance.errors import InputError
from compliance.model.administrations import country
from compliance.model.cases import PENDING, Case
from compliance.model.office import Office
from compliance.notes import Mend, Note


def require_direction(case: Case, office: Office | None) -> None:
    """Refuses a neighbour's station in a case of ours, and one of ours in an incoming case."""
    station = case.station
    if office is None or case.is_incoming != (station.administration in office.symbols):
        return
    if case.is_incoming:
        raise InputError(f"{station} is one of our own stations.", Mend("open-own-case"))
    raise InputError(
        f"{station} is a station of {country(station.administration)}, and this is the office of "
        f"{country(office.administration)}. A neighbour's proposal is an incoming case.",
        Mend("receive-case"),
    )


def misdirection(case: Case, office: Office | None) -> Note | None:
    """The warning for a pending case of a neighbour's station, opened before the office was set."""
    symbol = case.station.administration
    if not office or case.is_incoming or case.state not in PENDING or symbol in office.symbols:
        return None
    return Note(
        "neighbours-case",
        f"{case} is about a station of {country(symbol)}, but was opened as our own, so no "
        "deadline of ours is watched. Withdraw it, and record it as an incoming case.",
        mend=Mend("receive-case"),
    )
