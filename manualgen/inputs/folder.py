"""Finds every file that belongs to a ship, and reads them all at one time."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from pydantic import BaseModel

from manualgen.inputs.files import MOST_MEGABYTES, read_file
from manualgen.ship.description import Description, MeshFile
from manualgen.ship.input_file import InputFile
from manualgen.ship.table_files import File

_MOST_MESH_MEGABYTES = 500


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
    """The condition or sequence files, by their names within the ship's folder."""
    return sorted(f"{subfolder}/{path.name}" for path in folder.glob(f"{subfolder}/[!.]*.toml"))


def read_folder(ship_file: InputFile, description: Description) -> dict[str, InputFile]:
    """Every input of a ship, by its name within her folder, in the order of the names."""
    folder = ship_file.path.parent
    most_megabytes = dict.fromkeys(
        toml_names(folder, "conditions") + toml_names(folder, "sequences"), MOST_MEGABYTES
    )
    for named in named_files(description):
        most_megabytes[named.path] = _MOST_MESH_MEGABYTES if isinstance(named, MeshFile) else MOST_MEGABYTES
    files = {name: read_file(folder / name, most) for name, most in most_megabytes.items()}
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
