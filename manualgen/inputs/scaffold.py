"""Starts a ship folder, from the commented blank or from an example."""

import csv
import os
import re
from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.base.resources import EXAMPLES, TEMPLATES
from manualgen.base.writing import replace_files
from manualgen.inputs.schema import RECORDS, schema_text
from manualgen.inputs.sheets.numbers import is_number


def new_ship(folder: Path, example: str | None, workbook: bool) -> list[Path]:
    """Writes a ship's files into a folder, and returns their paths. With `workbook`, her tables are one XLSX."""
    examples = sorted(path.name for path in EXAMPLES.iterdir() if path.is_dir())
    if example is not None and example not in examples:
        raise InputError(f'There is no example "{example}". {suggest(example, examples)}')
    source = EXAMPLES / example if example else TEMPLATES / "new_ship"
    files = {
        path.relative_to(source).as_posix(): path.read_bytes()
        for path in sorted(source.rglob("*"))
        if path.is_file()
    }
    return new_ship_of(folder, _with_one_workbook(files) if workbook else files)


def new_ship_of(folder: Path, files: dict[str, bytes]) -> list[Path]:
    """Writes these files and their schemas into a folder, and returns their paths."""
    return write_new(folder, _with_schemas(files))


def _with_schemas(files: dict[str, bytes]) -> dict[str, bytes]:
    """The same files, with the schema of each kind, and with the line in each TOML file that tells an editor of it."""
    named = dict(files)
    for name in (each for each in files if each.endswith(".toml")):
        subfolder, _, _ = name.rpartition("/")
        schema = f"../{subfolder.removesuffix('s')}" if subfolder else "./ship"
        named[name] = f"#:schema {schema}.schema.json\n".encode() + files[name]
    return named | {f"{kind}.schema.json": schema_text(kind).encode() for kind in RECORDS}


def write_new(folder: Path, files: dict[str, bytes]) -> list[Path]:
    """Writes all the files or none, and never one that exists. Returns their paths."""
    for name in files:
        if os.path.lexists(folder / name):
            raise InputError(
                f"{folder / name}: it exists already. Nothing was written; choose another folder."
            )
    return replace_files(folder, files)


def _with_one_workbook(files: dict[str, bytes]) -> dict[str, bytes]:
    """The same files, with each CSV table as a sheet of tables.xlsx, and ship.toml changed to name them so."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    from manualgen.base.xlsx_archive import workbook_bytes

    book = Workbook()
    book.remove(book.active)
    tables = [name for name in files if name.endswith(".csv")]
    for name in tables:
        sheet = book.create_sheet(name.removesuffix(".csv"))
        for row in csv.reader(files[name].decode().splitlines()):
            sheet.append([float(cell) if is_number(cell) else cell for cell in row])
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = max(10, len(str(cell.value)) + 4)
        sheet.freeze_panes = "A2"
    description = re.sub(rb'"(\w+)\.csv"', rb'"tables.xlsx#\1"', files["ship.toml"])
    others = {name: content for name, content in files.items() if not name.endswith(".csv")}
    return others | {"ship.toml": description, "tables.xlsx": workbook_bytes(book)}
