"""An answer counts for the revision that it was given to, and only while it stands."""

import datetime

import pytest

from tests.plan.record.conftest import BY_HAND_KW, asked
from tests.support import within_db

DRM = ("--modulation", "drm:A:64qam:1")


def agrees_on(office, number, days_ago, *terms):
    date = ("--date", str(datetime.date.today() - datetime.timedelta(days_ago)))
    office.desk.done("case", "coordinate", number, "I", "asked", *date, "--reason", "On file")
    office.desk.done("case", "coordinate", number, "I", "agreed", *date, *terms)


def capped(office, cap):
    number = office.opened("HOME", "--power", "20kW")
    office.agrees(number, "I", "--max-power", cap)
    office.applied(number, "--max-power", cap)


def terms_kw(office, *proposal):
    findings = office.check("HOME", *proposal)["findings"]
    return [finding["max_power_kw"] for finding in findings if finding["kind"] == "agreed-terms"]


def revised(office, number, text):
    office.desk.acting("author").done(
        "case", "recheck", number, office.desk.write("new.toml", f'station = "HOME"\n{text}')
    )
    office.desk.acting("head")


@pytest.mark.parametrize("power", ["10kW", "1.12kW"])
def test_lapsed_agreement_moves_no_baseline(pair, power):
    number = pair.opened("HOME", "--power", power)
    agrees_on(pair, number, 400)
    pair.applied(number, "--max-power", "1.12kW")
    assert pair.check("HOME")["max_power_kw"] == BY_HAND_KW


def test_agreement_settles_no_step_that_came_after_its_date(pair):
    pair.applied(pair.opened("HOME", "--power", "1.1kW"))
    number = pair.opened("HOME", "--power", "1.101kW")
    agrees_on(pair, number, 30)
    pair.applied(number)
    assert pair.check("HOME")["max_power_kw"] == within_db(1.128, 0.02)


def test_cap_for_am_is_cut_if_the_case_is_revised_to_drm(pair):
    number = pair.opened("HOME", "--power", "20kW")
    pair.agrees(number, "I", "--max-power", "1.05kW")
    revised(pair, number, 'modulation = "drm:A:64qam:1"\npower_kw = 0.19')
    pair.applied(number)
    assert terms_kw(pair) == [within_db(1.05 / 10**0.7, 0.01)]


def test_cap_stays_with_its_antenna_if_the_case_is_revised(pair):
    # A half-wave mast gives 380 mV/m at the horizon, and a short one 300.
    number = pair.opened("HOME", "--power", "20kW")
    pair.agrees(number, "I", "--max-power", "1.05kW")
    revised(pair, number, 'antenna = "vertical:0.5wl"\npower_kw = 0.3')
    pair.applied(number)
    assert terms_kw(pair) == [within_db(1.05 * (300 / 380) ** 2, 0.05)]


def test_cap_for_another_revision_does_not_loosen_older_terms(pair):
    capped(pair, "2kW")
    number = pair.opened("HOME", "--power", "20kW", "--site", "47.3,7.67")
    pair.agrees(number, "I", "--max-power", "10kW")
    revised(pair, number, "power_kw = 1.9")
    pair.applied(number)
    assert terms_kw(pair) == [2]


def test_later_cap_for_am_overtakes_an_agreement_to_drm(pair):
    number = pair.opened("HOME", "--power", "4kW", *DRM)
    pair.agrees(number, "I")
    capped(pair, "5kW")
    assert "must agree again" in pair.desk.run("case", "approve", number).err
    pair.desk.done("case", "coordinate", number, "I", "agreed")
    pair.applied(number)
    assert terms_kw(pair) == []


def test_agreement_that_is_dated_before_a_cap_does_not_lift_it(pair):
    capped(pair, "2kW")
    number = pair.opened("HOME", "--power", "4kW")
    agrees_on(pair, number, 30)
    assert "must agree again" in pair.desk.run("case", "approve", number).err
    assert asked(pair.check("HOME", "--power", "4kW")) == ("needs-coordination", ["I"])
