"""python -m tests.benchmarks.web"""

import re
import statistics
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from compliance.actions import accounts, cases
from compliance.actions.trail import verify_register
from tests.benchmarks.imports import write_list
from tests.benchmarks.measure import COMPLIANCE, report, run, seconds
from tests.web.conftest import Site

CLIENTS, ROUNDS, PASSWORD = 20, 5, "three plain words"


@contextmanager
def office(folder, count):
    db = str(folder / f"{count}.db")
    write_list(folder / "list.csv", count)
    for command in (["init"], ["plan", "load", "ge75"], ["import", folder / "list.csv"]):
        run([*COMPLIANCE, "--db", db, *command])
    run([*COMPLIANCE, "--db", db, "plan", "fix-reference", "ge75"])
    tokens = {}
    for name in (f"planner {n}" for n in range(CLIENTS)):
        accounts.add_account(name, "planner", PASSWORD, db=db, person="setup")
        tokens[name] = accounts.add_token(name, "Benchmark", db=db, person="setup").secret
    serve = [*COMPLIANCE, "--db", db, "serve", "--port", "0"]
    with subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield Site(
                re.search(r"(http://\S+)/", process.stderr.readline())[1], db, PASSWORD, tokens
            )
        finally:
            process.terminate()


def browse(person):
    return [
        seconds(lambda: person.get("/stations?page=2").raise_for_status())
        for _ in range(ROUNDS * 3)
    ]


def work(site, number, person):
    """Opens a case twice with one key, and adds notes between reading. Returns the statuses."""
    system = site.system(f"planner {number}")
    opening = {"proposal": {"station": f"Station {number}", "power_kw": 600}}
    key = {"Idempotency-Key": str(number)}
    responses = [system.post("/api/v1/cases", json=opening, headers=key) for _ in range(2)]
    for turn in range(ROUNDS):
        responses += [
            person.get(f"/stations?name=station {turn}"),
            system.get(f"/api/v1/stations?offset={turn * 100}"),
            person.submit(f"/cases/{responses[0].json()['id']}/note", text=f"Note {turn}"),
        ]
    return [response.status_code for response in responses]


def main():
    medians = {}
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(CLIENTS) as pool:
        for count in (100, 10_000):
            with office(Path(name), count) as site:
                people = [site.signed_in(name) for name in site.tokens]
                medians[count] = statistics.median(s for ss in pool.map(browse, people) for s in ss)
                runs = pool.map(work, [site] * CLIENTS, range(CLIENTS), people)
                statuses = Counter(status for run in runs for status in run)
            notes = sum(len(cases.case_file(n + 1, db=site.db).case.notes) for n in range(CLIENTS))
            print(
                f"{count:,} stations, {CLIENTS} clients: statuses {dict(statuses)}, "
                f"{len(cases.list_cases(site.db))} of {CLIENTS} cases, {notes} of "
                f"{CLIENTS * ROUNDS} notes, trail "
                f"{'whole' if verify_register(site.db).ok else 'BROKEN'}"
            )
    report("List page, 10,000 stations / 100", medians[10_000], medians[100], most=2)


if __name__ == "__main__":
    main()
