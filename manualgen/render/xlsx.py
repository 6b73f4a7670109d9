"""A Document as a workbook: its text on the first sheet, and a sheet for each section that has a table."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np
from openpyxl.utils import get_column_letter

from manualgen.base.numeric import Array, nearest
from manualgen.content.chart import Chart
from manualgen.content.document import Document, Fact, Facts, Index, Prose, Section
from manualgen.content.table import Column, Table, labels
from manualgen.content.text import Label, Text
from manualgen.render.cells import Book, Worksheet, lines_needed, number_format, text_width
from manualgen.render.grid import Grid, GridColumn, grid_of
from manualgen.render.wording import Wording
from manualgen.render.xlsx_chart import add_chart_sheets

_FIRST_ROW = 4
# Widths are in Excel's character units.
_PROSE_WIDTH = 95
_WIDEST_PAGE = 220


def workbook(document: Document, say: Wording) -> bytes:
    """The document as the bytes of an .xlsx file."""
    writer = _Writer(document, say)
    for section in document.walk():
        writer.add(section)
    return writer.finish()


def _rejoined(blocks: Sequence[Prose | Facts | Table]) -> list[Prose | Facts | Table]:
    """The blocks, with the parts of a table that was cut up to fit a page joined side by side."""
    joined: list[Prose | Facts | Table] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if (
            isinstance(last, Table)
            and isinstance(block, Table)
            and not block.across
            and block.columns[0] is last.columns[0]
        ):
            further = [column for column in block.columns if column.name not in last.names]
            joined[-1] = replace(last, columns=(*last.columns, *further))
        else:
            joined.append(block)
    return joined


def _index_table(index: Index) -> Table:
    """The index as a table, naming each section by its title."""
    cells: dict[str, list[Label]] = {"clause": [], "item": [], "part": []}
    for clause, subject, answer in index.entries:
        cells["clause"].append(clause)
        cells["item"].append(subject)
        cells["part"].append(answer.title if isinstance(answer, Section) else answer)
    columns = (Column(name, labels(values), Text(f"column.{name}")) for name, values in cells.items())
    return Table("checklist", tuple(columns))


class _Writer:
    """Writes a document's sections into a workbook, one by one."""

    def __init__(self, document: Document, say: Wording) -> None:
        self.say = say
        self.book = Book(document.imprint, say(document.title), say)
        self.notes = self.book.sheet(
            say.languages[0](Text("heading.notes")), say(document.title), [45, 28, 22]
        )
        self.charts: list[tuple[str, Chart]] = []
        imprint = document.imprint
        cover = (Fact(Text("fact.ship_name"), imprint.ship_name), *imprint.identification)
        opening = Prose(document.subtitle), Facts(cover), Prose(Text("cover.not_approved"), "warning")
        self.notes_row = self._write_blocks(self.notes, _FIRST_ROW, opening)
        if imprint.history:
            issues = [
                Fact(f"{say(Text('cover.revision'))} {say(name)}: {say(what)}", date)
                for name, date, what in imprint.history
            ]
            self.notes_row = self._write_blocks(self.notes, self.notes_row + 1, [Facts(tuple(issues))])

    def add(self, section: Section) -> None:
        """Writes a section on a sheet of its own if it has a table, and otherwise on the first sheet."""
        for chart in section.blocks:
            if isinstance(chart, Chart) and chart.curves and not chart.to_scale:
                self.charts.append((self.say(section.title), chart))
        blocks = [block for block in section.blocks if isinstance(block, Prose | Facts | Table)]
        blocks += [_index_table(block) for block in section.blocks if isinstance(block, Index)]
        parts = [grid_of(block) if isinstance(block, Table) else block for block in _rejoined(blocks)]
        if any(isinstance(part, Grid) for part in parts):
            self._own_sheet(section, parts)
        elif parts:
            self.book.put(self.notes, self.notes_row + 1, 1, self.say(section.title), "heading")
            self.notes_row = self._write_blocks(self.notes, self.notes_row + 2, parts)

    def finish(self) -> bytes:
        if self.charts:
            add_chart_sheets(self.book, self.charts)
        return self.book.to_bytes()

    def _own_sheet(self, section: Section, blocks: Sequence[Prose | Facts | Grid]) -> None:
        grids = [block for block in blocks if isinstance(block, Grid)]
        needed = [
            [self._width(column, is_narrow=section.landscape) for column in grid.columns] for grid in grids
        ]
        widths = [max(each) for each in zip_longest(*needed, fillvalue=0.0)]
        widths += [11.0] * int(max(0, _PROSE_WIDTH - sum(widths)) / 11)
        # A table name with a space in it is meant for a reader; any other is a code.
        name = grids[0].table.name if " " in grids[0].table.name else self.say.languages[0](section.title)
        # A very wide table prints on several pages, each repeating its first columns: text keeps clear of them.
        repeated_columns = len(grids[0].keys) if sum(widths) > _WIDEST_PAGE and not section.landscape else 0
        sheet = self.book.sheet(
            name,
            self.say(section.title),
            widths,
            landscape=section.landscape or sum(widths) > 150,
            first=repeated_columns + 1,
        )
        if repeated_columns:
            sheet.page_setup.fitToWidth = int(sum(widths) / 130) + 1
            sheet.print_title_cols = f"A:{get_column_letter(repeated_columns)}"
        self._write_blocks(sheet, _FIRST_ROW, blocks, repeated_columns + 1)

    def _width(self, column: GridColumn, *, is_narrow: bool) -> float:
        """The width that a column needs, in Excel's character units. `is_narrow` keeps a wide form on one page."""
        source = column.column
        heading = "" if column.across else self.say(source.heading, "\n")
        least = max((text_width(word) for word in heading.split()), default=0)
        if source.numeric:
            widest = max(map(len, source.digits()), default=0) + max(map(len, column.signs), default=0) + 1
        else:
            widest = max((text_width(self.say(label, "\n")) for label in set(column.labels())), default=0)
        if is_narrow:
            return min(max(widest, min(least, 8), 4) + 1.5, 44.0)
        return min(max(widest, min(least, 16), 6) + 2.0, 50.0)

    def _write_blocks(
        self, sheet: Worksheet, row: int, blocks: Sequence[Prose | Facts | Grid], first: int = 1
    ) -> int:
        """Writes the blocks from `row` down, with prose starting in column `first`. Returns the next free row."""
        right_edges = np.cumsum([dimension.width for dimension in sheet.column_dimensions.values()])
        span = min(int(np.searchsorted(right_edges, _PROSE_WIDTH)) + 1, len(right_edges))
        for block in blocks:
            if isinstance(block, Prose):
                for number, versions in enumerate(self.say.paragraphs(block.text), 1):
                    lead = {"steps": f"{number}. ", "bullets": "• "}.get(block.style, "")
                    style = "warning" if block.style == "warning" else "prose"
                    self.book.paragraph(sheet, row, lead + "\n".join(versions), style, span, first)
                    row += 1
            elif isinstance(block, Facts):
                row = self._facts(sheet, row, block, right_edges) + 1
            else:
                # The headings of a sheet's only table stay in view, if they are near the top.
                is_only_table = sum(isinstance(each, Grid) for each in blocks) == 1
                if is_only_table and row <= _FIRST_ROW + 3:
                    sheet.freeze_panes = sheet.cell(row + 2, len(block.keys) + 1)
                    sheet.print_title_rows = f"{row}:{row + 1}"
                row = self._table(sheet, row, block, span, first) + 1
        return row

    def _facts(self, sheet: Worksheet, row: int, block: Facts, right_edges: Array) -> int:
        """Writes a fact to a row, and returns the next free row. Label and value each span several columns."""
        labels_end = int(np.searchsorted(right_edges, 30)) + 1
        values_end = (
            labels_end + 1 + int(np.searchsorted(right_edges[labels_end:] - right_edges[labels_end - 1], 14))
        )
        for fact in block.facts:
            self.book.paragraph(sheet, row, self.say(fact.label), "text", labels_end)
            label_height = sheet.row_dimensions[row].height
            span = values_end - labels_end
            if isinstance(fact.value, Text | str):
                self.book.paragraph(sheet, row, self.say(fact.value), "text", span, labels_end + 1)
            else:
                # The empty paragraph merges the cells that the number goes in.
                self.book.paragraph(sheet, row, "", "text", span, labels_end + 1)
                value = None if math.isnan(fact.value) else nearest(fact.value, fact.decimals)
                self.book.put(sheet, row, labels_end + 1, value, "number", number_format(fact.decimals))
            self.book.put(sheet, row, values_end + 1, fact.unit or None, "text")
            sheet.row_dimensions[row].height = max(label_height, sheet.row_dimensions[row].height)
            row += 1
        return row

    def _table(self, sheet: Worksheet, row: int, grid: Grid, span: int, first: int) -> int:
        """Writes a table with its footnotes, and returns the next free row."""
        row = write_grid(self.book, sheet, row, grid)
        for mark in grid.legend:
            self.book.paragraph(sheet, row, f"{mark.symbol}   {self.say(mark.meaning)}", "prose", span, first)
            row += 1
        return row


def write_grid(book: Book, sheet: Worksheet, row: int, grid: Grid) -> int:
    """Writes two rows of headings, then the cells. Returns the next free row."""
    say = book.say
    heading_lines = 1
    for number, item in enumerate(grid.columns, 1):
        source = item.column
        if item.across and grid.across:
            axis_value, decimals = item.across
            book.put(sheet, row, number, None, "column")
            book.put(sheet, row + 1, number, axis_value, "column", number_format(decimals))
        else:
            heading = book.put(sheet, row, number, say(source.heading, "\n"), "column")
            book.put(sheet, row + 1, number, source.unit or None, "column")
            width = sheet.column_dimensions[heading.column_letter].width
            heading_lines = max(heading_lines, lines_needed(heading.value, 0.8 * width))
        _write_cells(book, sheet, row + 2, number, item, grid.bold_rows)
    if grid.across:
        first = len(grid.keys) + 1
        sheet.merge_cells(
            start_row=row, end_row=row, start_column=first, end_column=first + min(len(grid.body), 8) - 1
        )
        value = grid.body[0].column
        heading = Text(
            "common.across",
            value=value.heading,
            unit=value.unit,
            axis=grid.across.heading,
            axis_unit=grid.across.unit,
        )
        book.put(sheet, row, first, say(heading, "\n"), "column")
    sheet.row_dimensions[row].height = 12.5 * heading_lines + 4
    return row + 2 + len(grid.columns[0].signs)


def _write_cells(
    book: Book, sheet: Worksheet, first_row: int, column: int, item: GridColumn, bold_rows: frozenset[int]
) -> None:
    """Writes one column of a grid. NaN and empty text leave the cell empty."""
    source = item.column
    if source.numeric:
        for offset, (value, sign) in enumerate(zip(source.printed.tolist(), item.signs)):
            style = "bold_number" if offset in bold_rows else "number"
            decimals = source.row_decimals[offset] if source.row_decimals else source.decimals
            shown = None if math.isnan(value) else value
            book.put(sheet, first_row + offset, column, shown, style, number_format(decimals, sign))
    else:
        for offset, label in enumerate(item.labels()):
            style = "bold_text" if offset in bold_rows else "text"
            book.put(sheet, first_row + offset, column, book.say(label, "\n") or None, style)
