"""A Document as a workbook: its text on the first sheet, and a sheet for each section that has a table."""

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
_PROSE_WIDTH = 95
_WIDEST_PAGE = 220


def workbook(document: Document, say: Wording) -> bytes:
    writer = _Writer(document, say)
    for section in document.walk():
        writer.add(section)
    return writer.finish()


def _side_by_side(blocks: Sequence[Prose | Facts | Table]) -> list[Prose | Facts | Table]:
    """A table that was cut up to fit a page is one again."""
    joined: list[Prose | Facts | Table] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if (
            isinstance(last, Table)
            and isinstance(block, Table)
            and not block.across
            and block.columns[0] is last.columns[0]
        ):
            joined[-1] = replace(
                last,
                columns=(*last.columns, *(each for each in block.columns if each.name not in last.names)),
            )
        else:
            joined.append(block)
    return joined


class _Writer:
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
        self.notes_row = self._flow(self.notes, _FIRST_ROW, opening)
        if imprint.history:
            issues = [
                Fact(f"{say(Text('cover.revision'))} {name}: {what}", date)
                for name, date, what in imprint.history
            ]
            self.notes_row = self._flow(self.notes, self.notes_row + 1, [Facts(tuple(issues))])

    def add(self, section: Section) -> None:
        for chart in section.blocks:
            if isinstance(chart, Chart) and chart.curves and not chart.to_scale:
                self.charts.append((self.say(section.title), chart))
        blocks = [block for block in section.blocks if isinstance(block, Prose | Facts | Table)]
        for index in (block for block in section.blocks if isinstance(block, Index)):
            answers = [
                answer.title if isinstance(answer, Section) else answer for _, _, answer in index.entries
            ]
            rows: dict[str, list[Label]] = {
                "clause": [entry[0] for entry in index.entries],
                "item": [entry[1] for entry in index.entries],
                "part": answers,
            }
            blocks.append(
                Table(
                    "checklist",
                    tuple(
                        Column(name, labels(values), Text(f"column.{name}")) for name, values in rows.items()
                    ),
                )
            )
        parts = [grid_of(block) if isinstance(block, Table) else block for block in _side_by_side(blocks)]
        if any(isinstance(part, Grid) for part in parts):
            self._own_sheet(section, parts)
        elif parts:
            self.book.put(self.notes, self.notes_row + 1, 1, self.say(section.title), "heading")
            self.notes_row = self._flow(self.notes, self.notes_row + 2, parts)

    def finish(self) -> bytes:
        if self.charts:
            add_chart_sheets(self.book, self.charts)
        return self.book.to_bytes()

    def _own_sheet(self, section: Section, blocks: Sequence[Prose | Facts | Grid]) -> None:
        grids = [block for block in blocks if isinstance(block, Grid)]
        needed = [[self._width(column) for column in grid.columns] for grid in grids]
        widths = [max(each) for each in zip_longest(*needed, fillvalue=0.0)]
        widths += [11.0] * int(max(0, _PROSE_WIDTH - sum(widths)) / 11)
        name = grids[0].table.name if " " in grids[0].table.name else self.say.languages[0](section.title)
        # A very wide table prints on several pages, each repeating its first columns: text keeps clear of them.
        margin = len(grids[0].keys) if sum(widths) > _WIDEST_PAGE else 0
        sheet = self.book.sheet(
            name, self.say(section.title), widths, landscape=sum(widths) > 150, first=margin + 1
        )
        if margin:
            sheet.page_setup.fitToWidth = int(sum(widths) / 130) + 1
            sheet.print_title_cols = f"A:{get_column_letter(margin)}"
        self._flow(sheet, _FIRST_ROW, blocks, margin + 1)

    def _width(self, column: GridColumn) -> float:
        source = column.column
        heading = "" if column.across else self.say(source.heading, "\n")
        least = max((text_width(word) for word in heading.split()), default=0)
        if source.numeric:
            widest = max(map(len, source.digits()), default=0) + max(map(len, column.signs), default=0) + 1
        else:
            widest = max((text_width(self.say(label, "\n")) for label in set(column.labels())), default=0)
        return min(max(widest, min(least, 16), 6) + 2.0, 50.0)

    def _flow(
        self, sheet: Worksheet, row: int, blocks: Sequence[Prose | Facts | Grid], first: int = 1
    ) -> int:
        reach = np.cumsum([dimension.width for dimension in sheet.column_dimensions.values()])
        span = min(int(np.searchsorted(reach, _PROSE_WIDTH)) + 1, len(reach))
        for block in blocks:
            if isinstance(block, Prose):
                for number, versions in enumerate(self.say.paragraphs(block.text), 1):
                    lead = {"steps": f"{number}. ", "bullets": "• "}.get(block.style, "")
                    style = "warning" if block.style == "warning" else "prose"
                    self.book.paragraph(sheet, row, lead + "\n".join(versions), style, span, first)
                    row += 1
            elif isinstance(block, Facts):
                row = self._facts(sheet, row, block, reach) + 1
            else:
                if sum(isinstance(each, Grid) for each in blocks) == 1 and row <= _FIRST_ROW + 3:
                    sheet.freeze_panes = sheet.cell(row + 2, len(block.keys) + 1)
                    sheet.print_title_rows = f"{row}:{row + 1}"
                row = self._table(sheet, row, block, span, first) + 1
        return row

    def _facts(self, sheet: Worksheet, row: int, block: Facts, reach: Array) -> int:
        """Label and value each take as many of the sheet's columns as they need."""
        labels_end = int(np.searchsorted(reach, 30)) + 1
        values_end = labels_end + 1 + int(np.searchsorted(reach[labels_end:] - reach[labels_end - 1], 14))
        for fact in block.facts:
            self.book.paragraph(sheet, row, self.say(fact.label), "text", labels_end)
            height, span = sheet.row_dimensions[row].height, values_end - labels_end
            self.book.paragraph(
                sheet,
                row,
                self.say(fact.value) if isinstance(fact.value, Text | str) else "",
                "text",
                span,
                labels_end + 1,
            )
            if not isinstance(fact.value, Text | str):
                value = nearest(fact.value, fact.decimals) if fact.value == fact.value else None
                self.book.put(sheet, row, labels_end + 1, value, "number", number_format(fact.decimals))
            self.book.put(sheet, row, values_end + 1, fact.unit or None, "text")
            sheet.row_dimensions[row].height = max(height, sheet.row_dimensions[row].height)
            row += 1
        return row

    def _table(self, sheet: Worksheet, row: int, grid: Grid, span: int, first: int) -> int:
        row = write_grid(self.book, sheet, row, grid)
        for mark in grid.legend:
            self.book.paragraph(sheet, row, f"{mark.symbol}   {self.say(mark.meaning)}", "prose", span, first)
            row += 1
        return row


def write_grid(book: Book, sheet: Worksheet, row: int, grid: Grid) -> int:
    """Two rows of headings, then the cells. Returns the next free row."""
    say, tallest = book.say, 1
    for number, item in enumerate(grid.columns, 1):
        source = item.column
        if item.across and grid.across:
            book.put(sheet, row, number, None, "column")
            book.put(sheet, row + 1, number, item.across[0], "column", number_format(item.across[1]))
        else:
            heading = book.put(sheet, row, number, say(source.heading, "\n"), "column")
            book.put(sheet, row + 1, number, source.unit or None, "column")
            tallest = max(
                tallest,
                lines_needed(heading.value, 0.8 * sheet.column_dimensions[heading.column_letter].width),
            )
        values = source.printed.tolist() if source.numeric else [say(label, "\n") for label in item.labels()]
        for offset, (value, sign) in enumerate(zip(values, item.signs)):
            style = ("bold_" if offset in grid.bold_rows else "") + ("number" if source.numeric else "text")
            decimals = source.row_decimals[offset] if source.row_decimals else source.decimals
            form = number_format(decimals, sign) if source.numeric else "General"
            book.put(
                sheet,
                row + 2 + offset,
                number,
                value if value == value and value != "" else None,
                style,
                form,
            )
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
    sheet.row_dimensions[row].height = 12.5 * tallest + 4
    return row + 2 + len(grid.columns[0].signs)
