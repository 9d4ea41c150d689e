"""What the register holds, as text for the terminal."""

import textwrap
from collections.abc import Sequence

from compliance.model.administrations import country
from compliance.model.base import Frozen
from compliance.model.plan.geography import Area
from compliance.model.plan.plan import Plan
from compliance.model.plan.rule import Rule
from compliance.model.stations.station import Station
from compliance.model.time_limit import TimeLimit
from compliance.model.wording import counted, exact, site
from compliance.notes import Note
from compliance.reports.outline import Table
from compliance.reports.plan import tables
from compliance.reports.table import table
from compliance.reports.terminal import note_lines, paragraphs
from compliance.studies.check.cautions import plan_cautions

_PROCEDURE = ("reply_", "information_", "silence_", "pending_", "move_")
"""How the keys begin that hold the terms of a plan's procedure."""


def stations_text(stations: Sequence[Station]) -> str:
    return table(
        ["Name", "Adm.", ">kHz", "Site", ">kW", "Antenna", "On the air", "Licence"],
        (
            [
                station.name,
                station.administration,
                exact(station.frequency_khz),
                site(*station.position, decimals=4),
                f"{station.power_kw:,.6g}",
                station.antenna.label
                + f", {station.modulation}" * station.is_digital
                + f", class {station.station_class}" * bool(station.station_class),
                station.on_air,
                station.licence or "",
            ]
            for station in stations
        ),
    )


def plans_text(plans: Sequence[Plan]) -> str:
    return table(
        ["Plan", ">Edition", "In force", ">Channels", ">Rules", "Title"],
        (
            [p.id, str(p.edition), p.validity, str(len(p.channels)), str(len(p.rules)), p.title]
            for p in plans
        ),
    )


def plan_text(plan: Plan, notes: Sequence[Note]) -> str:
    head = [f"{plan.title} ({plan.id})", f"In force {plan.validity}. Edition {plan.edition}."]
    head += [f"Method: {plan.method}."] if plan.method else []
    head += [f"Ground conductivity from {plan.ground_map.file}."] if plan.ground_map else []
    head += [f"It computes with the office's {name.label}." for name in plan.office_maps]
    head += [f"Its curve: {plan.curve.source}."] if plan.curve else []
    head += [f"Its constants: {term_text(plan.method_constants)}."] if plan.method_constants else []
    head += [f"Loss in each tower: {plan.tower_loss_ohm:g} Ω."] if plan.tower_loss_ohm else []
    head += [f"Governs {term_text(plan.bands)}."] if plan.bands else []
    head += [time_limit_text(plan.time_limit)] if plan.time_limit else []
    procedure = [
        f"{key} = {term_text(value)}" for key, value in plan if key.startswith(_PROCEDURE) and value
    ]
    head += [f"Procedure: {', '.join(procedure)}."] if procedure else []
    head += [f"Letters cite: {term_text(plan.letters)}."] if plan.letters else []
    head += [plan.note] if plan.note else []
    channels = table(
        [">kHz", "Allotted to", "Source"],
        ([exact(c.frequency_khz), ", ".join(c.administrations), c.source] for c in plan.channels),
    )
    points = table(
        ["Protected point", "In", "Site"],
        ([p.name, country(p.administration), site(p.latitude, p.longitude)] for p in plan.points),
    )
    areas = "\n".join(map(area_text, plan.areas))
    accepted = "\n".join(
        f"Accepts k = {antenna.declared_k_mv_m:g} mV/m for a {antenna.kind} ({antenna.source})."
        for antenna in plan.accepted_antennas
    )
    return paragraphs(
        "\n".join(head),
        f"{channels}\nThe list of channels is {plan.channel_list}." if plan.channels else "",
        points if plan.points else "",
        areas,
        accepted,
        *(f"{part.title}\n{_indented(part)}\n{part.note}" for part in tables.of_the_plan(plan)),
        *(_rule_text(rule) for rule in plan.rules),
        note_lines([*notes, *plan_cautions(plan)]),
    )


def time_limit_text(limit: TimeLimit) -> str:
    months = limit.reminder_months
    reminder = f", with a reminder {counted(months, 'month')} before" if months else ""
    return (
        f"A proposal must be final within {counted(limit.months, 'month')} of its "
        f"publication{reminder} ({limit.source})."
    )


def area_text(area: Area) -> str:
    drawn = f" as {area.borders.file} draws it" if area.borders else ""
    return (
        f"Protects {country(area.administration)}{drawn} from {site(area.south, area.west)} to "
        f"{site(area.north, area.east)}."
    )


def _rule_text(rule: Rule) -> str:
    listed = tables.of_a_rule(rule)
    terms = [
        ["  " + key, term_text(entry)]
        for key, value in rule
        if key not in ("id", "kind", *listed)
        if value is not None and value is not False and value != ()
        for entry in (
            value if isinstance(value, tuple) and isinstance(value[0], Frozen) else [value]
        )
    ]
    return "\n".join(
        [table([f"Rule {rule.id}", rule.kind], terms), *map(_indented, listed.values())]
    )


def _indented(part: Table) -> str:
    lines = table(part.marked_headings, ([str(cell) for cell in row] for row in part.rows))
    return textwrap.indent(lines, "    ")


def term_text(value: object) -> str:
    """A value of a plan, much as its file writes it."""
    if isinstance(value, Frozen) and not hasattr(value, "label"):
        return (
            "{"
            + ", ".join(f"{key} = {term_text(v)}" for key, v in value if v not in (None, ()))
            + "}"
        )
    if (
        isinstance(value, tuple)
        and len(value) == 2
        and isinstance(value[1], float)
        and isinstance(value[0], str)
    ):
        return f"{value[0]}: {exact(value[1])}"
    if isinstance(value, tuple):
        return ", ".join(map(term_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return exact(value) if isinstance(value, float) else str(getattr(value, "label", value))
