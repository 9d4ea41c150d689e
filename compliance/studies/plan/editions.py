"""What an import means for the plans' records, said before anything is changed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from compliance.errors import InputError
from compliance.model.plan.plan import Plan
from compliance.model.plan.record import EditionChanges, Record, stays_within
from compliance.model.stations.station import Station
from compliance.model.stations.station_list import Difference, Import, as_notes
from compliance.model.wording import counted, khz, kw, some
from compliance.studies.check.periods.lone_rows import lone_rows
from compliance.studies.plan.record import new_edition
from compliance.studies.plan.split_rows import divided_as_imported
from compliance.studies.stations.reconcile import Wholes, updated

_MOST_NAMED = 20


def beside_the_records(
    result: Import, records: Mapping[Plan, Record], held: Mapping[int, Station]
) -> Import:
    """An import that is no new edition changes the register alone."""
    # New rows have no id yet.
    numbered = [d._replace(id=d.id or -n) for n, d in enumerate(result.differences, start=1)]
    warnings = [
        text
        for plan, record in records.items()
        for text in _beyond(numbered, held, plan, divided_as_imported(record, held, numbered))
    ]
    return replace(result, notes=(*as_notes("beyond-the-record", warnings), *result.notes))


def _beyond(
    differences: Sequence[Difference], held: Mapping[int, Station], plan: Plan, record: Record
) -> Iterator[str]:
    raised, unrecorded = [], []
    for row, id_, _, after in differences:
        if not (after and plan.protects(after)):
            continue
        recorded = record.station_of(id_)
        if recorded is None:
            unrecorded.append(after.name)
        elif not (recorded.radiates_as(after) or stays_within(after, recorded)):
            raised.append(
                f"Row {row} raises or changes {after.name} ({after.administration}) beyond what is "
                f"on record under {plan.name}: {_from_to(recorded, after)}. The record stays as it "
                "is, until the change is agreed or is part of a new edition."
            )
    raised += [
        f"No other row takes turns with {row} in all its hours, so it counts as on the air by day "
        f"and by night, with {kw(row.power_kw)}. That is beyond what is on record under "
        f"{plan.name}. Cut its hours to those of the {row.period}."
        for row in _left_alone(differences, held, record)
        if plan.protects(row)
    ]
    yield from _first_few(raised, "go beyond the record")
    if unrecorded:
        yield (
            f"Not on record under {plan.name}, until agreed or part of a new edition: "
            f"{some(unrecorded, 8)}."
        )


def _left_alone(
    differences: Sequence[Difference], held: Mapping[int, Station], record: Record
) -> list[Station]:
    """The rows within their record that the import leaves alone in their hours, and so raises."""
    rows = {**held, **{d.id: d.after for d in differences if d.id is not None}}
    alone = lone_rows(filter(None, rows.values()), record)
    if alone:
        alone -= lone_rows(held.values(), record)
    return [
        row
        for id_, row in rows.items()
        if row in alone and (recorded := record.station_of(id_)) and stays_within(row, recorded)
    ]


def as_edition(result: Import, records: Mapping[Plan, Record]) -> Import:
    """The import as a new edition of these plans."""
    if not records:
        raise InputError(
            "No plan that governs these stations has a fixed reference situation, so the list "
            "cannot be a new edition. Import it plainly, then fix the reference situation."
        )
    changes = {p: with_edition(r, result, result.differences)[1] for p, r in records.items()}
    warnings = [
        text for plan, each in changes.items() for text in edition_warnings(plan.name, each)
    ]
    return replace(
        result,
        notes=(*as_notes("new-edition", warnings), *result.notes),
        editions=tuple((plan.id, each) for plan, each in changes.items()),
    )


def with_edition(
    record: Record, result: Import, differences: Sequence[Difference]
) -> tuple[Record, EditionChanges]:
    """The record with the list on it. New boundaries are still to trace.

    What the list has no column for stays as it is on record, never as the register has it, which
    nobody may have agreed to. So it does for each part of a row that has been split.
    `differences` tell the numbers of new stations, once they have any.
    """
    rows = dict(result.matched)
    for place, (_, new_id, before, after) in enumerate(differences, start=1):
        if after and not before:
            rows[new_id or -place] = result.parts.get(after, after)
    fields, wholes = result.listed.fields, Wholes(record.stations)
    stations = {}
    for id_, row in rows.items():
        recorded = record.station_of(id_) or _under_another_name(record, row, rows.keys())
        stations[id_] = (
            updated(recorded, row, fields) if recorded else wholes.completed(row, fields)
        )
    return new_edition(record, stations, whole=False)


def _under_another_name(record: Record, row: Station, listed: Collection[int]) -> Station | None:
    """The one station on record that is the row's transmitter, if no other row stands for it."""
    found = [
        entry.station
        for entry in record.at_site(row.position)
        if not entry.superseded
        and entry.station_id not in listed
        and entry.station.administration == row.administration
        and entry.station.is_transmitter_of(row)
    ]
    return found[0] if len(found) == 1 else None


def edition_warnings(plan_name: str, changes: EditionChanges) -> Iterator[str]:
    for pairs, deed in ((changes.raised, "raises or changes"), (changes.lowered, "lowers")):
        sentences = [
            f"The new edition {deed} {new.name} ({new.administration}) on the record of "
            f"{plan_name}: {_from_to(old, new)}."
            for old, new in pairs
        ]
        yield from _first_few(sentences, f"are among those that it {deed}")
    for stations, deed in ((changes.added, "puts {} on"), (changes.taken_off, "takes {} off")):
        if stations:
            names = some(
                (f"{s.name} ({s.administration}, {khz(s.frequency_khz)})" for s in stations),
                _MOST_NAMED,
            )
            count = counted(len(stations), "station")
            yield f"The new edition {deed.format(count)} the record of {plan_name}: {names}."


def _first_few(sentences: list[str], others_do: str) -> list[str]:
    rest = len(sentences) - _MOST_NAMED
    return sentences[:_MOST_NAMED] + ([f"{rest:,} more stations {others_do}."] if rest > 0 else [])


def _from_to(old: Station, new: Station) -> str:
    return Difference(0, None, old, new).in_words()
