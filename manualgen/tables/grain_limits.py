"""Allowable grain heeling moments, critical heel angles, and the KG limit for a given grain moment."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, multiples, round_step
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Text
from manualgen.limits.stability import GRAIN_TABLES, gz_curves_at, tabulated_heels
from manualgen.rules import grain
from manualgen.ship.curves import bracket
from manualgen.ship.hull_tables import FromHull
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, check_table_size, kgs, not_negative
from manualgen.tables.glossary import axis, numbers, repeated, words
from manualgen.tables.kg_limits import depends_on_spacing
from manualgen.tables.rows import Rows, table_rows
from manualgen.tables.stability_notes import data_notes, missing_angles, waterline_columns

# The letter beside a limit, by the criterion that governs it.
_SIGNS = {"deck_edge": "D", "residual_area": "R", "gm": "G"}


@dataclass(frozen=True, eq=False)
class _Grid:
    """What the grain criteria allow in each cell of a table by waterline and KG."""

    rows: Rows
    # For each cell, the index of its waterline, and its KG in m.
    row: Indices
    kg: Array
    allowed: grain.Allowable
    # The same with a shape-preserving curve between the tabulated heels, to show where their spacing matters.
    allowed_by_other_curve: grain.Allowable


@once_per_ship
def grain_rows(ship: Ship, axes: Axes) -> Rows:
    """The rows of the tables of grain limits."""
    return table_rows(ship, axes, gz_curves_at, by_draft=False, tables=GRAIN_TABLES)


@once_per_ship
def _grid(ship: Ship, axes: Axes) -> _Grid:
    rows = grain_rows(ship, axes)
    waterlines = rows.waterlines
    row, kg = _every_pair(waterlines, kgs(axes, waterlines))
    keel_laid = ship.particulars.keel_laid
    allowed = grain.allowable(gz_curves_at(waterlines, shape_preserving=False).at(kg, row), keel_laid)
    if isinstance(ship.cross_curves, FromHull):
        # Her curves are then not interpolated in two ways.
        return _Grid(rows, row, kg, allowed, allowed)
    allowed_by_other_curve = grain.allowable(
        gz_curves_at(waterlines, shape_preserving=True).at(kg, row), keel_laid
    )
    return _Grid(rows, row, kg, allowed, allowed_by_other_curve)


def _every_pair(waterlines: Waterlines, across: Array) -> tuple[Indices, Array]:
    """Each waterline with each value of `across`: the waterline's index and the value, cell by cell."""
    rows = len(waterlines.draft)
    check_table_size(rows * len(across))
    return np.repeat(np.arange(rows), len(across)), np.tile(across, rows)


def _differs(first: Array, second: Array, tolerance: Array | float) -> Mask:
    """Where `first` has a value, and `second` has none or one that is beyond the tolerance."""
    return ~np.isnan(first) & ~(np.abs(first - second) <= tolerance)


def _table(
    name: str,
    rows: Rows,
    row: Indices,
    across: Column,
    limit: Column,
    governed_by: np.ndarray,
    marks: tuple[Mark, ...],
) -> Table:
    """A grid of `limit`, with the waterlines down the page and `across` along the top."""
    waterlines = rows.waterlines
    keys = waterline_columns(waterlines, rows.chosen_by)
    signs = (
        Mark(sign, limit.name, governed_by == code, Text(f"mark.{code}")) for code, sign in _SIGNS.items()
    )
    if waterlines.ship.particulars.keel_laid < grain.DECK_EDGE_FROM:
        keel_note = Text("note.keel_before_1994")
    else:
        keel_note = Text("note.keel_from_1994")
    return Table(
        name,
        (
            *(repeated(keys[each], row) for each in ("trim", "displacement")),
            across,
            limit,
            words("governed_by", governed_by, "governs"),
        ),
        axes=("trim", "displacement", across.name),
        marks=(*signs, *marks),
        notes=(*data_notes(waterlines), keel_note),
        warnings=(*rows.warnings, *missing_angles(waterlines.ship)),
        across=across.name,
    )


def _spacing_mark(column: str, where: Mask) -> Mark:
    return Mark("~", column, where, Text("mark.spacing"), "spacing")


def _arm_depends_on_spacing(grid: _Grid) -> Mask:
    """The cells whose allowable heeling arm depends on how the cross curves are read between their heels.

    That is where the two ways of interpolating differ by more than 0.15 % plus 1 mm, or where the tabulated
    heels that decide the arm are over 5 degrees apart.
    """
    knots = np.array([0.0, *tabulated_heels(grid.rows.waterlines.ship)])
    heel = grid.allowed.heel
    below, above, _ = bracket(knots, np.nan_to_num(heel))
    # Both interpolants can miss a bilge or a deck edge that passes the waterline within a wide gap.
    by_area = grid.allowed.governed_by == "residual_area"
    widest_in_area = np.diff(knots)[knots[:-1] < grain.AREA_END].max()
    gap = np.where(by_area, widest_in_area, knots[above] - knots[below])
    wide_gap = (gap > 5) & ~np.isnan(heel)
    return wide_gap | _differs(
        grid.allowed.arm, grid.allowed_by_other_curve.arm, 0.0015 * grid.allowed.arm + 0.001
    )


@once_per_ship
def allowable_moments(ship: Ship, axes: Axes) -> Table:
    """The allowable grain heeling moment in t m, by trim, displacement and KG."""
    grid = _grid(ship, axes)
    allowed = grid.allowed.arm * grid.rows.waterlines.displacement[grid.row]
    moment = numbers("allowable_moment", allowed, name_in_csv="moment")
    marks = (_spacing_mark("moment", _arm_depends_on_spacing(grid)),)
    return _table(
        "allowable-moments",
        grid.rows,
        grid.row,
        axis("kg", grid.kg),
        moment,
        grid.allowed.governed_by,
        marks,
    )


@once_per_ship
def critical_heel(ship: Ship, axes: Axes) -> Table:
    """The heel in degrees under the allowable grain heeling moment, by trim, displacement and KG."""
    grid = _grid(ship, axes)
    unsafe = grain.shortcut_is_unsafe(grid.rows.waterlines.km[grid.row] - grid.kg, grid.allowed)
    marks = (
        Mark("!", "angle", unsafe, Text("mark.shortcut_unsafe"), "shortcut_unsafe"),
        _spacing_mark("angle", _differs(grid.allowed.heel, grid.allowed_by_other_curve.heel, 0.1)),
    )
    angle = numbers("angle", grid.allowed.heel, "down")
    return _table(
        "critical-heel",
        grid.rows,
        grid.row,
        axis("kg", grid.kg),
        angle,
        grid.allowed.governed_by,
        marks,
    )


def _round_moments(waterlines: Waterlines) -> Array:
    """At most ten round moments in t m, from zero toward what the deepest waterline allows with a low KG."""
    particulars = waterlines.ship.particulars
    low = gz_curves_at(waterlines).at(np.minimum(0.5 * particulars.depth, waterlines.km - 1))
    most = np.nan_to_num(grain.allowable(low, particulars.keel_laid).arm) * waterlines.displacement
    top = max(most[waterlines.displacement.argmax()], 0.1 * waterlines.displacement.max())
    step = max(1, int(round_step(top / 6)))
    return multiples(0, top + step, step)[:10]


@once_per_ship
def grain_kg_limits(ship: Ship, axes: Axes) -> Table:
    """The greatest KG in m that meets the grain criteria, by trim, displacement and heeling moment."""
    rows = grain_rows(ship, axes)
    waterlines = rows.waterlines
    asked = axes.moment or ship.description.ranges.moment
    moments = not_negative("Moment", asked) if asked else _round_moments(waterlines)
    row, moment = _every_pair(waterlines, moments)
    check_table_size(len(row), 100_000)
    arm = moment / waterlines.displacement[row]
    keel_laid = ship.particulars.keel_laid
    limit, governed_by = grain.kg_limit(gz_curves_at(waterlines).at(np.zeros(len(row)), row), arm, keel_laid)
    other_curves = gz_curves_at(waterlines, shape_preserving=True)

    def passes(kg: Array) -> Mask:
        return grain.passes(other_curves.at(kg, row), arm, keel_laid)

    marks = (_spacing_mark("max_kg", depends_on_spacing(passes, limit)),)
    max_kg = numbers("max_kg", limit, "down")
    return _table("grain-kg-limits", rows, row, axis("moment", moment), max_kg, governed_by, marks)
