"""Runs jobs in other processes, or here. They are spawned on every system, so that all behave as Windows does."""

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
# Each may need some hundreds of megabytes.
_MOST_WORKERS = 8


class _Here(Executor):
    def submit(self, job: Callable[..., R], /, *args: Any, **kwargs: Any) -> "Future[R]":
        done: Future[R] = Future()
        done.set_result(job(*args, **kwargs))
        return done


def usual_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_WORKERS)


def _follow_parent() -> None:
    """An interrupt is the parent's to deal with, and no worker outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    # It has nothing to save, and freeing its objects one by one would keep the parent waiting.
    atexit.register(os._exit, 0)


def workers(count: int) -> contextlib.AbstractContextManager[Executor]:
    """With a count of one, each job is done as it is submitted."""
    return _Here() if count == 1 else _spawned(count)


@contextlib.contextmanager
def _spawned(count: int) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent) as pool:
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
    """Jobs that workers start on at once, the largest first, and that this process joins in when it is free."""

    def __init__(self, pool: Executor, feeders: Executor) -> None:
        self._pool, self._feeders = pool, feeders
        self._waiting: PriorityQueue[tuple[int, str, Callable[[], bytes]]] = PriorityQueue()
        self._fed: list[Future[dict[str, bytes]]] = []

    def add(self, name: str, job: Callable[[], bytes], size: int) -> None:
        self._waiting.put((-size, name, job))
        # Handed over one at a time, as a job once in the pool's own queue cannot be taken back.
        self._fed.append(self._feeders.submit(self._do_next, self._pool))

    def _do_next(self, where: Executor) -> dict[str, bytes]:
        try:
            _, name, job = self._waiting.get_nowait()
        except Empty:
            return {}
        return {name: where.submit(job).result()}

    def results(self) -> dict[str, bytes]:
        done: dict[str, bytes] = {}
        while more := self._do_next(_Here()):
            done |= more
        for future in self._fed:
            done |= future.result()
        return done


@contextlib.contextmanager
def backlog(count: int, warm_up: Callable[[], object]) -> Iterator[Backlog]:
    """For so many processes, counting this one."""
    if count == 1:
        yield Backlog(_Here(), _Here())
        return
    with ThreadPoolExecutor(count - 1) as feeders, _spawned(count - 1) as pool:
        for _ in range(count - 1):
            pool.submit(warm_up)
        yield Backlog(pool, feeders)
