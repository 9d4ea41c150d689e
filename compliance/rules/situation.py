"""What a rule is given to judge."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from compliance.model.finding import ROUNDING_NOISE, Finding
from compliance.model.plan import Plan
from compliance.model.reference import Boundary, Reference, lack_of_reference
from compliance.model.station import Station, same_channel, times_of_day
from compliance.model.terms import At, PredictingRule, Rule, Scope
from compliance.radio.propagation import Conditions, DayOrNight, Transmitter
from compliance.rules.constants import pattern_under

RAISES_NOTHING = "The change raises the radiation in no direction, so it needs no agreement."


@dataclass(frozen=True, kw_only=True)
class Situation:
    plan: Plan
    before: Station | None
    after: Station
    others: tuple[Station, ...]
    reference: Reference | None = None
    boundaries: tuple[Boundary, ...] = field(default=(), compare=False)
    administrations: tuple[str, ...] = ()
    """Those that have any station of this band and season in the register."""
    sea_gain_db: float | None = None
    at: At | None = None
    """Points to try besides a rule's own."""
    integrated_constants: bool = False
    """Sets aside every declared antenna constant that is lower than its pattern's."""
    null_floor_db: float | None = None
    """Fills the station's nulls, before and after, up to this far below the peak."""
    known_patterns_only: bool = False
    """Leaves stations with no known pattern out of the usable field."""
    brief: bool = field(default=False, compare=False)
    """Only the outcome is wanted, without the paths that lead to it."""
    verdict_only: bool = field(default=False, compare=False)
    """Where the verdict is certain without them, no fields are wanted."""

    @property
    def rules(self) -> list[Rule]:
        """Those that bind the proposed station."""
        return [rule for rule in self.plan.rules if rule.periods_for(self.after)]

    def fellows(self, scope: Scope, period: DayOrNight) -> list[Station]:
        """The other stations that share a limit with the proposed one."""
        candidates = self.others if scope == "network" else ()
        return [station for station in candidates if self.in_network(station, period)]

    def in_network(self, station: Station, period: DayOrNight) -> bool:
        """Whether the station is on the proposed channel, for the same administration."""
        return (
            station.administration == self.after.administration
            and same_channel(station.frequency_khz, self.after.frequency_khz)
            and period in times_of_day(station.period)
        )

    def transmitter(self, station: Station) -> Transmitter:
        pattern = pattern_under(self.plan, station, integrated=self.integrated_constants)
        if self.null_floor_db and (station is self.after or station is self.before):
            pattern = pattern.floored(self.null_floor_db)
        return Transmitter(
            position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
        )

    def conditions(self, rule: PredictingRule, station: Station, period: DayOrNight) -> Conditions:
        conditions = self.plan.conditions_for(rule, station, period)
        own = station.position == self.after.position
        return replace(conditions, sea_gain_db=self.sea_gain_db) if own else conditions

    @property
    def lack_of_reference(self) -> str | None:
        return lack_of_reference(self.plan, self.reference)

    @property
    def credited_before(self) -> Station | None:
        """The present station, where its field may be set against the proposed one.

        It may not for hours in which it is silent, nor if only a bound is known, which the change
        does not share.
        """
        before, after = self.before, self.after
        if before is None or not before.schedule.covers(after.schedule):
            return None
        bounded = before.antenna.kind == "directional"
        moved = (before.antenna, before.position) != (after.antenna, after.position)
        return None if bounded and moved else before

    @cached_property
    def unraised_kw(self) -> float:
        """Up to this power the change raises the radiation at no azimuth or elevation.

        It is 0 unless frequency, site and period stay (Geneva 1975, Article 4, 3.2.9).
        """
        before, after = self.credited_before, self.after
        if not before or any(
            getattr(before, key) != getattr(after, key)
            for key in ("frequency_khz", "position", "period", "schedule")
        ):
            return 0.0
        if before == after:
            return before.power_kw
        directions = np.radians(np.arange(0, 90, 0.25)), np.radians(np.arange(0, 360, 0.5))[:, None]
        old, new = (self.transmitter(station).pattern for station in (before, after))
        if old.omnidirectional and new.omnidirectional:
            directions = directions[0], directions[1][:1]
        then, now = old.field_mv_m(*directions), new.field_mv_m(*directions)
        return before.power_kw * float(np.min(then[now > 0] / now[now > 0])) ** 2

    @property
    def raises_nothing(self) -> bool:
        return self.after.power_kw <= self.unraised_kw * (1 + ROUNDING_NOISE)

    def nobody_to_ask(self, rule: Rule, reason: str) -> Finding:
        return Finding(
            **self.cite(rule),
            administration=self.after.administration,
            verdict="compliant",
            max_power_kw=None,
            reason=reason,
        )

    def undetermined(self, rule: Rule, reason: str) -> Finding:
        return self.nobody_to_ask(rule, reason).model_copy(update={"verdict": "undetermined"})

    def cite(self, rule: Rule) -> dict[str, Any]:
        """The keys by which a finding names its rule."""
        return {
            "plan": self.plan.id,
            "rule": rule.id,
            "kind": rule.kind,
            "source": rule.source,
            "provisional": rule.provisional,
        }
