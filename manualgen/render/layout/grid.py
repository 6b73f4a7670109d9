"""Lays a Table out as rows and columns, the same way for PDF and Excel."""

from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import decimals_for
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Label, Text, Unit


@dataclass(frozen=True, eq=False)
class GridColumn:
    """One column as it is printed."""

    column: Column
    # For each row: the footnote symbols that follow its number, or "".
    signs: list[str]
    # In a table that runs across an axis: this column's value on that axis, and its decimals.
    across: tuple[float, int] | None = None

    def labels(self) -> list[Label]:
        """The cells of a column of text, with any codes turned into labels that can be put into words."""
        values = self.column.values.tolist()
        if self.column.name == "unit":
            return [Unit(each) if isinstance(each, str) else each for each in values]
        if not self.column.vocabulary:
            return values
        return [Text(f"{self.column.vocabulary}.{code}") if code else "" for code in values]


@dataclass(frozen=True, eq=False)
class TableGrid:
    """A table as it is printed: the key columns, which identify a row, and then the body."""

    keys: list[GridColumn]
    body: list[GridColumn]
    # The axis that the body's columns run across, if any.
    across: Column | None
    # The marks that appear in the table, one for each symbol.
    legend: list[Mark]
    table: Table

    @property
    def bold_rows(self) -> frozenset[int]:
        """The rows to print in bold, counted from 0."""
        return self.table.bold_rows

    @property
    def columns(self) -> list[GridColumn]:
        """All the columns, from left to right."""
        return self.keys + self.body


def _signs(table: Table, name: str) -> np.ndarray:
    """The footnote symbols for each row of a column. An empty cell has none."""
    signs = np.full(len(table), "", dtype=object)
    for mark in table.marks:
        if mark.column == name:
            signs[mark.where & ~np.isnan(table[name])] += mark.symbol
    return signs


def grid_of(table: Table) -> TableGrid:
    """The table's printed columns. One that runs across an axis gets a column for each value on that axis."""
    legend = list({mark.symbol: mark for mark in table.marks if mark.where.any()}.values())
    if table.across:
        return _grid_across(table, legend)
    columns = [GridColumn(column, _signs(table, column.name).tolist()) for column in table.columns]
    return TableGrid(columns[: len(table.axes)], columns[len(table.axes) :], None, legend, table)


def _grid_across(table: Table, legend: list[Mark]) -> TableGrid:
    """Spreads the last column out: a row for each value of the first key, a column for each value across."""
    keys = [column for column in table.columns[:-1] if column.name != table.across]
    across = table.column(table.across)
    last = table.columns[-1]
    # For each row of the table, `row` and `position` are the row and the body column of the grid that it fills.
    _, first_rows, row = np.unique(keys[0].values, return_index=True, return_inverse=True)
    headings, position = np.unique(across.printed, return_inverse=True)
    values = np.full((len(headings), len(first_rows)), np.nan)
    values[position, row] = last.values
    signs = np.full(values.shape, "", dtype=object)
    signs[position, row] = _signs(table, last.name)
    decimals = decimals_for(headings, min(across.decimals, 1))
    key_columns = [
        GridColumn(replace(key, values=key.values[first_rows]), [""] * len(first_rows)) for key in keys
    ]
    body = [
        GridColumn(replace(last, values=cells), symbols.tolist(), (float(heading), decimals))
        for heading, cells, symbols in zip(headings, values, signs)
    ]
    return TableGrid(key_columns, body, across, legend, table)
