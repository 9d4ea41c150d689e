"""Real registers, as their publishers saved them."""

import pytest


def test_australia_gives_294_am_stations_from_csv_and_xls(empty, samples):
    file = samples / "registers/australia-acma-2011"
    assert (
        empty.done("import", f"{file}.csv", "--administration", "AUS", "--json").json["added"]
        == 294
    )
    again = empty.done("import", f"{file}.xls", "--administration", "AUS", "--json").json
    assert (again["added"], again["changed"], again["unchanged"]) == (0, 0, 294)
    (found,) = empty.stations("--name", "5RN", "--frequency", "729")
    assert (found["power_kw"], found["cmf_v"], found["antenna"]) == (50, 2525, "vertical:168m")
    assert found["latitude"] == pytest.approx(-(35 + 6 / 60 + 19 / 3600))
    assert sum(station["antenna"] == "directional" for station in empty.stations()) == 97


def test_aoki_flags_its_misplaced_sites_and_few_others(empty, samples):
    file = samples / "registers/world-aoki-2025.csv"
    result = empty.done("import", file, "--skip-invalid", "--json").json
    # A row that others overlap may be left in pieces.
    assert 1283 <= result["added"] + result["duplicates"] + result["rejected"] < 1300
    flagged = [text for text in result["warnings"] if "km outside" in text]
    for name in ("Hikone", "Karatsu", "Gufuskalar", "Kitahiyama"):
        assert any(name in text for text in flagged)
    assert len(flagged) < 10


def test_aoki_gives_hours_to_the_stations_that_were_stored_without(empty, samples):
    options = (samples / "registers/world-aoki-2025.csv", "--skip-invalid", "--json")
    empty.done("import", *options, "--column", "ignore=time", "--column", "ignore=days")
    empty.done("import", *options)
    again = empty.done("import", *options).json
    assert (again["added"], again["changed"]) == (0, 0)
    empty.done("init", "--db", "new.db")
    empty.done("import", *options, "--db", "new.db")
    assert sorted(map(str, empty.columns())) == sorted(map(str, empty.columns("--db", "new.db")))


def test_austria_lands_in_austria(empty, samples):
    result = empty.done("import", samples / "registers/austria-ge75-522khz.csv", "--json").json
    assert result["added"] == 6
    for station in empty.stations():
        assert 46.3 < station["latitude"] < 49.1
        assert 9.5 < station["longitude"] < 17.2


def test_eibi_is_refused_for_what_it_lacks(empty, samples):
    message = empty.refused("import", samples / "registers/eibi-no-coordinates.csv")
    assert "no column for the coordinates (latitude and longitude) and power" in message
