"""Finds the station that a proposal means, and the station that it would become."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from compliance.errors import InputError, nearest
from compliance.model.check.proposal import Proposal, Selection
from compliance.model.stations.station import UNDESCRIBED, Station, same_site
from compliance.model.wording import exact, listed
from compliance.notes import Mend

_MOST_LISTED = 20


class Change(NamedTuple):
    """A station before and after a proposal. A new one has no before, a closed one no after."""

    before: Station | None
    after: Station | None


def resolve(proposal: Proposal, stations: Sequence[Station]) -> Change:
    """The change that a proposal makes to these stations, or an error if it fits none or two."""
    if proposal.has_periods:
        raise InputError(
            "This study is of one station in one period, and the proposal sets day and night "
            "apart. Propose the day's or the night's operation alone."
        )
    before = None if proposal.action == "add" else find_station(proposal, stations)
    if proposal.action == "remove":
        return Change(before, None)
    after = proposed(before, proposal) if before else new_station(proposal)
    require_no_clash(after, (other for other in stations if other is not before))
    return Change(before, after)


def as_published(
    changes: Sequence[Change],
    published: Sequence[Station],
    stations: Sequence[Station],
) -> list[Change]:
    """The changes, leading to the rows that were published for the proposal.

    Only what no publication settles follows the register: the labels, the audio class, and soil
    that the proposal does not state.
    """
    befores, found = [each.before for each in changes], []
    for (before, made), row in zip(changes, published, strict=True):
        assert made is not None
        if made.administration != row.administration:
            raise InputError(f"The register has {made} in place of {row}.")
        keys = ["name", "licence", "audio_class"]
        keys += ["conductivity_ms_m"] * same_site(made.position, row.position)
        after = row.model_copy(update={key: getattr(made, key) for key in keys})
        require_no_clash(after, (other for other in stations if other not in befores))
        found.append(Change(before, after))
    return found


def new_station(proposal: Proposal) -> Station:
    keys = {"name": proposal.station, "power_kw": 1} | proposal.new_values
    return proposed(Station(**keys), proposal)


def require_no_clash(station: Station, others: Iterable[Station]) -> None:
    for other in others:
        if other.clashes_with(station):
            raise InputError(
                f"The register already holds {other}. Propose a change to that station, or give "
                "this one another name, period or licence."
            )


def proposed(present: Station, proposal: Proposal) -> Station:
    """The station with the proposal's values, and its power and e.m.r.p. made to agree."""
    if proposal.administration not in (None, present.administration):
        raise InputError(
            f"{present} cannot pass to {proposal.administration}.", Mend("keep-administration")
        )
    values = proposal.new_values
    emrp_kw, power_kw = values.pop("emrp_kw", None), values.pop("power_kw", None)
    if proposal.action == "add":
        present = present.changed({"emrp_kw": None, "power_assumed": power_kw is None})
    station = present.changed(values)
    described = station.antenna.kind not in UNDESCRIBED
    if power_kw and station.power_assumed and not described:
        # The stated radiation says nothing of what a transmitter of this power would give.
        station = station.changed({"power_assumed": False, "cmf_v": None, "emrp_kw": None})
    if power_kw:
        station = station.changed({"power_kw": power_kw}).changed({"power_assumed": False})
    elif emrp_kw:
        unknown = not described and not station.stated_mv_m
        station = station.changed({"power_kw": emrp_kw / station.emrp_per_kw})
        station = station.changed({"power_assumed": station.power_assumed or unknown})
    elif present.power_assumed and not station.power_assumed:
        # A new antenna on a transmitter of unknown power: the power is still only assumed.
        station = station.changed({"power_assumed": True})
    if emrp_kw:
        # The gain that the register has for this antenna holds, whatever the proposal says.
        known_kw = station.emrp_per_kw * station.power_kw if station.stated_mv_m else 0
        station = station.changed({"emrp_kw": max(emrp_kw, known_kw), "cmf_v": None})
    return station


def find_station(proposal: Proposal, stations: Sequence[Station]) -> Station:
    """The one that fits the proposal's name and selection, or an error if none or two do."""
    chosen = fitting(proposal, stations)
    if len(chosen) > 1:
        raise choice_needed(f'{len(chosen)} stations are named "{proposal.station}":', chosen)
    return chosen[0]


def fitting(proposal: Proposal, stations: Sequence[Station]) -> list[Station]:
    """The rows that fit the proposal's name and selection, or an error if none does."""
    name = proposal.station
    namesakes = [station for station in stations if station.name.casefold() == name.casefold()]
    if not namesakes:
        raise _no_such_station(name, stations)
    chosen = [station for station in namesakes if (proposal.select or Selection()).fits(station)]
    if chosen:
        return chosen
    raise choice_needed(f'No station "{name}" fits the selection. There are:', namesakes)


def _no_such_station(name: str, stations: Sequence[Station]) -> InputError:
    matter, add = f'The register has no station "{name}".', Mend("propose-new-station")
    guesses = " or ".join(f'"{guess}"' for guess in nearest(name, {s.name for s in stations}))
    if guesses:
        return InputError(f"{matter} Did you mean {guesses}?", add)
    if stations:
        return InputError(matter, Mend("list-stations"), add)
    return InputError(f"{matter} It is empty.", Mend("import-stations"), add)


def choice_needed(heading: str, stations: Sequence[Station]) -> InputError:
    """An error that lists the stations, and says what tells them apart."""
    keys = [key for key in Selection.model_fields if len({getattr(s, key) for s in stations}) > 1]
    lines = [heading, *(f"  {station}" for station in stations[:_MOST_LISTED])]
    if len(stations) > _MOST_LISTED:
        lines.append(f"  and {len(stations) - _MOST_LISTED} more")
    if not keys:
        return InputError("\n".join([*lines, "Correct the selection, or leave it out."]))
    value = next(getattr(s, keys[0]) for s in stations if getattr(s, keys[0]) is not None)
    example = f"{keys[0]}={exact(value) if isinstance(value, float) else value}"
    return InputError(
        "\n".join([*lines, f"Pick one by {listed(keys)}."]), Mend("select-station", example)
    )
