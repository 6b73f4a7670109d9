"""The bytes of the user's files."""

import contextlib
import os
import unicodedata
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


def name_as_text(name: str, encoding: str) -> str:
    """A file's name, the same on every system: macOS may store an accent apart from its letter.

    An archive from Windows may leave the name in the code page of the ship's files. A byte that is not of that
    encoding either is written as its number.
    """
    if any(unicodedata.category(letter) == "Cs" for letter in name):
        name = os.fsencode(name).decode(encoding, "backslashreplace")
    return unicodedata.normalize("NFC", name)


def stored_as(path: Path, encoding: str = "utf-8") -> list[Path]:
    """The path if it exists; or else all that differ from it only in what Windows or macOS takes no notice of."""
    if os.path.lexists(path) or path.parent == path:
        return [path]
    wanted = name_as_text(path.name, encoding).lower()
    found = []
    for parent in stored_as(path.parent, encoding):
        with contextlib.suppress(OSError, ValueError):
            found += [
                each for each in parent.iterdir() if name_as_text(each.name, encoding).lower() == wanted
            ]
    return sorted(found)


def read_input(path: Path, encoding: str = "utf-8", most_megabytes: int = MOST_MEGABYTES) -> InputFile:
    """As `read_file`, for one of a ship's files, which is found whatever system its folder was written on."""
    first, *others = stored_as(path, encoding) or [path]
    # Its name in messages and in the fingerprint must not depend on the system.
    file = replace(read_file(first, most_megabytes), path=path)
    if others:
        names = " and ".join(name_as_text(str(each), encoding) for each in (first, *others))
        return replace(file, data=b"", fault=f"it could be each of {names}. Rename one, or take it out")
    return file


def read_in_folder(path: Path, encoding: str, most_megabytes: int = MOST_MEGABYTES) -> InputFile:
    """As `read_input`, for a file whose text is in this encoding."""
    return replace(read_input(path, encoding, most_megabytes), folder_encoding=encoding)
