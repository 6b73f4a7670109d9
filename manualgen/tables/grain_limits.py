"""Allowable grain heeling moments, critical heel angles, and the KG limit for a given grain moment."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, multiples, round_step
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Text
from manualgen.limits.stability import GRAIN_TABLES, gz_curves_at, tabulated_heels
from manualgen.rules import grain
from manualgen.ship.curves import bracket
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, kgs, not_negative, refuse_beyond, table_waterlines
from manualgen.tables.glossary import axis, numbers, repeated, words
from manualgen.tables.kg_limits import depends_on_spacing
from manualgen.tables.stability_notes import data_notes, missing_angles, waterline_columns

_SIGNS = {"deck_edge": "D", "residual_area": "R", "gm": "G"}


@dataclass(frozen=True, eq=False)
class _Grid:
    waterlines: Waterlines
    chosen_by: str
    row: Indices
    kg: Array
    allowed: grain.Allowable
    second_opinion: grain.Allowable


@once_per_ship
def _grid(ship: Ship, axes: Axes) -> _Grid:
    waterlines, chosen_by = table_waterlines(ship, axes, by_draft=False, tables=GRAIN_TABLES)
    row, kg = _every_pair(waterlines, kgs(axes, waterlines))
    allowed, second_opinion = (
        grain.allowable(
            gz_curves_at(waterlines, shape_preserving=second).at(kg, row), ship.particulars.keel_laid
        )
        for second in (False, True)
    )
    return _Grid(waterlines, chosen_by, row, kg, allowed, second_opinion)


def _every_pair(waterlines: Waterlines, across: Array) -> tuple[Indices, Array]:
    rows = len(waterlines.draft)
    refuse_beyond(rows * len(across))
    return np.repeat(np.arange(rows), len(across)), np.tile(across, rows)


def _differs(first: Array, second: Array, tolerance: Array | float) -> Mask:
    return ~np.isnan(first) & ~(np.abs(first - second) <= tolerance)


def _table(
    name: str,
    waterlines: Waterlines,
    chosen_by: str,
    row: Indices,
    across: Column,
    limit: Column,
    governed_by: np.ndarray,
    marks: tuple[Mark, ...],
) -> Table:
    rows = waterline_columns(waterlines, chosen_by)
    signs = (
        Mark(sign, limit.name, governed_by == code, Text(f"mark.{code}")) for code, sign in _SIGNS.items()
    )
    old = waterlines.ship.particulars.keel_laid < grain.DECK_EDGE_FROM
    return Table(
        name,
        (
            *(repeated(rows[each], row) for each in ("trim", "displacement")),
            across,
            limit,
            words("governed_by", governed_by, "governs"),
        ),
        axes=("trim", "displacement", across.name),
        marks=(*signs, *marks),
        notes=(*data_notes(waterlines), Text("note.keel_before_1994" if old else "note.keel_from_1994")),
        warnings=missing_angles(waterlines.ship),
        across=across.name,
    )


def _spacing(column: str, where: Mask) -> Mark:
    return Mark("~", column, where, Text("mark.spacing"), "spacing")


def _arm_depends_on_spacing(grid: _Grid) -> Mask:
    """Where the interpolants differ by half our tolerance, or the angles that matter are over 5 degrees apart."""
    knots, heel = np.array([0.0, *tabulated_heels(grid.waterlines.ship)]), grid.allowed.heel
    below, above, _ = bracket(knots, np.nan_to_num(heel))
    # Both interpolants can miss a bilge or a deck edge that passes the waterline within a wide gap.
    by_area = grid.allowed.governed_by == "residual_area"
    gap = np.where(by_area, np.diff(knots)[knots[:-1] < grain.AREA_END].max(), knots[above] - knots[below])
    wide_gap = (gap > 5) & ~np.isnan(heel)
    return wide_gap | _differs(grid.allowed.arm, grid.second_opinion.arm, 0.0015 * grid.allowed.arm + 0.001)


@once_per_ship
def allowable_moments(ship: Ship, axes: Axes) -> Table:
    grid = _grid(ship, axes)
    moment = numbers("moment", grid.allowed.arm * grid.waterlines.displacement[grid.row], "down")
    marks = (_spacing("moment", _arm_depends_on_spacing(grid)),)
    where = grid.waterlines, grid.chosen_by, grid.row, axis("kg", grid.kg)
    return _table("allowable-moments", *where, moment, grid.allowed.governed_by, marks)


@once_per_ship
def critical_heel(ship: Ship, axes: Axes) -> Table:
    grid = _grid(ship, axes)
    unsafe = grain.shortcut_is_unsafe(grid.waterlines.km[grid.row] - grid.kg, grid.allowed)
    marks = (
        Mark("!", "angle", unsafe, Text("mark.shortcut_unsafe"), "shortcut_unsafe"),
        _spacing("angle", _differs(grid.allowed.heel, grid.second_opinion.heel, 0.1)),
    )
    where = grid.waterlines, grid.chosen_by, grid.row, axis("kg", grid.kg)
    return _table(
        "critical-heel", *where, numbers("angle", grid.allowed.heel, "down"), grid.allowed.governed_by, marks
    )


def _round_moments(waterlines: Waterlines) -> Array:
    """From none to what the deepest waterline allows with a low KG, in eight to a dozen steps."""
    particulars = waterlines.ship.particulars
    low = gz_curves_at(waterlines).at(np.minimum(0.5 * particulars.depth, waterlines.km - 1))
    most = np.nan_to_num(grain.allowable(low, particulars.keel_laid).arm) * waterlines.displacement
    top = max(most[waterlines.displacement.argmax()], 0.1 * waterlines.displacement.max())
    step = max(1, int(round_step(top / 6)))
    return multiples(0, top + step, step)[:10]


@once_per_ship
def grain_kg_limits(ship: Ship, axes: Axes) -> Table:
    waterlines, chosen_by = table_waterlines(ship, axes, by_draft=False, tables=GRAIN_TABLES)
    asked = axes.moment or ship.description.ranges.moment
    row, moment = _every_pair(
        waterlines, not_negative("Moment", asked) if asked else _round_moments(waterlines)
    )
    refuse_beyond(len(row), 100_000)
    arm, keel_laid = moment / waterlines.displacement[row], ship.particulars.keel_laid
    limit, governed_by = grain.kg_limit(gz_curves_at(waterlines).at(np.zeros(len(row)), row), arm, keel_laid)
    other = gz_curves_at(waterlines, shape_preserving=True)

    def passes(kg: Array) -> Mask:
        return grain.passes(other.at(kg, row), arm, keel_laid)

    marks = (_spacing("max_kg", depends_on_spacing(passes, limit)),)
    where = waterlines, chosen_by, row, axis("moment", moment)
    return _table("grain-kg-limits", *where, numbers("max_kg", limit, "down"), governed_by, marks)
