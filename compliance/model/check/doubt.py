"""A doubt: an assumption turned against the proposal, and the answer that this gives."""

from compliance.model.base import Frozen
from compliance.model.check.finding import Verdict
from compliance.model.wording import at_most


class Doubt(Frozen):
    code: str
    text: str
    """What is supposed, as a sentence."""
    verdict: Verdict
    max_power_kw: float | None
    settled_by: str
    """The facts that would remove the doubt, with semicolons between them."""

    @property
    def sentence(self) -> str:
        return f"{self.text} Then the proposal is {self.verdict}{at_most(self.max_power_kw)}."
