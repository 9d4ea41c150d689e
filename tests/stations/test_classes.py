"""A station's class, from a list to the register, the record and a case."""

import json

import openpyxl
import pytest

from tests.plan.record.conftest import COLUMNS, HOME, VICTIM, Geneva

MEXICAN = "XEA,MEX,540,22.2,-100.9,10,short-vertical"
CANADIAN = "CBK,CAN,540,51.7,-105.4,50,short-vertical"


def imported(desk, heading, *rows, options=()):
    """Each station's class, and the import's warnings."""
    name = desk.write("list.csv", "\n".join([f"{COLUMNS},{heading}", *rows, ""]))
    warnings = desk.done("import", name, *options, "--json").json["warnings"]
    return classes(desk), " ".join(warnings)


def classes(desk):
    return {row["name"]: row["class"] for row in desk.done("stations", "--json").json}


@pytest.mark.parametrize(
    ("heading", "warns"),
    [("class", False), ("Region 2 class", False), ("Clase", True), ("Station class", True)],
)
def test_classes_are_read_and_a_bare_heading_is_queried(empty, heading, warns):
    found, warnings = imported(empty, heading, f"{MEXICAN},Clase b", f"{CANADIAN},-")
    assert found == {"XEA": "B", "CBK": None}
    assert ("no national class" in warnings) == warns


@pytest.mark.parametrize(
    ("heading", "rows"),
    [
        ("class", [f"{MEXICAN},A3E"]),
        ("Class of station", [f"{MEXICAN},BC"]),
        ("Class", [f"{MEXICAN},B", f"{CANADIAN},D"]),
        ("class", [f"{HOME},A", f"{VICTIM},C"]),
        ("Class,Class", [f"{MEXICAN},B,C"]),
        ("Domestic class", [f"{MEXICAN},B"]),
    ],
)
def test_other_things_called_class_are_not_read_but_named(empty, heading, rows):
    found, warnings = imported(empty, heading, *rows)
    assert list(found.values()) == [None] * len(rows)
    assert f'"{heading.split(",")[0]}"' in warnings


def test_the_plans_class_goes_before_a_bare_one(empty):
    assert imported(empty, "Class,Region 2 class", f"{MEXICAN},C,B")[0] == {"XEA": "B"}


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "geojson"])
def test_any_named_class_survives_an_export(empty, suffix):
    imported(empty, "Kind", f"{HOME},A1", f"{VICTIM},", options=["--column", "class=Kind"])
    empty.done("export", f"out.{suffix}")
    empty.done("init", "--db", "other.db")
    empty.done("import", f"out.{suffix}", "--db", "other.db")
    rows = empty.done("stations", "--json", "--db", "other.db").json
    assert {row["name"]: row["class"] for row in rows} == {"HOME": "A1", "VICTIM": None}


def test_list_without_the_column_keeps_the_class(empty):
    imported(empty, "class", f"{MEXICAN},B")
    assert imported(empty, "licence", f"{MEXICAN},")[0] == {"XEA": "B"}


@pytest.mark.parametrize("between", ["  ", "|"])
def test_fcc_query_gives_the_class_of_region_2(empty, between):
    line = (
        "{},540,kHz,AM,DAY,Daytime,{},LIC,TOWN,CA,US,BL-1,2.5,kW,,-,{},N,40,37,24.5,W,122,16,53.0,-"
    )
    given = {"KAAA": "D,B", "KBBB": "B,-", "KCCC": "A,", "KDDD": "B,A"}
    lines = [line.format(call, pair, n) for n, (call, pair) in enumerate(given.items(), start=1)]
    empty.done("import", empty.write("am.txt", "\n".join(lines).replace(",", between)))
    assert classes(empty) == {"KAAA": "B", "KBBB": None, "KCCC": None, "KDDD": "A"}


def test_fcc_sample_has_152_stations_of_class_b(empty, samples):
    """Counted in the file's own column: 105 rows of "B B" and 47 of "D B"."""
    empty.done("import", samples / "registers" / "usa-fcc-540-600khz.txt")
    found = [row["class"] for row in empty.done("stations", "--json").json]
    assert (found.count("B"), set(found)) == (152, {"B", None})


def test_foreign_row_of_another_class_is_protected_in_both_forms(desk):
    geneva, columns = Geneva(desk), f"{COLUMNS},Region 2 class"
    geneva.fixed(f"{HOME},", f"{VICTIM},B", columns=columns)
    assert "class B → A" in imported(desk, "Region 2 class", f"{VICTIM},A")[1]
    result = geneva.check("HOME", "--power", "2kW")
    assert {other["class"] for other in result["inputs"]["others"]} == {"A", "B"}
    assert result["references"][0]["not_on_record"] == ["VICTIM"]
    standings = desk.run("audit", "--plan", "ge75", "--json").json["stations"]
    assert {each["name"]: each["class"] for each in standings} == {"HOME": None, "VICTIM": "A"}


def test_case_changes_the_class_in_the_register_and_on_record(desk):
    geneva = Geneva(desk)
    geneva.fixed(HOME, VICTIM)
    proposal = desk.write("p.toml", 'station = "HOME"\nclass = "C"')
    assert geneva.check(proposal)["inputs"]["after"]["class"] == "C"
    shown = desk.done("check", proposal, "--class", "b", "--xlsx", "a.xlsx").out
    assert "class unknown → 1 kW on a short vertical, class B" in " ".join(shown.split())
    assert ("class", "B") in openpyxl.load_workbook("a.xlsx")["Inputs"].values
    assert desk.done("verify", "a.xlsx", "--json").json["problems"] == []
    case = geneva.applied(geneva.opened(proposal))
    assert case["revisions"][0]["proposal"]["class"] == "C"
    inputs = geneva.check("HOME")["inputs"]
    assert inputs["before"]["class"] == inputs["records"][0]["before"]["class"] == "C"
    assert "station_class" not in json.dumps([case, inputs, desk.done("log", "--json").json])
    assert '--class: "A or B" is not a class' in desk.refused("check", "HOME", "--class", "A or B")
