"""What would pass in place of this proposal?"""

import datetime
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from compliance.errors import InputError
from compliance.model.administrations import country
from compliance.model.antenna.base import BaseAntenna
from compliance.model.antenna.towers import Tower
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.finding import FieldFinding
from compliance.model.check.proposal import Operation, Proposal
from compliance.model.design.remedies import (
    Outcome,
    Remedies,
    Remedy,
    RemedyKind,
    Served,
    Unhelpful,
)
from compliance.model.plan.rule import At
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import times_on_air
from compliance.model.wording import at_most, counted, kw, listed
from compliance.notes import Note, noted
from compliance.radio.methods.method import is_lf
from compliance.studies.check.inputs import inputs_for
from compliance.studies.check.judgement import Judgement, outcome_of
from compliance.studies.design.people import notes_on_people
from compliance.studies.design.remedies import channels, holding, offers
from compliance.studies.design.remedies.asked import Asked, period_of
from compliance.studies.design.remedies.goal import goal_for
from compliance.studies.design.remedies.rays import Rays
from compliance.studies.design.remedies.settling import LEAST_KW, lowered, safe_kw, settle
from compliance.studies.design.remedies.shapes import best_dipole_array, best_mast
from compliance.studies.design.remedies.towers import best_tower_array

_ANTENNAS: tuple[RemedyKind, ...] = ("mast-height", "tower-array", "high-angle-array")
_ANY_NEW_ANTENNA = Tower(height_deg=89.5)
"""The limits are found with it, as a station that keeps its antenna is given more credit."""
_WORTH_IT = 1.1
"""A change must bring so many times the people, or the power, of a simpler remedy."""
_FEWEST_LISTENERS = 0.25
"""More power is no gain if it serves less than this share of a simpler remedy's people."""
_MOST_CHANNELS = 3

_Bound = Callable[[Sequence[Inputs]], float]
"""Gives the most that a row may have, from its inputs under each plan."""


def find_remedies(
    snapshot: Snapshot,
    proposal: Proposal,
    *,
    today: datetime.date,
    at: At | None = None,
    progress: Progress = silent,
) -> Remedies:
    """Proposals like this one that pass with every doubt, by the people they serve at home."""
    asked = Asked(snapshot, proposal, today, at)
    assessment = asked.assessment
    notes = [note for part in assessment.parts for note in part.notes if note.weight == "major"]
    unknowns = _unknowns(assessment)
    outcome: Outcome = "not-needed" if assessment.passes else "undetermined"
    found = {}
    if outcome != "not-needed" and not unknowns:
        search = _Search(asked, _served_today(asked))
        progress("Powers", 0, 1)
        search.powers()
        search.antennas(progress)
        search.channels(progress)
        outcome = "found" if search.remedies else "none-found"
        notes += search.notes
        if asked.is_lf_mf:
            notes += notes_on_people(
                assessment.inputs, asked.station, times_on_air(asked.station)[0]
            )
        offered = {remedy.kind for remedy in search.remedies}
        found = {
            "remedies": sorted(search.remedies, key=_net_worth_of, reverse=True),
            "unhelpful": [
                Unhelpful(kind=kind, reason=reason)
                for kind, reason in search.reasons.items()
                if kind not in offered
            ],
            "people_today": search.today,
            "people_as_proposed": offers.served_by([part.inputs for part in assessment.parts]),
        }
    return Remedies(
        outcome=outcome,
        verdict=assessment.verdict,
        max_power_kw=assessment.max_power_kw,
        safe_power_kw=assessment.safe_power_kw,
        obstacle=None if outcome == "not-needed" else _obstacle(assessment),
        proposal=proposal,
        station=asked.station,
        is_foreign=bool(assessment.inputs.for_office),
        at=at,
        **found,
        **noted([*unknowns, *notes]),
    )


@dataclass
class _Search:
    asked: Asked
    today: Served | None
    remedies: list[Remedy] = field(default_factory=list)
    reasons: dict[RemedyKind, str] = field(default_factory=dict)
    """Why a kind does not help, in case it gives no remedy."""
    notes: list[Note] = field(default_factory=list)
    plainest: Remedy | None = None
    """The proposal with less power, which every other remedy must beat."""

    def powers(self) -> None:
        asked, proposal = self.asked, self.asked.proposal

        def as_checked_kw(row: Sequence[Inputs]) -> float:
            return safe_kw(asked.assessment.during(period_of(row[0].station)))

        self.plainest = self._offer("power", proposal, [as_checked_kw, holding.own_antenna_kw])
        if proposal.has_periods:
            by_day_kw = asked.assessment.during("day").inputs.station.power_kw
            if self.plainest and self.plainest.day_power_kw == by_day_kw:
                self.remedies = [self.plainest.model_copy(update={"kind": "night-power"})]
                del self.reasons["power"]
        elif not asked.is_lf_mf or asked.station.period != "always":
            self.reasons["night-power"] = "The station has no one row for day and night to split."
        else:
            apart = proposal.model_copy(update={"day": Operation(), "night": Operation()})
            try:
                self._offer("night-power", apart, [holding.own_antenna_kw])
            except InputError:
                self.reasons["night-power"] = "Its hours cannot be split into day and night."

    def antennas(self, progress: Progress) -> None:
        asked, frequency_khz = self.asked, self.asked.station.frequency_khz
        if not asked.is_lf_mf:
            reason = "Antennas are designed only for long and medium wave."
            self.reasons |= dict.fromkeys(_ANTENNAS, reason)
            return
        progress("Limits", 0, 1)
        row = asked.worse_row(asked.having(_ANY_NEW_ANTENNA))
        cap_kw = _cap_kw(row)
        if cap_kw < LEAST_KW:  # under any higher cap, gain can still bring listeners
            reason = f"A rule allows no more than {kw(cap_kw)} here, in any direction."
            self.reasons |= dict.fromkeys(_ANTENNAS, reason)
            return
        limits = holding.limits_as_rays(
            (inputs, footing) for inputs in row for footing in holding.footings_for_a_design(inputs)
        )
        goal = goal_for(row[0], limits, min(cap_kw, asked.station.power_kw))
        designs: list[tuple[RemedyKind, Callable[[], BaseAntenna]]] = [
            ("mast-height", partial(best_mast, goal, frequency_khz)),
            ("tower-array", partial(best_tower_array, goal, frequency_khz, 2)),
            ("tower-array", partial(best_tower_array, goal, frequency_khz, 3)),
        ]
        if is_lf(frequency_khz) or "night" not in times_on_air(asked.station):
            self.reasons["high-angle-array"] = "It serves only at medium wave, and only by night."
        else:
            designs.append(("high-angle-array", partial(best_dipole_array, goal, frequency_khz)))
        if not limits.azimuth_rad.size:
            reason = "No protected point limits any direction, so an array has nothing to spare."
            self.reasons |= dict.fromkeys(_ANTENNAS[1:], reason)
            designs = designs[:1]
        bounds = [
            partial(self._for_the_new_antenna, partial(bound, limits=limits))
            for bound in (holding.design_on_rays_kw, holding.design_kw)
        ]
        for done, (kind, design) in enumerate(designs):
            progress("Antennas", done, len(designs))
            simpler = [remedy for remedy in self.remedies if remedy.kind == kind]
            self._offer(kind, asked.having(design()), bounds, simpler=simpler, limits=limits)

    def channels(self, progress: Progress) -> None:
        others = channels.other_channels(self.asked)
        tried = channels.worth_trying(self.asked, others)
        if len(tried) < len(others):
            text = (
                f"Of the band's {len(others)} other channels, the {len(tried)} quietest were tried."
            )
            self.notes.append(Note("quietest-channels-tried", text, "minor"))
        best = channels.best_channels(self.asked, tried, progress)[:_MOST_CHANNELS]
        self.reasons["channel"] = (
            f"Of {counted(len(tried), 'other channel')}, none passes and spares our own stations."
            if tried
            else "No plan offers the administration another channel in this band."
        )
        for done, proposal in enumerate(best):
            progress("The best channels", done, len(best))
            self._offer("channel", proposal, [channels.on_another_channel_kw])

    def _for_the_new_antenna(self, bound: _Bound, row: Sequence[Inputs]) -> float:
        """Of two rows, only the one that fares worse gets it."""
        is_new = row[0].station.period == self.asked.station.period
        return bound(row) if is_new else holding.own_antenna_kw(row)

    def _offer(
        self,
        kind: RemedyKind,
        proposal: Proposal,
        bounds: Sequence[_Bound],
        *,
        simpler: Sequence[Remedy] = (),
        limits: Rays | None = None,
    ) -> Remedy | None:
        """Adds the proposal at the power that passes, if that beats the simpler remedies.

        The bounds come first, the quickest first, as a full check takes longer than any.
        """
        asked, rivals = self.asked, [each for each in (self.plainest, *simpler) if each]
        self.reasons.setdefault(kind, f"It passes at no power of {kw(LEAST_KW)} or more.")

        def is_worth_it(rows: Sequence[Inputs], people: Served | None) -> bool:
            powers_kw = [row.station.power_kw for row in rows]
            loses_all = people and self.today and self.today.at_home and not people.at_home
            worth = _worth(people, powers_kw)
            if not (rivals and loses_all) and all(
                _beats(kind, worth, _worth_of(r)) for r in rivals
            ):
                return True
            best = offers.summary(asked, rows)
            self.reasons[kind] = f"The best allows at most {best}, which is no real gain."
            return False

        for bound in bounds:
            less = lowered(proposal, ((r[0].station, bound(r)) for r in asked.rows(proposal)))
            if less is None:
                return None
            proposal, rows = less, [row[0] for row in asked.rows(less)]
            if rivals and not is_worth_it(rows, offers.served_by(rows)):
                return None
        if not (settled := settle(asked, proposal)):
            return None
        remedy = offers.remedy_of(kind, asked, settled, self.today)
        if not is_worth_it([part.inputs for part in settled.assessment.parts], remedy.people):
            return None
        if asked.is_lf_mf:
            inputs = settled.assessment.during(period_of(asked.station)).inputs
            limits = limits or holding.limits_as_rays(
                (inputs, footing) for footing in holding.footings_for_its_own(inputs)
            )
            remedy = remedy.model_copy(update={"radiation": offers.radiation_of(inputs, limits)})
        self.remedies.append(remedy)
        return remedy


class _Worth(NamedTuple):
    people: int
    power_kw: float
    """Both are means of day and night."""


def _worth(people: Served | None, powers_kw: Sequence[float]) -> _Worth:
    return _Worth(people.at_home if people else 0, sum(powers_kw) / len(powers_kw))


def _worth_of(remedy: Remedy) -> _Worth:
    return _worth(remedy.people, [remedy.power_kw, remedy.day_power_kw or remedy.power_kw])


def _net_worth_of(remedy: Remedy) -> _Worth:
    """Without the people whom it takes from our own stations."""
    worth = _worth_of(remedy)
    return worth._replace(people=worth.people - remedy.people_lost)


def _beats(kind: RemedyKind, worth: _Worth, simpler: _Worth) -> bool:
    """Less by night costs next to nothing, so any gain is worth that."""
    factor = 1.001 if kind == "night-power" else _WORTH_IT
    has_listeners = worth.people >= _FEWEST_LISTENERS * simpler.people
    more_power = worth.power_kw > factor * simpler.power_kw
    return worth.people > factor * simpler.people or (more_power and has_listeners)


def _cap_kw(row: Sequence[Inputs]) -> float:
    """The least maximum of the rules that take no account of direction."""
    findings = (f for inputs in row for f in outcome_of(inputs).findings)
    caps = (f.max_power_kw for f in findings if not isinstance(f, FieldFinding))
    return min((cap for cap in caps if cap is not None), default=math.inf)


def _served_today(asked: Asked) -> Served | None:
    rows = []
    for inputs in (part.inputs for part in asked.assessment.parts):
        if (before := inputs.before) and before.frequency_khz == inputs.station.frequency_khz:
            rows.append((inputs, before))
        elif before:
            present = inputs_for(asked.snapshot, before, before, inputs.plans, inputs.date)
            rows.append((present, before))
    return offers.served(rows) if rows else None


def _unknowns(assessment: Assessment) -> list[Note]:
    """Why no power can be promised. A channel that is barred outright leaves the others."""
    return [
        finding.note
        for part in assessment.parts
        for finding in part.findings
        if finding.verdict == "undetermined" and part.max_power_kw != 0
    ]


def _obstacle(assessment: Assessment) -> str:
    return " ".join(sentence for part in assessment.parts for sentence in _obstacles(part))


def _obstacles(part: Assessment) -> Iterator[str]:
    opening = f"As proposed{part.when}, it"
    limiting = Judgement(part.findings).limiting
    if part.verdict != "compliant":
        verdict = (
            "needs coordination" if part.verdict == "needs-coordination" else f"is {part.verdict}"
        )
        yield f"{opening} {verdict}{at_most(part.max_power_kw)}."
        if isinstance(limiting, FieldFinding):
            yield f"{country(limiting.administration)} sets the limit."
        elif limiting:
            yield limiting.reason
    elif part.overturning_doubts:
        yield f"{opening} is compliant, but above its safe power of {kw(part.safe_power_kw or 0)}."
    failed = [
        f"{plan.verdict if plan.verdict != 'compliant' else 'doubtful'} under {plan.plan_name}"
        f"{at_most(plan.max_power_kw)}"
        for plan in part.passed_over
        if {plan.verdict, *(doubt.verdict for doubt in plan.doubts)} != {"compliant"}
    ]
    if failed:
        yield f"Of the plans in force that it leaves out, it is {listed(failed)}."
