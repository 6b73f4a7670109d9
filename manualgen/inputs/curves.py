"""Tables that run by draft, displacement or level: from records to blocks that can be interpolated."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, Indices
from manualgen.inputs.reader import Reader, Records
from manualgen.ship.curves import Key, Tabulated, TrimBlock
from manualgen.ship.input_tables import CROSS_CURVES, Columns
from manualgen.ship.table_files import TableFile


class FaultyTable(InputError):
    """Carries what could be read, so that `check` can go on to look at that."""

    table: Tabulated
    columns: Columns


def read_curves(reader: Reader, files: Sequence[TableFile], kind: Columns, name: str) -> Tabulated:
    """The table in these files. In a workbook, a sheet that is called `name` is taken to be it."""
    records = reader.read(files, kind, name)
    datum = reader.context.conventions.datum(reader.context.length_bp, files[0].x_origin, files[0].x_positive)
    table = replace(tabulated(records, kind), datum=datum)
    records.faults += _impossible(table, kind)
    if records.faults:
        error = FaultyTable(*records.error().problems)
        error.table, error.columns = table, kind
        raise error
    return table


def tabulated(records: Records, kind: Columns) -> Tabulated:
    key = next(name for name in kind.keys if name in records.values)
    at = records[key]
    trim = records["trim"].round(6) + 0.0 if kind.trimmed else np.zeros(len(at))
    axes = {key: at, "trim": trim} | ({kind.across: records[kind.across]} if kind.across else {})
    placed = ~np.isnan(list(axes.values())).any(axis=0)
    if not records.faults:
        for name, values in axes.items():
            records.faults += [
                f"{records.place(i, name)}: the {name} is missing."
                for i in np.flatnonzero(np.isnan(values)).tolist()
            ]
    # One entry for each value: its record, and its column in the result.
    if kind.across:
        headings, column = np.unique(axes[kind.across][placed].round(6), return_inverse=True)
        names, record = tuple(f"{heading:.9g}" for heading in headings), np.flatnonzero(placed)
        value = records[kind.required[0]][placed]
    else:
        names = tuple(name for name in (*kind.required, *kind.optional) if name in records.values)
        record, column = (
            np.repeat(np.flatnonzero(placed), len(names)),
            np.tile(np.arange(len(names)), placed.sum()),
        )
        value = np.column_stack([records[name] for name in names])[placed].ravel()
    read_from = [kind.required[0]] * len(names) if kind.across else list(names)
    blocks = {}
    for one in np.unique(trim[placed]).tolist():
        own = trim[record] == one
        block = _block(records, key, read_from, at[record[own]], record[own], column[own], value[own])
        if block:
            blocks[one] = block
    if not blocks:
        raise (
            records.error()
            if records.faults
            else InputError(f"{records.label}: there are no rows of numbers.")
        )
    return Tabulated(records.label, cast(Key, key), names, blocks)


def _block(
    records: Records, key: str, names: list[str], at: Array, record: Indices, column: Indices, value: Array
) -> TrimBlock | None:
    rows, first, row = np.unique(at, return_index=True, return_inverse=True)
    values, origin = np.full((len(rows), len(names)), np.nan), np.full((len(rows), len(names)), -1)
    given = np.argsort(~np.isnan(value), kind="stable")
    values[row[given], column[given]], origin[row[given], column[given]] = value[given], record[given]
    for i in np.flatnonzero(np.abs(values[row, column] - value) > 1e-9)[:1]:
        other = records.origins[origin[row[i], column[i]]][1].number
        records.faults.append(
            f"{records.place(record[i], key)}: {key} {at[i]:g} stands again in row {other}, with other values. "
            'If these are different trims, add a trim column or a line such as "Trim = 1.0" above each block.'
        )
    # Programs print a first row of zeros, which is no waterline: a KM of zero would be interpolated.
    kept = (rows != 0) | np.nan_to_num(values).any(axis=1) | (key not in ("draft", "displacement"))
    rows, values, origin, first = rows[kept], values[kept], origin[kept], record[first][kept]

    def place(i: int, j: int | None) -> str:
        if j is None or origin[i, j] < 0:
            return records.place(first[i], key)
        return records.place(origin[i, j], names[j])

    return TrimBlock(rows, values, place, first) if len(rows) else None


def _impossible(table: Tabulated, kind: Columns) -> list[str]:
    faults = []
    for trim, block in table.blocks.items():
        for rising in {"displacement", "volume"} & set(table.names):
            values = table.column(trim, rising)
            known = np.flatnonzero(~np.isnan(values))
            for i in np.flatnonzero(np.diff(values[known]) <= (0 if rising == "displacement" else -1e-9))[:5]:
                faults.append(
                    f"{block.place(known[i + 1], table.names.index(rising))}: {rising} must rise with {table.key}, "
                    f"but {values[known[i + 1]]:g} follows {values[known[i]]:g}."
                )
        if kind is CROSS_CURVES.columns:
            for i in np.flatnonzero(np.abs(table.column(trim, "0")) > 0.02)[:1]:
                faults.append(
                    f"{block.place(i, table.names.index('0'))}: KN is not zero upright. The columns may be out of "
                    "step; a hull that is not symmetric is not modelled."
                )
    return faults
