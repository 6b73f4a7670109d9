"""Reads a ship folder."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from manualgen.errors import InputError
from manualgen.inputs.curves import read_curves
from manualgen.inputs.hold_checks import checked_holds
from manualgen.inputs.toml_file import read_toml, validated
from manualgen.ship.curves import Constant
from manualgen.ship.description import Description
from manualgen.ship.fields import Conventions
from manualgen.ship.ship import Ship


def load_ship(folder: str | Path) -> Ship:
    """Read the ship in a folder. Her tables are read when first needed."""
    folder = Path(folder)
    if folder.name == "ship.toml":
        folder = folder.parent
    path = folder / "ship.toml"
    data = read_toml(path)
    conventions = validated(Conventions, data.get("conventions", {}), path, section="conventions")
    length = data["ship"].get("length_bp") if isinstance(data.get("ship"), dict) else None
    context = {"conventions": conventions, "length_bp": length if isinstance(length, int | float) else 0.0}
    description = validated(Description, data, path, context)
    names = [hold.name for hold in description.holds]
    if len(set(names)) < len(names):
        raise InputError(f"{path}, holds: two holds have the same name.")
    loaders: dict[str, Callable[[], Any]] = {"holds": partial(checked_holds, description, path)}
    for hold in description.holds:
        if hold.approved:
            loaders[f"holds.{hold.name}"] = partial(read_curves, folder / hold.approved.table, "hold")
    for table, given in description.tables:
        if isinstance(given, float):
            loaders[table] = partial(Constant, str(path), (table.removesuffix("s"),), given)
        elif given:
            loaders[table] = partial(read_curves, folder / given, table)
    return Ship(folder, description, loaders)
