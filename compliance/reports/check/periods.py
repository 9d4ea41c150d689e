"""What every face says first of a proposal for day and night."""

from dataclasses import replace

from compliance.model.check.assessment import Assessment
from compliance.model.wording import kw
from compliance.notes import Note, major_first
from compliance.reports.check import sentences
from compliance.reports.table import NOTHING

HEADINGS = ("When", ">Proposed", "Verdict", ">Max. power", ">Safe power", "Set by")


def label(part: Assessment) -> str:
    return f"By {part.inputs.station.period}"


def verdict_word(part: Assessment) -> str:
    return "compliant, with doubts" if sentences.tone(part) == "doubtful" else part.verdict


def powers_kw(part: Assessment) -> tuple[float | None, float | None, float | None]:
    """The proposed, the maximum and the safe power."""
    after = part.inputs.after
    return after.power_kw if after else None, part.max_power_kw, part.safe_power_kw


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
    proposed, most, safe = (NOTHING if each is None else kw(each) for each in powers_kw(part))
    return [label(part), proposed, verdict_word(part), most, safe, sentences.limiter(part)]
