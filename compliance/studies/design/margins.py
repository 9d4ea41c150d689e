"""The margin all over each partner's territory, whichever points a rule protects."""

from dataclasses import dataclass

import numpy as np

from compliance.model.check.assessment import Assessment
from compliance.model.check.finding import FieldFinding
from compliance.radio.earth.geodesy import (
    EARTH_RADIUS_KM,
    Points,
    Position,
    destination,
    distance_and_azimuth,
    unit_vectors,
)
from compliance.radio.earth.search import first_points
from compliance.radio.earth.territories import Territory
from compliance.radio.levels import Floats
from compliance.rules.kinds import KINDS
from compliance.rules.territories.protected_points import PartnerPoints
from compliance.studies.check.situations import situations

_NODES = 110
_WIDEST_KM, _NEIGHBOURS_KM = 2500, 500


@dataclass(frozen=True, kw_only=True)
class Margins:
    """One partner's margins on a grid over its territory, and the power allowed by azimuth."""

    finding: FieldFinding
    area: Territory
    worst: Position
    worst_margin_db: float
    usual_margin_db: float
    """Nine tenths of the land in the grid have less."""
    centre: Position
    grid_km: Floats
    """The grid's steps, east and north of the centre alike."""
    margin_db: Floats
    """NaN beyond the method's range, and infinite away from the land."""
    azimuth_deg: Floats
    max_power_kw: Floats
    """The least that any point allows in each of those azimuths from the station."""


def margins(assessment: Assessment) -> list[Margins]:
    """Each partner's margins under its strictest rule, the strictest partner first."""
    partner_points = {
        (situation.plan.id, rule.id, territory.partner, territory.period): territory
        for situation in situations(assessment.inputs)
        for rule in situation.rules
        for territory in KINDS[rule.kind].partner_points(rule, situation)
        if territory.method.band != "hf"  # too slow, with every month and hour at each point
    }
    found = []
    for finding in assessment.strictest_by_partner:
        key = (finding.plan or "", finding.rule, finding.administration, finding.period)
        if key in partner_points:
            found.append(_margins(finding, partner_points[key]))
    return found


def _margins(finding: FieldFinding, territory: PartnerPoints) -> Margins:
    worst = territory.search.worst[0].position
    centre, half_km = _frame(territory.area, worst)
    grid_km = np.linspace(-half_km, half_km, _NODES)
    east, north = (axis.ravel() for axis in np.meshgrid(grid_km, grid_km))
    azimuth_deg = np.degrees(np.arctan2(east, north))
    nodes = destination(centre, azimuth_deg=azimuth_deg, distance_km=np.hypot(east, north))
    # Only the corners of cells with land in them are drawn. The rough distance errs by 15 km.
    outside_km = territory.area.rough_distance_km(nodes)
    near = np.flatnonzero(outside_km <= 1.5 * (grid_km[1] - grid_km[0]) + 15)
    grid = territory.balance_at(nodes.at(near))
    margin_db = np.full(_NODES**2, np.inf)
    margin_db[near] = np.where(grid.known, grid.margin_db, np.nan)
    on_land = grid.margin_db[grid.known & (outside_km[near] == 0)]
    spread = territory.balance_at(
        Points.joined(Points.of(worst), first_points(territory.area, territory.origins))
    )
    least_kw = np.full(180, np.inf)
    sector = (spread.own.prediction.azimuth_deg // 2).astype(int) % 180
    np.minimum.at(least_kw, sector[spread.known], spread.max_power_kw[spread.known])
    return Margins(
        finding=finding,
        area=territory.area,
        worst=worst,
        worst_margin_db=float(spread.margin_db[0]),
        usual_margin_db=float(np.quantile([spread.margin_db[0], *on_land], 0.9, method="lower")),
        centre=centre,
        grid_km=grid_km,
        margin_db=margin_db.reshape(_NODES, _NODES),
        azimuth_deg=np.arange(1.0, 360, 2),
        max_power_kw=least_kw,
    )


def _frame(area: Territory, worst: Position) -> tuple[Position, float]:
    """The middle and half the width of the land around the worst point, without far islands."""
    rings = [Points(ring[:, 1], ring[:, 0]) for ring in area.rings]
    spans = [distance_and_azimuth(worst, ring)[0] for ring in rings]
    vectors = unit_vectors(
        Points.joined(
            Points.of(worst),
            *(
                ring.at(km < _WIDEST_KM)
                for ring, km in zip(rings, spans, strict=True)
                if km.min() < _NEIGHBOURS_KM
                or Territory([np.column_stack(ring[::-1])]).contains(Points.of(worst))[0]
            ),
        )
    )
    centre = Points.towards((vectors.min(axis=0) + vectors.max(axis=0))[None])
    cosine = np.clip(vectors @ unit_vectors(centre)[0], -1, 1)
    return centre.position(0), max(1.1 * EARTH_RADIUS_KM * float(np.arccos(cosine.min())), 20)
