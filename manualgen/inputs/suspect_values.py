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
    found = []
    for check in (_gaps, _off_curve, _displacement_steps, _out_of_order, _missing_rows):
        each = [message for trim in table.blocks for message in check(table, trim, kind)]
        more = (
            [f"{table.label}: and {len(each) - _MOST_OF_A_KIND} more like the last."]
            if len(each) > _MOST_OF_A_KIND
            else []
        )
        found += [*each[:_MOST_OF_A_KIND], *more]
    return found + list(_copied_blocks(table, kind))


def _row(table: Tabulated, block: TrimBlock, i: int) -> str:
    return f"{table.key} {block.at[i]:g} {quantity(table.key).unit}"


def _gaps(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    for i, j in np.argwhere(np.isnan(block.values)):
        if not table.names[j].endswith("untrimmed_ends"):
            what = f"KN at {table.names[j]}°" if kind is CROSS_CURVES.columns else table.names[j]
            yield f"{block.place(i, j)}: {what} is missing at {_row(table, block, i)}."


def strays(x: Array, y: Array, tolerance: Array) -> dict[int, float]:
    """The points that are off their neighbours' curve, with the values that the neighbours suggest.

    A point on a smooth curve or at a knuckle lies between its neighbours' chord and the lines from each side.
    """

    def line(a: slice, b: slice, at: slice) -> Array:
        return y[a] + (y[b] - y[a]) * (x[at] - x[a]) / (x[b] - x[a])

    if len(x) < 5:
        return {}
    guesses = np.full((3, len(x)), np.nan)
    before, here, after = slice(None, -2), slice(1, -1), slice(2, None)
    guesses[0, here], guesses[1, after], guesses[2, before] = (
        line(before, after, here),
        line(before, here, after),
        line(after, here, before),
    )
    # An end has one side only: its second guess allows for the bend there.
    for end, near in ((0, slice(1, 4)), (-1, slice(-4, -1))):
        straight = np.nanmax(guesses[:, end])
        guesses[0, end] = straight + 2.5 * (np.polyfit(x[near] - x[end], y[near], 2)[-1] - straight)
    low, high = np.nanmin(guesses, axis=0), np.nanmax(guesses, axis=0)
    allowance = tolerance + (high - low)
    allowance[[0, -1]] += 3 * tolerance[[0, -1]] + 0.6 * np.abs(y[[1, -2]] - y[[2, -3]])
    excess = np.maximum(low - y, y - high) / allowance
    worst = [i for i in np.flatnonzero(excess > 1) if excess[i] == excess[max(i - 2, 0) : i + 3].max()]
    return {int(i): float((low[i] + high[i]) / 2) for i in worst}


def _strays_down_columns(
    table: Tabulated, block: TrimBlock, kind: Columns
) -> Iterator[tuple[int, int, float]]:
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
        for i, guess in strays(
            block.at[known], values, scatter.amount + scatter.share * np.abs(values)
        ).items():
            yield known[i], j, guess


def _strays_across_heel(table: Tabulated, block: TrimBlock) -> Iterator[tuple[int, int, float]]:
    heel = np.array([float(name) for name in table.names])
    for i, row in enumerate(block.values):
        known = np.flatnonzero(~np.isnan(row) & (heel <= 90))
        for j, guess in strays(heel[known], row[known], np.full(len(known), 0.05)).items():
            yield i, known[j], guess


def _off_curve(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    # Cross curves with few rows are smoother across heel than down a column.
    few_rows = kind is CROSS_CURVES.columns and len(block.at) < 12
    for i, j, guess in sorted(
        _strays_across_heel(table, block) if few_rows else _strays_down_columns(table, block, kind)
    ):
        zero, sign = table.datum if table.names[j] in ("lcb", "lcf", "lcg") else (0.0, 1)
        value, guess = ((each - zero) * sign for each in (block.values[i, j], guess))
        slip = (
            "may have the wrong sign"
            if abs(value + guess) < 0.2 * abs(guess)
            else "is off its neighbours' curve"
        )
        yield f"{block.place(i, j)}: {value:g} at {_row(table, block, i)} {slip}; they suggest about {guess:.5g}."


def _displacement_steps(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block, tpc = table.blocks[trim], table.column(trim, "tpc")
    steps, mean = np.diff(table.column(trim, "displacement")), (tpc[1:] + tpc[:-1]) / 2
    expected = 100 * np.diff(block.at) * mean
    # Allowing for printed digits, and for a waterplane that changes fast between rows.
    tolerance = 0.03 * expected + 100 * np.diff(block.at) * (np.abs(np.diff(tpc)) / 2 + 0.05) + 0.1 * mean + 1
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
                f"{_row(table, block, i + 1)} is {steps[i]:.1f} t, but TPC gives {expected[i]:.1f} t."
            )


def _out_of_order(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    steps = np.diff(block.order)
    if len(steps) > 2 and steps.min() < 0 < steps.max():
        i = int(
            np.abs(
                np.argsort(np.argsort(block.order * np.sign(np.median(steps)))) - np.arange(len(block.at))
            ).argmax()
        )
        yield f"{block.place(i, None)}: {_row(table, block, i)} is out of order; check that it is typed right."


def _missing_rows(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    steps = np.diff(block.at)
    if kind in (HYDROSTATICS.columns, CROSS_CURVES.columns) and len(steps) > 6:
        wide = (steps[1:-1] > 2.8 * np.maximum(steps[:-2], steps[2:])) & (
            steps[1:-1] > 2.8 * np.median(steps)
        )
        for i in (np.flatnonzero(wide) + 1).tolist():
            yield (
                f"{block.place(i + 1, None)}: there is a gap from {_row(table, block, i)} to "
                f"{block.at[i + 1]:g}; rows may be missing."
            )


def _copied_blocks(table: Tabulated, kind: Columns) -> Iterator[str]:
    if kind in (HYDROSTATICS.columns, CROSS_CURVES.columns):
        for (first, a), (second, b) in combinations(
            sorted(table.blocks.items(), key=lambda item: item[1].order.min()), 2
        ):
            # A barge with like ends has the same KN by the head as by the stern.
            symmetric = first == -second and "lcb" not in table.names
            if not symmetric and a.values.shape == b.values.shape and len(a.at) > 2:
                same = np.isclose(a.values, b.values, rtol=0, atol=1e-9, equal_nan=True).all(axis=1)
                if same.mean() > 0.9:
                    yield (
                        f"{b.place(0, None)}: the block for trim {second:+g} m is a copy of that for trim "
                        f"{first:+g} m."
                    )
