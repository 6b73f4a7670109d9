"""Compares given values with a regenerated table, cell by cell, and says whether each difference is unsafe."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from manualgen.base.tolerance import Tolerance
from manualgen.content.table import Column, Table

# The place of a cell: its value on each axis of the table, by the name of the axis.
Where = Mapping[str, float | str]


# For values that are not limits: a centre stated too low is unsafe. Any other is unsafe either way.
_UNSAFE_IF_LOW = ("vcg", "vcg_untrimmed_ends")


@dataclass(frozen=True)
class ComparedCell:
    """A submitted value beside ours, both in the unit of the column. NaN means that nothing is permitted."""

    where: Where
    column: str
    submitted: float
    regenerated: float
    unsafe: bool = False
    differs: bool = False
    # Of a PDF, from 1; otherwise 0.
    page: int = 0

    @property
    def excess(self) -> float:
        """The submitted value less the regenerated one."""
        return self.submitted - self.regenerated

    @property
    def severity(self) -> float:
        """The size of the difference as a share of the regenerated value; infinite if either is NaN."""
        if math.isnan(self.excess):
            return math.inf
        return abs(self.excess) / max(abs(self.regenerated), 1e-9)


def compared(where: Where, column: Column, row: int, submitted: float, tolerance: Tolerance) -> ComparedCell:
    """A submitted value compared with one row of a regenerated column.

    It differs if it is outside the tolerance of the exact value, unless it equals our printed one.
    """
    exact, printed = float(column.values[row]), float(column.printed[row])
    if math.isnan(exact) or math.isnan(submitted):
        # Some programs print a zero where nothing is permitted.
        permits_nothing = math.isnan(submitted) or (submitted == 0 and column.rounding == "down")
        differs = permits_nothing != math.isnan(exact)
        return ComparedCell(
            where, column.name, submitted, printed, unsafe=not permits_nothing, differs=differs
        )
    allowed = max(tolerance.share * abs(exact), tolerance.amount) + 1e-9
    differs = abs(submitted - exact) > allowed and abs(submitted - printed) > 1e-9
    if column.rounding == "nearest" and column.name not in _UNSAFE_IF_LOW:
        unsafe = differs
    elif column.rounding == "down":  # a maximum
        unsafe = differs and submitted > exact
    else:  # a minimum, or a value that must not be understated
        unsafe = differs and submitted <= exact
    return ComparedCell(where, column.name, submitted, printed, unsafe=unsafe, differs=differs)


def key_of(values: Iterable[float | str]) -> tuple[float | str, ...]:
    """Values on the axes as a dictionary key, with numbers rounded so that floating-point noise does not count."""
    return tuple(value if isinstance(value, str) else round(value, 5) + 0.0 for value in values)


def rows_by(table: Table, axes: Iterable[str]) -> dict[tuple[float | str, ...], int]:
    """The index of each row of a table, by the `key_of` its values on these axes."""
    return {key_of(values): row for row, values in enumerate(zip(*(table[axis].tolist() for axis in axes)))}


@dataclass(frozen=True)
class Unread:
    """Numbers in a submitted table that were not read: a column by its heading, some rows, or a fault's message."""

    what: str
    # Of a PDF, from 1; otherwise 0.
    page: int
    # False for a quantity that no limit rests on, such as the wetted surface.
    matters: bool = True


@dataclass
class Comparison:
    """The outcome of comparing one table."""

    table: str
    cells: list[ComparedCell] = field(default_factory=list)
    # The cells that could not be regenerated, each with the reason.
    unchecked: list[tuple[ComparedCell, str]] = field(default_factory=list)
    # As text, by column.
    tolerances: dict[str, str] = field(default_factory=dict)
    unread: list[Unread] = field(default_factory=list)
    # Where the file's titles or headings contradict the settings.
    warnings: list[str] = field(default_factory=list)
    # The name of the ship's case that the table is for, if any.
    case: str | None = None

    @property
    def title(self) -> str:
        """The table, with its case as the command line gives it."""
        return f"{self.table} --case {self.case}" if self.case else self.table

    @property
    def pages(self) -> list[int]:
        """The pages of a PDF that the table is on."""
        places: list[ComparedCell | Unread] = [
            *self.cells,
            *(cell for cell, _ in self.unchecked),
            *self.unread,
        ]
        return sorted({each.page for each in places} - {0})

    @property
    def differences(self) -> list[ComparedCell]:
        """The cells that differ: the unsafe ones first, and the most severe first within each kind."""
        return sorted(
            (cell for cell in self.cells if cell.differs),
            key=lambda cell: (not cell.unsafe, -cell.severity, -abs(cell.submitted)),
        )

    @property
    def passed(self) -> bool:
        """Whether there are cells, and every one was read and checked, and agrees."""
        all_read = not any(each.matters for each in self.unread)
        return bool(self.cells) and all_read and not self.differences and not self.unchecked
