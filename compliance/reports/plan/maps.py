"""The office's maps in words."""

from collections.abc import Sequence

from compliance.model.plan.maps import MapSummary
from compliance.model.wording import exact, listed, site

_MOST_VALUES = 12


def values_text(summary: MapSummary) -> str:
    if summary.kind == "noise-zones":
        return f"Zone{'s' * (len(summary.values) > 1)} {listed(map(str, summary.values))}"
    values = [exact(float(value)) for value in summary.values]
    if len(values) > _MOST_VALUES:
        return f"{len(values)} values from {values[0]} to {values[-1]} mS/m"
    return f"{listed(values)} mS/m"


def extent_text(summary: MapSummary) -> str:
    return f"{site(summary.south, summary.west)} to {site(summary.north, summary.east)}"


def map_lines(summary: MapSummary, plans: Sequence[str]) -> list[str]:
    """What the map holds, and which plans compute with it."""
    return [
        f"{values_text(summary)}, from {summary.features_used:,} of {summary.features:,} features.",
        f"It spans {extent_text(summary)}.",
        f"Plans that compute with it: {listed(plans) if plans else 'none'}.",
    ]
