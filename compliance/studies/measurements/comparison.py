"""Sets measured fields beside a method's predictions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from compliance.errors import InputError
from compliance.model.check.path import finite
from compliance.model.measurements.paths import Comparison, Measurement, Origin, Prediction, Span
from compliance.model.row_counts import RowCounts
from compliance.model.wording import counted, exact
from compliance.notes import Mend, Note, noted
from compliance.radio.antennas.patterns import ISOTROPIC_MV_M, uniform
from compliance.radio.earth.geodesy import Points, Position, distance_and_azimuth
from compliance.radio.earth.sun import Occasion
from compliance.radio.earth.surface import DRY_LAND, Surface
from compliance.radio.ionosphere.sunspots import SunspotSeries, classic_number, series_notes
from compliance.radio.levels import Floats
from compliance.radio.methods import hf
from compliance.radio.methods.method import Conditions, Method, NightCurve, Transmitter
from compliance.studies.design.field import check_conditions
from compliance.studies.links.circuit import LONGEST_KM

_EDGES_KM = (0, 100, 200, 500, 1000, 2000, 4000, 7000, 20_100)
_EDGES_KHZ = (0, 300, 1000, 1800, 5000, 10_000, 15_000, 20_000, 30_000, 3e5, 1e6, 3e6, 3e8 + 1)
_OF_A_ROW = ("measured_dbuv_m", "month", "hour_utc", "sunspot_number")


def compare(
    measurements: Sequence[Measurement],
    method: Method,
    origin: Origin,
    *,
    time_percent: float = 50,
    curve: NightCurve | None = None,
    sunspot_series: SunspotSeries | None = None,
    file_rows: RowCounts | None = None,
    file_notes: Sequence[Note] = (),
) -> Comparison:
    """The errors of a method's predictions against measured fields."""
    conditions = Conditions(time_percent=time_percent, curve=curve)
    check_conditions(method, conditions)
    if sunspot_series and method.band != "hf":
        raise InputError(
            f"A comparison with {method.name} reads no sunspot numbers. Name no series for them."
        )
    circuits = defaultdict(list)
    for index, row in enumerate(measurements):
        circuits[tuple(value for key, value in vars(row).items() if key not in _OF_A_ROW)].append(
            index
        )
    distance_km, predicted = np.zeros((2, len(measurements)))
    for indices in circuits.values():
        rows = [measurements[index] for index in indices]
        distance_km[indices], predicted[indices] = _predicted(
            rows, method, conditions, sunspot_series
        )
    frequency_khz, measured = np.array(
        [(m.frequency_khz, m.measured_dbuv_m) for m in measurements]
    ).T
    errors_db = predicted - measured
    known = np.isfinite(errors_db)
    if not known.any():
        raise InputError(
            f"{method.name} predicts no row of {origin.file}. Its range is {method.range}.",
            Mend("choose-method"),
        )
    notes = [*file_notes, *series_notes(sunspot_series)]
    if left_out := int((~known).sum()):
        text = (
            f"Left out {counted(left_out, 'row')} with no predicted field, or outside the range of "
            f"{method.name}: {method.range}."
        )
        notes.append(Note("rows-out-of-range", text))
    if method.band == "hf" and (far := int((known & (distance_km > hf.LONGEST_KM)).sum())):
        text = (
            f"Counted {counted(far, 'row')} beyond {hf.LONGEST_KM:,} km, where a check would not "
            "use the method."
        )
        notes.append(Note("rows-beyond-checks", text))
    return Comparison(
        **_errors(errors_db[known]),
        method=method.name,
        time_percent=time_percent,
        left_out=left_out,
        by_distance_km=tuple(_spans(distance_km[known], errors_db[known], _EDGES_KM)),
        by_frequency_khz=tuple(_spans(frequency_khz[known], errors_db[known], _EDGES_KHZ)),
        rows=tuple(
            Prediction(
                distance_km=km,
                frequency_khz=khz,
                measured_dbuv_m=level,
                predicted_dbuv_m=finite(ours),
                error_db=finite(ours - level),
            )
            for km, khz, level, ours in np.column_stack(
                [distance_km, frequency_khz, measured, predicted]
            ).tolist()
        ),
        file_rows=file_rows,
        **noted(notes),
        inputs=origin,
    )


def _predicted(
    rows: list[Measurement], method: Method, conditions: Conditions, series: SunspotSeries | None
) -> tuple[float, Floats]:
    """The distance and fields of rows that differ only in time; NaN outside the range."""
    first = rows[0]
    pattern = (
        uniform(ISOTROPIC_MV_M)
        if first.eirp_kw
        else first.antenna.declared_pattern(first.frequency_khz, power_kw=first.power_kw or 1)
    )
    start, end = (
        Position(first.from_latitude, first.from_longitude),
        Points.of(Position(first.to_latitude, first.to_longitude)),
    )
    transmitter = Transmitter(position=start, frequency_khz=first.frequency_khz, pattern=pattern)
    conditions = replace(
        conditions, period=first.period, hours_after_sunset=first.hours_after_sunset
    )
    if first.conductivity_ms_m:
        land = DRY_LAND._replace(conductivity_ms_m=first.conductivity_ms_m)
        conditions = replace(conditions, surface=Surface(land=land, sea=None))
    distance_km = distance_and_azimuth(start, end, radius_km=method.radius_km)[0]
    if method.band == "hf":
        occasions = tuple(_occasion(row, series) for row in rows)
        fields = hf.fields_dbuv_m(transmitter, end, conditions, occasions)[:, 0]
        in_range = hf.in_range(first.frequency_khz, np.minimum(distance_km, hf.LONGEST_KM)) & (
            distance_km <= LONGEST_KM
        )
    else:
        found = method.predict(transmitter, end, conditions)
        fields, in_range = found.field_dbuv_m, found.in_range
    power_db = 10 * math.log10(first.eirp_kw or first.power_kw or 1)
    return distance_km[0], np.where(in_range, fields + power_db, np.nan)


def _occasion(row: Measurement, series: SunspotSeries | None) -> Occasion:
    if row.month is None or row.hour_utc is None or row.sunspot_number is None:
        raise InputError(
            f"A row on {exact(row.frequency_khz)} kHz with {exact(row.measured_dbuv_m)} dBµV/m "
            "lacks its month, hour or sunspot number, which hf needs. Fill them in."
        )
    return Occasion(row.month, row.hour_utc, classic_number(row.sunspot_number, series))


def _errors(errors_db: Floats) -> dict[str, Any]:
    sd_db = errors_db.std(ddof=1) if errors_db.size > 1 else None
    return {"count": errors_db.size, "mean_error_db": errors_db.mean(), "sd_db": sd_db}


def _spans(values: Floats, errors_db: Floats, edges: Sequence[float]) -> Iterator[Span]:
    for low, high in pairwise(edges):
        if (within := (values >= low) & (values < high)).any():
            yield Span(low=low, high=high, **_errors(errors_db[within]))
