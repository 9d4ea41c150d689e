"""The budget of a troposcatter link (Rappallier 1967)."""

import math
from collections.abc import Iterator
from statistics import NormalDist

from compliance.errors import InputError
from compliance.model.links.troposcatter import DiversityOffer, NoiseLimit, TropoLink, TropoStudy
from compliance.notes import Note, noted
from compliance.radio.antennas import beams
from compliance.radio.antennas.patterns import SPEED_OF_LIGHT_KM_S
from compliance.radio.fading.diversity import Diversity
from compliance.radio.levels import Floats
from compliance.radio.waves import scatter

PAPERS_SYSTEM = TropoLink(distance_km=200, frequency_khz=2_200_000, heights_m=(10, 10))
_DIVERSITIES = (
    Diversity(1, "selection"),
    *(Diversity(order, combiner) for order in (2, 4) for combiner in ("selection", "combining")),
)
_NOISE_DBM_HZ = -174
_CHANNEL_HZ, _WEIGHTING_DB, _PRE_EMPHASIS_DB = 3100, 2.5, 4
_CIRCUIT_KM = 2500
# Section 9: the class, the share of the month, and the noise that may be exceeded for that long.
_NOISE_LIMITS = (
    (1, 20, 7500),
    (1, 0.1, 47_500),
    (2, 20, 20_000),
    (2, 0.5, 63_000),
    (None, 0.05, 1e6),
)


def study_tropo(link: TropoLink) -> TropoStudy:
    """The loss, fading, availability and noise of a troposcatter link."""
    climate = scatter.Climate(*(getattr(link, key) for key in scatter.Climate._fields))
    frequency_mhz, angle_mrad = link.frequency_khz / 1000, _angle_mrad(link)
    p617_mrad = _angle_mrad(link, climate.radius_km)
    if link.distance_km < 1 or min(angle_mrad, p617_mrad) <= 0:
        raise InputError(
            f"At {link.distance_km:g} km the antennas see each other, so this is no troposcatter "
            "path. Check the distance, and the heights or horizons."
        )
    free_db = float(scatter.free_space_db(link.distance_km, frequency_mhz))
    scatter_db = float(scatter.scatter_loss_db(angle_mrad, frequency_mhz, climate))
    worst_db = free_db + scatter_db + scatter.WORST_MONTH_DB
    sent_dbi, received_dbi = (beams.dish_gain_dbi(m, link.frequency_khz) for m in link.dishes_m)
    coupling_db = scatter.coupling_loss_db(sent_dbi + received_dbi)
    loss_db = worst_db - sent_dbi - received_dbi + coupling_db + link.feeder_loss_db  # eq. 5
    power_dbm, noise_dbm_hz = 60 + _db(link.power_kw), _NOISE_DBM_HZ + link.noise_figure_db
    threshold_dbm = (
        noise_dbm_hz + link.threshold_ratio_db + _db(1000 * link.bandwidth_khz)
    )  # eq. 10
    margin_db = power_dbm - loss_db - threshold_dbm
    own = Diversity(link.diversity, link.combiner)
    offer = _offer(link, own, margin_db)
    long_term_db = link.long_term_sd_db * NormalDist().inv_cdf(link.availability_percent / 100)
    improvement_db = (
        2 * _db(link.deviation_khz / link.top_frequency_khz) + _WEIGHTING_DB + _PRE_EMPHASIS_DB
    )
    system_db = power_dbm - noise_dbm_hz - _db(_CHANNEL_HZ) + improvement_db
    delay_ns, sections = _delay_spread_ns(link), round(_CIRCUIT_KM / link.distance_km)
    crosstalk_pw = (
        link.known_hop[0] * (delay_ns / link.known_hop[1]) ** 4 if link.known_hop else None
    )
    limits = _noise_limits(link, system_db - loss_db, margin_db, crosstalk_pw or 0, sections)
    met = [
        n for n in (1, 2) if all(limit.met for limit in limits if limit.noise_class in (n, None))
    ]
    return TropoStudy(
        **dict(offer),
        scatter_angle_mrad=float(angle_mrad),
        free_space_loss_db=free_db,
        scatter_loss_db=scatter_db,
        basic_loss_db=free_db + scatter_db,
        worst_month_loss_db=worst_db,
        p617_loss_db=float(
            scatter.p617_loss_db(link.distance_km, p617_mrad, frequency_mhz, climate)
        ),
        gains_dbi=(sent_dbi, received_dbi),
        coupling_loss_db=coupling_db,
        transmission_loss_db=loss_db,
        received_dbm=power_dbm - loss_db,
        threshold_dbm=threshold_dbm,
        margin_db=margin_db,
        long_term_fading_db=long_term_db,
        spare_db=margin_db - long_term_db - offer.short_term_fading_db,
        offers=tuple(_offer(link, diversity, margin_db) for diversity in _DIVERSITIES),
        system_value_db=system_db,
        sections=sections,
        noise_class=min(met, default=None),
        noise_limits=limits,
        delay_spread_ns=delay_ns,
        intermodulation_db=_intermodulation_db(link) - _intermodulation_db(PAPERS_SYSTEM),
        intermodulation_pw=crosstalk_pw,
        **noted(_notes(link, sent_dbi + received_dbi)),
        inputs=link,
    )


def _db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def _angle_mrad(link: TropoLink, radius_km: float = scatter.EFFECTIVE_RADIUS_KM) -> Floats:
    horizons = link.horizons_mrad or [
        scatter.horizon_mrad(m, radius_km) for m in link.heights_m or ()
    ]
    return scatter.scatter_angle_mrad(link.distance_km, sum(horizons), radius_km)


def _offer(link: TropoLink, diversity: Diversity, margin_db: float) -> DiversityOffer:
    """What a kind of diversity achieves against both fadings together (section 3).

    That needs less reserve than their sum.
    """
    outage = 1 - link.availability_percent / 100
    needed_db = -diversity.level_db(outage, link.long_term_sd_db)
    return DiversityOffer(
        diversity=diversity.order,
        combiner=diversity.combiner,
        short_term_fading_db=-diversity.level_db(outage),
        availability_percent=max(
            100 * (1 - float(diversity.share_below(-margin_db, link.long_term_sd_db))), 0
        ),
        needed_power_kw=link.power_kw * 10 ** ((needed_db - margin_db) / 10),
    )


def _noise_limits(
    link: TropoLink, signal_to_noise_db: float, margin_db: float, crosstalk_pw: float, sections: int
) -> tuple[NoiseLimit, ...]:
    """The noise limits at the end of the reference circuit, whose sections fade independently.

    For 20 % their sum is taken as log-normal (Fenton 1960). In the rarer fades one section is deep
    and the others have their mean.
    """
    diversity, spread = (
        Diversity(link.diversity, link.combiner),
        link.long_term_sd_db * math.log(10) / 10,
    )
    branch_pw = 10 ** ((90 - signal_to_noise_db) / 10)
    median_pw = branch_pw * 10 ** (-diversity.level_db(0.5) / 10)
    mean_pw = median_pw * math.exp(spread**2 / 2)

    def noise_pw(share: float, *, instant: bool) -> float:
        others_pw = (sections - 1) * mean_pw
        if instant:  # unweighted, and over 5 ms
            level_db = diversity.level_db(share / sections, link.long_term_sd_db)
            return (branch_pw * 10 ** (-level_db / 10) + others_pw) * 10 ** (_WEIGHTING_DB / 10)
        if share < 0.1:
            return (
                median_pw * math.exp(-spread * NormalDist().inv_cdf(share / sections)) + others_pw
            )
        joint = math.sqrt(math.log1p(math.expm1(spread**2) / sections))
        return sections * mean_pw * math.exp(-joint * NormalDist().inv_cdf(share) - joint**2 / 2)

    limits = []
    for noise_class, percent, limit_pw in _NOISE_LIMITS:
        total_pw = noise_pw(percent / 100, instant=not noise_class) + sections * crosstalk_pw
        # Below the threshold the channel is all noise.
        holds = sections * diversity.share_below(-margin_db, link.long_term_sd_db) <= percent / 100
        limits.append(
            NoiseLimit(
                noise_class=noise_class,
                percent=percent,
                limit_pw=limit_pw,
                noise_pw=total_pw,
                met=bool(holds) and total_pw <= limit_pw,
            )
        )
    return tuple(limits)


def _delay_spread_ns(link: TropoLink) -> float:
    """Eq. 15, with the mean of both beams' widths."""
    widths_deg = [beams.dish_beamwidth_deg(m, link.frequency_khz) for m in link.dishes_m]
    width_mrad = 1000 * math.radians(sum(widths_deg) / 2)
    return (
        link.distance_km
        / (2 * SPEED_OF_LIGHT_KM_S)
        * width_mrad
        * float(_angle_mrad(link) + width_mrad)
        * 1000
    )


def _intermodulation_db(link: TropoLink) -> float:
    """Eq. 16 but for a constant, with the CCIR's conventional load for the sum of the channels."""
    load_db = max(-1 + 0.4 * _db(link.channels), -15 + _db(link.channels))
    return (
        2 * _db(link.top_frequency_khz * link.deviation_khz)
        + load_db
        + 4 * _db(_delay_spread_ns(link))
    )


def _notes(link: TropoLink, gains_dbi: float) -> Iterator[Note]:
    yield Note(
        "scatter-accuracy",
        "The loss is for land in a temperate climate, and is good to a few decibels. Measure "
        "where that matters.",
        "minor",
    )
    if link.heights_m:
        yield Note(
            "smooth-earth",
            "The earth is taken as smooth. From real sites, give the horizons' angles.",
        )
    if _angle_mrad(link) < 5:
        yield Note(
            "diffraction-left-out",
            "So close to the horizon diffraction may carry more than scatter does. It is left out.",
        )
    if gains_dbi > 100:
        yield Note(
            "gain-beyond-formula",
            "The formula for the coupling loss is not meant for gains of more than 50 dBi.",
        )
    if link.diversity > 1 and link.combiner == "combining":
        yield Note(
            "combiner-near-threshold",
            "A combiner after the demodulators does no better than selection near the threshold.",
            "minor",
        )
    if not link.known_hop:
        yield Note(
            "thermal-noise-only",
            "The noise class counts thermal noise alone. A known hop adds the intermodulation.",
            "minor",
        )
