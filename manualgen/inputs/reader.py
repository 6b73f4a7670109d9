"""The one reader of tables: from a file, however it is written, to metric columns in the ship's conventions."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array
from manualgen.inputs.cells import Converter
from manualgen.inputs.files import read_file
from manualgen.inputs.headings import Heading, Trim, trim_in
from manualgen.inputs.layout import DataBlock, NoSuchTable, find_blocks
from manualgen.inputs.numbers import Cell, Notation
from manualgen.inputs.sheets import Row, Sheet, readings
from manualgen.ship.account import Account
from manualgen.ship.fields import ReadingContext
from manualgen.ship.input_file import InputFile
from manualgen.ship.input_tables import Columns
from manualgen.ship.table_files import File, TableFile

_MOST_FAULTS = 25


def _is_missing(value: float | str) -> bool:
    return value == "" if isinstance(value, str) else math.isnan(value)


@dataclass(eq=False)
class Records:
    """One record for each row, or for each cell of a table that runs across an axis. A gap is NaN."""

    label: str
    # By the name of a quantity, and in its unit: a value for each record.
    values: dict[str, list[float | str]] = field(default_factory=dict)
    # For each record: its block, its row, and the column that each name was read from.
    origins: list[tuple[DataBlock, Row, dict[str, int]]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.origins)

    def __getitem__(self, name: str) -> Array:
        """The values of one quantity as an array."""
        return np.array(self.values[name], dtype=np.float64)

    def place(self, record: int, name: str) -> str:
        """The file, row and column that one value of a record was read from, for messages."""
        block, row, columns = self.origins[record]
        return block.place(row, columns[name]) if name in columns else f"{block.label}, row {row.number}"

    def error(self) -> InputError:
        """An error that lists the faults, each once, or the first of them if there are many."""
        faults = list(dict.fromkeys(self.faults))
        listed = faults[:_MOST_FAULTS]
        if len(faults) > _MOST_FAULTS:
            listed.append(f"{self.label}: and {len(faults) - _MOST_FAULTS} more.")
        return InputError(*listed)

    def complete(self, names: Sequence[str]) -> "Records":
        """These same records. Raises InputError if they have a fault, or a gap in one of the named columns."""
        for name in names:
            gaps = [i for i, value in enumerate(self.values[name]) if _is_missing(value)]
            # A faulty cell is NaN too, and must not be reported again as missing.
            if not self.faults:
                self.faults = [f"{self.place(i, name)}: the value is missing." for i in gaps]
        if self.faults:
            raise self.error()
        return self


@dataclass(frozen=True, eq=False)
class Reader:
    """Reads tables from the files in one folder."""

    folder: Path
    context: ReadingContext
    # Those that have been read already, by their names within the folder.
    files: Mapping[str, InputFile] = field(default_factory=dict)
    account: Account = field(default_factory=Account)
    # A workbook is opened once, however many tables it holds.
    _opened: dict[tuple[Path, str | None], list[list[Sheet]]] = field(default_factory=dict)

    def path(self, settings: TableFile) -> Path:
        """Where a table's file is."""
        return self.folder / settings.path

    def file(self, named: File) -> InputFile:
        """A file that ship.toml names: as it was when she was loaded, or else read from the folder."""
        return self.files.get(named.path) or read_file(self.folder / named.path)

    def sheets(self, settings: TableFile) -> list[Sheet]:
        """The sheets of a table's file, in its likeliest code page."""
        return self._readings(settings)[0]

    def _readings(self, settings: TableFile) -> list[list[Sheet]]:
        key = self.path(settings), settings.encoding
        if key not in self._opened:
            self._opened[key] = list(readings(self.file(settings), settings.encoding))
        return self._opened[key]

    def read(
        self,
        files: Sequence[TableFile],
        kind: Columns,
        name: str = "",
        prepared: Callable[[Sheet], Sheet] = lambda sheet: sheet,
    ) -> Records:
        """The records of one table, which may be spread over several files.

        In a workbook, a sheet that is called `name` is taken to be the table. Faults in single cells are
        collected in the result, so that all can be reported at once. `prepared` rewrites each sheet before the
        table is looked for in it.
        """
        label = str(self.path(files[0]))
        if files[0].sheet:
            label += f', sheet "{files[0].sheet}"'
        records = Records(label)
        for settings in files:
            blocks = self._blocks(settings, kind, name, prepared)
            notation = Notation(settings.decimal) if settings.decimal else Notation.of(_used_cells(blocks))
            for block in blocks:
                converter = Converter(block, kind, settings, self.context, notation, records.faults)
                _add_block(records, block, kind, converter)
        return records

    def _blocks(
        self, settings: TableFile, kind: Columns, name: str, prepared: Callable[[Sheet], Sheet]
    ) -> list[DataBlock]:
        """The table's blocks in one file. Of several code pages, that which makes most headings known is taken."""
        path = self.path(settings)
        found = []
        errors = []
        for sheets in self._readings(settings):
            try:
                found.append(_from_sheets(path, list(map(prepared, sheets)), kind, settings, name))
            except NoSuchTable as error:
                errors.append(error)
        if not found:
            raise errors[0]
        return max(found, key=lambda blocks: len(_used_columns(blocks[0])))


def _used_columns(block: DataBlock) -> list[int]:
    return [i for i, each in enumerate(block.headings) if each.name]


def _used_cells(blocks: list[DataBlock]) -> Iterator[Cell]:
    for block in blocks:
        columns = _used_columns(block)
        for row in block.rows:
            yield from (row.cells[i] for i in columns if i < len(row.cells))


def _sheet_trim(sheet: Sheet, is_only_sheet: bool) -> Trim | None:
    """The trim that a sheet's name states, as "Trim 1.0" and "-0.5" do."""
    number = re.fullmatch(r"[+-]?\d{1,2}(?P<decimals>[.,]\d+)?\s*m?", sheet.name.strip())
    # A single sheet that is called "1" is only numbered; a sign or decimals make it a trim.
    if number and (number["decimals"] or number[0].startswith(("+", "-")) or not is_only_sheet):
        return trim_in(f"trim {sheet.name}")[0]
    return trim_in(sheet.name)[0]


def _candidate_sheets(path: Path, sheets: list[Sheet], settings: TableFile, name: str) -> list[Sheet]:
    """The sheet that the settings name, or else one that has the table's name, or else all that hold anything."""
    wanted = (settings.sheet or name or "?").casefold().replace(" ", "_")
    named = [sheet for sheet in sheets if sheet.name.strip().casefold().replace(" ", "_") == wanted]
    if named:
        return named
    if settings.sheet:
        raise InputError(
            f'{path}: there is no sheet "{settings.sheet}". {suggest(settings.sheet, (s.name for s in sheets))}'
        )
    not_empty = [sheet for sheet in sheets if sheet.rows]
    # If all are empty, the first gives the error its label.
    return not_empty or sheets[:1]


def _from_sheets(
    path: Path, sheets: list[Sheet], kind: Columns, settings: TableFile, name: str
) -> list[DataBlock]:
    """The table's blocks in a file's sheets. Several sheets may hold it only if each states its trim."""
    sheets = _candidate_sheets(path, sheets, settings, name)
    found = {}
    errors = []
    for sheet in sheets:
        try:
            found[sheet] = find_blocks(sheet, kind, settings)
        except NoSuchTable as error:
            errors.append((sheet, error))
    trims = {sheet: _sheet_trim(sheet, len(sheets) == 1) if kind.by_trim else None for sheet in sheets}
    for sheet, reason in errors:
        # A trim's sheet that cannot be read must not drop out unnoticed.
        if len(sheets) == 1 or (trims[sheet] and any(trims[other] for other in found)):
            raise reason
    if not sheets:
        raise NoSuchTable(f"{path}: the workbook is empty.")
    if not found:
        raise NoSuchTable(*(str(error) for _, error in errors[:5]))
    for sheet, blocks in found.items():
        for block in blocks:
            block.trim = block.trim or trims[sheet]
    if len(found) > 1 and not all(block.trim for blocks in found.values() for block in blocks):
        names = ", ".join(f'"{sheet.name}"' for sheet in found)
        raise InputError(
            f'{path}: the sheets {names} could each be this table. Choose one with sheet = "name".'
        )
    return [block for blocks in found.values() for block in blocks]


def _columns_to_read(block: DataBlock, kind: Columns) -> list[tuple[int, Heading]]:
    """The index and heading of each known column, less those that only repeat what others say."""
    known = [(i, each) for i, each in enumerate(block.headings) if each.name]
    # A position that is given both as a distance and as a frame is read from the distance.
    if any(each.name == "x" and "frame" not in each.flags for _, each in known):
        known = [(i, each) for i, each in known if each.name != "x" or "frame" not in each.flags]
    # Beside a row of columns under angles, a heading that says only "KN" or "heel" is their title.
    if any(each.across for _, each in known):
        titles = (kind.across, *kind.required)
        known = [(i, each) for i, each in known if each.across or each.name not in titles]
    return known


def _column_sets(block: DataBlock, kind: Columns) -> Iterator[tuple[dict[str, int], Heading | None]]:
    """For each record that a row makes: the index of each quantity's column, and the heading that sets it apart.

    A table that runs across angles or trims makes a record for each of them. Any other makes one, with no
    such heading.
    """
    known = _columns_to_read(block, kind)
    present = {each.name for _, each in known}
    # Only the first key that is present identifies the rows.
    spare_keys = [key for key in kind.keys if key in present][1:]
    groups: dict[tuple[Trim | None, str], dict[str, int]] = {}
    for i, each in known:
        columns = groups.setdefault((each.trim, each.across), {})
        if each.name in columns and each.name not in spare_keys:
            first = block.headings[columns[each.name]].text
            cause = f'{block.label}: the columns "{first}" and "{each.text}" could each be {each.name}.'
            if each.across:
                raise InputError(f"{cause} Take one out.")
            raise InputError(f'{cause} Choose with columns = {{ {each.name} = "{each.text}" }}.')
        columns[each.name] = i

    def without_spare_keys(columns: dict[str, int]) -> dict[str, int]:
        return {name: i for name, i in columns.items() if name not in spare_keys}

    # The columns under no trim and no angle belong to every record.
    shared = groups.pop((None, ""), {})
    if not groups:
        yield without_spare_keys(shared), None
    for columns in groups.values():
        first_column = next(iter(columns.values()))
        yield without_spare_keys(shared | columns), block.headings[first_column]


def _add_block(records: Records, block: DataBlock, kind: Columns, converter: Converter) -> None:
    """Converts a block's rows, and appends them to the records."""
    count = len(block.rows)
    for columns, heading in _column_sets(block, kind):
        values = {
            name: converter.column(i, name, filled_down=_fills_down(name, kind, columns))
            for name, i in columns.items()
        }
        if heading and heading.across:
            values[kind.across] = [converter.across(heading, kind.across)] * count
        if kind.by_trim and "trim" not in values:
            stated = heading.trim if heading and heading.trim else block.trim
            values["trim"] = [converter.trim(stated)] * count
        if "kn" in values:
            values["kn"] = converter.kn(values["kn"], values["heel"], block.headings[columns["kn"]])
        # A quantity that only some blocks have is NaN in the others.
        for name in {*values, *records.values}:
            column = records.values.setdefault(name, [np.nan] * len(records))
            column.extend(values.get(name, [np.nan] * count))
        records.origins += [(block, row, columns) for row in block.rows]


def _fills_down(name: str, kind: Columns, columns: dict[str, int]) -> bool:
    """Whether an empty cell means "as above": a value that many rows share is often written once."""
    return (
        name == "trim"
        or kind.quantity(name).dimension == "text"
        or (name in kind.keys and kind.across in columns)
    )
