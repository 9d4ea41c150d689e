"""What has to be assumed about stations that the register describes only in part."""

from collections.abc import Iterator, Sequence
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


_NOTES = (
    Note(
        "radiation-unknown",
        "The radiation of {} is unknown: a directional antenna with no pattern, c.m.f. or "
        "e.m.r.p. A check of such a station is undetermined. Where another result counts it, "
        "its power is taken as its e.m.r.p. in every direction.",
    ),
    Note(
        "pattern-unknown",
        "No pattern is known for the directional antenna of {}. The maximum c.m.f. or e.m.r.p. "
        "is assumed in every direction.",
    ),
    Note("antenna-assumed", "No antenna is known for {}. A short vertical is assumed."),
    Note(
        "horizon-only-table",
        "The table of {} holds only the horizon. Upwards it is assumed to fall off as a short "
        "vertical does, in its nulls too, though a real array's nulls fill with elevation.",
    ),
    Note(
        "silent-horizon",
        "The table of {} gives next to nothing at the horizon, and so no ground wave. If it "
        "was computed over real ground, compute it again over perfect ground.",
    ),
    Note(
        "power-assumed",
        "No transmitter power is known for {}. It is assumed to be what the antenna needs for "
        "the stated c.m.f. or e.m.r.p.; without a described antenna, the power is the e.m.r.p.",
    ),
    Note(
        "stated-radiation-counts",
        "The stated c.m.f. or e.m.r.p. of {} counts wherever it exceeds what the antenna gives.",
        "minor",
    ),
)


def _gaps(station: Station) -> Iterator[str]:
    """The codes of the notes that a station calls for."""
    antenna = station.antenna
    if antenna.kind == "directional":
        yield "pattern-unknown" if station.radiation_known else "radiation-unknown"
    elif antenna.kind == "assumed-short-vertical":
        yield "antenna-assumed"
    elif antenna.kind == "tabulated":
        if len(antenna.gains_db) == 1:
            yield "horizon-only-table"
        if has_silent_horizon(station):
            yield "silent-horizon"
    if station.power_assumed:
        yield "power-assumed"
    elif station.stated_mv_m > 0 and antenna.kind != "directional":
        yield "stated-radiation-counts"


def assumptions(stations: Sequence[Station]) -> list[Note]:
    """One note for each kind of gap, naming the first few stations that have it."""
    names: dict[str, list[str]] = {note.code: [] for note in _NOTES}
    for station in stations:
        for code in _gaps(station):
            names[code].append(station.name)
    return [
        replace(note, text=note.text.format(some(names[note.code])))
        for note in _NOTES
        if names[note.code]
    ]
