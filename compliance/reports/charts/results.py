"""The chart of each result that has an outline."""

from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure
from pydantic import BaseModel

from compliance.model.design.remedies import Remedies
from compliance.model.links.short_wave import CircuitStudy
from compliance.model.links.troposcatter import TropoStudy
from compliance.model.measurements.paths import Comparison, CurveStudy
from compliance.model.measurements.recording import Evidence, RecordingStudy
from compliance.reports.charts import links, measurements, remedies

_CHARTS: dict[type, Callable[[Any], Figure]] = {
    CircuitStudy: links.circuit_day,
    TropoStudy: links.outage_by_power,
    RecordingStudy: measurements.recording_charts,
    Evidence: lambda found: measurements.recording_charts(found.recording, found.limit_dbuv_m),
    CurveStudy: measurements.night_curves,
    Comparison: measurements.comparison_charts,
    Remedies: remedies.radiation_by_azimuth,
}


def chart_of(result: BaseModel) -> Figure:
    return _CHARTS[type(result)](result)
