"""What every face says first of a proposal for day and night."""

from dataclasses import replace

from compliance.model.check.assessment import Assessment
from compliance.model.check.doubt import Doubt
from compliance.model.wording import kw, limit_kw
from compliance.notes import Note, major_first
from compliance.reports.check import our_side, sentences
from compliance.reports.table import NOTHING

HEADINGS = ("When", ">Proposed", "Verdict", ">Max. power", ">Safe power", "Set by")


def label(part: Assessment) -> str:
    return f"By {part.inputs.station.period}"


def verdict_word(part: Assessment) -> str:
    if part.our_side:
        return f"us: {our_side.effect(part.our_side)}"
    return "compliant, with doubts" if sentences.tone(part) == "doubtful" else part.verdict


def powers_kw(part: Assessment) -> tuple[float | None, float | None, float | None]:
    """The proposed, the maximum and the safe power; of a neighbour's proposal, towards us."""
    after, towards = part.inputs.after, part.our_side or part
    return after.power_kw if after else None, towards.max_power_kw, towards.safe_power_kw


def limiter(part: Assessment) -> str:
    if part.our_side:
        return "" if part.our_side.max_power_kw is None else "the harm to us"
    return sentences.limiter(part)


def doubts(assessment: Assessment) -> list[Doubt]:
    """Those that the parts' reports list, each marked with its period."""
    return [
        doubt.model_copy(update={"period": part.inputs.station.period})
        for part in assessment.parts
        for doubt in sentences.doubts(part)
    ]


def notes(assessment: Assessment) -> list[Note]:
    """Those of all parts, the major ones first. One that holds for a single part says for which."""
    by_part = [(part, part.notes_to_show) for part in assessment.parts]
    found = (
        note
        if all(note in notes for _, notes in by_part)
        else replace(note, text=f"{label(part)}: {note.text}")
        for part, own in by_part
        for note in own
    )
    return major_first(list(dict.fromkeys(found)))


def row(part: Assessment) -> list[str]:
    """Its cells under `HEADINGS`."""
    proposed_kw, *limits_kw = powers_kw(part)
    proposed = NOTHING if proposed_kw is None else kw(proposed_kw)
    most, safe = (NOTHING if each is None else limit_kw(each) for each in limits_kw)
    return [label(part), proposed, verdict_word(part), most, safe, limiter(part)]
