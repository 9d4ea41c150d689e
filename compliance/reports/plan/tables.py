"""A plan's zones, groups, caps and contours as tables, for the terminal and the browser."""

from collections.abc import Iterable

from compliance.model.plan.contour_terms import ClassPowerCap, ContourOverlap, ProtectedContour
from compliance.model.plan.plan import Plan
from compliance.model.plan.rule import PredictingRule, Rule
from compliance.model.plan.zones import Zone
from compliance.model.wording import exact, site
from compliance.radio.methods.method import Corrections
from compliance.reports.outline import Amount, Table

_ANY = "any"


def of_the_plan(plan: Plan) -> list[Table]:
    zones = Table(
        "Noise zones",
        ("Zone", "Period", "Source", "Stations"),
        [(zone.name, zone.period, zone.source, _stations_of(zone)) for zone in plan.zones],
        "A station is in the last zone that holds it.",
    )
    groups = Table(
        "Time groups",
        ("Administrations", "Time (%)", "Source"),
        [(_joined(g.administrations), _amount(g.time_percent), g.source) for g in plan.time_groups],
        "That share of the time counts if proposer, protected and interferer are all in the group.",
    )
    return [table for table in (zones, groups) if table.rows]


def idle_keys(plan: Plan) -> list[str]:
    """The plan's keys that none of its methods heeds."""
    methods = (plan.method_of(rule) for rule in plan.rules if isinstance(rule, PredictingRule))
    return [] if any(method.takes_corrections for method in methods) else list(Corrections._fields)


def of_a_rule(rule: Rule) -> dict[str, Table]:
    """By the key of the rule that each table shows."""
    if isinstance(rule, ClassPowerCap):
        caps: list[list[str | Amount]] = [
            [
                _joined(cap.classes),
                cap.period,
                cap.zone or _ANY,
                _amount(cap.max_power_kw),
                "may stay" if cap.higher_may_stay else "",
            ]
            for cap in rule.caps
        ]
        headings = ("Class", "Period", "Zone", "Cap (kW)", "A higher power on record")
        return {"caps": Table("Caps", headings, caps)}
    if isinstance(rule, ContourOverlap):
        overlaps = [(_amount(o.offset_khz), _amount(o.field_uv_m)) for o in rule.overlaps]
        return {"overlaps": Table("Overlaps", ("Offset (kHz)", "Contours (µV/m)"), overlaps)}
    if isinstance(rule, ProtectedContour):
        return {"contours": _contours(rule), "ratios": _ratios(rule)}
    return {}


def _contours(rule: ProtectedContour) -> Table:
    rows: list[list[str | Amount]] = [
        [_joined(c.classes), c.zone or _ANY, _amount(c.field_uv_m), _joined(c.between or [_ANY])]
        for c in rule.contours
    ]
    return Table("Contours", ("Class", "Zone", "Contour (µV/m)", "Between"), rows)


def _ratios(rule: ProtectedContour) -> Table:
    rows = [
        [_amount(value) for value in (ratio.offset_khz, ratio.ratio_db, ratio.synchronised_db)]
        for ratio in rule.ratios
    ]
    return Table("Protection ratios", ("Offset (kHz)", "Ratio (dB)", "Synchronised (dB)"), rows)


def _stations_of(zone: Zone) -> str:
    corners = _joined(site(*corner).replace(".00", "") for corner in zone.corners)
    parts = [zone.administrations and f"of {_joined(zone.administrations)}"]
    parts += [corners and f"within {corners}"]
    return " ".join(part for part in parts if part) or "all"


def _joined(words: Iterable[str]) -> str:
    return ", ".join(words)


def _amount(value: float | None) -> Amount:
    """With all its decimals."""
    return Amount(value, len(exact(value or 0).partition(".")[2]))
