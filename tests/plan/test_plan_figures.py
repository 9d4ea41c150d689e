"""Figures that a plan may state, and that have a default for the plans which do not."""

import json

import pytest

from compliance.files.toml import read_plan
from compliance.model.plan.plan import Plan
from compliance.model.plan.reference import basis_of
from compliance.resources import bundled


def ge75_with(*, sea_share=None, **keys):
    plan = read_plan("ge75").model_dump() | keys
    for rule in plan["rules"]:
        if sea_share and rule["kind"] == "coordination-distance":
            rule["sea_share"] = sea_share
    return Plan.model_validate(plan)


def test_figures_are_written_only_where_they_differ_from_the_default():
    usual, other = ge75_with(), ge75_with(sea_share=0.5, channel_width_khz=10)
    for key in ("sea_share", "channel_width_khz"):
        assert key not in usual.model_dump_json()
        assert key in other.model_dump_json()
    assert Plan.model_validate_json(other.model_dump_json()) == other
    assert basis_of(other) == basis_of(usual)


@pytest.mark.parametrize(("width_khz", "overlaps"), [(4, False), (4.5, True)])
def test_the_plan_says_how_wide_a_channel_is(desk, width_khz, overlaps):
    """1566 kHz lies 4 kHz from the plan's only channel."""
    text = bundled("data", "plans", "copenhagen-1948.toml").read_text(encoding="utf-8")
    desk.write("p.toml", text.replace("channel_width_khz = 9", f"channel_width_khz = {width_khz}"))
    desk.done("init")
    desk.done("plan", "load", "p.toml")
    desk.done("import", str(bundled("data", "demo", "stations.csv")))
    proposal = str(bundled("data", "demo", "proposal.toml"))
    shown = desk.run("check", proposal, "--frequency", "1566kHz", "--json").out
    assert ("channel overlaps" in shown) == overlaps


@pytest.mark.parametrize(("sea_share", "over_sea"), [(0.1, True), (0.9, False)])
def test_the_rule_says_how_much_sea_makes_a_sea_path(desk, sea_share, over_sea):
    """From inland Spain to Algeria, about a third of the way is land."""
    text = bundled("data", "plans", "ge75.toml").read_text(encoding="utf-8")
    desk.write("p.toml", text.replace('mixed_paths = "weighted"', f"sea_share = {sea_share}"))
    desk.done("init")
    desk.done("plan", "load", "p.toml")
    new = "--add --administration E --frequency 1485kHz --power 1kW --antenna short-vertical"
    shown = desk.run("check", "Baza", *new.split(), "--site", "37.5,-2.8", "--json").out
    paths = {f["administration"]: f for f in json.loads(shown)["findings"] if "over_sea" in f}
    assert paths["ALG"]["over_sea"] == over_sea
