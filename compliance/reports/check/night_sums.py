"""The sum of the sky waves at a protected station, as Rio 1981 sets it out (Annex 2, App. 5, 4)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import InterferenceSum
from compliance.model.wording import site
from compliance.reports.check import contours
from compliance.reports.check.contours import Protected
from compliance.reports.outline import Amount, Table

_HEADINGS = (
    "Interfering signal",
    "Time (%)",
    "Field (µV/m)",
    "Field (dBµV/m)",
    "Ratio (dB)",
    "Contribution (dBµV/m)",
    "Contribution (µV/m)",
    "RSS (dBµV/m)",
    "RSS (µV/m)",
    "Remarks",
)
_CLOSEST = 3
_SAME_DB = 1e-4


class NightSum(NamedTuple):
    title: str
    terms: Table
    """The other stations' terms, and last the proposed station's."""
    conclusion: list[str]
    affected: bool


def night_sums(assessment: Assessment) -> list[NightSum]:
    """Those of the affected stations, foreign and own, and of the few that come closest."""
    passing = [each for each in contours.closest(assessment) if each.point.sum][:_CLOSEST]
    shown = [*contours.affected(assessment), *contours.own(assessment), *passing]
    return [_night_sum(assessment, each, each.point.sum) for each in shown if each.point.sum]


def _night_sum(assessment: Assessment, protected: Protected, summed: InterferenceSum) -> NightSum:
    service, point = protected.service, protected.point
    worst = site(service.latitude, service.longitude)
    facts = [
        f"class {point.station_class or 'unknown'}",
        point.zone and f"noise zone {point.zone}",
        "summed at its site" if summed.at_site else f"summed on its contour at {worst}",
    ]
    title = f"{protected.name}: {', '.join(filter(None, facts))}"
    proposed = _row(
        f"Proposed: {assessment.inputs.station.name}",
        _time_percent(assessment, protected),
        service.field_dbuv_m,
        service.ratio_db,
        None,
        f"At {worst}: {'above' if service.affected else 'within'} the limit",
    )
    terms = Table(title, _HEADINGS, [*_terms(summed), proposed])
    return NightSum(title, terms, list(_conclusion(protected, summed)), service.affected)


def _time_percent(assessment: Assessment, protected: Protected) -> float | None:
    pair = {assessment.inputs.station.administration, protected.service.administration}
    percents = (
        plan.time_percent_among(rule, *pair)
        for plan in assessment.inputs.plans
        if plan.governs(assessment.inputs.station)
        for rule in plan.rules
        if rule.kind == "protected-contour" and rule.summed
    )
    return min(percents, default=None)


def _terms(summed: InterferenceSum) -> Iterator[list[str | Amount]]:
    rss_uv_m, share = 0.0, f"{100 * summed.exclusion_share:g} %"
    for term in summed.terms:
        if not term.counted:
            remark = f"Excluded: less than {share} of {rss_uv_m:,.0f}"
        elif rss_uv_m:
            remark = f"Counted: at least {share} of {rss_uv_m:,.0f}"
        else:
            remark = "Counted: the strongest"
        rss_uv_m = math.hypot(rss_uv_m, _uv_m(term.nuisance_dbuv_m) * term.counted)
        yield _row(
            f"{term.name} ({term.administration})",
            term.time_percent,
            term.field_dbuv_m,
            term.ratio_db,
            20 * math.log10(rss_uv_m) if term.counted else None,
            remark,
        )


def _row(
    name: str,
    time_percent: float | None,
    field_dbuv_m: float | None,
    ratio_db: float,
    rss_dbuv_m: float | None,
    remark: str,
) -> list[str | Amount]:
    def both(dbuv_m: float | None, decimals: int = 0) -> list[Amount]:
        return [Amount(dbuv_m, 2), Amount(None if dbuv_m is None else _uv_m(dbuv_m), decimals)]

    return [
        name,
        Amount(time_percent, 0),
        *reversed(both(field_dbuv_m, 1)),
        Amount(ratio_db, 0 if float(ratio_db).is_integer() else 1),
        *both(None if field_dbuv_m is None else field_dbuv_m + ratio_db),
        *both(rss_dbuv_m),
        remark,
    ]


def _conclusion(protected: Protected, summed: InterferenceSum) -> Iterator[str]:
    service, point = protected.service, protected.point
    on_border = point.on_border and not summed.at_site
    floor = "the wanted field at the border" if on_border else "the nominal usable field"
    others = (
        "No other station interferes"
        if summed.usable_dbuv_m is None
        else f"The other stations sum to {_level(summed.usable_dbuv_m)}"
    )
    yield f"{others}, and {floor} is {_level(point.nominal_dbuv_m)}."
    yield (
        f"A further contribution must stay below {_level(summed.permitted_dbuv_m)}, or it would "
        f"{_harm(summed, floor)}. Less the ratio, that permits a field of "
        f"{summed.permitted_dbuv_m - service.ratio_db:.2f} dBµV/m."
    )
    if point.network_dbuv_m is not None:
        yield f"The rest of the proposed station's network gives {point.network_dbuv_m:.2f} dBµV/m."
    if service.limit_dbuv_m is None:
        yield "That leaves no field for the proposed station."
        return
    if service.limit_dbuv_m == point.accepted_dbuv_m:
        yield f"The station may keep the {point.accepted_dbuv_m:.2f} dBµV/m that are on record."
    margin = "" if service.margin_db is None else f", and the margin {service.margin_db:+.2f} dB"
    yield f"So the limit is {service.limit_dbuv_m:.2f} dBµV/m{margin}."


def _harm(summed: InterferenceSum, floor: str) -> str:
    """What a contribution above the permitted one would do."""
    if summed.usable_dbuv_m is not None:
        entering_dbuv_m = summed.usable_dbuv_m + 20 * math.log10(summed.exclusion_share)
        smallest_dbuv_m = min(term.nuisance_dbuv_m for term in summed.terms if term.counted)
        if abs(summed.permitted_dbuv_m - entering_dbuv_m) < _SAME_DB:
            return f"reach {100 * summed.exclusion_share:g} % of that sum and enter it"
        if abs(summed.permitted_dbuv_m - smallest_dbuv_m) < _SAME_DB:
            return "exceed the smallest term that counts"
    return f"lift the sum to {floor}"


def _uv_m(dbuv_m: float) -> float:
    return float(10 ** (dbuv_m / 20))


def _level(dbuv_m: float) -> str:
    return f"{_uv_m(dbuv_m):,.0f} µV/m ({dbuv_m:.2f} dBµV/m)"
