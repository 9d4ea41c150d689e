"""The words of a screening, which the terminal, the workbook and the page share."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from compliance.model.administrations import country
from compliance.model.base import clean
from compliance.model.check.finding import SEVERITY
from compliance.model.screening.result import Screened, Screening, SharedStation
from compliance.model.wording import counted, khz, kw, listed, some
from compliance.notes import Note
from compliance.reports.check.our_side import harm

ALONE = "Each row is judged alone against the register and the record."
DOUBTS = (
    'Doubts are priced only where they could overturn "not affected" for a neighbour\'s row, or '
    '"compliant" for one of ours. A case prices them all.'
)
_EFFECT_TONES = {"affected": "non-compliant", "not-affected": "compliant"}


class Groups(NamedTuple):
    touching: list[Screened]
    """The neighbours' proposals that need our answer."""
    unjudged: list[Screened]
    own: list[Screened]
    """Our own applications or, if no office is set, all that were judged."""
    harmless: list[Screened]


def groups(screening: Screening) -> Groups:
    found = screening.proposals
    return Groups(
        [each for each in found if each.needs_answer],
        [each for each in found if each.problem],
        [each for each in found if not each.is_incoming and not each.problem],
        [each for each in found if each.is_harmless],
    )


def own_title(screening: Screening) -> str:
    return "Our own applications" if screening.office else "Proposals"


def summary(screening: Screening) -> list[str]:
    """What the screening comes to, the gist first."""
    touching, unjudged, own, harmless = groups(screening)
    said = []
    if touching or harmless:
        us = country(screening.office or "")
        of = f"of {counted(len(touching) + len(harmless), 'proposal')} from neighbours"
        judged = " that could be judged" if unjudged else ""
        verb = "touches" if len(touching) < 2 else "touch"
        said.append(f"{len(touching) or 'None'} {of}{judged} {verb} {us}.")
    if own:
        ranked = sorted(
            own, key=lambda e: (SEVERITY.index(e.verdict), bool(e.doubts)), reverse=True
        )
        counts = Counter(map(verdict, ranked))
        what = counted(len(own), "proposal") + (" of our own" if screening.office else "")
        said.append(f"{what}: {'; '.join(f'{n:,} {word}' for word, n in counts.items())}.")
    if unjudged:
        rows = counted(len({each.row for each in unjudged}), "row")
        risk = ", and may affect us" if screening.office else ""
        said.append(f"{rows} could not be read or judged{risk}.")
    return said or ["The list holds no proposal."]


def tone(screening: Screening) -> str:
    """The verdict whose colour the summary takes."""
    order = ("compliant", "doubtful", *SEVERITY[1:])
    tones = (effect_tone(e) if e.is_incoming else verdict_tone(e) for e in screening.proposals)
    return max(tones, key=order.index, default="undetermined")


def about_cases(screening: Screening) -> list[str]:
    """The cases that were just opened, and the rows that touch us and still have none."""
    opened, said = screening.opened, []
    if opened:
        numbers = f"{opened[0]} to {opened[-1]}" if len(opened) > 2 else listed(map(str, opened))
        said.append(f"Opened {counted(len(opened), 'case')}: {numbers}.")
    else:
        said.append("No new case was opened.")
    waiting = (e for e in screening.proposals if e.affects_us and e.direction != "outgoing")
    if rows := sorted({each.row for each in waiting if not each.case}):
        said.append(f"Without a case, no deadline is watched for {_rows(rows)}.")
    return said


def verdict(each: Screened) -> str:
    if each.problem:
        return "not read" if each.administration is None else "not judged"
    if verdict_tone(each) != "doubtful":
        return each.verdict
    return (
        "compliant, with doubts" if each.direction == "outgoing" else "compliant, doubts unpriced"
    )


def verdict_tone(each: Screened) -> str:
    """Only our own rows have all their doubts priced, and so only they can be plainly compliant."""
    is_sure = each.direction == "outgoing" and not each.doubts
    return "doubtful" if each.verdict == "compliant" and not is_sure else each.verdict


def effect(each: Screened) -> str:
    if effect_tone(each) == "doubtful":
        return "in doubt"
    return (each.effect or "").replace("-", " ")


def effect_tone(each: Screened) -> str:
    if each.is_incoming and each.doubts:
        return "doubtful"
    return _EFFECT_TONES.get(each.effect or "", "undetermined")


def agreeable_kw(each: Screened) -> float | None:
    """The power up to which we could agree. Where a doubt would overturn that, the safe one."""
    return each.safe_power_kw if each.is_incoming and each.doubts else each.our_max_power_kw


def station(each: Screened) -> str:
    """Its name, with its times unless it is always on the air."""
    times = each.after.on_air if each.after else "always"
    return each.name if times == "always" else f"{each.name}, {times}"


def change(each: Screened) -> str:
    """What differs from the register."""
    before, after = each.before, each.after
    if each.problem or after is None:
        return ""
    if before is None:
        return "new station"
    differences = {
        f"from {kw(before.power_kw)}": before.power_kw != after.power_kw,
        f"from {khz(before.frequency_khz)}": before.frequency_khz != after.frequency_khz,
        "new site": before.position != after.position,
        "new antenna": before.antenna.retuned(from_khz=before.frequency_khz)
        != after.antenna.retuned(from_khz=after.frequency_khz),
        f"was {before.on_air}": before.on_air != after.on_air,
        "new modulation": before.modulation != after.modulation,
    }
    said = ", ".join(text for text, differs in differences.items() if differs)
    return said or ("as in the register" if before == after else "other details")


def harmed(each: Screened, most: int = 3) -> str:
    """The affected stations, each at its worst."""
    worst = {(s.name, s.frequency_khz): s for s in reversed(each.own_stations)}
    in_order = (s for s in each.own_stations if worst[s.name, s.frequency_khz] is s)
    return some(map(harm, in_order), most) if worst else ""


def particulars(each: Screened, most: int = 3) -> list[str]:
    """Which stations suffer, why it fails, what a doubt would do, and its notes."""
    said = []
    if each.own_stations:
        whose = "" if each.is_incoming else "our own " if each.direction else "its country's own "
        said.append(f"It affects {whose}{harmed(each, most)}.")
    said += each.reasons
    if each.doubts:
        safe = "" if each.safe_power_kw is None else f" above {kw(each.safe_power_kw)}"
        then = "affect us" if each.is_incoming else f"be {each.doubts[0].verdict}"
        said.append(f"Under a doubt it would {then}{safe}: {each.doubts[0].text}")
    return [*said, *(note.text for note in each.notes)]


def shared(each: SharedStation) -> str:
    said = f"{_rows(each.rows).capitalize()} draw on {each.name}, {khz(each.frequency_khz)}."
    if each.increase_db is None:
        return f"{said} Each was judged without the others."
    return f"{said} Together they would raise its usable field by about {each.increase_db:.1f} dB."


def all_notes(screening: Screening) -> list[Note]:
    """Its notes, with the rows, sheets and columns that were not read."""
    notes = [*screening.notes, *screening.rows.notes]
    if unread := [clean(column.heading) for column in screening.columns if not column.field]:
        notes.append(Note("columns-not-read", f"Columns not read: {some(unread, 60)}.", "minor"))
    return notes


def _rows(numbers: Sequence[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {some(map(str, numbers), 10)}"
