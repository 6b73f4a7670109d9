"""Writes the page, and never over a file that is not such a page."""

import contextlib
import os
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.base.writing import refuse_overwriting, replace_files
from manualgen.publishing.folder_names import signal_name
from manualgen.render.text.wording import Wording
from manualgen.render.web.view_page import PAGE_MARK, SIGNAL_MARK, followed, view_html
from manualgen.review.view.page import view_page
from manualgen.review.view.reading import Reading

# Each mark is within so many bytes of the start of its file.
_HEAD = 500


def _is_ours(path: Path, mark: bytes) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return mark in file.read(_HEAD)


def _refuse_loss(path: Path, mark: bytes, reading: Reading) -> None:
    refuse_overwriting([path], (file.real_path for file in reading.files))
    is_empty = path.is_file() and not path.stat().st_size
    if os.path.lexists(path) and not is_empty and not _is_ours(path, mark):
        raise InputError(
            f"{path}: `manualgen view` did not write this, and it would be overwritten. "
            "Nothing was written; move it, or name another file with -o."
        )


def write_page(reading: Reading, path: Path, say: Wording, *, watched: bool = False) -> None:
    """Writes the page of a ship. Beside a watched page goes the file that tells a browser of each new version."""
    _refuse_loss(path, PAGE_MARK, reading)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: a browser needs a name that ends in .html. Give such a name with -o.")
    page = view_page(reading)
    if not watched:
        replace_files(path.parent, {path.name: view_html(page, say)})
        return
    signal = path.parent / signal_name(path.name)
    _refuse_loss(signal, SIGNAL_MARK, reading)
    html, script = followed(view_html(page, say), signal.name)
    # The page goes first, so that it is there when the browser is told of it.
    replace_files(path.parent, {path.name: html, signal.name: script})


def remove_signal(path: Path) -> None:
    """Takes away the file beside a watched page. The page then stays as it is, until it is watched again."""
    signal = path.parent / signal_name(path.name)
    with contextlib.suppress(OSError):
        if _is_ours(signal, SIGNAL_MARK):
            signal.unlink()
