"""Values and blocks that do not move steadily from one trim to the next."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, Mask, consecutive
from manualgen.inputs.plausibility.column_curves import (
    as_written,
    column_name,
    judged_rows,
    row_name,
    rows_name,
    scatter_of,
)
from manualgen.inputs.plausibility.strays import misfit
from manualgen.inputs.plausibility.suspects import Suspect, in_block, in_rows
from manualgen.ship.curves import Tabulated, TrimBlock, bracket, covers
from manualgen.ship.input_tables import Columns

# The scatter is declared for neighbouring rows. Trims lie further apart than rows do.
_SCATTER_FACTOR = 2
_OF_WATERPLANE = ("km", "lcf", "tpc", "mtc")


def on_rows(block: TrimBlock, at: Array) -> tuple[Array, Array]:
    """A block's values at other keys, NaN beyond its own; and how far out the interpolation may be."""
    below, above, share = bracket(block.at, np.clip(at, block.at[0], block.at[-1]))
    rise = block.values[above] - block.values[below]
    values = block.values[below] + share[:, None] * rise
    values[~covers((block.at[0], block.at[-1]), at)] = np.nan
    return values, np.abs(rise) * (share * (1 - share))[:, None]


def unsteady_across_trims(table: Tabulated, kind: Columns, named: Mapping[float, Mask]) -> list[Suspect]:
    """Whole columns of a block, and then values. Those in `named`, by trim, are passed over."""
    if len(table.blocks) < 3:
        return []
    of_blocks, of_values = list(_lcb_turns_back(table)), []
    for trim, block in table.blocks.items():
        off, suggested = _off_trend(table, kind, trim)
        judged = judged_rows(table, block)
        off &= judged[:, None] & ~named[trim]
        # In the deepest rows, trim may put the deck under at one end, and the waterplane then shrinks at once.
        near_deck = block.at + np.abs(table.trims).max() / 2 > block.at[-1]
        off &= ~np.outer(near_deck, np.isin(table.names, _OF_WATERPLANE))
        whole = off.sum(axis=0) > max(judged.sum() / 2, 1)
        if whole.any():
            columns = np.flatnonzero(whole).tolist()
            rows = np.flatnonzero(off[:, columns[0]])
            of_blocks += in_block(
                table,
                trim,
                None,
                f"the block for trim {trim:+g} m does not follow the other trims in "
                f"{', '.join(column_name(table, kind, j) for j in columns)}; "
                f"{_example(table, block, suggested, rows[len(rows) // 2], columns[0])}",
            )
            continue
        for j in range(len(table.names)):
            for first, last in consecutive(off[:, j]):
                where = f" in {rows_name(table, block, first, last)}" if last > first else ""
                of_values += in_rows(
                    table,
                    trim,
                    (first, last),
                    [j],
                    f"{column_name(table, kind, j)} at trim {trim:+g} m does not follow "
                    f"the other trims{where}; {_example(table, block, suggested, first, j)}",
                )
    return of_blocks + of_values


def _example(table: Tabulated, block: TrimBlock, suggested: Array, i: int, j: int) -> str:
    value, guess = as_written(table, j, np.array([block.values[i, j], suggested[i, j]]))
    return f"at {row_name(table, block, i)} it has {value:g}, and they suggest about {guess:.5g}."


def _off_trend(table: Tabulated, kind: Columns, trim: float) -> tuple[Mask, Array]:
    """Which values of one block are off the curve through the other trims, and what that curve suggests."""
    block = table.blocks[trim]
    k = table.trims.index(trim)
    trims = table.trims[max(k - 4, 0) : k + 5]
    k = trims.index(trim)
    values, doubt = np.stack([on_rows(table.blocks[each], block.at) for each in trims], axis=1)
    tolerance = _SCATTER_FACTOR * scatter_of(table, kind, block.values) + np.nan_to_num(doubt).max(axis=0)
    if len(trims) == 3:
        # Three points show no trend, but the middle one can lie far outside the other two.
        share = (trims[1] - trims[0]) / (trims[2] - trims[0])
        chord = values[0] + share * (values[2] - values[0])
        return (k == 1) & (np.abs(values[1] - chord) > 2 * tolerance + np.abs(values[2] - values[0])), chord
    curves = values.reshape(len(trims), -1)
    excess, suggested = misfit(np.array(trims), curves, np.broadcast_to(tolerance.ravel(), curves.shape))
    # A wrong value spoils the guesses for two trims on each side, so only the worst of them is blamed.
    off = (excess[k] > 1) & (excess[k] == excess[max(k - 2, 0) : k + 3].max(axis=0))
    return off.reshape(block.values.shape), suggested[k].reshape(block.values.shape)


def _lcb_turns_back(table: Tabulated) -> Iterator[Suspect]:
    """The blocks between which LCB moves the other way than between most trims, as two swapped blocks make it."""
    if "lcb" not in table.names:
        return
    at = table.blocks[table.trims[0]].at
    lcb = np.array([on_rows(table.blocks[trim], at)[0][:, table.names.index("lcb")] for trim in table.trims])
    lcb = lcb[:, ~np.isnan(lcb).any(axis=0)]
    if lcb.size:
        moves = np.median(np.diff(lcb, axis=0), axis=1)
        for k in np.flatnonzero(moves * np.sign(np.sign(moves).sum() or moves.sum()) < -0.02):
            low, high = table.trims[k : k + 2]
            cause = (
                f"from trim {low:+g} to {high:+g} m, LCB moves the other way than between the other trims. "
                "Check that each block stands under its own trim."
            )
            for suspect in in_block(table, high, None, cause):
                yield from (suspect, replace(suspect, trim=low))
