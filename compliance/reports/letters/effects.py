"""The affected stations and territories, in a letter's language."""

from collections.abc import Iterator, Sequence

from compliance.model.check.finding import (
    DistanceFinding,
    FieldFinding,
    Finding,
    Service,
    ServiceFinding,
)
from compliance.model.letters.letter import Operation
from compliance.reports.letters.language import Wording
from compliance.rules.agreed_caps import KIND as AGREED_TERMS


def affected_rows(operations: Sequence[Operation], say: Wording) -> list[dict[str, str]]:
    """Each station once for a time of day, where it fares worst; then the other findings."""
    services: dict[tuple[object, ...], Service] = {}
    for service in sorted(_services(operations), key=_harm):
        key = (service.name, service.frequency_khz, service.licence, service.period)
        services.setdefault((*key, service.service), service)
    rows = [_service_row(service, say) for service in services.values()]
    for operation in operations:
        for finding in operation.findings:
            if not isinstance(finding, ServiceFinding):
                rows.append(_finding_row(finding, operation, say))
    return rows


def _services(operations: Sequence[Operation]) -> Iterator[Service]:
    for finding in (finding for operation in operations for finding in operation.findings):
        if isinstance(finding, ServiceFinding):
            yield from (service for service in finding.stations if service.affected)


def _harm(service: Service) -> tuple[bool, float]:
    return service.margin_db is not None, service.margin_db or 0


def _service_row(service: Service, say: Wording) -> dict[str, str]:
    words = say.words
    name = f"{service.name}, {say.frequency(service.frequency_khz)}"
    if service.increase_db is None:
        effect = _field(service, say)
    else:
        effect = words["rise"].format(rise=say.decibels(service.increase_db))
        if round(service.earlier_increase_db or 0, 2):
            earlier = say.decibels(service.earlier_increase_db or 0)
            effect += f" ({words['earlier'].format(rise=earlier)})"
    return {
        "name": name + f" ({words['sky_wave']})" * (service.service == "sky-wave"),
        "period": words[service.period],
        "effect": effect + _margin(service, say),
    }


def _field(at: Service | FieldFinding, say: Wording) -> str:
    if at.field_dbuv_m is None or at.limit_dbuv_m is None:
        return say.words["no_field"]
    field, limit = (say.amount(each, "dBµV/m", 2) for each in (at.field_dbuv_m, at.limit_dbuv_m))
    return say.words["field"].format(field=field, limit=limit)


def _margin(at: Service | FieldFinding, say: Wording) -> str:
    if at.margin_db is None or at.limit_dbuv_m is None:
        return ""
    return ", " + say.words["margin"].format(margin=say.decibels(at.margin_db))


def _finding_row(finding: Finding, operation: Operation, say: Wording) -> dict[str, str]:
    words, name = say.words, say.country(finding.administration)
    caps = [cap for cap in operation.agreed_caps if cap.administration == finding.administration]
    period = getattr(finding, "period", operation.station.period)
    if isinstance(finding, FieldFinding):
        name = words["territory"].format(country=name)
        effect = _field(finding, say) + _margin(finding, say)
    elif isinstance(finding, DistanceFinding):
        name = words["territory"].format(country=name)
        effect = words["distance"].format(
            distance=say.amount(finding.distance_km, "km", 1),
            limit=say.amount(finding.coordination_distance_km, "km", 1),
        )
    elif finding.kind == AGREED_TERMS and caps:
        cap = next((cap for cap in caps if finding.reason.startswith(cap.sentence)), caps[0])
        power = say.amount(cap.max_power_kw, "kW")
        effect = words["terms"].format(date=say.date(cap.date), power=power)
    elif finding.max_power_kw:
        effect = words["power_limit"].format(power=say.amount(finding.max_power_kw, "kW"))
    else:
        effect = words["breach"]
    return {"name": name, "period": words[period], "effect": effect}
