"""Rio de Janeiro 1981, Annex 2, Appendix 3: loss, and expanded and augmented patterns."""

import cmath
import json
import math

import pytest
from scipy.special import j0

from compliance.errors import InputError
from compliance.model.antenna import Antenna
from compliance.model.validation import checked
from compliance.rules.antenna_readings import has_one_reading, least_pattern, pattern_under
from compliance.studies.check.situations import situations
from tests.design.test_antennas import fields, figures
from tests.plan.test_usable_field import OURS, THIRD, VICTIM, outcome
from tests.support import (
    GE75,
    HEADER,
    cap,
    check,
    field_limit,
    fixed,
    inputs,
    judged,
    partner,
    station,
    treaty,
    within_db,
)

SECOND = {"height_deg": 90, "phase_deg": 90, "spacing_deg": 90}
PAIR = {"kind": "tower-array", "towers": [{"height_deg": 90}, SECOND]}
"""A cardioid with its null to the north: 2·k·|cos(45° + 45°·cos φ)| along the ground."""
EXPANDED = PAIR | {"standard_pattern": True, "axis_azimuth_deg": 20}
"""With its null towards Sweden."""
KNOWN = PAIR | {"standard_pattern": True, "declared_k_mv_m": 200}
LOSSY, LOSSLESS = treaty(field_limit(50), tower_loss_ohm=1), treaty(field_limit(50))


def limited_to(limit_dbuv_m, *rules):
    return treaty(field_limit(limit_dbuv_m), *rules, tower_loss_ohm=1)


def augmented(*patches, **changes):
    keys = ("azimuth_deg", "span_deg", "field_mv_m")
    stated = {"augmentations": [dict(zip(keys, each, strict=True)) for each in patches]}
    return KNOWN | {"pattern_power_kw": 1} | stated | changes


def theoretical(azimuth_deg):
    return 400 * abs(math.cos(math.pi / 4 * (1 + math.cos(math.radians(azimuth_deg)))))


def expanded(azimuth_deg):
    return 1.05 * math.hypot(theoretical(azimuth_deg), 10)


def k_under(plan, antenna, *, integrated=False):
    return pattern_under(plan, station(antenna=antenna), integrated=integrated).k_mv_m


def by_the_appendix(towers, power_kw, loss_ohm):
    """K, K_L and the r.m.s. value from eqs. 2 to 10. A tower is (F, ψ, S, φ, G), in degrees."""
    towers = [(ratio, *map(math.radians, angles)) for ratio, *angles in towers]

    def e_squared(theta):
        def f(g):
            return (
                (math.cos(g * math.sin(theta)) - math.cos(g)) / (1 - math.cos(g)) / math.cos(theta)
            )

        return sum(
            fi * f(gi) * fj * f(gj) * math.cos(pi - pj)
            * j0(abs(cmath.rect(si, bi) - cmath.rect(sj, bj)) * math.cos(theta))
            for fi, pi, si, bi, gi in towers
            for fj, pj, sj, bj, gj in towers
        )  # fmt: skip

    step = math.radians(1)
    total = e_squared(0) / 2 + sum(e_squared(m * step) * math.cos(m * step) for m in range(1, 90))
    k = 244.95 * math.sqrt(power_kw / (step * total))
    currents = [
        k * ratio / (60 * (1 - math.cos(g))) * (math.sin(g) if g < math.pi / 2 else 1)
        for ratio, *_, g in towers
    ]
    k_l = k * math.sqrt(power_kw / (power_kw + loss_ohm * sum(i**2 for i in currents) / 1000))
    return k, k_l, k_l * math.sqrt(e_squared(0))


@pytest.mark.parametrize(
    "towers",
    [
        [(1, 0, 0, 0, 45)],
        [(1, 0, 0, 0, 90), (0.9, 165, 40, 70, 70)],
        [(1, -128.5, 0, 0, 120), (1.89, 0, 110, 285, 80), (1, 128.5, 220, 250, 220)],
    ],
)
def test_constants_match_the_appendix_with_its_bessel_functions(desk, towers):
    keys = ("field_ratio", "phase_deg", "spacing_deg", "bearing_deg", "height_deg")
    form = "tower-array:" + json.dumps(
        {"towers": [dict(zip(keys, t, strict=True)) for t in towers]}
    )
    result = desk.done("antenna", form, "--power", "5kW", "--loss", "1.5", "--json").json
    ours = [result["tower_loss"][k] for k in ("no_loss_k_mv_m", "k_with_loss_mv_m", "rms_mv_m")]
    assert ours == pytest.approx(by_the_appendix(towers, 5, 1.5), rel=1e-4)
    assert result["horizon_rms_mv_m"] == pytest.approx(ours[2])


def test_only_towers_take_a_loss(desk):
    assert "Only towers" in desk.refused("antenna", "vertical:0.25wl", "--loss", "1")
    assert "--loss" in desk.refused("antenna", "tower:90deg", "--loss", "nan")


@pytest.mark.parametrize(
    ("shape", "amperes_per_mv_m"),
    [
        # The base current I·sin(A + B), where E = 60·I·(cos B − cos(A + B)).
        ("40deg:top-loading=20deg", 0.86603 / (60 * (0.93969 - 0.5))),
        ("80deg:top-loading=40deg", 1 / (60 * (0.76604 + 0.5))),
        # Below: I·sin 30° at the insulator. Above: a quarter wave with I/2 at its foot.
        ("210deg:section=120deg:section-loading=30deg", 1 / (60 * (2 * 0.86603 + 0.5))),
    ],
)
def test_loss_of_a_loaded_tower_sits_at_its_greatest_current(shape, amperes_per_mv_m):
    loss = figures(f"tower:{shape}:loss=1ohm").tower_loss
    expected_kw = (loss.no_loss_k_mv_m * amperes_per_mv_m) ** 2 / 1000
    assert loss.loss_kw == pytest.approx(expected_kw, rel=1e-4)


def test_the_plans_loss_is_that_of_one_ohm_beside_the_radiation_resistance():
    lossy, plain = (judged([plan], antenna="tower:90deg") for plan in (LOSSY, LOSSLESS))
    assert lossy.max_power_kw == within_db(plain.max_power_kw * 37.56 / 36.56, 0.005)
    other = station(antenna="tower:90deg")
    assert least_pattern(LOSSY, other).k_mv_m == pytest.approx(60 * (1000 / 37.56) ** 0.5, 1e-4)
    assert has_one_reading(LOSSY, other)


@pytest.mark.parametrize(
    ("loss_ohm", "highest_ohm", "least_ohm"),
    [(0, 36.56, 37.56), (3, 39.56, 39.56), (50, 37.56 / 0.81, 37.56 / 0.81)],
)
def test_own_loss_counts_within_ten_percent(loss_ohm, highest_ohm, least_ohm):
    tower = f"tower:90deg:loss={loss_ohm}ohm"
    ours = [k_under(LOSSY, tower), least_pattern(LOSSY, station(antenna=tower)).k_mv_m]
    assert ours == pytest.approx([60 * (1000 / r) ** 0.5 for r in (highest_ohm, least_ohm)], 1e-4)
    assert k_under(LOSSLESS, tower) == k_under(LOSSLESS, "tower:90deg")


def test_higher_loss_is_priced_and_its_excess_is_named():
    result = check([LOSSY], antenna="tower:90deg:loss=50ohm")
    (doubt,) = [each for each in result.doubts if each.code == "pattern-constant"]
    assert doubt.max_power_kw == within_db(result.max_power_kw * 0.81, 0.005)
    assert "tower-loss-refused" in [note.code for note in result.notes]
    assert "pattern-constant" not in [d.code for d in check([LOSSY], antenna="tower:90deg").doubts]


def test_declared_constant_is_measured_from_the_one_with_loss():
    k, k_l, _ = by_the_appendix([(1, 0, 0, 0, 30)], 1, 1)
    assert 20 * math.log10(k / k_l) > 1
    assert k_under(LOSSY, f"tower:30deg:k={k_l:.1f}") == round(k_l, 1)
    assert k_under(LOSSLESS, f"tower:30deg:k={k_l:.1f}") == pytest.approx(k, rel=1e-4)
    low = round(0.92 * k_l, 1)
    assert k_under(LOSSY, f"tower:30deg:k={low}") == pytest.approx(k_l, rel=1e-4)
    assert k_under(LOSSY, f"tower:30deg:k={low}:loss=9") == low
    assert k_under(LOSSY, f"tower:30deg:k={0.88 * k_l}:loss=9") == pytest.approx(0.9 * k_l, 1e-4)
    assert k_under(LOSSY, f"tower:30deg:k={low}:loss=9", integrated=True) == pytest.approx(
        k_l, 1e-4
    )


@pytest.mark.parametrize("height_deg", [18, 135])
def test_mast_gains_nothing_by_being_called_a_tower(height_deg):
    mast = station(antenna=f"vertical:{height_deg / 360}wl")
    (case,) = situations(inputs([LOSSY], [mast], antenna=f"tower:{height_deg}deg"))
    assert case.unraised_kw == pytest.approx(mast.power_kw, rel=1e-4)


def test_spacing_from_the_previous_tower():
    first = [{"height_deg": 90}, SECOND | {"spacing_deg": 120}]
    chained = SECOND | {"bearing_deg": 90, "from_previous": True}
    direct = SECOND | {"spacing_deg": 150, "bearing_deg": math.degrees(math.atan2(3, 4))}
    one, other = (fields(PAIR | {"towers": [*first, t]}, (10, 130, 250)) for t in (chained, direct))
    assert one == pytest.approx(other)


@pytest.mark.parametrize(
    ("changes", "power_kw", "q0_mv_m"),
    [
        ({}, 0.25, 10),
        ({}, 4, 20),
        ({"declared_k_mv_m": 400}, 4, 0.025 * 800 * 2**0.5),
        ({"declared_k_mv_m": 400}, 0.64, 0.025 * 320 * 2**0.5),
        ({"declared_k_mv_m": 400}, 0.25, 10),
        ({"quadrature_mv_m": 6, "pattern_power_kw": 4}, 4, 6),
        ({"quadrature_mv_m": 6, "pattern_power_kw": 4}, 0.25, 1.5),
    ],
)
def test_null_of_the_expanded_pattern_is_q(changes, power_kw, q0_mv_m):
    assert fields(KNOWN | changes, power_kw=power_kw) == pytest.approx([1.05 * q0_mv_m])


@pytest.mark.parametrize(
    ("shapes", "g_at_zenith"),
    [
        ([{"height_deg": 160, "top_loading_deg": 20}, {"height_deg": 200}], 0),
        ([{"height_deg": 160, "top_loading_deg": 21}, {"height_deg": 200}], 0.25 / 1.030776),
        ([{"height_deg": 160, "top_loading_deg": 40}, {"height_deg": 170}], 0),
    ],
)
def test_g_keeps_from_zero_if_the_shortest_tower_is_over_180_degrees(shapes, g_at_zenith):
    array = KNOWN | {"towers": [shapes[0], SECOND | shapes[1]]}
    horizon, zenith = fields(array, elevations=(0, 90))
    assert (horizon, zenith) == pytest.approx((10.5, 10.5 * g_at_zenith), rel=1e-6)


def test_augmentation_follows_eq_12_across_north_and_scales_and_turns():
    amount = 50**2 - 10.5**2
    half = math.sqrt(expanded(10) ** 2 + amount / 2)
    array = augmented((0, 40, 100), pattern_power_kw=4)
    assert fields(array, (0, 10, 350, 20, 90)) == pytest.approx(
        [50, half, half, expanded(20), expanded(90)]
    )
    assert fields(array | {"axis_azimuth_deg": 70}, (70, 60), power_kw=9) == pytest.approx(
        [150, 3 * half]
    )
    raised, plain = (fields(each, elevations=(60,))[0] for each in (array, KNOWN))
    assert raised**2 - plain**2 == pytest.approx(amount * 0.41779**2, rel=1e-4)  # f(60°) of 90°


def test_overlapping_augmentations_go_clockwise_from_true_north():
    first = 60**2 - expanded(10) ** 2
    second = 30**2 - (expanded(350) ** 2 + first * 0.25)  # cos²(180°·20/60)
    at_ten = math.sqrt(60**2 + second * 0.25)
    array = augmented((350, 60, 30), (10, 60, 60))
    assert fields(array, (350, 10), power_kw=1) == pytest.approx([30, at_ten])
    assert fields(array | {"axis_azimuth_deg": 90}, (100,)) == pytest.approx([60])


def test_widest_and_then_weakest_augmentation_goes_first():
    assert fields(augmented((0, 20, 30), (0, 80, 60))) == pytest.approx([30])
    assert fields(augmented((0, 20, 60), (0, 20, 30))) == pytest.approx([60])


def test_negative_augmentation_stops_at_the_theoretical_pattern():
    assert fields(augmented((180, 40, 410)), (180,)) == pytest.approx([410])
    assert fields(augmented((180, 40, 1)), (180, 170)) == pytest.approx([400, theoretical(170)])


def test_on_another_frequency_only_what_raises_the_field_stays():
    array = augmented((0, 20, 60), (180, 40, 1), quadrature_mv_m=2)
    moved = station(antenna=array, frequency_khz=1561.999).changed({"frequency_khz": 1562})
    plain = PAIR | {"standard_pattern": True}
    assert fields(moved.antenna, (0, 15, 180), frequency_khz=1562) == pytest.approx(
        [60, *fields(plain, (15, 180))], rel=1e-4
    )
    assert "augmentations-raise-only" in [note.code for note in check([LOSSY], [moved]).notes]


@pytest.mark.parametrize(
    ("array", "mend"),
    [
        (augmented((0, 20, 60), standard_pattern=False), "Add standard_pattern"),
        (KNOWN | {"quadrature_mv_m": 5}, 'Give it as "pattern_power_kw"'),
        (KNOWN | {"pattern_power_kw": 5}, "remove the key"),
        (augmented((0, 0, 60)), "at least 1"),
        (PAIR | {"towers": [SECOND | {"from_previous": True}]}, "first tower"),
    ],
)
def test_half_a_description_is_refused(array, mend):
    with pytest.raises(InputError, match=mend):
        checked(Antenna, array, place="antenna")


def worst_share(plan, power_kw):
    return 10 ** (-partner(judged([plan], antenna=EXPANDED, power_kw=power_kw), "S").margin_db / 10)


@pytest.mark.parametrize("limit_dbuv_m", [15, 25])
@pytest.mark.parametrize("power_kw", [0.01, 0.9, 5])
def test_maximum_power_is_where_the_field_meets_the_limit(limit_dbuv_m, power_kw):
    """The square of the field is a·P + b up to 1 kW, and in proportion to P from there."""
    plan = limited_to(limit_dbuv_m, cap(50))
    at_half, at_one = worst_share(plan, 0.5), worst_share(plan, 1)
    expected = 1 / at_one if at_one < 1 else 1 - (at_one - 1) / (2 * (at_one - at_half))
    assert expected > 0 and (expected < 1) == (limit_dbuv_m == 15)
    found = judged([plan], antenna=EXPANDED, power_kw=power_kw).max_power_kw
    assert found == within_db(expected, 0.03)
    assert judged([plan], antenna=EXPANDED, power_kw=found).verdict == "compliant"


def test_no_power_is_left_if_q_alone_exceeds_the_limit():
    plan = limited_to(0)
    assert worst_share(plan, 1e-5) > 1
    result = check([plan], antenna=EXPANDED, power_kw=5)
    assert (result.verdict, result.max_power_kw) == ("non-compliant", 0)
    assert {
        trial.max_power_kw for trial in partner(result, "S").trials if trial.period == "night"
    } == {0}
    assert "power-found-by-trial" in [note.code for note in result.notes]


def test_maximum_power_passes_under_a_rule_about_rises():
    register = fixed(OURS.changed({"power_kw": 0.1}), VICTIM, THIRD)
    array = EXPANDED | {"declared_k_mv_m": 400}
    result = outcome(register, antenna=array, power_kw=20)
    assert 0 < result.max_power_kw < 1
    at, above = (
        outcome(register, antenna=array, power_kw=result.max_power_kw * share).verdict
        for share in (1, 1.02)
    )
    assert (at, above) == ("compliant", "needs-coordination")


def test_new_keys_are_stored_exported_and_verified(desk):
    towers = [{"height_deg": 90}, SECOND | {"from_previous": True}]
    patches = [(5 * n, 12.5, 500 + n) for n in range(40)]
    array = augmented(*patches, towers=towers, quadrature_mv_m=7, loss_ohm=0, raise_only=True)
    forms = [
        checked(Antenna, each, place="a").short_form for each in (array, "tower:90deg:loss=2Ω")
    ]
    assert forms[1] == "tower:90deg:loss=2ohm"
    quoted = [form.replace('"', '""') for form in forms]
    desk.after(("init",), ("plan", "load", "copenhagen-1948"))
    desk.imported(
        HEADER
        + "".join(f'{n},SUI,1562,47,{7 + n},0.5,"{q}",always\n' for n, q in enumerate(quoted))
    )
    assert [s["antenna"] for s in desk.stations()] == forms
    desk.done("export", "out.xlsx")
    assert desk.done("import", "out.xlsx", "--json").json["unchanged"] == 2
    proposal = desk.write("p.toml", 'station = "0"\ndate = 1970-06-01\npower_kw = 0.4\n')
    desk.run("check", proposal, "--xlsx", "check.xlsx")
    desk.done("verify", "check.xlsx")


def test_antennas_without_the_new_keys_are_written_as_before():
    written = checked(Antenna, EXPANDED, place="antenna").model_dump()
    released = {"declared_k_mv_m", "null_floor_db", "axis_azimuth_deg", "standard_pattern"}
    assert written.keys() == {"kind", "towers", *released}
    assert "from_previous" not in written["towers"][0]
    assert "tower_loss_ohm" not in GE75.model_dump()
