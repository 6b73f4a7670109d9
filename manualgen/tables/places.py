"""Places along the ship as they are printed: by frame, with the holds' bulkheads marked.

Every x here is in m forward of the aft perpendicular.
"""

from collections.abc import Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from manualgen.base.numeric import floats
from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import numbers, words

# In m. A place so near to a bulkhead is at it.
AT_BULKHEAD = 0.005


def place(ship: Ship, x: float) -> str:
    """One place, as "Fr 51 + 0.565". It is empty if the ship has no frames, or for NaN."""
    return ship.context.frames.name_of(x)


def frame_columns(ship: Ship, x: ArrayLike, name: str = "frame") -> tuple[Column, ...]:
    """The column `name` with the `place` of each x; or no column if the ship has no frames."""
    if not ship.context.frames.numbers:
        return ()
    return (words(name, [place(ship, each) for each in floats(x).tolist()]),)


def frame_span(ship: Ship, aft: ArrayLike, fore: ArrayLike) -> tuple[Column, ...]:
    """The `frame_columns` for the two ends of holds, tanks or weights."""
    return (*frame_columns(ship, aft, "from_frame"), *frame_columns(ship, fore, "to_frame"))


def bulkhead_at(ship: Ship, x: float, side: int = 0) -> Label:
    """The bulkhead at x, by the holds that it bounds; empty if there is none.

    With `side` -1 or 1, it is named for the hold abaft it or forward of it alone, if there is one.
    """
    extents = {hold.name: hold.extent for hold in ship.holds if hold.extent}
    abaft = [name for name, (_, fore) in extents.items() if abs(fore - x) < AT_BULKHEAD]
    forward = [name for name, (aft, _) in extents.items() if abs(aft - x) < AT_BULKHEAD]
    if abaft and forward and not side:
        return Text("girder.between_holds", aft=abaft[0], fore=forward[0])
    if abaft and side <= 0:
        return Text("girder.fore_end", hold=abaft[0])
    if forward and side >= 0:
        return Text("girder.aft_end", hold=forward[0])
    if abaft:
        return Text("girder.forward_of_holds")
    return Text("girder.aft_of_holds") if forward else ""


def positions(ship: Ship, x: ArrayLike, sides: ArrayLike | None = None) -> tuple[Column, ...]:
    """The printed columns for places: the frame, if there are frames; x as the ship's files measure it; any bulkhead.

    `sides` gives each place the `side` of `bulkhead_at`.
    """
    x = floats(x)
    sides = floats(0 * x if sides is None else sides)
    bulkheads = [bulkhead_at(ship, each, int(side)) for each, side in zip(x.tolist(), sides.tolist())]
    marked = (words("bulkhead", bulkheads),) if any(bulkheads) else ()
    return (*frame_columns(ship, x), numbers("x", ship.x_as_written(x)), *marked)


def with_places(ship: Ship, table: Table) -> Table:
    """A table that has a column "x", for a page: `positions` take the place of that, and of any frame number."""
    x = [ship.context.from_ap(each) for each in table.column("x").values.tolist()]
    columns: list[Column] = []
    for column in table.columns:
        if column.name == "x":
            columns += positions(ship, x)
        elif column.name != "frame":
            columns.append(column)
    return replace(table, columns=tuple(columns))


def with_end_frames(ship: Ship, table: Table, extents: Sequence[tuple[float, float]]) -> Table:
    """A table of holds or tanks with the frames at the ends of each, after its name, if the ship has frames."""
    frames = frame_span(ship, *floats(extents).T)
    keys = len(table.axes)
    return replace(table, columns=(*table.columns[:keys], *frames, *table.columns[keys:]))
