"""The form of a proposal: from a station to its fields, and from those to a proposal."""

from collections.abc import Callable
from typing import Any

from compliance.files.values import coordinates
from compliance.model.base import ConductivityMsM, Name, Period, SeaGainDb, StationClass, Text
from compliance.model.check.proposal import PERIODS, Proposal, Selection
from compliance.model.stations.modulation import Modulation
from compliance.model.stations.schedule import Days, HoursUtc, Season
from compliance.model.stations.station import Station
from compliance.model.validation import build
from compliance.model.wording import exact
from compliance.web import forms
from compliance.web.editor.fields import antenna_in
from compliance.web.editor.settling import SLOTS, faults, settle

_NEEDED = ("power", "frequency", "antenna", "latitude", "longitude")


def fields_of(station: Station) -> dict[str, str]:
    return {
        "name": station.name,
        "administration": station.administration,
        "power": f"{exact(station.power_kw)} kW",
        "frequency": f"{exact(station.frequency_khz)} kHz",
        "antenna": station.antenna.short_form,
        "latitude": f"{station.latitude:.7f}".rstrip("0").removesuffix("."),
        "longitude": f"{station.longitude:.7f}".rstrip("0").removesuffix("."),
        "modulation": station.modulation,
        "class": station.station_class or "",
        "sky_wave_service": "yes" if station.sky_wave_service else "no",
        "period": station.period,
        "hours": station.hours_utc or "",
        "days": station.days or "",
        "season": station.season or "",
    }


def fields_for(proposal: Proposal, before: Station | None, after: Station | None) -> dict[str, str]:
    """The form as it would be filled in for this proposal."""
    station = after or before
    assert station is not None
    fields = fields_of(station) | ({"remove": "on"} if after is None else {})
    if before and proposal.antenna is None:
        fields["antenna"] = before.antenna.short_form  # on another frequency it keeps its metres
    if proposal.emrp_kw:
        fields["emrp"] = f"{exact(proposal.emrp_kw)} kW"
    if proposal.power_kw is None and (before or proposal.emrp_kw):
        fields["power"] = fields_of(before)["power"] if before else ""
    if proposal.conductivity_ms_m:
        fields["conductivity"] = exact(proposal.conductivity_ms_m)
    if proposal.has_periods:
        fields = _with_periods(fields, proposal, before)
    extras = {key: getattr(proposal, key) for key in ("title", "date", "plan", "sea_gain_db")}
    return fields | {key: str(value) for key, value in extras.items() if value is not None}


def _with_periods(
    fields: dict[str, str], proposal: Proposal, before: Station | None
) -> dict[str, str]:
    """The fields of one period's station, made into those of the whole proposal."""
    antennas = {
        "antenna": proposal.antenna or (before and before.antenna),
        "day_antenna": proposal.day and proposal.day.antenna,
        "night_antenna": proposal.night and proposal.night.antenna,
    }
    fields = fields | {key: each.short_form if each else "" for key, each in antennas.items()}
    fields |= {"day_and_night": "on", "period": before.period if before else "always"}
    return with_powers(fields, proposal)


def with_powers(fields: dict[str, str], proposal: Proposal) -> dict[str, str]:
    """The form with the proposal's powers."""
    fields = dict(fields)
    if proposal.has_periods:
        fields |= {"power": "", "emrp": ""}
    for prefix, own in (("", proposal), ("day_", proposal.day), ("night_", proposal.night)):
        powers = {"power": own.power_kw, "emrp": own.emrp_kw} if own else {}
        fields |= {prefix + key: f"{kw:.12g} kW" for key, kw in powers.items() if kw}
    return fields


def _periods(form: forms.Typed) -> dict[str, Any]:
    """The tables for day and night; none unless the form sets the two apart."""
    tables: dict[str, dict[str, Any]] = {
        period: {
            "power_kw": form.read(f"{period}_power", forms.power_kw),
            "emrp_kw": form.read(f"{period}_emrp", forms.power_kw),
            "antenna": form.read(f"{period}_antenna", antenna_in),
        }
        for period in PERIODS
    }
    filled = any(value for table in tables.values() for value in table.values())
    return tables if filled or form.values.get("day_and_night") else {}


def proposal_of(form: forms.Typed, station: Station | None) -> Proposal | None:
    """None if a field is faulty. A field that shows the station's own value proposes nothing.

    None too if the form is only to be drawn, or must first show how a pattern file was read.
    """
    for slot in SLOTS:
        settle(form, slot)
    if form.values.pop("draw", None) is not None or form.notes:
        for slot in SLOTS:
            form.read(slot, antenna_in)
        return None
    present = fields_of(station) if station else {}
    changed = {key for key, text in form.values.items() if text.strip() != present.get(key)} | (
        set() if station else set(_NEEDED)
    )
    periods = _periods(form)
    readers: dict[str, Callable[[], Any]] = {
        "power_kw": lambda: form.read(
            "power", forms.power_kw, required=not (form.values.get("emrp") or periods)
        ),
        "emrp_kw": lambda: form.read("emrp", forms.power_kw),
        "conductivity_ms_m": lambda: form.number("conductivity", ConductivityMsM),
        "frequency_khz": lambda: form.read("frequency", forms.frequency_khz, required=True),
        "antenna": lambda: form.read(
            "antenna", antenna_in, required=not (periods or faults(form, "antenna"))
        ),
        "modulation": lambda: form.typed("modulation", Modulation),
        "class": lambda: form.typed("class", StationClass),
        "period": lambda: form.typed("period", Period),
        # Emptied, these stand for all hours and days. A season has no such value.
        "hours_utc": lambda: (
            form.typed("hours", HoursUtc) or (station and station.hours_utc and "0000-2400")
        ),
        "days": lambda: form.typed("days", Days) or (station and station.days and "Mon-Sun"),
        "season": lambda: form.typed("season", Season, required=bool(station and station.season)),
    }
    keys: dict[str, Any] = dict(periods)
    if station and form.values.get("remove"):
        keys["action"] = "remove"
    else:
        keys |= {key: read() for key, read in readers.items() if key.partition("_")[0] in changed}
        if "sky_wave_service" in changed:
            keys["sky_wave_service"] = form.values["sky_wave_service"] == "yes"
        keys |= _site(form) if changed & {"latitude", "longitude"} else {}
    if station:
        keys["station"] = station.name
        keys["select"] = Selection(**{key: getattr(station, key) for key in Selection.model_fields})
    else:
        keys["action"], keys["station"] = "add", form.typed("name", Name, required=True)
        keys["administration"] = form.read("administration", forms.administration, required=True)
    keys |= {
        "title": form.typed("title", Text),
        "date": form.read("date", forms.day),
        "plan": form.typed("plan", Name),
        "sea_gain_db": form.number("sea_gain_db", SeaGainDb),
    }
    return (
        None
        if form.errors
        else build(Proposal, {k: v for k, v in keys.items() if v is not None}, place="The form")
    )


def _site(form: forms.Typed) -> dict[str, float]:
    north, east = (form.read(axis, str, required=True) for axis in ("latitude", "longitude"))
    try:
        return coordinates.position(north, east)._asdict() if north and east else {}
    except coordinates.CoordinateError as error:
        form.fail(error.axis or "latitude", error)
        return {}
