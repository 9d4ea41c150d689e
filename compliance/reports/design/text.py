"""An orientation and an antenna's figures as text."""

from compliance.model.administrations import country
from compliance.model.design.orientation import Orientation
from compliance.model.design.radiation import Radiation, TowerLoss
from compliance.model.wording import khz, kw
from compliance.reports.table import NOTHING, figure, table
from compliance.reports.terminal import note_lines, paragraphs


def _most(power_kw: float | None) -> str:
    return "no limit" if power_kw is None else kw(power_kw)


def orientation_sentences(result: Orientation) -> list[str]:
    if result.axis_azimuth_deg is None:
        return ["No best axis can be given, as the check is undetermined."]
    limit = result.limited_by
    if limit is None:
        return ["Nothing in the rules bounds the power, so the axis is free."]
    own = limit.administration == result.station.administration
    setter = f'the rule "{limit.rule}"' if own else country(limit.administration)
    lines = [
        f"The best axis is {result.axis_azimuth_deg:.1f}°. It admits {_most(result.max_power_kw)}, "
        f"set by {setter}.",
        f"The proposed {result.proposed.axis_azimuth_deg:g}° admits "
        f"{_most(result.proposed.max_power_kw)}.",
    ]
    if (error := result.building_error) and error.loss_db is not None:
        lines.append(
            f"A building error of ±{error.error_deg:g}° costs up to {error.loss_db:.2f} dB: "
            f"{_most(error.max_power_kw)} at {error.axis_azimuth_deg:.1f}°."
        )
    return lines


def orientation_text(result: Orientation) -> str:
    ranking = table(
        ["Antenna", ">Max. power", f"At {kw(result.station.power_kw)}"],
        (
            [
                c.antenna,
                NOTHING if c.verdict == "undetermined" else _most(c.max_power_kw),
                c.verdict,
            ]
            for c in result.ranking
        ),
    )
    head = "\n".join([str(result.station), *orientation_sentences(result)])
    return paragraphs(head, ranking, note_lines(result.notes_to_show))


def _loss_rows(loss: TowerLoss, power: str) -> list[list[str]]:
    return [
        [f"K of {power}, without loss", f"{loss.no_loss_k_mv_m:.1f} mV/m"],
        [f"Loss in {loss.loss_ohm:g} Ω for each tower", f"{loss.loss_kw:.4g} kW"],
        [f"K_L of {power}, with that loss", f"{loss.k_with_loss_mv_m:.1f} mV/m"],
        ["RMS of the theoretical pattern with K_L", f"{loss.rms_mv_m:.1f} mV/m"],
    ]


def radiation_text(result: Radiation) -> str:
    power, peak, ratio_db = kw(result.power_kw), result.peak, result.front_to_back_db
    on = f" on {khz(result.frequency_khz)}" if result.frequency_khz else ""
    constants = table(
        [f"{str(result.antenna)[0].upper()}{str(result.antenna)[1:]}{on}", ""],
        [
            ["Radiation resistance Rb", f"{result.radiation_resistance_ohm:.2f} Ω"],
            ["Constant k", f"{result.k_mv_m:.1f} mV/m"],
            ["Largest pattern value L", f"{result.pattern_max:.3f}"],
            [f"Largest field of {power} at 1 km", f"{result.field_max_mv_m:.1f} mV/m"],
            ["Its azimuth and elevation", f"{peak.azimuth_deg:g}°, {peak.elevation_deg:g}°"],
            ["Front-to-back ratio", "infinite" if ratio_db is None else f"{ratio_db:z.1f} dB"],
            [
                "Gain over a short vertical",
                f"{result.gain:.3f} ({result.gain_db:+.2f} dB, {result.gain_dbi:.2f} dBi)",
            ],
            ["RMS field at the horizon", f"{result.horizon_rms_mv_m:.1f} mV/m"],
            *(_loss_rows(result.tower_loss, power) if result.tower_loss else ()),
        ],
    )
    rows: dict[float, dict[float, str]] = {}
    for way in result.directions:
        rows.setdefault(way.azimuth_deg, {})[way.elevation_deg] = figure(way.field_mv_m)
    fields = table(
        [">Azimuth", *(f">{elevation:g}°" for elevation in next(iter(rows.values())))],
        ([f"{azimuth:g}°", *row.values()] for azimuth, row in rows.items()),
    )
    key = f"Fields of {power} at 1 km in mV/m, with a column for each elevation."
    return paragraphs(constants, f"{fields}\n{key}", note_lines(result.notes))
