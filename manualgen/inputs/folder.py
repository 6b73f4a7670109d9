"""Finds every file that belongs to a ship, and reads them all at one time."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import BaseModel

from manualgen.base.errors import InputError
from manualgen.inputs.chapters import chapter_files
from manualgen.inputs.files import MOST_MEGABYTES, name_as_text, read_in_folder, stored_as
from manualgen.ship.description import Description
from manualgen.ship.input_file import InputFile
from manualgen.ship.mesh_file import MeshFile
from manualgen.ship.table_files import File

_MOST_MESH_MEGABYTES = 500
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


def named_files(value: object) -> Iterator[File]:
    """Each file that a ship's description, or a part of it, names."""
    if isinstance(value, File):
        yield value
    elif isinstance(value, BaseModel):
        for _, field in value:
            yield from named_files(field)
    elif isinstance(value, tuple):
        for item in value:
            yield from named_files(item)


def _entries(folder: Path, subfolder: str, encoding: str) -> list[tuple[str, Path]]:
    """What a subfolder holds, in order: each name as it is on every system, with its path."""
    paths = (path for each in stored_as(folder / subfolder) for path in each.glob("[!.]*"))
    return sorted((f"{subfolder}/{name_as_text(path.name, encoding)}", path) for path in paths)


def toml_names(folder: Path, subfolder: str, encoding: str) -> list[str]:
    """The condition or sequence files, by their names within the ship's folder.

    The ending may be in either case. Of two files that differ only in that, the one in lower case is taken.
    Raises InputError for a name that cannot be read.
    """
    by_stem = {}
    for name, path in _entries(folder, subfolder, encoding):
        if path.suffix.lower() == ".toml":
            if name.count("\\") > path.name.count("\\"):
                raise InputError(
                    f"{folder / name}: the name of this file is not in {encoding}. Rename it; or if the folder comes "
                    'from Windows, name its code page at the top of ship.toml, as encoding = "gbk".'
                )
            by_stem[name[: -len(".toml")]] = name
    return sorted(by_stem.values())


def unread_warnings(folder: Path, files: Mapping[str, InputFile], encoding: str) -> tuple[str, ...]:
    """A warning for each file or folder that looks meant as conditions or sequences, and is not read."""
    warnings = []
    for subfolder in ("conditions", "sequences"):
        entries = _entries(folder, subfolder, encoding)
        counts = Counter(name for name, _ in entries)
        for name, path in entries:
            is_read = name in files and (counts[name] == 1 or path == folder / name)
            if not is_read and path.name.lower() not in _SYSTEM_FILES:
                warnings.append(
                    f"{folder / name}: this is not read. Only files directly in {subfolder}/ that end in .toml are, "
                    "one of each name. Rename it, or move it out."
                )
        read = stored_as(folder / subfolder)
        for path in sorted(folder.glob("*/")):
            is_alike = (
                path.name.lower() == subfolder and path not in read and not any(map(path.samefile, read))
            )
            if is_alike or (path.name.lower() == subfolder.removesuffix("s") and not read):
                warnings.append(f"{path}: this folder is not read. Name it {subfolder}.")
    return tuple(warnings)


def read_folder(ship_file: InputFile, description: Description, encoding: str) -> dict[str, InputFile]:
    """Every input of a ship, by its name within her folder, in the order of the names."""
    folder = ship_file.path.parent
    most_megabytes = dict.fromkeys(
        toml_names(folder, "conditions", encoding) + toml_names(folder, "sequences", encoding), MOST_MEGABYTES
    )
    for named in named_files(description):
        most_megabytes[named.path] = _MOST_MESH_MEGABYTES if isinstance(named, MeshFile) else MOST_MEGABYTES
    files = {name: read_in_folder(folder / name, encoding, most) for name, most in most_megabytes.items()}
    for chapter in description.chapters:
        files |= chapter_files(folder, chapter, encoding)
    return dict(sorted((files | {"ship.toml": ship_file}).items()))


def outside_warnings(folder: Path, files: Mapping[str, InputFile]) -> list[str]:
    """A warning for each input that lies outside the ship's folder, by its name or through a link.

    Such a file is not sent with the folder, and may bring into a document what was never meant for it.
    """
    real_folder = os.path.realpath(folder)
    return [
        f"{file.path}: this input lies outside the ship's folder, at {file.real_path}. "
        "Check that it is meant, and copy it in before you send the folder to anyone."
        for file in files.values()
        if not file.real_path.is_relative_to(real_folder)
    ]
