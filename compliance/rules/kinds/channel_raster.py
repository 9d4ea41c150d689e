"""`channel-raster`: the frequencies that may be used, with listed exceptions."""

from compliance.model.administrations import country
from compliance.model.check.finding import Finding
from compliance.model.plan.terms import ChannelRaster
from compliance.model.wording import khz, listed
from compliance.rules.situation import Situation


def channels_khz(rule: ChannelRaster, administration: str) -> list[float]:
    """Every frequency that the administration may use: the rasters' and its exceptions."""
    regular = [
        round(raster.from_khz + step * raster.step_khz, 3)
        for raster in rule.rasters
        for step in range(round((raster.to_khz - raster.from_khz) / raster.step_khz) + 1)
    ]
    return regular + [
        e.frequency_khz for e in rule.exceptions if administration in e.administrations
    ]


def judge(rule: ChannelRaster, situation: Situation) -> list[Finding]:
    frequency_khz, symbol = situation.after.frequency_khz, situation.after.administration
    holders = [
        s for e in rule.exceptions if e.frequency_khz == frequency_khz for s in e.administrations
    ]
    regular = any(raster.holds(frequency_khz) for raster in rule.rasters)
    before = situation.before if situation.has_record else None
    on_record = bool(before and before.frequency_khz == frequency_khz)
    if regular:
        reason = f"{khz(frequency_khz)} is on the channel raster."
    elif on_record:
        reason = f"{khz(frequency_khz)} is off the raster, but on record for this station."
    elif holders:
        reason = (
            f"{khz(frequency_khz)} is off the raster, and open only to "
            f"{listed(map(country, holders))}."
        )
    else:
        nearest = min(channels_khz(rule, symbol), key=lambda channel: abs(channel - frequency_khz))
        reason = (
            f"{khz(frequency_khz)} is off the channel raster. The nearest channel is "
            f"{khz(nearest)}."
        )
    passes = regular or on_record or symbol in holders
    finding = Finding(
        **situation.cite(rule),
        administration=symbol,
        verdict="compliant" if passes else "non-compliant",
        max_power_kw=None if passes else 0,
        reason=reason,
    )
    return [
        finding,
        *(_beside_special_channels(rule, situation) if on_record and not regular else ()),
    ]


def _beside_special_channels(rule: ChannelRaster, situation: Situation) -> list[Finding]:
    """A station off the raster cannot rise beside a channel that has rules of its own."""
    station, width_khz = situation.after, situation.plan.channel_width_khz
    special_khz = [
        channel_khz
        for other in situation.plan.rules
        if other not in situation.rules and other.binds in (None, station.administration)
        for channel_khz in other.channels_khz
        if abs(channel_khz - station.frequency_khz) <= width_khz / 2
    ]
    if not special_khz:
        return []
    reason = (
        f"{khz(station.frequency_khz)} lies in the channel of {khz(special_khz[0])}, which has "
        "rules of its own. To raise the radiation, propose the station on that frequency."
    )
    return [situation.unless_unraised(situation.undetermined(rule, reason))]
