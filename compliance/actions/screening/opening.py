"""Opens cases for the chosen rows of a screening."""

from compliance.actions.cases import open_within
from compliance.actions.screening.screen import with_cases
from compliance.errors import InputError, RefusedError
from compliance.model.progress import Progress, silent
from compliance.model.screening.result import Choice, Screening
from compliance.register.database import Location, writing
from compliance.studies.screening.choosing import chosen
from compliance.studies.screening.openings import openings


def open_cases(
    screening: Screening, choice: Choice, *, db: Location, person: str, progress: Progress = silent
) -> Screening:
    """Opens all or none: an incoming case for a neighbour's row, an ordinary one for ours.

    A proposal that has a case for this publication gets no second one.
    """
    opened: list[int] = []
    with writing(db) as connection:
        screening = with_cases(connection, screening)
        due = openings(chosen(screening, choice), screening.proposals)
        for done, (proposal, parts) in enumerate(due):
            progress("Cases", done, len(due))
            each = parts[0]
            published = screening.published if each.is_incoming else None
            try:
                case = open_within(connection, proposal, person=person, published=published)
            except InputError as error:
                text = f"Row {each.row}: {error} No case was opened."
                raise InputError(text, *error.mends) from None
            if [gist.after for gist in case.latest.by_period] != [part.after for part in parts]:
                raise RefusedError(
                    f"The register's entry of {each.name} has changed since row {each.row} was "
                    "screened. No case was opened; screen the list again."
                )
            opened.append(case.id)
        return with_cases(connection, screening).model_copy(update={"opened": tuple(opened)})
