"""Finds our stations on which several rows draw, though each row is judged alone."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from compliance.model.check.finding import Service
from compliance.model.screening.result import Screened, SharedStation

_NOTABLE_RISE_DB = 0.05
_NOTABLE_MARGIN_DB = 10
"""A row that comes this close to a limit takes a tenth of the power that the limit allows."""


def shared_stations(
    reached: Iterable[tuple[Screened, Sequence[Service]]],
) -> tuple[SharedStation, ...]:
    """Those on which rows of two or more transmitters draw, the greatest rise first.

    The rows of one transmitter are variants or take turns, so only its worst adds to the rise.
    """
    draws: dict[tuple[str, str, float], list[tuple[Screened, Service]]] = defaultdict(list)
    for screened, services in reached:
        for service in filter(_is_drawn_on, services):
            draws[service.name, service.administration, service.frequency_khz].append(
                (screened, service)
            )
    found = []
    for (name, administration, frequency_khz), pairs in draws.items():
        shares: dict[Hashable, float] = defaultdict(float)
        for screened, service in pairs:
            source = screened.before or screened.after
            assert source is not None
            share = 10 ** (_rise_db(service) / 10) - 1
            shares[source.assignment] = max(shares[source.assignment], share)
        if len(shares) > 1:
            has_rises = all(service.increase_db is not None for _, service in pairs)
            found.append(
                SharedStation(
                    name=name,
                    administration=administration,
                    frequency_khz=frequency_khz,
                    rows=tuple(sorted({screened.row for screened, _ in pairs})),
                    increase_db=10 * math.log10(1 + sum(shares.values())) if has_rises else None,
                )
            )
    return tuple(sorted(found, key=lambda each: -(each.increase_db or 0)))


def _rise_db(service: Service) -> float:
    """The rise of the usable field without the part that is on record already."""
    return (service.increase_db or 0) - (service.earlier_increase_db or 0)


def _is_drawn_on(service: Service) -> bool:
    if service.increase_db is not None:
        return _rise_db(service) >= _NOTABLE_RISE_DB
    return service.affected or (service.margin_db or 0) < _NOTABLE_MARGIN_DB
