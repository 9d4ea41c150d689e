"""What has to be assumed about stations that the register describes only in part."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from compliance.model.stations.station import Station
from compliance.model.wording import some
from compliance.notes import Note

_SILENT_DB = -30


def has_silent_horizon(station: Station) -> bool:
    """Whether its table gives no ground wave, and does not say why."""
    antenna = station.antenna
    return (
        antenna.kind == "tabulated"
        and station.horizon_known
        and max(antenna.gains_db[0]) < _SILENT_DB
    )


_ASSUMPTIONS: tuple[tuple[Callable[[Station], bool], Note], ...] = (
    (
        lambda station: not station.radiation_known,
        Note(
            "radiation-unknown",
            "The radiation of {} is unknown: a directional antenna with no pattern, c.m.f. or "
            "e.m.r.p. A check of such a station is undetermined. Where another result counts it, "
            "its power is taken as its e.m.r.p. in every direction.",
        ),
    ),
    (
        lambda station: station.antenna.kind == "directional" and station.radiation_known,
        Note(
            "pattern-unknown",
            "No pattern is known for the directional antenna of {}. The maximum c.m.f. or e.m.r.p. "
            "is assumed in every direction.",
        ),
    ),
    (
        lambda station: station.antenna.kind == "assumed-short-vertical",
        Note("antenna-assumed", "No antenna is known for {}. A short vertical is assumed."),
    ),
    (
        lambda station: station.antenna.kind == "tabulated" and len(station.antenna.gains_db) == 1,
        Note(
            "horizon-only-table",
            "The table of {} holds only the horizon. Upwards it is assumed to fall off as a short "
            "vertical does, in its nulls too, though a real array's nulls fill with elevation.",
        ),
    ),
    (
        has_silent_horizon,
        Note(
            "silent-horizon",
            "The table of {} gives next to nothing at the horizon, and so no ground wave. If it "
            "was computed over real ground, compute it again over perfect ground.",
        ),
    ),
    (
        lambda station: station.power_assumed,
        Note(
            "power-assumed",
            "No transmitter power is known for {}. It is assumed to be what the antenna needs for "
            "the stated c.m.f. or e.m.r.p.; without a described antenna, the power is the e.m.r.p.",
        ),
    ),
    (
        lambda station: (
            station.antenna.kind != "directional"
            and not station.power_assumed
            and station.stated_mv_m > 0
        ),
        Note(
            "stated-radiation-counts",
            "The stated c.m.f. or e.m.r.p. of {} counts wherever it exceeds what the antenna "
            "gives.",
            "minor",
        ),
    ),
)


def assumptions(stations: Sequence[Station]) -> list[Note]:
    """One note for each kind of gap, naming the first few stations that have it."""
    found = ((note, [s.name for s in stations if has(s)]) for has, note in _ASSUMPTIONS)
    return [replace(note, text=note.text.format(some(names))) for note, names in found if names]
