"""Suppositions about the proposed station's antenna, and those of its network."""

from collections.abc import Iterator, Sequence

from compliance.model.stations.assumptions import has_silent_horizon
from compliance.radio.methods import METHODS
from compliance.radio.methods.method import band_of
from compliance.rules.antenna_readings import has_unknown_mast
from compliance.rules.footing import (
    IDEAL_NULL_DB,
    Footing,
)
from compliance.rules.situation import WITHOUT_NULLS, Situation
from compliance.studies.check.doubts_about.supposition import Supposition


def _prescribes_the_ray(case: Situation) -> bool:
    return bool(case.plan.method and METHODS[case.plan.method].draws_contours)


def about_the_antenna(cases: Sequence[Situation]) -> Iterator[Supposition]:
    station = cases[0].after
    if station.antenna.kind not in WITHOUT_NULLS:
        yield Supposition(
            "nulls",
            Footing(null_floor_db=IDEAL_NULL_DB),
            f"Each ideal null is only {IDEAL_NULL_DB} dB deep, as a real antenna's is.",
            "the measured depth of the nulls",
        )
        if any(case.counts_one_ray and not _prescribes_the_ray(case) for case in cases):
            yield Supposition(
                "steeper-rays",
                Footing(steeper_rays=True),
                "Steeper rays than the method's one reach the partner, in more hops.",
                "a measurement at the partner's, or its agreement",
            )
    band = band_of(station.frequency_khz)
    strong = "is a half-wave mast" if band == "lf-mf" else "radiates a curtain's gain all round"
    if has_unknown_mast(station) and band != "above":
        yield Supposition(
            "unknown-antenna",
            Footing(strong_antenna=True),
            f"The station's unknown antenna {strong}."
            if station.antenna.kind != "tabulated"
            else f"The antenna, whose table holds only the horizon, {strong}.",
            "the e.m.r.p. or the antenna of the station",
        )
    networks = (
        case.rest_of_network("network", period)
        for case in cases
        for rule in case.rules
        if rule.sums_network
        for period in rule.periods_for(case.after)
    )
    if band != "above" and any(has_unknown_mast(other) for each in networks for other in each):
        yield Supposition(
            "unknown-network-antennas",
            Footing(strong_others=True),
            f"Each unknown antenna of the network's other stations {strong}.",
            "the e.m.r.p. or the antennas of those stations",
        )
    antenna = station.antenna
    if antenna.kind == "tabulated" and len(antenna.gains_db) == 1 and len(antenna.azimuths) > 1:
        yield Supposition(
            "nulls-fill-upwards",
            Footing(nulls_fill_upwards=True),
            "The table's nulls fill above the horizon, as those of a real array do.",
            "the array's towers, or a table with elevations",
        )
    if has_silent_horizon(station):
        yield Supposition(
            "horizon",
            Footing(horizon_restored=True),
            "The antenna has a ground wave, though its table shows none.",
            "a table that is computed over perfect ground",
        )
