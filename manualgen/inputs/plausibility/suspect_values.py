"""Values in one table that are probably slips. They are reported, and never repaired."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from manualgen.base.numeric import Mask, consecutive
from manualgen.inputs.plausibility.across_trims import unsteady_across_trims
from manualgen.inputs.plausibility.column_curves import (
    ColumnCurve,
    column_curves,
    column_name,
    row_name,
    rows_name,
)
from manualgen.inputs.plausibility.copied_blocks import copies_in_use
from manualgen.inputs.plausibility.long_slips import LongSlip, long_slips
from manualgen.inputs.plausibility.strays import strays
from manualgen.inputs.plausibility.suspects import Suspect, in_block, in_rows
from manualgen.ship.curves import Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS, Columns

_MOST_OF_A_KIND = 12


# A table is asked about for its warnings, and again for the marks on its limits.
@lru_cache(maxsize=8)
def _suspects_by_kind(table: Tabulated, kind: Columns) -> list[list[Suspect]]:
    """Copied blocks and slips of several rows; then single values, steps, rows out of order, and trims."""
    # By trim, the values that a suspect has named. One slip is not reported in several ways.
    named = {trim: np.zeros(block.values.shape, bool) for trim, block in table.blocks.items()}
    long = [each for trim in table.blocks for each in _over_several_rows(table, trim, kind, named[trim])]
    return [
        [*copies_in_use(table), *long],
        [each for trim in table.blocks for each in _off_curve(table, trim, kind, named[trim])],
        [each for trim in table.blocks for each in _displacement_steps(table, trim)],
        [each for trim in table.blocks for each in _out_of_order(table, trim)],
        unsteady_across_trims(table, kind, named),
    ]


def suspects_in(table: Tabulated, kind: Columns) -> list[Suspect]:
    """Each value, row or block of a table that looks wrong, and is not confirmed."""
    return [each for of_a_kind in _suspects_by_kind(table, kind) for each in of_a_kind]


def suspect_values(table: Tabulated, kind: Columns) -> list[str]:
    """The warnings on one table: its `suspects_in`, its gaps, and rows that seem to be missing.

    Every copied block and every slip of several rows is listed, and the first few of each other kind.
    """
    long, *others = ([each.message for each in of_a_kind] for of_a_kind in _suspects_by_kind(table, kind))
    others += [
        [each for trim in table.blocks for each in check(table, trim, kind)]
        for check in (_gaps, _missing_rows)
    ]
    return list(
        dict.fromkeys(
            [*table.warnings, *long, *(each for some in others for each in _first_few(table, some))]
        )
    )


def _first_few(table: Tabulated, warnings: list[str]) -> list[str]:
    if len(warnings) <= _MOST_OF_A_KIND:
        return warnings
    more = f"{table.label}: and {len(warnings) - _MOST_OF_A_KIND} more like the last."
    return [*warnings[:_MOST_OF_A_KIND], more]


def _gaps(table: Tabulated, trim: float, kind: Columns) -> Iterator[str]:
    block = table.blocks[trim]
    for j, name in enumerate(table.names):
        if name.endswith("untrimmed_ends"):
            continue
        what = column_name(table, kind, j) if kind is CROSS_CURVES.columns else name
        for first, last in consecutive(np.isnan(block.values[:, j])):
            if first == last:
                yield f"{block.place(first, j)}: {what} is missing at {row_name(table, block, first)}."
            else:
                yield f"{block.place(first, j)}: {what} is missing in {rows_name(table, block, first, last)}."


def _over_several_rows(table: Tabulated, trim: float, kind: Columns, named: Mask) -> Iterator[Suspect]:
    """Each long slip, whose values it adds to `named`. Columns that slip alike are one suspect."""
    block = table.blocks[trim]
    alike: dict[tuple[str, int, int], list[tuple[ColumnCurve, LongSlip]]] = {}
    for curve in column_curves(table, block, kind):
        for slip in long_slips(curve, forward=table.datum[1]):
            first, last = int(curve.rows[slip.first]), int(curve.rows[slip.last])
            # The rows beside a slip look wrong because of it.
            named[max(first - 1, 0) : last + 2, curve.column] = True
            alike.setdefault((slip.form, first, last), []).append((curve, slip))
    for (form, first, last), ((curve, slip), *others) in alike.items():
        values = curve.values[slip.first : slip.last + 1]
        worst = int(np.abs(values - slip.suggested).argmax())
        offset = values[worst] - slip.suggested[worst]
        too = f"is about {abs(offset):.3g} too {'high' if offset > 0 else 'low'}"
        what = {"stuck": f"stays at {values[0]:g}", "sign": "may have the wrong sign"}.get(form, too)
        warning = (
            f"{column_name(table, kind, curve.column)} {what} in "
            f"{rows_name(table, block, first, last)}; at {row_name(table, block, curve.rows[slip.first + worst])} "
            f"it is {values[worst]:g}, and the other rows suggest about {slip.suggested[worst]:.5g}."
        )
        if form == "step":
            warning += " Or these rows are right, and the others are wrong."
        if others:
            warning += f" Likewise {', '.join(column_name(table, kind, each.column) for each, _ in others)}."
        rows = (0, len(block.at) - 1) if form == "step" else (first, last)
        yield from in_rows(
            table, trim, rows, [curve.column, *(each.column for each, _ in others)], warning, first
        )


def _strays_down_columns(
    table: Tabulated, block: TrimBlock, kind: Columns
) -> Iterator[tuple[int, int, float, float]]:
    """The row, the column, the value and the suggested value of each that is off the curve down its column."""
    for curve in column_curves(table, block, kind):
        for i, guess in strays(curve.at, curve.values, curve.scatter).items():
            yield curve.rows[i], curve.column, curve.values[i], guess


def _strays_across_heel(table: Tabulated, block: TrimBlock) -> Iterator[tuple[int, int, float, float]]:
    """Each KN that is off the curve along its row: its row, its column, its value and the value expected."""
    heel = np.array([float(name) for name in table.names])
    for i, row in enumerate(block.values):
        known = np.flatnonzero(~np.isnan(row) & (heel <= 90))
        for j, guess in strays(heel[known], row[known], np.full(len(known), 0.05)).items():
            yield i, known[j], row[known[j]], guess


def _off_curve(table: Tabulated, trim: float, kind: Columns, named: Mask) -> Iterator[Suspect]:
    """Each single value that is off its curve and not yet in `named`, to which it is added."""
    block = table.blocks[trim]
    # Cross curves with few rows are smoother across heel than down a column.
    if kind is CROSS_CURVES.columns and len(block.at) < 12:
        found = _strays_across_heel(table, block)
    else:
        found = _strays_down_columns(table, block, kind)
    for i, j, value, guess in sorted(found):
        if named[i, j]:
            continue
        named[i, j] = True
        sign_is_opposite = abs(value + guess) < 0.2 * abs(guess)
        slip = "may have the wrong sign" if sign_is_opposite else "is off its neighbours' curve"
        cause = f"{value:g} at {row_name(table, block, i)} {slip}; they suggest about {guess:.5g}."
        yield from in_rows(table, trim, (i, i), [j], cause)


def _displacement_steps(table: Tabulated, trim: float) -> Iterator[Suspect]:
    """The rows between which the displacement rises by other than what TPC gives."""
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
        cause = f"the displacement steps are {ratio:.3g} times what TPC gives; check the units."
        yield from in_block(table, trim, [table.names.index("displacement")], cause)
        return
    # One wrong displacement spoils the steps on both sides of it.
    for first, last in consecutive(np.isin(np.arange(len(steps)), wrong)):
        cause = (
            f"the displacement step to {row_name(table, block, first + 1)} is {steps[first]:.1f} t, "
            f"but TPC gives {expected[first]:.1f} t."
        )
        rows = (first + 1, last) if last > first else (first, first + 1)
        yield from in_rows(table, trim, rows, [table.names.index("displacement")], cause, first + 1)


def _out_of_order(table: Tabulated, trim: float) -> Iterator[Suspect]:
    """The row that stands furthest from its place, in a file whose rows neither all rise nor all fall."""
    block = table.blocks[trim]
    steps = np.diff(block.order)
    if len(steps) > 2 and steps.min() < 0 < steps.max():
        direction = np.sign(np.median(steps))
        # Sorting twice gives each row's rank.
        rank_in_file = np.argsort(np.argsort(block.order * direction))
        i = int(np.abs(rank_in_file - np.arange(len(block.at))).argmax())
        yield from in_rows(
            table,
            trim,
            (i, i),
            None,
            f"{row_name(table, block, i)} is out of order; check that it is typed right.",
        )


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
                f"{block.place(i + 1, None)}: there is a gap from {row_name(table, block, i)} to "
                f"{block.at[i + 1]:g}; rows may be missing."
            )
