"""What every reader of a pattern gives, and the table of gains that is made of it."""

import math
from typing import Any, NamedTuple

from compliance.errors import InputError
from compliance.files.design.scales import Scale
from compliance.model.antenna.tabulated import NO_FIELD_DB
from compliance.model.tally import Tally
from compliance.notes import Note


class Sample(NamedTuple):
    row: int
    azimuth_deg: float
    elevation_deg: float
    gain_db: float


class Reading(NamedTuple):
    place: str
    samples: list[Sample]
    """None is below the horizon."""
    scale: Scale
    tally: Tally
    from_x_axis: bool = False
    """Azimuths were counted anticlockwise from a model's x axis."""
    real_ground: bool = False
    notes: tuple[Note, ...] = ()


BELOW = "below the horizon"


def direction(theta_deg: float, phi_deg: float) -> tuple[float, float]:
    """Azimuth and elevation of a model's angles. A negative θ leans over the zenith."""
    return (180 if theta_deg < 0 else 0) - phi_deg % 360, 90 - abs(theta_deg)


def rounded(gain_db: float) -> float:
    return round(max(gain_db, NO_FIELD_DB), 3) + 0.0


def grid(reading: Reading) -> dict[str, Any]:
    """The keys of a tabulated antenna. A relative pattern has its peak at 0 dB."""
    place, gains = reading.place, dict[tuple[float, float], float]()
    peak_db = max((sample.gain_db for sample in reading.samples), default=0)
    shift_db = -peak_db if reading.scale.offset_db is None and math.isfinite(peak_db) else 0
    for row, azimuth, elevation, gain_db in reading.samples:
        if abs(azimuth) > 360 or elevation > 90:
            raise InputError(
                f"{place}, row {row}: an azimuth is at most 360°, and an elevation 90°. Correct it."
            )
        way = (round(azimuth % 360, 6), round(elevation, 6) + 0.0)
        gain_db = rounded(gain_db + shift_db)
        if abs(gains.setdefault(way, gain_db) - gain_db) > 0.1:
            raise InputError(
                f"{place}, row {row}: azimuth {way[0]:g}° at elevation {elevation:g}° stands "
                "twice, with different gains. Keep one."
            )
    if not gains:
        raise InputError(
            f"{place} holds no gain above the ground. Check that it is the right file."
        )
    azimuths, elevations = (sorted(set(angles)) for angles in zip(*gains, strict=True))
    zenith = next((gain for (_, elevation), gain in gains.items() if elevation == 90), None)
    for elevation in elevations:
        for azimuth in azimuths:
            if elevation == 90 and zenith is not None:
                gains.setdefault((azimuth, elevation), zenith)
            elif (azimuth, elevation) not in gains:
                raise InputError(
                    f"{place} has no gain for azimuth {azimuth:g}° at elevation {elevation:g}°. "
                    "Add it."
                )
    if len(azimuths) == 1:
        raise InputError(f"{place} holds only the azimuth {azimuths[0]:g}°. Give the whole circle.")
    return {
        "azimuths_deg": azimuths,
        "elevations_deg": elevations,
        "gains_db": [
            [gains[azimuth, elevation] for azimuth in azimuths] for elevation in elevations
        ],
    }
