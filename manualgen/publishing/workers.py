"""Runs jobs in worker processes, or in this one.

Workers are spawned, never forked, so that every system behaves as Windows does.
"""

import contextlib
import gc
import multiprocessing
import multiprocessing.connection
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.process import BaseProcess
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


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Blocks Ctrl-C for the length of the block.

    A worker that is started meanwhile inherits that, so Ctrl-C cannot reach it before `_prepare_worker` has run.
    """
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Pool(ProcessPoolExecutor):
    """Stops as a whole when any worker ends.

    Python's own pool waits for ever if a worker ends half way through sending its result.
    """

    def __init__(self, count: int) -> None:
        super().__init__(count, multiprocessing.get_context("spawn"), _prepare_worker, gc.get_threshold())
        self._strangers = set(multiprocessing.active_children())
        self._watched: set[BaseProcess] = set()
        # Python has no public name for this end of the pipe that brings the results.
        self._results_inlet = self._result_queue._writer  # type: ignore[attr-defined]
        self._changing = threading.Lock()

    def _workers(self) -> set[BaseProcess]:
        return set(multiprocessing.active_children()) - self._strangers

    def submit(self, job: Callable[..., R], /, *args: Any, **kwargs: Any) -> "Future[R]":
        with self._changing, _interrupts_held():
            if self._results_inlet.closed:
                raise BrokenProcessPool
            result = super().submit(job, *args, **kwargs)
            for worker in self._workers() - self._watched:
                self._watched.add(worker)
                threading.Thread(target=self._stop_after, args=(worker,), daemon=True).start()
        return result

    def _stop_after(self, worker: BaseProcess) -> None:
        multiprocessing.connection.wait([worker.sentinel])
        self.stop()

    def stop(self) -> None:
        """Ends every worker, and closes the pipe, so that nothing waits for the rest of a result."""
        with self._changing:
            if not self._results_inlet.closed:
                for worker in self._workers():
                    worker.terminate()
                self._results_inlet.close()


def workers(count: int) -> contextlib.AbstractContextManager[Executor]:
    """A pool of so many processes. With a count of one, each job is done in this process as it is submitted."""
    return _InThisProcess() if count == 1 else spawned(count)


@contextlib.contextmanager
def spawned(count: int) -> Iterator[Executor]:
    """A pool of worker processes. They are stopped when the block ends, whatever they are doing."""
    with _Pool(count) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise InputError(
                "A worker process ended early, perhaps for want of memory. Try --jobs 1."
            ) from None
        finally:
            pool.stop()
