"""The tables that run by draft or displacement, from CSV."""

import csv
import math
from pathlib import Path

import numpy as np

from manualgen.errors import InputError
from manualgen.inputs.files import read_text
from manualgen.ship.curves import Block, Key, Tabulated


def read_curves(path: Path, table: str) -> Tabulated:
    header, *rows = [row for row in csv.reader(read_text(path).splitlines()) if row] or [[]]
    values = np.empty((len(rows), len(header)))
    for i, row in enumerate(rows):
        if len(row) != len(header):
            raise InputError(f"{path}, row {i + 2}: {len(row)} values under {len(header)} headings.")
        for j, cell in enumerate(row):
            try:
                values[i, j] = float(cell)
            except ValueError:
                values[i, j] = math.nan
            if not math.isfinite(values[i, j]):
                raise InputError(f'{path}, row {i + 2}, column "{header[j]}": "{cell}" is not a number.')
    key: Key = "draft" if table == "hydrostatics" or "displacement" not in header else "displacement"
    key = "level" if table == "hold" else key
    if key not in header or not rows:
        raise InputError(f'{path}: there is no column "{key}" with values under it.')
    trim = values[:, header.index("trim")] + 0.0 if "trim" in header else np.zeros(len(rows))
    skipped = ("trim", key) if table in ("hydrostatics", "hold") else ("trim", "draft", "displacement")
    names = tuple(name for name in header if name not in skipped)
    blocks = {}
    for one in np.unique(trim).tolist():
        block = values[trim == one]
        block = block[np.argsort(block[:, header.index(key)])]
        blocks[one] = Block(block[:, header.index(key)], block[:, [header.index(name) for name in names]])
    return Tabulated(str(path), key, names, blocks)
