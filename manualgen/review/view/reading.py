"""Reads as much of a ship as can be read, and finds the faults of its geometry and tables."""

import contextlib
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from manualgen.base.errors import InputError
from manualgen.base.lazy import Lazy
from manualgen.inputs.files import read_input
from manualgen.inputs.folder import read_folder
from manualgen.inputs.load import described, ship_read_by, tables_alone
from manualgen.inputs.toml_file import read_toml
from manualgen.review.check.input_faults import CheckMessages, check_inputs, check_tables_alone
from manualgen.review.view.sound_part import sound_part
from manualgen.review.view.typed_rows import KeepingReader
from manualgen.ship.description import Description
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_file import InputFile
from manualgen.ship.ship import Ship


@dataclass(frozen=True, eq=False)
class Reading:
    """What could be read of a ship, and what is wrong with it."""

    # ship.toml first, and then each file that it names.
    files: list[InputFile]
    errors: list[str]
    warnings: list[str]
    # None if ship.toml gives no main dimensions or conventions that can be used.
    ship: Ship | None
    # None if not even its `[tables]` can be used.
    reader: KeepingReader | None
    # Whether what was read is only the sound part of a faulty ship.toml.
    is_in_part: bool


def read_ship(folder: Path) -> Reading:
    """Reads the ship in a folder. Whatever is wrong in its files is in the result, and is not raised."""
    ship_file = read_input(folder / "ship.toml")
    found = CheckMessages()
    ship = reader = None
    is_in_part = False
    if (data := found.attempt(partial(read_toml, ship_file))) is not None:
        if whole := found.attempt(partial(described, ship_file, data)):
            ship, reader = _checked(ship_file, *whole, found)
        else:
            ship, reader = _checked_in_part(ship_file, data, found)
            is_in_part = reader is not None
    files = list(dict.fromkeys([ship_file, *(reader.files.values() if reader else ())]))
    return Reading(
        files,
        list(dict.fromkeys(found.errors)),
        list(dict.fromkeys(found.warnings)),
        ship,
        reader,
        is_in_part,
    )


def _geometry_and_tables(ship: Ship) -> list[Lazy[object]]:
    inputs = ship.inputs
    others = {inputs.logo, *inputs.attachments, *inputs.conditions.values(), *inputs.sequences.values()}
    return [each for each in inputs.everything() if each not in others and each not in inputs.chapters]


def _checked(
    ship_file: InputFile, description: Description, context: ReadingContext, found: CheckMessages
) -> tuple[Ship, KeepingReader]:
    files = read_folder(ship_file, description, context.encoding)
    reader = KeepingReader(ship_file.path.parent, context, files)
    ship = ship_read_by(reader, description)
    check_inputs(ship, _geometry_and_tables(ship), found)
    return ship, reader


def _checked_in_part(
    ship_file: InputFile, data: dict[str, Any], found: CheckMessages
) -> tuple[Ship | None, KeepingReader | None]:
    """The ship without the faulty entries of its ship.toml; or else its tables alone; or else nothing."""
    part = sound_part(data, ship_file.path)
    try:
        description, context = described(ship_file, part.data)
    except InputError:
        with contextlib.suppress(InputError):
            alone, tables = tables_alone(part.data, ship_file.path, KeepingReader)
            assert isinstance(alone, KeepingReader)
            check_tables_alone(tables, alone.account, found)
            return None, alone
        return None, None
    further = CheckMessages()
    ship, reader = _checked(ship_file, description, context, further)
    for ours, theirs in ((found.errors, further.errors), (found.warnings, further.warnings)):
        ours += [message for message in theirs if not any(words in message for words in part.missing)]
    return ship, reader
