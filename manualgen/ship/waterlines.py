"""Upright waterlines, and what the ship's tables give at them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.ship.curves import Tabulated
from manualgen.ship.input_tables import DECK_EDGE_ANGLES, FLOODING_ANGLES, HYDROSTATICS, WaterlineTable
from manualgen.ship.ship import Ship


@dataclass(frozen=True, eq=False)
class Waterlines:
    ship: Ship
    trim: Array
    draft: Array
    displacement: Array
    # Read along shape-preserving curves instead of straight lines, to see whether rows are too far apart.
    curved: bool = False

    def read(self, table: WaterlineTable, names: Sequence[str]) -> Array:
        source = self.ship.table(table)
        at = self.draft if source.key == "draft" else self.displacement
        read = source.read_curved if self.curved and isinstance(source, Tabulated) else source.read
        values = np.empty((len(at), len(names)))
        for trim in np.unique(self.trim).tolist():
            values[self.trim == trim] = read(trim, at[self.trim == trim], names)
        return values

    def value(self, table: WaterlineTable, name: str) -> Array:
        return self.read(table, [name])[:, 0]

    @cached_property
    def km(self) -> Array:
        return self.value(HYDROSTATICS, "km")

    @cached_property
    def flooding_angle(self) -> Array:
        return self.value(FLOODING_ANGLES, "flooding_angle")

    @cached_property
    def deck_edge_angle(self) -> Array:
        if self.ship.has(DECK_EDGE_ANGLES):
            return self.value(DECK_EDGE_ANGLES, "deck_edge_angle")
        freeboard = np.maximum(self.ship.particulars.depth - self.draft, 0)
        return np.degrees(np.arctan(2 * freeboard / self.ship.particulars.breadth))


def at_drafts(ship: Ship, trim: float, draft: ArrayLike) -> Waterlines:
    drafts = floats(draft)
    return Waterlines(
        ship, np.full(len(drafts), trim), drafts, ship.hydrostatics.read(trim, drafts, ["displacement"])[:, 0]
    )


def at_displacements(ship: Ship, trim: float, displacement: ArrayLike) -> Waterlines:
    masses = floats(displacement)
    return Waterlines(ship, np.full(len(masses), trim), ship.hydrostatics.draft_at(trim, masses), masses)


def joined(parts: Sequence[Waterlines]) -> Waterlines:
    trim, draft, displacement = np.hstack([(part.trim, part.draft, part.displacement) for part in parts])
    return Waterlines(parts[0].ship, trim, draft, displacement)


def covered(ship: Ship, trim: float, tables: Iterable[WaterlineTable]) -> Waterlines:
    """The lightest and the deepest waterline that the hydrostatics and these tables all reach."""
    whole = at_drafts(ship, trim, ship.hydrostatics.span(trim))
    low, high = whole.draft
    for source in (ship.table(table) for table in tables if ship.has(table)):
        ends = floats(source.span(trim))
        if source.key == "displacement":
            ends = ship.hydrostatics.draft_at(trim, np.clip(ends, *whole.displacement))
        low, high = max(low, ends[0]), min(high, ends[1])
        if low > high:
            raise OutsideTables(f"{source.label}: it has no draft in common with the ship's other tables.")
    return at_drafts(ship, trim, [low, high])
