"""The office and its partners' contacts, as text."""

from compliance.model.administrations import country
from compliance.model.office import LANGUAGES, Office
from compliance.model.wording import listed
from compliance.reports.table import table
from compliance.reports.terminal import paragraphs


def office_text(office: Office) -> str:
    symbols = listed(f"{country(symbol)} ({symbol})" for symbol in office.symbols)
    lines = [f"This is the office of {symbols}.", office.name, *office.address]
    rows = [
        [c.administration, LANGUAGES[c.language], c.name or "", ", ".join(c.address), c.email or ""]
        for c in office.contacts
    ]
    contacts = table(["Partner", "Language", "Contact", "Address", "E-mail"], rows) if rows else ""
    return paragraphs("\n".join(filter(None, lines)), contacts)
