"""The names of the files that hold the KG limits of one case."""

import re
from pathlib import Path

from manualgen.base.errors import MissingInput
from manualgen.content.table import Table
from manualgen.limits.cases import in_case
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import exported_table

# Both the document that they come with, and the table that they hold.
BY_CASE = "kg-limits"
_START = f"{BY_CASE}-case-"
_MOST_LETTERS = 40


def case_stems(ship: Ship) -> dict[str, str]:
    """Each case's name, by the name of its files without their ending, which every file system can take."""
    stems: dict[str, str] = {}
    for number, case in enumerate(ship.description.cases, 1):
        words = re.sub(r"\W+", "-", case.name.lower())[:_MOST_LETTERS].strip("-")
        stem = f"{_START}{words or number}"
        while stem in stems:
            stem += f"-{number}"
        stems[stem] = case.name
    return stems


def case_files_in(folder: Path) -> list[str]:
    """Those that are in an output folder, whether or not the ship still has their case."""
    found = (path for pattern in (f"{_START}*.xlsx", f"csv/{_START}*.csv") for path in folder.glob(pattern))
    return sorted(path.relative_to(folder).as_posix() for path in found)


def document_of(stem: str) -> str:
    """The name of the document that a file is built with."""
    return BY_CASE if stem.startswith(_START) else stem


def table_of(ship: Ship, stem: str) -> Table:
    """The table that a CSV file of this name holds. Raises MissingInput if the ship has none."""
    if not stem.startswith(_START):
        return exported_table(ship, stem)
    if (case := case_stems(ship).get(stem)) is None:
        raise MissingInput(f'{ship.file}: no case has the file "{stem}".')
    return exported_table(in_case(ship, case), BY_CASE)
