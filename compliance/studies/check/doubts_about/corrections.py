"""Suppositions about the sea gain and the polarisation loss of the sky wave."""

from collections.abc import Iterator, Sequence

from compliance.model.plan.rule import PredictingRule
from compliance.radio.methods.method import is_lf
from compliance.rules.footing import (
    Footing,
)
from compliance.rules.situation import Situation
from compliance.studies.check.doubts_about.supposition import Supposition


def about_the_corrections(cases: Sequence[Situation]) -> Iterator[Supposition]:
    """Whether the treaty has P.1147's sea gain and polarisation loss is not established."""
    cases = [case for case in cases if _may_turn_corrections(case)]
    if not cases:
        return
    plan, settled_by = cases[0].plan, "the treaty's own sky-wave method"
    text = "No path has a sea gain." if plan.sea_gain else "The sea gain counts on every path."
    yield Supposition("sea-gain", Footing(other_sea_gain=True), text, settled_by)
    if not is_lf(cases[0].after.frequency_khz):
        yield Supposition(
            "polarisation-loss",
            Footing(other_polarisation_loss=True),
            "No path has a polarisation loss."
            if plan.polarisation_loss
            else "The polarisation loss counts near the magnetic equator.",
            settled_by,
        )


def _may_turn_corrections(case: Situation) -> bool:
    return any(
        isinstance(rule, PredictingRule)
        and case.plan.method_of(rule).takes_corrections
        and "night" in rule.periods_for(case.after)
        for rule in case.rules
    )
