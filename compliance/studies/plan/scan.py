"""Which channel would serve a site best?"""

import datetime
import math
from typing import Literal

from compliance.errors import InputError
from compliance.model.check.assessment import Inputs
from compliance.model.check.finding import Finding
from compliance.model.check.proposal import Proposal
from compliance.model.plan.audit import ChannelOffer, Reception, Scan
from compliance.model.plan.plan import Plan
from compliance.model.plan.terms import ChannelRaster
from compliance.model.progress import Progress, silent
from compliance.model.snapshot import Snapshot
from compliance.model.stations.airtime import times_on_air
from compliance.model.stations.assumptions import assumptions
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station
from compliance.notes import Mend, noted
from compliance.rules.contours.reception import co_channel_rules, receptions_on_contours
from compliance.rules.kinds.channel_raster import channels_khz
from compliance.rules.service_areas.interferers import interferers
from compliance.rules.service_areas.usable_field import usable_fields_by_channel
from compliance.studies.check.change import proposed
from compliance.studies.check.inputs import gather, inputs_for
from compliance.studies.check.judgement import outcome_of
from compliance.studies.check.maps import about_maps
from compliance.studies.check.rule_cautions import (
    provisional_rules,
    sky_wave_services_left_out,
    unknown_classes,
)
from compliance.studies.check.situations import situations
from compliance.studies.plan.audit import receptions_of, service_rule
from compliance.studies.stations.misplaced import misplaced_stations

Order = Literal["power", "range"]


def scan(
    snapshot: Snapshot,
    proposal: Proposal,
    *,
    today: datetime.date,
    by: Order = "power",
    progress: Progress = silent,
) -> Scan:
    """What each channel of the plans would allow the proposed station, the best first.

    The proposal's own frequency does not count. Its power is the most that is wanted.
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
        on(khz) for khz in sorted({khz for plan in plans for khz in _channels(plan, wanted)})
    ]
    if not stations:
        raise InputError(
            f"No plan in force on {first.date} lists a channel for {wanted.administration}.",
            Mend("load-channel-plan"),
        )
    ranks, findings = {}, list[Finding]()
    reach_khz = max(SAME_CHANNEL_KHZ, *(plan.reach_khz for plan in plans))
    for done, station in enumerate(stations):
        progress("Channels", done, len(stations))
        inputs = inputs_for(
            snapshot.around(station.frequency_khz, reach_khz), before, station, plans, first.date
        )
        outcome = outcome_of(
            inputs.model_copy(
                update={"sea_gain_db": first.sea_gain_db, "soil_stated": first.soil_stated}
            )
        )
        findings += [f for f in outcome.findings if f.provisional or f.verdict == "undetermined"]
        # While the verdict is undetermined, the figures still tell the channels apart.
        bound = outcome.strictest.max_power_kw if outcome.strictest else None
        power_kw = station.power_kw if bound is None else min(bound, station.power_kw)
        reception = reception_at(inputs, power_kw)
        offer = ChannelOffer(
            frequency_khz=station.frequency_khz,
            max_power_kw=outcome.max_power_kw,
            limited_by=outcome.limited_by,
            power_kw=power_kw,
            usable_field_dbuv_m=reception.usable_field_dbuv_m if reception else None,
            service_range_km=reception.service_range_km if reception else None,
            verdict=outcome.verdict,
            administrations_to_ask=outcome.administrations_to_ask,
        )
        is_unsure = bound != outcome.max_power_kw or outcome.verdict == "undetermined"
        by_power = -(math.inf if bound is None else bound)
        by_range = -(offer.service_range_km or 0)
        ranks[offer] = (
            (is_unsure, by_power, by_range) if by == "power" else (is_unsure, by_range, by_power)
        )
    ranked = sorted(ranks, key=lambda offer: ranks[offer])
    unknowns = list(dict.fromkeys(f.note for f in findings if f.verdict == "undetermined"))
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
                *assumptions([wanted]),
                *misplaced_stations([wanted]),
            ]
        ),
        references=first.references,
        station=on(ranked[0].frequency_khz),
    )


def _channels(plan: Plan, station: Station) -> list[float]:
    """The frequencies that the plan offers to the station's administration."""
    listed = [c.frequency_khz for c in plan.channels if station.administration in c.administrations]
    rasters = (rule for rule in plan.rules if isinstance(rule, ChannelRaster))
    listed += [khz for rule in rasters for khz in channels_khz(rule, station.administration)]
    return [khz for khz in listed if not plan.bands or plan.bands_of(station.administration, khz)]


def reception_at(inputs: Inputs, power_kw: float) -> Reception | None:
    """The station's reception at this power by night, or by day if it is on only by day."""
    if not power_kw:
        return None
    station = inputs.station.changed({"power_kw": power_kw})
    period = times_on_air(station)[0]
    for situation in situations(inputs):
        rule = service_rule(situation.plan)
        if not (rule or co_channel_rules(situation.plan)):
            continue
        background = interferers(situation.recorded, situation.others, period)
        if rule is None:
            for _, reception in receptions_on_contours(
                situation.plan, background, [station], period
            ):
                return reception
        else:
            for channel in usable_fields_by_channel(
                situation.plan, rule, background, [station], period
            ):
                return receptions_of(channel)[0]
    return None
