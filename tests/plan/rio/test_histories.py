"""Changes of the register, of hours and of networks that must buy no power."""

import math
from dataclasses import replace

import pytest

from compliance.studies.check.assess import assess
from compliance.studies.plan.record import amended, new_edition, traced
from tests.plan.rio import by_hand
from tests.plan.rio.by_hand import CO_CHANNEL
from tests.plan.rio.pairs import NORTH, ZONE_1, finding_of, sky_limit_kw
from tests.plan.rio.registers import RIO, adding, changing, judged, mast
from tests.plan.rio.test_night_sums import VICTIM_KM, interferers
from tests.support import GE75_DAY, fixed, within_db

VICTIM, NEW = ZONE_1.victim(VICTIM_KM, power_kw=50), ZONE_1.new(period="night")


def limit_kw(ground, permitted_uv_m):
    contour = by_hand.circle(VICTIM.position, ground.contour_km(2500, 50))
    return sky_limit_kw(ZONE_1.site, contour, lambda _: permitted_uv_m / CO_CHANNEL)


def lowered_by_an_import(other):
    register = ZONE_1.register(VICTIM, other)
    return replace(register, stations=(VICTIM, other.changed({"power_kw": 0.01})))


def raised_by_a_case(other):
    register = ZONE_1.register(VICTIM, other.changed({"power_kw": 0.01}))
    record = amended(register.records["rj81"], 2, other, case=1, agreed_by=())
    return replace(register, stations=(VICTIM, other), records={"rj81": record})


def silent_at_midnight(other):
    return ZONE_1.register(VICTIM, other.changed({"hours_utc": "0900-0300"}))


@pytest.mark.parametrize("history", [lowered_by_an_import, raised_by_a_case, silent_at_midnight])
def test_an_interferer_on_record_uses_its_room_below_the_nominal_field(ground, history):
    (other,) = interferers(ZONE_1, [2000])
    expected_kw = limit_kw(ground, math.sqrt(2500**2 - 2000**2))
    assert judged(history(other), NEW).max_power_kw == within_db(expected_kw, 0.05)


def test_an_unknown_pattern_may_leave_the_least_room_that_any_sum_can(ground):
    (other,) = interferers(ZONE_1, [9000], antenna="directional")
    result = assess(ZONE_1.register(VICTIM, other), NEW, today=GE75_DAY)
    (doubt,) = [doubt for doubt in result.doubts if doubt.code == "unknown-patterns"]
    assert doubt.max_power_kw == within_db(limit_kw(ground, 2500 / math.sqrt(5)), 0.05)


def beside(km, power_kw, **changes):
    site = by_hand.away(ZONE_1.site, km, 90)
    return mast("Main", "PRG", site, power_kw=power_kw, network="NET", period="night", **changes)


def test_a_booster_is_summed_with_a_main_transmitter_close_by(ground):
    alone_kw = limit_kw(ground, 2500)
    register = ZONE_1.register(VICTIM, beside(5, alone_kw / 2))
    found = judged(register, ZONE_1.new(period="night", network="NET"))
    assert found.max_power_kw == within_db(alone_kw / 2, 0.05)


@pytest.mark.parametrize("escape", ["another name", "import of the other", "import of the own"])
def test_a_network_on_record_cannot_be_left_for_a_rise(ground, escape):
    alone_kw = limit_kw(ground, 2500)
    own, main = ZONE_1.own(period="night", network="NET", power_kw=0.01), beside(20, alone_kw / 2)
    register, changes = ZONE_1.register(VICTIM, own, main), {}
    if escape == "another name":
        changes = {"network": "TEMP"}
    else:
        left = main if escape == "import of the other" else own
        rows = (s.changed({"network": None}) if s is left else s for s in register.stations)
        register = replace(register, stations=tuple(rows))
    found = judged(register, changing(own, power_kw=alone_kw, **changes))
    assert found.max_power_kw == within_db(alone_kw / 2, 0.05)


@pytest.mark.parametrize(("share", "verdict"), [(0.4, "compliant"), (0.6, "needs-coordination")])
def test_joining_a_network_is_assessed(ground, share, verdict):
    power_kw = share * limit_kw(ground, 2500)
    own = ZONE_1.own(period="night", power_kw=power_kw)
    register = ZONE_1.register(VICTIM, own, beside(20, power_kw))
    assert judged(register, changing(own, network="NET")).verdict == verdict


@pytest.mark.parametrize(("apart_km", "step_km"), [(420, 40), (401, 2.5)])
def test_a_move_to_within_400_km_of_its_network_is_assessed(apart_km, step_km):
    """4.9.3. Each interferes as far as is accepted, and together they would exceed that."""
    own = ZONE_1.own(period="night", network="NET", power_kw=20)
    register = ZONE_1.register(VICTIM, own, beside(apart_km, 20))

    def verdict(azimuth):
        latitude, longitude = by_hand.away(ZONE_1.site, step_km, azimuth)
        move = changing(own, latitude=latitude, longitude=longitude, power_kw=17)
        return judged(register, move).verdict

    assert (verdict(270), verdict(90)) == ("compliant", "needs-coordination")


@pytest.mark.parametrize(
    ("network", "verdict"), [("NET", "needs-coordination"), (None, "compliant")]
)
def test_a_retune_to_the_channel_of_its_network_is_assessed(network, verdict):
    own = ZONE_1.own(period="day", network=network, frequency_khz=990, power_kw=25)
    main = beside(20, 25, frequency_khz=1010).changed({"period": "day"})
    register = ZONE_1.register(ZONE_1.victim(100), own, main)
    assert judged(register, changing(own, frequency_khz=1010)).verdict == verdict


def test_a_member_of_one_signal_keeps_its_credit_on_a_move():
    own = ZONE_1.own(period="night", network="NET", power_kw=20)
    move = changing(own, **at(own, -20).position._asdict())
    assert judged(ZONE_1.register(VICTIM, own, beside(100, 20)), move).verdict == "compliant"


@pytest.mark.parametrize(("frequency_khz", "most_kw"), [(1000, 150), (700, 50)])
def test_class_a_keeps_its_higher_power_only_on_its_channel(frequency_khz, most_kw):
    own = ZONE_1.own(station_class="A", power_kw=150)
    found = judged(ZONE_1.register(own), changing(own, frequency_khz=frequency_khz))
    assert found.max_power_kw == most_kw


@pytest.mark.parametrize("symbol", ["GUF", "F"])
def test_a_station_in_cayenne_is_protected_under_either_symbol(symbol):
    register = fixed(mast("Cayenne", symbol, (4.9, -52.35), power_kw=10), plan=RIO)
    found = judged(register, adding(mast("Own", "SUR", (5.8, -55.2), power_kw=50)))
    assert found.administrations_to_ask == (symbol,)


@pytest.mark.parametrize(("km", "most_kw"), [(20, 200), (300, 50)])
def test_class_a_takes_its_higher_power_only_on_a_short_move(km, most_kw):
    own = ZONE_1.own(station_class="A", power_kw=200)
    latitude, longitude = ZONE_1.at(km)
    found = judged(ZONE_1.register(own), changing(own, latitude=latitude, longitude=longitude))
    assert found.max_power_kw == most_kw


def test_an_island_has_the_same_contour_under_its_parent_countrys_symbol():
    proposal = adding(mast("Own", "VEN", (11.4, -69.67), period="day"))
    own, parent = (
        judged(fixed(mast("Willemstad", symbol, (12.13, -68.93), power_kw=10), plan=RIO), proposal)
        for symbol in ("CUW", "HOL")
    )
    assert parent.max_power_kw == own.max_power_kw < 1


def test_a_weaker_row_of_the_register_claims_more_on_a_border():
    strong = ZONE_1.victim(250, power_kw=10)
    weak, proposal = strong.changed({"power_kw": 1}), ZONE_1.new(period="day")
    register = replace(ZONE_1.register(strong, border_km=245), stations=(weak,))
    expected_kw = judged(ZONE_1.register(weak, border_km=245), proposal).max_power_kw
    assert judged(register, proposal).max_power_kw == expected_kw


def after_editions(register, *stations):
    """Each edition has the proposer's station as the next of these."""
    record = register.records["rj81"]
    for station in stations:
        rows = (station, *register.stations[1:])
        record = traced(RIO, new_edition(record, dict(enumerate(rows, start=1)), whole=True)[0])
    return replace(register, stations=rows, records={"rj81": record})


def at(station, km):
    return station.changed(dict(zip(("latitude", "longitude"), ZONE_1.at(km), strict=True)))


def test_a_move_that_comes_by_an_edition_buys_no_power():
    own = ZONE_1.own(period="day", power_kw=10)
    register = after_editions(ZONE_1.register(own, ZONE_1.victim(120)), at(own, 2.9))
    back = changing(own, latitude=own.latitude, longitude=own.longitude, power_kw=10.2)
    assert judged(register, back).max_power_kw == 10


def test_class_a_cannot_take_its_higher_power_far_in_steps():
    own = ZONE_1.own(station_class="A", power_kw=100)
    register = ZONE_1.register(own)
    record = traced(RIO, amended(register.records["rj81"], 1, at(own, 44), case=1, agreed_by=()))
    register = replace(register, stations=(at(own, 44),), records={"rj81": record})
    assert judged(register, changing(own, **at(own, 88).position._asdict())).max_power_kw == 50


def test_a_short_move_keeps_the_better_soil():
    own = ZONE_1.own(frequency_khz=1030, power_kw=2.5, conductivity_ms_m=10)
    register, site = ZONE_1.register(own, ZONE_1.victim(22)), at(own, 2.8).position._asdict()
    stated, unstated = (
        judged(register, changing(own, **site, conductivity_ms_m=soil)) for soil in (10, None)
    )
    assert unstated.max_power_kw == stated.max_power_kw < 50


def test_saint_pierre_is_reckoned_for_a_tenth_of_the_time_under_either_symbol():
    proposal = adding(mast("Own", "CAN", (46.1, -64.8), period="night"))
    home = mast("Far", "CAN", (60, -120), frequency_khz=600)
    own, parent = (
        judged(fixed(mast("Victim", symbol, (46.78, -56.18), power_kw=5), home, plan=RIO), proposal)
        for symbol in ("SPM", "F")
    )
    assert parent.max_power_kw == own.max_power_kw < 1


def test_an_outsider_counts_for_a_tenth_of_the_time_where_that_is_stricter(ground):
    victim = NORTH.victim(VICTIM_KM, power_kw=50)
    register = NORTH.register(victim, *interferers(NORTH, [2000], "CUB", 10, station_class="A"))
    contour = by_hand.circle(victim.position, ground.contour_km(2500, 50))
    expected_kw = sky_limit_kw(NORTH.site, contour, lambda _: 1500 / CO_CHANNEL, 10)
    found = finding_of(judged(register, NORTH.new(period="night")), "co-channel-night")
    assert found.max_power_kw == within_db(expected_kw, 0.05)


def test_an_overlap_on_record_does_not_follow_to_a_new_channel():
    own = ZONE_1.own(frequency_khz=1010, power_kw=4)
    register = ZONE_1.register(own, ZONE_1.victim(28, power_kw=10))
    verdicts = [judged(register, changing(own, frequency_khz=khz)).verdict for khz in (1010, 990)]
    assert verdicts == ["compliant", "non-compliant"]


EVENING, LATE = "2300-0200", "0600-0900"
NULL = (
    'tower-array:{"towers":[{"height_deg":90},'
    '{"height_deg":90,"phase_deg":90,"spacing_deg":90,"bearing_deg":300}]}'
)
"""Towards the victim, from the first of the `interferers`."""


def evening_kw(*others):
    proposal = ZONE_1.new(hours_utc=EVENING)
    found = judged(ZONE_1.register(VICTIM, *others), proposal)
    return finding_of(found, "co-channel-night").max_power_kw


@pytest.mark.parametrize(
    "times", [{"hours_utc": LATE}, {"hours_utc": EVENING, "days": "Sun"}], ids=["late", "Sundays"]
)
@pytest.mark.parametrize("is_its_row", [False, True])
def test_a_strong_row_that_is_silent_hides_no_weaker_one(ground, times, is_its_row):
    weak, strong = interferers(ZONE_1, [2000, 9000], station_class="A", hours_utc=EVENING)
    strong = strong.changed(times | (weak.position._asdict() if is_its_row else {}))
    expected_kw = limit_kw(ground, math.sqrt(2500**2 - 2000**2))
    assert evening_kw(weak, strong) == within_db(expected_kw, 0.05)


def test_a_row_with_more_power_and_less_field_hides_no_other(ground):
    (other,) = interferers(ZONE_1, [2000], station_class="A", hours_utc=EVENING)
    faint = other.changed({"hours_utc": LATE, "power_kw": 2 * other.power_kw, "antenna": NULL})
    assert evening_kw(other, faint) == within_db(limit_kw(ground, 1500), 0.05)


@pytest.mark.parametrize(("hours_utc", "permitted_uv_m"), [(None, 1500), (LATE, 2500)])
def test_a_row_at_the_proposed_site_uses_its_room_while_both_are_on_the_air(
    ground, hours_utc, permitted_uv_m
):
    power_kw = (2000 / CO_CHANNEL / by_hand.sky_uv_m(VICTIM_KM)) ** 2
    first = ZONE_1.own(power_kw=power_kw, hours_utc=hours_utc).changed({"name": "First"})
    assert evening_kw(first) == within_db(limit_kw(ground, permitted_uv_m), 0.05)


def test_sint_maarten_is_not_cut_off_at_the_coast_of_saba():
    proposal = adding(mast("Own", "PTR", (18.3, -65.7), period="day"))
    own, former = (
        judged(fixed(mast("Philipsburg", symbol, (18.03, -63.05)), plan=RIO), proposal)
        for symbol in ("SXM", "ATN")
    )
    assert former.max_power_kw == own.max_power_kw < 50  # the cap of class B
