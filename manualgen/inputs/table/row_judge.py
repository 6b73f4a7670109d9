"""Tells what one row is, from that row alone: headings, data, or a statement of trim."""

import re
from dataclasses import dataclass

from manualgen.inputs.sheets.lines import SECTION_TITLE
from manualgen.inputs.sheets.numbers import Cell, is_error, is_gap, is_number, leading_number
from manualgen.inputs.sheets.rows import Row, Sheet, shown
from manualgen.inputs.table.heading_rows import HeadingReader
from manualgen.inputs.table.headings import is_unit
from manualgen.inputs.table.trims import Trim, trim_in, without_unit_trim
from manualgen.ship.frames import FRAME

_TOTAL = re.compile(r"(total|sum|合计|总计)\W*", re.IGNORECASE)
_REMARK = re.compile(r"page|note|date|注|[#*]\s", re.IGNORECASE)
# A number with a few stray characters before or after it, or with a unit or marks.
_NEARLY_A_NUMBER = re.compile(r"\S{0,3}\d[\d.,]*\S{0,6}( \w+)?( [*~!A-Z]{1,3})*")
_MENTIONS_TRIM = re.compile(r"trim|asiento|compasso|adicionais|keel|倾|吃水|平浮|дифферент", re.IGNORECASE)


def filled(row: Row) -> list[Cell]:
    """The cells of a row that are not empty."""
    return [cell for cell in row.cells if cell != ""]


def _looks_numeric(cell: Cell) -> bool:
    return is_number(cell) or is_gap(cell) or is_error(cell) or bool(_NEARLY_A_NUMBER.fullmatch(shown(cell)))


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
        numeric = [is_number(cell) for cell in filled(row)]
        has_text_column = any(kind.quantity(name).dimension == "text" for name in kind.names)
        if sum(numeric) > 1 and (numeric[0] or has_text_column):
            return False
        if any(self.reader.name_in_settings(text) or is_unit(text) for text in texts):
            return True
        names = [text for text in texts if not (leading_number(text)[0] or FRAME.fullmatch(text))]
        return any(found.name or found.trim for found in map(self.reader.meaning, names))

    def is_data(self, row: Row) -> bool:
        """Whether a row is data. One with a typing slip still is, so that it is never passed over as a remark."""
        cells = filled(row)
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
        if numbers > 2 or (numbers == 2 == len(filled(row)) - 1 and is_number(filled(row)[-2])):
            return None
        trim, rest = trim_in(without_unit_trim(row.text))
        # A title in two languages states its trim twice.
        second = trim_in(rest)[0] if rest.strip() else None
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
