"""Finds the rows of a station list that still have a name or licence which was corrected."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from compliance.model.stations.corrections import Corrections
from compliance.model.stations.station import DUPLICATE_KM, Station, same_channel, same_site
from compliance.model.stations.station_list import Listed, StationList
from compliance.model.wording import some
from compliance.notes import Note

_Forms = Sequence[Station]
"""A station as it is now, and as it was before each correction."""


def with_present_names(
    station_list: StationList, held: Mapping[int, Station], corrections: Mapping[int, Corrections]
) -> StationList:
    """The list as if the office's corrections had been made in it too."""
    corrected: dict[tuple[str, str], list[_Forms]] = defaultdict(list)
    for id_, each in corrections.items():
        if id_ in held and each.renamings:
            forms = [held[id_], *(renaming.before for renaming in each.renamings)]
            for name in {form.assignment[:2] for form in forms}:
                corrected[name].append(forms)
    if not corrected:
        return station_list
    namesakes = defaultdict(list)
    for station in held.values():
        namesakes[station.assignment[:2]].append(station)
    in_list = {entry.station.assignment[:3] for entry in station_list.entries}
    entries = []
    told: dict[str, None] = {}
    for number, row in station_list.entries:
        name = row.assignment[:2]
        meant = [
            forms
            for forms in corrected.get(name, ())
            if _means(row, forms, namesakes[name], is_listed=forms[0].assignment[:3] in in_list)
        ]
        best = max(meant, key=lambda forms: _likeness(row, forms), default=None)
        new = _corrected(row, best, station_list.fields) if best else row
        entries.append(Listed(number, new))
        if new != row:
            told[f"{_label(row)} as {_label(new)}"] = None
    if not told:
        return station_list
    text = f"The list still has names or licences that were corrected. Read {some(told, 8)}."
    notes = (Note("corrected-name", text), *station_list.notes)
    return replace(station_list, entries=entries, notes=notes)


def _means(row: Station, forms: _Forms, namesakes: Sequence[Station], *, is_listed: bool) -> bool:
    """Whether a row with one of its names is that station.

    `namesakes` have the row's name now. `is_listed` tells if the list has the present name too.
    """
    present, likeness = forms[0], _likeness(row, forms)
    rivals = [[s] for s in namesakes if s.assignment != present.assignment]
    if any(_likeness(row, rival) >= likeness for rival in rivals):
        return False
    on_channel, at_site, has_licence = likeness[:3]
    if at_site:
        return on_channel or has_licence or not rivals
    has_two_licences = row.licence and present.licence and not has_licence
    is_another = is_listed and row.assignment[:3] != present.assignment[:3]
    return on_channel and not has_two_licences and not is_another


def _likeness(row: Station, forms: _Forms) -> tuple[bool, bool, bool, bool, bool]:
    """What the row shares with the station: channel, area, licence, very site, and period."""
    return (
        any(same_channel(row.frequency_khz, form.frequency_khz) for form in forms),
        any(same_site(row.position, form.position, DUPLICATE_KM) for form in forms),
        bool(row.licence) and any(row.licence == form.licence for form in forms),
        any(same_site(row.position, form.position) for form in forms),
        row.period == forms[0].period,
    )


def _corrected(row: Station, forms: _Forms, fields: frozenset[str]) -> Station:
    """A licence that the station has never had is the list's news, and stands."""
    present = forms[0]
    is_known = "licence" in fields and any(row.licence == form.licence for form in forms[1:])
    licence = present.licence if is_known else row.licence
    return row.model_copy(update={"name": present.name, "licence": licence})


def _label(station: Station) -> str:
    return f"{station.name} (licence {station.licence})" if station.licence else station.name
