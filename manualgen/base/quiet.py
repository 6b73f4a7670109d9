"""Keeps what a compiled library prints out of our own output."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_STANDARD_OUTPUT = 1


@contextmanager
def without_c_output() -> Iterator[None]:
    """Discards what is written to the process's standard output meanwhile.

    Some releases of HiGHS print a line of their own whatever their options say, which would spoil JSON.
    """
    try:
        kept = os.dup(_STANDARD_OUTPUT)
    except OSError:  # there is no standard output to spoil
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
    finally:
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(kept, _STANDARD_OUTPUT)
        os.close(kept)
