"""A table as it was read: a record for each row, with where each value came from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.inputs.sheets.rows import Row
from manualgen.inputs.table.blocks import DataBlock
from manualgen.ship.table_files import TableFile

_MOST_FAULTS = 25


def _is_missing(value: float | str) -> bool:
    return value == "" if isinstance(value, str) else math.isnan(value)


@dataclass(eq=False)
class Records:
    """One record for each row, or for each cell of a table that runs across an axis. A gap is NaN."""

    label: str
    # By the name of a quantity, and in its unit: a value for each record.
    values: dict[str, list[float | str]] = field(default_factory=dict)
    # For each record: its block, its row, and the column that each name was read from.
    origins: list[tuple[DataBlock, Row, dict[str, int]]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    # The settings that each block was read with.
    settings: dict[DataBlock, TableFile] = field(default_factory=dict)
    # The block and the index of each column that holds something, and whose meaning is not known or not needed.
    unread: list[tuple[DataBlock, int]] = field(default_factory=list)
    # The runs of numbers in the same sheets that are no part of the table, each with the label of its sheet.
    others: list[tuple[str, list[Row]]] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, name: str) -> Array:
        """The values of one quantity as an array."""
        return np.array(self.values[name], dtype=np.float64)

    def place(self, record: int, name: str) -> str:
        """The file, row and column that one value of a record was read from, for messages."""
        block, row, columns = self.origins[record]
        return block.place(row, columns[name]) if name in columns else f"{block.label}, {row.place}"

    def file_row(self, record: int) -> tuple[int | str, bool]:
        """A record's row as the setting `confirmed` names it, and whether that setting does.

        A number alone stands for that row of every sheet and page, so the name says which where there are several.
        """
        block, row, _ = self.origins[record]
        settings = self.settings[block]
        sheet = block.label.partition(", sheet ")[2].strip('"')
        in_full = f"{sheet}, {row.place}" if sheet else row.place
        has_others = any(
            each.label != block.label and given is settings for each, given in self.settings.items()
        )
        is_confirmed = settings.confirmed == "all" or not {row.number, in_full}.isdisjoint(settings.confirmed)
        return in_full if row.page or has_others else row.number, is_confirmed

    def error(self) -> InputError:
        """An error that lists the faults, each once, or the first of them if there are many."""
        faults = list(dict.fromkeys(self.faults))
        listed = faults[:_MOST_FAULTS]
        if len(faults) > _MOST_FAULTS:
            listed.append(f"{self.label}: and {len(faults) - _MOST_FAULTS} more.")
        return InputError(*listed)

    def complete(self, names: Sequence[str]) -> "Records":
        """These same records. Raises InputError if they have a fault, or a gap in one of the named columns."""
        for name in names:
            gaps = [i for i, value in enumerate(self.values[name]) if _is_missing(value)]
            # A faulty cell is NaN too, and must not be reported again as missing.
            if not self.faults:
                self.faults = [f"{self.place(i, name)}: the value is missing." for i in gaps]
        if self.faults:
            raise self.error()
        return self
