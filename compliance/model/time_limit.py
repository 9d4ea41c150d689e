"""How long a published proposal may take to become final, and where one case stands in that."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.model.base import Date, Frozen, Text
from compliance.notes import Note

Months = Annotated[int, Field(strict=True, ge=1, le=120)]


class TimeLimit(Frozen):
    """A plan's terms, in calendar months."""

    months: Months
    """From the publication of a proposal to the last day on which it can become final."""
    reminder_months: Months | None = None
    """How long before that day a case warns."""
    source: Text

    @model_validator(mode="after")
    def _reminds_within_the_limit(self) -> Self:
        if (self.reminder_months or 0) >= self.months:
            raise ValueError('"reminder_months" must be less than "months". Correct one of them.')
        return self


class Expiry(Frozen):
    """The time limit of one case, as it stands on one day."""

    published: Date
    last_day: Date
    """On which the case can still be approved and applied."""
    warns_from: Date | None
    """The day from which the case warns."""
    status: Literal["running", "ending", "expired", "met"]
    source: str
    """The treaty's clause."""
    note: Note | None
    """The warning, while it is ending or has expired."""
