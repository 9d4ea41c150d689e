"""Words the finding for each partner that a rule about fields protects."""

from collections.abc import Sequence

import numpy as np

from compliance.model.administrations import country
from compliance.model.check.finding import (
    ROUNDING_NOISE,
    Contribution,
    FieldFinding,
    Finding,
    Trial,
    admissible_kw,
)
from compliance.model.check.path import PathField, finite
from compliance.model.stations.station import Station
from compliance.model.wording import khz, site
from compliance.notes import Mend
from compliance.radio.earth.geodesy import distance_and_azimuth, unit_vectors
from compliance.radio.levels import Floats, root_sum_square
from compliance.rules.territories.allowances import Load
from compliance.rules.territories.protected_points import PartnerPoints

_PARTS_NAMED = 4
_PARTS_APART_RAD = 0.2


def protect(partner_points: Sequence[PartnerPoints]) -> list[Finding]:
    night_kw = min(
        (_max_power_kw(s) for s in partner_points if s.period == "night"), default=np.inf
    )
    return [
        finding
        for partner in dict.fromkeys(partner_set.partner for partner_set in partner_points)
        for finding in _conclude([s for s in partner_points if s.partner == partner], night_kw)
    ]


def _conclude(partner_points: list[PartnerPoints], night_kw: float) -> list[Finding]:
    """What the points in the method's range show, and that others are beyond it."""
    gaps = [
        _gap(partner_set) for partner_set in partner_points if not partner_set.balance.known.all()
    ][:1]
    judged = [partner_set for partner_set in partner_points if partner_set.balance.known.any()]
    if not judged:
        return gaps
    # Far away the day's field is minute, yet its ratio to a reference can be the tighter one.
    # The night is shown unless the day decides something: the verdict, or the rule's maximum.
    shown, day = judged[0], judged[-1]
    day_binds = _max_power_kw(day) < night_kw * (1 - ROUNDING_NOISE / 100)
    if day_binds or (_passes(shown) and not _passes(day)):
        shown = day
    trials = {partner_set.period: _trials(partner_set) for partner_set in judged}
    balance = shown.balance
    order = np.lexsort(
        (balance.max_power_kw, balance.margin_db.round(9), balance.passes, ~balance.known)
    )
    index = int(order[0])
    trial, passes = trials[shown.period][index], _passes(shown)
    least_kw = min(map(_max_power_kw, judged))
    traced = [] if shown.situation.brief else _loads(shown)
    finding = FieldFinding(
        **shown.situation.cite(shown.rule),
        **dict(trial) | {"max_power_kw": admissible_kw(least_kw)},
        elsewhere_kw=least_kw if admissible_kw(least_kw) != trial.max_power_kw else None,
        administration=shown.partner,
        verdict="compliant" if passes else "non-compliant",
        reason=_reason(trial, shown.partner, passes),
        method=shown.method.name,
        others_share=finite(balance.others_share[index]),
        contributions=tuple(_contribution(shown, *pair, index) for pair in traced),
        trials=tuple(trial for each in trials.values() for trial in each.values()),
    )
    return [finding, *gaps]


def _max_power_kw(partner_set: PartnerPoints) -> float:
    return float(
        partner_set.balance.max_power_kw.min(where=partner_set.balance.known, initial=np.inf)
    )


def _passes(partner_set: PartnerPoints) -> bool:
    return bool(partner_set.balance.passes.all(where=partner_set.balance.known))


def _loads(partner_set: PartnerPoints) -> list[tuple[Station, Load]]:
    return list(
        zip(
            partner_set.network,
            (partner_set.balance.own, *partner_set.balance.fellows),
            strict=True,
        )
    )


def _field_before_dbuv_m(partner_set: PartnerPoints) -> Floats:
    before, loads = partner_set.situation.before, list(partner_set.balance.fellows)
    if (
        before
        and not partner_set.situation.brief
        and partner_set.situation.in_network(before, partner_set.period)
    ):
        loads.append(partner_set.load(before, partner_set.points))
    fields = [np.where(load.known, load.field_dbuv_m, np.nan) for load in loads]
    return root_sum_square([np.full(len(partner_set.places), -np.inf), *fields])


def _trials(partner_set: PartnerPoints) -> dict[int, Trial]:
    balance, before_dbuv_m = partner_set.balance, _field_before_dbuv_m(partner_set)
    return {
        index: Trial(
            point=place.name,
            period=partner_set.period,
            latitude=place.position.latitude,
            longitude=place.position.longitude,
            distance_km=balance.own.prediction.distance_km[index],
            azimuth_deg=balance.own.prediction.azimuth_deg[index],
            field_before_dbuv_m=finite(before_dbuv_m[index]),
            field_dbuv_m=finite(balance.field_dbuv_m[index]),
            limit_dbuv_m=finite(balance.limit_dbuv_m[index]),
            margin_db=finite(balance.margin_db[index]),
            max_power_kw=admissible_kw(balance.max_power_kw[index]),
        )
        for index, place in enumerate(partner_set.places)
        if balance.known[index]
    }


def _reason(trial: Trial, partner: str, passes: bool) -> str:
    where = f"in {country(partner)} by {trial.period}"
    if trial.field_dbuv_m is None:
        return f"The method predicts no field {where}."
    if trial.margin_db is None:
        return f"No field at all is allowed {where}."
    size = f"{abs(trial.margin_db):.2f}"
    if size == "0.00" and not passes:
        size = "less than 0.01"
    return f"The field {where} is {size} dB {'within' if passes else 'over'} the limit."


def _contribution(
    partner_set: PartnerPoints, station: Station, load: Load, index: int
) -> Contribution:
    transmitter = partner_set.situation.transmitter(station)
    path = (
        partner_set.method,
        transmitter,
        partner_set.places[index].position,
        partner_set.conditions(station),
    )
    return Contribution(
        station=station.name,
        path=PathField.trace(*path, antenna=station.antenna, power_kw=station.power_kw),
        reference=partner_set.allowance.trace(*path),
        allowance_dbuv_m=finite(load.allowance_dbuv_m[index]),
        share=finite(load.share[index]),
    )


def _gap(partner_set: PartnerPoints) -> Finding:
    index = int(np.argmin(partner_set.balance.known))
    station, load = next(pair for pair in _loads(partner_set) if not pair[1].known[index])
    partner, method = country(partner_set.partner), partner_set.method
    outside = f"outside the range of {method.name}: {method.range}."
    mend = None
    if not station.radiation_known:
        reason = f"The field of {station.name} cannot be computed, as its radiation is unknown."
    elif partner_set.wants("whole-territory") and partner_set.search.beyond.latitude.size:
        reason = (
            f"On {khz(station.frequency_khz)}, parts of {partner} ({_parts(partner_set)}) are "
            f"{outside} If the treaty does not protect them, bound its area in the plan."
        )
        mend = Mend("bound-area")
    else:
        reason = (
            f"The path from {station.name} to {partner} at "
            f"{site(*partner_set.places[index].position)} "
            f"({load.prediction.distance_km[index]:,.1f} km, {khz(station.frequency_khz)}) is "
            f"{outside}"
        )
    return Finding(
        **partner_set.situation.cite(partner_set.rule),
        administration=partner_set.partner,
        verdict="undetermined",
        max_power_kw=None,
        reason=reason,
        mend=mend,
    )


def _parts(partner_set: PartnerPoints) -> str:
    """A few places, far apart, that stand for all that is out of range."""
    points = partner_set.search.beyond
    distance_km = distance_and_azimuth(partner_set.situation.after.position, points)[0]
    vectors, chosen = unit_vectors(points), [0]
    while len(chosen) < _PARTS_NAMED:
        closeness = (vectors @ vectors[chosen].T).max(axis=1)
        if closeness.min() > np.cos(_PARTS_APART_RAD):
            break
        chosen.append(int(np.argmin(closeness)))
    return "; ".join(
        f"around {site(*points.position(n), decimals=1)}, {distance_km[n]:,.0f} km away"
        for n in sorted(chosen)
    )
