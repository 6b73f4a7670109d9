"""Reads one table of a box's from a text, from bytes or from a workbook's sheets."""

import numpy as np
import openpyxl
from support.box import Box

from manualgen import load_ship
from manualgen.ship.input_tables import INPUT_TABLES


def ship_with(folder, table, content, settings="", more=""):
    if isinstance(content, dict):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(folder / "t")
    else:
        (folder / "t").write_bytes(content if isinstance(content, bytes) else content.encode())
    entry = f'{table} = {{ file = "t"{settings and ", "}{settings} }}'
    (folder / "ship.toml").write_text(f"{Box().particulars()}{more}\n[tables]\n{entry}\n", encoding="utf-8")
    return load_ship(folder)


def table_of(ship, table):
    return ship.table(next(each for each in INPUT_TABLES if each.name == table))


def read(folder, table, content, settings="", more=""):
    return table_of(ship_with(folder, table, content, settings, more), table)


def read_with_warnings(folder, table, content, settings="", more=""):
    """The table, and what its reader warns of, as one text."""
    ship = ship_with(folder, table, content, settings, more)
    return table_of(ship, table), "\n".join(ship.inputs.account.all_warnings())


def rows(table, trim=0):
    block = table.blocks[trim]
    return np.column_stack([block.at, block.values])
