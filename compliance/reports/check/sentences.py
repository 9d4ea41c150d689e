"""The sentences that open every report of an assessment."""

import math
from collections.abc import Callable, Iterable, Iterator

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import (
    DistanceFinding,
    FieldFinding,
    Finding,
    Interferer,
    Service,
    ServiceFinding,
)
from compliance.model.check.path import PathField
from compliance.model.stations.modulation import AM, in_words
from compliance.model.stations.station import Station
from compliance.model.wording import MONTHS, clock, counted, khz, kw, limit_kw, listed, site
from compliance.reports.check import our_side

_MOST_TOLD = 3


def change(assessment: Assessment) -> str:
    if assessment.other_period:
        day, night = map(change, assessment.parts)
        return f"{day}; {night.removeprefix(day.partition(': ')[0] + ': ')}"
    before, after = assessment.inputs.before, assessment.inputs.after
    station = assessment.inputs.station
    head = f"{station.name} ({station.administration})"
    if before is None or after is None:
        what = "new station" if before is None else "removal"
        return (
            f"{head}, {khz(station.frequency_khz)}: {what}, "
            f"{_state(station, site=True, schedule=any(station.schedule))}"
        )
    moved, retuned = before.position != after.position, before.frequency_khz != after.frequency_khz
    old, new = (
        _state(
            s,
            site=moved,
            frequency=retuned,
            period=before.period != after.period,
            schedule=before.schedule != after.schedule,
            modulation=before.modulation != after.modulation,
            station_class=before.station_class != after.station_class,
        )
        for s in (before, after)
    )
    head += "" if retuned else f", {khz(after.frequency_khz)}"
    return f"{head}: {old}, unchanged" if before == after else f"{head}: {old} → {new}"


def _state(station: Station, **shown: bool) -> str:
    parts = [f"{kw(station.power_kw)} on {station.antenna}"]
    if shown.get("frequency"):
        parts.insert(0, khz(station.frequency_khz))
    if shown.get("modulation") or station.is_digital:
        parts.append(in_words(station.modulation))
    if shown.get("station_class") or station.station_class:
        parts.append(f"class {station.station_class or 'unknown'}")
    if shown.get("site"):
        parts.append(f"at {site(*station.position)}")
    if shown.get("period") or station.period != "always":
        parts.append("day and night" if station.period == "always" else f"by {station.period}")
    if shown.get("schedule"):
        parts.append(str(station.schedule) or "at all hours")
    if station.sky_wave_service:
        parts.append("with a sky-wave service")
    return ", ".join(parts)


def verdict(assessment: Assessment) -> str:
    """The verdict with its plans; of a neighbour's proposal, what it means for us."""
    side = assessment.our_side
    return our_side.headline(side) if side else _verdict_under_plans(assessment)


def _verdict_under_plans(assessment: Assessment) -> str:
    word = assessment.verdict.upper()
    if not (names := _deciding_plans(assessment)):
        return f"{word}."
    return (
        f"{word} {'with' if assessment.verdict.endswith('compliant') else 'under'} {listed(names)}."
    )


def _deciding_plans(assessment: Assessment) -> list[str]:
    deciding = {f.plan for f in assessment.findings if f.verdict == assessment.verdict}
    return [plan.name for plan in assessment.inputs.plans if plan.id in deciding]


def _by_period(assessment: Assessment, sentence: Callable[[Assessment], str]) -> str:
    said = ((part, sentence(part)) for part in assessment.parts)
    return " ".join(f"By {part.inputs.station.period}: {text}" for part, text in said if text)


def maximum(assessment: Assessment) -> str:
    side = assessment.our_side
    if side and assessment.other_period:
        return _by_period(assessment, lambda part: f"{verdict(part)} {maximum(part)}".strip())
    return our_side.maximum(side) if side else _maximum_under_plans(assessment)


def _maximum_under_plans(assessment: Assessment) -> str:
    if assessment.inputs.after is None:
        return ""
    if assessment.other_period:
        return _by_period(assessment, lambda part: f"{part.verdict}. {_maximum_under_plans(part)}")
    limit = limiting_finding(assessment)
    if limit and limit.breach == "needs-coordination":
        return (
            f"Highest power that needs no agreement {limit_kw(limit.max_power_kw or 0)}, set by "
            f"{limiter(assessment)}."
        )
    if assessment.max_power_kw is not None:
        most = limit_kw(assessment.max_power_kw)
        return f"Maximum admissible power {most}, set by {limiter(assessment)}."
    if any(finding.verdict == "undetermined" for finding in assessment.findings):
        return "No maximum power can be given."
    return "Nothing in the rules bounds the power."


def tone(assessment: Assessment) -> str:
    """The verdict, but "doubtful" for a compliant result that must not be shown in plain green."""
    if assessment.our_side:
        return our_side.tone(assessment.our_side)
    left_out = any(p.verdict != "compliant" for part in assessment.parts for p in part.passed_over)
    left_out |= assessment.is_doubtful_elsewhere
    unsure = left_out or assessment.predates_record
    doubtful = assessment.is_doubtful or (assessment.verdict == "compliant" and unsure)
    return "doubtful" if doubtful else assessment.verdict


def safe_power(assessment: Assessment) -> str:
    """Empty if no doubt lowers the maximum."""
    if assessment.other_period:
        return _by_period(assessment, safe_power)
    if assessment.our_side:
        return our_side.safe_power(assessment.our_side)
    if not assessment.doubts or assessment.safe_power_kw is None:
        return ""
    safe = limit_kw(assessment.safe_power_kw)
    if assessment.is_doubtful:
        count = counted(len(assessment.overturning_doubts), "doubt")
        return f"It is above its safe power of {safe}: {count} could overturn the verdict."
    return f"Safe power {safe}, the least that any doubt allows."


def coordination(assessment: Assessment) -> list[str]:
    """Whom to ask, and what that answer rests on."""
    said, names = [], {plan.id: plan.name for plan in assessment.inputs.plans}
    if assessment.predates_record:
        said.append("This is the result of an earlier version, from before the record existed.")
    if assessment.our_side:
        said += our_side.particulars(assessment, assessment.our_side)
        whole = f"{_verdict_under_plans(assessment)} {_maximum_under_plans(assessment)}"
        said.append(f"Towards everybody it is {whole.strip()}")
    elif assessment.administrations_to_ask:
        partners = listed(sorted(map(country, assessment.administrations_to_ask)))
        said.append(
            f"{'It needed' if assessment.is_decided else 'Ask for'} the agreement of {partners}."
        )
    for use in () if assessment.other_period else assessment.references:
        said.append(
            f"Reference situation of {names[use.plan]}: {use.state}. "
            f"{counted(use.foreign_stations, 'foreign station')} considered."
        )
    return said


def services(assessment: Assessment) -> list[Service]:
    """The affected foreign stations, and the one of each other partner that comes closest.

    Those that are protected on a contour are listed apart, by `contours`.
    """
    return worst_first(s for s in other_services(assessment) if not s.contour)


def other_services(assessment: Assessment) -> Iterator[Service]:
    """The stations of the findings, without those that are listed as our own."""
    findings = (f for f in assessment.findings if isinstance(f, ServiceFinding))
    return (s for f in findings for s in f.stations if s not in assessment.own_stations)


def people_key(assessment: Assessment) -> str:
    """What "people lost" means; empty if no station has the figure."""
    if all(s.people_lost is None for s in (*other_services(assessment), *assessment.own_stations)):
        return ""
    return (
        "People lost are the inhabitants of the towns that a station would cease to serve at that "
        "time of day, not the whole population."
    )


def own_heading(assessment: Assessment) -> str:
    if assessment.our_side:
        return "Our stations that are affected"
    return "Own stations that are affected, which need no foreign agreement"


def doubts(assessment: Assessment) -> tuple[Doubt, ...]:
    """Those that a report lists: of a neighbour's proposal, the ones that concern us."""
    return (assessment.our_side or assessment).doubts


def own_services(assessment: Assessment) -> list[Service]:
    own = [service for service in assessment.own_stations if not service.contour]
    return worst_first(own) if assessment.our_side else own


def worst_first(found: Iterable[Service]) -> list[Service]:
    return sorted(
        found,
        key=lambda service: (
            not service.affected,
            (service.margin_db is None) != service.affected,
            service.margin_db or 0,
        ),
    )


def when(service: Service) -> str:
    """The time of the harm, and the kind of service unless it is AM by ground wave."""
    occasion = service.occasion
    parts = [
        f"{MONTHS[occasion.month - 1][:3]} {clock(occasion.hour_utc)}"
        if occasion
        else service.period,
        "sky wave" * (service.service == "sky-wave"),
        "DRM" * (service.modulation != AM),
    ]
    return ", ".join(filter(None, parts))


def interferers(named: Iterable[Interferer]) -> str:
    return ", ".join(f"{i.name} ({i.administration}) {i.nuisance_dbuv_m:.1f}" for i in named)


def limiting_finding(assessment: Assessment) -> Finding | None:
    limit = assessment.limited_by
    for finding in assessment.findings:
        if limit and all(getattr(finding, key) == value for key, value in limit):
            return finding
    return None


def limiter(assessment: Assessment) -> str:
    """Who or what sets the maximum power."""
    finding = limiting_finding(assessment)
    if finding is None:
        return ""
    names = {plan.id: plan.name for plan in assessment.inputs.plans}
    other = finding.plan in names and _deciding_plans(assessment) != [names[finding.plan]]
    under = f" under {names[finding.plan or '']}" if other else ""
    if isinstance(finding, FieldFinding | DistanceFinding):
        return country(finding.administration) + under
    if finding.kind.startswith("unknown-"):
        return "the record, as the radiation is not known"
    if finding.kind == "agreed-terms":
        return f"the terms of {country(finding.administration)}{under}"
    if finding.kind == "allotment":
        return f"the channel's allotment{under}"
    return f'the rule "{finding.rule}"{under}'


def breaches(assessment: Assessment) -> list[str]:
    """Those that no table of fields and no map shows."""
    failed = (f for part in assessment.parts for f in part.findings if f.verdict == "non-compliant")
    reasons = (f.reason for f in failed if not isinstance(f, FieldFinding) or _is_overlap(f))
    return list(dict.fromkeys(reasons))


def _is_overlap(finding: Finding) -> bool:
    return finding.kind == "contour-overlap" and finding.verdict != "compliant"


def remarks(assessment: Assessment) -> list[str]:
    """What the findings say that the table of partners does not show."""
    said: list[str] = []
    for finding in assessment.findings:
        routine = finding.kind in ("allotment", "channel-raster") or isinstance(
            finding, DistanceFinding
        )
        if isinstance(finding, FieldFinding):
            said += _about_field(finding)
        elif (
            finding.verdict != "compliant" or not routine or finding is limiting_finding(assessment)
        ):
            said.append(finding.reason)
    said += [
        f"Earlier changes make {s.earlier_increase_db:+.2f} dB of the rise at {s.name}."
        for s in (own_services if assessment.our_side else services)(assessment)[:_MOST_TOLD]
        if (s.earlier_increase_db or 0) >= 0.005
    ]
    return [text for text in dict.fromkeys(said) if text not in assessment.warnings]


def _about_field(finding: FieldFinding) -> Iterator[str]:
    partner, margin_db = country(finding.administration), finding.margin_db
    if isinstance(finding, ServiceFinding):
        yield from [finding.reason] * _is_overlap(finding)
        return
    if occasion := next((c.path.occasion for c in finding.contributions), None):
        yield f"The field in {partner} is highest {occasion}."
    if margin_db is None or -0.005 < margin_db < 0:
        yield finding.reason
    if finding.elsewhere_kw is not None:
        least = next(t for t in finding.trials if t.max_power_kw == finding.max_power_kw)
        where = (
            f" at {site(least.latitude, least.longitude)}" if least.period == finding.period else ""
        )
        yield f"The power for {partner} is set by {least.period}{where}."
    nights = [
        t.margin_db for t in finding.trials if t.period == "night" and t.margin_db is not None
    ]
    if finding.period == "day" and nights:
        yield f"By night the margin in {partner} is {min(nights):+.2f} dB."
    if finding.others_share and (count := len(finding.contributions) - 1):
        name = finding.contributions[1].station
        others = f"{name} uses" if count == 1 else f"{count} other stations use"
        if finding.others_share < 2:
            share = f"{100 * finding.others_share:.1f} % of"
        else:
            share = f"{10 * math.log10(finding.others_share):.1f} dB more than"
        yield f"The field in {partner} is the network's; {others} {share} the allowance."


def grounds(path: PathField) -> str:
    """What the ground wave travels over."""
    parts = (
        f"{part.conductivity_ms_m:,g} mS/m (ε {part.permittivity:g}) to {part.to_km:,.1f} km"
        for part in path.sections
    )
    return f"Ground: {', '.join(parts)}." if path.sections else ""
