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
from compliance.rules.territories.allowances import TransmitterField
from compliance.rules.territories.protected_points import PartnerPoints

_PARTS_NAMED = 4
_PARTS_APART_RAD = 0.2


def protect(partner_points: Sequence[PartnerPoints]) -> list[Finding]:
    """The findings of one rule: one for each partner, and one more where a field is unknown."""
    night_kw = min(
        (_max_power_kw(each) for each in partner_points if each.period == "night"), default=np.inf
    )
    return [
        finding
        for partner in dict.fromkeys(territory.partner for territory in partner_points)
        for finding in _conclude(
            [each for each in partner_points if each.partner == partner], night_kw
        )
    ]


def _conclude(partner_points: list[PartnerPoints], night_kw: float) -> list[Finding]:
    """One partner's finding at its worst test point, and another if any is out of range."""
    unknown = [territory for territory in partner_points if not territory.balance.known.all()]
    gaps = [_gap(unknown[0])] if unknown else []
    judged = [territory for territory in partner_points if territory.balance.known.any()]
    if not judged:
        return gaps
    # Far away the day's field is minute, yet its ratio to a reference can be the tighter one.
    # The night is shown unless the day decides something: the verdict, or the rule's maximum.
    shown, day = judged[0], judged[-1]
    day_binds = _max_power_kw(day) < night_kw * (1 - ROUNDING_NOISE / 100)
    if day_binds or (_passes(shown) and not _passes(day)):
        shown = day
    trials = {territory.period: _trials(territory) for territory in judged}
    balance = shown.balance
    order = np.lexsort(
        (balance.max_power_kw, balance.margin_db.round(9), balance.passes, ~balance.known)
    )
    index = int(order[0])
    trial, passes = trials[shown.period][index], _passes(shown)
    least_kw = min(map(_max_power_kw, judged))
    traced = [] if shown.situation.brief else _network_fields(shown)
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


def _max_power_kw(territory: PartnerPoints) -> float:
    """The highest power that every test point with a known field allows."""
    return float(territory.balance.max_power_kw.min(where=territory.balance.known, initial=np.inf))


def _passes(territory: PartnerPoints) -> bool:
    return bool(territory.balance.passes.all(where=territory.balance.known))


def _network_fields(territory: PartnerPoints) -> list[tuple[Station, TransmitterField]]:
    """Each station of the network with its field, the proposed one first."""
    fields = (territory.balance.own, *territory.balance.others)
    return list(zip(territory.network, fields, strict=True))


def _field_before_dbuv_m(territory: PartnerPoints) -> Floats:
    """The network's field at each test point before the change."""
    before, fields = territory.situation.before, list(territory.balance.others)
    if (
        before
        and not territory.situation.brief
        and territory.situation.in_network(before, territory.period)
    ):
        fields.append(territory.field_of(before, territory.points))
    levels = [np.where(field.known, field.field_dbuv_m, np.nan) for field in fields]
    return root_sum_square([np.full(len(territory.test_points), -np.inf), *levels])


def _trials(territory: PartnerPoints) -> dict[int, Trial]:
    """The result at each test point whose field is known, by the point's index."""
    balance, before_dbuv_m = territory.balance, _field_before_dbuv_m(territory)
    return {
        index: Trial(
            point=point.name,
            period=territory.period,
            latitude=point.position.latitude,
            longitude=point.position.longitude,
            distance_km=balance.own.prediction.distance_km[index],
            azimuth_deg=balance.own.prediction.azimuth_deg[index],
            field_before_dbuv_m=finite(before_dbuv_m[index]),
            field_dbuv_m=finite(balance.field_dbuv_m[index]),
            limit_dbuv_m=finite(balance.limit_dbuv_m[index]),
            margin_db=finite(balance.margin_db[index]),
            max_power_kw=admissible_kw(balance.max_power_kw[index]),
        )
        for index, point in enumerate(territory.test_points)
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
    territory: PartnerPoints, station: Station, field: TransmitterField, index: int
) -> Contribution:
    """One station's part in the field at a test point, with the path that leads to it."""
    transmitter = territory.situation.transmitter(station)
    path = (
        territory.method,
        transmitter,
        territory.test_points[index].position,
        territory.conditions(station),
    )
    return Contribution(
        station=station.name,
        path=PathField.trace(*path, antenna=station.antenna, power_kw=station.power_kw),
        reference=territory.allowance.trace(*path),
        allowance_dbuv_m=finite(field.allowance_dbuv_m[index]),
        share=finite(field.share[index]),
    )


def _gap(territory: PartnerPoints) -> Finding:
    """The undetermined finding for the first test point whose field is not known."""
    index = int(np.argmin(territory.balance.known))
    station, field = next(pair for pair in _network_fields(territory) if not pair[1].known[index])
    partner, method = country(territory.partner), territory.method
    outside = f"outside the range of {method.name}: {method.range}."
    mend = None
    if not station.radiation_known:
        reason = f"The field of {station.name} cannot be computed, as its radiation is unknown."
    elif territory.wants("whole-territory") and territory.search.beyond.latitude.size:
        parts = _parts(territory)
        reason = (
            f"On {khz(station.frequency_khz)}, parts of {partner} ({parts}) are "
            f"{outside} If the treaty does not protect them, bound its area in the plan."
        )
        mend = Mend("bound-area")
    else:
        position = territory.test_points[index].position
        reason = (
            f"The path from {station.name} to {partner} at {site(*position)} "
            f"({field.prediction.distance_km[index]:,.1f} km, {khz(station.frequency_khz)}) is "
            f"{outside}"
        )
    return Finding(
        **territory.situation.cite(territory.rule),
        administration=territory.partner,
        verdict="undetermined",
        max_power_kw=None,
        reason=reason,
        mend=mend,
    )


def _parts(territory: PartnerPoints) -> str:
    """A few places, far apart, that stand for all that is out of range."""
    points = territory.search.beyond
    distance_km = distance_and_azimuth(territory.situation.after.position, points)[0]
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
