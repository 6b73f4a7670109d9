"""The bytes of the user's files."""

import os
from dataclasses import replace
from pathlib import Path

from manualgen.ship.input_file import MEGABYTE, InputFile

MOST_MEGABYTES = 50


def read_file(path: Path, most_megabytes: int = MOST_MEGABYTES) -> InputFile:
    """A file's bytes. If it cannot be read, that is an error only when the result's content is asked for."""
    real_path = path.absolute()
    try:
        real_path = Path(os.path.realpath(path))
        if path.exists() and not path.is_file():
            return InputFile(path, real_path, fault="cannot be read: it is not a file")
        if path.stat().st_size > most_megabytes * MEGABYTE:
            return InputFile(path, real_path, fault=f"the file is larger than the limit, {most_megabytes} MB")
        return InputFile(path, real_path, path.read_bytes())
    except (OSError, ValueError) as error:
        return InputFile(path, real_path, fault=f"cannot be read: {getattr(error, 'strerror', error)}")


def read_in_folder(path: Path, encoding: str, most_megabytes: int = MOST_MEGABYTES) -> InputFile:
    """As `read_file`, for a file in a ship's folder whose text is in this encoding."""
    return replace(read_file(path, most_megabytes), folder_encoding=encoding)
