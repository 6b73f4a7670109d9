"""Builds formulas that never show an error.

A value that does not exist is the text NONE. Arithmetic on it fails, and every working cell turns failure
back into NONE, so it spreads to all that depends on it. SUM, MIN and MAX skip text, so they are fed with +0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from openpyxl.utils import get_column_letter, quote_sheetname

from manualgen.content.text import Label, Text
from manualgen.render.cells import Book, Worksheet, number_format

DASH = "–"
NONE = f'"{DASH}"'
_FIRST_ROW = 6


def reference(sheet: Worksheet, row: int, column: int) -> str:
    return f"{quote_sheetname(sheet.title)}!${get_column_letter(column)}${row}"


def area(sheet: Worksheet, row: int, column: int, rows: int, columns: int = 1) -> str:
    return f"{reference(sheet, row, column)}:${get_column_letter(column + columns - 1)}${row + rows - 1}"


@dataclass(frozen=True)
class Bracket:
    """The cells that hold the places on an axis on each side of a value, and its share of the way."""

    lower: str
    upper: str
    share: str


FIRST = Bracket("1", "1", "0")


@dataclass(frozen=True)
class Lookup:
    """A reference table: blocks of equal length, one under another, whose first column is their axis."""

    sheet: Worksheet
    names: tuple[str | float, ...]
    rows: int
    blocks: int = 1

    def column(self, name: str | float, first: int = 0, rows: int = 0) -> str:
        return area(
            self.sheet, _FIRST_ROW + first, self.names.index(name) + 1, rows or self.rows * self.blocks
        )

    def axis(self, name: str) -> str:
        return self.column(name, rows=self.rows)

    @property
    def across(self) -> str:
        """The headings that are numbers."""
        first = sum(isinstance(name, str) for name in self.names)
        return area(self.sheet, _FIRST_ROW - 1, first + 1, 1, len(self.names) - first)

    @property
    def body(self) -> str:
        first = sum(isinstance(name, str) for name in self.names)
        return area(self.sheet, _FIRST_ROW, first + 1, self.rows * self.blocks, len(self.names) - first)


class Working:
    """The sheet of intermediate steps, one to a row."""

    def __init__(self, book: Book) -> None:
        self.book, self.row, self.topic = book, 3, ""
        self.sheet = self.new_sheet(Text("office.working"), [44, 30, 16])

    def new_sheet(self, title: Text, widths: list[float], landscape: bool = False) -> Worksheet:
        sheet = self.book.sheet(self.book.say.languages[0](title), self.book.say(title), widths, landscape)
        sheet.protection.sheet = True
        sheet.protection.formatColumns = sheet.protection.formatRows = False
        return sheet

    def words(self, label: Label) -> str:
        """As a literal; Excel allows 255 characters in each piece."""
        text = self.book.say(label)
        return "&".join(
            '"' + text[i : i + 120].replace('"', '""') + '"' for i in range(0, max(len(text), 1), 120)
        )

    def let(self, name: str, expression: str) -> str:
        self.row += 1
        self.book.put(self.sheet, self.row, 1, self.topic, "small")
        self.book.put(self.sheet, self.row, 2, name, "small")
        self.book.put(self.sheet, self.row, 3, None, "number").value = f"=IFERROR({expression},{NONE})"
        return reference(self.sheet, self.row, 3)

    def number(self, name: str, cell: str, least: float = -math.inf) -> str:
        """An input; NONE if it is empty, text or too small."""
        valid = f"ISNUMBER({cell})" if least == -math.inf else f"AND(ISNUMBER({cell}),{cell}>={least})"
        return self.let(name, f"IF({valid},{cell},{NONE})")

    def bracket(self, name: str, value: str, axis: str, slack: float = 1e-6) -> Bracket:
        inside = f"AND({value}+{slack}>=MIN({axis}),{value}-{slack}<=MAX({axis}))"
        lower = self.let(
            f"{name}: below", f"IF({inside},MATCH(MAX({value}+1E-9,MIN({axis})),{axis},1),{NONE})"
        )
        upper = self.let(
            f"{name}: above", f"MIN({lower}+IF({value}-INDEX({axis},{lower})>1E-7,1,0),COUNT({axis}))"
        )
        low, high = f"INDEX({axis},{lower})", f"INDEX({axis},{upper})"
        return Bracket(
            lower,
            upper,
            self.let(f"{name}: share", f"IF({upper}-{lower}=0,0,({value}-{low})/({high}-{low}))"),
        )

    def along(self, name: str, values: str, at: Bracket) -> str:
        return self.let(
            name, f"INDEX({values},{at.lower})*(1-{at.share})+INDEX({values},{at.upper})*{at.share}"
        )

    def read(
        self, name: str, table: Lookup, block: Bracket, row: Bracket, column: Bracket | None = None
    ) -> str:
        """Linear in each direction. `name` is the column, unless one is given by a bracket."""
        terms = [f"{cell}*{weight}" for cell, weight in _corners(name, table, block, row, column)]
        return self.let(name, "+".join(terms))

    def lowest(self, name: str, table: Lookup, block: Bracket, row: Bracket, column: Bracket) -> str:
        return self.let(
            name, f"MIN({','.join(f'{cell}+0' for cell, _ in _corners(name, table, block, row, column))})"
        )

    def table(
        self,
        title: Text,
        names: Sequence[str | float],
        headings: Sequence[Label | float],
        rows: Sequence[Sequence[float | str]],
        decimals: Sequence[int],
        blocks: int = 1,
    ) -> Lookup:
        book = self.book
        sheet = self.new_sheet(title, [11.0] * len(names), landscape=len(names) > 9)
        for column, heading in enumerate(headings, 1):
            book.put(
                sheet,
                _FIRST_ROW - 1,
                column,
                heading if isinstance(heading, float) else book.say(heading, "\n"),
                "column",
                "0.0##",
            )
        forms = [number_format(each) for each in decimals]
        for number, row in enumerate(rows, _FIRST_ROW):
            for column, (value, form) in enumerate(zip(row, forms), 1):
                book.put(sheet, number, column, value if value == value else DASH, "number", form)
        sheet.row_dimensions[_FIRST_ROW - 1].height = 38 * len(book.say.languages)
        sheet.freeze_panes, sheet.print_title_rows = (
            sheet.cell(_FIRST_ROW, 3),
            f"{_FIRST_ROW - 1}:{_FIRST_ROW - 1}",
        )
        sheet.page_setup.fitToWidth = 1 + len(names) // 16
        return Lookup(sheet, tuple(names), len(rows) // blocks, blocks)


def _corners(
    name: str, table: Lookup, block: Bracket, row: Bracket, column: Bracket | None
) -> list[tuple[str, str]]:
    def sides(at: Bracket) -> list[tuple[str, str]]:
        return (
            [(at.lower, "1")]
            if at.lower == at.upper
            else [(at.lower, f"(1-{at.share})"), (at.upper, at.share)]
        )

    values = table.body if column else table.column(name)
    return [
        (f"INDEX({values},({b}-1)*{table.rows}+{r},{c})", f"{wb}*{wr}*{wc}")
        for (b, wb), (r, wr), (c, wc) in product(sides(block), sides(row), sides(column or FIRST))
    ]


def first_of(cases: Sequence[tuple[str, str]], otherwise: str) -> str:
    """The result of the first condition that holds."""
    return "".join(f"IF({condition},{result}," for condition, result in cases) + otherwise + ")" * len(cases)


def missing(*cells: str) -> str:
    return f"COUNT({','.join(cells)})<{len(cells)}"


def added(terms: Sequence[str]) -> str:
    return "+".join(terms) or "0"
