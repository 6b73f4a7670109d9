"""Builds several ships side by side, holding only a few in memory at a time."""

import contextlib
import gc
from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Future
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.inputs.load import load_ship
from manualgen.publishing.options import Options
from manualgen.publishing.output_folder import input_paths, refuse_loss
from manualgen.publishing.publish import Edition, render
from manualgen.publishing.workers import workers


def refuse_loss_in_fleet(ships: Sequence[Path], folders: Sequence[Path], options: Options) -> None:
    """Raises InputError, before any ship is built, if one's outputs could replace an input of any."""
    inputs: list[Path] = []
    for ship in ships:
        # A ship that cannot be loaded is reported when her turn comes.
        with contextlib.suppress(InputError):
            inputs += input_paths(load_ship(ship), options.templates)
    for folder in folders:
        refuse_loss(folder, options, inputs)


def _edition(folder: Path, options: Options, jobs: int) -> Edition | InputError:
    """One ship's files. An error is returned, not raised, so that the other ships are still built."""
    # The previous ship and her results refer to each other, so only a collection frees their memory.
    gc.collect()
    try:
        return render(load_ship(folder), options, jobs)
    except InputError as error:
        return InputError(*error.problems)


def editions(
    ships: Sequence[Path], options: Options, jobs: int
) -> Generator[Edition | InputError, None, None]:
    """Each ship's files, or the error that stopped them, in the order of the ships.

    Several ships are built one to a process. A single ship has all `jobs` processes for the documents.
    """
    if len(ships) == 1:
        yield _edition(ships[0], options, jobs)
        return
    with workers(min(jobs, len(ships))) as pool:
        waiting: deque[Future[Edition | InputError]] = deque()
        for ship in ships:
            waiting.append(pool.submit(_edition, ship, options, 1))
            while waiting and (waiting[0].done() or len(waiting) > 2 * jobs):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
