"""The result of a check: the one object that every report shows."""

import datetime
import hashlib
import json

from compliance.model.base import Frozen
from compliance.model.finding import AnyFinding, FieldFinding, Verdict
from compliance.model.plan import Plan
from compliance.model.station import Station
from compliance.model.terms import At


class Inputs(Frozen):
    """All that an assessment rests on."""

    title: str | None
    date: datetime.date
    at: At | None
    before: Station | None
    after: Station | None
    others: tuple[Station, ...]
    """The other stations that the rules may count."""
    plans: tuple[Plan, ...]

    @property
    def station(self) -> Station:
        """The station as proposed, or as it stood before its removal."""
        station = self.after or self.before
        assert station is not None
        return station

    def fingerprint(self) -> str:
        """SHA-256 of the inputs as ASCII JSON with sorted keys and no spaces."""
        text = json.dumps(self.model_dump(mode="json"), sort_keys=True, separators=(",", ":"))
        return hashlib.sha256(text.encode()).hexdigest()


class Limit(Frozen):
    """Names the finding that sets the maximum power."""

    plan: str | None
    rule: str
    administration: str


class Alternative(Frozen):
    """The outcome on a stricter footing than the plan's."""

    integrated_constants: bool
    at: At | None
    null_floor_db: float | None
    verdict: Verdict
    max_power_kw: float | None


class Assessment(Frozen):
    verdict: Verdict
    max_power_kw: float | None
    limited_by: Limit | None
    warnings: tuple[str, ...]
    findings: tuple[AnyFinding, ...]
    alternatives: tuple[Alternative, ...]
    inputs: Inputs
    fingerprint: str
    software_version: str

    @property
    def field_findings(self) -> list[FieldFinding]:
        return [finding for finding in self.findings if isinstance(finding, FieldFinding)]

    @property
    def strictest_by_partner(self) -> list[FieldFinding]:
        """Each partner's finding that allows the least power, in rising order of that power."""
        found: dict[str, FieldFinding] = {}
        for finding in sorted(
            self.field_findings, key=lambda f: (f.max_power_kw is None, f.max_power_kw)
        ):
            found.setdefault(finding.administration, finding)
        return list(found.values())
