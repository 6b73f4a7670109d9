"""A table's columns as curves to be judged, and how a warning speaks of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask
from manualgen.ship.curves import Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, Columns
from manualgen.ship.quantities import quantity

POSITIONS = ("lcb", "lcf", "lcg")


@dataclass(frozen=True, eq=False)
class ColumnCurve:
    """The values of one column at one trim that can be judged, without its gaps."""

    # The name of the quantity, such as "kn".
    name: str
    column: int
    rows: Indices
    at: Array
    # As the file has them.
    values: Array
    # How far a sound value may lie from its neighbours' curve. NaN for a quantity that need not be smooth.
    scatter: Array
    # Where the volume grows so fast that its centre may leap, as when liquid rises out of a sump.
    may_jump: Mask


def quantity_in(table: Tabulated, kind: Columns, column: int) -> str:
    """The name of the quantity in a column."""
    return "kn" if kind is CROSS_CURVES.columns else table.names[column]


def column_name(table: Tabulated, kind: Columns, column: int) -> str:
    """A column as a warning calls it, such as "KN at 60°"."""
    name = table.names[column]
    if kind is CROSS_CURVES.columns:
        return f"KN at {name}°"
    return name.upper() if name in (*POSITIONS, "km", "kb", "tpc", "mtc", "tcg", "vcg", "gm") else name


def row_name(table: Tabulated, block: TrimBlock, i: int) -> str:
    """A row by its key, such as "draft 6.5 m"."""
    return f"{table.key} {block.at[i]:g} {quantity(table.key).unit}"


def rows_name(table: Tabulated, block: TrimBlock, first: int, last: int) -> str:
    """Rows by their keys, such as "the 3 rows from draft 6.5 to 6.7 m"."""
    keys = f"{block.at[first]:g} to {block.at[last]:g} {quantity(table.key).unit}"
    return f"the {last - first + 1} rows from {table.key} {keys}"


def as_written(table: Tabulated, column: int, values: Array) -> Array:
    """Values of a column, with a position measured from the origin and in the direction of the file."""
    zero, sign = table.datum
    return (values - zero) * sign if table.names[column] in POSITIONS else values


def judged_rows(table: Tabulated, block: TrimBlock) -> Mask:
    """All rows but those at shallow drafts, where the curves of a real hull turn too sharply to judge."""
    if table.key in ("draft", "displacement") and len(block.at) > 1:
        return block.at >= np.maximum(0.06 * block.at[-1], 3 * np.gradient(block.at))
    return np.ones(len(block.at), bool)


def scatter_of(table: Tabulated, kind: Columns, values: Array) -> Array:
    """For rows of a table, how far each value may lie from its neighbours' curve; NaN where none is declared."""
    allowed = np.full(values.shape, np.nan)
    for j, name in enumerate(table.names):
        scatter = kind.quantity(quantity_in(table, kind, j)).scatter
        if scatter and not (kind is CROSS_CURVES.columns and float(name) > 90):
            allowed[:, j] = scatter.amount + scatter.share * np.abs(values[:, j])
    return allowed


def column_curves(table: Tabulated, block: TrimBlock, kind: Columns) -> Iterator[ColumnCurve]:
    """Each column of a block."""
    judged = judged_rows(table, block)
    scatter = scatter_of(table, kind, block.values)
    volume = block.values[:, table.names.index("volume")] if "volume" in table.names else 0 * block.at
    may_jump = np.append(False, volume[1:] > 1.6 * volume[:-1])
    for j in range(len(table.names)):
        rows = np.flatnonzero(~np.isnan(block.values[:, j]) & judged)
        values = as_written(table, j, block.values[rows, j])
        yield ColumnCurve(
            quantity_in(table, kind, j), j, rows, block.at[rows], values, scatter[rows, j], may_jump[rows]
        )
