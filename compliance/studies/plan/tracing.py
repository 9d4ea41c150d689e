"""Gives the entries of a record their service boundaries."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from compliance.cores import spread
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import RecordEntry
from compliance.model.plan.service_terms import UsableFieldIncrease
from compliance.model.progress import Progress, silent
from compliance.model.stations.station import Station, times_of_day
from compliance.radio.levels import Floats
from compliance.radio.methods.method import DayOrNight
from compliance.rules.service_areas.interferers import interferers
from compliance.rules.service_areas.usable_field import usable_fields_by_channel, within_own_country
from compliance.studies.plan.blocks import Block, beside, blocks_of, least_seconds

_SAME_RANGE = 0.002
"""Ranges that differ by no more than this share are the same, but for the noise of the search."""
_ROUNDED_RANGE = 0.05
"""A site, power or height that is only rounded otherwise moves most ranges by less than this."""
_LEAST_KM = 0.01
Radii = tuple[float, ...]


class _Trace(NamedTuple):
    ranges_km: Floats
    radii_km: Floats
    """The ranges, drawn back into the station's own country."""


_Traces = dict[tuple[Station, str, DayOrNight], _Trace]
"""By station, name of the boundary and time of day."""


def with_boundaries(
    plan: Plan, entries: Sequence[RecordEntry], progress: Progress, *, anew: bool
) -> tuple[RecordEntry, ...]:
    """The entries with one boundary for each of their services, and with no other.

    Unless all are traced `anew`, an entry keeps those that it has. It also keeps a forerunner's,
    if both come out alike when traced today: what has changed then does not move that boundary,
    and interference that has come since must not shrink it.
    """
    rules = _rules(plan)

    def services(station: Station) -> list[tuple[str, DayOrNight]]:
        governing = rules if plan.governs(station) else []
        return [
            (r.boundary_name, period) for r in governing for period in r.served_periods(station)
        ]

    if anew:
        entries = [replace(entry, boundaries=(), forerunners=()) for entry in entries]
    lacking = [e for e in entries if any(e.radii_km(*s) is None for s in services(e.station))]
    # No case shrinks a boundary, as none counts for other countries until an edition has it.
    confirmed = [e.station for e in entries if not (e.by_case or e.superseded)]
    new = _traces(plan, (e.station for e in lacking), confirmed, progress)
    old = _traces(plan, (f.station for e in lacking for f in e.forerunners), confirmed, silent)

    def radii_km(entry: RecordEntry, name: str, period: DayOrNight) -> tuple[float, ...]:
        if own := entry.radii_km(name, period):
            return own
        today = new[entry.station, name, period]
        for forerunner in entry.forerunners:
            kept, again = (
                forerunner.radii_km(name, period),
                old.get((forerunner.station, name, period)),
            )
            if not (kept and again):
                continue
            if np.allclose(again.ranges_km, today.ranges_km, rtol=_SAME_RANGE):
                return kept
            moved = np.abs(again.ranges_km - today.ranges_km) / np.maximum(today.ranges_km, 1)
            if np.median(moved) < _ROUNDED_RANGE:
                return tuple(np.maximum(kept, today.radii_km).tolist())
        return tuple(today.radii_km.tolist())

    return tuple(
        replace(
            entry,
            boundaries=tuple((*s, radii_km(entry, *s)) for s in services(entry.station)),
            forerunners=(),
        )
        for entry in entries
    )


def retraced(
    plan: Plan, earlier: Plan | None, entries: Sequence[RecordEntry], progress: Progress
) -> tuple[RecordEntry, ...]:
    """The entries with their boundaries traced anew, as the plan or its maps have changed.

    Interference that has come or gone since a boundary was recorded must not help. So a boundary
    stays if the change does not move it. Otherwise each radius is stretched by as much as that on
    record exceeds today's under the `earlier` plan. If that plan is not known, none shrinks.
    """
    confirmed = [e.station for e in entries if not (e.by_case or e.superseded)]
    bounded = (e.station for e in entries if e.boundaries)
    again = _traces(earlier, bounded, confirmed, progress) if earlier else {}

    def stretched(old: RecordEntry, name: str, period: DayOrNight, radii: Radii) -> Radii:
        former = _former_name(old, name, period)
        kept = old.radii_km(former, period)
        if not kept:
            return radii
        trace = again.get((old.station, former, period))
        today = trace.radii_km if trace else _on_radials(np.array(radii), len(kept), np.minimum)
        if trace and len(radii) == len(kept) and np.allclose(today, radii, rtol=_SAME_RANGE):
            return kept
        stretch = np.maximum(kept, _LEAST_KM) / np.maximum(today, _LEAST_KM)
        if stretch.max() <= 1 + _SAME_RANGE:
            return radii
        stretch = _on_radials(np.maximum(stretch, 1), len(radii), np.maximum)
        wider_km = np.maximum(radii, _LEAST_KM) * stretch
        return tuple(
            np.maximum(within_own_country(plan, [old.station], wider_km[None])[0], radii).tolist()
        )

    return tuple(
        replace(
            new, boundaries=tuple((*each[:2], stretched(old, *each)) for each in new.boundaries)
        )
        for old, new in zip(
            entries, with_boundaries(plan, entries, progress, anew=True), strict=True
        )
    )


def _former_name(entry: RecordEntry, name: str, period: DayOrNight) -> str:
    """The name of that boundary on record. If its rule was renamed, that of the same service."""
    service = name.partition("/")[2]
    alike = [
        n for n, time, _ in entry.boundaries if (n.partition("/")[2], time) == (service, period)
    ]
    return name if name in alike or not alike else alike[0]


def _on_radials(values: Floats, count: int, choose: np.ufunc) -> Floats:
    """The values on another number of radials, chosen from the two old ones around each."""
    places = np.arange(count) * values.size / count
    left, right = np.floor(places).astype(int), np.ceil(places).astype(int) % values.size
    return np.asarray(choose(values[left], values[right]))


def _rules(plan: Plan) -> list[UsableFieldIncrease]:
    return [each for rule in plan.traced_rules for each in rule.by_service]


def _traces(
    plan: Plan, stations: Iterable[Station], confirmed: Sequence[Station], progress: Progress
) -> _Traces:
    """Every boundary of the stations, against the interference of the `confirmed` ones."""
    chosen = list(dict.fromkeys(stations)) if plan.traced_rules else []
    blocks, done = blocks_of(chosen), 0
    work = partial(_traces_in, plan, confirmed, [row for row in chosen if row.hours_utc])
    found: _Traces = {}
    by_block = spread(work, blocks, expected_s=least_seconds(blocks))
    for block, traces in zip(blocks, by_block, strict=True):
        for (name, period), (places, ranges_km, radii_km) in traces.items():
            for place, ranges, radii in zip(places, ranges_km, radii_km, strict=True):
                found[block[place], name, period] = _Trace(ranges, radii)
        done += len(block)
        progress("Service areas", done, len(chosen))
    return found


def _traces_in(
    plan: Plan, confirmed: Sequence[Station], timed: Sequence[Station], block: Block
) -> dict[tuple[str, DayOrNight], tuple[list[int], Floats, Floats]]:
    """For each boundary and time of day: the stations' places in the block, ranges and radii.

    `timed` are the rows with clock hours, of all blocks.
    """
    places = {station: place for place, station in enumerate(block)}
    found = {}
    for rule in _rules(plan):
        near = beside(block, confirmed, rule.surely_within_khz)
        by_ground = rule.service == "ground-wave"
        for period in times_of_day(rule.period):
            if not any(period in rule.served_periods(station) for station in block):
                continue
            wanted: list[Station] = []
            by_group = []
            background = interferers(near, near, period)
            for group in usable_fields_by_channel(
                plan, rule, background, block, period, all_rows=timed, joined=by_ground
            ):
                wanted += group.wanted
                by_group.append(group.ranges_km() if by_ground else group.boundaries_km())
            if wanted:
                ranges_km = np.concatenate(by_group)
                radii_km = within_own_country(plan, wanted, ranges_km) if by_ground else ranges_km
                found[rule.boundary_name, period] = [places[s] for s in wanted], ranges_km, radii_km
    return found
