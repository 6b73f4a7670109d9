"""Finds a table of offsets on a sheet, and turns it so that each row is a station."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, zip_longest

from manualgen.base.errors import InputError
from manualgen.inputs.offsets.labels import ALONG, LEVELS, Kind, Label, label
from manualgen.inputs.sheets.numbers import Cell, is_gap, is_number
from manualgen.inputs.sheets.rows import Row, Sheet
from manualgen.ship.hull_files import OffsetsFile

# The names that the setting `columns` takes.
_COLUMN_NAMES = {
    "x": Kind.X,
    "station": Kind.STATION,
    "y": Kind.HALF_BREADTH,
    "z": Kind.WATERLINE,
    "keel_height": Kind.KEEL_HEIGHT,
    "deck_half_breadth": Kind.DECK_HALF_BREADTH,
    "deck_height": Kind.DECK_HEIGHT,
}
_REMARK = re.compile(r"page|note|date|total|sum\b|注|合计|[#*]\s", re.IGNORECASE)
_NO_MEANING = (Kind.UNKNOWN, Kind.BLANK)


@dataclass(frozen=True, eq=False)
class Panel:
    """Rows of offsets under one set of headings. A long or a wide table is printed as several panels."""

    label: str
    headings: list[Label]
    # Each has a cell for every heading.
    rows: list[Row]
    # Where the stations ran across the top: the row of the file that each heading stands in.
    transposed_from: list[int] = field(default_factory=list)

    def place(self, row: Row, column: int) -> str:
        """The file, row and column of a cell, for messages."""
        heading = self.headings[column].text
        if self.transposed_from:
            return f'{self.label}, row {self.transposed_from[column]} ("{heading}"), column {row.number}'
        return f'{self.label}, row {row.number}, column "{heading or column + 1}"'


@dataclass(frozen=True)
class OffsetsLayout:
    """A sheet's panels, and its other rows: titles and remarks, which may name the unit."""

    panels: list[Panel]
    remarks: list[Row]
    # The number of the first row of data.
    first_row: int

    @property
    def has_stations_and_waterlines(self) -> bool:
        """Whether its headings tell it from the other tables in a workbook."""
        headings = self.panels[0].headings
        has_stations = any(each.kind in (*ALONG, Kind.CORNER) for each in headings) or not headings[0].text
        return has_stations and any(each.kind in (Kind.NUMBER, *LEVELS) for each in headings)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row.cells if cell != ""]


def _same(text: str, other: str) -> bool:
    return "".join(text.split()).casefold() == "".join(other.split()).casefold()


def _is_called(given: int | str, number: int, heading: Label) -> bool:
    """Whether a setting means this column: by its number from 1, or by its heading with or without a unit."""
    if isinstance(given, int):
        return given == number
    return _same(given, heading.text) or _same(given, re.sub(r" \(?(?:mm?|cm|ft)\)?$", "", heading.text))


def _rows(sheet: Sheet) -> list[Row]:
    """The sheet's rows from its first used column on. In a listing, "St 1 1/2" is put back into one cell."""
    rows = sheet.rows
    is_listing = not sheet.name and (not sheet.delimited or all(len(row.cells) == 1 for row in rows))
    if is_listing and rows:
        spaced: list[list[Cell]] = [list(re.split(r"\s{2,}", row.text)) for row in rows]
        usual, _ = Counter(map(len, spaced)).most_common(1)[0]
        if usual > 2 and not any(len(row.cells) > usual and all(map(is_number, row.cells)) for row in rows):
            rows = [replace(row, cells=new) if len(new) == usual else row for row, new in zip(rows, spaced)]
    left = min((row.cells.index(_filled(row)[0]) for row in rows if len(_filled(row)) > 1), default=0)
    return [replace(row, cells=row.cells[left:]) if len(_filled(row)) > 1 else row for row in rows]


def _with_corner(rows: list[Row]) -> list[Row]:
    """The rows, with a cell for the corner where that is printed on the lines above and below the headings.

    The headings are then numbers alone, one fewer than in a row of data, beside a line such as "Waterlines".
    """
    wide = [i for i, row in enumerate(rows) if len(_filled(row)) > 2 and is_number(_filled(row)[1])]
    if len(wide) < 2:
        return rows
    at, top = wide[0], _filled(rows[wide[0]])
    above, below = (
        [
            cell
            for row in lines
            for cell in _filled(row)
            if len(_filled(row)) == 1 and label(cell).names_an_axis
        ]
        for lines in (rows[:at][-1:], rows[at + 1 : at + 2])
    )
    is_short = rows[at].cells == top and len(top) == max(len(rows[i].cells) for i in wide[1:]) - 1
    if not ((above or below) and is_short and all(map(is_number, top)) and _runs_one_way(top)):
        return rows
    return [*rows[:at], replace(rows[at], cells=[*(below or [""]), *top]), *rows[at + 1 :]]


def _known(row: Row) -> int:
    """How many of a row's cells could be headings of offsets."""
    return sum(label(cell).kind not in _NO_MEANING for cell in _filled(row))


def _runs_one_way(cells: list[Cell]) -> bool:
    """Whether the numbers among these cells only rise or only fall, as those of stations or waterlines do."""
    numbers = [each.number for each in map(label, cells) if each.number is not None]
    return all(a < b for a, b in pairwise(numbers)) or all(a > b for a, b in pairwise(numbers))


def _is_heading(row: Row, settings: OffsetsFile, *, follows_data: bool, is_first: bool) -> bool:
    filled = _filled(row)
    words = [label(cell) for cell in filled if not is_number(cell) and not is_gap(cell)]
    named = [given for given in settings.columns.values() if isinstance(given, str)]
    if len(filled) < 2:
        return False
    first = label(row.cells[0])
    is_named = first.kind not in _NO_MEANING and not first.names_an_axis
    if is_named and (follows_data or (not is_first and first.kind in (Kind.NUMBER, Kind.STATION))):
        return False
    if any(each.names_an_axis or any(_same(each.text, name) for name in named) for each in words):
        return True
    if 2 * sum(each.kind is not Kind.UNKNOWN for each in words) > len(filled):
        return True
    # Otherwise only its corner tells it from a row of half-breadths.
    has_no_name = row.cells[0] == "" or (is_first and first.kind in (*_NO_MEANING, *LEVELS))
    is_axis = _known(row) >= max(2, len(filled) - 1) and _runs_one_way(filled)
    return has_no_name and is_axis and not follows_data


def _is_data(row: Row, sheet: Sheet) -> bool:
    """Whether a row is data. One with a typing slip still is, so that it is never passed over as a remark."""
    filled = _filled(row)
    if len(filled) < 2 or _REMARK.match(row.text):
        return False
    first = label(filled[0])
    if (sheet.name or sheet.delimited) and first.kind not in _NO_MEANING and not first.names_an_axis:
        return True
    numeric = [is_number(cell) or is_gap(cell) for cell in filled]
    return any(map(is_number, filled)) and 2 * sum(numeric) >= len(filled)


def _runs(sheet: Sheet, settings: OffsetsFile) -> tuple[list[tuple[list[Row], list[Row]]], list[Row]]:
    """Each run of heading rows with the rows of data under it; and the rows that are neither."""
    runs: list[tuple[list[Row], list[Row]]] = []
    remarks = []
    # Those since the last row of data.
    headings: list[Row] = []
    last_data = -1
    has_own_axes = settings.waterlines or any(isinstance(given, int) for given in settings.columns.values())
    for row in _with_corner(_rows(sheet)):
        is_first = not runs and not headings
        # Straight after data, a row without a name is a station whose name is missing.
        follows_data = row.number == last_data + 1
        if _is_heading(row, settings, follows_data=follows_data, is_first=is_first):
            headings.append(row)
        elif _is_data(row, sheet) and (not is_first or (has_own_axes and is_number(_filled(row)[1]))):
            if not runs or any(_known(each) > 1 for each in headings):
                runs.append((headings, []))
            else:
                remarks += headings
            runs[-1][1].append(row)
            headings = []
            last_data = row.number
        elif not runs and len(_filled(row)) > 2 and all(map(is_number, _filled(row))):
            raise InputError(
                f"{sheet.label}, row {row.number}: these numbers have no headings above them. Add a row that names "
                "the waterlines, or list their heights for this table, as waterlines = [0, 1, 2]."
            )
        elif len(_filled(row)) > 1 and _known(row) and not _is_data(row, sheet):
            headings.append(row)
        else:
            remarks.append(row)
    return runs, remarks + headings


def _with_group(own: Label, parts: list[Cell], group: Label, *, has_breadths: bool) -> Label:
    """A column's heading, given the cell above it that may span several columns."""
    if group.kind is Kind.WATERLINE and "wl" not in group.words:
        # "Heights" beside "Half-breadths" stands over the buttocks and the sheer; alone, over the waterlines.
        if has_breadths and own.kind is Kind.DECK_HALF_BREADTH:
            return replace(own, kind=Kind.DECK_HEIGHT, unit=own.unit or group.unit)
        if has_breadths and own.kind in (Kind.NUMBER, Kind.BASELINE, Kind.UNKNOWN):
            return replace(own, kind=Kind.OTHER_LINE)
    elif group.kind not in (*_NO_MEANING, Kind.HALF_BREADTH, Kind.NUMBER):
        joined = label(group.text, *parts)
        if joined.kind is not Kind.UNKNOWN and (own.kind not in ALONG or not parts):
            return joined
    return replace(own, unit=own.unit or group.unit)


def _headings(rows: list[Row], width: int) -> list[Label]:
    """A heading for each column, from the row that names most of them, those under it, and one above it."""
    if not rows:
        return [label()] * width
    main = max(range(len(rows)), key=lambda i: _known(rows[i]))
    padded = [[*row.cells, *[""] * width][:width] for row in rows]
    # A title's words may fall into cells too.
    has_groups = main > 0 and all(label(cell).kind is not Kind.UNKNOWN for cell in padded[main - 1][1:])
    groups = [label(cell) for cell in padded[main - 1]] if has_groups else [label()] * width
    for left, right in pairwise(range(width)):
        # "Deck" may span its half-breadth and its height.
        spans = label(padded[main][left]).kind is Kind.DECK_HALF_BREADTH and padded[main][right] == ""
        if spans and any(row[right] != "" for row in padded[main:]):
            padded[main][right] = padded[main][left]
    has_breadths = any(each.kind is Kind.HALF_BREADTH for each in groups)
    headings = []
    group = label()
    for above, *column in zip(groups, *padded[main:]):
        parts = [cell for cell in column if cell != ""]
        # A merged cell spans the columns that have a heading of their own beneath it.
        if above.text or not parts or group.kind in (*ALONG, Kind.CORNER):
            group = above
        own = label(*parts) if parts or not group.text else group
        headings.append(_with_group(own, parts, group, has_breadths=has_breadths) if parts else own)
    return headings


def _as_heights(headings: list[Label], titles: list[Row]) -> list[Label]:
    """The headings of a later panel, which may be the table of heights: of the buttocks and of the deck."""
    kinds = {each.kind for each in headings}
    is_titled_so = any(
        re.search(r"^\W*heights?\b|buttock|高度|纵剖线", row.text, re.IGNORECASE) for row in titles
    )
    if not kinds.isdisjoint(LEVELS) or not (is_titled_so or Kind.OTHER_LINE in kinds):
        return headings
    meanings = {Kind.NUMBER: Kind.OTHER_LINE, Kind.DECK_HALF_BREADTH: Kind.DECK_HEIGHT}
    return [replace(each, kind=meanings.get(each.kind, each.kind)) for each in headings]


def _as_set(headings: list[Label], settings: OffsetsFile) -> Iterator[Label]:
    """The headings with the meanings that the settings give them."""
    for number, each in enumerate(headings, 1):
        kind = each.kind
        chosen = [name for name, given in settings.columns.items() if _is_called(given, number, each)]
        if chosen:
            is_frame = chosen[0] == "x" and kind is Kind.FRAME
            yield replace(each, kind=kind if is_frame else _COLUMN_NAMES[chosen[0]], number=None)
        elif any(_same(given, each.text or str(number)) for given in settings.unused) or (
            each.number is None and kind in [_COLUMN_NAMES[name] for name in settings.columns]
        ):
            yield replace(each, kind=Kind.UNUSED)
        else:
            yield each


def _is_transposed(headings: list[Label], data: list[Row], spans_ship: Callable[[list[float]], bool]) -> bool:
    """Whether the stations run across the top: by their names, or else by which axis is as long as the ship."""
    corner, *top = headings
    side = [label(row.cells[0]) for row in data]
    has_own_column = any(
        each.kind is Kind.HALF_BREADTH or (each.kind in ALONG and each.names_an_axis) for each in top
    )
    if has_own_column or any(each.kind in ALONG for each in side[1:]):
        return False
    if any(each.kind in LEVELS for each in side) or sum(
        each.kind in ALONG and not each.names_an_axis for each in top
    ):
        return True
    if any(each.kind in LEVELS and not each.names_an_axis for each in top):
        return False
    top_fits, side_fits = (
        spans_ship([each.number for each in axis if each.number is not None]) for axis in (top, side)
    )
    return top_fits if top_fits != side_fits else corner.kind is Kind.WATERLINE


def _turned(sheet_label: str, headings: list[Row], data: list[Row]) -> Panel:
    """The panel of a table whose stations run across the top."""
    top = [row for row in headings if _known(row) > 2] or headings[-1:]
    rows = [*top, *data]
    columns = [list(column) for column in zip_longest(*(row.cells for row in rows), fillvalue="")]
    # A waterline may have both a name and a height.
    second = label(columns[1][0])
    names = (
        0 if not top else 2 if second.kind is Kind.WATERLINE or (second.unit and second.number is None) else 1
    )
    labels = [label(*cells) for cells in zip(*columns[:names])] or [label()] * len(rows)
    if top and labels[0].kind not in ALONG:
        labels[0] = replace(labels[0], kind=Kind.STATION if labels[0].kind is Kind.CORNER else Kind.BLANK)
    stations = [Row(n, cells, "") for n, cells in enumerate(columns[names:], names + 1) if set(cells) != {""}]
    return Panel(sheet_label, labels, stations, [row.number for row in rows])


def _upright(sheet: Sheet, headings: list[Label], data: list[Row]) -> Panel:
    """The panel of a table whose stations run down the side."""
    last_headed = max((i for i, each in enumerate(headings) if each.text), default=len(headings) - 1)
    for row in data:
        is_short = (
            sheet.delimited
            and len(row.cells) <= last_headed
            and headings[last_headed].kind is not Kind.UNKNOWN
        )
        if is_short or (not sheet.name and any(map(is_number, row.cells[last_headed + 1 :]))):
            raise InputError(
                f"{sheet.label}, row {row.number}: {len(row.cells)} values under {last_headed + 1} headings. Give "
                "each value a heading, and each heading a value or a dash. A number with a comma must be in quotes."
            )
    width = len(headings)
    return Panel(
        sheet.label, headings, [replace(row, cells=[*row.cells, *[""] * width][:width]) for row in data]
    )


def find_layout(
    sheet: Sheet, settings: OffsetsFile, spans_ship: Callable[[list[float]], bool]
) -> OffsetsLayout:
    """The panels of offsets on a sheet. `spans_ship` says whether some numbers could be its stations."""
    for name in settings.columns:
        if name not in _COLUMN_NAMES:
            raise InputError(f'{sheet.label}: in "columns", "{name}" is none of {", ".join(_COLUMN_NAMES)}.')
    runs, remarks = _runs(sheet, settings)
    panels: list[Panel] = []
    last_row = 0
    for above, data in runs:
        # The titles stand above the row that names most columns.
        remarks += above[: max(range(len(above)), key=lambda i: _known(above[i]), default=0)]
        above = above[-4:]
        width = max(len(row.cells) for row in (*above[-1:], *data))
        # The heading over the stations may be left out, with its separator.
        if (
            above
            and len(above[-1].cells) == width - 1
            and label(above[-1].cells[0]).kind in (Kind.NUMBER, *LEVELS)
        ):
            above = [*above[:-1], replace(above[-1], cells=["", *above[-1].cells])]
        headings = _headings(above, width)
        transposed = settings.transposed
        if transposed is None:
            transposed = bool(above) and _is_transposed(headings, data, spans_ship)
        panel = _turned(sheet.label, above, data) if transposed else _upright(sheet, headings, data)
        headings = panel.headings
        if panels:
            headings = _as_heights(
                headings, [row for row in remarks if last_row < row.number < data[0].number]
            )
        last_row = data[-1].number
        panels.append(replace(panel, headings=list(_as_set(headings, settings))))
        for name, given in settings.columns.items():
            if not any(_is_called(given, n, each) for n, each in enumerate(panel.headings, 1)):
                raise InputError(
                    f'{sheet.label}: there is no column "{given}", which "columns" names as {name}.'
                )
    return OffsetsLayout(panels, remarks, runs[0][1][0].number if runs else 0)
