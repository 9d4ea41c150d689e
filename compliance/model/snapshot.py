"""The register at one moment, as the studies see it."""

from dataclasses import dataclass

from compliance.errors import InputError, suggest
from compliance.model.plan import Plan
from compliance.model.station import Station


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    plans: tuple[Plan, ...]
    stations: tuple[Station, ...]

    def plan(self, plan_id: str) -> Plan:
        for plan in self.plans:
            if plan.id == plan_id:
                return plan
        offer = f" {suggest(plan_id, [plan.id for plan in self.plans])}" if self.plans else ""
        raise InputError(
            f'The register holds no plan "{plan_id}".{offer} '
            "To add one, run: compliance plan load NAME|FILE"
        )
