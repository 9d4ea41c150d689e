"""The charts of the link studies."""

import numpy as np
from matplotlib.figure import Figure

from compliance.model.links.short_wave import CircuitStudy
from compliance.model.links.troposcatter import TropoStudy
from compliance.radio.fading.diversity import Diversity
from compliance.reports.charts import canvas

_DEPTH_DB = 80


def circuit_day(study: CircuitStudy) -> Figure:
    def hourly(key: str) -> np.ndarray:
        return np.array([getattr(h, key) for h in (*study.hours, study.hours[0])], dtype=np.float64)

    drawing, hours = canvas.figure(7.2, 5.6), np.arange(25)
    above, below = drawing.subplots(2, sharex=True)
    deciles = hourly("muf_lower_decile_mhz"), hourly("muf_upper_decile_mhz")
    above.fill_between(hours, *deciles, color=canvas.BLUE, alpha=0.15, label="MUF, 90 to 10 %")
    above.plot(hours, hourly("muf_mhz"), color=canvas.BLUE, label="Median MUF")
    above.plot(hours, hourly("advised_mhz"), "--", color=canvas.GREEN, label="Advised frequency")
    if study.inputs.frequency_khz:
        above.axhline(
            study.frequency_mhz, color=canvas.VERMILION, label=f"{study.frequency_mhz:g} MHz"
        )
        deciles = hourly("field_90_dbuv_m"), hourly("field_10_dbuv_m")
        below.fill_between(
            hours, *deciles, color=canvas.VERMILION, alpha=0.15, label="Field, 90 to 10 %"
        )
        below.plot(hours, hourly("field_dbuv_m"), color=canvas.VERMILION)
    below.plot(hours, hourly("advised_field_dbuv_m"), "--", color=canvas.GREEN)
    above.set(ylabel="Frequency (MHz)", ylim=(0, None))
    canvas.title(above, f"MUF and field over {study.distance_km:,.0f} km")
    low, high = below.get_ylim()
    below.set(xlim=(0, 24), xticks=range(0, 25, 2), ylim=(max(low, high - _DEPTH_DB), high))
    below.set(xlabel="Hour (UTC)", ylabel="Field (dBµV/m)")
    for axes in (above, below):
        axes.grid(color=canvas.GRID)
    canvas.legend(drawing)
    return drawing


def outage_by_power(study: TropoStudy) -> Figure:
    link, drawing = study.inputs, canvas.figure(7.2, 4.2)
    axes = drawing.add_subplot()
    marked_kw = [link.power_kw, *(offer.needed_power_kw for offer in study.offers)]
    power_kw = np.geomspace(min(marked_kw) / 5, max(marked_kw) * 5, 120)
    margin_db = study.margin_db + 10 * np.log10(power_kw / link.power_kw)
    for offer, (_, colour) in zip(study.offers, canvas.LINES, strict=False):
        share = Diversity(offer.diversity, offer.combiner).share_below(
            -margin_db, link.long_term_sd_db
        )
        name = f"{offer.diversity} by {offer.combiner}" if offer.diversity > 1 else "No diversity"
        style = "--" if offer.combiner == "selection" and offer.diversity > 1 else "-"
        axes.loglog(power_kw, 100 * share, style, color=colour, label=name)
    wanted = 100 - link.availability_percent
    axes.axhline(
        wanted, color=canvas.GREY, ls=":", label=f"{link.availability_percent:g} % available"
    )
    axes.axvline(link.power_kw, color=canvas.INK, lw=0.8, label="This link's power")
    axes.set(
        ylim=(wanted / 100, 100),
        xlabel="Power (kW)",
        ylabel="Below the threshold (% of the worst month)",
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.10g}")
    canvas.title(axes, "Outage against power")
    axes.grid(color=canvas.GRID)
    canvas.legend(drawing, columns=4)
    return drawing
