"""Spreads long work over the processor's cores."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from compliance.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

Part = TypeVar("Part")
Result = TypeVar("Result")

_WORTH_S = {"fork": 0.25, "spawn": 3.0}
"""A further process pays for itself with so much work. A spawned one must import all anew."""
_FIRST_LOOK_S = 0.05
_MOST_ON_WINDOWS = 61

_job: tuple[Callable[[Any], Any], Sequence[Any]] | None = None
"""In a worker, the work and all its parts."""


def cores() -> int:
    """How many cores long work may use: COMPLIANCE_CORES, or else all that this process has."""
    if given := os.environ.get("COMPLIANCE_CORES", "").strip():
        if not (given.isascii() and given.isdigit() and int(given) > 0):
            raise InputError(
                "COMPLIANCE_CORES in the environment is not a number of cores. "
                "Set it to 1 or more, or remove it."
            )
        return int(given)
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, _MOST_ON_WINDOWS)


def spread(
    work: Callable[[Part], Result], parts: Sequence[Part], *, expected_s: float = 0
) -> Iterator[Result]:
    """The result of the work on each part, in their order, just as `map` would give them.

    This process begins alone, and hands the rest to others once that looks worth their start.
    `expected_s` is a low guess at the whole time, for parts too long to wait for the first.
    The work, the parts and the results must bear pickling, and the work may change nothing.
    """
    most, method, start = 1 if _job else cores(), _start_method(), time.monotonic()
    for done, part in enumerate(parts):
        spent_s, left = time.monotonic() - start, len(parts) - done
        left_s = spent_s / done * left if done and spent_s > _FIRST_LOOK_S else expected_s
        count = min(most, left, int(left_s / _WORTH_S[method]))
        if count > 1:
            yield from _in_processes(work, parts[done:], count, method)
            return
        yield work(part)


def _start_method() -> str:
    """Forking costs nothing, but is safe only on Linux, and only in a process of one thread."""
    threads = Path("/proc/self/task")
    alone = sys.platform == "linux" and threads.is_dir() and len(list(threads.iterdir())) == 1
    return "fork" if alone else "spawn"


def _in_processes(
    work: Callable[[Part], Result], parts: Sequence[Part], count: int, method: str
) -> Iterator[Result]:
    """Whatever the other processes fail to deliver is done here, and raises its error here."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    pool = None
    futures: list[Future[Result]] = []
    try:
        try:
            # Pickled once for all, and so that no worker's imports hold up the start of the next.
            job = (work, parts) if method == "fork" else pickle.dumps((work, parts))
            pool = ProcessPoolExecutor(count, multiprocessing.get_context(method), _begin, (job,))
            futures.extend(pool.submit(_work_on, number) for number in range(len(parts)))
        except Exception:
            pass  # the system may allow no further process
        for number, part in enumerate(parts):
            delivered = number < len(futures) and not futures[number].exception()
            yield futures[number].result() if delivered else work(part)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)


def _begin(job: bytes | tuple[Callable[[Any], Any], Sequence[Any]]) -> None:
    """Prepares a worker. Ctrl+C is its parent's business, and it ends when its parent does."""
    global _job
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tune()
    _job = pickle.loads(job) if isinstance(job, bytes) else job
    gc.freeze()  # a collection would copy all of a forked parent's memory


def _work_on(number: int) -> Any:
    assert _job
    work, parts = _job
    return work(parts[number])


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def tune() -> None:
    """Sets this process up for large registers. It is best called before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # on small matrices threads only wait
    gc.set_threshold(200_000)  # a large register is many objects and next to no cycles
    bytes(30_000_000)  # having freed one such block, glibc keeps numpy's memory for reuse
