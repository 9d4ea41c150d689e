"""Long work on several cores gives what one core gives."""

import os
import pickle
import subprocess
import sys
from functools import partial

import pytest

from compliance import cores
from compliance.errors import InputError
from tests.support import DEMO, ROOT

USERS = [f"compliance.studies.plan.{name}" for name in ("audit", "scan", "tracing")]
USERS += ["compliance.studies.screening.screen"]
HEADER = "name,administration,frequency_khz,latitude,longitude,power_kw,antenna,hours_utc\n"
SITES = {"POR": (38.7, -9.1), "I": (40.8, 14.3), "MRC": (30.4, -9.5), "HOL": (52.4, 4.7)}
ANTENNAS = ("short-vertical", "vertical:90m", "dipole-array:2x2:40m:20deg")


def script(text, **environment):
    """Runs in a process of its own, which has one thread and so may fork."""
    return subprocess.Popen(
        [sys.executable, "-c", f"import os, time\nfrom compliance.cores import spread\n{text}"],
        env={**os.environ, "COMPLIANCE_CORES": "2", **environment},
        cwd=ROOT,
        stdout=subprocess.PIPE,
        text=True,
    )


@pytest.fixture
def two_spawned(monkeypatch):
    """As on Windows, and in the server."""
    monkeypatch.setenv("COMPLIANCE_CORES", "2")
    monkeypatch.setattr(cores, "_start_method", lambda: "spawn")


def test_long_work_goes_to_other_processes_and_comes_back_in_order(two_spawned):
    parts = [f"{n}, __import__('os').getpid()" for n in range(6)]
    numbers, workers = zip(*cores.spread(eval, parts, expected_s=60), strict=True)
    assert numbers == (0, 1, 2, 3, 4, 5)
    assert os.getpid() not in workers


def test_short_work_stays_here(two_spawned):
    assert set(cores.spread(eval, ["__import__('os').getpid()"] * 5)) == {os.getpid()}


def test_what_a_dying_worker_leaves_is_done_here_and_an_error_is_raised_here(two_spawned):
    dies = f"__import__('os').getpid() == {os.getpid()} or __import__('os')._exit(1)"
    results = cores.spread(eval, ["1", dies, "3", "1 / 0"], expected_s=60)
    assert [next(results) for _ in range(3)] == [1, True, 3]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_work_is_done_here_where_no_process_can_start(two_spawned, monkeypatch):
    def refuse(*_):
        raise OSError("Resource temporarily unavailable")

    monkeypatch.setattr("multiprocessing.context.SpawnProcess._Popen", refuse)
    assert list(cores.spread(partial(pow, 2), [1, 2, 3], expected_s=60)) == [2, 4, 8]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_workers_end_when_their_parent_is_killed():
    work = "lambda _: os.write(1, b'working\\n') and time.sleep(600)"
    with script(f"list(spread({work}, [1, 2], expected_s=60))") as parent:
        assert [parent.stdout.readline() for _ in range(2)] == ["working\n"] * 2
        parent.kill()
        assert (
            parent.communicate(timeout=60)[0] == ""
        )  # it ends when the last holder of the pipe does


@pytest.mark.parametrize("given", ["0", "-1", "two", "1.5"])
def test_a_number_of_cores_that_is_none_is_refused(monkeypatch, given):
    monkeypatch.setenv("COMPLIANCE_CORES", given)
    with pytest.raises(InputError, match=r"COMPLIANCE_CORES.*1 or more"):
        cores.cores()


def as_if_spawned(work, parts, expected_s=0):
    """Each part on its own copy of everything, and the last one first."""
    results = []
    for number in reversed(range(len(parts))):
        copied_work, copied_parts = pickle.loads(pickle.dumps((work, parts)))
        results.append(pickle.loads(pickle.dumps(copied_work(copied_parts[number]))))
    return iter(results[::-1])


def geneva_list():
    return HEADER + "".join(
        f"S{n},{symbol},{531 + 9 * (n % 7)},{north + n / 50},{east + n / 40},{1 + n},"
        f"{ANTENNAS[n % 3]},{'0500-2300' * (n % 5 == 0)}\n"
        for n, (symbol, (north, east)) in enumerate([*SITES.items()] * 6)
    )


@pytest.mark.parametrize("plan", ["ge75", "rj81"])
def test_results_do_not_depend_on_where_or_in_which_order_the_parts_are_worked(
    desk, monkeypatch, plan
):
    stations = (
        desk.write("list.csv", geneva_list()) if plan == "ge75" else DEMO / "rj81-extract.csv"
    )
    site = ("40,-8", "POR") if plan == "ge75" else ("-25.3,-57.6", "PRG", "--class", "B")
    monkeypatch.setattr("compliance.studies.plan.blocks._FEWEST", 4)
    monkeypatch.setattr("compliance.studies.plan.scan._CHANNELS_AT_A_TIME", 2)
    channels = [540.0, 549.0, 558.0] if plan == "ge75" else [1170.0, 1180.0, 1190.0]
    monkeypatch.setattr("compliance.studies.plan.scan.channels_of", lambda *_: channels)

    def results(db):
        monkeypatch.setenv("COMPLIANCE_DB", db)
        for step in (["init"], ["plan", "load", plan], ["import", stations]):
            desk.done(*step)
        desk.done("plan", "fix-reference", plan, "--complete")
        return (
            desk.run("audit", "--plan", plan, "--json").json["stations"],
            desk.run("scan", "--site", site[0], "--administration", *site[1:], "--json").json,
            desk.run("screen", stations, "--json").json,
        )

    alone = results("alone.db")
    assert all(station["usable_field_dbuv_m"] for station in alone[0])
    assert len(alone[1]["channels"]) == 3
    for module in USERS:
        monkeypatch.setattr(f"{module}.spread", as_if_spawned)
    assert results("spread.db") == alone


def test_an_audit_does_not_depend_on_how_the_channels_are_cut_into_blocks(desk, monkeypatch):
    for step in (
        ["init"],
        ["plan", "load", "ge75"],
        ["import", desk.write("l.csv", geneva_list())],
    ):
        desk.done(*step)
    desk.done("plan", "fix-reference", "ge75")

    def figures():
        stations = desk.run("audit", "--plan", "ge75", "--json").json["stations"]
        keys = ("usable_field_dbuv_m", "boundary_dbuv_m", "service_range_km")
        return [
            station[time][key] for station in stations for time in ("day", "night") for key in keys
        ]

    in_one_block = figures()
    monkeypatch.setattr("compliance.studies.plan.blocks._FEWEST", 1)
    assert figures() == pytest.approx(in_one_block, abs=0.011)  # ranges are rounded to 10 m
