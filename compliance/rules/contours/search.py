"""Finds the worst point on each contour that could decide a finding."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.model.check.finding import ROUNDING_NOISE, ContourPoint
from compliance.model.check.path import finite
from compliance.model.plan.contour_terms import ClassPowerCap, ContourOverlap, ContourRule
from compliance.radio.levels import Floats, decibels
from compliance.rules.contours.claims import Claim, Emission
from compliance.rules.contours.outline import Spots
from compliance.rules.contours.screening import least_margins_db
from compliance.rules.contours.sums import strongest
from compliance.rules.footing import USUAL, Footing
from compliance.rules.service_areas.service_points import ServicePoints
from compliance.rules.situation import Situation

_SHOWN_DB = 10
"""A partner gets a finding if it comes this close to the strictest one."""
_ANY_TURN_DB = 40
"""A turn of the antenna may bring so much more of a margin into play."""
_ZOOMS, _PARTS = 3, 8
"""The worst points are looked at this many times, each time with a step that is split so."""
_SEEDS, _DIPS, _WORTH_A_LOOK_DB = 12, 16, 3
_LOOKS_WITHIN, _TONGUE_DB = 6, 6
"""A tongue of a contour between its radials may cost this much."""
_EQUAL_DB = float(decibels(1 + ROUNDING_NOISE / 100))


def worst_points(
    emission: Emission, claims: Sequence[Claim], *, thorough: bool = False
) -> list[ServicePoints]:
    """The worst point of each affected station, and of the closest of each partner that is near.

    If only the outcome is wanted, each partner's worst will do. `thorough` keeps all the points,
    and enough stations for any turn of the antenna.
    """
    situation, home = emission.situation, emission.situation.after.administration
    counts_own = home in emission.rule.protects
    claims = [claim for claim in claims if situation.footing.wants(claim.station.administration)]
    if not claims:
        return []
    claims = emission.on_either_soil(claims)
    sure_db, ample_db = least_margins_db(emission, claims), _ample_db(situation)
    below_db = None
    if situation.footing.below_kw is not None:
        below_db = float(decibels(situation.footing.below_kw / situation.after.power_kw))
        below_db = max(below_db, 0) if isinstance(emission.rule, ContourOverlap) else below_db
    by_partner: dict[str, float] = defaultdict(lambda: math.inf)
    least_db, found = math.inf, []
    for number in np.argsort(sure_db, kind="stable").tolist():
        claim = claims[number]
        partner = claim.station.administration
        is_partner = partner != home or counts_own
        if thorough:
            needed_db = max(least_db, 0) + _ANY_TURN_DB
        elif situation.after.antenna.scales_from_kw:
            # Its nulls fill at a low power, and any partner may then become the strictest.
            needed_db = max(by_partner[partner], 0) if is_partner else 0
        elif below_db is not None:
            needed_db = min(least_db, below_db)
        elif situation.brief:
            needed_db = min(by_partner[partner], max(least_db, 0))
        else:
            closest_db = min(by_partner[partner], least_db + _SHOWN_DB) if is_partner else 0
            needed_db = max(closest_db, 0)
        needed_db = min(needed_db, ample_db)
        if sure_db[number] >= needed_db - _EQUAL_DB:
            continue
        spots, margin_db = _searched(emission, claim, needed_db)
        worst = int(np.argmin(margin_db))
        by_partner[partner] = min(by_partner[partner], margin_db[worst])
        least_db = min(least_db, margin_db[worst]) if is_partner else least_db
        if thorough:
            found.append(_group(emission, claim, spots))
        elif margin_db[worst] < needed_db:
            found.append(_group(emission, claim, spots.at([worst])))
    return found


def is_untouched(rule: ContourRule, footing: Footing) -> bool:
    """Whether the footing is that of a doubt which changes nothing under this rule."""
    background = replace(footing.background, lowest_audio_class=False)
    if not getattr(rule, "summed", None):
        background = replace(background, known_patterns_only=False, synchronised=False)
    by_sky_wave = getattr(rule, "against", None) == "sky-wave"
    rest = replace(
        footing, background=background, night_ground_wave=footing.night_ground_wave and by_sky_wave
    )
    return footing.below_kw is not None and replace(rest, partners=(), ample_db=math.inf) == USUAL


def _ample_db(situation: Situation) -> float:
    """A margin beyond which a cap on the power decides by far."""
    rules = (rule for rule in situation.rules if isinstance(rule, ClassPowerCap))
    caps_kw = [cap.max_power_kw for rule in rules for cap in rule.caps]
    if not caps_kw:
        return math.inf
    stations = filter(None, (situation.before, situation.after))
    most_kw = max(*caps_kw, *(station.power_kw for station in stations))
    return float(decibels(most_kw / situation.after.power_kw)) + _SHOWN_DB


def _searched(emission: Emission, claim: Claim, needed_db: float) -> tuple[Spots, Floats]:
    """The contour's points with their margins, and finer ones where the margin is least.

    A point that is too close for the method to judge comes first, unless another is affected.
    """
    spots = claim.contour.spots
    limits = emission.limits(claim, spots)
    margin_db, field_dbuv_m, known = limits.margin_db, limits.field.dbuv_m, limits.field.known

    def matters(slack_db: float) -> bool:
        return bool(-math.inf < margin_db.min() < needed_db + slack_db)

    def add(more: Spots) -> None:
        nonlocal spots, margin_db, field_dbuv_m, known
        if more.places.size:
            found = emission.limits(claim, more)
            spots, margin_db = spots.joined(more), np.r_[margin_db, found.margin_db]
            field_dbuv_m, known = (
                np.r_[field_dbuv_m, found.field.dbuv_m],
                np.r_[known, found.field.known],
            )

    for zoom in range(_ZOOMS):
        if matters(_WORTH_A_LOOK_DB):
            add(claim.contour.around(spots.at(_seeds(spots, margin_db)), _PARTS**-zoom, _PARTS))
    for _ in range(_LOOKS_WITHIN):
        least_db = margin_db.min()
        if claim.stronger_within and matters(_TONGUE_DB):
            add(claim.stronger_within(float(field_dbuv_m[np.argmin(margin_db)])))
        if margin_db.min() == least_db:
            break
    if margin_db.min() >= 0 and not known.all():
        margin_db[np.argmin(known)] = -_EQUAL_DB
    return spots, margin_db


def _seeds(spots: Spots, margin_db: Floats) -> NDArray[np.intp]:
    """The points near which the worst may hide: the lowest, and the bottom of each other dip."""
    along = np.lexsort((spots.places, spots.on_border))
    level_db = margin_db[along]
    dips = along[(level_db <= np.roll(level_db, 1)) & (level_db <= np.roll(level_db, -1))]
    dips = dips[np.argsort(margin_db[dips], kind="stable")]
    on_border, lowest = spots.on_border[dips], np.argsort(margin_db, kind="stable")[:_SEEDS]
    seeds = np.unique(np.r_[lowest, dips[on_border][:_DIPS], dips[~on_border][:_DIPS]])
    return np.asarray(seeds[margin_db[seeds] < margin_db.min() + _WORTH_A_LOOK_DB])


def _group(emission: Emission, claim: Claim, spots: Spots) -> ServicePoints:
    situation, limits, size = emission.situation, emission.limits(claim, spots), spots.places.size

    def details(index: int, field_dbuv_m: float) -> dict[str, Any]:
        own = claim.details(spots.at([index]))
        point = ContourPoint(
            station_class=claim.station.station_class,
            contour_dbuv_m=claim.contour.level_dbuv_m,
            on_border=bool(spots.on_border[index]),
            permitted_dbuv_m=finite(limits.permitted[index]),
            network_dbuv_m=finite(limits.network[index]),
            accepted_dbuv_m=finite(limits.accepted[index]),
            **own,
        )
        usable = point.sum and point.sum.usable_dbuv_m
        by_ground = not claim.contour.by_sky_wave or _is_by_ground(claim, spots.at([index]))
        return {
            "contour": point,
            "service": "ground-wave" if by_ground else "sky-wave",
            "wanted_dbuv_m": max(point.nominal_dbuv_m, usable or -math.inf),
            "on_record": claim.on_record if situation.has_record else None,
            "interferers": strongest(point.sum.terms) if point.sum else (),
        }

    return ServicePoints(
        rule=emission.rule,
        situation=situation,
        period=emission.period,
        stations=[claim.station],
        station_index=np.zeros(size, np.intp),
        points=spots.points,
        conditions=emission.conditions(claim, situation.after),
        field=limits.field,
        ratio_db=np.full(size, claim.ratio_db(situation.after)),
        limit_dbuv_m=limits.limit,
        before_dbuv_m=limits.before,
        details=details,
    )


def _is_by_ground(claim: Claim, spot: Spots) -> bool:
    """Whether the ground wave serves a point of a contour that the sky wave may draw."""
    contour = claim.contour
    if spot.on_border[0]:
        return bool(contour.is_within_ground_wave(spot.points)[0])
    return bool(contour.ground_radii_km(spot.places) >= contour.sky_radii_km(spot.places))
