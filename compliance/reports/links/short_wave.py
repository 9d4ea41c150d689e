"""The outlines of the short-wave link studies."""

from compliance.model.links.short_wave import CircuitStudy, HopStudy
from compliance.model.wording import MONTHS, clock, counted, kw, listed, site
from compliance.reports.outline import Outline, facts, listing
from compliance.studies.links.hops import FLATTEST_DEG, STEEPEST_DEG

_HOP: dict[str, tuple[str, int | None]] = {
    "name": ("Mode", None),
    "elevation_deg": ("Angle (°)", 2),
    "path_km": ("Path (km)", 0),
    "muf_mhz": ("MUF (MHz)", 2),
}


def hops_outline(study: HopStudy) -> Outline:
    link, answer = study.inputs, []
    if study.hops:
        answer += [
            f"{counted(study.hops, 'hop')} at {study.elevation_deg:.1f}°, with a MUF of "
            f"{study.muf_mhz:.2f} MHz.",
            f"To allow for the daily changes, work at {study.advised_mhz:.2f} MHz or below.",
        ]
    if band := study.usable_band_mhz:
        answer.append(
            f"The layer's usable band, for take-off angles from {STEEPEST_DEG}° to "
            f"{FLATTEST_DEG}°, is {band[0]:.2f}–{band[1]:.2f} MHz."
        )
    layer = facts(
        "Layer",
        ("Virtual height", study.height_km, 1, "km"),
        ("Electron density", study.electron_density_per_cm3, 0, "per cm³"),
    )
    return Outline(
        result=study,
        title="Short-wave link"
        + ("" if link.distance_km is None else f" over {link.distance_km:,g} km"),
        answer=answer,
        tables=[listing("Modes", study.modes, _HOP), layer],
        source="Guldemann 1943",
        inputs=link,
    )


def circuit_outline(study: CircuitStudy) -> Outline:
    link = study.inputs
    assert link.start and link.end
    month = f" in {MONTHS[link.month - 1]}, R12 = {link.classic_sunspots:.4g}" if link.month else ""
    levels = (study.field_90_dbuv_m, study.field_dbuv_m, study.field_10_dbuv_m)
    low, median, high = ("none" if level is None else f"{level:.1f} dBµV/m" for level in levels)
    answer = [
        f"At {clock(study.hour_utc)} UTC{month}: MUF {study.muf_mhz:.2f} MHz (deciles "
        f"{study.muf_lower_decile_mhz:.2f} and {study.muf_upper_decile_mhz:.2f}). Advised: "
        f"{study.advised_mhz:.2f} MHz.",
        f"Field on {study.frequency_mhz:.2f} MHz: {low} for 90 % of the time, {median} for 50 %, "
        f"{high} for 10 %.",
        f"{kw(link.power_kw)} on {link.antenna}. {study.distance_km:,.1f} km, azimuth "
        f"{study.azimuth_deg:.2f}°, back {study.back_azimuth_deg:.2f}°. Model {study.model}.",
    ]
    if angles := study.arrival_angles_deg:
        answer.insert(2, f"It arrives mainly at {listed(f'{angle:.1f}°' for angle in angles)}.")
    screened = [mode.name for mode in study.modes if mode.screened]
    modes = listing(
        "Modes",
        study.modes,
        _HOP
        | {
            "free_field_dbuv_m": ("Free", 1),
            "transmitting_gain_db": ("Tx gain", 1),
            "receiving_gain_db": ("Rx gain", 1),
            "unabsorbed_field_dbuv_m": ("Unabsorbed", 1),
            "absorption_db": ("Absorbed", 1),
            "above_muf_db": ("Above MUF", 1),
            "field_dbuv_m": ("Field", 1),
        },
        "Fields in dBµV/m, gains and losses in dB. The free field is that of 1 kW."
        + (f" The E layer screens {listed(screened)}." if screened else ""),
    )
    hours = listing(
        "Hours",
        study.hours,
        {
            "hour_utc": ("UTC", 0),
            "muf_lower_decile_mhz": ("MUF 90 %", 2),
            "muf_mhz": ("MUF", 2),
            "muf_upper_decile_mhz": ("MUF 10 %", 2),
            "field_90_dbuv_m": ("Field 90 %", 1),
            "field_dbuv_m": ("Field", 1),
            "field_10_dbuv_m": ("Field 10 %", 1),
            "advised_mhz": ("Advised", 2),
            "advised_field_dbuv_m": ("Field on that", 1),
        },
        "Frequencies in MHz, fields in dBµV/m.",
    )
    varies = len({(hour.muf_mhz, hour.field_dbuv_m) for hour in study.hours}) > 1
    return Outline(
        result=study,
        title=f"Short-wave link from {site(*link.start)} to {site(*link.end)}",
        answer=answer,
        tables=[
            modes,
            hours._replace(long=not varies),
            facts("Absorption", ("Index Ad", study.absorption_index, 2, "")),
        ],
        source=f"The model {study.model}, after Glinz 1954",
        inputs=link,
        chart="The MUF and the field over 24 hours",
        notes=study.notes,
    )
