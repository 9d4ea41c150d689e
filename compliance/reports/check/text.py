"""An assessment and a path as text for the terminal."""

from compliance.model.administrations import country
from compliance.model.check.assessment import Assessment, Transmission
from compliance.model.check.doubt import Doubt
from compliance.model.check.finding import FieldFinding, Service, ServiceFinding
from compliance.model.check.path import PathField
from compliance.model.wording import exact, khz, kw, limit_kw, site
from compliance.radio.methods import METHODS
from compliance.reports.check import contours, periods, sentences
from compliance.reports.table import NOTHING, figure, table
from compliance.reports.terminal import note_lines, paragraphs

_MOST_STATIONS = 25
_KEY = "Fields in dBµV/m, each interferer's with its protection ratio. Rises and margins in dB."


def assessment_text(assessment: Assessment) -> str:
    if not assessment.other_period:
        return _part_text(assessment, sentences.change(assessment), "")
    parts = assessment.parts
    head = [*map(sentences.change, parts), sentences.verdict(assessment)]
    if sentences.tone(assessment) == "doubtful":
        head += filter(None, [sentences.safe_power(assessment)])
    return paragraphs(
        "\n".join([*head, *sentences.coordination(assessment)]),
        table(periods.HEADINGS, map(periods.row, parts)),
        *(_part_text(part, "", f"{periods.label(part)}: ") for part in parts),
    )


def _part_text(assessment: Assessment, change: str, label: str) -> str:
    answer = f"{label}{sentences.verdict(assessment)} {sentences.maximum(assessment)}".strip()
    head = [change, answer, sentences.safe_power(assessment)]
    services, own = sentences.services(assessment), sentences.own_services(assessment)
    affected = [service for service in services if service.affected]
    own_table = _services(own[:_MOST_STATIONS], "Own station, affected", len(own))
    return paragraphs(
        "\n".join(filter(None, [*head, *sentences.coordination(assessment)])),
        own_table if assessment.our_side else "",
        _partners([f for f in assessment.field_findings if not isinstance(f, ServiceFinding)]),
        _services(affected[:_MOST_STATIONS], "Affected station", len(affected)),
        _services([s for s in services if not s.affected][:3], "Closest to the limit"),
        "" if assessment.our_side else own_table,
        _KEY if services or own else "",
        *_contours(assessment),
        sentences.people_key(assessment),
        _overlapping(assessment.overlapping),
        "\n".join(sentences.remarks(assessment)),
        _doubts(sentences.doubts(assessment)),
        note_lines(assessment.notes_to_show),
    )


def _doubts(doubts: tuple[Doubt, ...]) -> str:
    if not doubts:
        return ""
    rows = [
        [
            NOTHING if doubt.max_power_kw is None else limit_kw(doubt.max_power_kw),
            doubt.verdict,
            doubt.text,
        ]
        for doubt in doubts
    ]
    facts = dict.fromkeys(fact for doubt in doubts for fact in doubt.settled_by.split("; "))
    return (
        table([">Max. power", "Verdict", "Doubt"], rows) + f"\nTo settle them: {'; '.join(facts)}."
    )


def _partners(findings: list[FieldFinding]) -> str:
    if not findings:
        return ""
    several_rules = len({(finding.plan, finding.rule) for finding in findings}) > 1
    headings = ["Partner", "Point", ">km", ">Azimuth", ">Before", ">Field", ">Limit", ">Margin"]
    headings += [">Max. power", "Rule"] if several_rules else [">Max. power"]
    rows = [
        [
            country(finding.administration) + (" (day)" if finding.period == "day" else ""),
            site(finding.latitude, finding.longitude),
            f"{finding.distance_km:.0f}",
            f"{finding.azimuth_deg:.1f}°",
            figure(finding.field_before_dbuv_m),
            figure(finding.field_dbuv_m),
            figure(finding.limit_dbuv_m),
            figure(finding.margin_db, "+.2f"),
            NOTHING if finding.max_power_kw is None else limit_kw(finding.max_power_kw),
            finding.rule,
        ][: len(headings)]
        for finding in findings
    ]
    return f"{table(headings, rows)}\nFields and limits in dBµV/m, margins in dB."


def _services(services: list[Service], heading: str, count: int = 0) -> str:
    if not services:
        return ""
    usable = any(service.increase_db is not None for service in services)
    has_people = any(service.people_lost is not None for service in services)
    middle = [">Usable", ">Rise"] if usable else [">Wanted", ">Field"]
    rows = [
        [
            f"{s.name} ({s.administration})",
            f"{s.frequency_khz:g}",
            sentences.when(s),
            site(s.latitude, s.longitude),
            figure(s.usable_before_dbuv_m if usable else s.wanted_dbuv_m),
            figure(s.increase_db, "+.2f") if usable else figure(s.field_dbuv_m),
            figure(s.margin_db, "+.2f"),
            NOTHING if s.max_power_kw is None else limit_kw(s.max_power_kw),
            *[figure(s.people_lost, ",")] * has_people,
            sentences.interferers(s.interferers),
        ]
        for s in services
    ]
    headings = [
        heading,
        ">kHz",
        "When",
        "Worst point",
        *middle,
        ">Margin",
        ">Max. power",
        *[">People lost"] * has_people,
        "Largest interferers" * usable,
    ]
    return table(headings, rows) + _rest(count - len(services))


def _contours(assessment: Assessment) -> list[str]:
    listed = {
        "Affected station": contours.affected(assessment),
        "Closest to the limit": contours.closest(assessment)[:3],
        "Own station, affected": contours.own(assessment),
    }
    tables, key = [], [contours.KEY]
    for heading, stations in listed.items():
        shown = stations[:_MOST_STATIONS]
        sums = [sentences.interferers(each.service.interferers) for each in shown]
        rows = [[each.name, *each.cells, named] for each, named in zip(shown, sums, strict=True)]
        if rows:
            headings = [heading, *contours.HEADINGS, "Interferers in the night sum" * any(sums)]
            tables.append(table(headings, rows) + _rest(len(stations) - len(shown)))
            key += [contours.INTERFERERS_KEY] * any(sums)
    return [*tables, "\n".join(dict.fromkeys(key))] if tables else []


def _overlapping(found: tuple[Transmission, ...]) -> str:
    rows = [
        [
            f"{t.name} ({t.administration})",
            t.licence or "",
            exact(t.frequency_khz),
            exact(t.power_kw),
            *(part or "all" for part in (t.hours_utc, t.days, t.season)),
        ]
        for t in found[:_MOST_STATIONS]
    ]
    headings = ["On the air at the same time", "Licence", ">kHz", ">kW", "UTC", "Days", "Season"]
    return table(headings, rows) + _rest(len(found) - len(rows)) if rows else ""


def _rest(count: int) -> str:
    return f"\nand {count:,} more, in the workbook and the JSON." if count > 0 else ""


def path_text(path: PathField) -> str:
    method = METHODS[path.method]
    level = "No field" if path.field_dbuv_m is None else f"{path.field_dbuv_m:.2f} dBµV/m"
    if path.occasion or method.band == "above":
        when = str(path.occasion or "by day or night")
    elif path.hours_after_sunset is not None:
        when = f"{path.hours_after_sunset:g} hours after sunset"
    elif path.hours_after_sunrise is not None:
        when = f"{path.hours_after_sunrise:g} hours after sunrise"
    elif any("reference_hour_utc" in part.values for part in path.components):
        when = "at the highest of the hours asked for"
    else:
        when = "at the night's highest" if path.stages else f"by {path.period}"
    when += f", for {path.time_percent:g} % of the time" if path.time_percent != 50 else ""
    head = (
        f"{level} at {site(path.to_latitude, path.to_longitude)}, {when} ({path.method}).\n"
        f"{kw(path.power_kw)} on {path.antenna} (k = {path.k_mv_m:.1f} mV/m), "
        f"{khz(path.frequency_khz)}.\n"
        f"{path.distance_km:,.1f} km, azimuth {path.azimuth_deg:.1f}°. {sentences.grounds(path)}"
    ).strip()
    shown = {
        key: quantity
        for key, quantity in method.quantities.items()
        if quantity.brief
        and (not quantity.is_correction or any(part.values.get(key) for part in path.components))
    }
    components = table(
        ["Component", *(f">{q.brief}" for q in shown.values()), ">dBµV/m", "In sum"],
        (
            [
                part.name,
                *(figure(part.values.get(key), f".{q.decimals}f") for key, q in shown.items()),
                figure(part.field_dbuv_m),
                "yes" if part.counted else "no",
            ]
            for part in path.components
        ),
    )
    stages = table(
        [">From hour", "foE (MHz)", ">dBµV/m", "Components through the night"],
        (
            [
                figure(stage.from_hours_after_sunset, ".1f"),
                f"{stage.foe_from_mhz:.2f}–{stage.foe_to_mhz:.2f}",
                figure(stage.field_dbuv_m),
                ", ".join(stage.components),
            ]
            for stage in path.stages
        ),
    )
    return paragraphs(head, components, stages if path.stages else "", note_lines(path.notes))
