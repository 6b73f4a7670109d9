"""Cuts a sheet into blocks: the rows of data, with the headings and the titles above them."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from manualgen.inputs.sheets.lines import SECTION_TITLE
from manualgen.inputs.sheets.numbers import Cell, is_gap, is_number, leading_number, rough_value
from manualgen.inputs.sheets.rows import Row, Sheet, shown
from manualgen.inputs.table.blocks import DataBlock
from manualgen.inputs.table.heading_rows import HeadingReader
from manualgen.inputs.table.headings import Heading, is_unit
from manualgen.inputs.table.trims import Trim, trim_in
from manualgen.ship.frames import FRAME

_TOTAL = re.compile(r"(total|sum|合计|总计)\W*", re.IGNORECASE)
_REMARK = re.compile(r"page|note|date|注|[#*]\s", re.IGNORECASE)
# A number with a few stray characters before or after it, or with a unit or marks.
_NEARLY_A_NUMBER = re.compile(r"\S{0,3}\d[\d.,]*\S{0,6}( \w+)?( [*~!A-Z]{1,3})*")
_MENTIONS_TRIM = re.compile(r"trim|keel|倾|吃水|平浮|дифферент", re.IGNORECASE)
# A block keeps this many of the lines above it as its titles.
_MOST_TITLES = 40


@dataclass(eq=False)
class Layout:
    """What one sheet holds, seen as one kind of table."""

    # Those under headings that name some of its columns.
    blocks: list[DataBlock] = field(default_factory=list)
    # Runs of numbers that are under no such headings.
    others: list[list[Row]] = field(default_factory=list)
    # The lines that are neither data nor headings, nor state a trim.
    remarks: list[Row] = field(default_factory=list)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def _looks_numeric(cell: Cell) -> bool:
    return is_number(cell) or is_gap(cell) or bool(_NEARLY_A_NUMBER.fullmatch(shown(cell)))


def _distance(first: Row, second: Row) -> float:
    """How unlike the numbers of two rows are."""
    pairs = ((rough_value(a), rough_value(b)) for a, b in zip(first.cells, second.cells))
    return sum(abs(a - b) / (abs(a) + abs(b)) for a, b in pairs if abs(a) + abs(b) > 0)


@dataclass(frozen=True)
class RowJudge:
    """Tells headings, data and statements of trim apart."""

    sheet: Sheet
    reader: HeadingReader

    def is_heading(self, row: Row) -> bool:
        """Whether a row names a column, a unit or a trim, and is not a row of numbers."""
        kind = self.reader.kind
        texts = [
            cell for cell in row.cells if isinstance(cell, str) and not (is_number(cell) or is_gap(cell))
        ]
        numeric = [is_number(cell) for cell in _filled(row)]
        has_text_column = any(kind.quantity(name).dimension == "text" for name in kind.names)
        if sum(numeric) > 1 and (numeric[0] or has_text_column):
            return False
        if any(self.reader.name_in_settings(text) or is_unit(text) for text in texts):
            return True
        names = [text for text in texts if not (leading_number(text)[0] or FRAME.fullmatch(text))]
        return any(found.name or found.trim for found in map(self.reader.meaning, names))

    def is_data(self, row: Row) -> bool:
        """Whether a row is data. One with a typing slip still is, so that it is never passed over as a remark."""
        cells = _filled(row)
        if all(is_gap(cell) or (isinstance(cell, str) and is_unit(cell)) for cell in cells):
            return False
        if all(map(is_number, cells)):
            is_page_number = len(cells) == 1 and isinstance(cells[0], str) and len(cells[0]) <= 2
            return not is_page_number or row.page > 0
        numeric = [_looks_numeric(cell) for cell in cells]
        if not numeric[0]:
            if sum(numeric) < 2 and (len(cells) != 2 or row.page):
                return False
            if _TOTAL.fullmatch(shown(cells[0])) or _REMARK.match(row.text):
                return False
        if row.page and not any(map(is_number, cells)) and not all(numeric):
            return False
        return len(cells) > 1 and 2 * sum(numeric) >= len(cells) and not self.is_heading(row)

    def stated_trim(self, row: Row) -> Trim | None:
        """The trim in a title such as "Trim = -2.0 m". None for any other row, even of headings that name trims."""
        if not _MENTIONS_TRIM.search(row.text) or len(row.text) > 300:
            return None
        numbers = sum(map(is_number, row.cells))
        if numbers > 2 or (numbers == 2 == len(_filled(row)) - 1 and is_number(_filled(row)[-2])):
            return None
        trim, rest = trim_in(row.text)
        # A title in two languages states its trim twice.
        second = trim_in(rest)[0]
        has_second_trim = second is not None and second != trim
        words = len(re.findall(r"[a-zа-я]{2,}", rest)) + len(re.findall(r"[\u4e00-\u9fff]", rest)) / 3
        is_long = words > (14 if second else 10) and not SECTION_TITLE.match(row.text)
        is_remark = is_long or re.match(r"note|注|\*|.*。", row.text, re.IGNORECASE)
        # In a listing set apart by spaces, the words of a title fall into cells too.
        has_true_cells = self.sheet.delimited or self.sheet.name
        is_headings = has_second_trim or (has_true_cells and any(map(self.reader.names_a_key, row.cells)))
        is_contents_line = (
            row.page and SECTION_TITLE.match(row.text) and re.search(r"\D[\s.]\d+$", rest.strip())
        )
        return None if is_remark or is_headings or is_contents_line else trim


@dataclass(eq=False)
class _Cutter:
    """Takes the rows of a sheet one by one. A block starts under each set of headings, and after each trim."""

    judge: RowJudge
    found: Layout = field(default_factory=Layout)
    # Where the next row of data goes unless something comes between: the rows of a block, or of another run.
    current: list[Row] | None = None
    # The rows since the last one of a block, and how many of them came after the last row of any numbers.
    above: list[Row] = field(default_factory=list)
    fresh: int = 0
    trim: Trim | None = None
    # The row that stated it, and whether that was after the last block.
    trim_row: Row | None = None
    trim_is_new: bool = False

    @property
    def reader(self) -> HeadingReader:
        return self.judge.reader

    def take(self, row: Row) -> None:
        if stated := self.judge.stated_trim(row):
            self._state_trim(stated, row)
            # Without its cells, it is kept as a title and cannot be taken for headings.
            self._keep_above(replace(row, cells=[]))
        elif not self.judge.is_data(row) or self._is_row_of_angles(row):
            self._end_trim_at_new_section(row)
            self._keep_above(row)
            self.found.remarks.append(row)
        else:
            last = self.current[-1] if self.current else None
            if (
                self.fresh
                or not last
                or (last.page, last.layout) != (row.page, row.layout)
                or self._may_start()
            ):
                self.current = self._rows_for(row)
            assert self.current is not None
            self.current.append(row)
            self.fresh = 0
            if self._in_other_run():
                self.above = [*self.above[-_MOST_TITLES:], row]
            else:
                self.above = []
                self.trim_is_new = False

    def _keep_above(self, row: Row) -> None:
        self.above = [*self.above[-_MOST_TITLES:], row]
        self.fresh += 1

    def _in_other_run(self) -> bool:
        return bool(self.found.others) and self.current is self.found.others[-1]

    def _may_start(self) -> bool:
        """Whether the last row, which was taken for another table's, may be headings after all."""
        return (
            self._in_other_run() and len(self.found.others[-1]) < 3 and not is_number(self.above[-1].cell(0))
        )

    def _state_trim(self, stated: Trim, row: Row) -> None:
        # "Trim -1.00" under "1.0 m by the stern" says the same again, with the program's own sign.
        earlier = self.trim if self.trim_is_new else None
        says_again = (
            earlier and earlier.positive and not stated.positive and abs(earlier.value) == abs(stated.value)
        )
        if not says_again:
            self.trim, self.trim_row, self.trim_is_new = stated, row, True

    def _end_trim_at_new_section(self, row: Row) -> None:
        """In a PDF, the trim in the title of section 6.1 does not hold in section 6.2."""
        old = SECTION_TITLE.match(self.trim_row.text) if self.trim_row and row.page else None
        new = SECTION_TITLE.match(row.text)
        if old and new and not new[1].startswith(old[1]) and len(row.text) < 80 and row.number > 1:
            self.trim = self.trim_row = None

    def _is_row_of_angles(self, row: Row) -> bool:
        """Whether a row of numbers is headings, as the angles over columns of KN are."""
        above = self.above[-self.fresh :] if self.fresh else []
        if above and above[-1].cells:
            key = next((i for i, cell in enumerate(above[-1].cells) if self.reader.names_a_key(cell)), 0)
            names_a_column = any(self.reader.meaning(shown(cell)).name for cell in above[-1].cells)
            lacks_key = not is_number(row.cell(key)) and (names_a_column or row.cell(key) == "")
            if lacks_key and not self.reader.is_complete(self.reader.best(above)[0]):
                return True
        if not self.reader.kind.across or (self.current and not self.fresh and row.number > 1):
            return False
        headings = [self.reader.meaning(shown(cell)) for cell in _filled(row)]
        values = [rough_value(each.across) for each in headings]
        if not all(each.across for each in headings) or not all(a < b for a, b in pairwise(values)):
            return False
        if row.cell(0) == "":
            return len(values) > 1
        # A panel without the column of the key takes up the angles where the last left off.
        blocks = self.found.blocks if row.page and not self.reader.has_key(self.reader.best(above)[0]) else []
        last = [rough_value(each.across) for block in blocks[-1:] for each in block.headings if each.across]
        return len(last) > 1 and last[-1] < values[0] <= last[-1] + 3 * (last[-1] - last[-2])

    def _rows_for(self, row: Row) -> list[Row]:
        """The rows that this one joins: those of a new block, of an earlier one, or of no table of ours."""
        candidates = (
            self.above
            if self._in_other_run() and not row.page
            else self.above[len(self.above) - self.fresh :]
        )
        headings, heading_rows = self.reader.best(candidates or self.above[-1:] * self._may_start())
        named = [each for each in headings if each.name]
        has_axis = any(each.name in (*self.reader.kind.keys, self.reader.kind.across) for each in named)
        last_page = self.found.blocks[-1].rows[-1].page if self.found.blocks else -1
        is_panel = bool(named and heading_rows and 0 < row.page <= last_page + 1 and not self._in_other_run())
        continued = self._continued(row)
        is_own = (has_axis and len(named) > 1) or (is_panel and not has_axis)
        if is_own and (heading_rows or not continued):
            return self._start(row, headings, heading_rows)
        if continued and not has_axis:
            return self._start(row, continued.headings, [], continued) if self.trim_is_new else continued.rows
        if continued and not heading_rows:
            return self._start(row, headings, []) if self.trim_is_new else continued.rows
        self.found.others.append([])
        return self.found.others[-1]

    def _continued(self, row: Row) -> DataBlock | None:
        """The block that a row without known headings of its own carries on, if there is one."""
        blocks = [each for each in self.found.blocks[-6:] if each.rows[-1].layout == row.layout]
        if not blocks:
            return None
        block = blocks[-1]
        if row.page:
            last_page = self.found.blocks[-1].rows[-1].page
            if row.page > last_page + 1 or (self._in_other_run() and not self.trim_is_new):
                return None
            if not self.trim_is_new:
                # Panels may take turns from page to page.
                block = min(reversed(blocks), key=lambda each: _distance(each.rows[-1], row))
        last = self.above[-1] if self.fresh else None
        words = [cell for cell in last.cells if cell != "" and not is_number(cell)] if last else []
        under_other_headings = len(words) >= max(2, 0.6 * len(_filled(row))) and not all(
            map(is_unit, map(str, words))
        )
        if under_other_headings or (self._in_other_run() and not self.trim_is_new):
            return block if self._follows_on(block, row) else None
        return block

    def _follows_on(self, block: DataBlock, row: Row) -> bool:
        """Whether a row has a block's width, and a key that goes on the way that the block's does."""
        key = next((i for i, each in enumerate(block.headings) if each.name in self.reader.kind.keys), 0)
        *earlier, last, new = (rough_value(each.cell(key)) for each in [*block.rows[-2:], row])
        step = last - earlier[0] if earlier else new - last
        goes_on = 0 < (new - last) * step <= 5 * step**2
        return goes_on and len(_filled(row)) == len(_filled(block.rows[-1]))

    def _start(
        self, row: Row, headings: list[Heading], heading_rows: list[Row], like: DataBlock | None = None
    ) -> list[Row]:
        found = self.found
        before = found.blocks[-1] if found.blocks else None
        if row.page and self.trim_row:
            # A trim holds as long as its table goes on from page to page.
            last_page = max(self.trim_row.page, before.rows[-1].page if before else 0)
            if row.page > last_page + 1:
                self.trim = self.trim_row = None
        is_heading = {id(each) for each in heading_rows}
        titles = tuple(
            each.text
            for each in self.above
            if id(each) not in is_heading and each.page >= row.page - 1 and not self.judge.is_data(each)
        )
        found.remarks[-_MOST_TITLES:] = [r for r in found.remarks[-_MOST_TITLES:] if id(r) not in is_heading]
        if self._in_other_run():
            found.others[-1][:] = [each for each in found.others[-1] if id(each) not in is_heading]
        follows = before is not None and row.page <= before.rows[-1].page + 1
        block = DataBlock(
            self.judge.sheet.label,
            headings,
            titles,
            self.trim,
            heading_lines=like.heading_lines if like else tuple(each.text for each in heading_rows),
            earlier_titles=(*before.earlier_titles, *before.titles)[:_MOST_TITLES]
            if before and follows
            else (),
        )
        found.blocks.append(block)
        return block.rows


def layout_of(judge: RowJudge, rows: list[Row]) -> Layout:
    """The blocks in these rows, and all else that stands among them."""
    cutter = _Cutter(judge)
    for row in rows:
        cutter.take(row)
    return replace(cutter.found, others=[run for run in cutter.found.others if run])
