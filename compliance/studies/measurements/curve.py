"""A night propagation curve from the results of many paths (Ebert 1956)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from compliance.errors import InputError
from compliance.model.measurements.curve import CurvePoint, Scatter
from compliance.model.measurements.paths import CurveStudy, Origin, PathResult, ReducedPath
from compliance.model.row_counts import RowCounts
from compliance.model.wording import counted, some
from compliance.notes import Note, noted
from compliance.radio.levels import Floats
from compliance.radio.methods.curve import antenna_db
from compliance.studies.design.radiation import pattern_of

WINDOW = 10
FEWEST_PATHS = 2 * WINDOW
CURVES = ("upper_decile", "median", "lower_decile")
_DEEPEST_DB = -20
_TOO_LOW = (
    f"The curve gives too little field, as some of its paths have fewer than {WINDOW} nights."
)


def study_curve(
    results: Sequence[PathResult],
    origin: Origin,
    *,
    file_rows: RowCounts | None = None,
    file_notes: Sequence[Note] = (),
) -> CurveStudy:
    """A night curve of field against distance, smoothed from the results of many paths."""
    nightly = defaultdict(list)
    for row, result in enumerate(results):
        # A row with a decile is a whole path. The others are nights, alike but for their median.
        is_whole_path = result.upper_decile_dbuv_m is not None
        key = row if is_whole_path else result.model_copy(update={"median_dbuv_m": 0})
        nightly[key].append(result)
    paths = sorted(map(_reduced, nightly.values()), key=lambda path: path.distance_km)
    if len(paths) < FEWEST_PATHS:
        raise InputError(
            f"{origin.file} has {counted(len(paths), 'path')}, but two moving averages of {WINDOW} "
            f"need {FEWEST_PATHS}. Add more paths."
        )
    distances_km = np.array([path.distance_km for path in paths])
    levels = {
        name: np.array([getattr(path, f"{name}_dbuv_m") for path in paths]) for name in CURVES
    }
    nodes_km, node = np.unique(smoothed(distances_km).round(3), return_inverse=True)
    if nodes_km.size < 2:
        raise InputError(f"The paths of {origin.file} all have one length. Add others.")
    curves = {
        name: np.bincount(node, smoothed(values)) / np.bincount(node)
        for name, values in levels.items()
    }
    frequencies_khz = [result.frequency_khz for result in results if result.frequency_khz]
    few = [
        _name(g[0])
        for g in nightly.values()
        if g[0].upper_decile_dbuv_m is None and len(g) < WINDOW
    ]
    band = (
        {"from_khz": min(frequencies_khz), "to_khz": max(frequencies_khz)}
        if frequencies_khz
        else {}
    )
    return CurveStudy(
        source=f"{len(paths):,} paths in {origin.file}, SHA-256 {origin.sha256}",
        **band,
        caution=_TOO_LOW if few else None,
        **{
            f"{name}_scatter": _scatter(distances_km, levels[name], nodes_km, curves[name])
            for name in CURVES
        },
        points=tuple(
            CurvePoint(
                distance_km=km, **{f"{name}_dbuv_m": round(curves[name][n], 3) for name in CURVES}
            )
            for n, km in enumerate(nodes_km)
        ),
        paths=tuple(paths),
        file_rows=file_rows,
        **noted([*file_notes, *_notes(few, paths, nodes_km)]),
        inputs=origin,
    )


def smoothed(values: Floats) -> Floats:
    window = np.full(WINDOW, 1 / WINDOW)
    return np.convolve(np.convolve(values, window, "valid"), window, "valid")


def _name(result: PathResult) -> str:
    return result.path or f"{result.distance_km:g} km"


def _reduced(nights: list[PathResult]) -> ReducedPath:
    first = nights[0]
    try:
        pattern = pattern_of(first.antenna, first.frequency_khz)
    except InputError as error:
        raise InputError(
            f'The path {_name(first)} has {first.antenna}. Give it a "frequency_khz" that suits '
            "that."
        ) from error
    if first.azimuth_deg is None and not pattern.omnidirectional:
        raise InputError(
            f'The path {_name(first)} has a directional antenna. Give its "azimuth_deg".'
        )
    cmf_v = partial(pattern.field_mv_m, azimuth_rad=np.radians([first.azimuth_deg or 0]))
    gain_db = float(antenna_db(cmf_v, np.array([first.distance_km]))[0])
    if gain_db < _DEEPEST_DB or first.antenna.kind == "directional":
        raise InputError(
            f"What the antenna sends along the path {_name(first)} is unknown, or lies in a null. "
            "Leave the path out."
        )
    levels = [getattr(first, f"{name}_dbuv_m") for name in CURVES]
    if None in levels:
        levels = list(np.percentile([night.median_dbuv_m for night in nights], [90, 50, 10]))
    reduction_db = 10 * np.log10(first.power_kw) + gain_db
    return ReducedPath(
        path=_name(first),
        distance_km=first.distance_km,
        reduction_db=reduction_db,
        **{
            f"{name}_dbuv_m": level - reduction_db
            for name, level in zip(CURVES, levels, strict=True)
        },
    )


def _scatter(distances_km: Floats, levels: Floats, nodes_km: Floats, curve: Floats) -> Scatter:
    """Averaging shortens a curve. For the outer paths it is continued with the slope of all."""
    beyond_km = distances_km - distances_km.clip(nodes_km[0], nodes_km[-1])
    expected = (
        np.interp(distances_km, nodes_km, curve)
        + np.polyfit(distances_km, levels, 1)[0] * beyond_km
    )
    low, median, high = np.percentile(levels - expected, [10, 50, 90]).round(3) + 0.0
    return Scatter(low_db=low, median_db=median, high_db=high)


def _notes(few: list[str], paths: list[ReducedPath], nodes_km: Floats) -> Iterator[Note]:
    if few:
        yield Note(
            "few-nights",
            f"With fewer than {WINDOW} nights, the deciles of {some(few)} lie too close to the "
            "median. The upper curve is then too low. If the table has deciles, head them "
            "upper_decile_dbuv_m and lower_decile_dbuv_m.",
        )
    yield Note(
        "curve-shortened",
        f"The paths are {paths[0].distance_km:,.0f} to {paths[-1].distance_km:,.0f} km long, but "
        f"averaging leaves {nodes_km[0]:,.0f} to {nodes_km[-1]:,.0f} km. As a method, the curve "
        "gives nothing beyond.",
    )
