"""Runs jobs in worker processes, or in this one.

Workers are spawned, never forked, so that every system behaves as Windows does.
"""

import contextlib
import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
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


def _prepare_worker(*collection_thresholds: int) -> None:
    """Makes a worker leave interrupts to its parent, and end when the parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    gc.set_threshold(*collection_thresholds)


def workers(count: int) -> contextlib.AbstractContextManager[Executor]:
    """A pool of so many processes. With a count of one, each job is done in this process as it is submitted."""
    return _InThisProcess() if count == 1 else spawned(count)


@contextlib.contextmanager
def spawned(count: int) -> Iterator[Executor]:
    """A pool of worker processes. They are stopped when the block ends, whatever they are doing."""
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(count, context, _prepare_worker, gc.get_threshold()) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise InputError(
                "A worker process ended early, perhaps for want of memory. Try --jobs 1."
            ) from None
        finally:
            for process in set(multiprocessing.active_children()) - others:
                process.terminate()
