"""Runs jobs in worker processes, or in this one.

Workers are spawned, never forked, so that every system behaves as Windows does.
"""

import atexit
import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from queue import Empty, PriorityQueue
from typing import Any, TypeVar

from manualgen.base.errors import InputError

R = TypeVar("R")
# Each worker may need some hundreds of megabytes.
_MOST_WORKERS = 8


class _InThisProcess(Executor):
    """Does each job at once, as it is submitted."""

    def submit(self, job: Callable[..., R], /, *args: Any, **kwargs: Any) -> "Future[R]":
        done: Future[R] = Future()
        done.set_result(job(*args, **kwargs))
        return done


def usual_worker_count() -> int:
    """How many processes to use if the user does not say: one for each core, up to a limit."""
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), _MOST_WORKERS)
    return min(os.cpu_count() or 1, _MOST_WORKERS)


def _prepare_worker() -> None:
    """Makes a worker leave interrupts to its parent, and end when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    # A worker has nothing to save, and freeing its objects one by one would keep the parent waiting.
    atexit.register(os._exit, 0)


def workers(count: int) -> contextlib.AbstractContextManager[Executor]:
    """A pool of so many processes. With a count of one, each job is done in this process as it is submitted."""
    return _InThisProcess() if count == 1 else _spawned(count)


@contextlib.contextmanager
def _spawned(count: int) -> Iterator[Executor]:
    """A pool of worker processes, which are stopped at once if the block raises an error."""
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _prepare_worker) as pool:
        try:
            yield pool
        except BaseException as error:
            for process in set(multiprocessing.active_children()) - others:
                process.terminate()
            if isinstance(error, BrokenProcessPool):
                raise InputError(
                    "A worker process ended early, perhaps for want of memory. Try --jobs 1."
                ) from None
            raise


class Backlog:
    """A queue of jobs, the largest first. Workers start on it at once; this process helps in `results`.

    `feeders` has a thread for each worker, which hands over one job and waits for its result.
    """

    def __init__(self, pool: Executor, feeders: Executor) -> None:
        self._pool = pool
        self._feeders = feeders
        self._waiting: PriorityQueue[tuple[int, str, Callable[[], bytes]]] = PriorityQueue()
        self._handed_over: list[Future[dict[str, bytes]]] = []

    def add(self, name: str, job: Callable[[], bytes], size: int) -> None:
        """Queues a job that makes the named file. `size` is any measure of how long it will take."""
        self._waiting.put((-size, name, job))
        # Handed over one at a time, as a job once in the pool's own queue cannot be taken back.
        self._handed_over.append(self._feeders.submit(self._do_next, self._pool))

    def _do_next(self, where: Executor) -> dict[str, bytes]:
        """Runs the largest waiting job, and returns its file by name; empty if no job is waiting."""
        try:
            _, name, job = self._waiting.get_nowait()
        except Empty:
            return {}
        return {name: where.submit(job).result()}

    def results(self) -> dict[str, bytes]:
        """Does the jobs that no worker has taken, waits for the rest, and returns all the files by name."""
        done: dict[str, bytes] = {}
        while more := self._do_next(_InThisProcess()):
            done |= more
        for future in self._handed_over:
            done |= future.result()
        return done


@contextlib.contextmanager
def backlog(count: int, warm_up: Callable[[], object]) -> Iterator[Backlog]:
    """A backlog for so many processes, counting this one. `warm_up` is submitted once for each worker."""
    if count == 1:
        yield Backlog(_InThisProcess(), _InThisProcess())
        return
    with ThreadPoolExecutor(count - 1) as feeders, _spawned(count - 1) as pool:
        for _ in range(count - 1):
            pool.submit(warm_up)
        yield Backlog(pool, feeders)
