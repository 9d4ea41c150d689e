"""What the browser offers for each mend: a sentence, and perhaps a page to go to."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote

from compliance.notes import Mend


class Offer(NamedTuple):
    text: str
    link: str = ""


OFFERS = {
    # The register, plans and cases
    "load-plan": Offer("Load a plan.", "/plans"),
    # Checks and studies
    "search-territory": Offer('Under "Also try", choose the whole territory.'),
    # Tables and workbooks
    "name-encoding": Offer('Fill in "Encoding", as in {value}.'),
    "name-sheet": Offer('Fill in "Sheet", as in {value}.'),
    "name-missing-column": Offer('If a column holds that, choose it under "Correct to".'),
    "name-frequency-unit": Offer('Under "Correct to", choose the frequency with its unit.'),
    "take-all-bands": Offer('For a list of higher bands, choose them under "Bands".'),
    # Station lists
    "name-column": Offer('Under "Correct to", choose what the column holds.'),
    **dict.fromkeys(
        ("or-column", "confirm-column", "name-power", "name-columns"),
        Offer('Under "Correct to", choose what the column holds.'),
    ),
    "ignore-column": Offer('To leave "{value}" out, choose "ignore" under "Correct to".'),
    "name-unit": Offer('If that is wrong, choose the unit under "Correct to".'),
    "name-offset": Offer('Under "Correct to", choose the offset of "{value}", as in hours_utc+1.'),
    "number-weekdays": Offer(
        'Under "Correct to", choose weekdays_sunday_first or weekdays_monday_first for "{value}".'
    ),
    "choose-decimal": Offer('Choose the "Decimal mark": point for the first, else comma.'),
    "name-administration": Offer('If all its stations have one, fill in "Country".'),
    "default-administration": Offer('Or fill in "Country".'),
    "name-country-codes": Offer('Choose the "Country codes".'),
    "name-o": Offer('Choose what "O in a longitude means".'),
    "install-grids": Offer('Whoever runs the server can install the extra "grids".'),
    # Antenna patterns and recordings
    "name-timezone": Offer('Fill in "Time zone".'),
}
"""By the code of a `Mend`, with its value in place of {value}. Some mends have no offer."""


def offers(mends: Iterable[Mend | None]) -> list[Offer]:
    found = ((OFFERS[mend.code], mend.value) for mend in mends if mend and mend.code in OFFERS)
    return list(
        dict.fromkeys(
            Offer(text.format(value=value), link.format(value=quote(value, safe="")))
            for (text, link), value in found
        )
    )


def with_offers(error: Exception | str) -> str:
    """For a place that has room for text alone."""
    return " ".join([str(error), *(offer.text for offer in offers(getattr(error, "mends", ())))])
