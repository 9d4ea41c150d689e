"""A proposal is written so that it reads back the same, and in full for another office."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.proposal_text import proposal_text
from compliance.files.toml import parse_toml, read_proposal
from compliance.model.base import clean
from compliance.model.check.proposal import Proposal
from compliance.studies.check.assess import assess
from compliance.studies.check.change import resolve
from compliance.studies.letters.stated import stated_in_full
from tests.support import DEMO, TODAY, check, fixed, station

TOWERS = {
    "kind": "tower-array",
    "towers": [{"height_deg": 90}, {"height_m": 50, "phase_deg": -90, "spacing_deg": 90}],
    "standard_pattern": True,
    "pattern_power_kw": 10,
    "augmentations": [{"azimuth_deg": 0, "span_deg": 20, "field_mv_m": 300}],
}
TABLE = {
    "kind": "tabulated",
    "elevations_deg": [0, 30],
    "gains_db": [[-n / 7 for n in range(72)], [-1e-7 * n for n in range(72)]],
}
ANTENNAS = [
    *("short-vertical", "directional", "vertical:0.5wl", "dipole-array:2x2:0.2wl:0deg:k=127"),
    *("tower:120deg:loss=0ohm", "curtain:4x4:0.5wl:0deg:no-reflector", "dish:10m:0deg"),
    TOWERS,
    TABLE,
]


def read_back(proposal, *comments):
    return Proposal.model_validate(parse_toml(proposal_text(proposal, comments), place=""))


@pytest.mark.parametrize("antenna", ANTENNAS)
def test_every_key_and_antenna_reads_back(antenna, tmp_path):
    keys = {"title": "Über", "station": "Bęromünster", "date": "1970-06-01", "plan": "ge75"}
    keys |= {"select": {"period": "night", "licence": "007"}, "antenna": antenna, "class": "B"}
    keys |= {"latitude": 0, "longitude": -1e-7, "power_kw": 0.1 + 0.2, "emrp_kw": 1e9}
    keys |= {"sky_wave_service": False, "modulation": "am", "sea_gain_db": 0, "days": "Sat Sun"}
    proposal = Proposal.model_validate(keys)
    (path := tmp_path / "a.toml").write_text(proposal_text(proposal), "utf-8")
    assert read_proposal(path) == proposal


@pytest.mark.parametrize("path", sorted(DEMO.glob("*proposal.toml")), ids=lambda path: path.name)
def test_the_demo_s_proposals_read_back(path):
    assert read_back(read_proposal(path)) == read_proposal(path)


def test_day_and_night_read_back_though_one_is_empty():
    proposal = Proposal(station="A", day={}, night={"power_kw": 1, "antenna": TOWERS})
    assert read_back(proposal) == proposal


@given(st.text(max_size=40).filter(clean))
def test_any_text_stays_text(text):
    proposal = Proposal(action="remove", station=text, title=f'"""\\{text}\n[select]')
    assert read_back(proposal, f"{text}\npower_kw = 1") == proposal


@pytest.mark.parametrize(
    ("held", "change"),
    [
        ({}, {"power_kw": 8}),
        ({}, {"frequency_khz": 1557, "latitude": 47.5}),
        ({"period": "night", "network": "Net", "conductivity_ms_m": 10}, {"antenna": TOWERS}),
        ({"antenna": "directional", "cmf_v": 900}, {"power_kw": 20}),
        ({"antenna": "directional", "emrp_kw": 5, "power_assumed": True}, {"emrp_kw": 20}),
    ],
)
def test_statement_gives_the_same_station_on_a_register_that_differs(held, change):
    ours = check(
        stations=[station(licence="Secret", **held)], title="Secret", date="1970-01-01", **change
    )
    text = proposal_text(stated_in_full(ours))
    assert [word for word in ("Secret", "date", "plan") if word in text] == []
    theirs = [
        station(
            power_kw=1,
            antenna="vertical:20m",
            latitude=47.19,
            modulation="drm",
            period=held.get("period", "always"),
        ),
        station(administration="D", latitude=50),
    ]
    after = resolve(read_back(stated_in_full(ours)), theirs).after
    wanted = ours.inputs.after
    assert after.radiates_as(wanted, but_for=("cmf_v", "emrp_kw", "power_kw", "power_assumed"))
    assert after.emrp_per_kw * after.power_kw == pytest.approx(wanted.emrp_per_kw * wanted.power_kw)
    assert wanted.power_assumed or after.power_kw == wanted.power_kw


def test_station_that_is_not_on_record_is_new_to_the_partner():
    on_record = fixed(station(name="Other", administration="D", frequency_khz=1089, latitude=52))
    unagreed = station(frequency_khz=1089)
    register = replace(on_record, stations=(*on_record.stations, unagreed))
    proposal = Proposal(station=unagreed.name, power_kw=6, plan="ge75")
    stated = stated_in_full(assess(register, proposal, today=TODAY))
    assert resolve(stated, on_record.stations) == (None, station(frequency_khz=1089, power_kw=6))
