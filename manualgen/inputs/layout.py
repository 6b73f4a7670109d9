"""Finds the tables on a sheet: titles, headings of up to three rows, and the rows of data under them."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from manualgen.base.errors import InputError
from manualgen.inputs.headings import Heading, Trim, heading, is_unit, trim_in
from manualgen.inputs.numbers import Cell, is_gap, is_number, leading_number, tidy
from manualgen.inputs.sheets import Row, Sheet
from manualgen.ship.frames import FRAME
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import TableFile

_TOTAL = re.compile(r"(total|sum|合计|总计)\W*", re.IGNORECASE)
# A number with a few stray characters before or after it, or with a unit.
_NEARLY_A_NUMBER = re.compile(r"\S{0,3}\d[\d.,]*\S{0,6}( \w+)?")


class NoSuchTable(InputError):
    """A sheet lacks the columns; in a workbook, another sheet may have them."""


@dataclass(eq=False)
class DataBlock:
    """Rows of data under one set of headings, at one stated trim."""

    label: str
    headings: list[Heading]
    # The text above the data, which may name a unit or an assumed KG.
    titles: str
    trim: Trim | None
    rows: list[Row] = field(default_factory=list)
    # Where the sheet was read by columns: the row of the file that each heading stands in.
    transposed_from: list[int] | None = None

    def place(self, row: Row, column: int) -> str:
        """The file, row and column of a cell, for messages."""
        if self.transposed_from:
            heading = self.headings[column].text
            return f'{self.label}, row {self.transposed_from[column]} ("{heading}"), column {row.number}'
        return f'{self.label}, row {row.number}, column "{self.headings[column].text or column + 1}"'


def shown(cell: Cell) -> str:
    """A cell as text."""
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _plain(text: str) -> str:
    """Text without spaces or capitals, for comparing headings."""
    return re.sub(r"\s+", "", tidy(text)).casefold()


def _looks_numeric(cell: Cell) -> bool:
    return is_number(cell) or is_gap(cell) or bool(_NEARLY_A_NUMBER.fullmatch(shown(cell)))


@dataclass(frozen=True)
class _Finder:
    """Looks for one kind of table on one sheet."""

    sheet: Sheet
    kind: Columns
    settings: TableFile

    def meaning(self, text: str) -> Heading:
        return heading(text, self.kind)

    def name_in_settings(self, text: str) -> str:
        """The name that the setting `columns` gives to this heading; empty if it gives none."""
        for name, given in self.settings.columns.items():
            if isinstance(given, str) and _plain(given) == _plain(text):
                return name
        return ""

    def names_a_key(self, cell: Cell) -> bool:
        """Whether a cell is the heading of a column that identifies the rows, such as the draft."""
        return self.meaning(shown(cell)).name in self.kind.keys

    def is_heading(self, row: Row) -> bool:
        """Whether a row names a column, a unit or a trim, and is not a row of numbers."""
        texts = [
            cell for cell in row.cells if isinstance(cell, str) and not (is_number(cell) or is_gap(cell))
        ]
        numeric = [is_number(cell) for cell in row.cells if cell != ""]
        has_text_column = any(self.kind.quantity(name).dimension == "text" for name in self.kind.names)
        if sum(numeric) > 1 and (numeric[0] or has_text_column):
            return False
        if any(self.name_in_settings(text) or is_unit(text) for text in texts):
            return True
        names = [text for text in texts if not (leading_number(text)[0] or FRAME.fullmatch(text))]
        return any(found.name or found.trim for found in map(self.meaning, names))

    def is_data(self, row: Row) -> bool:
        """Whether a row is data. One with a typing slip still is, so that it is never passed over as a remark."""
        cells = [cell for cell in row.cells if cell != ""]
        if all(is_gap(cell) or (isinstance(cell, str) and is_unit(cell)) for cell in cells):
            return False
        if all(map(is_number, cells)):
            is_page_number = len(cells) == 1 and isinstance(cells[0], str) and len(cells[0]) <= 2
            return not is_page_number
        numeric = [_looks_numeric(cell) for cell in cells]
        if not numeric[0]:
            if sum(numeric) < 2 and len(cells) != 2:
                return False
            if _TOTAL.fullmatch(shown(cells[0])) or re.match(r"page|note|date|注|[#*]\s", row.text, re.I):
                return False
        return len(cells) > 1 and 2 * sum(numeric) >= len(cells) and not self.is_heading(row)

    def blocks(self, rows: list[Row]) -> list[DataBlock]:
        """The data in these rows. A block starts under each set of headings, and after each statement of trim."""
        blocks: list[DataBlock] = []
        # The titles, headings and remarks since the last row of data.
        above: list[Row] = []
        trim: Trim | None = None
        current: DataBlock | None = None
        for row in rows:
            if stated := self.stated_trim(row):
                trim = stated
                current = None
                # Without its cells, it is kept as a title and cannot be taken for headings.
                above.append(Row(row.number, [], row.text))
                continue
            if not self.is_data(row) or self.continues_heading(above, row):
                above.append(row)
                continue
            if above or current is None:
                headings = self.headings(above)
                if headings is None and not blocks:
                    above.append(row)
                    continue
                if headings or current is None:
                    titles = " ".join(each.text for each in above)
                    if blocks:
                        titles += blocks[-1].titles[:2000]
                    # A block with no headings of its own has those of the block before it.
                    current = DataBlock(self.sheet.label, headings or blocks[-1].headings, titles, trim)
                    blocks.append(current)
            above = []
            current.rows.append(row)
        return blocks

    def stated_trim(self, row: Row) -> Trim | None:
        """The trim in a title such as "Trim = -2.0 m". None for any other row, even of headings that name trims."""
        if not re.search(r"trim|keel|倾|吃水", row.text, re.IGNORECASE) or sum(map(is_number, row.cells)) > 2:
            return None
        trim, rest = trim_in(row.text)
        is_remark = len(rest.split()) > 10 or re.match(r"note|注|\*", row.text, re.IGNORECASE)
        has_second_trim = trim_in(rest)[0] is not None
        # In a listing set apart by spaces, the words of a title fall into cells too.
        has_true_cells = self.sheet.delimited or self.sheet.name
        is_headings = has_second_trim or (has_true_cells and any(map(self.names_a_key, row.cells)))
        return None if is_remark or is_headings else trim

    def continues_heading(self, above: list[Row], row: Row) -> bool:
        """Whether a row of numbers belongs to the headings above it, as a row of angles under "KN" does.

        Such a row has no number in the column of the key.
        """
        if not above or self.is_complete(self.headings(above) or []):
            return False
        key_column = next((i for i, cell in enumerate(above[-1].cells) if self.names_a_key(cell)), 0)
        return key_column >= len(row.cells) or not is_number(row.cells[key_column])

    def is_complete(self, headings: list[Heading]) -> bool:
        """Whether the headings name a key, every required column, and any axis that the table runs across."""
        names = {each.name for each in headings}
        has_key = bool(names & set(self.kind.keys))
        has_axis = not self.kind.across or self.kind.across in names or any(each.across for each in headings)
        return has_key and names >= set(self.kind.required) and has_axis

    def headings(self, above: list[Row]) -> list[Heading] | None:
        """The headings in the fewest rows just above the data that best name its columns; None if none do."""
        rows = [row for row in above[-6:] if row.cells]
        best = None
        best_score = 0
        for count in range(1, min(len(rows), 4) + 1):
            found = self.joined(rows[-count:])
            score = sum(1 for each in found if each.name)
            if self.is_complete(found):
                score += 100
            # A lone "t" is the draft, but under a name it is that name's unit: then two rows win a tie with one.
            wins_a_tie = count == 2 and any(
                isinstance(cell, str) and is_unit(cell) for cell in rows[-1].cells
            )
            is_better = score >= best_score if wins_a_tie else score > best_score
            if is_better and (count == 1 or self.is_heading(rows[-count])):
                best = found
                best_score = score
        if best is None:
            # A file needs no headings if the setting `columns` gives its columns by number.
            numbers = [given for given in self.settings.columns.values() if isinstance(given, int)]
            return self.joined([Row(0, [""] * max(numbers), "")]) if numbers else None
        axes = set(self.kind.keys)
        if self.kind.across:
            axes.add(self.kind.across)
        names_an_axis = any(each.name in axes for each in best)
        return best if names_an_axis and best_score > 1 else None

    def joined(self, rows: list[Row]) -> list[Heading]:
        """One heading for each column, from the cells that these rows have in it."""
        grid = [
            list(map(shown, column)) for column in zip_longest(*(row.cells for row in rows), fillvalue="")
        ]
        # A heading in a merged cell spans the columns that have one of their own beneath it.
        for left, column in pairwise(grid):
            if (
                len(column) > 1
                and not column[0]
                and column[1]
                and left[1]
                and not is_unit(column[1])
                and not is_unit(left[1])
            ):
                column[0] = left[0]
        return [self.column_heading(number, parts) for number, parts in enumerate(grid, 1)]

    def column_heading(self, number: int, parts: list[str]) -> Heading:
        """The heading of the column with this number, from 1. `parts` are its cells, from the top down."""
        parts = [part for part in parts if part]
        if len(parts) > 1 and is_unit(parts[-1]):
            parts[-1] = f"({parts[-1].strip('()[]')})"
        full_text = " ".join(" ".join(parts).split())
        found = self.meaning(full_text)
        if len(parts) > 1:
            # The top row may be a title that spans the columns: try without it, and then the last row alone.
            for text in (" ".join(parts[1:]), parts[-1]):
                if not found.name and not is_unit(text):
                    found = replace(self.meaning(text), text=full_text, flags=found.flags, trim=found.trim)
        # In a table of one quantity, a heading that gives only a trim stands over that quantity.
        if not found.name and found.trim and len(self.kind.required) == 1:
            found = replace(found, name=self.kind.required[0])
        name = self.column_name_in_settings(number, [full_text, *parts])
        if name:
            # Naming a column also confirms that its values for fresh water are meant.
            return replace(found, name=name, across="", flags=found.flags - {"fresh"})
        if found.name in self.settings.columns and not found.across:
            # The settings give this name to another column.
            return replace(found, name="")
        return found

    def column_name_in_settings(self, number: int, texts: list[str]) -> str:
        """The name that `columns` gives to a column, by its number or else by one of its texts; or empty."""
        for name, given in self.settings.columns.items():
            if given == number:
                return name
        for text in texts:
            if name := self.name_in_settings(text):
                return name
        return ""

    def fits(self, blocks: list[DataBlock]) -> bool:
        """Whether these blocks are the table that is looked for, the right way round."""
        across_values = [
            abs(float(each.across.replace(",", ".")))
            for block in blocks
            for each in block.headings
            if each.across
        ]
        low, high = self.kind.across_reaches
        in_range = not across_values or low <= max(across_values) <= high
        return bool(blocks) and in_range and all(self.is_complete(block.headings) for block in blocks)

    def transposed(self) -> list[DataBlock]:
        """Each run of rows between statements of trim, read by columns."""
        runs: list[tuple[Trim | None, list[Row]]] = [(None, [])]
        for row in self.sheet.rows:
            if stated := self.stated_trim(row):
                runs.append((stated, []))
            elif sum(map(is_number, row.cells)) > 1:
                runs[-1][1].append(row)
        blocks = []
        for trim, rows in runs:
            if not 1 < len(rows) <= 1000:
                continue
            columns = [list(column) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
            columns[0][0] = self.top_row_heading(columns)
            titles = " ".join(row.text for row in self.sheet.rows[:10])
            row_numbers = [row.number for row in rows]
            for block in self.blocks([Row(n, column, "") for n, column in enumerate(columns, 1)]):
                blocks.append(replace(block, trim=trim, titles=titles, transposed_from=row_numbers))
        return blocks

    def top_row_heading(self, columns: list[list[Cell]]) -> Cell:
        """The heading of the top row of a transposed table. Its corner cell may name only the other axis."""
        corner = columns[0][0]
        if self.kind.across and "displacement" in self.kind.keys and not self.names_a_key(corner):
            top_row = [shown(column[0]) for column in columns[1:] if column[0] != ""]
            # Nothing but displacements run into the hundreds.
            if all(re.match(r"\d{3}|\d+[, ]\d{3}[.,]", cell) for cell in top_row):
                return "displacement"
        if self.kind.across == "z" and self.meaning(shown(corner)).name == "z":
            return "x"
        return corner

    def why_not(self, blocks: list[DataBlock]) -> NoSuchTable:
        """The error that says why these blocks, if there are any, are not the table that is looked for."""
        label = self.sheet.label
        if not blocks:
            first = next((row for row in self.sheet.rows if sum(cell != "" for cell in row.cells) > 1), None)
            if first is None or not any(map(self.is_data, self.sheet.rows)):
                return NoSuchTable(
                    f"{label}: there are no rows of numbers. Paste the table in, under its headings."
                )
            blocks = [DataBlock(label, self.joined([first]), "", None)]
        headings = next((block.headings for block in blocks if not self.is_complete(block.headings)), None)
        if headings is None:
            low, high = self.kind.across_reaches
            return NoSuchTable(
                f"{label}: the greatest {self.kind.across} in the headings must be from {low:g} to {high:g}."
            )
        names = {each.name for each in headings}
        if names.isdisjoint(self.kind.keys):
            lacking = self.kind.keys[0]
        else:
            lacking = next((name for name in self.kind.required if name not in names), self.kind.across)
        seen = ", ".join(f'"{each.text[:30]}"' for each in headings[:30] if each.text)
        return NoSuchTable(
            f'{label}: no column is known as "{lacking}". The headings are {seen}. '
            f'Name it in ship.toml with columns = {{ {lacking} = "its heading" }}.'
        )


def find_blocks(sheet: Sheet, kind: Columns, settings: TableFile) -> list[DataBlock]:
    """The blocks of one kind of table on a sheet, read by rows or else by columns.

    Raises NoSuchTable if the sheet does not hold it, and InputError if some of its data would be lost.
    """
    for name in settings.columns:
        if name not in kind.names:
            raise InputError(f'{sheet.label}: in "columns", "{name}" is none of {", ".join(kind.names)}.')
    finder = _Finder(sheet, kind, settings)
    blocks = finder.blocks(sheet.rows)
    if not finder.fits(blocks):
        transposed = finder.transposed()
        if not finder.fits(transposed):
            raise finder.why_not(blocks)
        blocks = transposed
    for name, given in settings.columns.items():
        if any(name not in {each.name for each in block.headings} for block in blocks):
            raise NoSuchTable(
                f'{sheet.label}: there is no column "{given}", which "columns" names as {name}.'
            )
    if not blocks[0].transposed_from:
        _check_no_data_is_lost(sheet, blocks)
    return blocks


def _check_no_data_is_lost(sheet: Sheet, blocks: list[DataBlock]) -> None:
    """Raises InputError for numbers that would be passed over, or read under the wrong heading."""
    for block in blocks:
        _check_headings_across(block)
        _check_row_lengths(sheet, block)
    first = blocks[0].rows[0]
    for row in sheet.rows:
        if row.number < first.number and len(row.cells) > 1 and all(map(is_number, row.cells)):
            raise InputError(f"{sheet.label}, row {row.number}: these numbers stand above the headings.")


def _check_headings_across(block: DataBlock) -> None:
    """Among headings that are angles or trims, one such as "3O" is a slip, and not a column to pass over."""
    across = [i for i, each in enumerate(block.headings) if each.across or each.trim]
    if not across:
        return
    first_row = block.rows[0]
    for i, each in enumerate(block.headings):
        seems_one_of_them = across[0] < i < across[-1] or re.match(r"\S?\d", each.text)
        has_number = i < len(first_row.cells) and is_number(first_row.cells[i])
        if not each.name and seems_one_of_them and has_number:
            raise InputError(f"{block.place(first_row, i)}: this column's heading cannot be read.")


def _check_row_lengths(sheet: Sheet, block: DataBlock) -> None:
    """In a text file, a row that is too long or too short may have its values under the wrong headings."""
    last_headed = max(i for i, each in enumerate(block.headings) if each.text or each.name)
    last_used = max(i for i, each in enumerate(block.headings) if each.name)
    has_headings = any(each.text for each in block.headings)
    is_text_file = not sheet.name
    for row in block.rows:
        if has_headings and is_text_file and any(map(is_number, row.cells[last_headed + 1 :])):
            raise InputError(
                f"{sheet.label}, row {row.number}: there are more values than headings. "
                "In a comma-separated file, a number with a comma in it must be in quotes."
            )
        if sheet.delimited and len(row.cells) <= last_used:
            raise InputError(
                f"{sheet.label}, row {row.number}: {len(row.cells)} values under {last_headed + 1} headings."
            )
