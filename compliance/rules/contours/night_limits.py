"""What the other stations' sum at night leaves for the proposed station.

A weaker interferer is not always the stricter reading here. It lowers the sum, and with it the
share that a new term may reach. But while the sum is below the nominal field, it leaves more room.
So the sum is taken with the least and with the most that may be on the air, and with what the
record has on the air at each time of the proposed station's night.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compliance.model.check.finding import ROUNDING_NOISE, InterferenceSum
from compliance.model.check.path import finite
from compliance.model.plan.contour_terms import ProtectedContour
from compliance.model.stations.airtime import rows_by_turn, times_on_air
from compliance.model.stations.station import Station, is_near_duplicate, same_channel
from compliance.radio.earth.geodesy import Points
from compliance.radio.levels import Floats, decibels, power_ratio
from compliance.radio.waves import exclusion
from compliance.rules.antenna_readings import has_one_reading
from compliance.rules.contours.sums import Interference
from compliance.rules.footing import AS_RECORDED
from compliance.rules.service_areas.boundaries import interferers_beside
from compliance.rules.service_areas.interferers import Emitter
from compliance.rules.situation import Situation

_EVERY_MINUTE = -1


@dataclass(frozen=True)
class NightLimit:
    """For one protected station. Where no points are given, the sum is that at its site."""

    readings: tuple[Interference, ...]
    """Without the proposed station and its network: the least, and any others that differ."""
    as_it_is: Interference
    number: int
    share: float
    or_between: bool
    """Under a doubt about the interferers, the sum may lie anywhere between the readings."""

    @property
    def usable_dbuv_m(self) -> float:
        """At the site, with the station that changes as it is today."""
        terms_uv_m = self.as_it_is.at_site_uv_m(self.number)
        return float(2 * decibels(exclusion.usable_uv_m(terms_uv_m, self.share)[0]))

    def permitted_dbuv_m(self, nominal_dbuv_m: Floats, points: Points | None) -> Floats:
        """For the proposed field plus its protection ratio."""
        if not nominal_dbuv_m.size:
            return nominal_dbuv_m
        terms = [self._terms_uv_m(reading, points) for reading in self.readings]
        found = np.vstack([self._permitted_dbuv_m(each, nominal_dbuv_m) for each in terms]).min(0)
        if self.or_between and len(terms) > 1:
            # The worst sum is that which a term that just enters takes to the nominal field.
            worst_dbuv_m = nominal_dbuv_m - 10 * math.log10(1 + self.share**2)
            sums_uv_m = np.hstack([exclusion.usable_uv_m(each, self.share) for each in terms])
            sums = 2 * decibels(sums_uv_m.reshape(-1, found.size))
            is_between = (sums.min(axis=0) < worst_dbuv_m) & (worst_dbuv_m < sums.max(axis=0))
            least_dbuv_m = worst_dbuv_m + 20 * math.log10(self.share)
            found = np.where(is_between, np.minimum(found, least_dbuv_m), found)
        return np.asarray(found)

    def set_out(self, nominal_dbuv_m: Floats, point: Points | None) -> InterferenceSum:
        """The strictest reading at one point, term by term."""
        sums = []
        for reading in self.readings:
            terms = self._terms_uv_m(reading, point)
            permitted_dbuv_m = self._permitted_dbuv_m(terms, nominal_dbuv_m)[:, 0]
            turn = int(permitted_dbuv_m.argmin())
            usable_uv_m = exclusion.usable_uv_m(terms, self.share)[turn]
            sums.append(
                InterferenceSum(
                    at_site=point is None,
                    exclusion_share=self.share,
                    terms=reading.named_terms(self.number, terms[turn], turn),
                    usable_dbuv_m=finite(2 * decibels(usable_uv_m)),
                    permitted_dbuv_m=permitted_dbuv_m[turn],
                )
            )
        return min(sums, key=lambda each: each.permitted_dbuv_m)

    def _terms_uv_m(self, reading: Interference, points: Points | None) -> Floats:
        if points is None:
            return reading.at_site_uv_m(self.number)
        return reading.terms_uv_m(self.number, points)

    def _permitted_dbuv_m(self, terms_uv_m: Floats, nominal_dbuv_m: Floats) -> Floats:
        """For each turn (row) and point.

        A term of exactly the share enters the sum, so the limit lies a hair below it.
        """
        turns = len(terms_uv_m) // nominal_dbuv_m.size
        nominal_uv_m = np.tile(np.sqrt(power_ratio(nominal_dbuv_m)), turns)
        permitted_uv_m = exclusion.permitted_uv_m(terms_uv_m, nominal_uv_m, self.share)
        return 2 * decibels(permitted_uv_m * (1 - 5 * ROUNDING_NOISE)).reshape(turns, -1)


def night_limits(
    rule: ProtectedContour,
    situation: Situation,
    stations: Sequence[Station],
    network: Sequence[Station],
) -> dict[Station, NightLimit]:
    """The limit of each protected station. `network` is the rest of the proposed signal."""
    plan, background, home = (
        situation.plan,
        situation.footing.background,
        situation.after.administration,
    )
    without, present = interferers_beside(situation, "night")
    least = [e for e in without if not any(is_near_duplicate(e.rows[0], s) for s in network)]
    on_record = _all_on_record(rule, situation, network)
    doubted = (
        background.known_patterns_only or background.half_wave_masts or background.synchronised
    )
    by_frequency = defaultdict(list)
    for station in stations:
        by_frequency[station.frequency_khz].append(station)
    found = {}
    for wanted in by_frequency.values():
        lower = Interference.on_channel(plan, rule, wanted, least, background, home)
        rows = [s for s in on_record if same_channel(s.frequency_khz, wanted[0].frequency_khz)]
        most = _strongest_of_each(rows, situation.after)
        upper = Interference.on_channel(plan, rule, wanted, _as_emitters(most), AS_RECORDED, home)
        today = Interference.on_channel(plan, rule, wanted, [*without, *present], background, home)
        is_certain = (
            not (doubted or lower.mixes_shares_of_time)
            and {e.rows for e in lower.emitters} == {e.rows for e in upper.emitters}
            and all(has_one_reading(plan, s) and not s.hours_utc for s in upper.stations)
        )
        readings = [lower] if is_certain else [lower, replace(upper, strongest=True)]
        turns = tuple(turn for turn in rows_by_turn(rows, situation.after) if turn != set(most))
        if turns:
            every_row = tuple(_as_emitters(rows))
            readings.append(replace(upper, emitters=every_row, strongest=True, turns=turns))
        as_it_is = lower if today == lower else today
        for number, station in enumerate(wanted):
            found[station] = NightLimit(
                tuple(readings), as_it_is, number, rule.exclusion_share or 1, doubted
            )
    return found


def _all_on_record(
    rule: ProtectedContour, situation: Situation, network: Sequence[Station]
) -> list[Station]:
    """The other rows on record that may be on the air at night, but for the proposed network.

    One at the proposed site is a second station, while it is on the air with the proposed one.
    """
    held = (entry.station for entry in situation.entries if not entry.superseded)
    own_khz = situation.after.frequency_khz
    rows = (situation.as_on_air(s) for s in held if abs(s.frequency_khz - own_khz) < rule.reach_khz)
    return [
        row
        for row in rows
        if "night" in times_on_air(row)
        and situation.plan.protects(row)
        and not any(map(row.is_transmitter_of, network))
    ]


def _strongest_of_each(rows: Sequence[Station], proposed: Station) -> list[Station]:
    """Of each transmitter but the proposed one, the row with the most power.

    Rows with a season count in their turns alone, lest the proposed season decide which are summed.
    """
    by_site = {
        (round(row.latitude, 2), round(row.longitude, 2)): row
        for row in sorted(rows, key=lambda row: row.power_kw)
        if not (row.season or row.is_transmitter_of(proposed))
    }
    return list(by_site.values())


def _as_emitters(rows: Sequence[Station]) -> list[Emitter]:
    return [Emitter((row,), _EVERY_MINUTE) for row in rows]
