"""What every rule shares that measures a change from the record: its gaps, and the exemption."""

from collections.abc import Callable

from compliance.model.check.finding import Finding, admissible_kw
from compliance.model.plan.contour_terms import ContourRule
from compliance.model.plan.record import NEIGHBOURHOOD_KM
from compliance.model.plan.rule import StationRule
from compliance.notes import Mend, Note
from compliance.rules.situation import RAISES_NOTHING, Situation


def judged_from_the_record(
    rule: StationRule, situation: Situation, find: Callable[[], list[Finding]]
) -> list[Finding]:
    """What `find` gives, and a finding for any gap in the record.

    Of a plan's many rules about contours, only the first speaks of the record.
    """
    findings = [] if situation.verdict_only and situation.raises_nothing else find()
    first = next((each for each in situation.rules if isinstance(each, ContourRule)), None)
    speaks = rule is first or not isinstance(rule, ContourRule)
    if speaks and (gap := _gap(situation)):
        findings.append(situation.undetermined_by(rule, gap))
    if situation.raises_nothing:
        # What is not known does not matter, up to the power that raises nothing.
        sure = [finding for finding in findings if finding.verdict != "undetermined"]
        most_kw = admissible_kw(situation.unraised_kw) if len(sure) < len(findings) else None
        exempt = situation.nobody_to_ask(rule, RAISES_NOTHING).model_copy(
            update={"max_power_kw": most_kw, "breach": "undetermined"}
        )
        findings = [*sure, exempt] if speaks or most_kw is not None else sure
    if speaks and (lack := situation.lack_of_reference):
        findings.append(situation.undetermined_by(rule, lack))
    return findings


def _gap(situation: Situation) -> Note | None:
    """Why the record cannot be taken to hold the neighbours; None if it can."""
    if situation.reference and situation.reference.complete:
        return None
    if not situation.has_neighbour:
        code, where = "no-neighbour-on-record", ", or none at all in this band (LF or MF)"
    elif situation.unlisted:
        code = "band-partly-on-record"
        where = f" {situation.unlisted}, so it seems to cover only a part of the band"
    else:
        return None
    reason = (
        f"The record of {situation.plan.name} holds no foreign station within "
        f"{NEIGHBOURHOOD_KM:,} km of the site{where}. Import the neighbours' assignments and fix "
        "the reference situation again. If there really are none, fix it as complete."
    )
    return Note(code, reason, mend=Mend("fix-complete", situation.plan.id))
