"""The quick part of a check: the faults that show in the inputs alone, with no limit table and no loading."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from manualgen.base.errors import InputError
from manualgen.base.lazy import Lazy
from manualgen.inputs.curves import FaultyTable
from manualgen.inputs.plausibility.consistency import input_warnings
from manualgen.inputs.plausibility.hull_against_tables import hull_differences
from manualgen.inputs.plausibility.space_slips import space_slips
from manualgen.inputs.plausibility.suspect_values import suspect_values
from manualgen.limits.girder_limits import s11_refusal
from manualgen.review.check.short_tables import short_tables
from manualgen.ship.account import Account, TableReading
from manualgen.ship.curves import Tabulated
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS, InputTable
from manualgen.ship.ship import Ship

T = TypeVar("T")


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


def check_tables_alone(
    tables: Mapping[InputTable[Any], Lazy[Any]], account: Account, found: CheckMessages
) -> None:
    """Checks the tables that can still be read when the ship as a whole cannot be loaded."""
    for kind, given in tables.items():
        table = found.read(given)
        if isinstance(table, Tabulated):
            found.warnings += suspect_values(table, kind.columns)
    found.tables += account.tables
    found.warnings += account.all_warnings()


def lacks_km(ship: Ship) -> bool:
    """Whether the hydrostatics have been read, and have no KM, as those for a draft survey have none."""
    return (
        ship.has(HYDROSTATICS)
        and ship.inputs.tables[HYDROSTATICS].is_made
        and "km" not in ship.hydrostatics.names
    )


def check_inputs(ship: Ship, inputs: Iterable[Lazy[object]], found: CheckMessages) -> None:
    """Reads these inputs, and adds all that is wrong or doubtful in them, in the geometry and in the tables."""
    for given in inputs:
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
    if lacks_km(ship):
        found.warnings.append(
            f'{ship.hydrostatics.label}: there is no column "km", so no stability can be worked out. The draft survey '
            'needs none, and can be built. If KM has another heading, name it in "columns"; KB with BM will also do.'
        )
    if refusal := s11_refusal(ship):
        found.warnings.append(refusal)
    if not found.errors:
        found.warnings += short_tables(ship)
