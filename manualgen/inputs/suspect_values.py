"""Values in one table that are probably slips. They are reported, and never repaired."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from manualgen.base.numeric import Array
from manualgen.ship.curves import Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS, Columns
from manualgen.ship.quantities import quantity

_MOST_OF_A_KIND = 12


def suspect_values(table: Tabulated, kind: Columns) -> list[str]:
    """A warning for each value, row or block of a table that looks wrong; only the first few of each kind."""
    found = []
    for check in (_gaps, _off_curve, _displacement_steps, _out_of_order, _missing_rows):
        warnings = [warning for trim in table.blocks for warning in check(table, trim, kind)]
        found += warnings[:_MOST_OF_A_KIND]
        if len(warnings) > _MOST_OF_A_KIND:
            found.append(f"{table.label}: and {len(warnings) - _MOST_OF_A_KIND} more like the last.")
    return found + list(_copied_blocks(table, kind))


def _row_name(table: Tabulated, block: TrimBlock, i: int) -> str:
    """A row by its key, such as "draft 6.5 m"."""
    return f"{table.key} {block.at[i]:g} {quantity(table.key).unit}"


def _gaps(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    for i, j in np.argwhere(np.isnan(block.values)):
        if not table.names[j].endswith("untrimmed_ends"):
            what = f"KN at {table.names[j]}°" if kind is CROSS_CURVES.columns else table.names[j]
            yield f"{block.place(i, j)}: {what} is missing at {_row_name(table, block, i)}."


def strays(x: Array, y: Array, tolerance: Array) -> dict[int, float]:
    """The points that are off their neighbours' curve: by index, the value that the neighbours suggest.

    Each point is guessed three times: on the chord between its neighbours, on the line through the two points
    before it, and on the line through the two after it. On a smooth curve, and at a knuckle too, it lies among
    those guesses.
    """

    def line(a: slice, b: slice, at: slice) -> Array:
        """The line through the points a and b, at the x of the points `at`."""
        return y[a] + (y[b] - y[a]) * (x[at] - x[a]) / (x[b] - x[a])

    if len(x) < 5:
        return {}
    guesses = np.full((3, len(x)), np.nan)
    before, here, after = slice(None, -2), slice(1, -1), slice(2, None)
    guesses[0, here] = line(before, after, at=here)
    guesses[1, after] = line(before, here, at=after)
    guesses[2, before] = line(after, here, at=before)
    # An end has one side only: its second guess allows for the bend there.
    for end, near in ((0, slice(1, 4)), (-1, slice(-4, -1))):
        straight = np.nanmax(guesses[:, end])
        on_parabola = np.polyfit(x[near] - x[end], y[near], 2)[-1]
        guesses[0, end] = straight + 2.5 * (on_parabola - straight)
    low, high = np.nanmin(guesses, axis=0), np.nanmax(guesses, axis=0)
    allowance = tolerance + (high - low)
    allowance[[0, -1]] += 3 * tolerance[[0, -1]] + 0.6 * np.abs(y[[1, -2]] - y[[2, -3]])
    excess = np.maximum(low - y, y - high) / allowance
    # A wrong point also spoils the guesses for two points on each side, so only the worst of them is reported.
    worst = [i for i in np.flatnonzero(excess > 1) if excess[i] == excess[max(i - 2, 0) : i + 3].max()]
    return {int(i): float((low[i] + high[i]) / 2) for i in worst}


def _strays_down_columns(
    table: Tabulated, block: TrimBlock, kind: Columns
) -> Iterator[tuple[int, int, float]]:
    """The row, the column and the suggested value of each value that is off the curve down its column."""
    judged = np.ones(len(block.at), bool)
    if table.key in ("draft", "displacement") and len(block.at) > 1:
        # At shallow drafts the curves of a real hull turn too sharply between rows to judge.
        judged = block.at >= np.maximum(0.06 * block.at[-1], 3 * np.gradient(block.at))
    for j, column in enumerate(table.names):
        is_kn = kind is CROSS_CURVES.columns
        scatter = quantity("kn" if is_kn else column).scatter
        if scatter is None or (is_kn and float(column) > 90):
            continue
        known = np.flatnonzero(~np.isnan(block.values[:, j]) & judged)
        values = block.values[known, j]
        tolerance = scatter.amount + scatter.share * np.abs(values)
        for i, guess in strays(block.at[known], values, tolerance).items():
            yield known[i], j, guess


def _strays_across_heel(table: Tabulated, block: TrimBlock) -> Iterator[tuple[int, int, float]]:
    """The row, the column and the suggested value of each KN that is off the curve along its row."""
    heel = np.array([float(name) for name in table.names])
    for i, row in enumerate(block.values):
        known = np.flatnonzero(~np.isnan(row) & (heel <= 90))
        for j, guess in strays(heel[known], row[known], np.full(len(known), 0.05)).items():
            yield i, known[j], guess


def _off_curve(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    # Cross curves with few rows are smoother across heel than down a column.
    if kind is CROSS_CURVES.columns and len(block.at) < 12:
        found = _strays_across_heel(table, block)
    else:
        found = _strays_down_columns(table, block, kind)
    for i, j, guess in sorted(found):
        value = block.values[i, j]
        if table.names[j] in ("lcb", "lcf", "lcg"):
            # Positions are quoted as the file has them.
            zero, sign = table.datum
            value = (value - zero) * sign
            guess = (guess - zero) * sign
        sign_is_opposite = abs(value + guess) < 0.2 * abs(guess)
        slip = "may have the wrong sign" if sign_is_opposite else "is off its neighbours' curve"
        yield f"{block.place(i, j)}: {value:g} at {_row_name(table, block, i)} {slip}; they suggest about {guess:.5g}."


def _displacement_steps(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    """Warns where the displacement rises from one draft to the next by other than what TPC gives."""
    block = table.blocks[trim]
    tpc = table.column(trim, "tpc")
    mean_tpc = (tpc[1:] + tpc[:-1]) / 2
    centimetres = 100 * np.diff(block.at)
    steps = np.diff(table.column(trim, "displacement"))
    expected = centimetres * mean_tpc
    # Allowing for printed digits, and for a waterplane that changes fast between rows.
    tolerance = 0.03 * expected + centimetres * (np.abs(np.diff(tpc)) / 2 + 0.05) + 0.1 * mean_tpc + 1
    wrong = np.flatnonzero(np.abs(steps - expected) > tolerance).tolist()
    if len(wrong) > max(3, len(steps) / 2):
        ratio = np.nanmedian(steps[wrong] / np.maximum(expected[wrong], 1e-9))
        yield f"{table.label}: the displacement steps are {ratio:.3g} times what TPC gives; check the units."
        return
    for i in wrong:
        # One wrong displacement spoils the steps on both sides of it.
        if i - 1 not in wrong:
            yield (
                f"{block.place(i + 1, table.names.index('displacement'))}: the displacement step to "
                f"{_row_name(table, block, i + 1)} is {steps[i]:.1f} t, but TPC gives {expected[i]:.1f} t."
            )


def _out_of_order(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    """Warns of the row that stands furthest from its place, in a file whose rows neither all rise nor all fall."""
    block = table.blocks[trim]
    steps = np.diff(block.order)
    if len(steps) > 2 and steps.min() < 0 < steps.max():
        direction = np.sign(np.median(steps))
        # Sorting twice gives each row's rank.
        rank_in_file = np.argsort(np.argsort(block.order * direction))
        i = int(np.abs(rank_in_file - np.arange(len(block.at))).argmax())
        yield f"{block.place(i, None)}: {_row_name(table, block, i)} is out of order; check that it is typed right."


def _missing_rows(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    """Warns of a step between rows that is much wider than those beside it, and than the usual one."""
    block = table.blocks[trim]
    steps = np.diff(block.at)
    if kind in (HYDROSTATICS.columns, CROSS_CURVES.columns) and len(steps) > 6:
        inner = steps[1:-1]
        wider_neighbour = np.maximum(steps[:-2], steps[2:])
        wide = (inner > 2.8 * wider_neighbour) & (inner > 2.8 * np.median(steps))
        for i in (np.flatnonzero(wide) + 1).tolist():
            yield (
                f"{block.place(i + 1, None)}: there is a gap from {_row_name(table, block, i)} to "
                f"{block.at[i + 1]:g}; rows may be missing."
            )


def _copied_blocks(table: Tabulated, kind: Columns) -> Iterator[str]:
    """Warns of a trim whose rows are nearly all the same as those of an earlier trim in the file."""
    if kind not in (HYDROSTATICS.columns, CROSS_CURVES.columns):
        return
    trims = sorted(table.blocks, key=lambda trim: table.blocks[trim].order.min())
    for earlier_trim, later_trim in combinations(trims, 2):
        earlier, later = table.blocks[earlier_trim], table.blocks[later_trim]
        # A barge with like ends has the same KN by the head as by the stern.
        symmetric = earlier_trim == -later_trim and "lcb" not in table.names
        if not symmetric and earlier.values.shape == later.values.shape and len(earlier.at) > 2:
            same = np.isclose(earlier.values, later.values, rtol=0, atol=1e-9, equal_nan=True).all(axis=1)
            if same.mean() > 0.9:
                yield (
                    f"{later.place(0, None)}: the block for trim {later_trim:+g} m is a copy of that for trim "
                    f"{earlier_trim:+g} m."
                )
