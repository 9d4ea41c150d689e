"""The outline of a troposcatter link's budget."""

import math

from compliance.model.links.troposcatter import TropoStudy
from compliance.model.wording import kw
from compliance.reports.outline import Amount, Outline, Table, facts


def _floored(percent: float) -> Amount:
    """So that no link is shown as always there."""
    return Amount(min(math.floor(percent * 1e4) / 1e4, 99.9999), 4)


def tropo_outline(study: TropoStudy) -> Outline:
    link, wanted = study.inputs, f"{study.inputs.availability_percent:g} %"
    path = facts(
        "Path",
        ("Scatter angle", study.scatter_angle_mrad, 2, "mrad"),
        ("Free-space loss", study.free_space_loss_db, 1, "dB"),
        ("Scatter loss (eq. 9)", study.scatter_loss_db, 1, "dB"),
        ("Basic loss, median of the year", study.basic_loss_db, 1, "dB"),
        ("The same by P.617", study.p617_loss_db, 1, "dB"),
        ("Basic loss, worst month", study.worst_month_loss_db, 1, "dB"),
    )
    budget = facts(
        "Budget of the worst month",
        ("Gain of the transmitting dish", study.gains_dbi[0], 1, "dBi"),
        ("Gain of the receiving dish", study.gains_dbi[1], 1, "dBi"),
        ("Coupling loss", study.coupling_loss_db, 1, "dB"),
        ("Feeder loss", link.feeder_loss_db, 1, "dB"),
        ("Transmission loss", study.transmission_loss_db, 1, "dB"),
        ("Median received", study.received_dbm, 1, "dBm"),
        ("FM threshold", study.threshold_dbm, 1, "dBm"),
        ("Margin", study.margin_db, 1, "dB"),
        (f"Long-term fading at {wanted}", study.long_term_fading_db, 1, "dB"),
        (f"Short-term fading at {wanted}", study.short_term_fading_db, 1, "dB"),
        ("Margin less both", study.spare_db, 1, "dB"),
    )
    diversity = Table(
        "Diversity",
        ("Receivers", "Short-term fading (dB)", "Availability (%)", f"Power for {wanted} (kW)"),
        [
            (
                f"{o.diversity} by {o.combiner}" if o.diversity > 1 else "1",
                Amount(o.short_term_fading_db, 1),
                _floored(o.availability_percent),
                Amount(o.needed_power_kw, 3),
            )
            for o in study.offers
        ],
    )
    noise = Table(
        "Noise",
        ("Class", "Share of the month (%)", "Limit (pW)", "Noise (pW)", "Met"),
        [
            (
                str(n.noise_class or "both"),
                Amount(n.percent, 2),
                Amount(n.limit_pw, 0),
                Amount(n.noise_pw, 0),
                "yes" if n.met else "no",
            )
            for n in study.noise_limits
        ],
        f"Over {study.sections} such hops. Time below the threshold counts against each limit too.",
    )
    channel = facts(
        "Telephone channel",
        ("System value", study.system_value_db, 1, "dB"),
        ("Delay spread", study.delay_spread_ns, 0, "ns"),
        ("Intermodulation over the paper's system", study.intermodulation_db, 1, "dB"),
        ("Intermodulation, from the known hop", study.intermodulation_pw, 0, "pW"),
    )
    available = _floored(study.availability_percent)
    needed = kw(float(f"{study.needed_power_kw:.4g}"))
    return Outline(
        result=study,
        title=f"Troposcatter link, {link.distance_km:g} km, {link.frequency_khz / 1000:,g} MHz",
        answer=[
            f"{kw(link.power_kw)} keeps it above the threshold for "
            f"{available} % of the worst month.",
            f"{wanted} needs {needed}. It meets "
            + (
                f"the CCIR's noise class {study.noise_class}."
                if study.noise_class
                else "neither of the CCIR's noise classes."
            ),
        ],
        tables=[path, budget, diversity, noise, channel],
        source="Rappallier 1967, with the coupling loss of ITU-R P.617-5",
        inputs=link,
        chart="The time below the threshold against the power, for each diversity",
        notes=study.notes,
    )
