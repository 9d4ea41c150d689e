"""Lists, loads and removes the office's maps."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from sqlalchemy import Connection, select

from compliance.actions.references import retrace
from compliance.actions.watch import changing
from compliance.errors import NotFoundError
from compliance.model.base import Frozen
from compliance.model.plan.maps import TITLES, MapKind, MapSummary, NamedMap, WorldMap
from compliance.model.plan.plan import Plan
from compliance.model.progress import Progress, silent
from compliance.model.wording import listed
from compliance.notes import Mend, Note
from compliance.radio.earth.geodesy import Points
from compliance.register import tables
from compliance.register.database import Location, reading
from compliance.register.history import Batch
from compliance.register.maps import checked_maps, load_maps, maps_named, of_the_office, save_map
from compliance.register.plans import load_plans


class HeldMap(MapSummary):
    """One of the office's maps, without its cells."""

    plans: tuple[str, ...]
    """The ids of the plans that compute with it."""


class MapChange(Frozen):
    """What loading or removing a map has done."""

    kind: MapKind
    outcome: Literal["added", "changed", "unchanged", "removed"]
    map: HeldMap | None
    """None once it is removed."""
    retraced: tuple[str, ...]
    """The ids of the plans whose service boundaries were traced anew."""
    notes: tuple[Note, ...]

    @property
    def sentence(self) -> str:
        label = self.map.label if self.map else TITLES[self.kind]
        deeds = {"changed": "replaces the earlier one", "unchanged": "was loaded already"}
        return f"The {label} {deeds.get(self.outcome, f'was {self.outcome}')}."


def list_maps(db: Location) -> list[HeldMap]:
    """The office's, without those that belong to one plan."""
    with reading(db) as connection:
        plans = load_plans(connection)
        return [_held(each.summary, plans) for each in of_the_office(load_maps(connection))]


def find_maps(db: Location, names: Sequence[NamedMap]) -> list[WorldMap]:
    """Those of these maps that the register holds or once held."""
    with reading(db) as connection:
        return maps_named(connection, names)


def office_maps(db: Location) -> tuple[WorldMap, ...]:
    with reading(db) as connection:
        return of_the_office(load_maps(connection))


def office_map(db: Location, kind: MapKind) -> WorldMap:
    for held in office_maps(db):
        if held.summary.kind == kind:
            return held
    raise _not_held(kind)


def load_map(
    new: WorldMap, *, db: Location, person: str, reason: str, progress: Progress = silent
) -> MapChange:
    """In place of the office's map of that kind."""
    kind, batch = new.summary.kind, Batch(person=person, reason=reason)
    with changing(db, person) as connection:
        had_one = kind in dict(checked_maps(connection))
        earlier = {plan.id: plan for plan in load_plans(connection)}
        changed = save_map(connection, kind, new, batch)
        plans = load_plans(connection)
        retraced = [
            plan
            for plan in plans
            if retrace(connection, plan, batch, progress, earlier=earlier[plan.id])
        ]
        held = _held(new.summary, plans)
        notes = [*held.notes, *_about_stations(connection, new), *_about_plans(held, plans)]
    outcome: Literal["added", "changed"] = "changed" if had_one else "added"
    return MapChange(
        kind=kind,
        outcome=outcome if changed else "unchanged",
        map=held,
        retraced=tuple(plan.id for plan in retraced),
        notes=(*notes, *_about_boundaries(retraced)),
    )


def remove_map(
    kind: MapKind, *, db: Location, person: str, reason: str, progress: Progress = silent
) -> MapChange:
    batch = Batch(person=person, reason=reason)
    with changing(db, person) as connection:
        earlier = {plan.id: plan for plan in load_plans(connection)}
        if not save_map(connection, kind, None, batch):
            raise _not_held(kind)
        retraced = [
            p
            for p in load_plans(connection)
            if retrace(connection, p, batch, progress, earlier=earlier[p.id])
        ]
    return MapChange(
        kind=kind,
        outcome="removed",
        map=None,
        retraced=tuple(plan.id for plan in retraced),
        notes=tuple(_about_boundaries(retraced)),
    )


def _not_held(kind: MapKind) -> NotFoundError:
    return NotFoundError(f'The register holds no map of the kind "{kind}".', Mend("load-map"))


def _held(summary: MapSummary, plans: Sequence[Plan]) -> HeldMap:
    using = (plan.id for plan in plans if plan.office_map(summary.kind))
    return HeldMap(**dict(summary), plans=tuple(using))


def _about_stations(connection: Connection, new: WorldMap) -> Iterator[Note]:
    """So that a map of the wrong place, or with its axes swapped, is seen at once."""
    columns = tables.stations.c
    sites = connection.execute(select(columns.latitude, columns.longitude)).all()
    if sites and (off := int(np.isnan(new.grid.at(Points(*np.array(sites).T))).sum())):
        yield Note(
            "stations-off-the-map",
            f"The map has no value at the sites of {off:,} of the register's {len(sites):,} "
            "stations.",
            "major" if 2 * off > len(sites) else "minor",
        )


def _about_plans(held: HeldMap, plans: Sequence[Plan]) -> Iterator[Note]:
    others = [plan for plan in plans if plan.id not in held.plans]
    if held.kind == "conductivity":
        if own := [plan.name for plan in others if plan.conductivity_ms_m or plan.ground_map]:
            text = f"The plan's own ground counts in place of the map under {listed(own)}."
            yield Note("map-not-used", text, "minor")
        return
    for plan in (plan for plan in others if plan.referenced_rules):
        text = (
            f"{plan.name} gives no minimum field by noise zone, so the map changes nothing there."
        )
        yield Note("map-not-used", text, mend=Mend("add-noise-zones", plan.id))


def _about_boundaries(retraced: Sequence[Plan]) -> Iterator[Note]:
    for plan in retraced:
        yield Note(
            "boundaries-retraced",
            f"The service boundaries on the record of {plan.name} were traced anew. Nothing was "
            "put on record or taken off it, but checks and open cases may now come out otherwise.",
        )
