"""A submitted table as a workbook, with each cell coloured by its outcome."""

import math

from manualgen.content.text import Text
from manualgen.documents.kit.common import imprint
from manualgen.render.text.wording import Wording
from manualgen.review.submitted.comparison import ComparedCell, Comparison
from manualgen.review.submitted.forms import TABLE_FORMS
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import column_quantity


def _cell_style(cell: ComparedCell) -> str:
    if cell.unsafe:
        return "unsafe"
    return "conservative" if cell.differs else "agrees"


def coloured_workbook(ship: Ship, result: Comparison, say: Wording) -> bytes:
    """An XLSX file: the submitted values on their own grid, coloured by outcome, and ours on a second sheet."""
    from manualgen.render.xlsx.cells import Book, number_format

    styles = [(cell, _cell_style(cell)) for cell in result.cells]
    styles += [(cell, "unchecked") for cell, _ in result.unchecked]
    across = TABLE_FORMS[result.table].across
    axes = [name for name in styles[0][0].where if name != across]

    def row_key(cell: ComparedCell) -> tuple[float | str, ...]:
        return tuple(cell.where.get(name, 0.0) for name in axes)

    def column_key(cell: ComparedCell) -> float | str:
        """Its value across the top, such as its KG; otherwise the name of its quantity."""
        return (
            cell.where[across] if across and cell.column in TABLE_FORMS[result.table].values else cell.column
        )

    rows = sorted({row_key(cell) for cell, _ in styles})
    columns = list(dict.fromkeys(column_key(cell) for cell, _ in styles))
    # KGs are put in rising order, and names keep the order that they have.
    columns = sorted(columns, key=lambda each: each if isinstance(each, float) else 0)
    # The key to the colours is in row 4, the headings are in row 6, and the values start in row 7.
    row_of = {key: number for number, key in enumerate(rows, 7)}
    column_of = {key: number for number, key in enumerate(columns, len(axes) + 1)}
    book = Book(imprint(ship, "review"), say(Text("review.title")), say)
    for which in ("submitted", "regenerated"):
        title = Text(f"column.{which}")
        sheet = book.sheet(
            say.languages[0](title),
            f"{say(title)}: {result.table}",
            [14.0] * (len(axes) + len(columns)),
            landscape=True,
        )
        for number, style in enumerate(("agrees", "unsafe", "conservative", "unchecked"), 1):
            book.put(sheet, 4, number, say(Text(f"review.{style}")), style)
        for number, heading in enumerate([*axes, *columns], 1):
            book.put(sheet, 6, number, heading, "column", '"KG "0.0##' if across == "kg" else "General")
        for key, row in row_of.items():
            for number, value in enumerate(key, 1):
                book.put(sheet, row, number, value, "bold_number")
        for cell, style in styles:
            value = getattr(cell, which)
            form = number_format(column_quantity(cell.column).decimals)
            at = row_of[row_key(cell)], column_of[column_key(cell)]
            book.put(sheet, *at, None if math.isnan(value) else value, style, form)
        sheet.freeze_panes = sheet.cell(7, len(axes) + 1)
        sheet.print_title_rows = "6:6"
    return book.to_bytes()
