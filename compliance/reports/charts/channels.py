"""The chart of how the channels are used."""

from collections import Counter, defaultdict
from statistics import median

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from compliance.model.plan.audit import Audit
from compliance.reports.charts import canvas

_BAND_GAP_KHZ = 150


def channel_use(audit: Audit) -> Figure:
    """Stations on each frequency, above the median of their usable fields, for each band."""
    good, all_, fields = Counter[float](), Counter[float](), defaultdict(list)
    for station in audit.stations:
        if station.frequency_khz:
            all_[station.frequency_khz] += 1
            good[station.frequency_khz] += station.verdict == "compliant"
            if station.usable_field_dbuv_m is not None:
                fields[station.frequency_khz].append(station.usable_field_dbuv_m)
    bands = [
        band for low in (True, False) if (band := sorted(f for f in all_ if (f < 400) == low))
    ] or [[1000.0]]
    drawing = canvas.figure(7.2, 4.6)
    widths = [band[-1] - band[0] + _BAND_GAP_KHZ for band in bands]
    panels = drawing.subplots(
        2, len(bands), sharex="col", sharey="row", width_ratios=widths, squeeze=False
    )
    for band, upper, lower in zip(bands, *panels, strict=True):
        others = [all_[f] - good[f] for f in band]
        upper.bar(band, [good[f] for f in band], 6, color=canvas.BLUE, label="Compliant")
        upper.bar(
            band, others, 6, [good[f] for f in band], color=canvas.ORANGE, label="Any other verdict"
        )
        known = [f for f in band if f in fields]
        lower.plot(known, [median(fields[f]) for f in known], ".", color=canvas.INK, ms=4)
        lower.set(xlabel="Frequency (kHz)", xlim=(band[0] - 15, band[-1] + 15))
        lower.grid(color=canvas.GRID)
    panels[0, 0].set_ylabel("Stations")
    panels[0, 0].yaxis.set_major_locator(MaxNLocator(5, integer=True))
    panels[1, 0].set_ylabel("Median usable field (dBµV/m)")
    drawing.suptitle("Use of the channels", fontsize=11)
    canvas.legend(drawing)
    return drawing
