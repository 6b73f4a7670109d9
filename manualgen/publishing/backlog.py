"""Shares out the jobs of one ship's build between this process and its workers."""

import contextlib
import copyreg
import io
import pickle
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from manualgen.inputs.load import ship_of
from manualgen.limits.cases import in_case
from manualgen.publishing.workers import spawned
from manualgen.ship.ship import Ship

R = TypeVar("R")


def _ship_placeholder() -> Ship:
    """A placeholder that is pickled instead of the ship, which is large.

    `_unpacked` puts the receiving process's own copy of the ship in its place, so it is never called.
    """
    raise pickle.UnpicklingError("there is no ship to put in")


def _reduced(ship: Ship) -> tuple[Callable[..., Ship], tuple[Any, ...]]:
    """How a ship is pickled. One in a case is made again from the bare ship, and never taken for it."""
    if not (ship.case and ship.bare):
        return _ship_placeholder, ()
    breadth = ship.case.timber.breadth if ship.case.timber else None
    is_stowed = ship is in_case(ship.bare, ship.case.name, breadth=breadth)
    return partial(in_case, is_stowed=is_stowed, breadth=breadth), (ship.bare, ship.case.name)


def _packed(value: object) -> bytes:
    """A job or a result, pickled for another process, with a placeholder wherever it refers to the ship."""
    packed = io.BytesIO()
    packer = pickle.Pickler(packed, pickle.HIGHEST_PROTOCOL)
    packer.dispatch_table = {**copyreg.dispatch_table, Ship: _reduced}
    packer.dump(value)
    return packed.getvalue()


def _unpacked(packed: bytes, ship: Ship) -> Any:
    class Unpacker(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return (lambda: ship) if found is _ship_placeholder else found

    return Unpacker(io.BytesIO(packed)).load()


@lru_cache(maxsize=1)
def _workers_ship(files: bytes) -> Ship:
    """A worker's copy of the ship.

    It is made from the bytes that the main process read, so that a file that is edited during a build has no effect.
    """
    return ship_of(*pickle.loads(files))


def _start(files: bytes) -> None:
    _workers_ship(files)


def _do_in_worker(work: bytes, files: bytes) -> bytes:
    return _packed(_unpacked(work, _workers_ship(files))())


@dataclass(frozen=True, eq=False)
class QueuedWork(Generic[R]):
    work: Callable[[], R]
    # Workers take the highest first.
    rank: float
    # Packed at once, as this process may go on to change what it refers to.
    packed: bytes
    from_worker: "Future[bytes]" = field(default_factory=Future)


class Backlog:
    """Jobs that workers start on at once. This process does any that is still waiting when it wants the result.

    `feeders` has a thread for each worker, which hands over one job and waits for its result: a job that is in the
    pool's own queue could not be taken back.
    """

    def __init__(self, ship: Ship, pool: Executor | None = None, feeders: Executor | None = None) -> None:
        self._ship, self._pool, self._feeders = ship, pool, feeders
        self._files = pickle.dumps((ship.folder, ship.files)) if pool else b""
        self._waiting: list[QueuedWork[Any]] = []
        self._lock = threading.Lock()

    @property
    def has_workers(self) -> bool:
        """Whether any other process will take a job."""
        return self._pool is not None

    def start_worker(self) -> None:
        """Starts a worker, and keeps one feeder busy until that worker is ready.

        So no job is handed to a worker that is still starting, and a short build never waits for one.
        """
        assert self._pool and self._feeders
        self._feeders.submit(self._pool.submit(_start, self._files).result)

    def add(self, work: Callable[[], R], rank: float) -> QueuedWork[R]:
        """Queues some work for the workers, who take the highest `rank` first. `results` gives its result."""
        job = QueuedWork(work, rank, _packed(work) if self._feeders else b"")
        with self._lock:
            self._waiting.append(job)
        if self._feeders:
            self._feeders.submit(self._hand_over)
        return job

    def _hand_over(self) -> None:
        assert self._pool
        with self._lock:
            if not self._waiting:
                return
            job = max(self._waiting, key=lambda each: each.rank)
            self._waiting.remove(job)
        try:
            job.from_worker.set_result(self._pool.submit(_do_in_worker, job.packed, self._files).result())
        except BaseException as error:
            job.from_worker.set_exception(error)

    def _withdraw(self, job: QueuedWork[Any]) -> bool:
        """Takes a job back, and says whether it was still waiting."""
        with self._lock:
            is_waiting = job in self._waiting
            if is_waiting:
                self._waiting.remove(job)
        return is_waiting

    def results(self, jobs: list[QueuedWork[R]]) -> list[R]:
        """Does those of the jobs that no worker has taken, the lowest rank first, and waits for the others."""
        own = {job: job.work() for job in sorted(jobs, key=lambda each: each.rank) if self._withdraw(job)}
        return [own[job] if job in own else _unpacked(job.from_worker.result(), self._ship) for job in jobs]


@contextlib.contextmanager
def backlog(ship: Ship, count: int) -> Iterator[Backlog]:
    """A backlog for `count` processes, of which this process is one."""
    if count == 1:
        yield Backlog(ship)
        return
    with ThreadPoolExecutor(count - 1) as feeders, spawned(count - 1) as pool:
        jobs = Backlog(ship, pool, feeders)
        for _ in range(count - 1):
            jobs.start_worker()
        yield jobs
