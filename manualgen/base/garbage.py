"""Spares the time that goes into tidying memory."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """Stops Python's search for garbage. In a long listing or a layout it finds none, and doubles the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def keep_freed_memory() -> None:
    """Has the C library keep some freed memory for the next array, instead of handing it back to the system.

    Fetching it again takes twice as long as the arithmetic on a hull. On Linux the library keeps up to twice the
    largest block that it has seen freed (mallopt(3), M_MMAP_THRESHOLD), so it is shown one. Elsewhere this has no
    effect.
    """
    bytes(16 * 2**20)
