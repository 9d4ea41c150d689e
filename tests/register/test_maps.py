"""The office's maps in the register: loaded once, on the trail, and kept for old results."""

import pytest

from tests.plan.record.conftest import BY_HAND_KW, HOME, VICTIM, Geneva
from tests.plan.world_maps.drawn import layer, soil, zone

MORE = ("HOME", "--power", "4.3kW")


@pytest.fixture
def pair(desk):
    geneva = Geneva(desk)
    geneva.fixed(HOME, VICTIM)
    return geneva


def loaded(desk, *features, name="map.json"):
    return desk.done("map", "load", desk.write(name, layer(*features)), "--json").json


def test_map_is_loaded_listed_and_removed_on_the_trail(pair):
    desk = pair.desk
    change = loaded(desk, zone("B"))
    assert (change["outcome"], change["retraced"]) == ("added", ["ge75"])
    assert desk.done("map", "list", "--json").json == [change["map"]]
    assert "Zone B, from 1 of 1 features" in desk.done("map", "list").out
    assert loaded(desk, zone("B"))["outcome"] == "unchanged"
    with_map = pair.check(*MORE)
    assert with_map["max_power_kw"] > 1.15
    digest = change["map"]["sha256"]
    assert with_map["inputs"]["plans"][0]["office_maps"] == [
        {"kind": "noise-zones", "file": "map.json", "sha256": digest}
    ]
    assert desk.done("map", "remove", "noise-zones", "--json").json["retraced"] == ["ge75"]
    assert pair.check(*MORE)["max_power_kw"] == BY_HAND_KW
    assert desk.done("map", "list", "--json").json == []
    assert desk.sql("SELECT person FROM history WHERE subject = 'map'") == [("planner",)] * 2
    assert "holds no map" in desk.refused("map", "remove", "noise-zones")
    desk.done("verify")


def test_loading_a_map_puts_nothing_on_record(pair):
    pair.imported(HOME.replace(",1,", ",100,"), VICTIM)
    loaded(pair.desk, soil(3))
    assert pair.check("HOME", "--power", "100kW")["max_power_kw"] == BY_HAND_KW
    assert pair.flagged() == {"HOME"}


def test_case_and_workbook_are_retraced_after_their_map_is_replaced(pair):
    desk = pair.desk
    loaded(desk, soil(10), name="old.json")
    number = pair.opened(*MORE)
    loaded(desk, soil(1), name="new.json")
    desk.done("case", "show", number, "--xlsx", "case.xlsx")
    assert desk.done("verify", "case.xlsx", "--json").json["ok"]
    desk.done("--db", "other.db", "init")
    assert "old.json" in desk.refused("--db", "other.db", "verify", "case.xlsx")
    desk.done("case", "recheck", number)
    assert "which no longer counts" in " ".join(desk.done("case", "show", number).out.split())
    desk.done("verify")


def test_plan_s_own_map_wins_over_the_office_s(pair):
    desk = pair.desk
    desk.write("own.json", layer(soil(3)))
    desk.done("plan", "copy", "ge75", "own.toml")
    text = (desk.folder / "own.toml").read_text(encoding="utf-8")
    desk.done("plan", "load", desk.write("own.toml", f'ground_map = "own.json"\n{text}'))
    change = loaded(desk, soil(30))
    assert (change["retraced"], change["map"]["plans"]) == ([], [])
    assert pair.check(*MORE)["max_power_kw"] == BY_HAND_KW
    desk.done("verify")


def test_studies_take_the_office_s_map(office):
    loaded(office, soil(10))
    path = ("--from", "52,16", "--to", "53,16", "--frequency", "1000kHz", "--power", "1kW")
    fields = [
        office.done("field", "--method", "ground-wave", *path, *ground, "--json").json
        for ground in (["--office-map"], ["--conductivity", "10"])
    ]
    assert fields[0]["field_dbuv_m"] == pytest.approx(fields[1]["field_dbuv_m"])
    cover = ("coverage", "Beromünster", "--min-field", "60", "--json")
    assert office.done(*cover).json == office.done(*cover, "--ground-map", "map.json").json


def test_backup_keeps_the_maps_and_verify_finds_altered_cells(pair, engine, request):
    desk = pair.desk
    change = loaded(desk, soil(10))
    desk.done("backup", "copy.db")
    new = request.getfixturevalue("postgres")() if engine == "postgresql" else "new.db"
    desk.done("restore", "copy.db", "--db", new)
    assert desk.done("--db", new, "map", "list", "--json").json == [change["map"]]
    desk.done("--db", new, "verify")
    desk.sql("UPDATE maps SET cells = substr(cells, 2)")
    outcome = desk.run("verify")
    assert outcome.status == 1
    assert "do not match their digest" in " ".join(outcome.out.split())
    loaded(desk, soil(10))
    assert pair.check(*MORE)["verdict"] == "needs-coordination"
