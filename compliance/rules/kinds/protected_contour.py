"""`protected-contour`: whose contours the proposed station would interfere with.

On a station's contour, the interference may reach the contour's field less the protection ratio.
Where the contour follows a border, the station's own field there takes its place. A rule that sums
the interferers allows instead what would not enter their sum (Rio 1981, Annex 2, 4.7 and 4.10).
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from compliance.model.check.finding import ROUNDING_NOISE, Finding, InterferenceSum, Service
from compliance.model.check.path import finite
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.zones import zone_of
from compliance.model.stations.station import Station, is_near_duplicate
from compliance.radio.levels import Floats, decibels, power_ratio
from compliance.radio.methods.method import DayOrNight
from compliance.radio.waves import exclusion
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.contours.claims import Claim, Emission
from compliance.rules.contours.findings import contour_fields, contour_findings
from compliance.rules.contours.nominal_fields import nominals_of
from compliance.rules.contours.outline import Contour, Spots, as_it_moves, shared
from compliance.rules.contours.sums import Interference, is_one_signal
from compliance.rules.service_areas.boundaries import interferers_beside
from compliance.rules.service_areas.protected_stations import protected_at
from compliance.rules.service_areas.protection_ratios import in_one_network
from compliance.rules.situation import Situation


def judge(rule: ProtectedContour, situation: Situation) -> list[Finding]:
    return contour_findings(
        rule, situation, _by_period, breach="needs-coordination", describe=_describe
    )


def allowed_fields(
    rule: ProtectedContour, situation: Situation, thorough: bool
) -> list[AllowedField]:
    return contour_fields(rule, situation, _by_period, thorough=thorough)


class _Protected(NamedTuple):
    station: Station
    on_record: bool
    nominal_dbuv_m: float


class _Sum(NamedTuple):
    """One station's place in the interference on its channel."""

    without_us: Interference
    as_it_is: Interference
    number: int


def _by_period(
    rule: ProtectedContour, situation: Situation
) -> Iterator[tuple[Emission, list[Claim]]]:
    after, plan = situation.after, situation.plan
    for period in rule.periods_for(after):
        held = protected_at(rule, situation, period)
        nominals = nominals_of(plan, rule, held, period, after.administration)
        protected = [_Protected(s, held[s], nominal) for s, nominal in nominals.items()]
        network = _rest_of_its_signal(rule, situation, period)
        emission = Emission(
            rule=rule,
            situation=situation,
            period=period,
            wave=None
            if rule.against == "sky-wave" and situation.footing.night_ground_wave
            else rule.against,
            network=network,
        )
        stations = [each.station for each in protected]
        sums = _sums(rule, situation, stations, network) if rule.summed and stations else {}
        yield (
            emission,
            [_claim(rule, situation, period, each, sums.get(each.station)) for each in protected],
        )


def _rest_of_its_signal(
    rule: ProtectedContour, situation: Situation, period: DayOrNight
) -> tuple[Station, ...]:
    after = situation.after
    if not after.network:
        return ()
    rest = [
        station
        for station in situation.rest_of_network("network", period)
        if in_one_network(station, after) and not is_near_duplicate(station, after)
    ]
    return tuple(rest) if is_one_signal(rule, [after, *rest]) else ()


def _sums(
    rule: ProtectedContour,
    situation: Situation,
    stations: Sequence[Station],
    network: Sequence[Station],
) -> dict[Station, _Sum]:
    without, present = interferers_beside(situation, "night")
    others = [e for e in without if not any(is_near_duplicate(e.rows[0], s) for s in network)]
    by_frequency = defaultdict(list)
    for station in stations:
        by_frequency[station.frequency_khz].append(station)
    found: dict[Station, _Sum] = {}
    for wanted in by_frequency.values():
        both = [
            Interference.on_channel(
                situation.plan,
                rule,
                wanted,
                emitters,
                situation.footing.background,
                situation.after.administration,
            )
            for emitters in (others, [*without, *present])
        ]
        without_us, as_it_is = both[0], both[both[0] != both[1]]
        found |= {station: _Sum(without_us, as_it_is, n) for n, station in enumerate(wanted)}
    return found


def _claim(
    rule: ProtectedContour,
    situation: Situation,
    period: DayOrNight,
    protected: _Protected,
    sum_: _Sum | None,
) -> Claim:
    (station, on_record, nominal), plan, share = (
        protected,
        situation.plan,
        rule.exclusion_share or 1,
    )

    def ratio_db(state: Station) -> float | None:
        apart_khz = abs(state.frequency_khz - station.frequency_khz)
        if not rule.reaches(apart_khz):
            return None
        return rule.ratio_db(apart_khz, synchronised=in_one_network(state, station))

    level_dbuv_m, at_site = nominal, None
    if sum_ and rule.summed == "at-site":
        usable_uv_m = exclusion.usable_uv_m(sum_.as_it_is.at_site_uv_m(sum_.number), share)
        level_dbuv_m = max(nominal, float(2 * decibels(usable_uv_m[0])))
        at_site = sum_.without_us.at_site_uv_m(sum_.number)
    background = as_it_moves(station, situation.footing.background)
    contour = shared(
        Contour(plan, station, level_dbuv_m, background, rule.radials, rule.sky_wave_contour)
    )

    def nominals_dbuv_m(spots: Spots) -> Floats:
        found = np.full(spots.places.size, nominal)
        if at_site is None and spots.on_border.any():
            found[spots.on_border] = contour.own_field_dbuv_m(spots.points.at(spots.on_border))
        return found

    def terms_uv_m(spots: Spots) -> Floats:
        assert sum_ is not None
        return sum_.without_us.terms_uv_m(sum_.number, spots.points) if at_site is None else at_site

    def with_ratio_dbuv_m(spots: Spots) -> Floats:
        """What is permitted, before the protection ratio is taken off."""
        if at_site is not None:
            return np.full(spots.places.size, at_site_dbuv_m)
        nominals = nominals_dbuv_m(spots)
        return _permitted_dbuv_m(terms_uv_m(spots), nominals, share) if sum_ else nominals

    def details(spot: Spots) -> dict[str, Any]:
        summed = None
        if sum_:
            terms = terms_uv_m(spot)
            summed = InterferenceSum(
                at_site=at_site is not None,
                exclusion_share=share,
                terms=sum_.without_us.named_terms(sum_.number, terms[0]),
                usable_dbuv_m=finite(2 * decibels(exclusion.usable_uv_m(terms, share)[0])),
                permitted_dbuv_m=with_ratio_dbuv_m(spot)[0],
            )
        zone = zone_of(plan.zones, station, period)
        return {"zone": zone, "nominal_dbuv_m": nominals_dbuv_m(spot)[0], "sum": summed}

    least_dbuv_m = nominal
    if at_site is not None:
        least_dbuv_m = at_site_dbuv_m = _permitted_dbuv_m(at_site, np.array([nominal]), share)[0]
    elif sum_:
        # A term that enters a sum which reaches the nominal field is at least this share of it.
        least_dbuv_m += 20 * math.log10(share / 2)
    own_db = ratio_db(situation.after)
    assert own_db is not None
    return Claim(
        contour=contour,
        on_record=on_record,
        time_percent=plan.time_percent_among(
            rule, situation.after.administration, station.administration
        ),
        ratio_db=ratio_db,
        permitted_dbuv_m=lambda spots: with_ratio_dbuv_m(spots) - own_db,
        least_dbuv_m=least_dbuv_m - own_db,
        details=details,
    )


def _permitted_dbuv_m(terms_uv_m: Floats, nominal_dbuv_m: Floats, share: float) -> Floats:
    """A term of exactly the share enters the sum, so the limit lies a hair below it."""
    permitted_uv_m = exclusion.permitted_uv_m(
        terms_uv_m, np.sqrt(power_ratio(nominal_dbuv_m)), share
    )
    return 2 * decibels(permitted_uv_m * (1 - 5 * ROUNDING_NOISE))


def _describe(service: Service) -> str:
    wave = "sky-wave " if service.service == "sky-wave" else ""
    place = f"On the {wave}contour of {service.name} by {service.period}"
    if service.field_dbuv_m is None:
        return f"{place} the station gives no field."
    if service.limit_dbuv_m is None:
        return f"{place} the rest of the network leaves no room."
    return (
        f"{place} the field is {service.field_dbuv_m:.2f} dBµV/m, and the limit "
        f"{service.limit_dbuv_m:.2f}."
    )
