"""Derives magnetic_field.npz from the IGRF: python data/build_magnetic_field.py

The file holds the dip and the declination at the ground, in hundredths of a degree, on a grid from
the south pole and from 180° west. It also holds the dip and the strength at 300 km in 1960,
the latter in hundredths of a microtesla.
"""

import datetime
from pathlib import Path

import numpy as np
import ppigrf

from compliance.radio.earth.magnetism import GRID_DEG, IONOSPHERE_KM

EPOCH = datetime.datetime(2025, 1, 1)
MAPS_EPOCH = datetime.datetime(1960, 1, 1)
POLE_DEG = 89.99
"""At the pole itself there is no east."""


def main() -> None:
    latitude = np.arange(-90, 91, GRID_DEG).clip(-POLE_DEG, POLE_DEG)
    longitude = np.arange(-180, 181, GRID_DEG)
    east, north, up = (part[0] for part in ppigrf.igrf(*np.meshgrid(longitude, latitude), 0, EPOCH))
    angles = np.degrees([np.arctan2(-up, np.hypot(east, north)), np.arctan2(east, north)])
    dip, declination = np.round(100 * angles).astype(np.int16)
    then = ppigrf.igrf(*np.meshgrid(longitude, latitude), IONOSPHERE_KM, MAPS_EPOCH)
    east, north, up = (part[0] for part in then)
    level = np.hypot(east, north)
    np.savez(
        Path(__file__).with_name("magnetic_field.npz"),
        dip=dip,
        declination=declination,
        dip_1960=np.round(100 * np.degrees(np.arctan2(-up, level))).astype(np.int16),
        microtesla_1960=np.round(np.hypot(level, up) / 10).astype(np.int16),
    )


if __name__ == "__main__":
    main()
