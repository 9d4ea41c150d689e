"""Words a row of a station list as proposals: those that a planner would write for it."""

from collections.abc import Sequence
from typing import Any

from compliance.errors import InputError
from compliance.model.check.proposal import Proposal, Selection
from compliance.model.stations.schedule import Schedule
from compliance.model.stations.station import Station, times_of_day
from compliance.model.validation import build
from compliance.model.wording import some
from compliance.notes import Note
from compliance.radio.antennas.patterns import SHORT_VERTICAL_MV_M
from compliance.studies.screening.matching import Meaning
from compliance.studies.stations.reconcile import updated

_RADIATION = ("power_kw", "power_assumed", "cmf_v", "emrp_kw", "antenna")
_PLACE = ("administration", "frequency_khz", "latitude", "longitude")
_OTHER_KEYS = [
    key
    for key in Station.model_fields
    if key in Proposal.model_fields and key not in (*_PLACE, *_RADIATION)
]
_NO_BOUND = {"hours_utc": "0000-2400", "days": "Mon-Sun"}
"""What a proposal says to lift a bound, as a key that it leaves out stays as it is."""


def proposals_for(meaning: Meaning, fields: frozenset[str]) -> list[Proposal]:
    """The row as a new station, or as a change of each station that it means.

    `fields` are the keys that the list has columns for. Raises `InputError` if no proposal can say
    what the row does.
    """
    row, present = meaning.listed, meaning.present
    if meaning.problem:
        raise InputError(meaning.problem[0].upper() + meaning.problem[1:])
    if not present:
        return [_addition(row)]
    if len(present) == 1:
        return [_change(present[0], row, fields)]
    if not _are_on_air_whenever(present, row):
        raise InputError(
            "It takes the place of several entries of the register, and has hours that none of "
            f"them has: {some(map(str, present), 4)}. Give each of them a row of its own."
        )
    return [_change(each, row, fields - {"period", *Schedule._fields}) for each in present]


def left_unsaid(row: Station, after: Station) -> list[Note]:
    """Notes on what the row gives and its proposal cannot."""
    notes = []
    if row.name.casefold() != after.name.casefold():
        text = f'It is taken as a change of "{after.name}", which has its licence and site.'
        notes.append(Note("replaces-station", text))
    if row.audio_class and not after.audio_class:
        text = "A proposal states no audio class, so the row's is taken as unknown."
        notes.append(Note("audio-class-not-taken", text, "minor"))
    return notes


def _addition(row: Station) -> Proposal:
    values = {key: getattr(row, key) for key in (*_PLACE, "antenna")}
    values |= {
        key: getattr(row, key)
        for key in _OTHER_KEYS
        if getattr(row, key) != Station.model_fields[key].default
    }
    power_kw = None if row.power_assumed else row.power_kw
    return _built(
        action="add", station=row.name, power_kw=power_kw, emrp_kw=_emrp_kw(row), **values
    )


def _change(before: Station, row: Station, fields: frozenset[str]) -> Proposal:
    """It states only what differs. An empty cell takes away no fact but a bound on the times."""
    wanted = updated(before, row, fields)
    if before.season and not wanted.season:
        raise InputError(f"{before} has a season, and the row has none. Fill it in.")
    if before.audio_class and wanted.audio_class not in (None, before.audio_class):
        raise InputError(
            f"It changes the audio class of {before}, which no proposal can do. To judge the rest, "
            "empty that cell."
        )
    values = {k: getattr(wanted, k) for k in _PLACE if getattr(wanted, k) != getattr(before, k)}
    moved = before.changed(values)
    for key in _OTHER_KEYS:
        if getattr(wanted, key) != getattr(moved, key):
            values[key] = (
                _NO_BOUND.get(key) if getattr(wanted, key) is None else getattr(wanted, key)
            )
    if any(getattr(wanted, key) != getattr(moved, key) for key in _RADIATION):
        values |= _radiation(moved, wanted, row)
    select = Selection(**{key: getattr(before, key) for key in Selection.model_fields})
    return _built(station=before.name, select=select, **values)


def _radiation(present: Station, wanted: Station, row: Station) -> dict[str, Any]:
    """A stated radiation lapses with its antenna, so a new antenna has it stated again."""
    antenna = None if wanted.antenna == present.antenna else wanted.antenna
    return {
        "power_kw": None if row.power_assumed else row.power_kw,
        "emrp_kw": _emrp_kw(row) or (antenna and _emrp_kw(wanted)),
        "antenna": antenna,
    }


def _emrp_kw(station: Station) -> float | None:
    """The stated one, or that of the stated c.m.f. if it is higher."""
    return max(station.emrp_kw or 0, ((station.cmf_v or 0) / SHORT_VERTICAL_MV_M) ** 2) or None


def _built(**values: Any) -> Proposal:
    keys = Proposal.written_keys()
    given = {keys[key]: value for key, value in values.items() if value is not None}
    return build(Proposal, given, place="As a proposal")


def _are_on_air_whenever(stations: Sequence[Station], row: Station) -> bool:
    """Whether the stations together have all of the row's times."""
    season = Schedule(season=row.season)
    whole_season = (s for s in stations if Schedule(season=s.season).covers(season))
    held = {minute for station in whole_season for minute in _minutes(station)}
    return held >= _minutes(row)


def _minutes(station: Station) -> set[tuple[str, int, int]]:
    """Each period, weekday and minute in which it may be on the air."""
    return {
        (period, weekday, minute)
        for period in times_of_day(station.period)
        for stretch in station.schedule.stretches()
        for weekday in stretch.weekdays
        for minute in range(stretch.start_min, stretch.stop_min)
    }
