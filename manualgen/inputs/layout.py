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


class NoSuchTable(InputError):
    """A sheet lacks the columns; in a workbook, another sheet may have them."""


@dataclass(eq=False)
class DataBlock:
    """Rows of data under one set of headings, at one stated trim."""

    label: str
    headings: list[Heading]
    titles: str
    trim: Trim | None
    rows: list[Row] = field(default_factory=list)
    # Where the sheet was read by columns: the row of the file that each heading stands in.
    transposed_from: list[int] | None = None

    def place(self, row: Row, column: int) -> str:
        if self.transposed_from:
            heading = self.headings[column].text
            return f'{self.label}, row {self.transposed_from[column]} ("{heading}"), column {row.number}'
        return f'{self.label}, row {row.number}, column "{self.headings[column].text or column + 1}"'


def shown(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def _plain(text: str) -> str:
    return re.sub(r"\s+", "", tidy(text)).casefold()


@dataclass(frozen=True)
class _Finder:
    sheet: Sheet
    kind: Columns
    settings: TableFile

    def meaning(self, text: str) -> Heading:
        return heading(text, self.kind)

    def chosen(self, text: str) -> str:
        """The name that `columns` gives to this heading."""
        columns = self.settings.columns.items()
        return next(
            (name for name, given in columns if isinstance(given, str) and _plain(given) == _plain(text)), ""
        )

    def is_heading(self, row: Row) -> bool:
        texts = [
            cell for cell in row.cells if isinstance(cell, str) and not (is_number(cell) or is_gap(cell))
        ]
        numbers = [is_number(cell) for cell in row.cells if cell != ""]
        has_words = any(self.kind.quantity(name).dimension == "text" for name in self.kind.names)
        if sum(numbers) > 1 and (numbers[0] or has_words):
            return False
        if any(self.chosen(text) or is_unit(text) for text in texts):
            return True
        names = [text for text in texts if not (leading_number(text)[0] or FRAME.fullmatch(text))]
        return any((found := self.meaning(text)).name or found.trim for text in names)

    def is_data(self, row: Row) -> bool:
        """Even with a slip in it: a row of data must never be passed over as a remark."""
        cells = [cell for cell in row.cells if cell != ""]
        if all(is_gap(cell) or (isinstance(cell, str) and is_unit(cell)) for cell in cells):
            return False
        if all(map(is_number, cells)):
            return bool(cells) and (len(cells) > 1 or not isinstance(cells[0], str) or len(cells[0]) > 2)
        numeric = [
            is_number(c) or is_gap(c) or bool(re.fullmatch(r"\S{0,3}\d[\d.,]*\S{0,6}( \w+)?", shown(c)))
            for c in cells
        ]
        if sum(numeric) < 1 + (not numeric[0]) and len(cells) != 2:
            return False
        if not numeric[0] and (
            _TOTAL.fullmatch(shown(cells[0])) or re.match(r"page|note|date|注|[#*]\s", row.text, re.I)
        ):
            return False
        return len(cells) > 1 and 2 * sum(numeric) >= len(cells) and not self.is_heading(row)

    def blocks(self, rows: list[Row]) -> list[DataBlock]:
        blocks: list[DataBlock] = []
        above: list[Row] = []
        trim, current = None, None
        for row in rows:
            if stated := self.stated_trim(row):
                trim, current = stated, None
                above.append(Row(row.number, [], row.text))
            elif self.is_data(row) and not self.continues_heading(above, row):
                if above or current is None:
                    headings = self.headings(above)
                    if headings is None and not blocks:
                        above.append(row)
                        continue
                    if headings or current is None:
                        titles = (
                            " ".join(each.text for each in above)
                            + (blocks[-1].titles if blocks else "")[:2000]
                        )
                        current = DataBlock(self.sheet.label, headings or blocks[-1].headings, titles, trim)
                        blocks.append(current)
                above = []
                current.rows.append(row)
            else:
                above.append(row)
        return blocks

    def stated_trim(self, row: Row) -> Trim | None:
        """Of a title such as "Trim = -2.0 m"; not of a row of headings that has a trim column."""
        if not re.search(r"trim|keel|倾|吃水", row.text, re.IGNORECASE) or sum(map(is_number, row.cells)) > 2:
            return None
        trim, rest = trim_in(row.text)
        is_remark = len(rest.split()) > 10 or re.match(r"note|注|\*", row.text, re.IGNORECASE)
        keys = (self.meaning(shown(cell)).name in self.kind.keys for cell in row.cells)
        is_headings = trim_in(rest)[0] or ((self.sheet.delimited or self.sheet.name) and any(keys))
        return None if is_remark or is_headings else trim

    def continues_heading(self, above: list[Row], row: Row) -> bool:
        """A row of angles, or of trims, under a spanning heading, with nothing in the first column."""
        if not above or self.is_complete(self.headings(above) or []):
            return False
        first = next(
            (i for i, cell in enumerate(above[-1].cells) if self.meaning(shown(cell)).name in self.kind.keys),
            0,
        )
        return first >= len(row.cells) or row.cells[first] == "" or not is_number(row.cells[first])

    def is_complete(self, headings: list[Heading]) -> bool:
        names = {each.name for each in headings}
        spread = not self.kind.across or self.kind.across in names or any(each.across for each in headings)
        return bool(names & set(self.kind.keys)) and names >= set(self.kind.required) and spread

    def headings(self, above: list[Row]) -> list[Heading] | None:
        """The fewest rows just above the data that name its columns."""
        rows = [row for row in above[-6:] if row.cells]
        best, most = None, 0
        for count in range(1, min(len(rows), 4) + 1):
            found = self.joined(rows[-count:])
            named = sum(bool(each.name) for each in found) + 100 * self.is_complete(found)
            # A lone "t" is the draft, but under a name it is that name's unit.
            under_a_name = count == 2 and any(
                isinstance(cell, str) and is_unit(cell) for cell in rows[-1].cells
            )
            if named + under_a_name > most and (count == 1 or self.is_heading(rows[-count])):
                best, most = found, named
        positions = [given for given in self.settings.columns.values() if isinstance(given, int)]
        if best is None and positions:
            return self.joined([Row(0, [""] * max(positions), "")])
        return (
            best
            if best
            and {each.name for each in best} & {*self.kind.keys, self.kind.across or None}
            and most > 1
            else None
        )

    def joined(self, rows: list[Row]) -> list[Heading]:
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
        parts = [part for part in parts if part]
        if len(parts) > 1 and is_unit(parts[-1]):
            parts[-1] = f"({parts[-1].strip('()[]')})"
        whole = " ".join(" ".join(parts).split())
        found = self.meaning(whole)
        for text in (" ".join(parts[1:]), *parts[-1:]):
            if not found.name and len(parts) > 1 and not is_unit(text):
                found = replace(self.meaning(text), text=whole, flags=found.flags, trim=found.trim)
        if not found.name and found.trim and len(self.kind.required) == 1:
            found = replace(found, name=self.kind.required[0])
        by_number = next((name for name, given in self.settings.columns.items() if given == number), "")
        name = by_number or next(filter(None, map(self.chosen, [whole, *parts])), "")
        if name:
            return replace(found, name=name, across="", flags=found.flags - {"fresh"})
        return replace(found, name="") if found.name in self.settings.columns and not found.across else found

    def fits(self, blocks: list[DataBlock]) -> bool:
        spread = [
            abs(float(each.across.replace(",", ".")))
            for block in blocks
            for each in block.headings
            if each.across
        ]
        low, high = self.kind.across_reaches
        in_range = not spread or low <= max(spread) <= high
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
        for trim, rows in (run for run in runs if 1 < len(run[1]) <= 1000):
            columns = [list(column) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
            # A corner that names only the angles leaves the top row unnamed; nothing but displacements run so high.
            top = [shown(column[0]) for column in columns[1:] if column[0] != ""]
            unnamed = (
                self.meaning(shown(columns[0][0])).name not in self.kind.keys
                and "displacement" in self.kind.keys
            )
            if (
                unnamed
                and self.kind.across
                and all(re.match(r"\d{3}|\d+[, ]\d{3}[.,]", cell) for cell in top)
            ):
                columns[0][0] = "displacement"
            elif self.kind.across == "z" and self.meaning(shown(columns[0][0])).name == "z":
                columns[0][0] = "x"
            for block in self.blocks([Row(n, column, "") for n, column in enumerate(columns, 1)]):
                titles = " ".join(row.text for row in self.sheet.rows[:10])
                blocks.append(
                    replace(block, trim=trim, titles=titles, transposed_from=[row.number for row in rows])
                )
        return blocks

    def why_not(self, blocks: list[DataBlock]) -> NoSuchTable:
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
        lacking = [name for name in self.kind.required if name not in names] or [self.kind.across]
        lacking = lacking if names & set(self.kind.keys) else list(self.kind.keys)
        seen = ", ".join(f'"{each.text[:30]}"' for each in headings[:30] if each.text)
        return NoSuchTable(
            f'{label}: no column is known as "{lacking[0]}". The headings are {seen}. '
            f'Name it in ship.toml with columns = {{ {lacking[0]} = "its heading" }}.'
        )


def find_blocks(sheet: Sheet, kind: Columns, settings: TableFile) -> list[DataBlock]:
    for name in settings.columns:
        if name not in kind.names:
            raise InputError(f'{sheet.label}: in "columns", "{name}" is none of {", ".join(kind.names)}.')
    finder = _Finder(sheet, kind, settings)
    blocks = finder.blocks(sheet.rows)
    if not finder.fits(blocks):
        turned = finder.transposed()
        if not finder.fits(turned):
            raise finder.why_not(blocks)
        blocks = turned
    for name, given in settings.columns.items():
        if any(name not in {each.name for each in block.headings} for block in blocks):
            raise NoSuchTable(
                f'{sheet.label}: there is no column "{given}", which "columns" names as {name}.'
            )
    if not blocks[0].transposed_from:
        _check_no_data_is_lost(sheet, blocks)
    return blocks


def _check_no_data_is_lost(sheet: Sheet, blocks: list[DataBlock]) -> None:
    for block in blocks:
        last = max(i for i, each in enumerate(block.headings) if each.text or each.name)
        used = max(i for i, each in enumerate(block.headings) if each.name)
        named = any(each.text for each in block.headings)
        spread = [i for i, each in enumerate(block.headings) if each.across or each.trim]
        for i, each in enumerate(block.headings if spread else ()):
            # Among the angles, a heading such as "3O" is a slip, not a column to pass over.
            doubtful = spread[0] < i < spread[-1] or re.match(r"\S?\d", each.text)
            if not each.name and doubtful and any(map(is_number, block.rows[0].cells[i : i + 1])):
                raise InputError(f"{block.place(block.rows[0], i)}: this column's heading cannot be read.")
        for row in block.rows:
            if named and not sheet.name and any(map(is_number, row.cells[last + 1 :])):
                raise InputError(
                    f"{sheet.label}, row {row.number}: there are more values than headings. "
                    "In a comma-separated file, a number with a comma in it must be in quotes."
                )
            if sheet.delimited and len(row.cells) <= used:
                raise InputError(
                    f"{sheet.label}, row {row.number}: {len(row.cells)} values under {last + 1} headings."
                )
    first = blocks[0].rows[0]
    for row in sheet.rows:
        if row.number < first.number and len(row.cells) > 1 and all(map(is_number, row.cells)):
            raise InputError(f"{sheet.label}, row {row.number}: these numbers stand above the headings.")
