"""The hops and frequencies for a distance and a sounding (Guldemann 1943)."""

import math

import numpy as np

from compliance.model.links.short_wave import HfLink, Hop, HopStudy
from compliance.radio.waves.hops import hop_km, reflect, secant

RADIUS_KM = 6378.0
FLATTEST_DEG, STEEPEST_DEG = 12, 28
WORKING_SHARE = 0.9
_ELECTRONS_PER_CM3_MHZ2 = 12_400  # eq. 7


def study_hops(link: HfLink) -> HopStudy:
    """The angles and MUFs of the hops over a distance, under a layer that was typed in."""
    fo_mhz, height_km = (values[0] if values else None for values in (link.fo_mhz, link.heights_km))
    density = fo_mhz and _ELECTRONS_PER_CM3_MHZ2 * fo_mhz**2
    study = HopStudy(height_km=height_km, electron_density_per_cm3=density, inputs=link)
    if not (fo_mhz and height_km):
        return study
    angles_rad = np.radians([STEEPEST_DEG, FLATTEST_DEG])
    band_mhz = WORKING_SHARE * fo_mhz * secant(angles_rad, height_km, RADIUS_KM)
    study = study.model_copy(update={"usable_band_mhz": tuple(band_mhz.tolist())})
    if link.distance_km is None:
        return study

    def mode(hops: int) -> Hop:
        ray = reflect(
            np.array(link.distance_km), hops=hops, height_km=height_km, radius_km=RADIUS_KM
        )
        return Hop(
            name=f"{hops}{'F' if height_km > 160 else 'E'}",
            hops=hops,
            elevation_deg=math.degrees(ray.elevation_rad),
            path_km=float(ray.length_km),
            muf_mhz=fo_mhz / math.cos(ray.incidence_rad),  # eq. 9
        )

    longest_km = hop_km(np.radians([0, FLATTEST_DEG]), height_km, RADIUS_KM)
    least, fewest = (max(math.ceil(link.distance_km / km), 1) for km in longest_km)
    best = mode(fewest)
    found = {
        "hops": fewest,
        "elevation_deg": best.elevation_deg,
        "muf_mhz": best.muf_mhz,
        "advised_mhz": WORKING_SHARE * best.muf_mhz,
        "modes": tuple(map(mode, range(least, fewest + 3))),
    }
    return study.model_copy(update=found)
