"""What an edition leaves as it is: boundaries that it does not move, and facts that it omits."""

import pytest

from compliance.model.plan.record import Record
from compliance.model.progress import silent
from compliance.studies.plan.record import amended, new_edition, traced
from compliance.studies.plan.tracing import retraced, with_boundaries
from tests.plan.record.conftest import COLUMNS, HOME, VICTIM
from tests.support import GE75, fixed, station

WANTED = station(
    name="Wanted",
    administration="F",
    frequency_khz=1089,
    latitude=46.9,
    longitude=2,
    power_kw=500,
    antenna="short-vertical",
    period="night",
)
LATER = WANTED.changed({"name": "Later", "administration": "E", "latitude": 40.5, "power_kw": 5})
GROUND, SKY = (rule.boundary_name for rule in GE75.referenced_rules[0].by_service)


def wanted_after(*changes):
    """Its first entry, and that after an interferer and then each change has come by an edition."""
    record = fixed(WANTED).records["ge75"]
    first = record.entries[0]
    for change in ({}, *changes):
        record = traced(
            GE75, new_edition(record, {1: WANTED.changed(change), 2: LATER}, whole=True)[0]
        )
    return first, record.entries[0]


@pytest.mark.parametrize(
    "change",
    [
        {"sky_wave_service": True},
        {"audio_class": "D"},
        {"network": "Alone"},
        {"conductivity_ms_m": 3},
        {"period": "always"},
    ],
)
def test_fact_that_does_not_move_a_boundary_keeps_it(change):
    first, last = wanted_after(change)
    assert last.radii_km(GROUND, "night") == first.radii_km(GROUND, "night")


@pytest.mark.parametrize("change", [{"conductivity_ms_m": 1}, {"power_kw": 100}])
def test_fact_that_moves_a_boundary_traces_it_again(change):
    first, last = wanted_after(change)
    assert max(last.radii_km(GROUND, "night")) < max(first.radii_km(GROUND, "night"))


def test_sky_wave_boundary_comes_and_goes_with_the_mark():
    mark = {"sky_wave_service": True}
    assert [each[0] for each in wanted_after(mark)[1].boundaries] == [GROUND, SKY]
    first, last = wanted_after(mark, {})
    assert last.boundaries == first.boundaries


UNLISTED = {"modulation": "drm:B", "sky_wave_service": True, "audio_class": "C", "licence": "L1"}


def facts(stations):
    return [{key: getattr(s, key) for key in UNLISTED} for s in stations if s.name == "VICTIM"]


@pytest.mark.parametrize("imported_first", [False, True])
@pytest.mark.parametrize(
    ("column", "parts"),
    [("period", ("day", "night")), ("hours_utc", ("0000-0800", "0800-1600", "1600-2400"))],
)
def test_every_part_of_a_split_row_inherits(geneva, snapshot_now, column, parts, imported_first):
    columns = f"{COLUMNS},{','.join(UNLISTED)}"
    geneva.fixed(f"{HOME},,,,", f"{VICTIM},drm:B,yes,C,L1", columns=columns)
    rows = [f"{VICTIM},{part}" for part in parts]
    if imported_first:
        geneva.imported(*rows, columns=f"{COLUMNS},{column}")
    geneva.imported(*rows, columns=f"{COLUMNS},{column}", options=("--edition", "2"))
    now = snapshot_now()
    assert facts(now.stations) == facts(now.records["ge75"].stations) == [UNLISTED] * len(parts)


def test_parts_go_on_record_with_the_records_facts_and_not_the_registers(pair, snapshot_now):
    pair.imported(f"{VICTIM},drm", columns=f"{COLUMNS},modulation")
    rows = (f"{VICTIM},day", f"{VICTIM},night")
    pair.imported(*rows, columns=f"{COLUMNS},period", options=("--edition", "2"))
    now = snapshot_now()
    assert [each["modulation"] for each in facts(now.stations)] == ["drm", "drm"]
    assert [each["modulation"] for each in facts(now.records["ge75"].stations)] == ["am", "am"]


def test_rows_that_become_one_keep_the_mark_of_either(geneva, snapshot_now):
    rows = (f"{HOME},always,", f"{VICTIM},day,no", f"{VICTIM},night,yes")
    geneva.fixed(*rows, columns=f"{COLUMNS},period,sky_wave_service")
    geneva.imported(f"{VICTIM},always", columns=f"{COLUMNS},period", options=("--edition", "2"))
    on_record = snapshot_now().records["ge75"].stations
    assert [s.sky_wave_service for s in on_record if s.name == "VICTIM"] == [True]


@pytest.mark.parametrize(
    "change", [{"latitude": WANTED.latitude + 0.008}, {"power_kw": WANTED.power_kw * 0.98}]
)
def test_figures_that_are_rounded_otherwise_shrink_no_boundary(change):
    first, last = wanted_after(change)
    pairs = zip(first.radii_km(GROUND, "night"), last.radii_km(GROUND, "night"), strict=True)
    assert all(now >= then for then, now in pairs)


@pytest.mark.parametrize(
    ("antenna", "column", "cell", "kind"),
    [
        ("B", "height_m", 100, "directional"),
        ("A", "height_m", 90, "vertical"),
        ("A", "azimuth", "", "vertical"),
    ],
)
def test_a_height_undoes_no_antenna_and_no_emrp(geneva, snapshot_now, antenna, column, cell, kind):
    site, row = COLUMNS.removesuffix(",antenna"), VICTIM.removesuffix(",short-vertical")
    geneva.fixed(f"{row},{antenna},100,15", columns=f"{COLUMNS},height_m,emrp_kw")
    geneva.imported(f"{row},{cell}", columns=f"{site},{column}", options=("--edition", "2"))
    (recorded,) = snapshot_now().records["ge75"].stations
    assert (recorded.antenna.kind, recorded.emrp_kw) == (kind, 15)


def test_a_map_that_changes_nothing_shrinks_no_boundary():
    record = new_edition(fixed(WANTED).records["ge75"], {1: WANTED, 2: LATER}, whole=True)[0]
    entries = traced(GE75, record).entries
    kept = entries[0].radii_km(GROUND, "night")
    assert max(
        with_boundaries(GE75, record.entries, silent, anew=True)[0].radii_km(GROUND, "night")
    ) < max(kept)
    again = retraced(GE75, GE75, entries, silent)[0].radii_km(GROUND, "night")
    assert again == pytest.approx(kept, abs=0.02)


def test_a_renamed_station_keeps_what_the_edition_has_no_column_for(geneva, snapshot_now):
    geneva.fixed(f"{HOME},day", f"{VICTIM},always", columns=f"{COLUMNS},period")
    geneva.imported(HOME.replace("HOME", "HOME AM"), options=("--edition", "2"))
    on_record = snapshot_now().records["ge75"].stations
    assert [(s.name, s.period) for s in on_record if s.administration == "SUI"] == [
        ("HOME AM", "day")
    ]


@pytest.mark.parametrize(
    "claim", [{"conductivity_ms_m": 1}, {"conductivity_ms_m": 30}, {"latitude": 42.445}]
)
def test_fixing_again_takes_no_soil_from_a_case(claim):
    recorded = WANTED.changed({"latitude": 42.42, "conductivity_ms_m": 10})
    registered = recorded.changed(claim)
    record = new_edition(Record(), {1: recorded}, whole=True)[0]
    record = amended(record, 1, registered, case=1, agreed_by=())
    record, changes = new_edition(record, {1: registered}, whole=True)
    assert (record.station_of(1).conductivity_ms_m, changes.raised) == (10, ())


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize(
    ("change", "listed_as"),
    [
        ({"conductivity_ms_m": 1}, "raised"),
        ({"conductivity_ms_m": None}, "raised"),
        ({"network": "Rete"}, "raised"),
        ({"sky_wave_service": False}, "lowered"),
    ],
)
def test_edition_lists_another_soil_network_or_service(change, listed_as, whole):
    recorded = WANTED.changed({"conductivity_ms_m": 10, "sky_wave_service": True})
    record = new_edition(Record(), {1: recorded}, whole=True)[0]
    changes = new_edition(record, {1: recorded.changed(change)}, whole=whole)[1]
    assert getattr(changes, listed_as) == ((recorded, recorded.changed(change)),)
