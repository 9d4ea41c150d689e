"""Screens a list of proposals against the register, which it leaves as it is."""

import datetime
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from sqlalchemy import Connection

from compliance.errors import InputError
from compliance.files.stations.read import read_station_list
from compliance.model.base import clean
from compliance.model.progress import Progress, silent
from compliance.model.screening.result import Screening
from compliance.model.stations.station_list import Mapping
from compliance.register.cases import load_cases
from compliance.register.database import Location, reading
from compliance.register.snapshots import snapshot_of
from compliance.register.stations import load_corrections
from compliance.studies.screening import screen as study
from compliance.studies.screening.choosing import case_of
from compliance.studies.stations.former_names import with_present_names


def screen(
    path: Path,
    mapping: Mapping,
    *,
    db: Location,
    published: datetime.date | None = None,
    progress: Progress = silent,
) -> tuple[Screening, Mapping]:
    """The screening, and the mapping that reads the next such list the same way."""
    today = datetime.date.today()
    if published and published > today:
        raise InputError(f"The date of publication, {published}, lies in the future. Correct it.")
    with reading(db) as connection:
        snapshot, corrections = snapshot_of(connection), load_corrections(connection)
    listed = read_station_list(path, mapping, progress, each_alone=True)
    listed = replace(listed, place=listed.place.replace(str(path), clean(path.name)))
    held = {snapshot.ids[station.key]: station for station in snapshot.stations}
    listed = with_present_names(listed, held, corrections)
    result = study.screen(snapshot, listed, today=today, published=published, progress=progress)
    with reading(db) as connection:
        return with_cases(connection, result), listed.mapping


def with_cases(connection: Connection, screening: Screening) -> Screening:
    """The screening, with the case that each proposal has in the register now."""
    by_channel = defaultdict(list)
    for case in load_cases(connection):
        parts = (part for gist in case.assessments for part in gist.by_period)
        for frequency_khz in {part.after.frequency_khz for part in parts if part.after}:
            by_channel[frequency_khz].append(case)
    proposals = (
        each.model_copy(
            update={
                "case": case_of(each, by_channel[each.after.frequency_khz], screening.published)
            }
        )
        if each.after
        else each
        for each in screening.proposals
    )
    return screening.model_copy(update={"proposals": tuple(proposals)})
