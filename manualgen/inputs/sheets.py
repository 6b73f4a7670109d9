"""Any table file as rows of cells: delimited text, a fixed-width listing or a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from manualgen.base.errors import InputError
from manualgen.content.csv_text import as_typed
from manualgen.inputs.files import code_pages, decoded, unicode_encoding
from manualgen.inputs.numbers import Cell, is_number, leading_number, tidy
from manualgen.ship.input_file import MEGABYTE, InputFile

# The first bytes of a ZIP archive, which an XLSX file is; and those of an XLS or an encrypted workbook.
XLSX_SIGNATURE = b"PK\x03\x04"
_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
MOST_ROWS = 200_000
MOST_CELLS = 3_000_000
MOST_UNPACKED = 200 * MEGABYTE
_SAMPLE_LINES = 300
# Empty cells that are only formatted are passed over, but each takes a moment.
_MOST_EMPTY_CELLS = 100_000_000
_LAST_EXCEL_ROW = 1_048_576
# Empty cells up to this column stay in their row, where the fingerprint counts them.
_USUAL_WIDTH = 256
# What makes a cell in a listing: any space ends it, or only two spaces or more do.
_ONE_SPACE_APART = r"\S+"
_TWO_SPACES_APART = r"\S+(?: \S+)*"


@dataclass(frozen=True)
class Row:
    """A row that holds something, with its number in the file, from 1."""

    number: int
    cells: list[Cell]
    # The whole row, for reading titles.
    text: str


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of a workbook, or the whole of a text file."""

    # The file and the sheet, for messages.
    label: str
    # Empty for a text file.
    name: str
    rows: list[Row]
    # Whether it is text with a delimiter, such as CSV. There a short row may have lost a value anywhere.
    delimited: bool = False


def readings(file: InputFile, encoding: str | None) -> Iterator[list[Sheet]]:
    """Each way to read a file, as its list of sheets. Only text in a legacy code page has more than one."""
    path = file.path
    content = file.content()
    if content.startswith(XLSX_SIGNATURE):
        yield _workbook(path, content)
    elif content.startswith(_OLD_EXCEL_SIGNATURE):
        raise InputError(f"{path}: this is an old or password-protected Excel file. Save it as XLSX or CSV.")
    else:
        known = encoding or unicode_encoding(content)
        candidates = [known] if known else code_pages(content)
        for candidate in candidates:
            yield [_text_sheet(path, decoded(path, content, candidate))]


def _refuse_beyond(path: Path, rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise InputError(
            f"{path}: the file is beyond the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells."
        )


def refuse_oversized(path: Path, workbook: bytes) -> None:
    """Raises InputError for a workbook that would unpack to more than the limit."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                f"{path}: the workbook unpacks to more than the limit, {MOST_UNPACKED // MEGABYTE} MB."
            )


def _workbook(path: Path, content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        refuse_oversized(path, content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            return list(_worksheets(path, book))
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise InputError(f"{path}: cannot be read as an XLSX workbook: {error}.") from None


def _worksheets(path: Path, book: Any) -> Iterator[Sheet]:
    """The sheets of a workbook. Only rows and cells that hold something count toward the limits."""
    cells = empty_cells = 0
    for sheet in book.worksheets:
        label = f'{path}, sheet "{sheet.title}"'
        sheet.reset_dimensions()
        rows: list[Row] = []
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            empty = values.count(None)
            empty_cells += empty
            if empty_cells > _MOST_EMPTY_CELLS or number > _LAST_EXCEL_ROW:
                raise InputError(f"{label}: it spans too many empty cells. Copy the table to a new workbook.")
            if empty < len(values):
                width = max(column for column, value in enumerate(values, 1) if value is not None)
                cells += width
                _refuse_beyond(path, len(rows) + 1, cells)
                rows.append(_row(number, [_cell(value) for value in values[: max(width, _USUAL_WIDTH)]]))
        yield Sheet(label, sheet.title, rows)


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value))


def _row(number: int, cells: list[Cell]) -> Row:
    texts = [cell if isinstance(cell, str) else f"{cell:g}" for cell in cells if cell != ""]
    return Row(number, cells, " ".join(texts))


def _text_sheet(path: Path, text: str) -> Sheet:
    _refuse_beyond(path, text.count("\n"), max(map(text.count, ",;\t")))
    lines = text.split("\n")
    # Excel's way to name the delimiter, in a first line such as "sep=;".
    named = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" "), re.IGNORECASE)
    delimiter = named[1] if named else _delimiter(lines)
    if delimiter == " ":
        _refuse_beyond(path, 0, sum(len(line.split()) for line in lines))
        return Sheet(str(path), "", _listing(path, lines))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    rows = []
    try:
        for cells in reader:
            if sum(cell.count("\n") for cell in cells) > 4:
                raise csv.Error("a quotation mark before this row is not closed")
            if any(cell.strip() for cell in cells):
                rows.append(_row(reader.line_num, [as_typed(tidy(cell)) for cell in cells]))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}.") from None
    return Sheet(str(path), "", rows, delimited=True)


def _delimiter(lines: list[str]) -> str:
    """The character between the values; a space for a listing. A comma is tried late, as it may be a decimal mark."""
    sample = [line for line in lines if re.search(r"\d", line)][:_SAMPLE_LINES]

    def is_in_most_lines(text: str) -> bool:
        return 2 * sum(text in line for line in sample) > len(sample)

    def numeric_lines(delimiter: str) -> int:
        """How many lines it cuts into several cells, of which half or more are numbers."""
        count = 0
        for line in sample:
            parts = line.split() if delimiter == " " else line.split(delimiter)
            cells = [tidy(part).strip('"') for part in parts if part.strip()]
            if len(cells) > 1 and 2 * sum(map(is_number, cells)) >= len(cells):
                count += 1
        return count

    for delimiter in "\t;|":
        if is_in_most_lines(delimiter) and numeric_lines(delimiter):
            return delimiter
    # With ", " between the values, splitting on spaces leaves numbers that end in a comma.
    if is_in_most_lines(", "):
        return ","
    by_spaces = numeric_lines(" ")
    return " " if by_spaces and by_spaces >= numeric_lines(",") else ","


def _words(line: str, pattern: str) -> list[tuple[str, int, int]]:
    """Each match of the pattern in a line: its text, and where it starts and ends."""
    return [(tidy(match[0]), *match.span()) for match in re.finditer(pattern, line)]


def _cell_pattern(numeric_lines: list[str]) -> str:
    """What makes a cell. Where the columns are two spaces apart, one space may stand within a number: "12 500"."""
    for line in numeric_lines:
        words = _words(line, _TWO_SPACES_APART)
        if len(words) < 2 or not all(is_number(word) for word, _, _ in words):
            return _ONE_SPACE_APART
    return _TWO_SPACES_APART


def _column_spans(numeric_lines: list[str], pattern: str) -> list[tuple[int, int]]:
    """Where each column starts and ends, in the first line that has the commonest number of values."""
    if not numeric_lines:
        return []
    split = [_words(line, pattern) for line in numeric_lines]
    usual_count, _ = Counter(map(len, split)).most_common(1)[0]
    usual_line = next(words for words in split if len(words) == usual_count)
    return [(start, end) for _, start, end in usual_line]


def _listing(path: Path, lines: list[str]) -> list[Row]:
    """The rows of a file whose columns are set apart by spaces.

    The words of a heading, and the values of an incomplete row, go to the columns that they stand over.
    """
    lines = [line.expandtabs() for line in lines]
    numeric = [line for line in lines if line.split() and all(is_number(tidy(word)) for word in line.split())]
    pattern = _cell_pattern(numeric)
    spans = _column_spans(numeric, pattern)
    width = len(spans)
    rows = []
    for number, line in enumerate(lines, 1):
        if not re.search(r"\w", line):
            continue
        words = _words(line, pattern)
        is_data = all(leading_number(word)[0] or word == "-" for word, _, _ in words)
        if len(words) != width and not is_data:
            # Headings may be spaced differently from the numbers.
            for other_pattern in (_TWO_SPACES_APART, _ONE_SPACE_APART):
                other_words = _words(line, other_pattern)
                if len(other_words) == width:
                    words = other_words
                    break
        cells: list[Cell] = [word for word, _, _ in words]
        has_extra_values = is_data and len(words) > width
        if spans and len(words) != width and not has_extra_values:
            cells = _placed(_words(line, pattern if is_data else _ONE_SPACE_APART), spans)
            if is_data and sum(cell != "" for cell in cells) < len(words):
                raise InputError(
                    f"{path}, row {number}: {len(words)} values do not line up with {width} columns."
                )
        rows.append(Row(number, cells, tidy(line)))
    return rows


def _placed(words: list[tuple[str, int, int]], spans: list[tuple[int, int]]) -> list[Cell]:
    """A cell for each column, with the words whose middles are nearest to its middle."""
    cells = [""] * len(spans)
    for word, start, end in words:
        nearest = min(range(len(spans)), key=lambda i: abs(sum(spans[i]) - start - end))
        cells[nearest] = f"{cells[nearest]} {word}".strip()
    return list(cells)
