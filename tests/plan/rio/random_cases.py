"""Random proposals among random stations, on real coasts, islands and borders."""

from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from compliance.radio.earth.geodesy import Points
from compliance.radio.earth.territories import territory
from compliance.rules.contours import findings, search
from tests.plan.rio.registers import RIO, adding, changing, mast, rio_with

# The countries of each, and its south, north, west and east.
DISTRICTS = (
    (("USA", "CAN"), 41, 45, -84, -77),
    (("USA", "CAN"), 47, 50.5, -126, -121),
    (("USA", "CAN"), 43, 47, -70, -63),
    (("USA", "MEX"), 30, 35, -118, -112),
    (("USA", "CUB", "BAH"), 21, 28, -84, -76),
    (("GTM", "HND", "SLV", "NCG"), 11, 17, -92, -84),
    (("VEN", "TRD", "GRD", "BRB"), 9, 13.5, -65, -59),
    (("HTI", "DOM", "CUB", "JMC"), 17, 21, -78, -68),
    (("ARG", "URG", "B"), -37, -29, -60, -52),
    (("B", "BOL", "PRG", "ARG"), -27, -14, -66, -53),
    (("USA", "MEX", "CUB", "GTM", "CLM"), 3, 40, -110, -70),
)
FINER = rio_with(
    rules=[
        rule.model_copy(update={"radials": 2 * rule.radials}) if hasattr(rule, "radials") else rule
        for rule in RIO.rules
    ]
)


def random_case(seed):
    """Some stations, and a proposal that adds one or changes the first."""
    random = np.random.default_rng([1981, seed])
    symbols, *box = DISTRICTS[seed % len(DISTRICTS)]
    channel_khz = 10 * int(random.integers(57, 158))
    offsets_khz = _pick(random, [0], [0, 0, 0, 10, -10, 20, -30], [10, -10, 20, -20, 30])
    home, *abroad = random.permutation(symbols).tolist()
    own = _station(random, "Own", home, box, channel_khz)
    others = []
    for number in range(random.integers(3, 9)):
        symbol = _pick(random, *abroad, *([home] if number > 1 else []))
        frequency_khz = channel_khz + _pick(random, *offsets_khz)
        other = _station(random, f"Other {number}", symbol, box, frequency_khz)
        others.append(other.changed({"station_class": None}) if random.random() < 0.1 else other)
    if random.random() < 0.7:
        return others, adding(own)
    change = _pick(
        random,
        {"power_kw": 2 * own.power_kw},
        {"antenna": _antenna(random)},
        {"latitude": own.latitude + 0.05},
        {"frequency_khz": channel_khz + 10},
    )
    return [own, *others], changing(own, **change)


def _pick(random, *choices):
    return choices[random.integers(len(choices))]


def _station(random, name, symbol, box, frequency_khz):
    south, north, west, east = box
    tried = Points(*random.uniform((south, west), (north, east), (20_000, 2)).T)
    site = tried.position(int(np.argmax(territory(symbol).contains(tried))))
    station_class, power_kw = _pick(random, ("A", 50), ("A", 10), ("B", 5), ("B", 1), ("C", 0.25))
    return mast(
        name,
        symbol,
        site,
        frequency_khz=frequency_khz,
        station_class=station_class,
        power_kw=power_kw,
        antenna=_antenna(random),
        period=_pick(random, "always", "always", "day", "night"),
        conductivity_ms_m=_pick(random, None, 1, 4, 15),
        network=_pick(random, None, None, None, "Net"),
    )


def _antenna(random):
    if random.random() < 0.6:
        return _pick(random, "assumed-short-vertical", "vertical:0.25wl", "vertical:0.55wl")
    bearing_deg, phase_deg, spacing_deg = random.uniform((0, 60, 60), (360, 150, 200)).tolist()
    ratios = _pick(random, (1, 0.9), (1, 1), (1, 1.9, 1))
    towers = [
        {
            "height_deg": 90,
            "field_ratio": ratio,
            "phase_deg": number * phase_deg,
            "spacing_deg": number * spacing_deg,
            "bearing_deg": bearing_deg,
        }
        for number, ratio in enumerate(ratios)
    ]
    return {"kind": "tower-array", "towers": towers}


@contextmanager
def without_short_cuts():
    """Every contour is searched in full, under every doubt."""

    def every_worst_point(emission, claims, **options):
        situation = emission.situation
        footing = replace(situation.footing, below_kw=None)
        emission = replace(emission, situation=replace(situation, footing=footing))
        return [group for c in claims for group in search.worst_points(emission, [c], **options)]

    with (
        patch.object(findings, "worst_points", every_worst_point),
        patch.object(findings, "is_untouched", lambda *_: False),
        patch.object(search, "least_margins_db", lambda _, claims: np.full(len(claims), -np.inf)),
        patch.object(search, "_ample_db", lambda _: np.inf),
    ):
        yield
