"""The loads on divisions that have grain on one side, and the depth of overstowing in each hold."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.rules import grain_divisions
from manualgen.rules.grain_divisions import HATCHWAY_REACH, Direction
from manualgen.ship.bulkheads import BulkheadPosition
from manualgen.ship.hold import Division, Hold
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.tables.glossary import records

# In m between uprights. The thickness of the boards is in proportion to it.
BOARD_SPAN = 2.5


@dataclass(frozen=True)
class _Face:
    """One side of a division, with the height and the extent in m of the grain that can lie against it."""

    division: Label
    direction: Direction
    side: Text
    height: float
    extent: float


def _grain_top(hold: Hold, aft: float, fore: float, y: float | None = None) -> float:
    """The highest level of grain in m at a division: the deck, or the coaming of a hatchway within 1 m.

    A longitudinal division stands at `y`; a transverse one has none.
    """
    outlines = map(hold.outline_at, hold.stations(aft, fore))
    decks = [each.z.max() if y is None else each.top(min(abs(y), each.half_breadth))[0] for each in outlines]
    reach = HATCHWAY_REACH + 1e-9
    coamings = [
        hatch.coaming_top
        for hatch in hold.hatch
        if max(hatch.aft - fore, aft - hatch.fore, abs(y or 0) - hatch.greatest_breadth / 2) <= reach
    ]
    return float(max(decks + coamings))


def _longitudinal_faces(hold: Hold, division: Division) -> Iterator[_Face]:
    """The grain is taken to reach the hold's side, as another division may have grain on both sides."""
    assert hold.extent
    y, (aft, fore) = division.y, division.ends(*hold.extent)
    outlines = [hold.outline_at(x) for x in hold.stations(aft, fore)]
    floor = min(float(each.z.min()) for each in outlines)
    height = _grain_top(hold, aft, fore, y) - max(division.bottom, floor)
    side = max(each.half_breadth for each in outlines)
    if y == 0:
        yield _Face(Text("fittings.centreline"), "longitudinal", Text("fittings.either"), height, side)
        return
    name = Text("fittings.to_starboard" if y > 0 else "fittings.to_port", y=abs(y))
    yield _Face(name, "longitudinal", Text("fittings.port"), height, side + y)
    yield _Face(name, "longitudinal", Text("fittings.starboard"), height, side - y)


def _transverse_faces(ship: Ship, hold: Hold, position: BulkheadPosition) -> Iterator[_Face]:
    """The grain is taken to reach the hold's end: the longest compartment gives the greatest load."""
    assert hold.extent
    hold_aft, hold_fore = hold.extent
    if hold.has_shape:
        floor = min(float(hold.outline_at(x).z.min()) for x in hold.stations(position.aft, position.fore))
        top = _grain_top(hold, position.aft, position.fore)
    else:
        floor, top = hold_capacities(ship)[hold.name].levels
    name = Text("fittings.bulkhead", name=position.name)
    yield _Face(name, "transverse", Text("fittings.aft"), top - floor, position.aft - hold_aft)
    yield _Face(name, "transverse", Text("fittings.fore"), top - floor, hold_fore - position.fore)


def _faces(ship: Ship, hold: Hold) -> Iterator[_Face]:
    for division in hold.all_divisions:
        yield from _longitudinal_faces(hold, division)
    for position in hold.positions:
        yield from _transverse_faces(ship, hold, position)


def division_loads(ship: Ship) -> Table | None:
    """For each side of each division: its load and those of its ends in kN/m, and its boards in mm. None with none."""
    rows = []
    for hold in ship.holds:
        for face in _faces(ship, hold):
            load = grain_divisions.load(face.direction, face.height, face.extent)
            ends = grain_divisions.end_loads(face.direction, load)
            boards = grain_divisions.board_thickness(face.direction, face.height, face.extent, BOARD_SPAN)
            rows.append((hold.name, face.division, face.side, face.height, face.extent, load, *ends, boards))
    if not rows:
        return None
    names = "hold division grain_side grain_height grain_extent division_load top_load bottom_load board_thickness"
    table = records("division-loads", names, rows)
    is_short = np.isnan(table["board_thickness"]).any()
    by_table = any(hold.positions and not hold.has_shape for hold in ship.holds)
    return replace(
        table,
        warnings=(Text("fittings.beyond_tables"),) if is_short else (),
        notes=(Text("fittings.height_by_table"),) if by_table else (),
    )


def overstowing(ship: Ship) -> Table:
    """For each hold, its greatest breadth and the depth of bags, in m. One with no shape has the ship's breadth."""
    rows = []
    for hold in ship.holds:
        breadth = ShapedHold(hold).breadth if hold.has_shape else ship.particulars.breadth
        rows.append((hold.name, breadth, grain_divisions.overstowing_depth(breadth)))
    notes = () if all(hold.has_shape for hold in ship.holds) else (Text("fittings.ships_breadth"),)
    return replace(records("overstowing", "hold breadth overstowing_depth", rows), notes=notes)
