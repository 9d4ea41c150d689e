"""What must hold in any register. COMPLIANCE_RIO_CASES sets how many are tried."""

import os

import pytest

from compliance.studies.check.assess import assess
from tests.plan.rio.random_cases import DISTRICTS, FINER, random_case, without_short_cuts
from tests.plan.rio.registers import RIO, at_power, judged
from tests.support import GE75_DAY, fixed, within_db

SEEDS = range(int(os.environ.get("COMPLIANCE_RIO_CASES", len(DISTRICTS))))


def maxima_kw(result):
    found = {(f.rule, f.administration): f.max_power_kw for f in result.findings}
    return found | {"of all": result.max_power_kw}


@pytest.mark.parametrize("seed", SEEDS)
def test_halving_the_step_moves_no_maximum_by_more_than_a_tenth_of_a_db(seed):
    stations, proposal = random_case(seed)
    usual, finer = (
        maxima_kw(judged(fixed(*stations, plan=plan), proposal)) for plan in (RIO, FINER)
    )
    for key in usual.keys() & finer.keys():
        assert usual[key] == (finer[key] and within_db(finer[key], 0.1)), key


@pytest.mark.parametrize("seed", SEEDS[: max(len(SEEDS) - 5, 1)])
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
