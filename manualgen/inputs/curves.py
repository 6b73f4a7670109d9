"""Tables that run by draft, displacement or level: from records to blocks that can be interpolated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Indices
from manualgen.inputs.empty_rows import with_centres_when_empty
from manualgen.inputs.plausibility.copied_blocks import without_copies
from manualgen.inputs.table.reader import Reader
from manualgen.inputs.table.records import Records
from manualgen.ship.curves import Key, Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, Columns
from manualgen.ship.table_files import TableFile

# Over that of a rectangular waterplane. Long overhangs and a fine midbody could hardly bring it to 1.5.
_MOST_MTC = 2.0


class FaultyTable(InputError):
    """An error in a table. It carries what could be read, so that `check` can go on to look at that."""

    table: Tabulated
    columns: Columns


def read_curves(reader: Reader, files: Sequence[TableFile], kind: Columns, name: str) -> Tabulated:
    """The table in these files. In a workbook, a sheet that is called `name` is taken to be it."""
    records = reader.read(files, kind, name)
    datum = reader.context.conventions.datum(reader.context.length_bp, files[0].x_origin, files[0].x_positive)
    table = _with_km_from_bm(replace(tabulated(records, kind), datum=datum))
    records.faults += _impossible_values(table, kind)
    table = without_copies(table, kind)
    for column in ("tpc", "mtc"):
        if column in table.names and not any(
            np.nan_to_num(table.column(trim, column)).any() for trim in table.blocks
        ):
            reader.account.warnings.append(
                f"{table.label}: no {column.upper()} is above zero, so it is not used. Fill it in, or take it out."
            )
            table = _without_column(table, column)
    if not records.faults and any(each.confirmed != "all" for each in files):
        table = _without_impossible_mtc(table, reader)
    if "volume" in table.names:
        table = with_centres_when_empty(table, reader.context.length_bp)
    if records.faults:
        error = FaultyTable(*records.error().problems)
        error.table = table
        error.columns = kind
        raise error
    return table


def tabulated(records: Records, kind: Columns) -> Tabulated:
    """The records as a table, with a block of rows for each trim.

    Faults are added to those of the records, for the caller to report. Raises InputError if no row can be used.
    """
    key = next(name for name in kind.keys if name in records.values)
    at = records[key]
    # Adding zero turns a trim of -0.0 into 0.0.
    trims = records["trim"].round(6) + 0.0 if kind.by_trim else np.zeros(len(at))
    axes = {key: at, "trim": trims}
    if kind.across:
        axes[kind.across] = records[kind.across]
    # A record has a place in the table only if it has a value on every axis.
    placed = ~np.isnan(list(axes.values())).any(axis=0)
    if not records.faults:
        for name, values in axes.items():
            records.faults += [
                f"{records.place(i, name)}: the {name} is missing."
                for i in np.flatnonzero(np.isnan(values)).tolist()
            ]
    # `value`, `record` and `column` have an entry for each value: itself, its record, and its column in the table.
    if kind.across:
        headings, column = np.unique(axes[kind.across][placed].round(6), return_inverse=True)
        names = tuple(f"{heading:.9g}" for heading in headings)
        quantities = [kind.required[0]] * len(names)
        record = np.flatnonzero(placed)
        value = records[kind.required[0]][placed]
    else:
        names = tuple(name for name in (*kind.required, *kind.optional) if name in records.values)
        quantities = list(names)
        record = np.repeat(np.flatnonzero(placed), len(names))
        column = np.tile(np.arange(len(names)), placed.sum())
        value = np.column_stack([records[name] for name in names])[placed].ravel()
    blocks = {}
    for trim in np.unique(trims[placed]).tolist():
        here = trims[record] == trim
        block = _trim_block(
            records, key, quantities, at[record[here]], record[here], column[here], value[here]
        )
        if block:
            blocks[trim] = block
    if not blocks:
        if records.faults:
            raise records.error()
        raise InputError(f"{records.label}: there are no rows of numbers.")
    return Tabulated(records.label, cast(Key, key), names, blocks)


def _trim_block(
    records: Records,
    key: str,
    quantities: list[str],
    at: Array,
    record: Indices,
    column: Indices,
    value: Array,
) -> TrimBlock | None:
    """The values of one trim, set out in rows and columns; None if there are no rows.

    `quantities` names the quantity in each column. The four arrays have an entry for each value.
    """
    row_keys, first_entry, row = np.unique(at, return_index=True, return_inverse=True)
    shape = (len(row_keys), len(quantities))
    values = np.full(shape, np.nan)
    # The record that each value comes from, or -1.
    origin = np.full(shape, -1)
    # Where a row stands twice, the last value written is kept. Gaps are written first, so that a number wins.
    order = np.argsort(~np.isnan(value), kind="stable")
    values[row[order], column[order]] = value[order]
    origin[row[order], column[order]] = record[order]
    overwritten = np.flatnonzero(np.abs(values[row, column] - value) > 1e-9)
    if len(overwritten):
        i = overwritten[0]
        _, other_row, _ = records.origins[origin[row[i], column[i]]]
        records.faults.append(
            f"{records.place(record[i], key)}: {key} {at[i]:g} stands again in row {other_row.number}, "
            "with other values. "
            'If these are different trims, add a trim column or a line such as "Trim = 1.0" above each block.'
        )
    first_record = record[first_entry]
    if key in ("draft", "displacement"):
        # Programs print a first row of zeros, which is no waterline: a KM of zero would be interpolated.
        kept = (row_keys != 0) | np.nan_to_num(values).any(axis=1)
        row_keys = row_keys[kept]
        values = values[kept]
        origin = origin[kept]
        first_record = first_record[kept]
    if not len(row_keys):
        return None

    def place(i: int, j: int | None) -> str:
        if j is None or origin[i, j] < 0:
            return records.place(first_record[i], key)
        return records.place(origin[i, j], quantities[j])

    def file_row(i: int, j: int | None) -> tuple[int | str, bool]:
        return records.file_row(first_record[i] if j is None or origin[i, j] < 0 else origin[i, j])

    return TrimBlock(row_keys, values, place, first_record, file_row)


def _with_km_from_bm(table: Tabulated) -> Tabulated:
    """The table without its column of BM, and with KM = KB + BM wherever it gives no KM."""
    if "bm" not in table.names:
        return table
    gives_km = "kb" in table.names and "km" not in table.names
    # A message about such a KM names the cell of its BM.
    names = tuple("km" if gives_km and name == "bm" else name for name in table.names)
    blocks = {}
    for trim, block in table.blocks.items():
        values = block.values.copy()
        if "km" in names:
            given, kb, bm = (table.column(trim, name) for name in ("km", "kb", "bm"))
            values[:, names.index("km")] = np.where(np.isnan(given), kb + bm, given)
        blocks[trim] = replace(block, values=values)
    return _without_column(replace(table, names=names, blocks=blocks), "bm")


def _without_column(table: Tabulated, name: str) -> Tabulated:
    kept = [i for i, each in enumerate(table.names) if each != name]

    def narrowed(block: TrimBlock) -> TrimBlock:
        return replace(
            block,
            values=block.values[:, kept],
            place=lambda i, j: block.place(i, None if j is None else kept[j]),
            file_row=lambda i, j: block.file_row(i, None if j is None else kept[j]),
        )

    blocks = {trim: narrowed(block) for trim, block in table.blocks.items()}
    return replace(table, names=tuple(table.names[i] for i in kept), blocks=blocks)


def _without_impossible_mtc(table: Tabulated, reader: Reader) -> Tabulated:
    """The table without a column of MTC that its own displacements rule out, so that no trim is found from it.

    A rectangular waterplane has MTC = TPC L / 12, and that of a ship has less. Some programs take the waterplane's
    inertia about the origin in place of its centre, and print several times as much.
    """
    length = reader.context.length_bp
    if not ({"mtc", "displacement"} <= set(table.names) and length):
        return table
    ratios = np.concatenate(
        [
            table.column(trim, "mtc")[1:]
            * 12
            / length
            / (np.diff(table.column(trim, "displacement")) / np.diff(block.at) / 100)
            for trim, block in table.blocks.items()
        ]
    )
    ratios = ratios[np.isfinite(ratios)]
    if not len(ratios) or np.median(ratios) <= _MOST_MTC:
        return table
    reader.account.warnings.append(
        f"{table.label}: its MTC is {np.median(ratios):.3g} times that of a rectangular waterplane of the same area "
        "and the ship's length. No ship has that, so the column is not used. Check its unit, and length_bp."
    )
    return _without_column(table, "mtc")


def _impossible_values(table: Tabulated, kind: Columns) -> list[str]:
    """A fault for each value that no ship can have: a displacement or volume that falls, or a KN upright."""
    faults = []
    for trim, block in table.blocks.items():
        for rising in {"displacement", "volume"} & set(table.names):
            values = table.column(trim, rising)
            known = np.flatnonzero(~np.isnan(values))
            # A volume may stay the same from one row to the next; a displacement may not.
            least_step = 0 if rising == "displacement" else -1e-9
            not_rising = np.flatnonzero(np.diff(values[known]) <= least_step)
            for i in not_rising[:5]:
                faults.append(
                    f"{block.place(known[i + 1], table.names.index(rising))}: {rising} must rise with {table.key}, "
                    f"but {values[known[i + 1]]:g} follows {values[known[i]]:g}."
                )
        if "volume" in table.names and not (table.column(trim, "volume") > 0).any():
            faults.append(
                f"{table.label}: no row has a volume above zero. Give the table from the empty space to the full one."
            )
        elif "vcg" in table.names and not np.nan_to_num(table.column(trim, "vcg")).any():
            faults.append(
                f"{table.label}: no row has a VCG other than zero. Give it above the baseline, in each row."
            )
        if kind is CROSS_CURVES.columns:
            not_zero = np.flatnonzero(np.abs(table.column(trim, "0")) > 0.02)
            if len(not_zero):
                place = block.place(not_zero[0], table.names.index("0"))
                faults.append(
                    f"{place}: KN is not zero upright. The columns may be out of "
                    "step; a hull that is not symmetric is not modelled."
                )
    return faults
