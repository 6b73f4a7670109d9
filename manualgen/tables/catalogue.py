"""The tables that can be asked for by name, and the axes that each takes."""

from collections.abc import Callable

from manualgen.base.errors import InputError, MissingValue, suggest
from manualgen.content.table import Table
from manualgen.limits.cases import in_case
from manualgen.ship.ship import Ship
from manualgen.tables import conditions, drafts, flooding, girder, grain_options, sequences, ship_data, tanks
from manualgen.tables.axes import Axes, WithoutEstimates, has_level_tables
from manualgen.tables.flooding_limits import flooding_limits_table
from manualgen.tables.grain_limits import allowable_moments, critical_heel, grain_kg_limits
from manualgen.tables.hold_mass import hold_mass
from manualgen.tables.hold_volumes import filled_holds, hold_volumes
from manualgen.tables.kg_limits import kg_limits
from manualgen.tables.rows import rows_left_out

_WATERLINE_AXES = ("trim", "displacement", "draft")
_LIMIT_TABLES = ("allowable-moments", "critical-heel", "kg-limits", "grain-kg-limits")
_BY_CASE = ("kg-limits", "cross-curves", "angles")
TABLES: dict[str, tuple[Callable[[Ship, Axes], Table], tuple[str, ...]]] = {
    "allowable-moments": (allowable_moments, (*_WATERLINE_AXES, "kg")),
    "critical-heel": (critical_heel, (*_WATERLINE_AXES, "kg")),
    "kg-limits": (kg_limits, _WATERLINE_AXES),
    "flooding-limits": (flooding_limits_table, _WATERLINE_AXES),
    "grain-kg-limits": (grain_kg_limits, (*_WATERLINE_AXES, "moment")),
    "hold-mass": (hold_mass, ("draft",)),
    "hold-volumes": (hold_volumes, ("level",)),
    "filled-holds": (filled_holds, ()),
    "hydrostatics": (ship_data.hydrostatics, _WATERLINE_AXES),
    "cross-curves": (ship_data.cross_curves, (*_WATERLINE_AXES, "heel")),
    "angles": (ship_data.angles, _WATERLINE_AXES),
    "windage": (ship_data.windage, ("draft",)),
    "bonjean": (ship_data.bonjean, ("draft",)),
    "tanks": (tanks.tanks, ()),
    "conditions": (conditions.summary, ()),
    "soundings": (tanks.soundings, ()),
    "soundings-by-trim": (tanks.soundings_by_trim, ("trim",)),
    "deadweight-scale": (drafts.deadweight_scale, ("draft",)),
    "strength-limits": (girder.strength_limits, ()),
    "flooding": (flooding.flooding, ()),
    "sequences": (sequences.sequences, ()),
    "coastal-moments": (grain_options.coastal_moments, ()),
    "coastal-allowable-moments": (grain_options.coastal_allowable_moments, ("displacement",)),
    "grain-min-gm": (grain_options.least_gm_without_authorization, ("displacement",)),
}


def axes_of(name: str) -> tuple[str, ...]:
    """The fields of `Axes` that the named table takes. Raises InputError if there is no such table."""
    if name not in TABLES:
        raise InputError(f'There is no table "{name}". {suggest(name, TABLES)}')
    return TABLES[name][1]


def ship_for_table(ship: Ship, name: str, case: str | None) -> Ship:
    """The ship in the named case, or with None the bare ship. Raises InputError if the table takes no case."""
    if case is None:
        return ship
    axes_of(name)
    if name not in _BY_CASE:
        raise InputError(f'The table "{name}" takes no case. These do: {", ".join(_BY_CASE)}.')
    return in_case(ship, case)


def named_table(ship: Ship, name: str, axes: Axes | None = None) -> Table:
    """Compute the table with this name in TABLES. Raises InputError for an axis that it does not take."""
    allowed = axes_of(name)
    if axes is None:
        axes = Axes()
    for axis in axes.asked:
        if axis not in allowed:
            raise InputError(
                f'The table "{name}" does not run by {axis}; it takes: {", ".join(allowed) or "nothing"}.'
            )
    compute, _ = TABLES[name]
    return compute(ship, axes)


def exported_table(ship: Ship, name: str, axes: Axes | None = None) -> Table:
    """As `named_table`, for CSV and for Python.

    If the ship's tables are for level trim only, the limits that are estimated for other trims are left out.
    """
    axes = axes or Axes()
    if name in _LIMIT_TABLES and has_level_tables(ship):
        axes = WithoutEstimates(**axes.asked)
    return named_table(ship, name, axes)


def table_with_every_row(ship: Ship, name: str, axes: Axes) -> Table:
    """As `named_table`, for a caller that counts on each row it asks for: raises MissingValue if one is left out."""
    table = named_table(ship, name, axes)
    if rows_left_out(table):
        raise MissingValue(
            f'{ship.file}, [tables]: a row of "{name}" needs a missing value, which `check` names.'
        )
    return table
