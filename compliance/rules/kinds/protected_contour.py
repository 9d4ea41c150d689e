"""`protected-contour`: whose contours the proposed station would interfere with.

On a station's contour, the interference may reach the contour's field less the protection ratio.
Where the contour follows a border, the station's own field there takes its place. A rule that sums
the interferers allows instead what would not enter their sum (Rio 1981, Annex 2, 4.7 and 4.10).
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from compliance.model.check.finding import Finding, Service
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.plan.zones import zone_of
from compliance.model.stations.station import Station
from compliance.radio.levels import Floats
from compliance.radio.methods.method import DayOrNight
from compliance.rules.allowed_fields import AllowedField
from compliance.rules.contours.claims import Claim, Emission
from compliance.rules.contours.findings import contour_fields, contour_findings
from compliance.rules.contours.night_limits import NightLimit, night_limits
from compliance.rules.contours.nominal_fields import nominals_of
from compliance.rules.contours.outline import Contour, Spots, as_it_moves, shared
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
        sums = night_limits(rule, situation, stations, network) if rule.summed and stations else {}
        yield (
            emission,
            [_claim(rule, situation, period, each, sums.get(each.station)) for each in protected],
        )


def _rest_of_its_signal(
    rule: ProtectedContour, situation: Situation, period: DayOrNight
) -> tuple[Station, ...]:
    """The other transmitters of the network that it names, and of that which it has on record."""
    after = situation.after
    names = dict.fromkeys(s.network for s in (after, situation.before) if s and s.network)
    rest: dict[Station, None] = {}
    for name in names:
        member = after.model_copy(update={"network": name})
        rest |= dict.fromkeys(situation.rest_of_signal(member, period, rule.network_within_km))
    return tuple(rest)


def _claim(
    rule: ProtectedContour,
    situation: Situation,
    period: DayOrNight,
    protected: _Protected,
    night: NightLimit | None,
) -> Claim:
    (station, on_record, nominal), plan = protected, situation.plan

    def ratio_db(state: Station) -> float | None:
        apart_khz = abs(state.frequency_khz - station.frequency_khz)
        if not rule.reaches(apart_khz):
            return None
        return rule.ratio_db(apart_khz, synchronised=in_one_network(state, station))

    at_site = night is not None and rule.summed == "at-site"
    level_dbuv_m = max(nominal, night.usable_dbuv_m) if night and at_site else nominal
    background = as_it_moves(station, situation.footing.background)
    contour = shared(
        Contour(plan, station, level_dbuv_m, background, rule.radials, rule.sky_wave_contour)
    )

    def nominals_dbuv_m(spots: Spots) -> Floats:
        found = np.full(spots.places.size, nominal)
        if not at_site and spots.on_border.any():
            found[spots.on_border] = contour.own_field_dbuv_m(spots.points.at(spots.on_border))
        return found

    least_dbuv_m = nominal
    if night and at_site:
        least_dbuv_m = night.permitted_dbuv_m(np.array([nominal]), None)[0]
    elif rule.sky_wave_contour:
        least_dbuv_m = -math.inf  # on a border near the station, its sky wave may have a null
    elif night:
        # A term that enters a sum which reaches the nominal field is at least this share of it.
        least_dbuv_m += 20 * math.log10(night.share / 2)

    def with_ratio_dbuv_m(spots: Spots) -> Floats:
        """What is permitted, before the protection ratio is taken off."""
        if at_site:
            return np.full(spots.places.size, least_dbuv_m)
        nominals = nominals_dbuv_m(spots)
        return night.permitted_dbuv_m(nominals, spots.points) if night else nominals

    def details(spot: Spots) -> dict[str, Any]:
        nominals = nominals_dbuv_m(spot)
        return {
            "zone": zone_of(plan.zones, station, period),
            "nominal_dbuv_m": nominals[0],
            "sum": night and night.set_out(nominals, None if at_site else spot.points),
        }

    own_db = ratio_db(situation.after)
    assert own_db is not None
    return Claim(
        contour=contour,
        on_record=on_record,
        time_percent=plan.time_percent_among(
            rule, situation.after.administration, plan.area_of(station)
        ),
        ratio_db=ratio_db,
        permitted_dbuv_m=lambda spots: with_ratio_dbuv_m(spots) - own_db,
        least_dbuv_m=least_dbuv_m - own_db,
        details=details,
    )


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
