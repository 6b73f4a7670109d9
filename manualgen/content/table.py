"""The one table type. PDF, Excel and CSV are all drawn from it, so they cannot disagree."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from manualgen.base.numeric import Mask, Rounding, rounded
from manualgen.content.csv_text import csv_field
from manualgen.content.text import Label, Text


@dataclass(frozen=True, eq=False)
class Column:
    """Unrounded numbers, with NaN for an empty cell, or an object array of labels."""

    name: str
    values: NDArray[Any]
    heading: Label
    unit: str = ""
    decimals: int = 0
    rounding: Rounding = "nearest"
    # The section of the wording that turns this column's codes into words.
    vocabulary: str = ""
    # For a column of values of different kinds, which must be rounded already.
    row_decimals: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        read_only = self.values.view()
        read_only.flags.writeable = False
        object.__setattr__(self, "values", read_only)

    @property
    def numeric(self) -> bool:
        return self.values.dtype != object

    @cached_property
    def printed(self) -> NDArray[Any]:
        """The values as they are printed. They are read-only, as every document shares them."""
        printed = rounded(self.values, self.decimals, self.rounding) if self.numeric else self.values.copy()
        printed.flags.writeable = False
        return printed

    def digits(self) -> list[str]:
        """The printed numbers as text."""
        if self.row_decimals:
            return [
                f"{value:.{n}f}" if value == value else ""
                for value, n in zip(self.printed.tolist(), self.row_decimals)
            ]
        pattern = f"%.{self.decimals}f"
        return [pattern % value if value == value else "" for value in self.printed.tolist()]


@dataclass(frozen=True, eq=False)
class Mark:
    """A sign beside some of a column's numbers. A mark with a name is also listed in the CSV."""

    symbol: str
    column: str
    where: Mask
    meaning: Text
    name: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """One row for each cell of a manual's table. Only `name`, `rows` and `to_csv` are public."""

    name: str
    columns: tuple[Column, ...]
    # The leading columns that identify a row; they are repeated when a wide table is split.
    axes: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    notes: tuple[Text, ...] = ()
    # Notes that the terminal shows as well.
    warnings: tuple[Text, ...] = ()
    # Documents print the last column under each value of this axis.
    across: str = ""
    bold_rows: frozenset[int] = frozenset()
    # To be filled in by hand, so with room to write.
    is_form: bool = False

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, name: str) -> NDArray[Any]:
        # A view, so that its holder cannot make it writeable again.
        return self.column(name).printed.view()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def column(self, name: str) -> Column:
        return self.columns[self.names.index(name)]

    def distinct(self, name: str) -> list[Any]:
        return list(dict.fromkeys(self[name].tolist()))

    def take(self, rows: NDArray[Any]) -> "Table":
        return replace(
            self,
            columns=tuple(replace(column, values=column.values[rows]) for column in self.columns),
            marks=tuple(replace(mark, where=mark.where[rows]) for mark in self.marks),
        )

    def part(self, name: str, value: object) -> "Table":
        """The rows with one value of a column, without that column."""
        return self.take(self[name] == value).without(name)

    def only(self, *names: str) -> "Table":
        return replace(
            self,
            columns=tuple(self.column(name) for name in names),
            axes=tuple(name for name in self.axes if name in names),
            marks=tuple(mark for mark in self.marks if mark.column in names),
        )

    def without(self, *names: str) -> "Table":
        return self.only(*(name for name in self.names if name not in names))

    def with_decimals(self, names: Sequence[str], decimals: Sequence[int]) -> "Table":
        columns = (
            replace(column, decimals=max(decimals), row_decimals=tuple(decimals))
            if column.name in names
            else column
            for column in self.columns
        )
        return replace(self, columns=tuple(columns))

    def _fields(self) -> list[Column]:
        named = [mark for mark in self.marks if mark.name]
        if not named:
            return list(self.columns)
        flags = np.full(len(self), "", dtype=object)
        for mark in named:
            prefix = "" if sum(other.name == mark.name for other in named) == 1 else f"{mark.column}:"
            flags[mark.where] += f" {prefix}{mark.name}"
        return [*self.columns, Column("marks", labels([flag[1:] for flag in flags]), "")]

    def rows(self) -> list[dict[str, float | str | None]]:
        """The cells as printed, keyed as in the CSV. A cell with no permitted value is None."""
        fields = self._fields()
        return [
            {field.name: value if value == value else None for field, value in zip(fields, row)}
            for row in zip(*(field.printed.tolist() for field in fields))
        ]

    def to_csv(self) -> str:
        fields = self._fields()
        cells = [field.digits() if field.numeric else _csv_fields(field.values.tolist()) for field in fields]
        return "\n".join([",".join(field.name for field in fields), *map(",".join, zip(*cells)), ""])


def _csv_fields(texts: list[str]) -> list[str]:
    fields = {text: csv_field(text) for text in set(texts)}
    return [fields[text] for text in texts]


def labels(values: Sequence[Label]) -> NDArray[Any]:
    array = np.empty(len(values), dtype=object)
    array[:] = values
    return array
