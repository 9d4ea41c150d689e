"""Cuts a whole plan's stations into blocks of neighbouring channels, each a job for one core."""

from collections.abc import Iterable, Sequence

from compliance.model.stations.station import DUPLICATE_KHZ, Station

Block = tuple[Station, ...]

_BLOCKS, _FEWEST, _MOST = 16, 50, 300
"""There are about so many blocks, of so many stations. The number of cores has no say in it."""
_SECONDS_EACH = 0.0005
"""No station takes less, on any machine."""


def blocks_of(stations: Iterable[Station]) -> list[Block]:
    """The stations by rising frequency. Only a crowded channel is divided."""
    ordered = sorted(stations, key=lambda station: station.frequency_khz)
    size = min(max(len(ordered) // _BLOCKS, _FEWEST), _MOST)
    blocks: list[list[Station]] = []
    for station in ordered:
        goes_on = blocks and blocks[-1][-1].frequency_khz == station.frequency_khz
        if not blocks or len(blocks[-1]) >= (2 * size if goes_on else size):
            blocks.append([])
        blocks[-1].append(station)
    return [tuple(block) for block in blocks]


def least_seconds(blocks: Sequence[Block]) -> float:
    return _SECONDS_EACH * sum(map(len, blocks))


def beside(block: Block, stations: Iterable[Station], reach_khz: float) -> tuple[Station, ...]:
    """The stations within that reach of the block's channels, and any other rows of theirs."""
    reach_khz += DUPLICATE_KHZ
    low_khz, high_khz = block[0].frequency_khz - reach_khz, block[-1].frequency_khz + reach_khz
    return tuple(station for station in stations if low_khz < station.frequency_khz < high_khz)
