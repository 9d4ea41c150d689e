"""The protection ratio between two stations."""

from collections.abc import Sequence

import numpy as np

from compliance.model.plan.drm import DrmTable
from compliance.model.plan.service_terms import Ratio, ServiceRule
from compliance.model.stations.station import SAME_CHANNEL_KHZ, Station, same_channel
from compliance.radio.levels import Bools, Floats
from compliance.rules.footing import Background


def ratios_db(
    rule: ServiceRule,
    wanted: Sequence[Station],
    unwanted: Sequence[Station],
    *,
    background: Background | None = None,
) -> Floats:
    """The ratio for each wanted (row) and unwanted station; minus infinity if none applies.

    Between two offsets of the table, a proposal takes the ratio of the nearer channel, and the
    `background` that of the farther one.
    """
    own_khz, other_khz = (np.array([s.frequency_khz for s in each]) for each in (wanted, unwanted))
    apart_khz = np.abs(own_khz[:, None] - other_khz)
    found, beyond_khz = np.full(apart_khz.shape, -np.inf), -np.inf
    # A carrier may be a little off its channel, unless the table itself goes in such small steps.
    is_fine = (
        np.diff([ratio.offset_khz for ratio in rule.ratios]).min(initial=np.inf)
        <= 2 * SAME_CHANNEL_KHZ
    )
    slack_khz = 1e-6 if is_fine else SAME_CHANNEL_KHZ
    for step, ratio in enumerate(rule.ratios):
        level_db = np.array([_level_db(ratio, station, background) for station in unwanted])
        if rule.drm and any(station.is_digital for station in (*wanted, *unwanted)):
            level_db = _with_drm(rule, rule.drm, step, level_db, wanted, unwanted, background)
        if ratio.synchronised_db is not None:
            together = synchronised(wanted, unwanted, bool(background and background.synchronised))
            level_db = np.where(together, np.minimum(level_db, ratio.synchronised_db), level_db)
        if background:
            applies = (apart_khz >= beyond_khz) & (apart_khz < rule.surely_within_khz)
            beyond_khz = ratio.offset_khz + slack_khz
        else:
            applies = apart_khz > ratio.offset_khz - slack_khz
            applies &= apart_khz < rule.widest_khz
        found = np.where(applies, level_db, found)
    return found


def _with_drm(
    rule: ServiceRule,
    table: DrmTable,
    step: int,
    analogue_db: Floats,
    wanted: Sequence[Station],
    unwanted: Sequence[Station],
    background: Background | None,
) -> Floats:
    """The ratios at one offset, with those of Section B7 wherever either station is digital.

    Of the modes and codings that a station may have, the background takes the lowest ratio.
    """
    pick, ratio = min if background else max, rule.ratios[step]
    level_db = np.tile(analogue_db.astype(float), (len(wanted), 1))
    digital = np.array([station.is_digital for station in unwanted])
    into_am_db = [
        rule.ratios[0].ratio_db + pick(mode.into_am_db[step] for mode, _ in table.fitting(station))
        for station in unwanted
        if station.is_digital
    ]
    tabled_class_db = dict(ratio.by_audio_class).get(table.audio_class, ratio.ratio_db)
    for row, station in zip(level_db, wanted, strict=True):
        if not station.is_digital:
            class_excess_db = _level_db(ratio, station, background) - tabled_class_db
            row[digital] = np.add(into_am_db, class_excess_db)
            continue
        fitting = table.fitting(station)
        row[~digital] = pick(
            mode.from_am_db[step] + mode.from_am_si_db + coding.correction_db
            for mode, coding in fitting
        )
        row[digital] = pick(
            mode.from_drm_db[step] + mode.from_drm_si_db + coding.correction_db
            for mode, coding in fitting
        )
    return level_db


def _level_db(ratio: Ratio, station: Station, background: Background | None) -> float:
    """The table's ratio for the station's audio class."""
    by_class = dict(ratio.by_audio_class)
    if not station.audio_class and background and background.lowest_audio_class:
        return min([ratio.ratio_db, *by_class.values()])
    return by_class.get(station.audio_class or "", ratio.ratio_db)


def synchronised(
    wanted: Sequence[Station], unwanted: Sequence[Station], unnamed_too: bool
) -> Bools:
    """For each pair, whether both are AM, or both DRM, in one network of one administration."""
    own_kind, other_kind = (
        np.array([s.administration + "/drm" * s.is_digital for s in each], dtype=str)
        for each in (wanted, unwanted)
    )
    own, other = (
        np.array([network_name(s) for s in each], dtype=str) for each in (wanted, unwanted)
    )
    unnamed = (own == "")[:, None] | (other == "")
    together = np.where(unnamed, unnamed_too, own[:, None] == other)
    return np.asarray(together & (own_kind[:, None] == other_kind))


def network_name(station: Station) -> str:
    """Its network's name, without regard to case, spaces and punctuation."""
    return "".join(filter(str.isalnum, (station.network or "").casefold()))


def in_one_network(one: Station, other: Station) -> bool:
    """Whether both name the same synchronised network of one administration, on one channel."""
    return (
        bool(one.network)
        and one.administration == other.administration
        and network_name(one) == network_name(other)
        and same_channel(one.frequency_khz, other.frequency_khz)
    )
