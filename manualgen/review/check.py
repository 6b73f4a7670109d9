"""Reads everything of a ship's, and reports every error and every doubtful value in one pass."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from manualgen.errors import InputError, MissingInput
from manualgen.inputs.attachments import read_attachment
from manualgen.inputs.consistency import doubts
from manualgen.inputs.curves import FaultyTable
from manualgen.inputs.hull_against_tables import hull_differences
from manualgen.inputs.load import load_ship, ship_folder, tables_alone
from manualgen.inputs.suspect_values import suspect_values
from manualgen.loading.assessment import Assessment
from manualgen.loading.conditions import assessed, condition_names
from manualgen.loading.sequences import WorkedSequence, sequence_names, worked_sequence
from manualgen.render.wording import wording
from manualgen.review.between_rows import interpolation_advice
from manualgen.ship.curves import Tabulated
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.sequences import sequence_warnings

_TABLES = (
    "allowable-moments",
    "kg-limits",
    "hold-mass",
    "hold-volumes",
    "filled-holds",
    "grain-min-gm",
    "strength-limits",
)


@dataclass
class Findings:
    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Neither wrong nor doubtful, but worth the designer's knowing.
    notes: list[str] = field(default_factory=list)
    tables_differ_from_hull: bool = False

    def read(self, name: str, load: Callable[[], object]) -> object:
        try:
            return load()
        except InputError as error:
            self.errors += error.problems
            if isinstance(error, FaultyTable):
                # A cell that could not be read is also a gap; once is enough.
                places = tuple(problem.split(": ")[0] + ": " for problem in error.problems)
                self.warnings += [
                    each for each in suspect_values(error.table, name) if not each.startswith(places)
                ]
            return None


def check(folder: Path) -> Findings:
    found = Findings()
    ship = found.read("", lambda: load_ship(folder))
    if isinstance(ship, Ship):
        _check_ship(ship, found)
    else:
        with contextlib.suppress(InputError):
            for name, load in tables_alone(ship_folder(folder)).items():
                if isinstance(table := found.read(name, load), Tabulated):
                    found.warnings += suspect_values(table, name)
    return replace(
        found, errors=list(dict.fromkeys(found.errors)), warnings=list(dict.fromkeys(found.warnings))
    )


def _check_ship(ship: Ship, found: Findings) -> None:
    for name in ship.loaders:
        found.read(name, partial(ship.load, name))
    found.warnings += doubts(ship, ship.results)
    tables = ship.description.tables
    if ship.has("hull") and (tables.hydrostatics or tables.cross_curves) and not found.errors:
        found.tables_differ_from_hull = bool(found.read("hull", partial(hull_differences, ship)))
        if not (found.tables_differ_from_hull or found.errors):
            found.notes.append("the tables agree with the hull, within the tolerances of IACS UR L5.")
    if "hydrostatics" in ship.results and "km" not in ship.hydrostatics.names:
        found.errors.append(
            f'{ship.hydrostatics.label}: there is no column "km". If it has another heading, name it in "columns".'
        )
    for name in _TABLES:
        try:
            found.warnings += map(wording(), named_table(ship, name).warnings)
        except MissingInput:
            continue
        except InputError as error:
            found.errors += error.problems
    found.notes += interpolation_advice(ship) if not found.errors else []
    for name in condition_names(ship) if not found.errors and ship.has("hydrostatics") else ():
        result = found.read(name, partial(assessed, ship, name))
        if isinstance(result, Assessment) and result.passed is False:
            found.notes.append(f'the condition "{name}" does not meet all its criteria.')
    for name in sequence_names(ship) if not found.errors else ():
        sequence = found.read(name, partial(worked_sequence, ship, name))
        found.notes += (
            map(wording(), sequence_warnings(sequence)) if isinstance(sequence, WorkedSequence) else ()
        )
    for attachment in ship.description.attachments:
        found.read("", partial(read_attachment, ship.files[attachment.path]))
