"""Waits for a ship's files to be saved. They are polled, which works on every system and on a network drive."""

import time
from collections.abc import Sequence

from manualgen.inputs.files import read_input, stored_as
from manualgen.ship.input_file import MEGABYTE, InputFile

_POLL_SECONDS = 0.15


def _state(file: InputFile) -> tuple[int, ...] | None:
    """What changes when a file is saved, in place or by renaming another; None while there is no such file."""
    path, *_ = stored_as(file.path, file.folder_encoding or "utf-8") or [file.path]
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def _has_changed(file: InputFile) -> bool:
    now = read_input(file.path, file.folder_encoding or "utf-8", len(file.data) // MEGABYTE + 1)
    return (now.data, bool(now.fault)) != (file.data, bool(file.fault))


def wait_for_save(files: Sequence[InputFile]) -> None:
    """Returns when one of the files has been saved since it was read, and all have then been still for a moment."""
    before = [_state(file) for file in files]
    # One may have been saved while the page was being drawn.
    is_saved = any(map(_has_changed, files))
    while True:
        time.sleep(_POLL_SECONDS)
        now = [_state(file) for file in files]
        if now == before and is_saved:
            return
        # On Windows, a file that another program held open can be read again with no change in its state.
        is_saved = is_saved or now != before or any(_has_changed(file) for file in files if file.fault)
        before = now
