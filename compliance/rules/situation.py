"""What a rule is given to judge."""

from dataclasses import dataclass, field
from typing import Any

from compliance.model.plan import Plan
from compliance.model.station import Station, same_channel, times_of_day
from compliance.model.terms import At, Rule, Scope
from compliance.radio.propagation import Conditions, DayOrNight, Transmitter
from compliance.rules.constants import pattern_under


@dataclass(frozen=True, kw_only=True)
class Situation:
    plan: Plan
    before: Station | None
    after: Station
    others: tuple[Station, ...]
    at: At | None = None
    """Points to try besides a rule's own."""
    integrated_constants: bool = False
    """Sets aside every declared antenna constant that is lower than its pattern's."""
    null_floor_db: float | None = None
    """Fills the proposed antenna's nulls up to this far below its peak."""
    brief: bool = field(default=False, compare=False)
    """Only the outcome is wanted, without the paths that lead to it."""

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
        if self.null_floor_db and station is self.after:
            pattern = pattern.floored(self.null_floor_db)
        return Transmitter(
            position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
        )

    def conditions(self, station: Station, period: DayOrNight) -> Conditions:
        return Conditions(period=period, surface=self.plan.surface_for(station))

    def cite(self, rule: Rule) -> dict[str, Any]:
        """The keys by which a finding names its rule."""
        return {
            "plan": self.plan.id,
            "rule": rule.id,
            "kind": rule.kind,
            "source": rule.source,
            "provisional": rule.provisional,
        }
