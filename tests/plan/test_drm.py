"""DRM under Geneva 1975, against the Rules of Procedure, Part A3 and Section B7."""

import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.files.stations.cells.signals import modulation
from compliance.model.stations.modulation import all_modulations
from compliance.rules.footing import AS_RECORDED
from compliance.rules.service_areas.protection_ratios import ratios_db
from compliance.rules.service_areas.usable_field import UsableFields
from tests.plan.record.conftest import COLUMNS, HOME, VICTIM, Geneva, asked, new
from tests.support import (
    COPENHAGEN,
    GE75,
    ROOT,
    cap,
    field_limit,
    judged,
    relay,
    station,
    treaty,
    within_db,
)

(RULE,) = GE75.referenced_rules
DRM = "drm:A:64qam:1"
WITH_MODULATION = f"{COLUMNS},modulation"


@pytest.fixture
def geneva(desk):
    return Geneva(desk)


def ratio_db(wanted, unwanted, apart_khz, background=None, **keys):
    one = station(frequency_khz=999, modulation=wanted, **keys)
    other = station(administration="D", frequency_khz=999 + apart_khz, modulation=unwanted)
    return ratios_db(RULE, [one], [other], background=background)[0, 0]


@pytest.mark.parametrize(
    ("wanted", "unwanted", "apart_khz", "expected_db"),
    [
        ("drm:A:16qam:1", DRM, 9, -27.6),  # the text's example 1
        ("drm:B:64qam:3", DRM, 9, -18.8),  # its example 2
        (DRM, DRM, 0, 15.3),
        (DRM, "am", 0, 6.7),
        (DRM, "am", -9, -34 + 6.7),
        ("drm:B:16qam:0", "am", 0, 7.3 - 6.6),
        ("drm:B:64qam:2", "am", 9, -33.7 + 7.3 + 1.8),
        ("am", DRM, 0, 30 + 6.6),
        ("am", "drm:B:16qam:0", 0, 30 + 6.5),
        ("am", DRM, 18, -math.inf),
    ],
)
def test_ratios_of_section_b7(wanted, unwanted, apart_khz, expected_db):
    assert ratio_db(wanted, unwanted, apart_khz) == pytest.approx(expected_db)


@pytest.mark.parametrize(("audio_class", "excess_db"), [("D", 0), ("C", 5), ("A", 9), (None, 9)])
def test_adjacent_am_station_adds_the_excess_of_its_audio_class(audio_class, excess_db):
    found_db = ratio_db("am", DRM, 9, audio_class=audio_class)
    assert found_db == pytest.approx(30 - 29.8 + excess_db)


@given(*[st.sampled_from(all_modulations())] * 2, st.sampled_from([0, 9]))
def test_what_is_not_known_of_a_signal_never_helps_a_proposal(wanted, unwanted, apart_khz):
    def ratios(background):
        return [
            ratio_db(one, other, apart_khz, background)
            for one in all_modulations()
            for other in ("am", "drm:A", "drm:B")
            if one.startswith(wanted) and (other.startswith(unwanted) or unwanted.startswith(other))
        ]

    assert ratio_db(wanted, unwanted, apart_khz) == max(ratios(None))
    assert ratio_db(wanted, unwanted, apart_khz, AS_RECORDED) == min(ratios(AS_RECORDED))


@pytest.mark.parametrize(
    ("signal", "frequency_khz", "period", "zone_dbuv_m", "expected"),
    [
        (DRM, 999, "day", 60, 39.8),
        (DRM, 999, "night", 60, 40.8),
        ("drm:B:64qam:3", 999, "night", 70, 46.8 + 10),
        ("drm:A:16qam:0", 198, "night", 63, 39.1 + 3),
        ("drm", 999, "day", 60, 33.1),
    ],
)
def test_minimum_fields_of_table_3_1(signal, frequency_khz, period, zone_dbuv_m, expected):
    rule = RULE.model_copy(update={"min_field_dbuv_m": zone_dbuv_m})
    wanted = station(frequency_khz=frequency_khz, modulation=signal)
    alone = UsableFields(GE75, rule, period, (wanted,), ())
    assert 10 * np.log10(alone.minimum_power[0]) == pytest.approx(expected)


def test_new_drm_station_may_have_6_6_db_less_than_an_am_one(geneva):
    geneva.fixed(HOME, VICTIM)
    proposal = new("NEW", "46.5,9.5", "1kW")
    analogue, digital = geneva.check(*proposal), geneva.check(*proposal, "--modulation", DRM)
    assert digital["max_power_kw"] == within_db(analogue["max_power_kw"] / 10**0.66, 0.01)


def test_conversion_needs_no_agreement_with_a_cut_of_7_db(geneva):
    # For a DRM neighbour, DRM is 8.6 dB worse than AM, so only the conversion rule passes it.
    rows = ("HOME,SUI,1089,47,7.67,100,short-vertical,am", f"{VICTIM},{DRM}")
    geneva.fixed(*rows, columns=WITH_MODULATION)
    cut = geneva.check("HOME", "--modulation", DRM, "--power", "19.95kW")
    assert (cut["verdict"], cut["max_power_kw"]) == ("compliant", 19.95)
    more = geneva.check("HOME", "--modulation", DRM, "--power", "20kW")
    assert asked(more) == ("needs-coordination", ["I"])


def test_import_that_makes_a_station_digital_goes_beyond_the_record(geneva):
    geneva.fixed(HOME, VICTIM)
    result = geneva.imported(f"{HOME},DRM", columns=WITH_MODULATION)
    assert "modulation am → drm" in " ".join(result["warnings"])
    assert asked(geneva.check("HOME")) == ("needs-coordination", ["I"])
    assert geneva.flagged() == {"HOME"}


def test_partners_cap_for_am_is_cut_for_drm(geneva):
    geneva.fixed(HOME, VICTIM)
    number = geneva.opened("HOME", "--power", "4kW")
    geneva.agrees(number, "I", "--max-power", "4kW")
    geneva.applied(number)
    findings = geneva.check("HOME", "--modulation", DRM)["findings"]
    (terms,) = [finding for finding in findings if finding["kind"] == "agreed-terms"]
    assert terms["max_power_kw"] == within_db(4 / 10**0.7, 0.01)


@pytest.mark.parametrize(
    ("power", "expected"),
    [("11W", ("compliant", [])), ("22W", ("needs-coordination", ["D", "I"]))],
)
def test_digital_low_power_distances(geneva, power, expected):
    # Germany lies 57 km from the site, and Italy 66 km. 11 W need 50 km, and 22 W need 70.
    geneva.fixed(HOME, VICTIM)
    proposal = new("LOW", "47.05,8.5", power, "--modulation", DRM, frequency="1485kHz")
    assert asked(geneva.check(*proposal)) == expected


@pytest.mark.parametrize(("power", "above"), [("220W", False), ("221W", True)])
def test_digital_low_power_cap(geneva, power, above):
    geneva.fixed(HOME, VICTIM)
    proposal = new("LOW", "47.05,8.5", power, "--modulation", DRM, frequency="1485kHz")
    assert (geneva.check(*proposal)["verdict"] == "non-compliant") == above


def test_plan_without_figures_for_drm_cannot_pass_it(desk):
    earlier = ROOT / "tests/promises/releases/1/files/ge75.toml"
    geneva = Geneva(desk)
    desk.done("plan", "load", earlier)
    geneva.fixed(f"{HOME},am", f"{VICTIM},drm", columns=WITH_MODULATION)
    assert geneva.check("HOME")["verdict"] == "compliant"
    assert geneva.check("HOME", "--power", "1.01kW")["verdict"] == "undetermined"
    elsewhere = new("NEW", "46.5,9.5", "1W", frequency="531kHz")
    assert geneva.check(*elsewhere)["verdict"] == "compliant"
    result = geneva.check(*elsewhere, "--modulation", DRM)
    assert result["verdict"] == "undetermined"
    assert "no-drm-figures" in {note["code"] for note in result["notes"]}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("", "am"),
        ("A3E", "am"),
        ("DRM", "drm"),
        ("digital", "drm"),
        ("DRM_B2", "drm:B"),
        ("DRM 64-QAM", "drm"),
        ("DRM mode A, 64-QAM, level 2", "drm:A:64qam:2"),
        ("DRM B 16QAM 9 kHz", "drm:B:16qam"),
        ("DRM A 64-QAM 0.6", "drm:A:64qam"),
        ("DRM:b:16QAM:0", "drm:B:16qam:0"),
    ],
)
def test_modulation_in_a_list(cell, expected):
    assert modulation(cell) == expected


@pytest.mark.parametrize("text", ["fm", "drm:C:64qam:1", "drm:A:16qam:2", "drm:A:32qam:1"])
def test_unknown_modulation_is_refused(geneva, text):
    refused = geneva.desk.run("check", "HOME", "--modulation", text)
    assert (refused.status, refused.err.startswith("--modulation")) == (2, True)


def test_unread_column_that_names_drm_is_pointed_out(geneva):
    result = geneva.imported(f"{HOME},DRM", columns=f"{COLUMNS},System")
    assert any("may say which send DRM" in warning for warning in result["warnings"])


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "geojson"])
def test_export_keeps_modulation_and_sky_wave_service(geneva, suffix):
    columns = f"{WITH_MODULATION},sky_wave_service"
    geneva.imported(f"{HOME},drm:B:16qam:0,yes", f"{VICTIM},,", columns=columns)
    held = geneva.desk.done("stations", "--json").json
    assert {(s["modulation"], s["sky_wave_service"]) for s in held} == {
        ("drm:B:16qam:0", True),
        ("am", False),
    }
    geneva.desk.done("export", f"all.{suffix}")
    assert geneva.desk.done("import", f"all.{suffix}", "--json").json["unchanged"] == 2


def test_notice_has_the_bandwidth_and_the_code_rate(geneva, tmp_path):
    geneva.fixed(HOME, VICTIM)
    number = geneva.opened("HOME", "--modulation", "drm:B:64qam:2")
    geneva.desk.done("case", "show", number, "--partner", "I", "--xlsx", tmp_path / "notice.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "notice.xlsx")["Notice"].values)
    top = next(n for n, row in enumerate(rows) if "Necessary bandwidth\n(kHz)" in row)
    entry = dict(zip(rows[top], rows[top + 1], strict=True))
    assert (entry["Necessary bandwidth\n(kHz)"], entry["Average code rate"]) == (9, 0.71)


def test_am_of_unknown_audio_class_is_credited_with_the_least_when_it_becomes_drm(geneva):
    neighbour, columns = "EX,F,1080,47.3,6.6,5,short-vertical,", f"{COLUMNS},audio_class"
    found = []
    for audio_class in ("", "D"):
        geneva.fixed(
            f"MU,SUI,1089,47,7.67,10,short-vertical,{audio_class}", neighbour, columns=columns
        )
        found.append(geneva.check("MU", "--modulation", DRM, "--power", "8kW"))
    assert [asked(result) for result in found] == [("needs-coordination", ["F"])] * 2


def test_silence_is_no_consent_on_a_low_power_channel(geneva):
    geneva.fixed(HOME, VICTIM)
    number = geneva.opened(*new("LOW", "46.8,8.4", "40W", frequency="1485kHz"))
    asking = ("I", "asked", "--date", "2020-01-01", "--reason", "On file")
    geneva.desk.done("case", "coordinate", number, *asking)
    (case,) = geneva.desk.done("case", "list", "--json").json
    assert [(c["administration"], c["status"]) for c in case["coordination"]] == [("I", "overdue")]


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (COPENHAGEN, "undetermined"),
        (treaty(cap(20, "network")), "undetermined"),
        (treaty(field_limit(99, "network", modulation="analogue")), "undetermined"),
        (treaty(cap(20, "network", modulation="any")), "compliant"),
        (treaty(cap(20, "station")), "compliant"),
    ],
)
def test_digital_member_of_a_summed_network_needs_figures(plan, expected):
    network = [station(), relay(modulation="drm")]
    assert judged([plan], network, power_kw=0.1).verdict == expected


@pytest.mark.parametrize(("protected", "expected"), [("am", "compliant"), ("drm", "undetermined")])
def test_ratio_for_digital_proposals_protects_only_am(protected, expected):
    ratios = [{"offset_khz": 0, "ratio_db": 36}]
    rule = {"kind": "protection-ratio", "at": "service-boundary", "min_field_dbuv_m": 60}
    plan = treaty(rule | {"ratios": ratios, "modulation": "digital"}, method="ge75")
    far = station(name="Far", administration="S", latitude=59, longitude=16, modulation=protected)
    found = judged([plan], [station(modulation=DRM), far], power_kw=0.001)
    assert found.verdict == expected
