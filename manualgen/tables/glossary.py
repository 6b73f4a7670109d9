"""Columns of a table, with the unit and the decimals that their quantities are declared with."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Indices, Rounding, decimals_for, floats
from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Label, Text
from manualgen.limits.stability import KG_CRITERIA
from manualgen.ship.quantities import QUANTITIES, Quantity, quantity

# The KG limit under one criterion alone is a column with that criterion's name.
CRITERION_LIMITS = {
    each.name: replace(
        quantity("max_kg"),
        name=each.name,
        headings=QUANTITIES[each.name].headings if each.name in QUANTITIES else each.name,
    )
    for each in KG_CRITERIA
}


def column_quantity(name: str) -> Quantity:
    """The quantity in the column with this name."""
    if name in CRITERION_LIMITS:
        return CRITERION_LIMITS[name]
    return quantity(name)


def holds_numbers(name: str) -> bool:
    """Whether the column with this name holds numbers rather than words."""
    return name in CRITERION_LIMITS or (name in QUANTITIES and QUANTITIES[name].unit is not None)


def numbers(name: str, values: ArrayLike, rounding: Rounding | None = None, name_in_csv: str = "") -> Column:
    """A column of the named quantity, with values in that quantity's unit.

    Round a maximum "down" and a minimum "up", so that the printed limit is on the safe side. Without `rounding`, it
    is rounded as the quantity is declared.
    """
    declared = column_quantity(name)
    return Column(
        name_in_csv or name,
        floats(values),
        Text(f"column.{name}"),
        declared.unit or "",
        declared.decimals,
        rounding or declared.rounding,
    )


def axis(name: str, values: ArrayLike) -> Column:
    """A column of values that were asked for, which are printed as they were given."""
    column = numbers(name, values)
    return replace(column, decimals=decimals_for(column.values, column.decimals))


def repeated(column: Column, rows: Indices) -> Column:
    """The column with its values taken at these row numbers, which may repeat."""
    return replace(column, values=column.values[rows])


def words(name: str, values: Sequence[Label] | np.ndarray, vocabulary: str = "") -> Column:
    """A column of text. With `vocabulary`, the values are keys into that section of the wording."""
    if isinstance(values, np.ndarray):
        array = values.astype(object)
    else:
        array = labels([str(value) if isinstance(value, StrEnum) else value for value in values])
    return Column(name, array, Text(f"column.{name}"), vocabulary=vocabulary)


def records(name: str, names: str, rows: Sequence[Sequence[Any]], bold: Iterable[int] = ()) -> Table:
    """A table written row by row. `names` are the columns' names, with spaces between; `bold` are row numbers.

    A column holds numbers if its name is that of a quantity, and text otherwise.
    """
    columns = []
    for index, column_name in enumerate(names.split()):
        values = labels([row[index] for row in rows])
        if holds_numbers(column_name):
            columns.append(numbers(column_name, values))
        else:
            columns.append(words(column_name, values))
    return Table(name, tuple(columns), axes=(columns[0].name,), bold_rows=frozenset(bold))
