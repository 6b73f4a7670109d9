"""Compares given values with a regenerated table, cell by cell, and says which way each difference leans."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from manualgen.base.tolerance import Tolerance
from manualgen.content.table import Column, Table

Where = Mapping[str, float | str]


# For values that are not limits: a centre stated too low is unsafe. Any other is unsafe either way.
_UNSAFE_IF_LOW = ("vcg", "vcg_untrimmed_ends")


@dataclass(frozen=True)
class ComparedCell:
    """NaN is a cell with no permitted value."""

    where: Where
    column: str
    submitted: float
    regenerated: float
    unsafe: bool = False
    differs: bool = False

    @property
    def excess(self) -> float:
        return self.submitted - self.regenerated

    @property
    def severity(self) -> float:
        if math.isnan(self.excess):
            return math.inf
        return abs(self.excess) / max(abs(self.regenerated), 1e-9)


def compared(where: Where, column: Column, row: int, submitted: float, tolerance: Tolerance) -> ComparedCell:
    """A value that prints as ours does is never a difference."""
    exact, printed = float(column.values[row]), float(column.printed[row])
    if math.isnan(exact) or math.isnan(submitted):
        # Some programs print a zero where nothing is permitted.
        nothing = math.isnan(submitted) or (submitted == 0 and column.rounding == "down")
        return ComparedCell(
            where, column.name, submitted, printed, unsafe=not nothing, differs=nothing != math.isnan(exact)
        )
    allowed = max(tolerance.share * abs(exact), tolerance.amount) + 1e-9
    differs = abs(submitted - exact) > allowed and abs(submitted - printed) > 1e-9
    if column.rounding == "nearest" and column.name not in _UNSAFE_IF_LOW:
        return ComparedCell(where, column.name, submitted, printed, differs, differs)
    return ComparedCell(
        where,
        column.name,
        submitted,
        printed,
        differs and (submitted > exact) == (column.rounding == "down"),
        differs,
    )


def key_of(values: Iterable[float | str]) -> tuple[float | str, ...]:
    return tuple(value if isinstance(value, str) else round(value, 5) + 0.0 for value in values)


def rows_by(table: Table, axes: Iterable[str]) -> dict[tuple[float | str, ...], int]:
    return {key_of(values): row for row, values in enumerate(zip(*(table[axis].tolist() for axis in axes)))}


@dataclass
class Comparison:
    table: str
    cells: list[ComparedCell] = field(default_factory=list)
    # Each with the reason.
    unchecked: list[tuple[ComparedCell, str]] = field(default_factory=list)
    tolerances: dict[str, str] = field(default_factory=dict)

    @property
    def differences(self) -> list[ComparedCell]:
        """The worst unsafe one first."""
        return sorted(
            (cell for cell in self.cells if cell.differs),
            key=lambda cell: (not cell.unsafe, -cell.severity, -abs(cell.submitted)),
        )

    @property
    def passed(self) -> bool:
        return bool(self.cells) and not self.differences and not self.unchecked
