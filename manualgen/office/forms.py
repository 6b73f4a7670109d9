"""The sheets that the officer fills in: marked and validated inputs, and results."""

from collections.abc import Sequence

from openpyxl.formatting.rule import CellIsRule, FormulaRule
from openpyxl.styles import PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from manualgen.content.text import Label, Text, Unit
from manualgen.office.formulas import Working, reference
from manualgen.render.cells import lines_needed, number_format

RED = "F4A6A0"


class Form:
    """A sheet written from the top down.

    `heading`, `note`, `columns` and `line` each start a new row. The other methods fill a column, counted from 1,
    of the current `row`. Those that take a `name` give it to the cell, for other programs to find it by.
    """

    def __init__(self, working: Working, title: Text, widths: list[float], landscape: bool = False) -> None:
        self.working = working
        self.book = working.book
        self.say = working.book.say
        self.sheet = working.new_sheet(title, widths, landscape)
        self.widths = widths
        self.row = 3

    def heading(self, label: Label, room_for: int = 0) -> None:
        """Writes a heading after a blank row; on a new printed page if `room_for` more rows would not fit."""
        self.row += 2
        # A form is scaled to the page's width, so a wider one gets more rows on a page.
        if room_for and self.row + room_for > 0.6 * sum(self.widths):
            self.sheet.row_breaks.append(Break(id=self.row - 1))
        self.book.put(self.sheet, self.row, 1, self.say(label), "heading")

    def note(self, label: Label) -> None:
        """Writes text across the whole form, a row for each paragraph."""
        for versions in self.say.paragraphs(label):
            self.row += 1
            self.book.paragraph(self.sheet, self.row, "\n".join(versions), "prose", len(self.widths))

    def _fit(self, text: str, column: int, span: int = 1) -> None:
        """Makes the current row tall enough for the text, wrapped in `span` columns."""
        needed = 12 * lines_needed(text, 0.95 * sum(self.widths[column - 1 : column - 1 + span])) + 1
        dimension = self.sheet.row_dimensions[self.row]
        dimension.height = max(dimension.height or 0, needed)

    def columns(self, headings: Sequence[tuple[Label, str]]) -> None:
        """Writes a row of column headings, each a label and its unit."""
        self.row += 1
        for column, (label, unit) in enumerate(headings, 1):
            text = self.say(label, "\n") + (f"\n{self.say(Unit(unit))}" if unit else "")
            self.book.put(self.sheet, self.row, column, text, "column")
            self._fit(text, column)

    def spanning_columns(self, headings: Sequence[tuple[Label, int]]) -> None:
        """Writes a row of headings, each a label and the number of columns that it takes."""
        self.row += 1
        column = 1
        for label, span in headings:
            self._spanning(column, span, "column")
            self.book.put(self.sheet, self.row, column, self.say(label), "column")
            self._fit(self.say(label), column, span)
            column += span

    def _spanning(self, column: int, span: int, style: str) -> None:
        """Merges so many columns of the current row, with their borders."""
        for each in range(column, column + span):
            self.book.put(self.sheet, self.row, each, None, style)
        self._merge(column, span)

    def line(self, label: Label, unit: str = "") -> None:
        """Starts a row, with its label and unit in the first column."""
        self.wide_line(label, unit, 1)

    def wide_line(self, label: Label, unit: str, span: int) -> None:
        """As `line`, with the label in the first `span` columns."""
        self.row += 1
        text = self.say(label) + (f" ({self.say(Unit(unit))})" if unit else "")
        self._spanning(1, span, "text")
        self.book.put(self.sheet, self.row, 1, text, "text")
        self._fit(text, 1, span)

    def _named(self, column: int, name: str) -> str:
        """The reference to a cell of the current row, after giving it the name, if there is one."""
        cell = reference(self.sheet, self.row, column)
        if name:
            self.book.workbook.defined_names[name] = DefinedName(name, attr_text=cell)
        return cell

    def _validate(self, column: int, validation: DataValidation, message: Text) -> None:
        validation.error = self.say(message)[:255]  # Excel's limit
        validation.showErrorMessage = True
        validation.add(self.sheet.cell(self.row, column))
        self.sheet.add_data_validation(validation)

    def entry(
        self,
        column: int,
        value: float | None,
        decimals: int,
        limits: tuple[float, float],
        name: str = "",
        *,
        exact: bool = False,
    ) -> str:
        """Writes an input for a number from `limits[0]` to `limits[1]`, with an example value. Returns its cell.

        The value is rounded as it is shown, unless it is to be `exact`.
        """
        shown = None if value is None else round(float(value), 6 if exact else decimals)
        self.book.put(self.sheet, self.row, column, shown, "input", number_format(decimals))
        low, high = (round(float(end), 3) for end in limits)
        validation = DataValidation("decimal", str(low), str(high), operator="between", allow_blank=True)
        self._validate(
            column, validation, Text("office.out_of_range", low=f"{low:.10g}", high=f"{high:.10g}")
        )
        return self._named(column, name)

    def choice(self, column: int, value: str, options: str, name: str = "") -> str:
        """Writes an input that is picked from the range of cells `options`, and returns its cell."""
        self.book.put(self.sheet, self.row, column, value or None, "input_text")
        self._validate(column, DataValidation("list", options, allow_blank=True), Text("office.choose"))
        self._fit(value, column)
        return self._named(column, name)

    def free_text(self, column: int, value: str = "", span: int = 1) -> str:
        """Writes an input, `span` columns wide, for any text, and returns its cell."""
        for each in range(column, column + span):
            self.book.put(self.sheet, self.row, each, value or None, "input_text")
        self._merge(column, span)
        self._fit(self.say(value), column, span)
        return self._named(column, "")

    def _merge(self, column: int, span: int) -> None:
        if span > 1:
            self.sheet.merged_cells.ranges.add(
                CellRange(min_row=self.row, max_row=self.row, min_col=column, max_col=column + span - 1)
            )

    def result(
        self,
        column: int,
        expression: str,
        decimals: int,
        name: str = "",
        *,
        bold: bool = False,
        span: int = 1,
    ) -> str:
        """Writes a formula that gives a number, and returns its cell."""
        style = "bold_number" if bold else "number"
        self._spanning(column, span, style)
        cell = self.book.put(self.sheet, self.row, column, None, style, number_format(decimals))
        cell.value = f"={expression}"
        return self._named(column, name)

    def wording(self, column: int, expression: str, name: str = "", span: int = 1, like: str = "") -> str:
        """Writes a formula that gives plain words, with room for a text `like` this one, and returns its cell."""
        self._spanning(column, span, "text")
        self.sheet.cell(self.row, column).value = f"={expression}"
        self._fit(like, column, span)
        return self._named(column, name)

    def text_of(self, cell: str) -> str:
        """The text that an input on any sheet opens with."""
        title, _, place = cell.rpartition("!")
        return str(self.book.workbook[title.strip("'")][place.replace("$", "")].value or "")

    def redden_above(self, limit: float, column: int, first_row: int) -> None:
        """Has each number above a limit turn red, in a column from `first_row` to the current one."""
        first, last = (self.sheet.cell(row, column).coordinate for row in (first_row, self.row))
        rule = FormulaRule(
            [f"AND(ISNUMBER({first}),{first}>{limit})"], fill=PatternFill("solid", bgColor=RED)
        )
        self.sheet.conditional_formatting.add(f"{first}:{last}", rule)

    def lengthen_page(self) -> None:
        """Narrows the top and bottom margins, for a form whose tables would run just over a page."""
        margins = self.sheet.page_margins
        margins.top = margins.bottom = 0.5
        margins.header = margins.footer = 0.27

    def print_to_here(self) -> None:
        """Limits the print to the form's own columns, down to the current row."""
        self.sheet.print_area = f"A1:{self.sheet.cell(self.row, len(self.widths)).coordinate}"

    def new_page(self) -> None:
        """Ends the printed page after the current row."""
        self.sheet.row_breaks.append(Break(id=self.row))

    def verdict(self, column: int, expression: str, name: str = "", span: int = 1, lines: int = 1) -> str:
        """Writes a formula that gives words, green for PASS and red for FAIL, and returns its cell.

        It is `span` columns wide, with room for so many `lines` in each language.
        """
        self._spanning(column, span, "verdict")
        cell = self.sheet.cell(self.row, column)
        cell.value = f"={expression}"
        self._fit("\n" * (lines * len(self.say.languages) - 1), column)
        for word, colour in (("PASS", "C6E8BF"), ("FAIL", RED)):
            rule = CellIsRule(
                operator="equal", formula=[f'"{word}"'], fill=PatternFill("solid", bgColor=colour)
            )
            self.sheet.conditional_formatting.add(cell.coordinate, rule)
        return self._named(column, name)


def passes(condition: str) -> str:
    """An expression for PASS or FAIL. The words stay English in every language, as other programs read them."""
    return f'IF({condition},"PASS","FAIL")'
