"""What a rule is given to judge."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import Any

import numpy as np

from compliance.model.check.finding import ROUNDING_NOISE, Finding, admissible_kw
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import AgreedCap, Amendment, RecordEntry, leaves_a_twin
from compliance.model.plan.reference import Reference, lack_of_reference
from compliance.model.plan.rule import At, PredictingRule, Rule, Scope, StationRule
from compliance.model.stations.airtime import (
    by_the_clock,
    is_part_of_one_row,
    on_air_whenever,
    times_on_air,
)
from compliance.model.stations.station import UNDESCRIBED, Station, same_channel, same_site
from compliance.model.stations.unlisted import Unlisted
from compliance.notes import Note
from compliance.radio.antennas.patterns import Pattern
from compliance.radio.earth.geodesy import Position
from compliance.radio.earth.surface import DRY_LAND
from compliance.radio.methods.method import Conditions, Corrections, DayOrNight, Transmitter
from compliance.rules.antenna_readings import (
    least_of_any_mast,
    least_pattern,
    pattern_under,
    with_like_losses,
    with_strong_antenna,
)
from compliance.rules.footing import (
    DRY_SOIL_MS_M,
    IDEAL_NULL_DB,
    SHORT_MOVE_KM,
    USUAL,
    WET_SOIL_MS_M,
    Footing,
)
from compliance.rules.moves import is_tolerated
from compliance.rules.networks import is_one_signal, network_of
from compliance.rules.service_areas.protection_ratios import in_one_network, network_name

RAISES_NOTHING = "The change raises the radiation in no direction, so it needs no agreement."
WITHOUT_NULLS = ("short-vertical", "assumed-short-vertical", "directional")


@dataclass(frozen=True, kw_only=True)
class Situation:
    """One change to one station under one plan, with all that the plan's rules need to know."""

    plan: Plan
    before: Station | None
    """As it is on record, where the plan has a record."""
    after: Station
    others: tuple[Station, ...]
    """As the register has them."""
    pending: tuple[Station, ...] = ()
    """As earlier foreign cases propose them. A rule is asked once more with them among `others`."""
    entries: tuple[RecordEntry, ...] = ()
    """The other stations on record. Without a record, the register's stand in for them."""
    on_any_record: tuple[Station, ...] = ()
    """The other stations on this plan's record or, if it has none, on another plan's."""
    has_record: bool = False
    has_neighbour: bool = True
    """Whether the record has a foreign station within reach of the site."""
    unlisted: Unlisted | None = None
    """The part of the band around the channel that the record plainly lacks."""
    earlier_sites: tuple[Position, ...] = ()
    """Those of `before`, as in `RecordEntry`."""
    amendments: tuple[Amendment, ...] = ()
    agreed_caps: tuple[AgreedCap, ...] = ()
    reference: Reference | None = None
    administrations: tuple[str, ...] = ()
    """Those that have any station of this band and season in the register."""
    sea_gain_db: float | None = None
    at: At | None = None
    """Points to try besides a rule's own."""
    footing: Footing = USUAL
    brief: bool = False
    """Only the outcome is wanted, without the paths that lead to it."""
    with_own_stations: bool = True
    """Whether the harm to the administration's own stations is wanted, which decides nothing."""
    verdict_only: bool = False
    """Where the verdict is certain without them, no fields are wanted."""
    tolerates_moves: bool = True
    """Whether the plan's tolerance for a move holds."""
    known: dict[Hashable, Any] = field(default_factory=dict, compare=False)
    """What has been worked out about the other stations. All footings of a change share it."""

    @property
    def rules(self) -> list[Rule]:
        """The plan's rules that bind the proposed station."""
        return [rule for rule in self.plan.rules if rule.periods_for(self.after)]

    @cached_property
    def recorded(self) -> tuple[Station, ...]:
        """The other stations that interfere, as they are on record."""
        home = self.after.administration
        return tuple(entry.station for entry in self.entries if entry.interferes_for(home))

    def rest_of_network(
        self, scope: Scope, period: DayOrNight, *, for_a_cap: bool = False
    ) -> list[Station]:
        """The other stations that share a limit on the field, or a cap, with the proposed one."""
        if scope != "network":
            return []
        network = self.on_air_with_it(period, for_a_cap=for_a_cap)
        return list(map(with_strong_antenna, network)) if self.footing.strong_others else network

    def on_air_with_it(
        self,
        period: DayOrNight,
        *,
        for_a_cap: bool,
        only: Callable[[Station], bool] = lambda _: True,
    ) -> list[Station]:
        """The administration's other stations on the channel, of the register and the record."""
        registered = [self.as_licensed(station) for station in self.others if only(station)]
        recorded = [self.as_on_air(station) for station in self.on_any_record if only(station)]
        return network_of(
            self.after, period, registered=registered, recorded=recorded, for_a_cap=for_a_cap
        )

    def as_on_air(self, station: Station) -> Station:
        """A row on record, for all the times at which it may be on the air."""
        if is_part_of_one_row(station, self.present_rows):
            return station
        return by_the_clock(station, self.present_rows)

    def as_licensed(self, station: Station) -> Station:
        """The same for a row of the register. It must take turns there, and on record too."""
        if station.period == "always" or not station.hours_utc:
            return station
        rows = (*self.others, self.after, *filter(None, [self.before]))
        if is_part_of_one_row(station, rows):
            return station
        return by_the_clock(by_the_clock(station, rows), self.present_rows)

    @cached_property
    def present_rows(self) -> tuple[Station, ...]:
        """The stations on record today, the one that changes among them."""
        recorded = (entry.station for entry in self.entries if not entry.superseded)
        return (*recorded, *filter(None, [self.before]))

    def in_network(self, station: Station, period: DayOrNight) -> bool:
        """Whether the station is on the proposed channel, for the same administration."""
        return (
            station.administration == self.after.administration
            and same_channel(station.frequency_khz, self.after.frequency_khz)
            and period in times_on_air(station)
        )

    def transmitter(self, station: Station) -> Transmitter:
        """The station as a method takes it, with the highest reading of what it radiates."""
        pattern = pattern_under(self.plan, station, integrated=self.footing.integrated_constants)
        changes = station.has_antenna(self.after.antenna) and station.is_transmitter_of(self.after)
        if changes and not station.horizon_known:
            pattern = station.pattern()  # the check is undetermined, and no guess may fail it
        if changes and self.footing.horizon_restored:
            pattern = pattern.with_horizon()
        if changes and self.footing.nulls_fill_upwards:
            pattern = pattern.spread_upwards()
        if changes and self.footing.null_floor_db:
            pattern = pattern.floored(self.footing.null_floor_db)
        own = station.administration == self.after.administration
        if own and self.counts_one_ray and station.antenna.kind not in WITHOUT_NULLS:
            pattern = _filled_below_lobes(pattern)
        return _transmitter_with(station, pattern)

    def former_transmitter(self, before: Station, after: Station | None) -> Transmitter:
        """The station before a change, with the lowest reading of what it radiates.

        If the change keeps the antenna, both share its errors, and so both take the highest
        reading.
        """
        if after and _keeps_antenna(before, after):
            return self.transmitter(before)
        return _transmitter_with(before, self._least_pattern(before, after))

    def _least_pattern(self, before: Station, after: Station | None) -> Pattern:
        reading = least_of_any_mast if self.footing.background.half_wave_masts else least_pattern
        return reading(self.plan, with_like_losses(self.plan, before, after) if after else before)

    @cached_property
    def counts_one_ray(self) -> bool:
        """Whether a method of the plan has one ray, and so sees no field in an ideal null."""
        methods = (self.plan.method_of(r) for r in self.plan.rules if isinstance(r, PredictingRule))
        return any(method.band == "lf-mf" and not method.through_the_night for method in methods)

    def conditions(
        self,
        rule: PredictingRule,
        station: Station,
        period: DayOrNight,
        *,
        towards: Station | None = None,
        helps: bool = False,
    ) -> Conditions:
        """The conditions on a station's paths, perhaps `towards` another one's service area.

        `helps` says that a higher field would help the proposal, so that soil which is not known
        must be read the other way.
        """
        unknown_ms_m = DRY_LAND.conductivity_ms_m
        if helps and self.footing.background.dry_soil:
            unknown_ms_m = DRY_SOIL_MS_M
        elif not helps and self.footing.wet_soil:
            unknown_ms_m = WET_SOIL_MS_M
        near_ms_m, far_ms_m = station.conductivity_ms_m or unknown_ms_m, None
        if towards:
            far_ms_m = towards.conductivity_ms_m or (min if helps else max)(near_ms_m, unknown_ms_m)
        stated = (station, towards or station) if self.footing.background.stated_soil else ()
        changes = not helps and same_site(station.position, self.after.position)
        return replace(
            self.plan.conditions_for(rule, station, period),
            surface=self.plan.surface_between(near_ms_m, far_ms_m, weakest=helps, stated=stated),
            corrections=self.corrections,
            sea_gain_db=self.sea_gain_db if changes else None,
            steeper_rays=self.footing.steeper_rays and not helps,
        )

    @property
    def corrections(self) -> Corrections:
        return Corrections(
            sea_gain=self.plan.sea_gain != self.footing.other_sea_gain,
            polarisation_loss=self.plan.polarisation_loss != self.footing.other_polarisation_loss,
        )

    @property
    def lack_of_reference(self) -> Note | None:
        return lack_of_reference(self.plan, self.reference)

    def credited_before(self, period: DayOrNight) -> Station | None:
        """The present station, where its field may be set against the proposed one."""
        return self.given_up and credited(self.given_up, self.after, period)

    @cached_property
    def given_up(self) -> Station | None:
        """The present station, unless another row keeps its transmitter on the air."""
        if self.before and leaves_a_twin(self.before, self.after, (*self.recorded, *self.others)):
            return None
        return self.before

    @cached_property
    def joins_network(self) -> bool:
        """Whether it becomes one signal with others: by a new name, a new channel or a move."""
        before, after = self.before, self.after
        if not (before and after.network):
            return False
        spans_km = {getattr(rule, "network_within_km", 0) for rule in self.plan.rules} - {0}
        if not spans_km:
            return False
        if after.network.casefold() != (before.network or "").casefold():
            return True
        for period, within_km in product(times_on_air(after), spans_km):
            rest = self.rest_of_signal(after, period, within_km)
            then = self.rest_of_signal(before, period, within_km)
            if not set(rest) <= set(then):
                return True
        return False

    @property
    def _leaves_protected_network(self) -> bool:
        """Whether it gives up a network's lower ratio, where its own country is protected."""
        before, after = self.before, self.after
        if not (before and before.network) or network_name(before) == network_name(after):
            return False
        rules = (rule for rule in self.plan.rules if isinstance(rule, StationRule))
        return any(after.administration in rule.protects for rule in rules)

    def rest_of_signal(
        self, member: Station, period: DayOrNight, within_km: float
    ) -> list[Station]:
        """Those on the air with the proposed station that are one signal with this state of it."""
        rows = self.on_air_with_it(period, for_a_cap=False, only=partial(in_one_network, member))
        others = [s for s in rows if not s.is_transmitter_of(member) or period in times_on_air(s)]
        return others if is_one_signal(within_km, [member, *others]) else []

    @cached_property
    def unraised_kw(self) -> float:
        """Up to this power the change raises the radiation at no azimuth or elevation.

        It is 0 unless frequency and site stay, and no hour is added (Geneva 1975, Art. 4, 3.2.9).
        A conversion to DRM takes the plan's cut.
        """
        before, after = self.before, self.after
        if not before or not on_air_whenever(before, after):
            return 0.0
        if self.joins_network or self._leaves_protected_network:
            return 0.0
        if before.frequency_khz != after.frequency_khz or not self._stays_in_place(before):
            return 0.0
        power_kw = before.power_kw * self.plan.conversion_factor(before, after)
        if before.power_assumed and after.antenna.kind in UNDESCRIBED and not after.stated_mv_m:
            return 0.0  # nothing tells what this transmitter would radiate
        if before.audio_class not in (None, after.audio_class):
            return 0.0
        # A cut in power is no such cut in the field where the pattern does not scale.
        scales = power_kw == before.power_kw or after.power_kw >= after.antenna.scales_from_kw
        if scales and before.antenna == after.antenna and _keeps_antenna(before, after):
            return power_kw
        if before.has_unknown_pattern:
            return 0.0  # only a bound is known of it
        if not (before.radiation_known and after.radiation_known):
            return 0.0
        old = self._least_pattern(before, after)
        new = pattern_under(self.plan, after, integrated=self.footing.integrated_constants)
        if self.footing.null_floor_db:
            new = new.floored(self.footing.null_floor_db)
        return power_kw * _least_ratio(old, new) ** 2

    def _stays_in_place(self, before: Station) -> bool:
        """Whether it keeps its site, or moves within the plan's tolerance.

        A row that leaves its transmitter on the air does not move, but adds another.
        """
        if before.position == self.after.position:
            return True
        same_transmitter = filter(before.is_transmitter_of, (*self.recorded, *self.others))
        if leaves_a_twin(before, self.after, same_transmitter):
            return False
        may_move = self.tolerates_moves and self.plan.tolerates_moves
        return may_move and is_tolerated(self.plan, before, self.after.position, self.earlier_sites)

    @property
    def raises_nothing(self) -> bool:
        return self.after.power_kw <= self.unraised_kw * (1 + ROUNDING_NOISE)

    @property
    def only_rises_count(self) -> bool:
        """Whether no rule sets a fixed limit on what the station radiates."""
        about_rises = ("coordination-distance", "channel-raster", "class-power-cap")
        return self.has_record and all(
            rule.kind in about_rises
            or (isinstance(rule, StationRule) and rule.needs_record)
            or (rule.kind == "power-cap" and rule.measure == "power")
            for rule in self.plan.rules
            if rule.periods_for(self.after)
        )

    def nobody_to_ask(self, rule: Rule, reason: str) -> Finding:
        """A compliant finding that concerns no partner and sets no limit."""
        return Finding(
            **self.cite(rule),
            administration=self.after.administration,
            verdict="compliant",
            max_power_kw=None,
            reason=reason,
        )

    def undetermined(self, rule: Rule, reason: str) -> Finding:
        """A finding that the rule cannot be judged, for this reason."""
        return self.nobody_to_ask(rule, reason).model_copy(update={"verdict": "undetermined"})

    def undetermined_by(self, rule: Rule, note: Note) -> Finding:
        """An undetermined finding that keeps the note's code and mend."""
        finding = self.undetermined(rule, note.text)
        return finding.model_copy(update={"note_code": note.code, "mend": note.mend})

    def unless_unraised(self, unknown: Finding) -> Finding:
        """The undetermined finding, or a compliant one while the change raises nothing."""
        within = {
            "verdict": "compliant",
            "breach": "undetermined",
            "max_power_kw": admissible_kw(self.unraised_kw),
        }
        return unknown.model_copy(update=within) if self.raises_nothing else unknown

    def cite(self, rule: Rule) -> dict[str, Any]:
        """The keys by which a finding names its rule."""
        figures = () if rule.provisional else rule.provisional_for(self.after, self.unusual_others)
        return {
            "plan": self.plan.id,
            "rule": rule.id,
            "kind": rule.kind,
            "source": rule.source,
            "provisional": rule.provisional or bool(figures),
            "provisional_figures": figures,
        }

    @cached_property
    def unusual_others(self) -> list[Station]:
        """Those with DRM or a sky-wave service."""
        rows = (*self.others, *self.pending, *self.on_any_record)
        return [row for row in rows if row.is_digital or row.sky_wave_service]


def credited(before: Station, after: Station, period: DayOrNight) -> Station | None:
    """A station as it may be set against what it becomes, or None if it may not.

    It may not for hours in which it is silent, nor if only a bound is known, which the change does
    not share. What the change tells about the same site's soil and the audio class corrects it.
    After a move to unknown soil, or a short move, its own counts as no better than the new.
    """
    if period not in times_on_air(before) or not before.schedule.covers(after.schedule):
        return None
    moved = not same_site(before.position, after.position)
    if before.has_unknown_pattern and (moved or not _keeps_antenna(before, after)):
        return None
    if not before.horizon_known and not _keeps_antenna(before, after):
        return None
    soil_ms_m = before.conductivity_ms_m if moved else after.conductivity_ms_m
    if moved and soil_ms_m and not after.conductivity_ms_m:
        soil_ms_m = min(soil_ms_m, DRY_LAND.conductivity_ms_m)
    if (
        moved
        and after.conductivity_ms_m
        and same_site(before.position, after.position, SHORT_MOVE_KM)
    ):
        soil_ms_m = min(soil_ms_m or DRY_LAND.conductivity_ms_m, after.conductivity_ms_m)
    audio_class = before.audio_class or after.audio_class
    return before.model_copy(update={"conductivity_ms_m": soil_ms_m, "audio_class": audio_class})


def _keeps_antenna(before: Station, after: Station) -> bool:
    """Whether the antenna and any stated gain stay the same, though perhaps turned."""
    same_gain = math.isclose(before.stated_mv_m, after.stated_mv_m, rel_tol=ROUNDING_NOISE)
    return same_gain and before.has_antenna(after.antenna)


def _transmitter_with(station: Station, pattern: Pattern) -> Transmitter:
    return Transmitter(
        position=station.position, frequency_khz=station.frequency_khz, pattern=pattern
    )


@lru_cache(maxsize=256)
def _filled_below_lobes(pattern: Pattern) -> Pattern:
    return pattern.filled_below_lobes(IDEAL_NULL_DB)


@lru_cache(maxsize=64)
def _least_ratio(old: Pattern, new: Pattern) -> float:
    """Of the old pattern's field to the new one's, in any direction. Every doubt asks for it."""
    directions = np.radians(np.arange(0, 90, 0.25)), np.radians(np.arange(0, 360, 0.5))[:, None]
    if old.omnidirectional and new.omnidirectional:
        directions = directions[0], directions[1][:1]
    then, now = old.field_mv_m(*directions), new.field_mv_m(*directions)
    return float(np.min(then[now > 0] / now[now > 0]))
