"""What must hold in any register, tried on one from each district and on some hard ones."""

import pytest

from compliance.studies.check.assess import assess
from tests.plan.rio.random_cases import DISTRICTS, FINER, random_case, without_short_cuts
from tests.plan.rio.registers import RIO, at_power, judged
from tests.support import GE75_DAY, fixed, within_db

SEEDS = range(len(DISTRICTS))
IN_A_NULL, AT_A_COAST, AT_THE_PRIMARY_AREAS_END, BESIDE_A_LEAP = 138, 161, 178, 215
"""Seeds whose worst point lies in a narrow dip, away from the lowest of the even steps."""


def maxima_kw(result):
    found = {(f.rule, f.administration): f.max_power_kw for f in result.findings}
    return found | {"of all": result.max_power_kw}


@pytest.mark.parametrize(
    "seed", [*SEEDS, IN_A_NULL, AT_A_COAST, AT_THE_PRIMARY_AREAS_END, BESIDE_A_LEAP]
)
def test_halving_the_step_moves_no_maximum_by_more_than_a_tenth_of_a_db(seed):
    stations, proposal = random_case(seed)
    usual, finer = (
        maxima_kw(judged(fixed(*stations, plan=plan), proposal)) for plan in (RIO, FINER)
    )
    for key in usual.keys() & finer.keys():
        assert usual[key] == (finer[key] and within_db(finer[key], 0.1)), key


@pytest.mark.parametrize("seed", [*SEEDS[::2], IN_A_NULL])
def test_screening_and_pruning_change_no_answer(seed):
    stations, proposal = random_case(seed)
    register = fixed(*stations, plan=RIO)

    def answer():
        result = assess(register, proposal, today=GE75_DAY)
        keys = "verdict", "administrations_to_ask", "max_power_kw", "safe_power_kw"
        return [getattr(result, key) for key in keys]

    quick = answer()
    with without_short_cuts():
        assert quick == answer()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_check_passes_at_its_maximum_power_and_fails_just_above(seed):
    stations, proposal = random_case(seed)
    register = fixed(*stations, plan=RIO)
    most_kw = judged(register, proposal).max_power_kw
    if most_kw:
        assert judged(register, at_power(proposal, most_kw)).verdict == "compliant"
    assert judged(register, at_power(proposal, 1.002 * (most_kw or 1e-3))).verdict != "compliant"
