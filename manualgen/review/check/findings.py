"""Reads all of a ship's inputs, and reports every error and every doubtful value in one pass."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from manualgen.base.errors import InputError, MissingInput
from manualgen.base.lazy import Lazy
from manualgen.inputs.curves import FaultyTable
from manualgen.inputs.load import load_ship, ship_folder, tables_alone
from manualgen.inputs.plausibility.consistency import input_warnings
from manualgen.inputs.plausibility.hull_against_tables import hull_differences
from manualgen.inputs.plausibility.space_slips import space_slips
from manualgen.inputs.plausibility.suspect_values import suspect_values
from manualgen.limits.girder_limits import s11_refusal
from manualgen.loading.assessment import place_of
from manualgen.loading.verdict import Verdict
from manualgen.planning.sequences.catalogue import sequence_names, worked_sequence
from manualgen.planning.standard.conditions import all_assessed
from manualgen.render.text.wording import wording
from manualgen.review.check.between_rows import interpolation_advice
from manualgen.review.check.short_tables import short_tables
from manualgen.ship.account import Account, TableReading
from manualgen.ship.curves import Tabulated
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import exported_table
from manualgen.tables.conditions import verdict_warnings
from manualgen.tables.sequences import sequence_warnings

T = TypeVar("T")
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
class CheckMessages:
    """The messages of a check: errors must be mended, and warnings are values that look wrong."""

    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # Neither wrong nor doubtful, but worth the designer's knowing.
    notes: list[str] = field(default_factory=list)
    tables_differ_from_hull: bool = False
    # How each table was understood.
    tables: list[TableReading] = field(default_factory=list)

    def attempt(self, work: Callable[[], T]) -> T | None:
        """The result of some work; or None, with its errors noted."""
        try:
            return work()
        except InputError as error:
            self.errors += error.problems
            if isinstance(error, FaultyTable):
                # An unreadable cell also leaves a gap in the table. It is not reported again as a warning.
                places = tuple(problem.split(": ")[0] + ": " for problem in error.problems)
                suspect = suspect_values(error.table, error.columns)
                self.warnings += [each for each in suspect if not each.startswith(places)]
            return None

    def read(self, given: Lazy[T]) -> T | None:
        """An input; or None, with its errors noted."""
        return self.attempt(lambda: given.value)


def check(folder: Path) -> CheckMessages:
    """All that is wrong or doubtful in the ship's folder, each finding once."""
    found = CheckMessages()
    if ship := found.attempt(partial(load_ship, folder)):
        _check_ship(ship, found)
    else:
        _check_tables_alone(folder, found)
    return replace(
        found, errors=list(dict.fromkeys(found.errors)), warnings=list(dict.fromkeys(found.warnings))
    )


def _check_tables_alone(folder: Path, found: CheckMessages) -> None:
    """Checks the tables that can still be read when the ship as a whole cannot be loaded."""
    account = Account()
    with contextlib.suppress(InputError):
        for kind, given in tables_alone(ship_folder(folder), account).items():
            table = found.read(given)
            if isinstance(table, Tabulated):
                found.warnings += suspect_values(table, kind.columns)
    found.tables += account.tables
    found.warnings += account.all_warnings()


def _check_ship(ship: Ship, found: CheckMessages) -> None:
    for given in ship.inputs.everything():
        found.read(given)
    found.errors += space_slips(ship)
    found.warnings += input_warnings(ship, used_only=False)
    found.notes += dict.fromkeys([*ship.inputs.account.notes, *ship.inputs.account.details])
    found.tables += dict.fromkeys(ship.inputs.account.tables)
    tables = ship.description.tables
    if ship.has_hull and (tables.given(HYDROSTATICS) or tables.given(CROSS_CURVES)) and not found.errors:
        found.tables_differ_from_hull = bool(
            found.attempt(partial(hull_differences, ship, upright_only=False))
        )
        if not (found.tables_differ_from_hull or found.errors):
            found.notes.append("the tables agree with the hull, within the tolerances of IACS UR L5.")
    if (
        ship.has(HYDROSTATICS)
        and ship.inputs.tables[HYDROSTATICS].is_made
        and "km" not in ship.hydrostatics.names
    ):
        found.errors.append(
            f'{ship.hydrostatics.label}: there is no column "km". If it has another heading, name it in "columns".'
        )
    if refusal := s11_refusal(ship):
        found.warnings.append(refusal)
    for name in _TABLES:
        try:
            found.warnings += map(wording(), exported_table(ship, name).warnings)
        except MissingInput:
            continue
        except InputError as error:
            found.errors += error.problems
    if not found.errors:
        found.warnings += short_tables(ship)
        found.notes += interpolation_advice(ship)
    if not found.errors and ship.has(HYDROSTATICS):
        found.attempt(partial(_check_conditions, ship, found))
    if not found.errors:
        for name in sequence_names(ship):
            if sequence := found.attempt(partial(worked_sequence, ship, name)):
                found.notes += map(wording(), sequence_warnings(sequence))


def _check_conditions(ship: Ship, found: CheckMessages) -> None:
    """Adds a warning for each doubtful entry in a condition.

    A verdict is only a note, as the files may be right and the loading wrong.
    """
    say = wording()
    results = all_assessed(ship)
    for result in results:
        found.warnings += [f"{place_of(ship, result.name)}: {say(each)}" for each in result.unlikely_entries]
        if result.verdict == Verdict.FAIL:
            called = say(result.purpose.beside(f'"{result.name}"'))
            found.notes.append(f"the condition {called} does not meet all its criteria.")
    others = [each for each in results if each.verdict != Verdict.FAIL]
    found.notes += map(say, verdict_warnings(others, [each.name for each in others]))
