"""Stations in Region 2 that are listed under an administration of another Region."""

from dataclasses import replace

import pytest

from compliance.model.snapshot import CaseChange, Version
from compliance.studies.cases.coordination import partners_of
from compliance.studies.check.assess import assess
from tests.plan.rio.registers import RIO, adding, judged, mast
from tests.support import GE75_DAY, fixed

MARTINIQUE = mast("Martinique", "F", (14.6, -61))
NEW = adding(mast("New", "LCA", (13.9, -60.97), power_kw=10))


def test_earlier_case_of_an_overseas_station_is_protected():
    register = fixed(mast("Far", "VEN", (8, -66), frequency_khz=1200), plan=RIO)
    assert judged(register, NEW).verdict == "compliant"
    versions = (Version("2024-01-01T00:00:00Z", MARTINIQUE),)
    case = CaseChange(1, "F-1", None, MARTINIQUE, versions=versions)
    pending = replace(register, pending=(case,), time="2024-01-10T00:00:00Z")
    assert judged(pending, NEW).administrations_to_ask == ("F",)


def test_record_of_overseas_stations_alone_is_not_empty(desk):
    desk.after(("init",), ("plan", "load", "rj81"))
    desk.imported("name,country,kHz,lat,lon,kW,class\nMartinique,F,1000,14.6,-61,1,B\n")
    result = desk.done("plan", "fix-reference", "rj81", "--json").json
    assert not [warning for warning in result["warnings"] if "holds no station," in warning]
    where = ("--administration", "LCA", "--site", "13.9,-60.97", "--frequency", "1200kHz")
    what = ("--power", "1kW", "--antenna", "short-vertical", "--class", "B", "--json")
    assert desk.run("check", "New", "--add", *where, *what).json["verdict"] == "compliant"


@pytest.mark.parametrize("plans", [["rj81"], ["rj81", "ge75"]])
def test_no_exception_stands_in_for_a_partner_of_a_site_overseas(desk, plans):
    desk.after(("init",), *(("plan", "load", plan) for plan in plans))
    rows = "Amapá,B,1180,2,-51.5,10,B\nKourou,F,1180,5.2,-52.7,10,B\n"
    desk.imported(f"name,country,kHz,lat,lon,kW,class\n{rows}")
    desk.done("plan", "fix-reference", "rj81", "--complete")
    where = ("--administration", "F", "--site", "4.9,-52.3", "--frequency", "1180kHz")
    what = ("--power", "50kW", "--antenna", "short-vertical", "--class", "B")
    desk.acting("author").done("case", "open", "Cayenne", "--add", *where, *what)
    approval = ("case", "approve", 1, "--exception", "Overseas")
    assert "Brazil has not been asked" in desk.acting("head").not_allowed(*approval)
    for reply in ("asked", "agreed"):
        desk.done("case", "coordinate", 1, "B", reply)
    desk.done(*approval)


def test_geneva_names_the_partners_of_guam_under_the_symbol_of_the_united_states():
    register = fixed(mast("Palau", "PLW", (7.5, 134.6), frequency_khz=1089))
    guam = mast("Guam", "USA", (13.45, 144.75), frequency_khz=1089, power_kw=500)
    result = assess(register, adding(guam), today=GE75_DAY)
    assert result.verdict == "undetermined"
    assert [partner.administration for partner in partners_of(result)] == ["PLW"]


@pytest.mark.parametrize("site", [(14.6, -60.3), (15, -59.5), (13.9, -60.6)])
def test_a_site_at_sea_has_partners_even_if_the_nearest_land_is_theirs(site):
    register = fixed(mast("Castries", "LCA", (13.9, -60.97), power_kw=10), plan=RIO)
    result = assess(register, adding(mast("Ship", "F", site, power_kw=50)), today=GE75_DAY)
    assert [partner.administration for partner in partners_of(result)] == ["LCA"]
