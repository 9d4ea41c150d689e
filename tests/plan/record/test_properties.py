"""What must hold in any register, with day and night rows, clock hours, networks and gaps."""

import math
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from compliance.actions import cases, plans, references, stations, studies
from compliance.errors import InputError, RefusedError
from compliance.model.check.proposal import Proposal, Selection
from compliance.model.stations.station_list import Mapping
from compliance.radio.earth.geodesy import Points
from compliance.radio.waves.service_areas import boundary_points
from compliance.register.schema import create_register
from compliance.register.snapshots import take_snapshot
from compliance.reports.stations.export import WRITERS
from compliance.rules.service_areas.usable_field import source_of
from compliance.studies.check.assess import assess
from compliance.studies.check.inputs import gather
from compliance.studies.check.judgement import judge, outcome_of
from compliance.studies.check.suppositions import suppositions
from tests.support import GE75, GE75_DAY, fixed, station

USABLE = GE75.referenced_rules[0]
TOWNS = {
    "SUI": [(47.0, 7.67), (46.2, 9.0), (47.4, 9.3), (46.5, 6.7)],
    "I": [(42.42, 12.67), (45.4, 9.2), (40.9, 14.3)],
    "D": [(48.3, 8.6), (52.3, 9.8)],
    "AUT": [(48.08, 14.33), (47.25, 11.45)],
}
TIMES = st.sampled_from(
    [{}, {}, {"period": "day"}, {"period": "night"}]
    + [{"hours_utc": hours} for hours in ("0800-1500", "1800-0600", "0400-2000")]
)
ANTENNAS = st.sampled_from(["short-vertical", "vertical:0.5wl", "assumed-short-vertical"])
POWERS = st.sampled_from([0.1, 1, 5, 50, 300])
CHANNELS = st.sampled_from([1089, 1089, 1098])


@st.composite
def a_station(draw, administration, town):
    latitude, longitude = TOWNS[administration][town]
    return station(
        name=f"{administration}{town}",
        administration=administration,
        latitude=latitude,
        longitude=longitude,
        frequency_khz=draw(CHANNELS),
        power_kw=draw(POWERS),
        antenna=draw(ANTENNAS | st.just("directional") if town else ANTENNAS),
        network=draw(st.sampled_from([None, "Net"])),
        conductivity_ms_m=draw(st.sampled_from([None, 1, 10])),
        **draw(TIMES),
    )


@st.composite
def registers(draw):
    """SUI0 comes first, and I0 is always there to be harmed."""
    spare = [(symbol, town) for symbol, towns in TOWNS.items() for town in range(len(towns))]
    spare = [
        place for place in spare if place not in (("SUI", 0), ("SUI", 3), ("I", 0), ("AUT", 1))
    ]
    places = draw(st.lists(st.sampled_from(spare), unique=True, min_size=1, max_size=4))
    rows = [draw(a_station(*place)) for place in [("SUI", 0), ("I", 0), *places]]
    rows[1] = rows[1].changed({"period": "always", "hours_utc": None})
    if rows[-1].period == "night":
        rows.append(rows[-1].changed({"period": "day", "power_kw": draw(POWERS)}))
    return rows


CHANGES = st.fixed_dictionaries(
    {"power_kw": POWERS},
    optional={
        "antenna": st.sampled_from(["vertical:0.25wl", "dipole-array:2x2:0.2wl:40deg"]),
        "frequency_khz": CHANNELS,
        "latitude": st.just(46.9),
    },
)


def most_kw(register, change):
    inputs = gather(register, Proposal(station="SUI0", **change), today=GE75_DAY, at=None)
    return outcome_of(inputs).max_power_kw or math.inf


@settings(max_examples=30)
@given(registers(), CHANGES, a_station("SUI", 3) | a_station("AUT", 1))
def test_station_off_the_record_never_raises_a_maximum(rows, change, late):
    register = fixed(*rows)
    assert most_kw(replace(register, stations=(*rows, late)), change) <= most_kw(register, change)


@settings(max_examples=30)
@given(registers(), CHANGES, st.data())
def test_splitting_a_row_into_two_sets_of_hours_changes_no_answer(rows, change, data):
    row = data.draw(st.sampled_from(rows[1:]))
    start, _, stop = (row.hours_utc or "0000-2400").partition("-")
    middle = data.draw(
        st.sampled_from(["2100", "2330", "0300"] if start > stop else ["0900", "1230"])
    )
    halves = [
        row.changed({"hours_utc": hours}) for hours in (f"{start}-{middle}", f"{middle}-{stop}")
    ]
    split = [*(other for other in rows if other is not row), *halves]
    assert math.isclose(
        most_kw(fixed(*split), change), most_kw(fixed(*rows), change), rel_tol=0.002
    )


@settings(max_examples=12)
@given(registers(), CHANGES)
def test_check_at_the_safe_power_passes_under_each_doubt(rows, change):
    register, proposal = fixed(*rows), Proposal(station="SUI0", **change)
    safe_kw = assess(register, proposal, today=GE75_DAY).safe_power_kw or 1000
    inputs = gather(
        register, proposal.model_copy(update={"power_kw": safe_kw}), today=GE75_DAY, at=None
    )
    for supposition in suppositions(inputs, judge(inputs)):
        assert judge(inputs, supposition.footing).verdict == "compliant", supposition.code


def on_air(row, period):
    """At 23:20 or at 11:20 UTC, which are about local midnight and noon."""
    start, _, stop = (row.hours_utc or "0000-2400").partition("-")
    clock = "2320" if period == "night" else "1120"
    within = start <= clock < stop if start < stop else not stop <= clock < start
    return within and row.period in ("always", period)


def usable_field(recorded, wanted, points, period):
    """Eu² with the plan's ratios, summed path by path."""
    total = np.full(points.latitude.size, 1e6)
    for other in recorded:
        offset_khz = abs(other.frequency_khz - wanted.frequency_khz)
        if other.name == wanted.name or not on_air(other, period):
            continue
        together = other.network and (other.network, other.administration) == (
            wanted.network,
            wanted.administration,
        )
        ratio_db = 9 if offset_khz else 8 if together else 30
        soils = (other.conductivity_ms_m or 3, wanted.conductivity_ms_m or 3)
        conditions = replace(
            GE75.conditions_for(USABLE, other, period), surface=GE75.surface_between(*soils)
        )
        found = GE75.method_of(USABLE).predict(
            source_of(GE75, other).transmitter, points, conditions
        )
        total += other.power_kw * 10 ** ((found.field_dbuv_m + ratio_db) / 10)
    return total


def bring_in(rows, db):
    (file := db.with_name("list.csv")).write_bytes(WRITERS[".csv"](rows))
    stations.import_stations(file, Mapping(), db=db, person="clerk")


def take_all_that_passes(proposal, db):
    """Applies the proposal at the most that needs no agreement, if it can."""
    try:
        if proposal.action != "remove":
            power_kw = studies.check(proposal, db=db).max_power_kw or 1000
            proposal = proposal.model_copy(update={"power_kw": power_kw})
        case = cases.open_case(proposal, db=db, person="a")
        cases.take_step(case.id, "approve", db=db, person="b")
        cases.take_step(case.id, "apply", db=db, person="b")
    except (InputError, RefusedError):
        pass


MOVES = st.tuples(
    st.sampled_from(["import", "case", "case", "case", "remove"]),
    st.sampled_from([0, 0, 1, 3]).flatmap(lambda town: a_station("SUI", town)),
)


@settings(max_examples=8)
@given(registers(), st.lists(MOVES, min_size=3, max_size=5))
def test_no_series_of_imports_and_cases_raises_a_partners_usable_field(rows, moves):
    with tempfile.TemporaryDirectory() as folder:
        create_register(db := Path(folder, "office.db"))
        plans.load_plan(GE75, db=db, person="clerk", reason="Test")
        bring_in(rows, db)
        references.fix_reference("ge75", edition=None, db=db, person="head")
        first = take_snapshot(db).records["ge75"]
        for move, row in moves:
            held = [s for s in stations.find_stations(db) if s.name == row.name]
            values = {
                key: getattr(row, key)
                for key in ("frequency_khz", "antenna", "period", "hours_utc")
            }
            if move == "import":
                bring_in([row], db)
            elif held:
                select = Selection(**{key: getattr(held[0], key) for key in Selection.model_fields})
                values = {"action": "remove"} if move == "remove" else values
                take_all_that_passes(Proposal(station=row.name, select=select, **values), db)
            else:
                site = row.position._asdict() | {"administration": "SUI", "power_kw": 1}
                take_all_that_passes(Proposal(action="add", station=row.name, **site, **values), db)
        last = take_snapshot(db).records["ge75"]
    for entry in (entry for entry in first.entries if entry.station.administration != "SUI"):
        for _, period, radii_km in entry.boundaries:
            around = boundary_points(Points.of(entry.station.position), np.array([radii_km])).at(0)
            then, now = (
                usable_field(r.stations, entry.station, around, period) for r in (first, last)
            )
            # The product's fast sum of the other stations is held to this one within 0.1 dB.
            assert (now / then).max() < 1 + (10**0.05 - 1) * 10**0.01
