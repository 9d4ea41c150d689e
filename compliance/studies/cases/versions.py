"""Refuses a step on a case that has changed since the person saw it, and says what changed."""

from collections.abc import Sequence
from itertools import pairwise

from compliance.errors import RefusedError
from compliance.model.administrations import country
from compliance.model.cases import (
    Act,
    Answer,
    Assessed,
    Attachment,
    Case,
    Decision,
    Exchange,
    Note,
    Publication,
    Revision,
)
from compliance.model.stations.station import Station
from compliance.model.wording import at_most, kw


def check_seen(case: Case, *, revision: int | None, version: int | None) -> None:
    """Refuses if the case is no longer at the revision or version that the person was shown.

    Either is None if it is not known.
    """
    present = len(case.revisions)
    if revision not in (None, present):
        seen = [each for each in case.assessments if each.revision == revision][:1]
        now = next(each for each in case.assessments if each.revision == present)
        lines = [f"Revision {each.revision}: {_station(each)}." for each in (*seen, now)]
        head = f"{case} is at revision {present}, not {revision}. Nothing was done."
        raise RefusedError("\n".join([head, *lines]))
    acts = case.acts
    if version is not None and version != len(acts):
        earlier = [act for act in acts[: max(version, 0)] if isinstance(act, Assessed)][-1:]
        lines = [f"You saw {_station(each)}." for each in earlier]
        lines += [_told(case, act) for act in acts[max(version, 0) :]]
        head = f"{case} has changed since you saw it. Nothing was done; look at it again."
        raise RefusedError("\n".join([head, *lines]))


def check_shown(case: Case, shown: Sequence[Station]) -> None:
    """Refuses a new case if the register has since made its proposal into another station."""
    made = [part.after or part.before for part in case.latest.by_period]
    if any(station not in made for station in shown):
        raise RefusedError(
            f"The entry of {case.station.name} has changed since this result. The proposal would "
            f"now be {case.station.emission}. No case was opened; check it again."
        )


def _station(assessed: Assessed) -> str:
    emissions = (part.after.emission for part in assessed.by_period if part.after)
    return " and ".join(emissions) or "the station's removal"


def _told(case: Case, act: Act) -> str:
    """A revision in the same words as the one before bears the author's name, whoever made it."""
    for earlier, later in pairwise(case.revisions):
        if later is act and (later.proposal, later.at) == (earlier.proposal, earlier.at):
            return "The procedure was started anew."
    return f"{act.person} {_what_was_done(act)}"


def _what_was_done(act: Act) -> str:
    match act:
        case Revision():
            return "changed the proposal."
        case Assessed():
            return f"checked {_station(act)}: {act.verdict}{at_most(act.max_power_kw)}."
        case Exchange():
            cap = f" up to {kw(act.max_power_kw)}" if act.max_power_kw else ""
            return f'recorded "{act.reply}"{cap} for {country(act.administration)}.'
        case Publication():
            return f"recorded its publication on {act.date}."
        case Answer():
            cap = f" up to {kw(act.max_power_kw)}" if act.max_power_kw else ""
            return f'{"signed" if act.signed else "drafted"} our answer "{act.answer}"{cap}.'
        case Decision():
            return f"made it {act.outcome}."
        case Note():
            return f"noted: {act.text}"
        case Attachment():
            return f"attached {act.name}."
    return "attached evidence."
