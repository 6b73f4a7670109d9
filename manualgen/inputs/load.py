"""Reads a ship folder."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from manualgen.errors import InputError
from manualgen.inputs.along_ship import read_bonjean, read_distribution, read_limits
from manualgen.inputs.curves import read_curves
from manualgen.inputs.files import read_file
from manualgen.inputs.folder import outside_warnings, read_folder
from manualgen.inputs.hold_checks import checked_holds
from manualgen.inputs.hull import read_hull, read_profile
from manualgen.inputs.logo import read_logo
from manualgen.inputs.reader import Reader
from manualgen.inputs.tank_checks import checked_tanks
from manualgen.inputs.toml_file import read_record, read_toml, validated
from manualgen.ship import hull_tables
from manualgen.ship.condition import Condition
from manualgen.ship.curves import Constant
from manualgen.ship.description import Description, Frames
from manualgen.ship.fields import Conventions, Length, ReadingContext, Record
from manualgen.ship.operation import Sequence
from manualgen.ship.ship import Ship
from manualgen.ship.table_files import TableFiles

FORMAT = 1
Loaders = dict[str, Callable[[], Any]]
_ALONG_SHIP: dict[str, Callable[..., Any]] = {
    "bonjean": read_bonjean,
    "lightship_distribution": read_distribution,
    "strength_limits": read_limits,
}


class _Length(Record, extra="ignore"):
    length_bp: Length


def ship_folder(path: str | Path) -> Path:
    return Path(path).parent if Path(path).name == "ship.toml" else Path(path)


def _context(data: dict[str, Any], path: Path) -> ReadingContext:
    """What must be known before positions and units can be read."""
    conventions = validated(Conventions, data.get("conventions", {}), path, section="conventions")
    context = ReadingContext(conventions)
    try:
        context = ReadingContext(conventions, validated(_Length, data.get("ship"), path, context).length_bp)
    except InputError:
        return context  # reported with the rest of [ship]
    if "frames" not in data:
        return context
    return ReadingContext(
        conventions, context.length_bp, validated(Frames, data["frames"], path, context, "frames").table
    )


def _table_loaders(reader: Reader, tables: TableFiles) -> Loaders:
    loaders: Loaders = {}
    for table, given in tables:
        if isinstance(given, float):
            loaders[table] = partial(
                Constant, str(reader.folder / "ship.toml"), (table.removesuffix("s"),), given
            )
        elif given and table in _ALONG_SHIP:
            loaders[table] = partial(_ALONG_SHIP[table], reader, given)
        elif given:
            loaders[table] = partial(read_curves, reader, given, table)
    return loaders


def _hull_loaders(reader: Reader, description: Description) -> Loaders:
    """The hull stands in for each table that is not named."""
    settings = description.hull
    if settings is None:
        return {}
    hull = cache(partial(read_hull, reader, description))
    loaders: Loaders = {
        "hull": hull,
        "hydrostatics": lambda: hull_tables.HullHydrostatics(hull()),
        "cross_curves": lambda: hull_tables.HullCrossCurves(hull()),
        "deck_edge_angles": lambda: hull_tables.HullDeckEdgeAngles(hull()),
        "bonjean": lambda: hull().bonjean,
    }
    if any(not opening.weathertight for opening in description.openings):
        loaders["flooding_angles"] = lambda: hull_tables.HullFloodingAngles(hull())
    if settings.profile:
        loaders["windage"] = lambda: hull_tables.HullWindage(hull(), read_profile(reader, settings))
    return loaders


def tables_alone(folder: Path) -> Loaders:
    """For checking the tables of a ship whose description has errors elsewhere."""
    path = folder / "ship.toml"
    data, _ = read_toml(read_file(path))
    context = _context(data, path)
    return _table_loaders(
        Reader(folder, context), validated(TableFiles, data.get("tables", {}), path, context, "tables")
    )


def load_ship(folder: str | Path) -> Ship:
    """Read the ship in a folder. Later changes to her files do not reach her: load her again for those."""
    folder = ship_folder(folder)
    path = folder / "ship.toml"
    ship_file = read_file(path)
    data, doubts = read_toml(ship_file)
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise InputError(
            f"{path}: format {data['format']} is newer than this program reads. Update manualgen."
        )
    context = _context(data, path)
    description = validated(Description, data, path, context)
    files = read_folder(ship_file, description)
    warnings = [*doubts, *outside_warnings(folder, files)]
    reader = Reader(folder, context, files)
    loaders = _table_loaders(reader, description.tables)
    loaders = _hull_loaders(reader, description) | loaders
    loaders["holds"] = partial(checked_holds, description, path)
    for hold in description.holds:
        if hold.approved:
            loaders[f"holds.{hold.name}"] = partial(read_curves, reader, hold.approved.table, "hold")
    if logo := description.document.logo:
        loaders["logo"] = partial(read_logo, files[logo.path])
    loaders["tanks"] = partial(checked_tanks, description, path)
    for tank in description.tanks:
        if tank.table:
            loaders[f"tanks.{tank.name}"] = partial(read_curves, reader, tank.table, "tank")
    for kind, record in (("conditions", Condition), ("sequences", Sequence)):
        for name, file in files.items():
            if name.startswith(f"{kind}/") and name.lower().endswith(".toml"):
                loaders[f"{kind}.{file.path.stem}"] = partial(read_record, record, file, context, warnings)
    return Ship(folder, description, context, files, loaders, warnings)
