"""The field on a single path, outside any treaty."""

import math
from dataclasses import replace

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.check.path import PathField
from compliance.model.wording import exact, khz, listed
from compliance.notes import Mend, Note, noted
from compliance.radio.earth.geodesy import Position
from compliance.radio.methods.method import Conditions, Method, Transmitter


def path_field(
    method: Method,
    *,
    start: Position,
    end: Position,
    frequency_khz: float,
    power_kw: float,
    antenna: Antenna,
    conditions: Conditions,
    any_period: bool = False,
) -> PathField:
    """The field on one path, with its steps; with `any_period`, by day if that is higher.

    With no plan to refuse it, a declared constant is used, and a note says what it hides.
    """
    check_conditions(method, conditions)
    pattern = antenna.declared_pattern(frequency_khz, power_kw=power_kw)
    transmitter = Transmitter(position=start, frequency_khz=frequency_khz, pattern=pattern)
    tried = [conditions, replace(conditions, period="day")] if any_period else [conditions]
    paths = (
        PathField.trace(method, transmitter, end, c, antenna=antenna, power_kw=power_kw)
        for c in tried
    )
    path = max(paths, key=lambda p: -math.inf if p.field_dbuv_m is None else p.field_dbuv_m)
    if not path.in_range:
        hours = conditions.hours_after_sunset
        when = "" if hours is None else f", {hours:g} hours after sunset,"
        if conditions.hours_after_sunrise is not None:
            when = f", {conditions.hours_after_sunrise:g} hours after sunrise,"
        raise InputError(
            f"{path.distance_km:,.1f} km on {khz(frequency_khz)}{when} is outside the range of "
            f"{method.name}: {method.range}. Check the path, or choose another method.",
            Mend("choose-method"),
        )
    integrated = antenna.pattern(frequency_khz).k_mv_m
    if pattern.k_mv_m < integrated:
        note = Note(
            "stated-constant-used",
            f"With the pattern's constant of {integrated:.1f} mV/m in place of the declared one, "
            f"the field is {20 * math.log10(integrated / pattern.k_mv_m):.2f} dB higher.",
        )
        return path.model_copy(update=noted([*path.notes, note]))
    return path


def check_conditions(method: Method, conditions: Conditions) -> None:
    """Refuses a condition that the method would ignore."""
    if conditions.time_percent not in method.time_percents:
        raise InputError(
            f"{method.name} gives only {listed(map(exact, method.time_percents))} % of the time.",
            Mend("choose-time-percent"),
        )
    if conditions.curve and method.name != "curve":
        raise InputError(f"{method.name} takes no curve.", Mend("drop-curve"))
    if conditions.hours_after_sunrise is not None and not method.knows_the_clock:
        raise InputError(f"{method.name} knows no hours after sunrise.", Mend("choose-method"))
    if conditions.spans and method.band != "hf" and not method.knows_the_clock:
        raise InputError(f"{method.name} knows no months or hours UTC.", Mend("drop-month"))
    if method.band != "lf-mf" and (conditions.sea_gain_db, conditions.hours_after_sunset) != (
        None,
        None,
    ):
        raise InputError(
            f"{method.name} takes neither a sea gain nor hours after sunset.", Mend("drop-sea-gain")
        )
    if not dict(conditions.constants).keys() <= method.constants.keys():
        raise InputError(f"{method.name} knows no sunspots.", Mend("drop-sunspots"))
