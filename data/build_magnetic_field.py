"""Derives magnetic_field.npz from the IGRF: python data/build_magnetic_field.py

The file holds the dip and the declination at the ground, in hundredths of a degree, on a grid from
the south pole and from 180° west.
"""

import datetime
from pathlib import Path

import numpy as np
import ppigrf

from compliance.radio.earth.magnetism import GRID_DEG

EPOCH = datetime.datetime(2025, 1, 1)
POLE_DEG = 89.99
"""At the pole itself there is no east."""


def main() -> None:
    latitude = np.arange(-90, 91, GRID_DEG).clip(-POLE_DEG, POLE_DEG)
    longitude = np.arange(-180, 181, GRID_DEG)
    east, north, up = (part[0] for part in ppigrf.igrf(*np.meshgrid(longitude, latitude), 0, EPOCH))
    angles = np.degrees([np.arctan2(-up, np.hypot(east, north)), np.arctan2(east, north)])
    dip, declination = np.round(100 * angles).astype(np.int16)
    np.savez(Path(__file__).with_name("magnetic_field.npz"), dip=dip, declination=declination)


if __name__ == "__main__":
    main()
