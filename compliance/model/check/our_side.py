"""What a neighbour's proposal means for the office that checks it."""

from typing import Annotated, Literal, get_args

from compliance.model.base import Frozen, unwritten_at
from compliance.model.check.doubt import Doubt
from compliance.radio.methods.method import DayOrNight

Effect = Literal["not-affected", "undetermined", "affected"]
EFFECTS: tuple[Effect, ...] = get_args(Effect)
"""From the mildest to the worst."""


class OurSide(Frozen):
    """What a neighbour's proposal means for the office."""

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
    period: Annotated[DayOrNight | None, unwritten_at(None)] = None
    other_period: Annotated["OurSide | None", unwritten_at(None)] = None
    """Of a proposal for day and night, the other part. This one's `period` harms us more."""

    def during(self, period: DayOrNight) -> "OurSide":
        """What the part for that period means for us, or itself if there is only one."""
        if self.other_period and period != self.period:
            return self.other_period
        return self.model_copy(update={"period": None, "other_period": None})

    @property
    def when(self) -> str:
        return f" by {self.period}" if self.period else ""

    @property
    def is_doubtful(self) -> bool:
        """Whether it does not affect us, but would under a doubt."""
        return self.effect == "not-affected" and any(d.verdict != "compliant" for d in self.doubts)

    @property
    def needs_answer(self) -> bool:
        """Whether silence could give anything away."""
        return self.effect != "not-affected" or self.is_doubtful
