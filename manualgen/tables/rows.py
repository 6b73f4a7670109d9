"""The rows of a table by waterline, less those that need a value which the ship's own tables lack."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from manualgen.base.numeric import Array, Mask, consecutive
from manualgen.content.table import Mark, Table
from manualgen.content.text import Text
from manualgen.ship.curves import Tabulated
from manualgen.ship.gaps import workable
from manualgen.ship.input_tables import HYDROSTATICS, WaterlineTable
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_values, joined, roughly_at
from manualgen.tables.axes import Axes, has_own_rows, table_keys
from manualgen.tables.refining import IsOut, beside_unsafe_lines, limits_along, refined

# Reads what the rows at these waterlines need, and so raises MissingValue at a gap.
Needs = Callable[[Waterlines], object]
_HALVINGS = 4
_LEFT_OUT = {"draft": "warning.drafts_left_out", "displacement": "warning.displacements_left_out"}


@dataclass(frozen=True, eq=False)
class Rows:
    """The waterlines that a table prints, and those that it cannot."""

    waterlines: Waterlines
    # "draft" or "displacement".
    chosen_by: str
    # They name the rows left out, by trim.
    warnings: tuple[Text, ...]
    # The rows of her own tables at which a needed value is missing, at each trim of this table. A printed row need
    # not fall on one.
    holes: Waterlines

    def unbroken(self, trim: float, key: str, printed: Array) -> Mask:
        """For each interval between these printed drafts or displacements: whether no row is left out within it."""
        holes = getattr(self.holes, key)[np.isclose(self.holes.trim, trim, atol=1e-3)]
        return np.diff(np.searchsorted(np.sort(holes), printed)) == 0


def table_rows(
    ship: Ship, axes: Axes, needs: Needs, *, by_draft: bool, tables: tuple[WaterlineTable, ...]
) -> Rows:
    """The rows at the `table_keys`. Raises MissingValue if every one of them needs a missing value."""
    keys, chosen_by = table_keys(ship, axes, by_draft=by_draft, tables=tables)
    return rows_at(ship, chosen_by, keys, needs, tables)


def rows_at(
    ship: Ship,
    chosen_by: str,
    keys: Mapping[float, Array],
    needs: Needs,
    tables: tuple[WaterlineTable, ...] = (),
) -> Rows:
    """The rows at these drafts or displacements, by trim. `needs` reads the hydrostatics and `tables`."""
    sources = [ship.table(table) for table in (HYDROSTATICS, *tables) if ship.has(table)]
    with_gaps = [source for source in sources if isinstance(source, Tabulated) and source.has_gaps]

    def read(trim: float, key: str, at: Array) -> None:
        needs(at_values(ship, trim, key, at))

    kept, warnings = [], []
    holes = [Waterlines(ship, np.empty(0), np.empty(0), np.empty(0))]
    for trim, at in keys.items():
        known = workable(at, partial(read, trim, chosen_by)) if with_gaps else np.ones(len(at), bool)
        if known.any() or not len(at):
            kept.append(at_values(ship, trim, chosen_by, at[known]))
        if not known.all():
            left_out = tuple(_named(at[first], at[last]) for first, last in consecutive(~known))
            warnings.append(Text(_LEFT_OUT[chosen_by], trim=trim, rows=left_out))
        for source in with_gaps if known.any() else ():
            ends = roughly_at(ship, trim, chosen_by, [at[known].min(), at[known].max()])
            gaps = source.rows_with_gaps(trim, *getattr(ends, source.key))
            needed = gaps[~workable(gaps, partial(read, trim, source.key))]
            if len(needed):
                holes.append(roughly_at(ship, trim, source.key, needed))
    if not kept:
        trim, at = next(iter(keys.items()))
        read(trim, chosen_by, at)  # raises, and names the cell
    return Rows(joined(kept), chosen_by, tuple(warnings), joined(holes))


def with_safe_steps(
    rows: Rows, axes: Axes, limits_of: Callable[[Waterlines], Array], is_out: IsOut, is_unsafe: IsOut
) -> tuple[Rows, Mask]:
    """Adds rows to a table of limits, so that linear interpolation between them is safe.

    `limits_of` gives the limits at some waterlines. A row is added midway wherever a straight line `is_out`, but only
    if the program chose the rows.

    Returns the rows, and a mask of shape (rows, limits) of the values from which a straight line `is_unsafe` even so:
    at a jump in a limit, or in the steps of `[ranges]`. Rows that were asked for one by one are not examined.
    """
    ship, key = rows.waterlines.ship, rows.chosen_by
    if axes.draft or axes.displacement:
        return rows, np.zeros((len(rows.waterlines.draft), 1), bool)

    def waterlines(trim: Array, at: Array) -> Waterlines:
        return joined([at_values(ship, each, key, at[trim == each]) for each in np.unique(trim).tolist()])

    def work(trim: Array, at: Array) -> Array:
        return limits_of(waterlines(trim, at))

    trim, at = rows.waterlines.trim, getattr(rows.waterlines, key)
    unbroken = [np.append(rows.unbroken(each, key, at[trim == each]), False) for each in np.unique(trim)]
    limits = limits_along(trim, at, work, np.concatenate(unbroken)[:-1])
    decimals = 2 if key == "draft" else 0
    if has_own_rows(ship, axes):
        limits = refined(limits, work, is_out, decimals, _HALVINGS)
    finer = replace(rows, waterlines=waterlines(limits.series, limits.at))
    return finer, beside_unsafe_lines(limits, work, is_unsafe, decimals)


def suspect_mark(column: str, where: Mask) -> Mark:
    """The mark on a limit that reads a value which `check` suspects."""
    return Mark("?", column, where, Text("mark.suspect"), "suspect")


def no_interpolation_mark(column: str, where: Mask) -> Mark:
    """The mark on a limit from which a straight line would be too generous."""
    return Mark("*", column, where, Text("mark.no_interpolation"), "no_interpolation")


def _named(first: float, last: float) -> str:
    return f"{first:g}" if first == last else f"{first:g}–{last:g}"


def rows_left_out(table: Table) -> tuple[Text, ...]:
    """Those of a table's warnings that name rows which are left out. Each has a "trim" among its values."""
    return tuple(warning for warning in table.warnings if warning.key in _LEFT_OUT.values())
