"""The reference situation: the service areas against which later changes are measured."""

import datetime
import hashlib
from functools import lru_cache

from compliance.model.base import Date, Frozen
from compliance.model.plan.plan import Plan
from compliance.notes import Mend, Note
from compliance.radio.methods.method import DayOrNight

_METHOD = {"method", "method_constants", "sea_gain", "polarisation_loss"}
_GROUND = {"conductivity_ms_m", "permittivity", "sea_conductivity_ms_m", "ground_map"}
_NOT_OF_THE_BOUNDARY = {
    "source",
    "provisional",
    "provisional_figures",
    "increase_db",
    "step_by_step",
    "needs_reply",
}


class ReferenceState(Frozen):
    """Whether a plan's reference situation is fixed, when, and from which edition."""

    plan: str
    date: datetime.date | None
    """None while it is not fixed."""
    edition: str | None

    @property
    def state(self) -> str:
        """The words for it in every report, as in "fixed on 2024-05-01 (BR IFIC 3020)"."""
        state = f"fixed on {self.date}" if self.date else "not fixed"
        return f"{state} ({self.edition})" if self.edition else state


class Reference(ReferenceState):
    """A reference situation that is fixed, as the register keeps it."""

    date: Date
    stations: int
    """How many of the register's stations the plan protected on that date."""
    basis: str
    """Identifies the plan's terms with which the service boundaries were traced."""
    complete: bool = False
    """Declares that a neighbour with nothing on record has no station in the plan."""


class Boundary(Frozen):
    """A station's service boundary, as its distance on each radial."""

    plan: str
    rule: str
    period: DayOrNight
    station: int
    """Its place among the other stations of the inputs, from 0."""
    radii_km: tuple[float, ...]


@lru_cache(maxsize=8)
def basis_of(plan: Plan) -> str:
    """A digest of all in the plan and the office's maps that moves a service boundary."""
    parts = [
        plan.model_dump_json(
            include={"bands", "areas", *_METHOD, *_GROUND},
            exclude_defaults=True,
        )
    ]
    parts += [
        r.model_dump_json(exclude=_NOT_OF_THE_BOUNDARY, exclude_defaults=True)
        for r in plan.traced_rules
    ]
    parts += [name.sha256 for name in plan.office_maps]
    return hashlib.sha256("".join(parts).encode()).hexdigest()


def lack_of_reference(plan: Plan, reference: Reference | None) -> Note | None:
    """Why the register cannot be taken to hold the plan's assignments; None if it can."""
    mend = Mend("fix-reference", plan.id)
    if reference is None:
        text = f"The reference situation of {plan.name} is not fixed, so stations may be missing."
        return Note("reference-not-fixed", text, mend=mend)
    if not reference.stations:
        text = f"The reference situation of {plan.name} holds no station."
        return Note("reference-empty", text, mend=mend)
    if reference.basis != basis_of(plan):
        text = (
            f"{plan.name} has changed since its reference situation was fixed, in a way that moves "
            "the service areas."
        )
        return Note("reference-outdated", text, mend=Mend("fix-reference-again", plan.id))
    return None
