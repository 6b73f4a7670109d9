"""Compares given values with a regenerated table, cell by cell, and says which way each difference leans."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from manualgen.content.table import Column, Table
from manualgen.errors import InputError
from manualgen.tables.kg_limits import CRITERIA

Where = Mapping[str, float | str]


@dataclass(frozen=True)
class Tolerance:
    """The greater of a share of the regenerated value and an amount in its own unit."""

    share: float = 0.0
    amount: float = 0.0

    @staticmethod
    def parsed(text: str) -> "Tolerance":
        try:
            number = float(text.strip().removesuffix("%"))
        except ValueError:
            number = math.nan
        if not 0 <= number < 1e9:
            raise InputError(
                f'--tolerance: "{text}" is neither a percentage such as 0.5% nor an amount such as 0.02.'
            )
        return Tolerance(share=number / 100) if text.strip().endswith("%") else Tolerance(amount=number)

    def shown(self, unit: str) -> str:
        parts = [f"{100 * self.share:g} %"] * bool(self.share) + [f"{self.amount:g} {unit}"] * bool(
            self.amount or not self.share
        )
        return " / ".join(parts)


# IACS UR L5. It has none for hold masses.
DEFAULT_TOLERANCES = {
    "moment": Tolerance(0.05),
    "angle": Tolerance(amount=1),
    "volume": Tolerance(0.02),
    "lcg": Tolerance(0.01, 0.5),
    **dict.fromkeys(("heeling_moment", "heeling_moment_untrimmed_ends"), Tolerance(0.05)),
    **dict.fromkeys(("max_kg", "min_gm", "vcg", *CRITERIA), Tolerance(0.01, 0.05)),
    **dict.fromkeys(("sea_max", "sea_min", "harbour_max", "harbour_min"), Tolerance(0.005, 1)),
}
# For values that are not limits: a centre stated too low is unsafe. Any other is unsafe either way.
_UNSAFE_IF_LOW = ("vcg", "vcg_untrimmed_ends")


@dataclass(frozen=True)
class Cell:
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


def compared(where: Where, column: Column, row: int, submitted: float, tolerance: Tolerance) -> Cell:
    """A value that prints as ours does is never a difference."""
    exact, printed = float(column.values[row]), float(column.printed[row])
    if math.isnan(exact) or math.isnan(submitted):
        # Some programs print a zero where nothing is permitted.
        nothing = math.isnan(submitted) or (submitted == 0 and column.rounding == "down")
        return Cell(
            where, column.name, submitted, printed, unsafe=not nothing, differs=nothing != math.isnan(exact)
        )
    allowed = max(tolerance.share * abs(exact), tolerance.amount) + 1e-9
    differs = abs(submitted - exact) > allowed and abs(submitted - printed) > 1e-9
    if column.rounding == "nearest" and column.name not in _UNSAFE_IF_LOW:
        return Cell(where, column.name, submitted, printed, differs, differs)
    return Cell(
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
    cells: list[Cell] = field(default_factory=list)
    # Each with the reason.
    unchecked: list[tuple[Cell, str]] = field(default_factory=list)
    tolerances: dict[str, str] = field(default_factory=dict)

    @property
    def differences(self) -> list[Cell]:
        """The worst unsafe one first."""
        return sorted(
            (cell for cell in self.cells if cell.differs),
            key=lambda cell: (not cell.unsafe, -cell.severity, -abs(cell.submitted)),
        )

    @property
    def passed(self) -> bool:
        return bool(self.cells) and not self.differences and not self.unchecked
