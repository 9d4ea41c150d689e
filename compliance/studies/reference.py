"""The service boundaries that a reference situation records."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from compliance.model.plan import Plan
from compliance.model.progress import Progress, silent
from compliance.model.reference import Radii
from compliance.model.station import Key, Station, times_of_day
from compliance.rules.interference import channels, within_own_country


def service_boundaries(
    plan: Plan, stations: Sequence[Station], chosen: Sequence[Station], progress: Progress = silent
) -> dict[Key, Radii]:
    """For the `chosen` among the register's `stations`, as they all stand now."""
    found: dict[Key, Radii] = defaultdict(dict)
    for rule in plan.referenced_rules:
        for period in times_of_day(rule.period):
            wanted: list[Station] = []
            ranges_km = []
            for channel in channels(plan, rule, stations, chosen, period):
                progress(f"Service areas by {period}", len(wanted), len(chosen))
                wanted += channel.wanted
                ranges_km.append(channel.ranges_km())
            if wanted:
                radii_km = within_own_country(plan, wanted, np.concatenate(ranges_km))
                for station, radii in zip(wanted, radii_km.tolist(), strict=True):
                    found[station.key][rule.id, period] = tuple(radii)
    return found
