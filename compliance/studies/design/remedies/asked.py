"""The proposal as it was made, and the means to check others like it."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from compliance.model.antenna.base import BaseAntenna
from compliance.model.check.assessment import Assessment, Inputs
from compliance.model.check.proposal import Proposal
from compliance.model.plan.rule import At
from compliance.model.snapshot import Snapshot
from compliance.model.stations.station import Station
from compliance.radio.methods.method import DayOrNight, band_of
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather_part
from compliance.studies.check.periods.parts import parts_of


def period_of(station: Station) -> DayOrNight:
    """The part of a check that holds this row."""
    return "day" if station.period == "day" else "night"


@dataclass(frozen=True)
class Asked:
    snapshot: Snapshot
    proposal: Proposal
    today: datetime.date
    at: At | None

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.snapshot, self.proposal, today=self.today, at=self.at)

    @property
    def station(self) -> Station:
        """As proposed; of two rows, the one that fares worse."""
        return self.assessment.inputs.station

    @property
    def is_lf_mf(self) -> bool:
        return band_of(self.station.frequency_khz) == "lf-mf"

    def check(self, proposal: Proposal) -> Assessment:
        if proposal == self.proposal:
            return self.assessment
        return assess(self.snapshot, proposal, today=self.today, at=self.at)

    def rows(self, proposal: Proposal, snapshot: Snapshot | None = None) -> list[list[Inputs]]:
        """For each row of a proposal, its inputs and then those under each plan passed over."""
        left_out = {plan.plan for part in self.assessment.parts for plan in part.passed_over}
        named = [proposal.model_copy(update={"plan": plan}) for plan in sorted(left_out)]
        return [
            [gather_part(part, each, today=self.today, at=self.at) for each in (proposal, *named)]
            for part in parts_of(snapshot or self.snapshot, proposal)
        ]

    def worse_row(self, proposal: Proposal, snapshot: Snapshot | None = None) -> list[Inputs]:
        """The same for the row that fares worse as it was asked for."""
        return self.rows(proposal, snapshot)[0 if self.station.period == "day" else -1]

    def having(self, antenna: BaseAntenna) -> Proposal:
        """The proposal with that row's power on another antenna."""
        proposal, station = self.proposal, self.station
        own = {"antenna": antenna, "power_kw": station.power_kw, "emrp_kw": None}
        if not proposal.has_periods:
            return proposal.model_copy(update=own)
        tables = {
            period: {key: getattr(proposal.during(period), key) for key in own}
            for period in ("day", "night")
        }
        keys = {**dict(proposal), **dict.fromkeys(own), **tables, station.period: own}
        return Proposal(**keys)
