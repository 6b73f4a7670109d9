"""What looks like a slip in a table, and which readings of the table rest on it."""

import json
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.ship.curves import Tabulated


@dataclass(frozen=True)
class Suspect:
    """Values that are probably wrong. A result that reads them gets no pass, until they are corrected or confirmed."""

    # It names the place and the cause.
    message: str
    # The row of the file that the message names, for `confirmed`. None where the whole table is suspect.
    row: int | str | None = None
    # The block, by its trim; and the keys of the sound rows on either side. Each value between those reads it.
    trim: float | None = None
    between: tuple[float, float] = (-np.inf, np.inf)
    # None for every column.
    columns: tuple[str, ...] | None = None

    @property
    def cure(self) -> str:
        """What the user adds to the table's settings, to say that it is right."""
        return (
            'confirmed = "all"'
            if self.row is None
            else f"confirmed = [{json.dumps(self.row, ensure_ascii=False)}]"
        )

    def is_read(
        self, table: Tabulated, trim: float, least: Array, most: Array, names: Collection[str]
    ) -> Mask:
        """For each range of the table's key: whether reading these columns there, at this trim, needs a suspect."""
        in_block = self.trim is None or self.trim in dict(table.neighbours(trim))
        in_columns = self.columns is None or not set(self.columns).isdisjoint(names)
        return (in_block and in_columns) & (most > self.between[0] + 1e-9) & (least < self.between[1] - 1e-9)


def in_rows(
    table: Tabulated,
    trim: float,
    rows: tuple[int, int],
    columns: list[int] | None,
    cause: str,
    named_row: int | None = None,
) -> list[Suspect]:
    """The suspect that is these rows of a block, first to last; or none, if its named row is confirmed.

    The message names the place of `named_row`, by default the first, in the first of the columns.
    """
    block = table.blocks[trim]
    cell = rows[0] if named_row is None else named_row, columns[0] if columns else None
    number, is_confirmed = block.file_row(*cell)
    if is_confirmed:
        return []
    keys = [-np.inf, *block.at.tolist(), np.inf]
    names = tuple(table.names[each] for each in columns) if columns else None
    return [
        Suspect(f"{block.place(*cell)}: {cause}", number, trim, (keys[rows[0]], keys[rows[1] + 2]), names)
    ]


def in_block(table: Tabulated, trim: float, columns: list[int] | None, cause: str) -> list[Suspect]:
    """As `in_rows`, for every row of a block."""
    return in_rows(table, trim, (0, len(table.blocks[trim].at) - 1), columns, cause)
