"""Reads a voyage file. It is no part of the ship's own inputs, so it leaves her fingerprint as it is."""

from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.inputs.files import name_as_text, read_in_folder
from manualgen.inputs.folder import toml_names
from manualgen.inputs.toml_file import read_record
from manualgen.ship.ship import Ship
from manualgen.ship.voyage import Voyage


def read_voyage(ship: Ship, name: str) -> tuple[Path, Voyage]:
    """The path of `voyages/NAME.toml`, and what it holds."""
    paths = {
        Path(file).stem: ship.folder / file
        for file in toml_names(ship.folder, "voyages", ship.context.encoding)
    }
    name = name_as_text(name, ship.context.encoding)
    if name not in paths:
        advice = (
            suggest(name, paths) if paths else f"Write {name}.toml there, with at least a line for the cargo."
        )
        raise InputError(f'{ship.folder / "voyages"}: there is no voyage "{name}". {advice}')
    return paths[name], read_record(Voyage, read_in_folder(paths[name], ship.context.encoding), ship.context)
