"""The expanded and augmented patterns of an array of towers.

Clauses and equations are those of Rio de Janeiro 1981, Annex 2, Appendix 3. The expanded pattern
is the standard pattern of 47 CFR 73.150. Fields are in mV/m at 1 km, over the root of the power
in kW.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from compliance.radio.antennas.patterns import Pattern, Shape
from compliance.radio.antennas.towers import Element, vertical_factor
from compliance.radio.levels import Floats

Q_SCALES_FROM_KW = 1.0
"""Below this power the normal quadrature factor no longer falls with the root of the power."""


class Patch(NamedTuple):
    """An augmentation. Its azimuth is measured from the array's axis."""

    azimuth_deg: float
    span_deg: float
    field_mv_m: float


def normal_quadrature_mv_m(towers: tuple[Element, ...], *, k_mv_m: float, power_kw: float) -> float:
    """Q₀/√P, where Q₀ is the greatest of 10, 10·√P and 0.025·K·√ΣF² (2.7)."""
    root_sum_square = math.hypot(*(tower.field_ratio for tower in towers))
    return max(10 / math.sqrt(power_kw), 10, 0.025 * k_mv_m * root_sum_square)


def quadrature_factor(towers: tuple[Element, ...], elevation_rad: Floats) -> Floats:
    """g(θ): the f(θ) of the tower of least apparent height, kept from zero over 180° (2.7)."""
    shortest = min(towers, key=lambda tower: tower.apparent_height)
    factor = vertical_factor(shortest, elevation_rad)
    if shortest.apparent_height <= math.pi + 1e-9:
        return factor
    return np.asarray(np.hypot(factor, 0.25) / math.hypot(1, 0.25))


def in_order(patches: Iterable[Patch], *, axis_deg: float) -> list[Patch]:
    """Clockwise from true north, then the widest first, then the weakest first (2.8)."""
    return sorted(
        patches,
        key=lambda p: (round(p.azimuth_deg + axis_deg, 6) % 360, -p.span_deg, p.field_mv_m),
    )


def expanded(
    theoretical: Pattern,
    towers: tuple[Element, ...],
    *,
    quadrature_mv_m: float,
    patches: Iterable[Patch],
    raise_only: bool,
) -> Pattern:
    """1.05·√(E² + Q²) (eq. 11), with each patch laid on what those before it leave (eq. 12).

    No patch takes any direction below the theoretical pattern, and with `raise_only` none lowers
    the field at all.
    """
    k_mv_m = theoretical.k_mv_m

    def shape_with(amounts: tuple[tuple[Patch, float], ...]) -> Shape:
        def shape(elevation_rad: Floats, azimuth_rad: Floats) -> Floats:
            ideal = theoretical.shape(elevation_rad, azimuth_rad) ** 2
            g_squared = quadrature_factor(towers, elevation_rad) ** 2
            square = 1.05**2 * (ideal + g_squared * (quadrature_mv_m / k_mv_m) ** 2)
            for patch, amount in amounts:
                square = np.maximum(square + g_squared * amount * _share(patch, azimuth_rad), ideal)
            return np.asarray(np.sqrt(square))

        return shape

    amounts: tuple[tuple[Patch, float], ...] = ()
    for patch in patches:
        interim = float(shape_with(amounts)(np.zeros(1), np.radians([patch.azimuth_deg]))[0])
        amount = (patch.field_mv_m / k_mv_m) ** 2 - interim**2  # eq. 13
        if amount > 0 or not raise_only:
            amounts += ((patch, amount),)
    omnidirectional = theoretical.omnidirectional and not amounts
    return replace(theoretical, shape=shape_with(amounts), omnidirectional=omnidirectional)


def _share(patch: Patch, azimuth_rad: Floats) -> Floats:
    """cos²(180°·Δ/α) within the span, and 0 outside it."""
    off_deg = np.abs((np.degrees(azimuth_rad) - patch.azimuth_deg + 180) % 360 - 180)
    return np.where(off_deg < patch.span_deg / 2, np.cos(np.pi * off_deg / patch.span_deg) ** 2, 0)
