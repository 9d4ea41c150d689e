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
    return [
        Finding(
            **situation.cite(rule),
            administration=symbol,
            verdict="compliant" if passes else "non-compliant",
            max_power_kw=None if passes else 0,
            reason=reason,
        )
    ]
