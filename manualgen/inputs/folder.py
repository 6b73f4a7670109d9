"""Finds every file that belongs to a ship, and reads them all at one time."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import BaseModel

from manualgen.inputs.files import MOST_MEGABYTES, read_in_folder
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


def toml_names(folder: Path, subfolder: str) -> list[str]:
    """The condition or sequence files, by their names within the ship's folder.

    The ending may be in either case. Of two files that differ only in that, the one in lower case is taken.
    """
    by_stem = {path.stem: path.name for path in sorted(folder.glob(f"{subfolder}/[!.]*.[tT][oO][mM][lL]"))}
    return sorted(f"{subfolder}/{name}" for name in by_stem.values())


def unread_warnings(folder: Path, files: Mapping[str, InputFile]) -> tuple[str, ...]:
    """A warning for each file or folder that looks meant as conditions or sequences, and is not read."""
    warnings = []
    for subfolder in ("conditions", "sequences"):
        for path in sorted(folder.glob(f"{subfolder}/[!.]*")):
            if f"{subfolder}/{path.name}" not in files and path.name.lower() not in _SYSTEM_FILES:
                warnings.append(
                    f"{path}: this is not read. Only files directly in {subfolder}/ that end in .toml are, "
                    "one of each name. Rename it, or move it out."
                )
        for path in sorted(folder.glob("*/")):
            is_misnamed = (
                path.name.lower() in (subfolder, subfolder.removesuffix("s")) and path.name != subfolder
            )
            if is_misnamed and not (folder / subfolder).exists():
                warnings.append(f"{path}: this folder is not read. Name it {subfolder}.")
    return tuple(warnings)


def read_folder(ship_file: InputFile, description: Description, encoding: str) -> dict[str, InputFile]:
    """Every input of a ship, by its name within her folder, in the order of the names."""
    folder = ship_file.path.parent
    most_megabytes = dict.fromkeys(
        toml_names(folder, "conditions") + toml_names(folder, "sequences"), MOST_MEGABYTES
    )
    for named in named_files(description):
        most_megabytes[named.path] = _MOST_MESH_MEGABYTES if isinstance(named, MeshFile) else MOST_MEGABYTES
    files = {name: read_in_folder(folder / name, encoding, most) for name, most in most_megabytes.items()}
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
