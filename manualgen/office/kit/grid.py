"""Working in columns, for steps that are repeated along the ship or over a list of weights."""

from collections.abc import Iterable
from dataclasses import dataclass

from manualgen.content.text import Text
from manualgen.office.kit.formulas import NONE, Working, cell_range, reference, write_formula
from manualgen.render.xlsx.cells import Worksheet


@dataclass(frozen=True)
class WorkingColumn:
    """A column of working cells. Its rows count from 0."""

    sheet: Worksheet
    top: int
    number: int
    rows: int

    def __getitem__(self, row: int) -> str:
        return reference(self.sheet, self.top + row, self.number)

    @property
    def all(self) -> str:
        """The range of the whole column, such as $C$4:$C$40."""
        return self.part(range(self.rows))

    def part(self, rows: range) -> str:
        """The range of some of its rows."""
        return cell_range(self.sheet, self.top + rows.start, self.number, len(rows))


class WorkingGrid:
    """Columns of equal length, written from left to right under a title."""

    def __init__(self, working: Working, sheet: Worksheet, top: int, rows: int) -> None:
        self.working = working
        self.rows = range(rows)
        self._sheet, self._top, self._written = sheet, top, 0

    def add(self, name: str, expressions: Iterable[str]) -> WorkingColumn:
        """Writes a column. A cell whose expression fails holds NONE."""
        column = self._next()
        self._written += 1
        book = self.working.book
        book.put(self._sheet, self._top - 1, column.number, name, "column")
        for row, expression in zip(self.rows, expressions, strict=True):
            write_formula(book, self._sheet, self._top + row, column.number, f"IFERROR({expression},{NONE})")
        return column

    def running(self, name: str, increments: Iterable[str]) -> WorkingColumn:
        """Writes a column that starts at zero. There is an increment for each row but the first."""
        own = self._next()
        return self.add(name, ["0", *(f"{own[row]}+{each}" for row, each in enumerate(increments))])

    def _next(self) -> WorkingColumn:
        return WorkingColumn(self._sheet, self._top, self._written + 1, len(self.rows))


class Grids:
    """The hidden sheet that holds the grids, one under another."""

    def __init__(self, working: Working) -> None:
        self.working = working
        self._sheet = working.new_sheet(Text("office.working_columns"), [14.0] * 40, landscape=True)
        self._sheet.sheet_state = "hidden"
        self._row = 4

    def new(self, title: str, rows: int) -> WorkingGrid:
        """Starts a grid, headed by the working's topic and the title."""
        self.working.book.put(self._sheet, self._row, 1, f"{self.working.topic}: {title}", "heading")
        grid = WorkingGrid(self.working, self._sheet, self._row + 2, rows)
        self._row += rows + 3
        return grid
