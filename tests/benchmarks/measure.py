"""Times whole processes and functions, and reports each figure as a ratio to its baseline."""

import os
import re
import statistics
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

COMPLIANCE = [sys.executable, "-m", "compliance"]
IMPORT_FLOOR = [sys.executable, "-c", "import numpy, pydantic, sqlalchemy.orm, typer"]
# An installed program has its byte code cached, and so must the one that is measured.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}


def run(command):
    """Seconds and peak megabytes of one process. POSIX only."""
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=ENVIRONMENT,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise RuntimeError(f"{command} exited with {process.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def memory_of_all(command):
    """Peak megabytes of a process and its children, with shared pages counted once. Linux only."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process, peak_kb = subprocess.Popen(list(map(str, command)), **quiet, env=ENVIRONMENT), 0
    while process.poll() is None:
        with suppress(OSError):  # a process may end while it is looked at
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
            maps = (Path(f"/proc/{p}/smaps_rollup").read_text() for p in (process.pid, *children))
            peak_kb = max(peak_kb, sum(map(int, re.findall(r"^Pss: +(\d+)", "".join(maps), re.M))))
        time.sleep(0.1)
    return peak_kb / 1e3


def race(*commands, rounds=7):
    """Each command's median seconds, taking turns after one round to warm up."""
    times = [[run(command)[0] for command in commands] for _ in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def seconds(function):
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def report(what, ours_s, baseline_s, *, most):
    ratio = ours_s / baseline_s
    shown, target = (f"{x:.2f}" if x > 0.1 else f"1/{1 / x:.0f}" for x in (ratio, most))
    outcome = "met" if ratio <= most else "MISSED"
    print(f"{what}: {ours_s:.3f} s / {baseline_s:.3f} s = {shown} (at most {target}: {outcome})")


def report_memory(what, megabytes, *, most):
    print(
        f"{what}: {megabytes:.0f} MB (at most {most}: {'met' if megabytes <= most else 'MISSED'})"
    )
