"""A doubt: an assumption turned against the proposal, and the answer that this gives."""

from typing import Annotated

from compliance.model.base import Frozen, unwritten_at
from compliance.model.check.finding import Verdict
from compliance.model.wording import at_most
from compliance.radio.methods.method import DayOrNight


class Doubt(Frozen):
    """One assumption turned against the proposal, and the outcome then."""

    code: str
    """The kind of doubt. Codes are stable."""
    text: str
    """What is supposed, as a sentence."""
    verdict: Verdict
    max_power_kw: float | None
    settled_by: str
    """The facts that would remove the doubt, with semicolons between them."""
    period: Annotated[DayOrNight | None, unwritten_at(None)] = None
    """Its part, where the doubts of day and night stand in one list."""

    @property
    def sentence(self) -> str:
        return f"{self.text} Then the verdict is {self.verdict}{at_most(self.max_power_kw)}."
