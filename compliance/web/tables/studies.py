"""The columns and filters of an audit and of a channel search."""

import math
from collections.abc import Iterable
from typing import TypeVar

from compliance.actions.stations import Filter
from compliance.model.check.finding import SEVERITY
from compliance.model.plan.audit import Audit, ChannelOffer, Standing
from compliance.model.span import within
from compliance.model.stations.station import Station
from compliance.reports.check import sentences
from compliance.reports.plan import audit as words
from compliance.web import forms
from compliance.web.tables import spans
from compliance.web.tables.view import Column

_Row = TypeVar("_Row", Standing, ChannelOffer)


def audit_columns(audit: Audit) -> dict[str, Column[Standing]]:
    def why(standing: Standing) -> str | None:
        reasons = " ".join(reason for reason in standing.reasons if reason not in audit.warnings)
        return reasons or sentences.interferers(standing.interferers) or None

    return {
        "name": Column("Station", lambda s: s.name),
        "administration": Column("Country", lambda s: s.administration),
        "class": Column("Class", lambda s: s.station_class),
        "frequency": Column("Frequency (kHz)", lambda s: s.frequency_khz),
        "period": Column("Period", lambda s: s.period),
        "verdict": Column("Verdict", lambda s: s.verdict, lambda s: SEVERITY.index(s.verdict)),
        "usable": Column("Usable field (dBµV/m)", lambda s: s.usable_field_dbuv_m),
        "range": Column("Range (km)", lambda s: s.service_range_km),
        "why": Column("Why, or else the main interferers (dBµV/m)", why),
    }


def scan_columns(station: Station) -> dict[str, Column[ChannelOffer]]:
    return {
        "frequency": Column("Frequency (kHz)", lambda c: c.frequency_khz),
        "power": Column(
            "No agreement up to (kW)",
            lambda c: words.offer_power(c) if c.max_power_kw is None else c.max_power_kw,
            _free_power_kw,
        ),
        "limiter": Column("Set by", lambda c: c.limited_by and words.offer_limiter(c, station)),
        "usable": Column("Usable field (dBµV/m)", lambda c: c.usable_field_dbuv_m),
        "range": Column("Range (km)", lambda c: c.service_range_km),
        "home": Column("People at home", lambda c: c.people and c.people.at_home),
        "abroad": Column("People abroad", lambda c: c.people and c.people.abroad),
        "harm": Column(
            "Harms our own",
            lambda c: words.offer_harm(c) if c.own_stations else None,
            lambda c: len(c.own_stations),
        ),
        "verdict": Column("Verdict", lambda c: c.verdict, lambda c: SEVERITY.index(c.verdict)),
        "ask": Column("Ask", lambda c: " ".join(c.administrations_to_ask)),
    }


def _free_power_kw(offer: ChannelOffer) -> float | None:
    """None while it is undetermined."""
    if offer.max_power_kw is None and offer.verdict == "compliant":
        return math.inf
    return offer.max_power_kw


def fitting_stations(audit: Audit, form: forms.Typed) -> list[Standing]:
    symbol = form.read("administration", forms.administration)
    named = Filter(name=form.read("name", str))
    fitting = _fitting(audit.stations, form)
    return [s for s in fitting if symbol in (None, s.administration) and named.names(s.name)]


def fitting_channels(offers: Iterable[ChannelOffer], form: forms.Typed) -> list[ChannelOffer]:
    powers = form.read("power", spans.powers)
    return [offer for offer in _fitting(offers, form) if within(powers, _free_power_kw(offer))]


def _fitting(rows: Iterable[_Row], form: forms.Typed) -> list[_Row]:
    frequencies, verdict = form.read("frequency", spans.frequencies), form.read("verdict", str)
    usable, ranges = form.read("usable", spans.figures), form.read("range", spans.figures)
    return [
        row
        for row in rows
        if verdict in (None, row.verdict)
        and within(frequencies, row.frequency_khz)
        and within(usable, row.usable_field_dbuv_m)
        and within(ranges, row.service_range_km)
    ]
