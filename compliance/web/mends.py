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
