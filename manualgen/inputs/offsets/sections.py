"""Reads a table of offsets as a drawing office writes it, and makes a section of each station."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array
from manualgen.inputs.hull_sections import HullSection
from manualgen.inputs.offsets.delftship import exported_offsets
from manualgen.inputs.offsets.labels import Kind, label
from manualgen.inputs.offsets.layout import OffsetsLayout, find_layout
from manualgen.inputs.offsets.table import Offset, OffsetsTable
from manualgen.inputs.offsets.units import TableUnits
from manualgen.inputs.offsets.waterlines import NUMBERED_CURE
from manualgen.inputs.sheets.numbers import is_number
from manualgen.inputs.sheets.rows import Sheet
from manualgen.inputs.table.reader import Reader
from manualgen.ship.account import ColumnReading, TableReading
from manualgen.ship.description import Particulars
from manualgen.ship.fields import ReadingContext
from manualgen.ship.hull_files import HullFiles, OffsetsFile
from manualgen.ship.units import FOOT

# For each kind of offset: where it stands in the table, and the name of its quantity.
_SOURCES = {
    Kind.HALF_BREADTH: ("under each waterline", "y"),
    Kind.DECK_HALF_BREADTH: ("the deck's breadth", "deck_half_breadth"),
    Kind.DECK_HEIGHT: ("the deck's height", "deck_height"),
    Kind.KEEL_HEIGHT: ("the keel's height", "keel_height"),
}


def _spans_ship(spaces: float | None, length: float, numbers: list[float]) -> bool:
    """Whether these could be her stations, by number or by x in m or ft."""
    span = max(numbers, default=0) - min(numbers, default=0)
    return any(0.8 * whole < span < 1.2 * whole for whole in (spaces or 0, length, length / FOOT))


def _sheets(reader: Reader, settings: OffsetsFile) -> list[Sheet]:
    """The sheet that the settings name, or else one that is called "offsets", or else all."""
    sheets = reader.sheets(settings)
    wanted = (settings.sheet or "offsets").casefold().replace(" ", "_")
    named = [sheet for sheet in sheets if sheet.name.strip().casefold().replace(" ", "_") == wanted]
    if settings.sheet and not named:
        hint = suggest(settings.sheet, (sheet.name for sheet in sheets))
        raise InputError(f'{reader.path(settings)}: there is no sheet "{settings.sheet}". {hint}')
    return named or sheets


def _layout(reader: Reader, settings: OffsetsFile, spaces: float | None, given: Particulars) -> OffsetsLayout:
    """The table in a file, which must hold only one."""
    found = {}
    errors = []
    exported = exported_offsets(reader, settings, given)
    for sheet in [exported] if exported else _sheets(reader, settings):
        try:
            layout = find_layout(sheet, settings, partial(_spans_ship, spaces, given.length_bp))
        except InputError as error:
            errors.append(error)
            continue
        if layout.panels:
            found[sheet.name] = layout
    if len(found) > 1:
        by_station = {name: layout for name, layout in found.items() if layout.has_stations_and_waterlines}
        if len(by_station) != 1:
            names = ", ".join(f'"{name}"' for name in by_station or found)
            raise InputError(
                f'{reader.path(settings)}: the sheets {names} could each be this table. Choose one with sheet = "name".'
            )
        found = by_station
    if found:
        return next(iter(found.values()))
    if errors:
        raise errors[0]
    raise InputError(
        f"{reader.path(settings)}: there is no table of offsets. It has a row for each station, under a row of "
        'headings such as "Station, BL, WL 1 m, WL 2 m, Deck".'
    )


def _file_offsets(
    reader: Reader, settings: OffsetsFile, spaces: float | None, given: Particulars
) -> list[Offset]:
    layout = _layout(reader, settings, spaces, given)
    file = layout.panels[0].label
    for row in layout.remarks:
        is_empty_station = len(row.cells) > 1 and label(row.text).kind in (Kind.NUMBER, Kind.STATION)
        if row.number > layout.first_row and (is_empty_station or sum(map(is_number, row.cells)) > 1):
            reader.account.warnings.append(f'{file}, {row.place}: "{row.text[:40]}" is not read.')
    units = TableUnits.of(settings, layout.remarks, reader.context.conventions.units)
    offsets = OffsetsTable(file, layout.panels, settings, units, spaces, given, reader).offsets()
    reader.account.tables.append(_reading(file, offsets, reader.context))
    return offsets


def _reading(file: str, offsets: list[Offset], context: ReadingContext) -> TableReading:
    """How the table was understood. The notes say what was done to its units and its numbered lines."""
    x = [context.conventions.as_written(each.x, context.length_bp) for each in offsets]
    found = {
        ("the stations", "x"): x,
        ("the waterlines", "z"): [each.z for each in offsets if each.z is not None],
    }
    for kind, source in _SOURCES.items():
        found[source] = [each.value for each in offsets if each.kind is kind and not math.isnan(each.value)]
    columns = (
        ColumnReading(*source, "", "", min(values), max(values)) for source, values in found.items() if values
    )
    return TableReading("offsets", file, len(set(x)), tuple(columns), ())


def _by_station(offsets: list[Offset]) -> dict[float, dict[tuple[Kind, float | None], Offset]]:
    """The offsets at each x, by their kind and height. One that is given twice must be the same both times."""
    stations: dict[float, dict[tuple[Kind, float | None], Offset]] = {}
    for each in offsets:
        station = stations.setdefault(round(each.x, 9), {})
        earlier = station.setdefault((each.kind, each.z), each)
        if math.isnan(earlier.value):
            station[each.kind, each.z] = each
        elif abs(earlier.value - each.value) > 1e-6:
            raise InputError(
                f"{each.place}: this point is also given, with another value, at {earlier.place}. "
                "Check the names of their stations and waterlines."
            )
    return dict(sorted(stations.items()))


def _side(station: list[Offset]) -> Array:
    """A station's half-breadths, as rows of (y, z) from the lowest up."""
    on_waterlines = sorted((each.z, each.value, each.place) for each in station if each.z is not None)
    points = [(y, z) for z, y, _ in on_waterlines if not math.isnan(y)]
    for z, y, place in on_waterlines:
        if math.isnan(y) and points and points[0][1] < z < points[-1][1]:
            raise InputError(f"{place}: the half-breadth is missing; write 0 if there is no hull here.")
    if not points:
        raise InputError(f"{station[0].place}: this station has no half-breadths; write 0 for a stem.")
    return np.array(points)


def _sections(
    reader: Reader, offsets: list[Offset], deck_height: float | None, depth: float, file: str
) -> Iterator[HullSection]:
    """The section at each station. Each gets a point for every waterline, so that like joins like."""
    waterlines = np.unique([each.z for each in offsets if each.z is not None])
    for x, station in _by_station(offsets).items():
        keel_z, deck_y, deck_z = (
            station[kind, None].value if (kind, None) in station else math.nan
            for kind in (Kind.KEEL_HEIGHT, Kind.DECK_HALF_BREADTH, Kind.DECK_HEIGHT)
        )
        y, z = _side(list(station.values())).T
        # A station that stops short of the top waterline without a deck, as through a bulb, ends there.
        if math.isnan(deck_z) and deck_height and (z[-1] == waterlines[-1] or not math.isnan(deck_y)):
            deck_z = deck_height
        elif math.isnan(deck_z) and not math.isnan(deck_y) and z[-1] < depth:
            deck_z = depth
            reader.account.notes.append(
                f"{file}: where its height is not given, the deck was put at the depth."
            )
        if keel_z > z[y > 0].min(initial=np.inf) + 1e-6:
            reader.account.warnings.append(
                f"{station[Kind.KEEL_HEIGHT, None].place}: the keel is above a waterline that has a breadth, and "
                'is not used. If this column holds the half-breadths of the bottom, head it "BL".'
            )
        # np.fmin passes over NaN, which stands for a keel or a deck that is not given.
        heights = np.clip(waterlines, z[0], np.fmin(z[-1], deck_z))
        side = np.column_stack([np.interp(heights, z, y), heights])
        keel = [0, np.fmin(keel_z, heights[0])]
        deck_edge = np.where(np.isnan([deck_y, deck_z]), side[-1], [deck_y, deck_z])
        place = next(iter(station.values())).place
        # Each cell has one point. The deck's height has that on the centreline, as its breadth has the edge.
        cells = [
            (Kind.KEEL_HEIGHT, None),
            *(
                (Kind.HALF_BREADTH, level if level == height else -1)
                for level, height in zip(waterlines, heights)
            ),
            (Kind.DECK_HALF_BREADTH, None),
            (Kind.DECK_HEIGHT, None),
        ]
        typed = {key: each.place for key, each in station.items() if not math.isnan(each.value)}
        places = tuple(typed.get(cell, "") for cell in cells)
        yield HullSection(place, x, np.vstack([keel, side, deck_edge, [0, deck_edge[1]]]), places)


def read_offsets(
    reader: Reader, settings: HullFiles, given: Particulars
) -> tuple[str, list[HullSection], list[Offset]]:
    """The table's file, for messages; the section at each of its stations, from aft forward; and its cells."""
    files = settings.offsets or ()
    file = str(reader.path(files[0]))
    offsets = [
        offset
        for each in files
        for offset in _file_offsets(reader, each, each.stations or settings.stations, given)
    ]
    if all(each.z is None for each in offsets):
        raise InputError(
            f'{file}: no column is known as a waterline. Head each with its height, as "WL 2.5 m".'
        )
    deck_height = next((each.deck_height for each in files if each.deck_height), None)
    sections = list(_sections(reader, offsets, deck_height, given.depth, file))
    top = max(section.points[:, 1].max() for section in sections)
    if top <= given.summer_draft:
        numbered = "" if files[0].waterlines or files[0].waterline_spacing else f" {NUMBERED_CURE}"
        raise InputError(
            f"{file}: the waterlines end at {top:.3f} m, which is not above the summer draft.{numbered} If the table "
            f'stops below the deck, set deck_height = "{given.depth:g} m" for it, to carry the sides straight up.'
        )
    return file, sections, offsets
