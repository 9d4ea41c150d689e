"""python -m tests.benchmarks.worst_moment [CASES]

Sets the search for the worst moment beside a trial of every minute, on random pairs of stations.
"""

import sys

import numpy as np

from compliance.model.antenna.simple import ShortVertical
from compliance.radio.antennas.patterns import Pattern
from compliance.radio.earth.geodesy import Position, destination
from compliance.radio.earth.sun import Occasion, Span
from compliance.radio.methods import hf
from compliance.radio.methods.method import Conditions, Transmitter
from compliance.radio.waves.worst_time import Signals, cells_of, search


def lobed(elevation_rad, azimuth_rad):
    """A horizontal wire one wavelength above the ground, with a null at 30°."""
    return np.sin(2 * np.pi * np.sin(elevation_rad))


def missed_db(seed, sunspots, *, hours=24):
    """How much worse the worst of all minutes is than what the search allows for."""
    random = np.random.default_rng(seed)
    point = Position(random.uniform(-60, 70), random.uniform(-180, 180))
    frequency_khz = float(random.choice([3950, 6100, 7300, 9600, 11_800, 15_300, 21_600]))
    patterns = (
        ShortVertical().declared_pattern(frequency_khz),
        Pattern(shape=lobed, k_mv_m=600, omnidirectional=True),
    )
    sites = destination(
        point, azimuth_deg=random.uniform(0, 360, 2), distance_km=random.uniform(12, 94, 2) ** 2
    )
    stations = [
        Transmitter(
            position=sites.position(n),
            frequency_khz=frequency_khz,
            pattern=patterns[random.integers(2)],
        )
        for n in range(2)
    ]
    here = destination(point, azimuth_deg=0, distance_km=0)
    month, first = int(random.integers(1, 13)), 60 * int(random.integers(25 - hours))
    last = first + 60 * hours
    every = tuple(Occasion(month, m / 60 % 24, r) for m in range(first, last + 1) for r in sunspots)

    def both(occasions):
        wanted, unwanted = (
            hf.fields_dbuv_m(station, here, Conditions(time_percent=percent), occasions)
            for station, percent in zip(stations, (50, 10), strict=True)
        )
        return Signals(wanted, unwanted, np.ones(wanted.shape, dtype=bool))

    def limit(occasions):
        tried = both(occasions)
        return tried._replace(wanted_dbuv_m=np.full_like(tried.wanted_dbuv_m, minimum))

    def least_db(tried):
        served = tried.wanted_dbuv_m >= minimum
        return (tried.wanted_dbuv_m - tried.unwanted_dbuv_m)[served].min(initial=np.inf)

    minimum = float(both(every).wanted_dbuv_m.max()) - random.uniform(0.5, 25)
    cells = cells_of([Span(month, m, m + 60) for m in range(first, last, 60)], hf.SOLAR_CYCLE)
    missed = []
    for signals in (both, limit):
        found = search(cells, minimum, signals)
        missed.append(least_db(found.signals) - found.reserve_db - least_db(signals(every)))
    return max(missed)


def main():
    cases = int(sys.argv[1]) if sys.argv[1:] else 100
    missed = np.array([missed_db(seed, range(10, 151, 5)) for seed in range(cases)])
    print(f"{cases} cases. Most missed: {missed.max():.3f} dB, in case {missed.argmax()}.")
    print(f"More than 0.05 dB in the cases {np.flatnonzero(missed > 0.05).tolist()}.")


if __name__ == "__main__":
    main()
