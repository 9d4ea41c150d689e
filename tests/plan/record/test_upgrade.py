"""`upgrade` derives the record from the trail of a register that the first release wrote."""

import gzip

import pytest

from tests.plan.record.conftest import BY_HAND_KW, Geneva, asked
from tests.support import ROOT

HISTORY = ROOT / "tests/promises/releases/1/history.db.gz"


@pytest.fixture
def upgraded(desk):
    geneva = Geneva(desk)
    (desk.folder / "compliance.db").write_bytes(gzip.decompress(HISTORY.read_bytes()))
    geneva.warnings = desk.done("upgrade", "--json").json["warnings"]
    return geneva


def test_import_and_the_case_that_built_on_it_are_not_on_record(upgraded):
    result = upgraded.check("HOME")
    assert (result["inputs"]["before"]["power_kw"], result["max_power_kw"]) == (499, BY_HAND_KW)
    assert upgraded.flagged() == {"HOME", "LATE"}
    case, imports, _pending, _newer_edition = upgraded.warnings
    assert "HOME" in case and "affects Italy, whose agreement was not needed" in case
    assert "a new case with the same power" in case
    assert "as the register has them: LATE (SUI, 1089 kHz)." in imports
    upgraded.desk.done("verify")


def test_agreed_change_is_on_record_with_its_terms(upgraded):
    assert upgraded.check("AGREED")["verdict"] == "compliant"
    result = upgraded.check("AGREED", "--power", "81kW")
    assert (asked(result), result["max_power_kw"]) == (("needs-coordination", ["I"]), 80)


def test_earlier_small_step_counts_and_an_approved_case_can_still_be_applied(upgraded):
    assert asked(upgraded.check("STEPPER", "--power", "1.2kW"))[1] == ["I"]
    upgraded.desk.done("case", "apply", 5)


def test_foreign_station_that_a_case_removed_is_still_protected(upgraded):
    assert asked(upgraded.check("FREE", "--power", "100kW"))[1] == ["F"]


def test_refusal_of_an_old_approval_names_only_what_has_changed(upgraded):
    upgraded.imported("STEPPER,SUI,1323,47.2,8.2,1.1,vertical:60m")
    refusal = upgraded.desk.not_allowed("case", "apply", 5)
    assert "It was assessed by an earlier version" in refusal
    assert "Changed since: STEPPER." in refusal
    assert "New since" not in refusal and "fixed since" not in refusal
