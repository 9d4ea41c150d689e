"""The result of turning an antenna."""

from compliance.model.base import Frozen, Study
from compliance.model.check.assessment import Limit
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import Verdict
from compliance.model.plan.rule import At
from compliance.model.stations.station import Station
from compliance.notes import Note, major_first


class Axis(Frozen):
    axis_azimuth_deg: float
    max_power_kw: float | None


class BuildingError(Axis):
    """The worst axis within the error, to either side of the best."""

    error_deg: float
    loss_db: float | None


class Candidate(Frozen):
    antenna: str
    max_power_kw: float | None
    verdict: Verdict
    """At the proposed power."""


class Curve(Frozen):
    """What one partner allows with the axis at each whole degree, from 0."""

    administration: str
    max_power_kw: tuple[float | None, ...]


class Orientation(Study):
    """The antenna's best axis, and the power that it admits."""

    axis_azimuth_deg: float | None
    """None if the check is undetermined."""
    max_power_kw: float | None
    safe_power_kw: float | None
    verdict: Verdict
    """Of the proposed power, with the best axis."""
    limited_by: Limit | None
    doubts: tuple[Doubt, ...]
    """Those of a check with the best axis, as are the notes."""
    notes: tuple[Note, ...]
    warnings: tuple[str, ...]
    proposed: Axis
    """The axis as it was proposed, with its maximum power."""
    building_error: BuildingError | None
    ranking: tuple[Candidate, ...]
    """The antenna on its best axis beside some usual verticals, the best first."""
    curves: tuple[Curve, ...]
    """One for each partner."""
    station: Station
    at: At | None

    @property
    def notes_to_show(self) -> list[Note]:
        """Its doubts as notes, then its notes, for a report that has no table of doubts."""
        doubts = [Note(doubt.code, doubt.sentence) for doubt in self.doubts]
        return major_first([*doubts, *self.notes])
