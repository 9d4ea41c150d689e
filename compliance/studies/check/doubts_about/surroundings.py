"""Suppositions about the soil, the service boundaries and the other stations."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from compliance.model.check.finding import FieldFinding, ServiceFinding
from compliance.model.plan.contour_terms import ContourRule, ProtectedContour
from compliance.model.plan.rule import PredictingRule, StationRule
from compliance.model.plan.service_terms import ServiceRule
from compliance.radio.methods.method import band_of
from compliance.rules.footing import (
    ARRAY_GAIN_DB,
    DRY_SOIL_MS_M,
    FINE_RADIALS,
    USUAL,
    WET_SOIL_MS_M,
    Background,
    Footing,
)
from compliance.rules.situation import Situation
from compliance.studies.check.doubts_about.supposition import Supposition
from compliance.studies.check.judgement import Judgement
from compliance.studies.check.kinder_facts import unstated_soil_ms_m
from compliance.studies.check.maps import states_other_soil

_SHORT_WAVE_GROUND_KM = 500
"""Beyond this, no soil carries a short wave along the ground."""


def _has_ground_wave(case: Situation) -> bool:
    predicts = case.plan.method or any(isinstance(rule, PredictingRule) for rule in case.rules)
    return bool(predicts) and band_of(case.after.frequency_khz) == "lf-mf"


def _traced_rules(case: Situation) -> list[ServiceRule]:
    """The rules that protect service boundaries."""
    rules = (rule for rule in case.rules if isinstance(rule, ServiceRule))
    return [rule for rule in rules if getattr(rule, "at", None) != "named-points"]


def _contour_rules(case: Situation) -> list[ContourRule]:
    return [rule for rule in case.rules if isinstance(rule, ContourRule)]


def rests_on_other_stations(cases: Sequence[Situation], usual: Judgement) -> bool:
    """Whether the background of other stations has a part in the answer."""
    has_rise = any(finding.kind == "usable-field-increase" for finding in usual.findings)
    return has_rise or any(map(_contour_rules, cases))


def about_the_night(cases: Sequence[Situation]) -> Iterator[Supposition]:
    rules = (rule for case in cases for rule in case.rules if isinstance(rule, ProtectedContour))
    if any(rule.against == "sky-wave" for rule in rules):
        yield Supposition(
            "night-ground-wave",
            Footing(night_ground_wave=True),
            "At night the ground wave counts too, where the plan names only the sky wave.",
            "the partner's word",
        )


def about_the_ground(cases: Sequence[Situation], usual: Judgement) -> Iterator[Supposition]:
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
    serves = any(isinstance(rule, StationRule) for case in cases for rule in case.rules)
    if any(map(states_other_soil, cases)):
        yield Supposition(
            "stated-soil",
            Footing(background=Background(stated_soil=True)),
            "The soil is as the stations state it, wherever that is stricter than the map.",
            "a measurement of the conductivity",
        )
    if any(
        not s.conductivity_ms_m for case in cases for s in (case.after, *case.others, *case.pending)
    ):
        soil, settled_by = "Unknown soil", "the conductivity at the stations, or a ground map"
        if all(case.plan.soil_map for case in cases):
            soil, settled_by = "Soil that the map lacks", "a map that covers that land"
        yield Supposition(
            "wetter-soil",
            Footing(wet_soil=True, background=Background(wet_service_areas=serves)),
            f"{soil} is wet ({WET_SOIL_MS_M:g} mS/m) on our paths and in service areas.",
            settled_by,
        )
        if protects:
            where = "the other interferers' paths"
            if any(map(_contour_rules, cases)):
                where = "the other stations' paths"
            yield Supposition(
                "drier-soil",
                Footing(background=Background(dry_soil=True)),
                f"{soil} is dry ({DRY_SOIL_MS_M:g} mS/m) on {where}.",
                settled_by,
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


def about_the_background(cases: Sequence[Situation], usual: Judgement) -> Iterator[Supposition]:
    if any(
        isinstance(rule, StationRule)
        and _has_ground_wave(case)
        and any(s and s.assumes_short_mast for s in (case.before, *case.others, *case.pending))
        for case in cases
        for rule in case.rules
    ):
        yield Supposition(
            "unknown-masts",
            Footing(background=Background(half_wave_masts=True)),
            "Unknown antennas on record are half-wave masts, wherever that is stricter.",
            "the antennas on record",
        )
    if not rests_on_other_stations(cases, usual):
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
    if any(map(_contour_rules, cases)) and not all(s.radiation_known for s in cases[0].others):
        yield Supposition(
            "unknown-arrays",
            with_background(strong_arrays=True),
            f"Protected stations with an unknown pattern have {ARRAY_GAIN_DB} dB of gain.",
            "the protected stations' patterns",
        )
    ratios = (ratio for case in cases for rule in _traced_rules(case) for ratio in rule.ratios)
    retuned = [
        c.before for c in cases if c.before and c.before.frequency_khz != c.after.frequency_khz
    ]
    is_unknown = not all(station.audio_class for station in (*others, *retuned))
    if is_unknown and any(ratio.by_audio_class for ratio in ratios):
        yield Supposition(
            "audio-class",
            with_background(lowest_audio_class=True),
            "Interferers of unknown audio class have the one that disturbs least.",
            "the interferers' audio classes",
        )
