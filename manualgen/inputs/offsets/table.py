"""One file of offsets as measurements in m, each with its station and its place in the file."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from manualgen.base.errors import InputError
from manualgen.inputs.offsets.labels import ALONG, LEVELS, Kind, Label, label, text_of
from manualgen.inputs.offsets.layout import Panel
from manualgen.inputs.offsets.stations import station_positions
from manualgen.inputs.offsets.units import TableUnits
from manualgen.inputs.offsets.waterlines import waterline_heights
from manualgen.inputs.sheets.numbers import Cell, Notation, is_gap, leading_number
from manualgen.inputs.sheets.rows import Row
from manualgen.inputs.table.reader import Reader
from manualgen.ship.description import Particulars
from manualgen.ship.hull_files import OffsetsFile
from manualgen.ship.units import UNITS, spelling

_EDGES = (Kind.DECK_HALF_BREADTH, Kind.DECK_HEIGHT, Kind.KEEL_HEIGHT)
_BREADTHS = (Kind.HALF_BREADTH, Kind.DECK_HALF_BREADTH)


class Offset(NamedTuple):
    """One cell of the table, in m."""

    place: str
    # Forward of the aft perpendicular.
    x: float
    # HALF_BREADTH, or one of the deck's and the keel's.
    kind: Kind
    # The height of a half-breadth's waterline; otherwise None.
    z: float | None
    # NaN for an empty cell.
    value: float


class _Entry(NamedTuple):
    """One cell as it is written."""

    place: str
    station: str
    kind: Kind
    waterline: Label | None
    cell: Cell
    unit: str


@dataclass(frozen=True, eq=False)
class OffsetsTable:
    """The panels of one file, with all that is needed to convert them."""

    file: str
    panels: list[Panel]
    settings: OffsetsFile
    units: TableUnits
    # The setting `stations`.
    spaces: float | None
    given: Particulars
    reader: Reader

    def offsets(self) -> list[Offset]:
        """Every half-breadth, and every height of the deck and the keel."""
        entries: list[_Entry] = []
        places: dict[str, str] = {}
        keys = []
        for panel in self.panels:
            key = self._key_column(panel)
            keys.append(label() if key is None else panel.headings[key])
            for row, station in zip(panel.rows, self._station_names(panel, key)):
                places.setdefault(station, panel.place(row, key or 0))
            entries += self._entries(panel, key)
        cells = [*(each.cell for each in entries), *places]
        notation = Notation(self.settings.decimal) if self.settings.decimal else Notation.of(cells)
        x = self._positions(keys[0], places, notation)
        names = list(dict.fromkeys(each.waterline for each in entries if each.waterline))
        heights = waterline_heights(
            names, self.settings, self.units, self.given, self.file, self.reader.account
        )
        z = {name: round(height, 9) for name, height in zip(names, heights)}
        return [
            Offset(
                each.place, x[each.station], each.kind, z[each.waterline] if each.waterline else None, value
            )
            for each, value in zip(entries, self._lengths(entries, notation))
        ]

    def _key_column(self, panel: Panel) -> int | None:
        """The column that says where each row is: a distance rather than a frame, and that rather than a station."""
        for kind in (Kind.X, Kind.FRAME, Kind.STATION, Kind.CORNER):
            columns = [i for i, each in enumerate(panel.headings) if each.kind is kind and each.names_an_axis]
            if len(columns) > 1:
                raise InputError(
                    f"{panel.label}: columns {columns[0] + 1} and {columns[1] + 1} could each give the stations. "
                    f"Choose with columns = {{ {'station' if kind is Kind.STATION else 'x'} = {columns[0] + 1} }}."
                )
            if columns:
                return columns[0]
        first = panel.headings[0]
        is_headed = any(each.text for each in panel.headings)
        all_are_waterlines = not is_headed and len(self.settings.waterlines or ()) == len(panel.headings)
        if first.number is None and first.kind in (Kind.BLANK, Kind.WATERLINE) and not all_are_waterlines:
            return 0
        if not self.settings.station_numbers:
            raise InputError(
                f'{panel.label}: no column is known as "station" or "x". Name it for this table, as columns = '
                "{ station = 1 }, or if there is none, list the stations, as station_numbers = [0, 0.5, 1]."
            )
        return None

    def _station_names(self, panel: Panel, key: int | None) -> list[str]:
        if key is None:
            return [f"row {i}" for i in range(len(panel.rows))]
        names: list[str] = []
        for row in panel.rows:
            name = text_of(row.cells[key])
            # With a row for each point, a station is often named only once.
            if not name and not (names and _point_columns(panel)):
                raise InputError(f"{panel.place(row, key)}: the station is missing.")
            names.append(name or names[-1])
        return names

    def _entries(self, panel: Panel, key: int | None) -> Iterator[_Entry]:
        """The cells of a panel that belong to the hull. Each other column is named, or is an error."""
        stations = self._station_names(panel, key)
        points = _point_columns(panel)
        for column, heading in enumerate(panel.headings):
            is_waterline = heading.kind in (Kind.NUMBER, *LEVELS) and not heading.names_an_axis
            if column == key or heading.kind is Kind.UNUSED or (points and column == points[0]):
                continue
            if (
                self.settings.waterlines
                and heading.kind in (Kind.UNKNOWN, Kind.BLANK)
                and _has_numbers(panel, column)
            ):
                heading = replace(heading, text=heading.text or str(column + 1))
                is_waterline = not points
            if not (is_waterline or heading.kind in _EDGES or (points and column == points[1])):
                self._account_for(panel, column)
                continue
            for row, station in zip(panel.rows, stations):
                waterline = heading if is_waterline else None
                if points and column == points[1]:
                    waterline = _waterline_in(panel, row, points[0])
                kind = Kind.HALF_BREADTH if waterline else heading.kind
                yield _Entry(
                    panel.place(row, column), station, kind, waterline, row.cells[column], heading.unit
                )

    def _account_for(self, panel: Panel, column: int) -> None:
        """Names a column that is not read. Raises InputError if it could be a part of the hull."""
        heading = panel.headings[column]
        if all(is_gap(row.cells[column]) for row in panel.rows) or (
            heading.kind in ALONG and heading.names_an_axis
        ):
            return
        name = heading.text or str(column + 1)
        cure = f'If it is no part of the hull, set unused = ["{name}"] for this table.'
        if heading.kind is Kind.OTHER_LINE or _point_columns(panel) or not _has_numbers(panel, column):
            self.reader.account.warnings.append(f'{panel.label}: "{name}" is not used. {cure}')
            return
        raise InputError(
            f'{panel.place(panel.rows[0], column)}: "{name}" is not known as a waterline, the deck or the keel, and '
            'the hull would be wrong without it. Head it with its height, as "WL 2.5 m", or list the heights of all '
            f"the waterlines for this table, as waterlines = [0, 1, 2.5]. {cure}"
        )

    def _positions(self, key: Label, places: dict[str, str], notation: Notation) -> dict[str, float]:
        """Each station's x in m forward of the aft perpendicular, by its name."""
        length = self.given.length_bp
        kind = key.kind
        if kind not in ALONG:
            names = [label(name) for name in places]
            numbers = [each.number or 0.0 for each in names]
            # Station numbers stay far below her length in metres.
            is_long = max(numbers) - min(numbers) > 0.75 * length and max(numbers) != self.spaces
            is_named_so = any(each.kind in (Kind.X, Kind.FRAME) for each in names)
            is_x = (is_named_so or is_long) and not self.settings.station_numbers
            kind = Kind.X if is_x else Kind.STATION
        if kind is Kind.STATION:
            return station_positions(
                places, self.settings, self.spaces, length, self.file, self.reader.account
            )
        context = self.reader.context
        if other_origin := (key.words & {"ap", "midship"}) - {
            self.settings.x_origin or context.conventions.x_origin
        }:
            raise InputError(
                f'{self.file}: the column "{key.text}" seems to hold positions from another origin. '
                f'Set x_origin = "{min(other_origin)}" for this table.'
            )
        if "fp" in key.words:
            raise InputError(
                f'{self.file}: "{key.text}" is from the bow. Give x from the AP or from amidships.'
            )
        unit = self.units.chosen([label(name).number or 0.0 for name in places], length / 2, key.unit)
        positions = {}
        for name, place in places.items():
            try:
                positions[name] = self._position(name, kind, UNITS["length"][unit], notation)
            except ValueError as error:
                raise InputError(f"{place}: {error}.") from None
        return positions

    def _position(self, name: str, kind: Kind, size: float, notation: Notation) -> float:
        context = self.reader.context
        found = label(name)
        if found.number is None and found.perpendicular:
            return {"ap": 0, "midship": 0.5, "fp": 1}[found.perpendicular] * self.given.length_bp
        if (x := context.frames.parsed(name, size)) is not None:
            return x
        number = (
            found.number if found.kind is Kind.X and found.number is not None else _number(name, notation)[0]
        )
        if kind is Kind.FRAME:
            return context.frames.x_of(number)
        return context.from_ap(number * size, self.settings.x_origin, self.settings.x_positive)

    def _lengths(self, entries: list[_Entry], notation: Notation) -> list[float]:
        """The value of each cell in m. Raises InputError for all that cannot be read."""
        faults = []
        # Each number, with whether it is a breadth, and its own unit.
        read: list[tuple[float, tuple[bool, str]]] = []
        for each in entries:
            try:
                number, unit = (math.nan, "") if is_gap(each.cell) else _number(each.cell, notation)
                if number < 0 and each.kind in _BREADTHS:
                    raise ValueError("a half-breadth cannot be negative")
                read.append((number, (each.kind in _BREADTHS, unit or each.unit)))
            except ValueError as error:
                faults.append(f"{each.place}: {error}.")
        if faults:
            raise InputError(*faults[:25])
        breadths = [number for number, (is_breadth, _) in read if is_breadth and number > 0]
        half_breadth = self.given.breadth / 2
        if not self.settings.fractions and 0.9 < max(breadths, default=0) < 1.01 and half_breadth > 1.5:
            raise InputError(
                f"{self.file}: no half-breadth is over 1, where the ship's is {half_breadth:g} m. If they are "
                "fractions of that, set fractions = true for this table."
            )
        sizes = {}
        for group in dict.fromkeys(group for _, group in read):
            is_breadth, own = group
            if is_breadth and self.settings.fractions:
                sizes[group] = half_breadth
                continue
            # The keel's heights are too small to show their unit, so without the deck's they go with the breadths.
            has_deck = any(each.kind is Kind.DECK_HEIGHT for each in entries)
            if is_breadth or not has_deck:
                unit = self.units.chosen(breadths, half_breadth, own) if is_breadth or not own else own
            else:
                heights = (number for number, other in read if other == group and number > 0)
                unit = self.units.chosen([max(heights, default=0)], self.given.depth, own)
            sizes[group] = UNITS["length"][unit]
            if sizes[group] != UNITS["length"][self.units.usual]:
                what = "half-breadths" if is_breadth else "heights of the deck and the keel"
                self.reader.account.notes.append(f"{self.file}: the {what} were read in {unit}.")
        return [number * sizes[group] for number, group in read]


def _number(cell: Cell, notation: Notation) -> tuple[float, str]:
    """A cell's number, and the unit after it, if any. Raises ValueError if it holds anything else but a star."""
    if isinstance(cell, str):
        number, rest = leading_number(cell)
        unit = spelling(rest)
        if number and (not rest.strip("*") or unit in UNITS["length"]):
            return notation.value(number), unit
    return notation.value(cell), ""


def _has_numbers(panel: Panel, column: int) -> bool:
    return any(leading_number(text_of(row.cells[column]))[0] for row in panel.rows)


def _point_columns(panel: Panel) -> tuple[int, int] | None:
    """In a table with a row for each point: the column of the waterlines, and that of the half-breadths."""
    kinds = [each.kind if each.number is None else None for each in panel.headings]
    if Kind.WATERLINE in kinds and Kind.HALF_BREADTH in kinds:
        return kinds.index(Kind.WATERLINE), kinds.index(Kind.HALF_BREADTH)
    return None


def _waterline_in(panel: Panel, row: Row, column: int) -> Label:
    """The waterline that a row names, in a table with a row for each point."""
    found = label(row.cells[column])
    if found.kind not in (Kind.NUMBER, *LEVELS) or found.names_an_axis:
        raise InputError(f'{panel.place(row, column)}: "{found.text}" is not a waterline. Give its height.')
    heading = panel.headings[column]
    is_height = found.is_height or "height" in heading.words or bool(heading.unit)
    return replace(
        found, number_unit=found.unit or heading.unit, words=found.words | heading.words, is_height=is_height
    )
