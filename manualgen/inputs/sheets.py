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
from manualgen.ship.input_file import InputFile

MOST_ROWS, MOST_CELLS, MOST_UNPACKED = 200_000, 3_000_000, 200 * 2**20
_SAMPLE_LINES = 300
# Empty cells that are only formatted are passed over, but each takes a moment.
_MOST_EMPTY_CELLS = 100_000_000
_LAST_EXCEL_ROW = 1_048_576
# Empty cells up to this column stay in their row, where the fingerprint counts them.
_USUAL_WIDTH = 256


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]
    # The whole row, for reading titles.
    text: str


@dataclass(frozen=True, eq=False)
class Sheet:
    label: str
    name: str
    rows: list[Row]
    # In a workbook every cell has its place; in delimited text a short row may have lost a value anywhere.
    delimited: bool = False


def readings(file: InputFile, encoding: str | None) -> Iterator[list[Sheet]]:
    """The file's sheets; for text in a legacy code page, once for each that it could be."""
    path, content = file.path, file.content()
    if content.startswith(b"PK\x03\x04"):
        yield _workbook(path, content)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or password-protected Excel file. Save it as XLSX or CSV.")
    else:
        known = encoding or unicode_encoding(content)
        for candidate in [known] if known else code_pages(content):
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
                f"{path}: the workbook unpacks to more than the limit, {MOST_UNPACKED // 2**20} MB."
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
    """Only rows and cells that hold something count toward the limits."""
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
    return Row(
        number,
        cells,
        " ".join(cell if isinstance(cell, str) else f"{cell:g}" for cell in cells if cell != ""),
    )


def _text_sheet(path: Path, text: str) -> Sheet:
    _refuse_beyond(path, text.count("\n"), max(map(text.count, ",;\t")))
    lines = text.split("\n")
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
    """The one that cuts the most lines into clean numbers. A comma comes late, as it may be a decimal mark."""
    sample = [line for line in lines if re.search(r"\d", line)][:_SAMPLE_LINES]

    def clean_lines(delimiter: str) -> int:
        split = (line.split() if delimiter == " " else line.split(delimiter) for line in sample)
        cells = ([tidy(cell).strip('"') for cell in line if cell.strip()] for line in split)
        return sum(len(line) > 1 and 2 * sum(map(is_number, line)) >= len(line) for line in cells)

    for delimiter in "\t;|":
        if 2 * sum(delimiter in line for line in sample) > len(sample) and clean_lines(delimiter):
            return delimiter
    # With ", " between the values, splitting on spaces leaves numbers that end in a comma.
    spaced = 2 * sum(", " in line for line in sample) > len(sample)
    return "," if spaced or clean_lines(",") > clean_lines(" ") or not clean_lines(" ") else " "


def _words(line: str, pattern: str) -> list[tuple[str, int, int]]:
    return [(tidy(match[0]), *match.span()) for match in re.finditer(pattern, line)]


def _listing(path: Path, lines: list[str]) -> list[Row]:
    """Columns of numbers set apart by spaces. Headings and incomplete rows are placed by their position."""
    lines = [line.expandtabs() for line in lines]
    single, double = r"\S+", r"\S+(?: \S+)*"
    numeric = [line for line in lines if line.split() and all(is_number(tidy(word)) for word in line.split())]
    grouped = all(is_number(word) for line in numeric for word, _, _ in _words(line, double))
    pattern = double if grouped and all(len(_words(line, double)) > 1 for line in numeric) else single
    split = [_words(line, pattern) for line in numeric]
    usual = Counter(map(len, split)).most_common(1)[0][0] if split else 0
    spans = next(([word[1:] for word in words] for words in split if len(words) == usual), [])
    rows = []
    for number, line in enumerate(lines, 1):
        if not re.search(r"\w", line):
            continue
        words = _words(line, pattern)
        is_data = all(leading_number(word)[0] or word == "-" for word, _, _ in words)
        if len(words) != usual and not is_data:
            words = next(
                (other for other in (_words(line, double), _words(line, single)) if len(other) == usual),
                words,
            )
        cells: list[Cell] = [word for word, _, _ in words]
        if spans and len(words) != usual and not (is_data and len(words) > usual):
            cells = _placed(_words(line, pattern if is_data else single), spans)
            if is_data and sum(cell != "" for cell in cells) < len(words):
                raise InputError(
                    f"{path}, row {number}: {len(words)} values do not line up with {usual} columns."
                )
        rows.append(Row(number, cells, tidy(line)))
    return rows


def _placed(words: list[tuple[str, int, int]], spans: list[tuple[int, int]]) -> list[Cell]:
    cells = [""] * len(spans)
    for word, start, end in words:
        nearest = min(range(len(spans)), key=lambda i: abs(sum(spans[i]) - start - end))
        cells[nearest] = f"{cells[nearest]} {word}".strip()
    return list(cells)
