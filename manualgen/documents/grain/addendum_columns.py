"""Tables of the addendum whose columns appear nowhere else."""

from collections.abc import Sequence
from typing import Any

from manualgen.base.numeric import floats
from manualgen.content.table import Column, Table
from manualgen.content.text import Text


def figures(name: str, columns: dict[str, tuple[str, int]], rows: Sequence[Sequence[Any]]) -> Table:
    """A table of numbers. `columns` gives the unit and the decimals of each, by its key in `addendum_column`."""
    made = tuple(
        Column(key, floats([row[index] for row in rows]), Text(f"addendum_column.{key}"), unit, decimals)
        for index, (key, (unit, decimals)) in enumerate(columns.items())
    )
    return Table(name, made, axes=(made[0].name,))


def in_metres(*keys: str) -> dict[str, tuple[str, int]]:
    """Columns of lengths, to the millimetre."""
    return dict.fromkeys(keys, ("m", 3))
