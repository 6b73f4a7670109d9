"""The sheets that the officer fills in: marked and validated inputs, and results."""

from collections.abc import Sequence

from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from manualgen.content.text import Label, Text, Unit
from manualgen.office.formulas import Working, reference
from manualgen.render.cells import lines_needed, number_format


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
        needed = 12.5 * lines_needed(text, 0.85 * sum(self.widths[column - 1 : column - 1 + span])) + 2
        dimension = self.sheet.row_dimensions[self.row]
        dimension.height = max(dimension.height or 0, needed)

    def columns(self, headings: Sequence[tuple[Label, str]]) -> None:
        """Writes a row of column headings, each a label and its unit."""
        self.row += 1
        for column, (label, unit) in enumerate(headings, 1):
            text = self.say(label, "\n") + (f"\n{self.say(Unit(unit))}" if unit else "")
            self.book.put(self.sheet, self.row, column, text, "column")
            self._fit(text, column)

    def line(self, label: Label, unit: str = "") -> None:
        """Starts a row, with its label and unit in the first column."""
        self.row += 1
        text = self.say(label) + (f" ({self.say(Unit(unit))})" if unit else "")
        self.book.put(self.sheet, self.row, 1, text, "text")
        self._fit(text, 1)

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
        self, column: int, value: float | None, decimals: int, limits: tuple[float, float], name: str = ""
    ) -> str:
        """Writes an input for a number from `limits[0]` to `limits[1]`, with an example value. Returns its cell."""
        shown = None if value is None else round(value, decimals)
        self.book.put(self.sheet, self.row, column, shown, "input", number_format(decimals))
        low, high = (round(float(end), 3) for end in limits)
        validation = DataValidation("decimal", str(low), str(high), operator="between", allow_blank=True)
        self._validate(
            column, validation, Text("office.out_of_range", low=f"{low:.10g}", high=f"{high:.10g}")
        )
        return self._named(column, name)

    def choice(self, column: int, value: str, options: str, name: str = "") -> str:
        """Writes an input that is picked from the range of cells `options`, and returns its cell."""
        self.book.put(self.sheet, self.row, column, value, "input_text")
        self._validate(column, DataValidation("list", options), Text("office.choose"))
        self._fit(value, column)
        return self._named(column, name)

    def free_text(self, column: int, value: str = "", span: int = 1) -> None:
        """Writes an input, `span` columns wide, for text that no formula reads."""
        for each in range(column, column + span):
            self.book.put(self.sheet, self.row, each, value or None, "input_text")
        self._merge(column, span)

    def _merge(self, column: int, span: int) -> None:
        if span > 1:
            self.sheet.merge_cells(
                start_row=self.row, end_row=self.row, start_column=column, end_column=column + span - 1
            )

    def result(self, column: int, expression: str, decimals: int, name: str = "") -> str:
        """Writes a formula that gives a number, and returns its cell."""
        cell = self.book.put(self.sheet, self.row, column, None, "number", number_format(decimals))
        cell.value = f"={expression}"
        return self._named(column, name)

    def verdict(self, column: int, expression: str, name: str = "", span: int = 1, lines: int = 1) -> str:
        """Writes a formula that gives words, green for PASS and red for FAIL, and returns its cell.

        It is `span` columns wide, with room for so many `lines` in each language.
        """
        for each in range(column, column + span):
            self.book.put(self.sheet, self.row, each, None, "verdict")
        cell = self.sheet.cell(self.row, column)
        cell.value = f"={expression}"
        self._merge(column, span)
        self._fit("\n" * (lines * len(self.say.languages) - 1), column)
        for word, colour in (("PASS", "C6E8BF"), ("FAIL", "F4A6A0")):
            rule = CellIsRule(
                operator="equal", formula=[f'"{word}"'], fill=PatternFill("solid", bgColor=colour)
            )
            self.sheet.conditional_formatting.add(cell.coordinate, rule)
        return self._named(column, name)


def passes(condition: str) -> str:
    """An expression for PASS or FAIL. The words stay English in every language, as other programs read them."""
    return f'IF({condition},"PASS","FAIL")'
