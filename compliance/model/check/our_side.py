"""What a neighbour's proposal means for the office that checks it."""

from typing import Literal, get_args

from compliance.model.base import Frozen
from compliance.model.check.doubt import Doubt

Effect = Literal["not-affected", "undetermined", "affected"]
EFFECTS: tuple[Effect, ...] = get_args(Effect)
"""From the mildest to the worst."""


class OurSide(Frozen):
    administrations: tuple[str, ...]
    """The symbols that the office acts for, its own first."""
    effect: Effect
    max_power_kw: float | None
    """Up to which it does not affect us. None if nothing bounds that, or if it is not known."""
    safe_power_kw: float | None = None
    """The least of that power and those of the doubts."""
    doubts: tuple[Doubt, ...] = ()
    """Priced for our stations and territory alone, the worst first."""
    unknowns: tuple[str, ...] = ()
    """Why the harm to us cannot be told in full."""

    @property
    def is_doubtful(self) -> bool:
        """Whether it does not affect us, but would under a doubt."""
        return self.effect == "not-affected" and any(d.verdict != "compliant" for d in self.doubts)

    @property
    def needs_answer(self) -> bool:
        """Whether silence could give anything away."""
        return self.effect != "not-affected" or self.is_doubtful
