"""What the holds, the tanks and the other weights have in common: a weight in cells, and tables by space."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.content.text import Label, Text
from manualgen.office.kit.formulas import Lookup, Working
from manualgen.office.model.limits import column_heading

Rows = list[list[float | str]]


@dataclass(frozen=True)
class WeightCells:
    """Cells or expressions for one weight. Positions are in m forward of the aft perpendicular."""

    mass: str  # t
    lcg: str
    vcg: str  # m
    aft: str
    fore: str
    tcg: str = "0"  # m
    fsm: str = "0"  # t m
    grain_moment: str = "0"  # t m


@dataclass(frozen=True)
class FurtherWeight:
    """A weight that is not typed, but follows from the entries."""

    name: Label
    load: WeightCells


@dataclass(frozen=True)
class SpaceTables:
    """Several spaces' tables on one sheet."""

    table: Lookup
    # For each space, its first row and its row count. The key is a tank's name, or the id of a capacity and Ends.
    spans: dict[object, tuple[int, int]]

    def column(self, space: object, name: str) -> str:
        """The range of one column of one space's table."""
        return self.table.column(name, *self.spans[space])


def space_tables(
    working: Working, title: Text, space: str, names: Sequence[str], parts: dict[object, Rows]
) -> SpaceTables:
    """Writes the sheet. Each row starts with its space's name, and `space` is "hold" or "tank"."""
    parts = {key: rows for key, rows in parts.items() if rows}
    starts = np.cumsum([0, *map(len, parts.values())]).tolist()
    headings = [Text(f"column.{space}"), *map(column_heading, names)]
    table = working.table(
        title,
        (space, *names),
        headings,
        [row for rows in parts.values() for row in rows],
        [3] * len(headings),
    )
    table.sheet.column_dimensions["A"].width = 24
    working.book.put(table.sheet, 3, 1, working.book.say(Text(f"office.{space}_table_note")), "small")
    return SpaceTables(table, {key: (start, len(rows)) for (key, rows), start in zip(parts.items(), starts)})
