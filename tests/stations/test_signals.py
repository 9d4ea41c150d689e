"""Modulations, sky-wave services and signs, as offices write them. Values are from the cells."""

import pytest

from compliance.files.stations.read import read_station_list
from compliance.model.stations.station_list import Mapping


@pytest.fixture
def read(tmp_path):
    def read(heading, cell, name="Talstadt", title=""):
        text = f"{title}\n\nName;kHz;Lat;Lon;kW;{heading}\n{name};765;46.6;6.7;5;{cell}\n"
        (path := tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return read_station_list(path, Mapping(administration="SUI"))

    return read


def warnings(found):
    return " ".join(note.text for note in found.notes if note.weight == "major")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("9K00A3EGN", "am"),
        ("-", "am"),
        ("Digital (DRM30)", "drm"),
        ("DRM_A2", "drm:A"),
        ("drm:B:16qam:0", "drm:B:16qam:0"),
        ("DRM B/16QAM/9 kHz", "drm:B:16qam"),
        ("DRM Modus B, 64-QAM, Schutzklasse 1", "drm:B:64qam:1"),
    ],
)
def test_modulation_that_is_understood_in_every_word(read, cell, expected):
    found = read("Modulation (AM/DRM)", cell)
    assert (found.entries[0].station.modulation, warnings(found)) == (expected, "")


@pytest.mark.parametrize(
    "cell",
    [
        *("DRM A 64QAM CR 1/2", "DRM B, SDC 16QAM, MSC 64QAM", "DRM A/B 16/64-QAM"),
        *("DRM (a partir de 2027)", "predisposto DRM", "DRM mode C", "DRM_A3"),
    ],
)
def test_details_beside_an_unknown_word_are_left_open(read, cell):
    found = read("Modulation", cell)
    assert found.entries[0].station.modulation == "drm"
    assert f'"{cell}", taken as DRM of any mode' in warnings(found)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("Modulation", c) for c in ("kein DRM", "DRM planned", "DRM simulcast", "A3E / DRM")),
        *(("Modulation", cell) for cell in ("DRM A 18 kHz", "DRM_B5")),
        *(("Sky-wave service", c) for c in ("?", "unknown", "*")),
        ("Directional", "+"),
        ("Synchronised", "*"),
    ],
)
def test_cell_that_leaves_the_answer_open_makes_the_row_bad(read, heading, cell):
    found = read(heading, cell)
    assert (len(found.entries), len(found.faults), warnings(found)) == (0, 1, "")


@pytest.mark.parametrize(("cell", "expected"), [("✓", True), (1, True), (0, False), ("–", False)])
def test_sky_wave_service(read, cell, expected):
    assert read("Sky-wave service", cell).entries[0].station.sky_wave_service is expected


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("DRM", "yes", ("drm", False)),
        ("Digital (yes/no)", "x", ("drm", False)),
        ("DRM?", 1, ("drm", False)),
        ("Digital", "nein", ("am", False)),
        ("Sky-wave", "yes", ("am", True)),
        ("Raumwelle", "nein", ("am", False)),
    ],
)
def test_column_that_asks_for_a_signal_is_read(read, heading, cell, expected):
    found = read(heading, cell)
    station = found.entries[0].station
    assert ((station.modulation, station.sky_wave_service), warnings(found)) == (expected, "")


def test_tick_says_yes_in_any_column(read):
    assert read("Directional", "✔").entries[0].station.antenna.kind == "directional"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (("DRM", "from 2030"), "which stations send DRM"),
        (("Emission", "9K00X7E"), "which send DRM"),
        (("Owner", "Tal AG", "Talstadt (DRM)"), "marks 1 row as DRM"),
        (("Owner", "Tal AG", "Talstadt", "DRM transmitters"), "what they send"),
        (("Sky wave", "in winter"), "no station has a sky-wave service"),
        (("Service", "sky wave"), "no station has a sky-wave service"),
    ],
)
def test_signal_named_outside_its_column_draws_a_warning(read, given, expected):
    assert expected in warnings(read(*given))
