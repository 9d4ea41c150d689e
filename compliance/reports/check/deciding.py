"""Which points a map of a check opens on."""

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import SEVERITY, DistanceFinding, FieldFinding, Service

Located = FieldFinding | DistanceFinding
_NEAREST, _WIDER = 3, 2.5


def located_findings(assessment: Assessment) -> list[Located]:
    """The findings that have a point, the one that decides the verdict first.

    Of the borders beyond their coordination distance, only the nearest few are among them.
    """
    borders = [each for each in assessment.findings if isinstance(each, DistanceFinding)]
    passed = sorted((f for f in borders if f.verdict == "compliant"), key=lambda f: f.distance_km)
    found: list[Located] = [
        *assessment.deciding_findings,
        *(f for f in borders if f.verdict != "compliant"),
        *passed[:_NEAREST],
    ]
    return sorted(
        found, key=lambda f: (-SEVERITY.index(f.verdict), f.max_power_kw is None, f.max_power_kw)
    )


def in_frame(findings: list[Located]) -> list[Located]:
    """The first of them, and those with its verdict that would not shrink it to a dot."""
    return [
        each
        for each in findings
        if each.verdict == findings[0].verdict
        and each.distance_km <= _WIDER * findings[0].distance_km
    ]


def place_key(each: Located | Service) -> str:
    """Ties a table's row to its point on the map."""
    period = "always" if isinstance(each, DistanceFinding) else each.period
    return f"{each.administration} {period} {each.latitude:.5f} {each.longitude:.5f}"
