"""The one reader of tables: from a file, however it is written, to columns in our units and conventions."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array
from manualgen.inputs.cells import Converter
from manualgen.inputs.files import read_file
from manualgen.inputs.headings import Heading, Trim, trim_in
from manualgen.inputs.layout import DataBlock, NoSuchTable, find_blocks
from manualgen.inputs.numbers import Notation
from manualgen.inputs.sheets import Row, Sheet, readings
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_file import InputFile
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import File, TableFile

_MOST_FAULTS = 25


@dataclass(eq=False)
class Records:
    """One record for each row, or for each cell of a table that runs across an axis. A gap is NaN."""

    label: str
    values: dict[str, list[float | str]] = field(default_factory=dict)
    # For each record: its block, its row, and the column that each name was read from.
    origins: list[tuple[DataBlock, Row, dict[str, int]]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, name: str) -> Array:
        return np.array(self.values[name], dtype=np.float64)

    def place(self, record: int, name: str) -> str:
        block, row, columns = self.origins[record]
        return block.place(row, columns[name]) if name in columns else f"{block.label}, row {row.number}"

    def error(self) -> InputError:
        faults = list(dict.fromkeys(self.faults))
        more = [f"{self.label}: and {len(faults) - _MOST_FAULTS} more."] if len(faults) > _MOST_FAULTS else []
        return InputError(*faults[:_MOST_FAULTS], *more)

    def complete(self, names: Sequence[str]) -> "Records":
        """For tables in which a gap is an error."""
        for name in names:
            gaps = [i for i, value in enumerate(self.values[name]) if value != value or value == ""]
            self.faults = self.faults or [f"{self.place(i, name)}: the value is missing." for i in gaps]
        if self.faults:
            raise self.error()
        return self


@dataclass(frozen=True, eq=False)
class Reader:
    folder: Path
    context: ReadingContext
    # Those that have been read already, by their names within the folder.
    files: Mapping[str, InputFile] = field(default_factory=dict)
    # A workbook is opened once, however many tables it holds.
    _opened: dict[tuple[Path, str | None], list[list[Sheet]]] = field(default_factory=dict)

    def path(self, settings: TableFile) -> Path:
        return self.folder / settings.path

    def file(self, named: File) -> InputFile:
        return self.files.get(named.path) or read_file(self.folder / named.path)

    def read(self, files: Sequence[TableFile], kind: Columns, name: str = "") -> Records:
        """Faults in single cells are collected in the result, so that all can be reported at once."""
        records = Records(
            str(self.path(files[0])) + (f', sheet "{files[0].sheet}"' if files[0].sheet else "")
        )
        for settings in files:
            blocks = self._blocks(settings, kind, name)
            cells = (
                row.cells[i]
                for block in blocks
                for row in block.rows
                for i in _used(block)
                if i < len(row.cells)
            )
            notation = Notation(settings.decimal) if settings.decimal else Notation.of(cells)
            for block in blocks:
                _add(
                    records,
                    block,
                    kind,
                    Converter(block, kind, settings, self.context, notation, records.faults),
                )
        return records

    def _blocks(self, settings: TableFile, kind: Columns, name: str) -> list[DataBlock]:
        path = self.path(settings)
        if (path, settings.encoding) not in self._opened:
            self._opened[path, settings.encoding] = list(readings(self.file(settings), settings.encoding))
        found, errors = [], []
        for sheets in self._opened[path, settings.encoding]:
            try:
                found.append(_from_sheets(path, sheets, kind, settings, name))
            except NoSuchTable as error:
                errors.append(error)
        if not found:
            raise errors[0]
        return max(found, key=lambda blocks: len(_used(blocks[0])))


def _used(block: DataBlock) -> list[int]:
    return [i for i, each in enumerate(block.headings) if each.name]


def _sheet_trim(sheet: Sheet, alone: bool) -> Trim | None:
    bare = re.fullmatch(r"[+-]?\d{1,2}([.,]\d+)?\s*m?", sheet.name.strip())
    if bare and (bare[1] or not alone or bare[0][0] in "+-"):
        return trim_in(f"trim {sheet.name}")[0]
    return trim_in(sheet.name)[0]


def _from_sheets(
    path: Path, sheets: list[Sheet], kind: Columns, settings: TableFile, name: str
) -> list[DataBlock]:
    def called(wanted: str) -> list[Sheet]:
        return [
            sheet
            for sheet in sheets
            if sheet.name.strip().casefold().replace(" ", "_") == wanted.casefold().replace(" ", "_")
        ]

    if settings.sheet and not called(settings.sheet):
        raise InputError(
            f'{path}: there is no sheet "{settings.sheet}". {suggest(settings.sheet, (s.name for s in sheets))}'
        )
    sheets = called(settings.sheet or name or "?") or [sheet for sheet in sheets if sheet.rows] or sheets[:1]
    found, errors = {}, []
    for sheet in sheets:
        try:
            found[sheet] = find_blocks(sheet, kind, settings)
        except NoSuchTable as error:
            errors.append((sheet, error))
    trims = {sheet: _sheet_trim(sheet, len(sheets) == 1) if kind.trimmed else None for sheet in sheets}
    for sheet, reason in errors:
        # A trim's sheet that cannot be read must not drop out unnoticed.
        if len(sheets) == 1 or (trims[sheet] and any(trims[other] for other in found)):
            raise reason
    if not found:
        raise NoSuchTable(
            *(str(error) for _, error in errors[:5]) if errors else [f"{path}: the workbook is empty."]
        )
    for sheet, blocks in found.items():
        for block in blocks:
            block.trim = block.trim or trims[sheet]
    if len(found) > 1 and not all(block.trim for blocks in found.values() for block in blocks):
        names = ", ".join(f'"{sheet.name}"' for sheet in found)
        raise InputError(
            f'{path}: the sheets {names} could each be this table. Choose one with sheet = "name".'
        )
    return [block for blocks in found.values() for block in blocks]


def _column_sets(block: DataBlock, kind: Columns) -> Iterator[tuple[dict[str, int], Heading | None]]:
    """The columns that make one record of a row; a table across angles or trims makes several."""
    named = [(i, each) for i, each in enumerate(block.headings) if each.name]
    if any("frame" not in each.flags for _, each in named if each.name == "x"):
        named = [(i, each) for i, each in named if each.name != "x" or "frame" not in each.flags]
    spread = any(each.across for _, each in named)
    named = [
        (i, each)
        for i, each in named
        if not (spread and each.name in (kind.across, *kind.required) and not each.across)
    ]
    present = {each.name for _, each in named}
    spare_keys = [key for key in kind.keys if key in present][1:]
    groups: dict[tuple[Trim | None, str], dict[str, int]] = {}
    for i, each in named:
        columns = groups.setdefault((each.trim, each.across), {})
        if each.name in columns and each.name not in spare_keys:
            first = block.headings[columns[each.name]].text
            raise InputError(
                f'{block.label}: the columns "{first}" and "{each.text}" could each be {each.name}. '
                + (
                    "Take one out."
                    if each.across
                    else f'Choose with columns = {{ {each.name} = "{each.text}" }}.'
                )
            )
        columns[each.name] = i
    shared = groups.pop((None, ""), {})
    for columns in groups.values() or [{}]:
        whole = {name: i for name, i in (shared | columns).items() if name not in spare_keys}
        yield whole, block.headings[next(iter(columns.values()))] if columns else None


def _add(records: Records, block: DataBlock, kind: Columns, convert: Converter) -> None:
    for columns, own in _column_sets(block, kind):
        count = len(block.rows)
        values = {
            name: convert.column(i, name, filled_down=_fills_down(name, kind, columns))
            for name, i in columns.items()
        }
        if own and own.across:
            values[kind.across] = [convert.across(own, kind.across)] * count
        if kind.trimmed and "trim" not in values:
            values["trim"] = [convert.trim((own and own.trim) or block.trim)] * count
        if "kn" in values:
            values["kn"] = convert.kn(values["kn"], values["heel"], block.headings[columns["kn"]])
        for name in {*values, *records.values}:
            known = records.values.setdefault(name, [np.nan] * len(records))
            known += values.get(name, [np.nan] * count)
        records.origins += [(block, row, columns) for row in block.rows]


def _fills_down(name: str, kind: Columns, columns: dict[str, int]) -> bool:
    """A value that many rows share is often written once, or in a merged cell."""
    return (
        name == "trim"
        or kind.quantity(name).dimension == "text"
        or (name in kind.keys and kind.across in columns)
    )
