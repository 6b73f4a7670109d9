"""A form whose entries can be given by stage, picked from lists, and coloured where they are at fault."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from openpyxl.cell import Cell
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter

from manualgen.content.text import Label, Text
from manualgen.office.kit.forms import RED, Form
from manualgen.office.kit.formulas import (
    NONE,
    Working,
    cell_range,
    first_of,
    reference,
    through,
    write_formula,
)

STAGES = ("departure", "worst", "arrival")
_NOT_VALID = Text("fault.not_valid")


@dataclass(frozen=True)
class Entry:
    """An input cell, with its place on the sheet."""

    cell: str
    row: int
    column: int
    # Whether it takes the value of the stage before when it is blank.
    follows: bool = False


@dataclass(frozen=True)
class Choice:
    """An input that is picked from a list."""

    entry: Entry
    # A cell with the position in the list, from 1. It is NONE for anything else.
    position: str


@dataclass(frozen=True)
class ByStage:
    """An input for each stage, of which a later one follows the stage before unless something is typed in it."""

    entries: Mapping[str, Entry]
    # An expression for what a later stage takes when it is blank, if not that of the stage before.
    if_blank: str | None = None

    def at(self, stage: str) -> str:
        """An expression for what applies at a stage. It is empty text if nothing is typed."""
        if self.if_blank and stage != STAGES[0]:
            cell = self.entries[stage].cell
            return f"IF(LEN({cell})>0,{cell},{self.if_blank})"
        expression = '""'
        for each in STAGES[: STAGES.index(stage) + 1]:
            cell = self.entries[each].cell
            expression = f"IF(LEN({cell})>0,{cell},{expression})"
        return expression


@dataclass(frozen=True)
class Fault:
    """A condition under which an entry is wrong, and why, in a few words."""

    entry: Entry
    condition: str
    reason: Text = _NOT_VALID


@dataclass(frozen=True)
class DropDown:
    """A drop-down list."""

    cells: str
    words: Sequence[str]

    def position(self, working: Working, expression: str, if_blank: str = NONE) -> str:
        """A cell with the position of a value in the list. MATCH would take * and ? in a name for wildcards."""
        found = working.let(
            "in the list", f'SUMPRODUCT(({self.cells}&""={expression}&"")*(ROW({self.cells})-3))'
        )
        return working.let("choice", f"IF(LEN({expression})=0,{if_blank},IF({found}>0,{found},{NONE}))")


class EntrySheet(Form):
    """`finish` must be called once every fault is known."""

    def __init__(self, working: Working, title: Text, widths: list[float]) -> None:
        super().__init__(working, title, widths, landscape=True)
        self._lists = working.new_sheet(Text("office.lists"), [28.0] * 10)
        self._lists.sheet_state = "hidden"
        self._list_count = 0
        self._colouring: dict[Entry, list[str]] = {}
        self._reasons: dict[str, str] = {}

    def options(self, labels: Iterable[Label]) -> DropDown:
        """Writes a drop-down list on a hidden sheet."""
        words = [self.say(label) for label in labels]
        self._list_count += 1
        for row, text in enumerate(words, 4):
            self.book.put(self._lists, row, self._list_count, text, "text")
        return DropDown(cell_range(self._lists, 4, self._list_count, max(len(words), 1)), words)

    def number(
        self, column: int, value: float | None, decimals: int, limits: tuple[float, float], name: str
    ) -> Entry:
        """Writes an input for a number."""
        return Entry(self.entry(column, value, decimals, limits, name, exact=True), self.row, column)

    def picked(
        self, column: int, options: DropDown, index: int | None, name: str, if_blank: str = NONE
    ) -> Choice:
        """Writes an input with the option at `index`, counted from 0, or with none."""
        value = "" if index is None else options.words[index]
        cell = self.choice(column, value, options.cells, options.words, name)
        return Choice(Entry(cell, self.row, column), options.position(self.working, cell, if_blank))

    def name(self, column: int, name: str) -> None:
        """Gives a further name to a cell of the current row."""
        self._named(column, name)

    def by_stage(self, entries: Iterable[Entry], if_blank: Label | None = None) -> ByStage:
        """Three entries as one input, in the order of STAGES. With `if_blank`, the later follow no other."""
        return ByStage(
            {
                stage: Entry(entry.cell, entry.row, entry.column, follows=stage != STAGES[0])
                for stage, entry in zip(STAGES, entries, strict=True)
            },
            self.working.words(if_blank) if if_blank else None,
        )

    def colour(self, entry: Entry, condition: str) -> None:
        """Has an entry turn red while a condition holds."""
        if entry.follows:
            condition = f"AND(LEN({entry.cell})>0,{condition})"
        self._colouring.setdefault(entry, []).append(condition)

    def rows_at_fault(self, faults: Iterable[Fault]) -> str:
        """Has the entries coloured, and returns a cell that names their rows; it is empty text if there are none.

        Each row is followed by the reason of its first fault.
        """
        by_row: dict[int, list[tuple[str, str]]] = {}
        for fault in faults:
            # A fault that cannot be worked out follows from another one, which is named.
            holds = self.working.let(f"fault in row {fault.entry.row}", fault.condition, "FALSE")
            self.colour(fault.entry, holds)
            by_row.setdefault(fault.entry.row, []).append((holds, self._cell_saying(fault.reason)))
        separator = self.working.punctuation("separator")
        parts = []
        for row in sorted(by_row):
            why = self.working.let(f"why row {row} is at fault", first_of(by_row[row], '""'))
            place = f"{self._label_of(row)}&{self.working.words(Text('office.in_row', row=row))}"
            parts.append((f"LEN({why})>0", f"{place}&{why}&{separator}"))
        return self.working.joined("rows at fault", parts)

    def _cell_saying(self, reason: Text) -> str:
        """Many formulas give the same reason, so its words are written once."""
        words = self.working.words(reason)
        if words not in self._reasons:
            self._reasons[words] = self.working.let("reason", words)
        return self._reasons[words]

    def _label_of(self, row: int) -> str:
        return reference(self.sheet, row, 1)

    def is_untouched(self) -> str:
        """A working cell that is true while every input written so far holds what the sheet opens with."""
        rows = []
        for cells in self.sheet.iter_rows(max_col=len(self.widths)):
            inputs = [each for each in cells if not each.protection.locked]
            if inputs:
                rows.append(self.working.let("row unchanged", self._as_opened(inputs), "FALSE"))
        return self.working.let("untouched", f"AND({through(rows[0], rows[-1])})", "FALSE")

    def _as_opened(self, inputs: Sequence[Cell]) -> str:
        tests = []
        for each in inputs:
            cell, value = reference(self.sheet, each.row, each.column), each.value
            if isinstance(value, float):
                tests.append(f"ISNUMBER({cell}),ABS({cell}-({value:.6f}))<1E-6")
            else:
                tests.append(f'{cell}&""={self.working.words(value or "")}')
        return f"AND({','.join(tests)})"

    def finish(self) -> None:
        """Writes the colouring. It reads hidden columns beside the form, as Excel wants it on the same sheet."""
        width = len(self.widths)
        for entry, conditions in self._colouring.items():
            write_formula(
                self.book,
                self.sheet,
                entry.row,
                width + entry.column,
                f"IFERROR(OR({','.join(conditions)}),FALSE)",
            )
        for column in range(width + 1, 2 * width + 1):
            self.sheet.column_dimensions[get_column_letter(column)].hidden = True
        whole = f"A1:{get_column_letter(width)}{self.row}"
        red = PatternFill("solid", bgColor=RED)
        self.sheet.conditional_formatting.add(
            whole, FormulaRule([f"{get_column_letter(width + 1)}1"], fill=red)
        )
        self.print_to_here()
