"""What a protected station may claim of a proposal, and what the proposal may keep in any case."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compliance.model.plan.contour_terms import ContourRule
from compliance.model.stations.station import DUPLICATE_KM, Station, same_site
from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.surface import Surface
from compliance.radio.levels import Floats, decibels, power_ratio, root_sum_square
from compliance.radio.methods.method import Conditions, DayOrNight, Transmitter, Wave
from compliance.rules.contours.outline import Contour, Spots
from compliance.rules.footing import SHORT_MOVE_KM
from compliance.rules.service_areas.service_points import StationField, field_of, margin_db
from compliance.rules.situation import Situation


@dataclass(frozen=True, kw_only=True)
class Claim:
    """The protection of one station at one time of day."""

    contour: Contour
    on_record: bool
    time_percent: float
    ratio_db: Callable[[Station], float | None]
    """Against a state of the proposed station; None if the rule does not concern that state."""
    permitted_dbuv_m: Callable[[Spots], Floats]
    """The field that a new station may give on the contour."""
    least_dbuv_m: float
    """That is nowhere less than this, unless the proposed station lies within the contour."""
    details: Callable[[Spots], dict[str, Any]]
    """The rule's own keys of a `ContourPoint`, at a single point."""
    stronger_within: Callable[[float], Spots] | None = None
    """Finds points within the contour at which the proposed field exceeds a level."""
    poorer_soil_counts: bool = True
    """Whether the station's soil holds on its half of a path, if the transmitter's is better."""

    @property
    def station(self) -> Station:
        return self.contour.station


class Limits(NamedTuple):
    """The proposed station's field at some points, and the parts of its limit, in dBµV/m."""

    field: StationField
    permitted: Floats
    network: Floats
    before: Floats
    accepted: Floats
    limit: Floats

    @property
    def margin_db(self) -> Floats:
        return margin_db(self.field, self.limit)


@dataclass(frozen=True, kw_only=True)
class Emission:
    """The proposed station as one rule sees it at one time of day."""

    rule: ContourRule
    situation: Situation
    period: DayOrNight
    wave: Wave | None
    """None counts all that arrive."""
    network: tuple[Station, ...] = ()
    """The other transmitters that are one signal with it."""

    @cached_property
    def transmitters(self) -> dict[Station, Transmitter]:
        stations = (self.situation.after, *self.network)
        return {station: self.situation.transmitter(station) for station in stations}

    def conditions(self, claim: Claim, station: Station, *, helps: bool = False) -> Conditions:
        usual = self.situation.conditions(
            self.rule, station, self.period, towards=claim.station, helps=helps
        )
        if not (helps or claim.poorer_soil_counts) and _ends_on_poorer_soil(usual.surface):
            usual = replace(usual, surface=replace(usual.surface, far_land=None))
        return replace(
            usual, only=self.wave, time_percent=claim.time_percent, lowest_of_the_night=helps
        )

    def on_either_soil(self, claims: Sequence[Claim]) -> list[Claim]:
        """The claims, and once more without it those whose poorer soil weakens the proposed field.

        Nobody knows where the soil changes. The better one gives the higher field, but on the
        poorer one a move raises it more.
        """
        if self.wave == "sky-wave":
            return list(claims)
        by_soil = {claim.station.conductivity_ms_m: claim for claim in claims}
        poorer = {
            soil_ms_m
            for soil_ms_m, claim in by_soil.items()
            for station in self.transmitters
            if _ends_on_poorer_soil(self.conditions(claim, station).surface)
        }
        again = (claim for claim in claims if claim.station.conductivity_ms_m in poorer)
        return [*claims, *(replace(claim, poorer_soil_counts=False) for claim in again)]

    def limits(self, claim: Claim, spots: Spots) -> Limits:
        """What is permitted less the network's part, but no less than what is accepted."""
        after, points = self.situation.after, spots.points
        field, *others = (
            field_of(
                self.rule,
                self.situation,
                station,
                points,
                self.conditions(claim, station),
                transmitter,
            )
            for station, transmitter in self.transmitters.items()
            if station is after or not station.is_transmitter_of(claim.station)
        )
        nothing = np.full(spots.places.size, -np.inf)
        network = root_sum_square([nothing, *(other.dbuv_m for other in others)])
        permitted = claim.permitted_dbuv_m(spots)
        left = decibels(np.maximum(power_ratio(permitted) - power_ratio(network), 0))
        earlier = [self._earlier(claim, state, points) for state in self._former]
        before = earlier[0][0] if earlier else nothing
        accepted = (
            np.min([level + gain_db for level, gain_db in earlier], axis=0) if earlier else nothing
        )
        if others and self.situation.joins_network:  # its accepted field must now hold theirs too
            accepted = decibels(np.maximum(power_ratio(accepted) - power_ratio(network), 0))
        unraised = field.dbuv_m + decibels(self.situation.unraised_kw / after.power_kw)
        accepted = np.fmax(accepted, unraised)
        return Limits(field, permitted, network, before, accepted, np.maximum(left, accepted))

    def _earlier(self, claim: Claim, state: Station, points: Points) -> tuple[Floats, float]:
        """The field of an earlier state, and how much more its protection ratio weighed."""
        situation, after = self.situation, self.situation.after
        stays = same_site(state.position, after.position, SHORT_MOVE_KM)
        conditions = self.conditions(claim, state, helps=not stays)
        field = field_of(self.rule, situation, state, points, conditions, self._former[state])
        then_db, now_db = claim.ratio_db(state), claim.ratio_db(after)
        assert now_db is not None
        gain_db = -np.inf if then_db is None else then_db - now_db
        return np.where(field.known, field.dbuv_m, -np.inf), gain_db

    @cached_property
    def _former(self) -> dict[Station, Transmitter]:
        """The station on record, and at each site that it has left with nobody's agreement.

        A tolerated move may raise the interference, and that must buy nothing for the next change.
        """
        situation = self.situation
        then = situation.credited_before(self.period)
        if then is None or then.is_digital != situation.after.is_digital:
            return {}
        near = (s for s in situation.earlier_sites if same_site(s, then.position, DUPLICATE_KM))
        states = [then, *(then.model_copy(update=site._asdict()) for site in near)]
        return {state: situation.former_transmitter(state, situation.after) for state in states}


def _ends_on_poorer_soil(surface: Surface) -> bool:
    far = surface.far_land
    return far is not None and far.conductivity_ms_m < surface.land.conductivity_ms_m
