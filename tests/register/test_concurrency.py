"""Many processes at once, processes that are killed, and every order of steps."""

import contextlib
import multiprocessing
import random
import time
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from compliance.actions import cases
from compliance.actions.stations import find_stations, import_stations
from compliance.actions.trail import verify_register
from compliance.errors import RefusedError
from compliance.model.check.proposal import Proposal
from compliance.model.stations.station_list import Mapping
from compliance.register.database import writing
from compliance.register.history import Batch
from compliance.register.plans import save_plan
from tests.support import HEADER, cap, treaty

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture
def fork():
    if "fork" not in multiprocessing.get_all_start_methods():
        pytest.skip("needs fork, to start many processes quickly")
    return multiprocessing.get_context("fork")


def under(desk, *rules, **terms):
    desk.after(("init",))
    with writing(None) as connection:
        plan = treaty(*rules, channels=[], channel_list="none", **terms)
        save_plan(connection, plan, Batch(person="planner", reason="Test"))


def addition(name, power_kw, **changes):
    where = {"administration": "SUI", "frequency_khz": 1562, "latitude": 47.5, "longitude": 8}
    return Proposal(
        action="add", station=name, power_kw=power_kw, antenna="short-vertical", **where | changes
    )


def approved(proposal):
    number = cases.open_case(proposal, db=None, person="author").id
    return cases.take_step(number, "approve", db=None, person="head").id


def test_eight_processes_lose_nothing_and_never_exceed_the_allowance(desk, fork):
    under(desk, cap(10, "network"))
    together = fork.Barrier(8)

    def work(worker):
        together.wait()
        numbers = [approved(addition(f"W{worker}-{n}", 1)) for n in range(3)]
        together.wait()
        for number in numbers:
            with contextlib.suppress(RefusedError):
                cases.take_step(number, "apply", db=None, person="head")

    workers = [fork.Process(target=work, args=(n,)) for n in range(8)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join(120)
    states = [case.state for case in cases.list_cases(None, closed_too=True)]
    assert [worker.exitcode for worker in workers] == [0] * 8
    assert (states.count("applied"), states.count("approved"), len(find_stations(None))) == (
        10,
        14,
        10,
    )
    assert verify_register(None).problems == ()


def test_processes_killed_at_random_leave_a_register_that_verifies(desk, fork):
    under(desk, cap(1e6))
    chance, outcomes = random.Random(1), set()

    def importing(round_):
        rows = "".join(
            f"S{n},SUI,765,47,{7 + n / 1e3},{round_ + 1},short-vertical,day\n" for n in range(60)
        )
        path = Path(desk.write("list.csv", HEADER + rows))
        return lambda: import_stations(path, Mapping(), db=None, person="planner")

    def applying(round_):
        number = approved(addition(f"N{round_}", 1))
        return lambda: cases.take_step(number, "apply", db=None, person="head")

    def run(job, limit_s):
        process, start = fork.Process(target=job), time.perf_counter()
        process.start()
        process.join(limit_s)
        process.kill()
        process.join()
        return time.perf_counter() - start

    for prepare in (importing, applying):
        prepare(98)()  # so that nothing is left to load
        whole_s = run(prepare(99), 60)
        for round_ in range(25):
            job, [(before,)] = prepare(round_), desk.sql("SELECT last_entry FROM counters")
            run(job, chance.uniform(0.2, 1.3) * whole_s)
            after = verify_register(None)
            assert after.problems == ()
            assert after.entries - before in (0, 60 if prepare is importing else 2)
            outcomes.add(after.entries > before)
    assert outcomes == {True, False}


@pytest.mark.parametrize("engine", ["sqlite"])  # the steps are the same on every engine
def test_no_order_of_steps_applies_a_case_without_its_approval(desk):
    near = {
        "kind": "coordination-distance",
        "protects": ["D"],
        "distances": [{"emrp_kw": 2, "land_km": 1}, {"emrp_kw": 99, "land_km": 99}],
    }
    under(desk, cap(5), near, reply_weeks=16)
    people, names, applied = st.sampled_from(["ann", "Ann", "ben"]), iter(range(10**6)), []

    class Office(RuleBasedStateMachine):
        """Keeps its own account of who wrote what, who agreed and who approved."""

        @initialize(person=people, power_kw=st.sampled_from([1, 4, 9]))
        def open(self, person, power_kw):
            self.proposal = addition(f"S{next(names)}", power_kw)
            self.id = cases.open_case(self.proposal, db=None, person=person).id
            self.authors, self.agreed_kw, self.approved_kw, self.excused = (
                {person.lower()},
                0,
                None,
                False,
            )

        def allowed(self, step, person="clerk", **terms):
            try:
                cases.take_step(self.id, step, db=None, person=person, **terms)
            except RefusedError:
                return False
            return True

        @rule(person=people, power_kw=st.sampled_from([1, 4, 9]))
        def recheck(self, person, power_kw):
            wanted = self.proposal.model_copy(update={"power_kw": float(power_kw)})
            if self.allowed("recheck", person, proposal=wanted) and wanted != self.proposal:
                self.proposal, self.agreed_kw, self.approved_kw = wanted, 0, None
                self.authors.add(person.lower())

        @rule(reply=st.sampled_from(["agreed", "objected"]), up_to_kw=st.sampled_from([None, 3]))
        def coordinate(self, reply, up_to_kw):
            self.allowed("coordinate", administration="D", reply="asked")
            if self.allowed(
                "coordinate",
                administration="D",
                reply=reply,
                max_power_kw=up_to_kw if reply == "agreed" else None,
            ):
                self.agreed_kw = (up_to_kw or 1e9) if reply == "agreed" else 0

        @rule(
            person=people,
            cap_kw=st.sampled_from([None, 3.0, "admissible"]),
            exception=st.sampled_from([None, "Why"]),
        )
        def approve(self, person, cap_kw, exception):
            if self.allowed("approve", person, max_power_kw=cap_kw, exception=exception):
                assert person.lower() not in self.authors
                self.approved_kw = min(
                    self.proposal.power_kw, 2 if cap_kw == "admissible" else cap_kw or 1e9
                )
                self.excused = bool(exception)

        @rule(
            step=st.sampled_from(["reject", "withdraw"]),
            meant=st.sampled_from([False, False, True]),
        )
        def close(self, step, meant):
            if meant and self.allowed(step):
                self.approved_kw = None

        @rule()
        def apply(self):
            self.allowed("apply")

        def teardown(self):
            self.apply()
            self.only_what_was_approved_is_on_the_air()

        @invariant()
        def only_what_was_approved_is_on_the_air(self):
            found = [s for s in find_stations(None) if s.name == self.proposal.station]
            state = desk.sql(f"SELECT state FROM cases WHERE id = {self.id}")
            assert bool(found) == (state == [("applied",)])
            for station in found:
                applied.append(self.id)
                assert station.power_kw == self.approved_kw
                assert station.power_kw <= 5 or self.excused
                assert station.power_kw <= max(2, self.agreed_kw)

    run_state_machine_as_test(Office, settings=settings(max_examples=25, stateful_step_count=8))
    assert applied
    assert verify_register(None).problems == ()
