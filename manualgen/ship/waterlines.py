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
    """Several upright waterlines of one ship. Each array has a value for each waterline."""

    ship: Ship
    # In m, with the sign of the ship's conventions.
    trim: Array
    # Amidships, in m.
    draft: Array
    # In t, in water of the density of her tables.
    displacement: Array
    # Read along shape-preserving curves instead of straight lines, to see whether rows are too far apart.
    curved: bool = False

    def read(self, table: WaterlineTable, names: Sequence[str]) -> Array:
        """Columns of one of her tables, in their own units: a row for each waterline, a column for each name."""
        source = self.ship.table(table)
        at = self.draft if source.key == "draft" else self.displacement
        read = source.read_curved if self.curved and isinstance(source, Tabulated) else source.read
        values = np.empty((len(at), len(names)))
        for trim in np.unique(self.trim).tolist():
            values[self.trim == trim] = read(trim, at[self.trim == trim], names)
        return values

    def value(self, table: WaterlineTable, name: str) -> Array:
        """One column of one of her tables, at each waterline."""
        return self.read(table, [name])[:, 0]

    @cached_property
    def km(self) -> Array:
        """The height of the transverse metacentre above the baseline, in m."""
        return self.value(HYDROSTATICS, "km")

    @cached_property
    def flooding_angle(self) -> Array:
        """The heel at which the first opening immerses, in degrees."""
        return self.value(FLOODING_ANGLES, "flooding_angle")

    @cached_property
    def deck_edge_angle(self) -> Array:
        """The heel at which the deck edge immerses, in degrees; without a table, from freeboard and breadth."""
        if self.ship.has(DECK_EDGE_ANGLES):
            return self.value(DECK_EDGE_ANGLES, "deck_edge_angle")
        freeboard = np.maximum(self.ship.particulars.depth - self.draft, 0)
        return np.degrees(np.arctan(2 * freeboard / self.ship.particulars.breadth))


def at_drafts(ship: Ship, trim: float, draft: ArrayLike) -> Waterlines:
    """The waterlines at one trim and at these drafts, all in m."""
    drafts = floats(draft)
    displacements = ship.hydrostatics.read(trim, drafts, ["displacement"])[:, 0]
    return Waterlines(ship, np.full(len(drafts), trim), drafts, displacements)


def at_displacements(ship: Ship, trim: float, displacement: ArrayLike) -> Waterlines:
    """The waterlines at one trim in m, and at these displacements in t."""
    masses = floats(displacement)
    return Waterlines(ship, np.full(len(masses), trim), ship.hydrostatics.draft_at(trim, masses), masses)


def joined(parts: Sequence[Waterlines]) -> Waterlines:
    """Several sets of waterlines of one ship as one set, in their order."""
    trim, draft, displacement = np.hstack([(part.trim, part.draft, part.displacement) for part in parts])
    return Waterlines(parts[0].ship, trim, draft, displacement)


def covered(ship: Ship, trim: float, tables: Iterable[WaterlineTable]) -> Waterlines:
    """The lightest and the deepest waterline that the hydrostatics and these tables all reach."""
    extremes = at_drafts(ship, trim, ship.hydrostatics.span(trim))
    low, high = extremes.draft
    for table in tables:
        if not ship.has(table):
            continue
        source = ship.table(table)
        ends = floats(source.span(trim))
        if source.key == "displacement":
            ends = ship.hydrostatics.draft_at(trim, np.clip(ends, *extremes.displacement))
        low, high = max(low, ends[0]), min(high, ends[1])
        if low > high:
            raise OutsideTables(f"{source.label}: it has no draft in common with the ship's other tables.")
    return at_drafts(ship, trim, [low, high])
