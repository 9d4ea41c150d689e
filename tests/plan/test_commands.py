"""The reference situation, the audit and the channel search, through the commands."""

import openpyxl
import pytest

from tests.support import DEMO, HEADER

MORE = ("check", DEMO / "ge75-proposal.toml", "--json")
BOUNDARIES = "SELECT station_id, boundaries FROM recorded_stations"


@pytest.fixture
def geneva(desk):
    return desk.in_geneva()


def test_reference_counts_its_stations_and_every_check_names_it(geneva):
    counts = geneva.done("plan", "fix-reference", "ge75", "--edition", "Second", "--json").json
    assert (counts["stations"], counts["administrations"]["D"]) == (10, 2)
    result = geneva.run(*MORE).json
    (use,) = result["references"]
    assert (use["date"], use["edition"], use["foreign_stations"]) == (counts["date"], "Second", 8)


def test_empty_register_is_no_free_channel(desk):
    desk.done("init")
    desk.done("plan", "load", "ge75")
    new = ("--add", "--administration", "SUI", "--site", "47,8", "--frequency", "999kHz")
    for _ in range(2):
        result = desk.run(
            "check", "N", *new, "--power", "1kW", "--antenna", "short-vertical", "--json"
        )
        assert result.json["verdict"] == "undetermined"
        assert desk.run("scan", "--site", "47,8", "--administration", "SUI", "--json").status == 1
        desk.done("plan", "fix-reference", "ge75")


def test_imports_move_no_boundary_and_show_in_the_audit(geneva):
    before = set(geneva.sql(BOUNDARIES))
    geneva.imported(HEADER + "Latecomer,F,1089,48.5,5,100,short-vertical,night\n")
    geneva.imported(
        (DEMO / "ge75-extract.csv").read_text(encoding="utf-8").replace("47N00,1,", "47N00,50,")
    )
    assert set(geneva.sql(BOUNDARIES)) == before

    def unsettled():
        stations = geneva.run("audit", "--plan", "ge75", "--json").json["stations"]
        return {s["name"]: s["verdict"] for s in stations if s["verdict"] != "compliant"}

    assert unsettled() == {"Latecomer": "needs-coordination", "MUSTERDORF": "needs-coordination"}
    assert any(
        "measured from the record: 1 kW" in text for text in geneva.run(*MORE).json["warnings"]
    )
    geneva.done("import", DEMO / "ge75-extract.csv")
    assert unsettled() == {"Latecomer": "needs-coordination"}


def test_office_corrects_a_figure_in_its_copy_of_the_plan(geneva):
    geneva.done("plan", "copy", "ge75", "own.toml")
    text = (geneva.folder / "own.toml").read_text(encoding="utf-8")
    usual = geneva.run(*MORE).json["max_power_kw"]
    geneva.done(
        "plan",
        "load",
        geneva.write("own.toml", text.replace("increase_db = 0.5", "increase_db = 1")),
    )
    assert geneva.run(*MORE).json["max_power_kw"] > usual
    geneva.done("plan", "load", geneva.write("own.toml", text.replace("= 105.3", "= 106")))
    assert geneva.run(*MORE).json["max_power_kw"] == pytest.approx(usual, rel=0.01)  # set by day
    assert 'Did you mean "constant_db"' in geneva.refused(
        "plan", "load", geneva.write("own.toml", text.replace("constant_db", "constant"))
    )
    assert "ratio_db = 30" in geneva.done("plan", "show", "ge75").out


def test_audit_agrees_with_check_and_survives_a_bad_station(geneva):
    geneva.sql("UPDATE stations SET antenna_kind = 'kite' WHERE name = 'VYMYSLOV'")
    audit = geneva.run("audit", "--plan", "ge75", "--xlsx", "a.xlsx", "--json")
    stations = {station["name"]: station for station in audit.json["stations"]}
    assert (audit.status, len(stations), stations["VYMYSLOV"]["verdict"]) == (1, 10, "undetermined")
    geneva.sql("DELETE FROM stations WHERE name = 'VYMYSLOV'")
    for finding in geneva.run(*MORE).json["findings"]:
        for service in finding.get("stations", ()) if finding["administration"] != "CZE" else ():
            reception = stations[service["name"]][service["period"]]
            assert service["usable_before_dbuv_m"] <= reception["boundary_dbuv_m"] + 0.01
            assert service["usable_before_dbuv_m"] == pytest.approx(
                reception["usable_field_dbuv_m"], abs=1
            )
    book = openpyxl.load_workbook(geneva.folder / "a.xlsx")
    assert (book["Stations"].max_row, bool(book["Stations"].auto_filter.ref)) == (11, True)
    assert ["Switzerland", "SUI", 2, 2] in [list(row[:4]) for row in book["Administrations"].values]
    assert len(book["Summary"]._images) == 1


def test_audit_under_a_plan_of_limits(office):
    (standing,) = office.done("audit", "--plan", "copenhagen-1948", "--json").json["stations"]
    assert (standing["verdict"], standing["usable_field_dbuv_m"]) == ("compliant", None)
    assert "nothing to fix" in office.refused("plan", "fix-reference", "copenhagen-1948")


def test_scan_ranks_every_channel_as_a_check_would_judge_it(geneva):
    channels = geneva.done("scan", "Musterdorf", "--power", "10kW", "--json").json["channels"]
    powers = [channel["max_power_kw"] or 1e12 for channel in channels[:119]]
    assert [harm["name"] for harm in channels[119]["own_stations"]] == ["FICTIVALLE"]
    assert powers == sorted(powers, reverse=True)
    # The extract has no station at LF.
    assert [channel["verdict"] for channel in channels[120:]] == ["undetermined"] * 15
    for channel in channels[112:122:3]:
        result = geneva.run(*MORE, "--frequency", f"{channel['frequency_khz']}kHz").json
        assert (result["verdict"], result["max_power_kw"]) == (
            channel["verdict"],
            channel["max_power_kw"],
        )


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("australia-acma-2011.csv", ("--administration", "AUS")),
        ("world-aoki-2025.csv", ("--skip-invalid",)),
    ],
)
def test_real_registers_audit_from_end_to_end(desk, samples, file, options):
    desk.done("init")
    desk.done("plan", "load", "ge75")
    added = desk.done("import", samples / "registers" / file, *options, "--json").json["added"]
    desk.done("plan", "fix-reference", "ge75")
    stations = desk.run("audit", "--plan", "ge75", "--json").json["stations"]
    computed = [station for station in stations if station["usable_field_dbuv_m"]]
    assert len(stations) == added
    assert len(computed) > 0.8 * added
    assert all(station["usable_field_dbuv_m"] >= 60 for station in computed)
    assert all(1 <= station["service_range_km"] <= 2000 for station in computed)


def test_unagreed_stations_do_not_mask_each_other(geneva):
    mast = "short-vertical,always\n"
    geneva.imported(f"{HEADER}Big,SUI,1089,47.1,7.7,2000,{mast}Small,SUI,1089,47,8,20,{mast}")
    stations = geneva.run("audit", "--plan", "ge75", "--json").json["stations"]
    assert {s["name"] for s in stations if s["verdict"] != "compliant"} == {"Big", "Small"}


def test_audit_of_nothing_does_not_pass(desk):
    outcome = desk.after(("init",), ("plan", "load", "ge75")).run("audit", "--plan", "ge75")
    assert (outcome.status, "holds no station" in outcome.out) == (1, True)


def test_scan_takes_an_emrp_in_place_of_the_usual_power(office):
    new = ("--site", "47,8", "--administration", "SUI", "--plan", "copenhagen-1948")
    station = office.run("scan", *new, "--emrp", "5kW", "--json").json["station"]
    # The e.m.r.p. is defined by the short vertical, which a new station has.
    assert station["power_kw"] == pytest.approx(5, rel=0.01)
