"""A treaty as data: its channels, protected points and rules."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.errors import suggest
from compliance.model.administrations import Symbol, administrations
from compliance.model.antenna.base import Constant, Dipoles, Wavelengths
from compliance.model.antenna.simple import DipoleArray, Vertical
from compliance.model.antenna.towers import LossOhm
from compliance.model.base import (
    ConductivityMsM,
    Date,
    Figures,
    Flag,
    FrequencyKhz,
    Frozen,
    Latitude,
    Longitude,
    Name,
    Number,
    Permittivity,
    Text,
    unwritten_at,
)
from compliance.model.letters.citation import Citation
from compliance.model.measurements.curve import Curve
from compliance.model.plan.contour_checks import check_contour_rules
from compliance.model.plan.editions import EditionChange, EditionNumber
from compliance.model.plan.geography import Area, GroundMap
from compliance.model.plan.mapped_soil import land_map
from compliance.model.plan.maps import MapKind, MapName, WorldMap
from compliance.model.plan.rule import MethodName, PredictingRule, StationRule, Symbols
from compliance.model.plan.service_terms import ProtectionRatio, ServiceRule, UsableFieldIncrease
from compliance.model.plan.terms import AnyRule, FieldRule
from compliance.model.plan.zones import TimeGroup, Zone
from compliance.model.stations.schedule import shared_spans
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.model.time_limit import TimeLimit
from compliance.model.wording import exact, khz, listed
from compliance.notes import Mend, Note
from compliance.radio.antennas.patterns import wavelength_m
from compliance.radio.earth.geodesy import Position
from compliance.radio.earth.regions import is_in_region_2
from compliance.radio.earth.surface import DRY_LAND, SEA_WATER, Surface
from compliance.radio.earth.territories import Territory, country_at, territory
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import Conditions, Corrections, DayOrNight, Method
from compliance.radio.waves.smooth_earth import Ground

HF_NEIGHBOURS_KHZ = 10 + SAME_CHANNEL_KHZ
"""A short-wave check lists the transmissions up to 10 kHz away, whatever the rules."""
Weeks = Annotated[int, Field(strict=True, ge=1, le=520)]
DayCount = Annotated[int, Field(strict=True, ge=1, le=3650)]


class Channel(Frozen):
    frequency_khz: FrequencyKhz
    administrations: Symbols
    source: Text


class Band(Frozen):
    from_khz: FrequencyKhz
    to_khz: FrequencyKhz
    regions: tuple[Literal[1, 2, 3], ...] = (1, 2, 3)


class ProtectedPoint(Frozen):
    name: Name
    administration: Symbol
    latitude: Latitude
    longitude: Longitude


class AcceptedAntenna(Frozen):
    """An antenna whose declared constant the plan accepts, though its pattern's is higher."""

    kind: Literal["short-vertical", "vertical", "dipole-array"]
    dipoles_per_row: Dipoles | None = None
    height_wavelengths: Wavelengths | None = None
    declared_k_mv_m: Constant
    source: Text

    @model_validator(mode="after")
    def _is_fully_described(self) -> Self:
        wanted = {
            "dipoles_per_row": self.kind == "dipole-array",
            "height_wavelengths": self.kind != "short-vertical",
        }
        for key, needed in wanted.items():
            if needed != (getattr(self, key) is not None):
                raise ValueError(f'a {self.kind} {"needs" if needed else "takes no"} "{key}".')
        return self

    def describes(self, station: Station) -> bool:
        antenna = station.antenna
        if (antenna.kind, antenna.declared_k_mv_m) != (self.kind, self.declared_k_mv_m):
            return False
        if not isinstance(antenna, Vertical | DipoleArray):
            return True
        sizes = [(antenna.electrical_height(station.frequency_khz), self.height_wavelengths or 0)]
        if isinstance(antenna, DipoleArray):
            sizes.append((antenna.dipoles_per_row, self.dipoles_per_row or 0))
            if antenna.dipole_length_m:
                sizes.append((antenna.dipole_length_m, wavelength_m(station.frequency_khz) / 2))
        # The tolerance allows for sizes in metres, rounded to the decimetre.
        return all(math.isclose(*pair, rel_tol=0.002) for pair in sizes)


class Plan(Frozen):
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$", max_length=64)]
    title: Text
    short_title: Name | None = None
    note: Text | None = None
    edition: Annotated[EditionNumber, unwritten_at(1)] = 1
    """Of the plan file. A register with a lower one than the bundled file is told so."""
    changes: Annotated[tuple[EditionChange, ...], unwritten_at(())] = ()
    valid_from: Date | None = None
    valid_until: Date | None = None
    method: MethodName | None = None
    method_constants: Figures = ()
    sea_gain: Annotated[Flag, unwritten_at(True)] = True
    polarisation_loss: Annotated[Flag, unwritten_at(True)] = True
    """These two count under a method that leaves the choice."""
    curve: Curve | None = None
    """For the method of that name."""
    conductivity_ms_m: ConductivityMsM | None = None
    permittivity: Permittivity | None = None
    sea_conductivity_ms_m: ConductivityMsM | None = None
    ground_map: GroundMap | None = None
    office_maps: Annotated[tuple[MapName, ...], unwritten_at(())] = ()
    """Those of the office's maps that it computes with. The register adds them; no file does."""
    reply_weeks: Weeks | None = None
    reply_days: Annotated[DayCount | None, unwritten_at(None)] = None
    information_weeks: Weeks | None = None
    """More time for an administration that has asked for information."""
    silence_is_consent: Flag = False
    pending_days: Annotated[DayCount | None, unwritten_at(None)] = None
    """A proposal must protect the pending foreign ones that were received this long before it."""
    time_limit: Annotated[TimeLimit | None, unwritten_at(None)] = None
    letters: Annotated[Citation | None, unwritten_at(None)] = None
    digital_cut_db: Annotated[Annotated[Number, Field(ge=0, le=100)] | None, unwritten_at(None)] = (
        None
    )
    """An analogue assignment may become a digital one that radiates this much less."""
    move_tolerance_km: Annotated[Annotated[Number, Field(ge=0, le=100)], unwritten_at(0)] = 0
    """A move no longer than this needs no agreement, if the radiation does not rise."""
    move_border_share: Annotated[Annotated[Number, Field(ge=0, le=1)], unwritten_at(0)] = 0
    move_longest_km: Annotated[Annotated[Number, Field(ge=0, le=100)], unwritten_at(0)] = 0
    """Nor does one within that share of the distance to foreign land, up to this length."""
    tower_loss_ohm: Annotated[LossOhm | None, unwritten_at(None)] = None
    """The loss resistance of each tower, which lowers the constant of towers and their arrays."""
    channel_list: Literal["partial", "complete", "none"] = "partial"
    """`none` is for a treaty that only sets limits and allots no channel."""
    channel_width_khz: Annotated[Number, Field(gt=0, le=1e6), unwritten_at(9)] = 9
    """A station closer than this to a rule's channel overlaps it, and the check says so."""
    bands: tuple[Band, ...] = ()
    """What the plan governs; everything if left out."""
    channels: tuple[Channel, ...] = ()
    points: tuple[ProtectedPoint, ...] = ()
    areas: tuple[Area, ...] = ()
    accepted_antennas: tuple[AcceptedAntenna, ...] = ()
    zones: Annotated[tuple[Zone, ...], unwritten_at(())] = ()
    time_groups: Annotated[tuple[TimeGroup, ...], unwritten_at(())] = ()
    rules: tuple[AnyRule, ...] = ()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValueError('"valid_until" lies before "valid_from". Correct one of them.')
        if self.reply_weeks and self.reply_days:
            raise ValueError('"reply_weeks" and "reply_days" both give the time. Keep one.')
        has_reply_time = self.reply_weeks or self.reply_days
        if (self.silence_is_consent or self.information_weeks) and not has_reply_time:
            raise ValueError(
                'the terms of coordination need "reply_weeks" or "reply_days". Add one.'
            )
        if bool(self.move_border_share) != bool(self.move_longest_km):
            raise ValueError('"move_border_share" and "move_longest_km" go together. Give both.')
        if 0 < self.move_longest_km < self.move_tolerance_km:
            raise ValueError('"move_longest_km" is below "move_tolerance_km". Correct one of them.')
        if any(change.edition > self.edition for change in self.changes):
            raise ValueError('"changes" tells of an edition after this one. Raise "edition".')
        if self.channel_list == "none" and self.channels:
            raise ValueError('channel_list = "none" contradicts the channels. Remove one of them.')
        for what, keys in (
            ("channel", [khz(channel.frequency_khz) for channel in self.channels]),
            ("area of", [area.administration for area in self.areas]),
            ("rule", [rule.id for rule in self.rules]),
        ):
            for key, count in Counter(keys).items():
                if count > 1:
                    raise ValueError(f'the {what} "{key}" stands {count} times. Keep one.')
        for rule in self.rules:
            if isinstance(rule, PredictingRule):
                self._can_predict(rule)
            if isinstance(rule, FieldRule):
                self._can_apply(rule)
        check_contour_rules(self.rules, self.zones, self.time_groups, self.method)
        known = METHODS[self.method].constants if self.method else {}
        for name, value in self.method_constants:
            if name not in known or value < 0:
                mend = suggest(name, known) if known and value >= 0 else "Remove it."
                raise ValueError(f'"method_constants": {name} = {value:g} cannot be used. {mend}')
        return self

    def _can_predict(self, rule: PredictingRule) -> None:
        if not (rule.method or self.method):
            raise ValueError(f'the rule "{rule.id}" needs a "method". Give it, or the plan, one.')
        if rule.time_percent not in (None, *(method := self.method_of(rule)).time_percents):
            raise ValueError(
                f'the rule "{rule.id}" asks for {rule.time_percent:g} % of the time, which '
                f"{method.name} does not give. It gives {listed(map(exact, method.time_percents))}."
            )
        if method.name == "curve" and not self.curve:
            raise ValueError('the method curve needs its file. Add curve = "FILE.toml".')
        at_points = isinstance(rule, ProtectionRatio) and rule.at == "named-points"
        if isinstance(rule, ServiceRule) and not method.service_areas and not at_points:
            raise ValueError(
                f'the rule "{rule.id}" needs service areas, which {method.name} does not give. '
                'Take a protection-ratio with at = "named-points".'
            )
        partners = () if method.band == "hf" else getattr(rule, "protects", ())
        if at_points and not (self.points and all(map(self.points_in, partners))):
            raise ValueError(f'the rule "{rule.id}" needs [[points]] in each partner. Add them.')

    def _can_apply(self, rule: FieldRule) -> None:
        if rule.binds in rule.protects:
            raise ValueError(
                f'the rule "{rule.id}" binds {rule.binds} and protects it too. '
                'Remove it from "protects".'
            )
        for partner in rule.protects:
            if rule.at == "named-points" and not self.points_in(partner):
                raise ValueError(
                    f'the rule "{rule.id}" protects named points of {partner}, but the plan '
                    'names none. Add [[points]], or set at = "nearest-point".'
                )

    def __hash__(self) -> int:
        """Of its id only, as hashing all its rules would cost more than any cache saves."""
        return hash(self.id)

    @property
    def name(self) -> str:
        return self.short_title or self.title

    @property
    def tolerates_moves(self) -> bool:
        return bool(self.move_tolerance_km or self.move_border_share)

    @property
    def validity(self) -> str:
        ends = (("from", self.valid_from), ("until", self.valid_until))
        return " ".join(f"{word} {date}" for word, date in ends if date) or "at all dates"

    def method_of(self, rule: PredictingRule) -> Method:
        return METHODS[rule.method or self.method or ""]

    def conditions_for(
        self, rule: PredictingRule, station: Station, period: DayOrNight
    ) -> Conditions:
        method = self.method_of(rule)
        return Conditions(
            period=period,
            surface=self.surface_for(station),
            time_percent=rule.time_percent or method.time_percents[0],
            curve=self.curve.figures if self.curve else None,
            spans=shared_spans(station.schedule) if method.band == "hf" else None,
            corrections=Corrections(self.sea_gain, self.polarisation_loss),
            constants=self.method_constants if rule.method in (None, self.method) else (),
        )

    def time_percent_among(self, rule: PredictingRule, *administrations: str) -> float:
        """The share of the time for which they all reckon each other's sky waves."""
        groups = (g for g in self.time_groups if set(administrations) <= set(g.administrations))
        return next((g.time_percent for g in groups), self.method_of(rule).time_percents[0])

    @property
    def classes(self) -> list[str]:
        """The classes of station that its rules name."""
        return sorted({name for rule in self.rules for name in getattr(rule, "classes", ())})

    def conversion_factor(self, before: Station, after: Station) -> float:
        """The share of its radiation that a station may keep through a change of modulation."""
        if before.is_digital == after.is_digital:
            return 1
        if after.is_digital and self.digital_cut_db is not None:
            return 10 ** (-self.digital_cut_db / 10)
        return 0

    def governs(self, station: Station) -> bool:
        return bool(self.bands_of(station.administration, station.frequency_khz)) or not self.bands

    def protects(self, station: Station) -> bool:
        """Whether it governs the station, or would if a site in Region 2 had its area's symbol."""
        return self.governs(station) or self.protects_overseas(
            station.frequency_khz, station.position
        )

    def protects_overseas(self, frequency_khz: float, site: Position) -> bool:
        """Whether the site is in Region 2, and the frequency in one of the plan's bands there."""
        bands = (band for band in self.bands if 2 in band.regions)
        in_band = any(band.from_khz <= frequency_khz <= band.to_khz for band in bands)
        return in_band and is_in_region_2(site)

    def area_of(self, station: Station) -> str:
        """Its administration or, for one that it protects overseas, the symbol of its site."""
        overseas = None if self.governs(station) else country_at(station.position)
        return overseas or station.administration

    def bands_of(self, administration: str, frequency_khz: float) -> list[Band]:
        """Those of the plan's bands that hold the frequency, in the administration's Region."""
        region = administrations()[administration].region
        return [
            band
            for band in self.bands
            if band.from_khz <= frequency_khz <= band.to_khz and region in band.regions
        ]

    @property
    def reach_khz(self) -> float:
        least_khz = HF_NEIGHBOURS_KHZ if self.is_short_wave else 0
        return max([least_khz, *(rule.reach_khz for rule in self.rules)])

    @property
    def fixed_reach_khz(self) -> float:
        """The reach of the rules that do not compare a station with what it was."""
        return max(
            (
                r.reach_khz
                for r in self.rules
                if not (isinstance(r, StationRule) and r.needs_record)
            ),
            default=0,
        )

    @property
    def is_short_wave(self) -> bool:
        rules = (rule for rule in self.rules if isinstance(rule, PredictingRule))
        return any(self.method_of(rule).band == "hf" for rule in rules)

    @property
    def referenced_rules(self) -> list[StationRule]:
        """Those that need a reference situation."""
        return [rule for rule in self.rules if isinstance(rule, StationRule) and rule.needs_record]

    @property
    def traced_rules(self) -> list[UsableFieldIncrease]:
        """Those whose service boundaries are kept on record."""
        return [rule for rule in self.rules if isinstance(rule, UsableFieldIncrease)]

    def surface_for(self, station: Station) -> Surface:
        return self.surface_between(station.conductivity_ms_m or DRY_LAND.conductivity_ms_m)

    def surface_between(
        self,
        near_ms_m: float,
        far_ms_m: float | None = None,
        *,
        weakest: bool = False,
        stated: Sequence[Station] = (),
    ) -> Surface:
        """The ground of a path, given the soil at its start and perhaps at its end.

        Where the treaty names the land's conductivity, no station's own can loosen it. A map of
        regions takes the place of the far end's figure. Under a map of the ITU's, both figures
        count only on land that it lacks, and `weakest` and `stated` are as in `land_map`.
        """
        permittivity = self.permittivity or DRY_LAND.permittivity
        sea_ms_m = self.sea_conductivity_ms_m or SEA_WATER.conductivity_ms_m
        regions = self.ground_map.raster if self.ground_map and self.ground_map.regions else None
        if self.conductivity_ms_m or regions or far_ms_m == near_ms_m:
            far_ms_m = None
        cells, stated = self.soil_map, () if self.conductivity_ms_m else stated
        mapped = cells and land_map(cells, permittivity, weakest=weakest, stated=stated)
        surface = Surface(
            land=Ground(self.conductivity_ms_m or near_ms_m, permittivity),
            sea=Ground(sea_ms_m, SEA_WATER.permittivity),
            map=mapped or regions,
            far_land=Ground(far_ms_m, permittivity) if far_ms_m else None,
        )
        return METHODS[self.method].surface(surface) if self.method else surface

    @property
    def soil_map(self) -> MapName | None:
        """The map in the ITU's form that gives its ground: its own, or else the office's."""
        return self.ground_map.cells if self.ground_map else self.office_map("conductivity")

    def office_map(self, kind: MapKind) -> MapName | None:
        return next((name for name in self.office_maps if name.kind == kind), None)

    @property
    def maps(self) -> list[MapName]:
        """All that it names and does not hold."""
        return list(filter(None, [self.soil_map, self.office_map("noise-zones")]))

    def in_office(self, maps: Sequence[WorldMap]) -> Self:
        """The plan with those of the office's maps that it has a use for. Its own ground wins."""
        methods = [self.method_of(r) for r in self.rules if isinstance(r, PredictingRule)]
        methods += [METHODS[self.method]] if self.method else []
        takes = {
            "conductivity": not (self.conductivity_ms_m or self.ground_map)
            and any(method.band != "above" for method in methods),
            "noise-zones": any(isinstance(r, ServiceRule) and r.noise_zones for r in self.rules),
        }
        names = tuple(each.name for each in maps if takes[each.summary.kind])
        return self.model_copy(update={"office_maps": names})

    def with_cells(self, maps: Sequence[WorldMap]) -> Self:
        """A plan that was read back, with those of the maps it names that are among these."""
        own = self.ground_map
        if own and own.cells:
            own = own.model_copy(update={"cells": own.cells.found_among(maps)})
        names = tuple(name.found_among(maps) for name in self.office_maps)
        return self.model_copy(update={"ground_map": own, "office_maps": names})

    def territory_of(self, administration: str) -> Territory:
        areas = [area for area in self.areas if area.administration == administration]
        return areas[0].territory if areas else territory(administration)

    def in_force(self, date: datetime.date) -> bool:
        return (self.valid_from or date) <= date <= (self.valid_until or date)

    def first_day_in(self, first: datetime.date, last: datetime.date) -> datetime.date | None:
        """The first of those days on which it is in force, if any."""
        day = max(first, self.valid_from or first)
        return day if day <= last and self.in_force(day) else None

    def points_in(self, administration: str) -> list[ProtectedPoint]:
        return [point for point in self.points if point.administration == administration]

    def likely_slips(self) -> list[Note]:
        """Rules that can bind no station which the plan admits, as a typing error leaves them."""
        return [
            Note(
                "rule-binds-nobody",
                f'The rule "{rule.id}" of {self.name} fits none of the plan\'s channels and their '
                "administrations.",
                mend=Mend("correct-rule"),
            )
            for rule in self.rules
            if self.channel_list != "none"
            and not any(
                any(
                    same_channel(own, channel.frequency_khz)
                    for own in rule.channels_khz or [channel.frequency_khz]
                )
                and rule.binds in (None, *channel.administrations)
                for channel in self.channels
            )
        ]
