"""The rows of each table as they were typed, for drawing them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from manualgen.base.errors import InputError
from manualgen.inputs.hull import typed_sections
from manualgen.inputs.sheets.rows import Sheet
from manualgen.inputs.table.reader import Reader
from manualgen.inputs.table.records import Records
from manualgen.ship.input_file import InputFile
from manualgen.ship.input_tables import Columns
from manualgen.ship.ship import Ship
from manualgen.ship.table_files import TableFile

# How a message starts that names a row: the label of its sheet, and the number of the row.
ROW_PLACE = re.compile(r"(.+?), row (\d+)(?=[:,])")
_MOST_ROWS_LEFT_OUT = 5


@dataclass(frozen=True, eq=False)
class _ReaderWithout(Reader):
    """Reads the sheets as if the rows at these places were not there."""

    places: Sequence[str] = ()

    def sheets(self, settings: TableFile) -> list[Sheet]:
        return [
            replace(
                sheet, rows=[row for row in sheet.rows if f"{sheet.label}, {row.place}" not in self.places]
            )
            for sheet in super().sheets(settings)
        ]


@dataclass(frozen=True, eq=False)
class KeepingReader(Reader):
    """Keeps the rows of each table as they were typed, even if the table is then refused."""

    typed: list[tuple[Columns, Sequence[TableFile], Records]] = field(default_factory=list)

    def read(self, files: Sequence[TableFile], kind: Columns, name: str = "") -> Records:
        try:
            records = super().read(files, kind, name)
        except InputError as error:
            if not self.rows_of(kind, files) and (others := self._other_rows(files, kind, name, error)):
                self.typed.append((kind, files, others))
            raise
        self.typed.append((kind, files, records))
        return records

    def rows_of(self, kind: Columns, files: Sequence[TableFile] | None = None) -> Records | None:
        """The table of this kind, and from these files if they are given; None if none has been read."""
        return next(
            (rows for each, named, rows in self.typed if each is kind and files in (None, named)), None
        )

    def _other_rows(
        self, files: Sequence[TableFile], kind: Columns, name: str, error: InputError
    ) -> Records | None:
        """The table without the rows for which it was refused whole, such as one with a value too few."""
        places: list[str] = []
        for _ in range(_MOST_ROWS_LEFT_OUT):
            named = [found[0] for each in error.problems if (found := ROW_PLACE.match(each))]
            if set(named) <= set(places):
                break
            places += named
            try:
                return _ReaderWithout(self.folder, self.context, self.files, places=places).read(
                    files, kind, name
                )
            except InputError as another:
                error = another
        return None


def with_readable_hull(ship: Ship) -> Ship:
    """The ship for drawing: each line of the hull's text files that cannot be read is left empty."""
    settings = ship.description.hull
    if not settings or settings.mesh or (ship.inputs.hull and ship.inputs.hull.is_made):
        return ship
    files = dict(ship.files)
    for _ in range(_MOST_ROWS_LEFT_OUT):
        try:
            typed_sections(Reader(ship.folder, ship.context, files), ship.description)
        except InputError as error:
            places = {found[0] for each in error.problems if (found := ROW_PLACE.match(each))}
            files = {name: _emptied(file, places) for name, file in files.items()}
        else:
            return replace(ship, files=files, cache={})
    return ship


def _emptied(file: InputFile, places: set[str]) -> InputFile:
    """The file with nothing in the lines at these places. The other lines keep their numbers."""
    if not any(place.startswith(f"{file.path}, row ") for place in places):
        return file
    lines = enumerate(file.data.splitlines(), 1)
    return replace(
        file, data=b"\n".join(b"" if f"{file.path}, row {i}" in places else line for i, line in lines)
    )
