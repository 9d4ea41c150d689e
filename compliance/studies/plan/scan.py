"""Which channel would serve a site best?"""

import datetime
import math
from collections.abc import Iterable
from functools import partial
from typing import Literal, NamedTuple

from compliance.cores import spread
from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import Finding, Service
from compliance.model.check.proposal import Proposal
from compliance.model.design.people import People
from compliance.model.plan.audit import ChannelOffer, OwnHarm, Reception, Scan
from compliance.model.plan.plan import Plan
from compliance.model.plan.terms import ChannelRaster
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station
from compliance.notes import Mend, Note, noted
from compliance.radio.levels import power_ratio
from compliance.radio.methods.method import band_of, is_lf
from compliance.rules.kinds.channel_raster import channels_khz
from compliance.studies.check.change import Change, proposed
from compliance.studies.check.inputs import gather, inputs_for
from compliance.studies.check.judgement import judge
from compliance.studies.check.maps import about_maps
from compliance.studies.check.periods.siblings import require_no_row_widened
from compliance.studies.check.rule_cautions import (
    one_of_each_rule,
    provisional_rules,
    sky_wave_services_left_out,
    unknown_classes,
)
from compliance.studies.design.people import Audience, notes_on_counting, people_among
from compliance.studies.design.thresholds import Fixed, reception_of, threshold_for
from compliance.studies.plan.blocks import Block, beside
from compliance.studies.stations.misplaced import misplaced_stations

Order = Literal["power", "range", "people"]


_CHANNELS_AT_A_TIME = 12
"""Neighbouring channels share their protected stations, whose sums are then made only once."""
_LEAST_SECONDS_EACH = 0.01


class _Tried(NamedTuple):
    """What one channel would allow."""

    offer: ChannelOffer
    bound_kw: float | None
    """The least power that any rule allows, even while the verdict is undetermined."""
    provisional: list[Finding]
    unknowns: list[Note]
    about_people: list[Note]


def scan(
    snapshot: Snapshot,
    proposal: Proposal,
    *,
    today: datetime.date,
    by: Order = "power",
    progress: Progress = silent,
) -> Scan:
    """What each channel of the plans would allow the proposed station, the best first.

    The proposal's own frequency only tells which band comes first. Its power is the most that is
    wanted.
    """
    first = gather(snapshot, proposal, today=today, at=None)
    if first.after is None:
        raise InputError("A station that closes needs no channel. Propose a change instead.")
    before, wanted, plans = first.before, first.after, first.plans

    def on(frequency_khz: float) -> Station:
        return proposed(
            before or wanted, proposal.model_copy(update={"frequency_khz": frequency_khz})
        )

    stations = [
        on(khz) for khz in sorted({khz for plan in plans for khz in channels_of(plan, wanted)})
    ]
    if not stations:
        raise InputError(
            f"No plan in force on {first.date} lists a channel for {wanted.administration}.",
            Mend("load-channel-plan"),
        )
    for retuned in (stations[0], stations[-1]):  # one of these is not on its present channel
        require_no_row_widened(snapshot, [Change(before, retuned)])
    blocks = [
        tuple(stations[start : start + _CHANNELS_AT_A_TIME])
        for start in range(0, len(stations), _CHANNELS_AT_A_TIME)
    ]
    work, least_s = partial(_try_channels, snapshot, first), _LEAST_SECONDS_EACH * len(stations)
    tried: list[_Tried] = []
    progress("Channels", 0, len(stations))
    for block in spread(work, blocks, expected_s=least_s):
        tried += block
        progress("Channels", len(tried), len(stations))
    ranked = [each.offer for each in sorted(tried, key=lambda each: _rank(each, by))]
    findings = [finding for each in tried for finding in each.provisional]
    unknowns = list(dict.fromkeys(note for each in tried for note in each.unknowns))
    return Scan(
        channels=tuple(ranked),
        **noted(
            [
                *unknowns[:5],
                *snapshot.edition_notes(plan.id for plan in plans),
                *provisional_rules(findings),
                *(
                    note
                    for plan in plans
                    for note in sky_wave_services_left_out(plan, plan.rules, snapshot.stations)
                ),
                *(note for plan in plans for note in about_maps(plan, stations)),
                *(note for plan in plans for note in unknown_classes(plan, snapshot.stations)),
                *(note for each in tried for note in each.about_people),
                *assumptions([wanted]),
                *misplaced_stations([wanted]),
            ]
        ),
        references=first.references,
        station=on(ranked[0].frequency_khz),
    )


def _try_channels(snapshot: Snapshot, first: Inputs, block: Block) -> list[_Tried]:
    """The proposal of the `first` inputs, as each station of the block has it."""
    reach_khz = max(SAME_CHANNEL_KHZ, *(plan.reach_khz for plan in first.plans))
    near = snapshot.with_only(beside(block, snapshot.stations, reach_khz))
    return [_try_channel(near.around(s.frequency_khz, reach_khz), first, s) for s in block]


def _try_channel(snapshot: Snapshot, first: Inputs, station: Station) -> _Tried:
    inputs = inputs_for(snapshot, first.before, station, first.plans, first.date).model_copy(
        update={"sea_gain_db": first.sea_gain_db, "soil_stated": first.soil_stated}
    )
    outcome = judge(inputs, brief=True, with_own_stations=True)
    # While the verdict is undetermined, the figures still tell the channels apart.
    bound_kw = outcome.strictest.max_power_kw if outcome.strictest else None
    power_kw = station.power_kw if bound_kw is None else min(bound_kw, station.power_kw)
    reception, people, notes = _service_at(inputs, power_kw)
    offer = ChannelOffer(
        frequency_khz=station.frequency_khz,
        max_power_kw=outcome.max_power_kw,
        limited_by=outcome.limited_by,
        power_kw=power_kw,
        usable_field_dbuv_m=reception.usable_field_dbuv_m if reception else None,
        service_range_km=reception.service_range_km if reception else None,
        verdict=outcome.verdict,
        administrations_to_ask=outcome.administrations_to_ask,
        in_own_band=_band(station) == _band(first.station),
        own_stations=_harms(outcome.own_stations, station.power_kw, power_kw),
        population=people.total if people else None,
        people=people,
    )
    unknowns = [finding.note for finding in outcome.findings if finding.verdict == "undetermined"]
    return _Tried(offer, bound_kw, one_of_each_rule(outcome.findings), unknowns, notes)


def _rank(tried: _Tried, by: Order) -> tuple[float, ...]:
    """Sorts the channels without a flaw first, and among them the best by that figure."""
    offer, bound_kw = tried.offer, tried.bound_kw
    is_unsure = bound_kw != offer.max_power_kw or offer.verdict == "undetermined"
    figures = {
        "power": -(math.inf if bound_kw is None else bound_kw),
        "range": -(offer.service_range_km or 0),
        "people": -(offer.people.at_home if offer.people else 0),
    }
    flaws = not offer.in_own_band, not offer.power_kw, bool(offer.own_stations), is_unsure
    return *flaws, figures[by], *figures.values()


def channels_of(plan: Plan, station: Station) -> list[float]:
    """The frequencies that the plan offers to the station's administration."""
    listed = [c.frequency_khz for c in plan.channels if station.administration in c.administrations]
    rasters = (rule for rule in plan.rules if isinstance(rule, ChannelRaster))
    listed += [khz for rule in rasters for khz in channels_khz(rule, station.administration)]
    return [khz for khz in listed if not plan.bands or plan.bands_of(station.administration, khz)]


def _band(station: Station) -> tuple[str, bool]:
    return band_of(station.frequency_khz), is_lf(station.frequency_khz)


def _harms(own: Iterable[Service], wanted_kw: float, power_kw: float) -> tuple[OwnHarm, ...]:
    """Of the own stations that the wanted power affects, those that this lesser one does too."""
    worst: dict[tuple[str, float, str | None], OwnHarm] = {}
    for service in sorted(own, key=lambda service: service.max_power_kw or 0):
        spared_kw = service.max_power_kw or 0
        if spared_kw >= power_kw:
            continue
        share, margin_db = power_kw / wanted_kw, service.margin_db
        harm = OwnHarm(
            name=service.name,
            frequency_khz=service.frequency_khz,
            period=service.period,
            increase_db=_increase_db(service, share),
            margin_db=None if margin_db is None else margin_db - 10 * math.log10(share),
            max_power_kw=spared_kw,
        )
        worst.setdefault((service.name, service.frequency_khz, service.licence), harm)
    return tuple(worst.values())


def _increase_db(service: Service, share: float) -> float | None:
    """The rise of its usable field at that share of the power."""
    after_db, without_db = service.usable_after_dbuv_m, service.usable_without_dbuv_m
    if service.increase_db is None or after_db is None or without_db is None:
        return None
    rest = float(power_ratio(without_db - after_db))
    return service.increase_db + 10 * math.log10(rest + share * (1 - rest))


def _service_at(
    inputs: Inputs, power_kw: float
) -> tuple[Reception | None, People | None, list[Note]]:
    """The reception as `reception_at` gives it, the people served then, and the notes on them."""
    if not power_kw:
        return None, None, []
    station = inputs.station.changed({"power_kw": power_kw})
    period = times_on_air(station)[0]
    threshold = threshold_for(inputs, station, period)
    if isinstance(threshold, Fixed) and band_of(station.frequency_khz) != "lf-mf":
        return None, None, []
    try:
        people = people_among(Audience(station.position, threshold), inputs, station, period)
    except InputError:  # the plan's method draws no service area
        return None, None, []
    return reception_of(threshold, period), people, notes_on_counting(threshold)


def reception_at(inputs: Inputs, power_kw: float) -> Reception | None:
    """The station's reception at this power by night, or by day if it is on only by day."""
    if not power_kw:
        return None
    station = inputs.station.changed({"power_kw": power_kw})
    period = times_on_air(station)[0]
    return reception_of(threshold_for(inputs, station, period), period)
