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
    "choose-plan": Offer('Choose another "Date" or "Plan" in the form, or load a plan.', "/plans"),
    "load-channel-plan": Offer("Load a plan that lists channels.", "/plans"),
    "correct-rule": Offer("Correct the plan's file, and load it again.", "/plans"),
    "bound-area": Offer("Load the plan again with that area.", "/plans"),
    "fix-reference": Offer(
        "Import the plan's assignments, then fix the reference on its page.", "/plans/{value}"
    ),
    "fix-reference-again": Offer("Fix it again on the plan's page.", "/plans/{value}"),
    "fix-complete": Offer("Go to the plan's page.", "/plans/{value}"),
    "make-register": Offer("Tell whoever runs the server."),
    "name-register": Offer("Tell whoever runs the server."),
    "upgrade-register": Offer("Tell whoever runs the server."),
    "verify-register": Offer("Verify the audit trail.", "/trail"),
    "read-trail": Offer("The audit trail shows which.", "/trail"),
    "list-cases": Offer("See the cases.", "/cases"),
    "restart-case": Offer('Choose "Start anew" on the case\'s page.'),
    "set-office": Offer("An administrator can set it.", "/office"),
    "receive-case": Offer("Check the proposal, and record it from the result.", "/check"),
    "restate-case": Offer(
        "Withdraw the case, check the proposal anew, and record it from the result.", "/check"
    ),
    "name-publication": Offer('Fill in "Published on".'),
    "recheck-case": Offer('Choose "Check again" on the case\'s page.', "/cases/{value}"),
    "recheck-cases": Offer('Choose "Check again" on each case\'s page.', "/cases"),
    "ask-partners": Offer('Choose "Ask the partners" on the case\'s page.', "/cases/{value}"),
    "copy-request": Offer("The case's page has a copy of the request."),
    "copy-template": Offer("You can start again from the bundled one."),
    "load-edition": Offer("An administrator can load it among the plans.", "/plans"),
    "list-accounts": Offer("See the accounts.", "/users"),
    "list-stations": Offer("See the stations.", "/stations"),
    "import-stations": Offer("Import a station list.", "/import"),
    # The office's maps
    "load-map": Offer("An administrator can load it.", "/maps"),
    "name-zone-property": Offer('Fill in "Property of the zone", as in {value}.'),
    "name-axes": Offer('If that is wrong, load it again and choose the "Order of the axes".'),
    "add-noise-zones": Offer('Load an edition whose rule has "noise_zones".', "/plans"),
    # Checks and studies
    "add-drm": Offer("An administrator can load an edition of the plan that has them.", "/plans"),
    "search-territory": Offer('Under "Also try", choose the whole territory.'),
    "propose-new-station": Offer("Or check a new station.", "/check"),
    "select-station": Offer("Choose it among the stations.", "/stations"),
    "name-antenna": Offer('For example, fill in "Antenna" with {value}.'),
    "name-axis": Offer('Give it under "Antenna".'),
    "study-link": Offer("Study a single path as a link.", "/links/hf"),
    "type-ionosphere": Offer(
        "A link study also takes the critical frequency and the layer's height.", "/links/hf"
    ),
    "name-rule": Offer('Fill in "Rule" and "Plan".'),
    "drop-period": Offer('Choose another "Time of day".'),
    "name-transmitter": Offer('Fill in "Station" or "Case".'),
    "check-site": Offer('Check "Site of the receiver".'),
    "calibrate-to-field": Offer(
        'Fill in "Calibration" with the decibels that make it dBµV/m, or choose that "Unit" if it '
        "is that already."
    ),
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
    "take-closed": Offer('To take them all the same, choose "ignore" for "{value}".'),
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
    "name-pattern-values": Offer('Say what they are under "Its figures are".'),
    "name-pattern-sheet": Offer('Fill in "Sheet", as in {value}.'),
    "name-timezone": Offer('If they are local, fill in "Time zone".'),
    "name-recording-column": Offer('Fill in "Column of the time" or "Column of the level".'),
    "name-level-unit": Offer('Choose the "Unit".'),
    "take-level-as": Offer('If so, choose that "Unit".'),
    "drop-level-unit": Offer('The choice of "Unit" overrules the file.'),
    "name-decimal-mark": Offer('Choose the "Decimal mark".'),
    "name-date-order": Offer('Choose the "Order of the date".'),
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
