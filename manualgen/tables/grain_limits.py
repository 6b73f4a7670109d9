"""Allowable grain heeling moments, critical heel angles, and the KG limit for a given grain moment."""

from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, multiples, round_step
from manualgen.base.tolerance import Tolerance
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Text
from manualgen.geometry.gz_curves import GzCurves
from manualgen.inputs.plausibility.consistency import rests_on_suspect
from manualgen.limits.allowances import has_allowances
from manualgen.limits.stability import GRAIN_TABLES, gz_curves_at, tabulated_gz_curves
from manualgen.rules import grain
from manualgen.ship.curves import bracket
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes, check_table_size, kgs, not_negative
from manualgen.tables.glossary import axis, numbers, repeated, words
from manualgen.tables.kg_limits import is_lowered, kg_is_out, kg_is_unsafe
from manualgen.tables.refining import IsOut, beside_unsafe_lines, limits_along, refined, too_high
from manualgen.tables.rows import Rows, no_interpolation_mark, suspect_mark, table_rows, with_safe_steps
from manualgen.tables.stability_notes import data_notes, missing_angles, waterline_columns

# The letter beside a limit, by the criterion that governs it.
_SIGNS = {"deck_edge": "D", "residual_area": "R", "gm": "G"}
# How much too high a straight line between two moments may be, as a share or as metres of arm, whichever is more:
# before a row or a column is added, and before the line must not be used.
_MOMENT_OUT = Tolerance(share=0.004, amount=0.0009)
_MOMENT_UNSAFE = Tolerance(share=0.006, amount=0.0013)


@dataclass(frozen=True, eq=False)
class _Grid:
    """What the grain criteria allow in each cell of a table by waterline and KG."""

    rows: Rows
    # For each cell, the index of its waterline, and its KG in m.
    row: Indices
    kg: Array
    allowed: grain.Allowable
    # The same without the allowances, to show where they cost something.
    as_tabulated: grain.Allowable
    # The cells from which a straight line to the next row or column is too generous.
    no_interpolation: Mask


def _moments(waterlines: Waterlines, curves: GzCurves, kg: Array) -> Array:
    """The allowable moment in t m, with a row for each waterline and a column for each KG."""
    row, each_kg = _every_pair(waterlines, kg)
    allowed = grain.allowable(curves.at(each_kg, row), waterlines.ship.particulars.keel_laid)
    return allowed.arm.reshape(-1, len(kg)) * waterlines.displacement[:, None]


def _moment_too_high(tolerance: Tolerance, displacement: Array, line: Array, true: Array) -> Mask:
    return too_high(line, true, np.fmax(tolerance.share * true, tolerance.amount * displacement))


def _with_safe_kg_steps(
    waterlines: Waterlines, curves: GzCurves, axes: Axes, kg: Array
) -> tuple[Array, Mask]:
    """The KGs in m, with more between them where linear interpolation would allow too great a moment.

    Also returns a mask, of shape (waterlines, KGs), of the cells from which interpolation is still unsafe. KGs that
    were asked for one by one are not examined. `with_safe_steps` does the same for the rows.
    """
    if axes.kg:
        return kg, np.zeros((1, 1), bool)

    def work(_series: Array, at: Array) -> Array:
        return _moments(waterlines, curves, at).T

    def is_over(tolerance: Tolerance) -> IsOut:
        return lambda _, line, true: _moment_too_high(tolerance, waterlines.displacement, line, true)

    limits = limits_along(0 * kg, kg, work)
    if not waterlines.ship.description.ranges.kg:
        limits = refined(limits, work, is_over(_MOMENT_OUT), decimals=3, halvings=2)
    return limits.at, beside_unsafe_lines(limits, work, is_over(_MOMENT_UNSAFE), decimals=3).T


@once_per_ship
def _grid(ship: Ship, axes: Axes) -> _Grid:
    rows = table_rows(ship, axes, gz_curves_at, by_draft=False, tables=GRAIN_TABLES)
    round_kgs = kgs(axes, rows.waterlines)
    # The rows may go by draft, and a moment's tolerance goes by displacement.
    known = np.argsort(getattr(rows.waterlines, rows.chosen_by))
    scale = getattr(rows.waterlines, rows.chosen_by)[known], rows.waterlines.displacement[known]

    def is_over(tolerance: Tolerance) -> IsOut:
        return lambda at, line, true: _moment_too_high(tolerance, np.interp(at, *scale), line, true)

    rows, by_row = with_safe_steps(
        rows,
        axes,
        lambda at: _moments(at, gz_curves_at(at), round_kgs),
        is_over(_MOMENT_OUT),
        is_over(_MOMENT_UNSAFE),
    )
    waterlines = rows.waterlines
    curves = gz_curves_at(waterlines)
    fine_kgs, by_kg = _with_safe_kg_steps(waterlines, curves, axes, round_kgs)
    left, right, _ = bracket(round_kgs, fine_kgs)
    by_row = np.broadcast_to(by_row, (len(by_row), len(round_kgs)))
    row, kg = _every_pair(waterlines, fine_kgs)
    keel_laid = ship.particulars.keel_laid
    allowed = as_tabulated = grain.allowable(curves.at(kg, row), keel_laid)
    if has_allowances(ship):
        as_tabulated = grain.allowable(tabulated_gz_curves(waterlines).at(kg, row), keel_laid)
    no_interpolation = (by_row[:, left] | by_row[:, right] | by_kg).ravel() & ~np.isnan(allowed.arm)
    return _Grid(rows, row, kg, allowed, as_tabulated, no_interpolation)


def grain_rows(ship: Ship, axes: Axes) -> Rows:
    """The rows of the allowable moments and the critical heel angles."""
    return _grid(ship, axes).rows


def _every_pair(waterlines: Waterlines, across: Array) -> tuple[Indices, Array]:
    """Each waterline with each value of `across`: the waterline's index and the value, cell by cell."""
    rows = len(waterlines.draft)
    check_table_size(rows * len(across))
    return np.repeat(np.arange(rows), len(across)), np.tile(across, rows)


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
    scope = [Text("cases.grain_bare")] if waterlines.ship.description.cases else []
    return Table(
        name,
        (
            *(repeated(keys[each], row) for each in ("trim", "displacement")),
            across,
            limit,
            words("governed_by", governed_by, "governs"),
        ),
        axes=("trim", "displacement", across.name),
        marks=(*signs, *marks, suspect_mark(limit.name, rests_on_suspect(waterlines, GRAIN_TABLES)[row])),
        notes=(*scope, *data_notes(waterlines), keel_note),
        warnings=(*rows.warnings, *missing_angles(waterlines.ship)),
        across=across.name,
    )


def _spacing_mark(column: str, where: Mask) -> Mark:
    return Mark("~", column, where, Text("mark.spacing"), "spacing")


@once_per_ship
def allowable_moments(ship: Ship, axes: Axes) -> Table:
    """The allowable grain heeling moment in t m, by trim, displacement and KG."""
    grid = _grid(ship, axes)
    allowed = grid.allowed.arm * grid.rows.waterlines.displacement[grid.row]
    moment = numbers("allowable_moment", allowed, name_in_csv="moment")
    marks = (
        _spacing_mark("moment", grid.as_tabulated.arm > 1.01 * grid.allowed.arm + 0.002),
        no_interpolation_mark("moment", grid.no_interpolation),
    )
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
        _spacing_mark("angle", grid.as_tabulated.heel > grid.allowed.heel + 0.1),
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
    rows = table_rows(ship, axes, gz_curves_at, by_draft=False, tables=GRAIN_TABLES)
    asked = axes.moment or ship.description.ranges.moment
    moments = not_negative("Moment", asked) if asked else _round_moments(rows.waterlines)
    check_table_size(len(rows.waterlines.draft) * len(moments), 100_000)
    keel_laid = ship.particulars.keel_laid

    def worked(waterlines: Waterlines) -> tuple[Array, np.ndarray]:
        row, moment = _every_pair(waterlines, moments)
        curves = gz_curves_at(waterlines).at(np.zeros(len(row)), row)
        return grain.kg_limit(curves, moment / waterlines.displacement[row], keel_laid)

    rows, is_unsafe = with_safe_steps(
        rows, axes, lambda at: worked(at)[0].reshape(-1, len(moments)), kg_is_out, kg_is_unsafe
    )
    waterlines = rows.waterlines
    limit, governed_by = worked(waterlines)
    row, moment = _every_pair(waterlines, moments)
    arm = moment / waterlines.displacement[row]
    as_tabulated = tabulated_gz_curves(waterlines)

    def passes(kg: Array) -> Mask:
        return grain.passes(as_tabulated.at(kg, row), arm, keel_laid)

    is_unsafe = np.broadcast_to(is_unsafe, (len(is_unsafe), len(moments))).ravel() & ~np.isnan(limit)
    marks = (_spacing_mark("max_kg", is_lowered(passes, limit)), no_interpolation_mark("max_kg", is_unsafe))
    max_kg = numbers("max_kg", limit, "down")
    return _table("grain-kg-limits", rows, row, axis("moment", moment), max_kg, governed_by, marks)
