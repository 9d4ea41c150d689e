"""When a verdict may be `compliant`, and what can never loosen a treaty."""

import datetime

import pytest

from compliance import Assessment, InputError
from tests.support import (
    COPENHAGEN,
    PAPER_ARRAY,
    cap,
    check,
    field_limit,
    judged,
    partner,
    relay,
    station,
    treaty,
    within_db,
)

SWEDISH = station(administration="S", latitude=59.3, longitude=18.0)


def outcome(result):
    return result.verdict, result.max_power_kw


def test_channel_of_other_administrations_is_non_compliant():
    assert outcome(check(stations=[station(administration="AUT")])) == ("non-compliant", 0)


def test_unlisted_channel_is_undetermined_unless_the_list_is_complete():
    assert outcome(check([treaty(cap(10))], frequency_khz=1566)) == ("undetermined", None)
    complete = treaty(cap(10), channel_list="complete")
    assert outcome(check([complete], frequency_khz=1566)) == ("non-compliant", 0)


def test_channel_without_a_known_limit_is_undetermined_whatever_other_treaties_allow():
    assert outcome(check(stations=[SWEDISH])) == ("undetermined", None)
    assert outcome(check([COPENHAGEN, treaty(cap(10))], [SWEDISH])) == ("undetermined", None)


def test_treaty_without_channels_adds_its_limits_and_grants_nothing():
    bilateral = treaty(cap(2, frequency_khz=1566), channel_list="none", channels=())
    assert outcome(check([COPENHAGEN, bilateral])) == ("compliant", 5)
    assert outcome(check([bilateral])) == ("undetermined", None)
    assert outcome(check([bilateral], frequency_khz=1566)) == ("non-compliant", 2)


@pytest.mark.parametrize(
    ("date", "verdict"),
    [
        ("1950-03-14", "undetermined"),
        ("1950-03-15", "compliant"),
        ("1978-11-22", "compliant"),
        ("1978-11-23", "undetermined"),
    ],
)
def test_date_picks_the_plans(date, verdict):
    result = check(date=date)
    assert result.verdict == verdict
    assert ("no-plan-in-force" in [n.code for n in result.notes]) == (verdict == "undetermined")


def test_named_plan_applies_alone_and_says_what_it_skipped():
    result = check([COPENHAGEN, treaty(cap(1))], plan="copenhagen-1948", date="2020-01-01")
    assert outcome(result) == ("compliant", 5)
    assert any("not on 2020-01-01" in warning for warning in result.warnings)
    assert result.warnings[0] == (
        "Test treaty is in force on 2020-01-01, but was not applied. "
        "Under it the verdict is non-compliant (1 kW at most)."
    )


def test_removal_is_compliant_even_with_no_plan():
    assert outcome(check([], action="remove")) == ("compliant", None)


def test_worst_finding_of_all_plans_decides():
    result = check([COPENHAGEN, treaty(cap(100))], antenna=PAPER_ARRAY, power_kw=145)
    assert outcome(result) == ("non-compliant", 100)
    assert result.limited_by.plan == "treaty"


def test_path_out_of_range_is_undetermined_and_promises_no_power():
    plan = treaty(cap(10), field_limit(60, protects=["S", "J"], at="nearest-point"))
    assert outcome(check([plan])) == ("undetermined", None)
    assert outcome(check([plan], power_kw=11)) == ("non-compliant", None)


def test_site_inside_the_partner_is_undetermined():
    plan = treaty(field_limit(150, protects=["F"], at="nearest-point"))
    assert outcome(check([plan], latitude=47.0, longitude=3.0)) == ("undetermined", None)


def test_network_member_out_of_range_is_undetermined():
    far = relay(latitude=-30, longitude=20)
    assert outcome(check(stations=[station(power_kw=1), far])) == ("undetermined", None)


def test_at_adds_points_and_never_replaces_them():
    nearest = treaty(field_limit(45, protects=["POR"], at="nearest-point"))
    assert check([nearest], at="named-points").max_power_kw == check([nearest]).max_power_kw
    inland = {"name": "Close", "administration": "POR", "latitude": 44, "longitude": 0}
    named = treaty(field_limit(45, protects=["POR"]), points=[inland])
    assert partner(check([named], at="nearest-point"), "POR").point == "Close"


@pytest.mark.parametrize(
    "antenna",
    [
        "dipole-array:2x2:0.2wl:20.6deg:k=100",
        "dipole-array:2x2:0.2wl:20.6deg:k=150",
        "dipole-array:2x2:0.21wl:20.6deg:k=127",
        "dipole-array:1x1:0.2wl:20.6deg:k=127",
        "dipole-array:2x2:0.2wl:20.6deg:dipole=90m:k=127",
        "vertical:0.5wl:k=179",  # 0.53 dB low
    ],
)
def test_low_constant_that_the_plan_does_not_accept_is_set_aside(antenna):
    result = check(antenna=antenna)
    assert result.max_power_kw == check(antenna=antenna.rpartition(":")[0]).max_power_kw
    assert any("does not accept" in warning for warning in result.warnings)


def test_accepted_array_may_be_given_in_metres():
    result = check(antenna="dipole-array:2x2:38.4m:20.6deg:dipole=96m:k=127")
    assert result.max_power_kw == within_db(1223, 0.05)


def test_constant_within_half_a_decibel_or_higher_counts():
    slightly_low = check(antenna="vertical:0.5wl:k=180")  # the pattern's is 190.2
    assert slightly_low.max_power_kw == within_db(5 * (190.2 / 180) ** 2, 0.01)
    assert slightly_low.alternatives[0].max_power_kw == 5
    assert check(antenna="vertical:0.5wl:k=380.4").max_power_kw == within_db(1.25, 0.01)


def test_stored_antenna_keeps_its_metres_on_another_frequency():
    kept = check(frequency_khz=781).inputs.after.antenna
    given = check(frequency_khz=781, antenna="vertical:0.625wl").inputs.after.antenna
    assert kept.electrical_height(781) == pytest.approx(0.3125)
    assert given.electrical_height(781) == 0.625


def test_stored_array_keeps_its_dipoles_and_loses_its_declared_constant():
    result = check(stations=[station(antenna=PAPER_ARRAY)], frequency_khz=781)
    antenna = result.inputs.after.antenna
    assert (antenna.dipole_length_m, antenna.height_m) == pytest.approx((95.96, 38.39), abs=0.01)
    assert antenna.declared_k_mv_m is None
    assert any("declared for 1562 kHz" in warning for warning in result.warnings)


def test_provisional_rule_is_flagged():
    assert "provisional" in check([treaty(cap(10, provisional=True))]).warnings[0]


def test_rule_that_a_typing_error_disarms_is_flagged():
    result = check([treaty(cap(10), cap(1, frequency_khz=1526))])
    assert '"rule-2"' in result.warnings[0]


def test_same_inputs_give_the_same_result_whatever_else_the_register_holds():
    one = check(stations=[station(), relay(), relay(name="Third", power_kw=0.1)])
    other = check(
        stations=[
            relay(name="Third", power_kw=0.1),
            SWEDISH.model_copy(update={"name": "X"}),
            relay(),
            station(),
        ]
    )
    assert one == other
    assert one.fingerprint != check(stations=[station(), relay()]).fingerprint
    assert one.inputs.date == datetime.date(1970, 6, 1)


def test_result_survives_json():
    result = check([COPENHAGEN, treaty(cap(9))], [station(), relay()], antenna=PAPER_ARRAY)
    assert Assessment.model_validate_json(result.model_dump_json()) == result


def test_new_station_joins_the_network():
    new = relay().model_dump(exclude_defaults=True, exclude={"name"})
    new |= {"action": "add", "station": "Relay", "antenna": "vertical:0.5wl"}
    assert outcome(check(stations=[station(power_kw=4)], **new))[0] == "compliant"
    assert outcome(check(**new)) == ("non-compliant", 0)
    with pytest.raises(InputError, match="already holds Relay"):
        check(stations=[station(), relay(period="night")], **new)


@pytest.mark.parametrize(
    ("period", "hours_utc", "season", "verdict"),
    [
        # At 47N 8E the sun is up from 03:30 to 19:25 UTC in June, and 07:05 to 15:40 in December.
        ("day", "2100-2400", None, "undetermined"),
        ("day", "0700-1800", None, "undetermined"),
        ("day", "0700-1800", "1970-06-01/1970-06-30", "compliant"),
        ("day", "0700-1600", None, "compliant"),
        ("night", "1700-0600", None, "undetermined"),
        ("night", "1700-0600", "1970-12-01/1970-12-31", "compliant"),
    ],
)
def test_hours_must_keep_to_the_period(period, hours_utc, season, verdict):
    result = judged([treaty(cap(10))], period=period, hours_utc=hours_utc, season=season)
    assert result.verdict == verdict
