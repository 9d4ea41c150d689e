"""Stations in Region 2 that are listed under an administration of another Region."""

from dataclasses import replace

from compliance.model.snapshot import CaseChange, Version
from tests.plan.rio.registers import RIO, adding, judged, mast
from tests.support import fixed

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
