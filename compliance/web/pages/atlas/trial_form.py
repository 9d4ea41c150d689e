"""The fields beside a result, with which another power, mast, bearing or site is tried."""

import re
from typing import Any

from compliance.files.values import coordinates
from compliance.model.antenna import Antenna
from compliance.model.antenna.base import Metres, Turnable
from compliance.model.antenna.simple import AssumedVertical, DipoleArray, ShortVertical, Vertical
from compliance.model.antenna.towers import Tower
from compliance.model.base import Number
from compliance.model.check.assessment import Assessment
from compliance.model.check.proposal import PERIODS, Proposal
from compliance.model.stations.station import UNDESCRIBED, Station
from compliance.model.validation import checked
from compliance.radio.antennas.patterns import wavelength_m
from compliance.web import forms
from compliance.web.pages.proposal_form import with_powers

_UNIT = {"mast": r"(?<=[\d\s])m$", "bearing": r"(°|deg)$"}


def rows_of(result: Assessment) -> dict[str, Station]:
    """The proposed rows, by the prefix of their fields. A removal has none."""
    rows = (part.inputs.after for part in result.parts)
    return {f"{row.period}_" if result.other_period else "": row for row in rows if row}


def trial_fields(result: Assessment) -> dict[str, str]:
    """Only those that the antenna has. A mast of unknown height is empty."""
    fields = {}
    for prefix, row in rows_of(result).items():
        antenna = row.antenna
        fields[f"{prefix}power"] = f"{row.power_kw:.10g}"
        if isinstance(antenna, ShortVertical | AssumedVertical):
            fields[f"{prefix}mast"] = ""
        elif isinstance(antenna, Vertical | DipoleArray | Tower):
            waves = (
                (antenna.height_deg or 0) / 360
                if isinstance(antenna, Tower)
                else antenna.height_wavelengths or 0
            )
            height_m = antenna.height_m or waves * wavelength_m(row.frequency_khz)
            fields[f"{prefix}mast"] = f"{round(height_m, 2):g}"
        if isinstance(antenna, Turnable):
            fields[f"{prefix}bearing"] = f"{antenna.axis_azimuth_deg:.10g}"
        fields |= {
            axis: f"{round(getattr(row, axis), 7):.10g}" for axis in ("latitude", "longitude")
        }
    return fields


def tried(form: forms.Typed, proposal: Proposal, result: Assessment) -> Proposal:
    """The proposal with the fields that differ from the result's. Faults go into the form."""
    shown = trial_fields(result)
    form.values = shown | form.values
    changed = {key for key, text in shown.items() if form.values[key].strip() != text}
    for prefix, row in rows_of(result).items():
        antenna = _antenna(form, prefix, row, changed)
        if antenna != row.antenna:
            proposal = proposal.with_values(row, antenna=antenna)
        if f"{prefix}power" not in changed:
            continue
        power_kw = form.read(f"{prefix}power", forms.power_kw, required=True)
        if power_kw and antenna.kind not in UNDESCRIBED:  # an e.m.r.p. would overrule it later
            proposal = proposal.with_values(row, power_kw=power_kw, emrp_kw=None)
        elif power_kw and power_kw != row.power_kw:
            proposal = proposal.at_power(power_kw, row)
    if changed & {"latitude", "longitude"}:
        north, east = (form.read(axis, str, required=True) for axis in ("latitude", "longitude"))
        try:
            site = coordinates.position(north, east)._asdict() if north and east else {}
            proposal = proposal.model_copy(update=site)
        except coordinates.CoordinateError as error:
            form.fail(error.axis or "latitude", error)
    return proposal


def retyped(typed: dict[str, str], proposal: Proposal) -> dict[str, str]:
    """The full form of a check, so that "Change the proposal" starts from what was tried."""
    fields = dict(typed)
    for prefix, own in (("", proposal), *((f"{p}_", getattr(proposal, p)) for p in PERIODS)):
        if own and own.antenna:
            fields[f"{prefix}antenna"] = own.antenna.short_form
        if own and not own.emrp_kw:
            fields.pop(f"{prefix}emrp", None)
    if proposal.day and proposal.day.antenna and proposal.night and proposal.night.antenna:
        fields["antenna"] = ""
    for axis in ("latitude", "longitude"):
        if (degrees := getattr(proposal, axis)) is not None:
            fields[axis] = f"{degrees:.7f}".rstrip("0").removesuffix(".")
    return with_powers(fields, proposal)


def _antenna(form: forms.Typed, prefix: str, row: Station, changed: set[str]) -> Antenna:
    def figure(name: str, kind: Any) -> Any:
        if (key := prefix + name) not in changed:
            return None
        bare = forms.Typed({key: re.sub(_UNIT[name], "", form.values[key].strip())}, form.errors)
        return bare.number(key, kind, required=True)

    antenna, height_m, bearing_deg = row.antenna, figure("mast", Metres), figure("bearing", Number)
    if bearing_deg is not None and isinstance(antenna, Turnable):
        antenna = antenna.with_axis(bearing_deg)
    if height_m is None or height_m == getattr(antenna, "height_m", None):
        return antenna
    keys = antenna.model_dump(exclude={"height_wavelengths", "height_deg"})
    if isinstance(antenna, ShortVertical | AssumedVertical):
        keys["kind"] = "vertical"
    try:
        antenna = checked(Antenna, keys | {"height_m": height_m}, place=forms.HERE)
    except ValueError as error:
        form.fail(f"{prefix}mast", error)
    return antenna
