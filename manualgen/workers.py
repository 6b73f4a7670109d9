"""Runs jobs in other processes, or here. They are spawned on every system, so that all behave as Windows does."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from manualgen.errors import InputError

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


@contextlib.contextmanager
def workers(count: int) -> Iterator[Executor]:
    """With a count of one, each job is done as it is submitted."""
    if count == 1:
        yield _Here()
        return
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
