"""The other channels of the station's band on which it may do best."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.check.proposal import Proposal
from compliance.model.progress import Progress
from compliance.model.stations.station import SAME_CHANNEL_KHZ, same_channel
from compliance.radio.earth.geodesy import Points, distance_and_azimuth
from compliance.radio.methods.method import band_of, is_lf
from compliance.studies.check.judgement import Judgement, judge, outcome_of
from compliance.studies.design.remedies.asked import Asked
from compliance.studies.design.remedies.holding import own_antenna_kw
from compliance.studies.design.remedies.offers import served
from compliance.studies.design.remedies.settling import LEAST_KW
from compliance.studies.plan.scan import channels_of

_FEW_STATIONS, _MOST_TRIED, _MOST_COUNTED = 200, 24, 8
_SAME_SHORT_WAVE_BAND = 0.08
_ADJACENT_SHARE = 0.01


def other_channels(asked: Asked) -> list[float]:
    """Those that the plans offer in the station's band, the quietest first."""
    station = asked.station
    own_khz = station.frequency_khz

    def in_band(khz: float) -> bool:
        if asked.is_lf_mf:
            return band_of(khz) == "lf-mf" and is_lf(khz) == is_lf(own_khz)
        return abs(khz / own_khz - 1) < _SAME_SHORT_WAVE_BAND

    offered = {khz for plan in asked.assessment.inputs.plans for khz in channels_of(plan, station)}
    channels = sorted(khz for khz in offered if in_band(khz) and not same_channel(khz, own_khz))
    others = [s for s in asked.snapshot.stations if s is not asked.assessment.inputs.before]
    if not others or not channels:
        return channels
    distance_km, _ = distance_and_azimuth(
        station.position, Points.of(*(s.position for s in others))
    )
    # A rough measure of the harm done either way, as a sky wave falls off at 1,000 km.
    powers_kw = np.array([s.power_kw for s in others]) + station.power_kw
    nearness = powers_kw / np.maximum(distance_km, 10) ** 4
    apart_khz = np.abs(np.subtract.outer(channels, [s.frequency_khz for s in others]))
    shares = np.select([apart_khz < 5, apart_khz < 15], [1, _ADJACENT_SHARE])
    return [channels[n] for n in np.argsort(shares @ nearness, kind="stable")]


def worth_trying(asked: Asked, channels: Sequence[float]) -> Sequence[float]:
    """All of them, but in a large register only the quietest."""
    return channels if len(asked.snapshot.stations) <= _FEW_STATIONS else channels[:_MOST_TRIED]


def best_channels(asked: Asked, channels: Sequence[float], progress: Progress) -> list[Proposal]:
    """The proposal on the few that admit most, those that serve the most people first."""
    snapshot, admitted = asked.snapshot, []
    reach_khz = max(SAME_CHANNEL_KHZ, *(plan.reach_khz for plan in snapshot.plans))
    name = asked.station.name.casefold()
    for done, khz in enumerate(channels):
        progress("Channels", done, len(channels))
        near = (
            s
            for s in snapshot.stations
            if abs(s.frequency_khz - khz) < reach_khz or s.name.casefold() == name
        )
        proposal = asked.proposal.model_copy(update={"frequency_khz": khz})
        try:
            row = asked.worse_row(proposal, replace(snapshot, stations=tuple(near)))
        except InputError:
            continue  # the station has a row on that channel already
        power_kw = min(row[0].station.power_kw, *(_admitted_kw(outcome_of(each)) for each in row))
        if power_kw >= LEAST_KW:
            admitted.append((power_kw, proposal, row[0]))
    admitted.sort(key=lambda each: -each[0])

    ranked: list[tuple[int, float, Proposal]] = []
    for power_kw, proposal, inputs in admitted[:_MOST_COUNTED]:
        if (harmless_kw := min(power_kw, _sparing_our_own_kw(inputs))) >= LEAST_KW:
            people = served([(inputs, inputs.station.changed({"power_kw": harmless_kw}))])
            ranked.append((people.at_home if people else 0, harmless_kw, proposal))
    return [each[2] for each in sorted(ranked, key=lambda each: (-each[0], -each[1]))]


def on_another_channel_kw(row: Sequence[Inputs]) -> float:
    """The most that a row may have there, without harm to the administration's own stations."""
    return min(own_antenna_kw(row), *map(_sparing_our_own_kw, row))


def _admitted_kw(outcome: Judgement) -> float:
    if any(finding.verdict == "undetermined" for finding in outcome.findings):
        return 0
    return math.inf if outcome.max_power_kw is None else outcome.max_power_kw


def _sparing_our_own_kw(inputs: Inputs) -> float:
    return min((own.max_power_kw or 0 for own in judge(inputs).own_stations), default=math.inf)
