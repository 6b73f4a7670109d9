"""Lays a Table out as rows and columns, the same way for PDF and Excel."""

from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import decimals_for
from manualgen.content.table import Column, Mark, Table
from manualgen.content.text import Label, Text


@dataclass(frozen=True, eq=False)
class GridColumn:
    column: Column
    signs: list[str]
    # In a table that runs across an axis: this column's value on that axis, and its decimals.
    across: tuple[float, int] | None = None

    def labels(self) -> list[Label]:
        vocabulary, values = self.column.vocabulary, self.column.values.tolist()
        return [Text(f"{vocabulary}.{code}") if code else "" for code in values] if vocabulary else values


@dataclass(frozen=True, eq=False)
class Grid:
    keys: list[GridColumn]
    body: list[GridColumn]
    # The axis that the body's columns run across, if any.
    across: Column | None
    legend: list[Mark]
    table: Table

    @property
    def bold_rows(self) -> frozenset[int]:
        return self.table.bold_rows

    @property
    def columns(self) -> list[GridColumn]:
        return self.keys + self.body


def _signs(table: Table, name: str) -> np.ndarray:
    signs = np.full(len(table), "", dtype=object)
    for mark in table.marks:
        if mark.column == name:
            signs[mark.where & ~np.isnan(table[name])] += mark.symbol
    return signs


def grid_of(table: Table) -> Grid:
    legend = list({mark.symbol: mark for mark in table.marks if mark.where.any()}.values())
    if not table.across:
        columns = [GridColumn(column, _signs(table, column.name).tolist()) for column in table.columns]
        return Grid(columns[: len(table.axes)], columns[len(table.axes) :], None, legend, table)

    keys = [column for column in table.columns[:-1] if column.name != table.across]
    across, value = table.column(table.across), table.columns[-1]
    _, first, row = np.unique(keys[0].values, return_index=True, return_inverse=True)
    headings, position = np.unique(across.printed, return_inverse=True)
    values = np.full((len(headings), len(first)), np.nan)
    signs = np.full(values.shape, "", dtype=object)
    values[position, row], signs[position, row] = value.values, _signs(table, value.name)
    decimals = decimals_for(headings, min(across.decimals, 1))
    return Grid(
        [GridColumn(replace(key, values=key.values[first]), [""] * len(first)) for key in keys],
        [
            GridColumn(replace(value, values=cells), marks.tolist(), (float(heading), decimals))
            for heading, cells, marks in zip(headings, values, signs)
        ],
        across,
        legend,
        table,
    )
