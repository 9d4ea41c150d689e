"""The assumptions of a check that can be turned against the proposal, each with its sentence."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

from compliance.model.administrations import country
from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import FieldFinding, ServiceFinding
from compliance.model.plan.terms import FieldRule, PredictingRule, ServiceRule
from compliance.model.stations.assumptions import has_silent_horizon
from compliance.model.wording import listed, site
from compliance.radio.methods.method import band_of, is_lf
from compliance.rules.antenna_readings import declared_counts, has_unknown_mast, shortfall_db
from compliance.rules.footing import (
    DRY_SOIL_MS_M,
    FINE_RADIALS,
    IDEAL_NULL_DB,
    QUIETEST,
    USUAL,
    WET_SOIL_MS_M,
    Background,
    Footing,
)
from compliance.rules.situation import WITHOUT_NULLS, Situation
from compliance.rules.territories.protected_points import NEAREST
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.kinder_facts import unstated_soil_ms_m
from compliance.studies.check.maps import states_other_soil
from compliance.studies.check.situations import situations

_SHORT_WAVE_GROUND_KM = 500
"""Beyond this, no soil carries a short wave along the ground."""
_MOST_SEARCHED = 12
"""With more paths than this from a network to its partners, and at HF, a check searches a whole
territory only on request."""


class Supposition(NamedTuple):
    code: str
    footing: Footing
    text: str | Callable[[Judgement], str]
    """The sentence, or what makes it from the outcome."""
    settled_by: str
    includes: tuple[str, ...] = ()
    """The codes of the milder suppositions that are part of it."""


ALL_ABOUT_OTHERS = Supposition(
    "background",
    Footing(wet_soil=True, background=QUIETEST),
    "All doubts about unknown soil and other stations hold together.",
    "the other stations' soil, antennas, networks and audio classes",
)


def is_about_others(supposition: Supposition) -> bool:
    """Whether it supposes nothing but a part of `ALL_ABOUT_OTHERS`, or finer boundaries with it."""
    footing = supposition.footing
    rest = replace(footing, wet_soil=False, background=USUAL.background)
    return rest == USUAL and supposition.code != "radials"


def suppositions(inputs: Inputs, usual: Judgement) -> list[Supposition]:
    """The suppositions that could matter to this check, each after all that it includes."""
    cases = situations(inputs)
    antenna, ground = list(_about_the_antenna(cases)), list(_about_the_ground(cases, usual))
    background = list(_about_the_background(cases, usual))
    corrections = list(_about_the_corrections(cases))
    return [
        *_about_constants_and_points(inputs, usual),
        *antenna,
        *_together(antenna, "antenna", "All doubts about the antenna hold together."),
        *ground,
        *_together(ground, "ground", "All doubts about soil and boundaries hold together."),
        *background,
        *_together(background, "background", "All doubts about other stations hold together."),
        *corrections,
        *_together(corrections, "corrections", "Both corrections of the sky wave are otherwise."),
    ]


def is_left_unsearched(inputs: Inputs, usual: Judgement) -> bool:
    """Whether a search of the partners' whole territories could matter, but would take too long."""
    cases = situations(inputs)
    kinds = {rule.kind for rule in _field_rules(cases)}
    paths = sum(
        len(f.contributions)
        for f in usual.findings
        if isinstance(f, FieldFinding) and f.kind in kinds
    )
    costly = paths > _MOST_SEARCHED or any(case.plan.is_short_wave for case in cases)
    return costly and _could_search(inputs, cases)


def _field_rules(cases: Sequence[Situation]) -> list[FieldRule]:
    return [rule for case in cases for rule in case.rules if isinstance(rule, FieldRule)]


def _could_search(inputs: Inputs, cases: Sequence[Situation]) -> bool:
    return any("whole-territory" not in (inputs.at, rule.at) for rule in _field_rules(cases))


def _together(parts: Sequence[Supposition], code: str, text: str) -> list[Supposition]:
    if len(parts) < 2:
        return []
    background = Background(**_turned([part.footing.background for part in parts]))
    footing = replace(Footing(**_turned([part.footing for part in parts])), background=background)
    settled_by = "; ".join(dict.fromkeys(part.settled_by for part in parts))
    return [Supposition(code, footing, text, settled_by, tuple(part.code for part in parts))]


def _turned(parts: Sequence[Footing] | Sequence[Background]) -> dict[str, Any]:
    """Every setting that any of them turns."""
    settings = ((key.name, getattr(part, key.name)) for part in parts for key in fields(part))
    return {name: value for name, value in settings if value}


def _about_constants_and_points(inputs: Inputs, usual: Judgement) -> Iterator[Supposition]:
    cases = situations(inputs)
    measured, agreed = "a measurement of the antenna", "the partner's word on the points"
    if lenient := _lenient_constants(inputs):
        yield Supposition("pattern-constant", Footing(integrated_constants=True), lenient, measured)
    places = []
    if inputs.at in (None, "named-points") and any(
        rule.at == "named-points" for rule in _field_rules(cases)
    ):
        places.append(Supposition("nearest-point", Footing(at="nearest-point"), _nearer, agreed))
    if _could_search(inputs, cases) and not is_left_unsearched(inputs, usual):
        whole = Footing(at="whole-territory")
        places.append(Supposition("whole-territory", whole, _worst, agreed, ("nearest-point",)))
    for place in places:
        yield place
        if lenient:
            point = "nearest" if place.code == "nearest-point" else "worst"
            yield Supposition(
                f"{place.code}+pattern-constant",
                replace(place.footing, integrated_constants=True),
                f"The {point} point and the pattern's constant count together.",
                f"{measured}; {agreed}",
                ("pattern-constant", place.code, "nearest-point+pattern-constant"),
            )


def _lenient_constants(inputs: Inputs) -> str:
    """A sentence on the declared constants that count although they are below the patterns'."""
    lenient = {}
    for station in (inputs.station, *inputs.others):
        if station.administration != inputs.station.administration:
            continue
        low_db, least_db = shortfall_db(station), 0 if station.antenna.declared_k_mv_m else 0.1
        if low_db > least_db and any(declared_counts(plan, station) for plan in inputs.plans):
            lenient[station] = low_db
    if not lenient:
        return ""
    most = max(lenient.values())
    size = f"{most:.1f}" if most >= 0.1 else "under 0.1"
    if list(lenient) == [inputs.station]:
        return f"The pattern's own constant counts, {size} dB above the declared one."
    names = listed(station.name for station in lenient)
    return f"The patterns' own constants count for {names}, up to {size} dB above the declared."


def _nearer(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "The partners' nearest points count."
    elsewhere = [t.distance_km for t in finding.trials if not t.point.startswith(NEAREST)]
    closer_km = min(elsewhere, default=0) - finding.distance_km
    partner = country(finding.administration)
    if closer_km >= 0.5:
        return f"{partner}'s nearest point counts, {closer_km:,.0f} km closer than the plan's."
    return f"{partner}'s nearest point counts, {site(finding.latitude, finding.longitude)}."


def _worst(outcome: Judgement) -> str:
    finding = outcome.limiting
    if not isinstance(finding, FieldFinding):
        return "The partners' whole territories count."
    place = site(finding.latitude, finding.longitude)
    return f"{country(finding.administration)}'s worst point counts, {place}."


def _about_the_antenna(cases: Sequence[Situation]) -> Iterator[Supposition]:
    station = cases[0].after
    if station.antenna.kind not in WITHOUT_NULLS:
        yield Supposition(
            "nulls",
            Footing(null_floor_db=IDEAL_NULL_DB),
            f"Each ideal null is only {IDEAL_NULL_DB} dB deep, as a real antenna's is.",
            "the measured depth of the nulls",
        )
        if any(case.counts_one_ray for case in cases):
            yield Supposition(
                "steeper-rays",
                Footing(steeper_rays=True),
                "Steeper rays than the method's one reach the partner, in more hops.",
                "a measurement at the partner's, or its agreement",
            )
    band = band_of(station.frequency_khz)
    strong = "is a half-wave mast" if band == "lf-mf" else "radiates a curtain's gain all round"
    if has_unknown_mast(station) and band != "above":
        yield Supposition(
            "unknown-antenna",
            Footing(strong_antenna=True),
            f"The station's unknown antenna {strong}."
            if station.antenna.kind != "tabulated"
            else f"The antenna, whose table holds only the horizon, {strong}.",
            "the e.m.r.p. or the antenna of the station",
        )
    networks = (
        case.rest_of_network("network", period)
        for case in cases
        for rule in case.rules
        if rule.kind == "reference-equivalence" or getattr(rule, "scope", None) == "network"
        for period in rule.periods_for(case.after)
    )
    if band != "above" and any(has_unknown_mast(other) for each in networks for other in each):
        yield Supposition(
            "unknown-network-antennas",
            Footing(strong_others=True),
            f"Each unknown antenna of the network's other stations {strong}.",
            "the e.m.r.p. or the antennas of those stations",
        )
    antenna = station.antenna
    if antenna.kind == "tabulated" and len(antenna.gains_db) == 1 and len(antenna.azimuths) > 1:
        yield Supposition(
            "nulls-fill-upwards",
            Footing(nulls_fill_upwards=True),
            "The table's nulls fill above the horizon, as those of a real array do.",
            "the array's towers, or a table with elevations",
        )
    if has_silent_horizon(station):
        yield Supposition(
            "horizon",
            Footing(horizon_restored=True),
            "The antenna has a ground wave, though its table shows none.",
            "a table that is computed over perfect ground",
        )


def _about_the_corrections(cases: Sequence[Situation]) -> Iterator[Supposition]:
    """Whether the treaty has P.1147's sea gain and polarisation loss is not established."""
    cases = [case for case in cases if _may_turn_corrections(case)]
    if not cases:
        return
    plan, settled_by = cases[0].plan, "the treaty's own sky-wave method"
    text = "No path has a sea gain." if plan.sea_gain else "The sea gain counts on every path."
    yield Supposition("sea-gain", Footing(other_sea_gain=True), text, settled_by)
    if not is_lf(cases[0].after.frequency_khz):
        yield Supposition(
            "polarisation-loss",
            Footing(other_polarisation_loss=True),
            "No path has a polarisation loss."
            if plan.polarisation_loss
            else "The polarisation loss counts near the magnetic equator.",
            settled_by,
        )


def _may_turn_corrections(case: Situation) -> bool:
    return any(
        isinstance(rule, PredictingRule)
        and case.plan.method_of(rule).takes_corrections
        and "night" in rule.periods_for(case.after)
        for rule in case.rules
    )


def _has_ground_wave(case: Situation) -> bool:
    predicts = case.plan.method or any(isinstance(rule, PredictingRule) for rule in case.rules)
    return bool(predicts) and band_of(case.after.frequency_khz) == "lf-mf"


def _traced_rules(case: Situation) -> list[ServiceRule]:
    """The rules that protect service boundaries."""
    rules = (rule for rule in case.rules if isinstance(rule, ServiceRule))
    return [rule for rule in rules if getattr(rule, "at", None) != "named-points"]


def _about_the_ground(cases: Sequence[Situation], usual: Judgement) -> Iterator[Supposition]:
    protects = any(isinstance(finding, ServiceFinding) for finding in usual.findings)
    radials = [rule.radials for case in cases for rule in _traced_rules(case) if protects]
    if radials and min(radials) < FINE_RADIALS:
        yield Supposition(
            "radials",
            Footing(background=Background(fine_boundaries=True)),
            f"The service boundaries are traced on {FINE_RADIALS} radials, not {min(radials)}.",
            "the partner's word on the points",
        )
    is_near = any(
        trial.distance_km < _SHORT_WAVE_GROUND_KM
        for finding in usual.findings
        if isinstance(finding, FieldFinding)
        for trial in finding.trials
    )
    cases = [
        case
        for case in cases
        if (_has_ground_wave(case) or (case.plan.is_short_wave and is_near))
        and not case.plan.conductivity_ms_m
    ]
    if any(map(states_other_soil, cases)):
        yield Supposition(
            "stated-soil",
            Footing(background=Background(stated_soil=True)),
            "The soil is as the stations state it, wherever that is stricter than the map.",
            "a measurement of the conductivity",
        )
    if any(not s.conductivity_ms_m for case in cases for s in (case.after, *case.others)):
        serves = any(isinstance(rule, ServiceRule) for case in cases for rule in case.rules)
        yield Supposition(
            "wetter-soil",
            Footing(wet_soil=True, background=Background(wet_service_areas=serves)),
            f"Unknown soil is wet ({WET_SOIL_MS_M:g} mS/m) on our paths and in service areas.",
            "the conductivity at the stations, or a ground map",
        )
        if protects:
            yield Supposition(
                "drier-soil",
                Footing(background=Background(dry_soil=True)),
                f"Unknown soil is dry ({DRY_SOIL_MS_M:g} mS/m) on the other interferers' paths.",
                "the conductivity at the stations, or a ground map",
            )
    if any(
        unstated_soil_ms_m(c.after, c.before, (e.station for e in c.entries))
        != c.after.conductivity_ms_m
        for c in cases
    ):
        yield Supposition(
            "recorded-soil",
            Footing(recorded_soil=True),
            "The soil is as it was recorded or assumed before this proposal.",
            "a measurement of the conductivity",
        )


def _about_the_background(cases: Sequence[Situation], usual: Judgement) -> Iterator[Supposition]:
    if any(
        isinstance(rule, ServiceRule)
        and _has_ground_wave(case)
        and any(s and s.assumes_short_mast for s in (case.before, *case.others))
        for case in cases
        for rule in case.rules
    ):
        yield Supposition(
            "unknown-masts",
            Footing(background=Background(half_wave_masts=True)),
            "Unknown antennas on record are half-wave masts, wherever that is stricter.",
            "the antennas on record",
        )
    if not any(finding.kind == "usable-field-increase" for finding in usual.findings):
        return
    others = list(dict.fromkeys(station for case in cases for station in case.recorded))

    def with_background(**turned: bool) -> Footing:
        return replace(USUAL, background=Background(**turned))

    sharing = Counter((s.administration, round(s.frequency_khz)) for s in others)
    if any(not s.network and sharing[s.administration, round(s.frequency_khz)] > 1 for s in others):
        yield Supposition(
            "networks",
            with_background(synchronised=True),
            "One country's stations on a channel are synchronised, though no network is named.",
            "the stations' networks",
        )
    if any(station.has_unknown_pattern for station in others):
        yield Supposition(
            "unknown-patterns",
            with_background(known_patterns_only=True),
            "Interferers with no known pattern radiate nothing towards the affected stations.",
            "the interferers' patterns",
        )
    ratios = (ratio for case in cases for rule in _traced_rules(case) for ratio in rule.ratios)
    if any(ratio.by_audio_class for ratio in ratios) and not all(s.audio_class for s in others):
        yield Supposition(
            "audio-class",
            with_background(lowest_audio_class=True),
            "Interferers of unknown audio class have the one that disturbs least.",
            "the interferers' audio classes",
        )
