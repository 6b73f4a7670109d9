"""The spaces that cargo can be loaded in: each whole hold, and the parts into which it can be divided.

Flooding, the hold mass curves and the shear correction go by the whole holds, as no part of one is watertight.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from manualgen.ship.bulkheads import HOLD_ENDS, part_name, stops_along
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.cut_hold import cut_hold
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities
from manualgen.spaces.joined_bays import joined_bays
from manualgen.spaces.shaped_hold import ShapedHold

# In m. Spaces that overlap by no more than this only touch.
_TOUCHING = 1e-3


@dataclass(frozen=True, eq=False)
class Compartment:
    """A whole hold, or a part of one."""

    name: str
    # The name of the hold that it is, or is a part of.
    hold: str
    # Its `hold` is a record that is cut from that hold's, and has the compartment's name.
    capacity: HoldCapacity
    # What it needs in order to be made: the positions that have a bulkhead, and those within it, which have none.
    bounded_by: tuple[str, ...] = ()
    clear_of: tuple[str, ...] = ()

    @property
    def is_whole(self) -> bool:
        """Whether it is the whole hold."""
        return self.name == self.hold

    @property
    def extent(self) -> tuple[float, float] | None:
        """Its aft and fore ends, in m forward of the aft perpendicular; None if they are not given."""
        return self.capacity.hold.extent

    @property
    def heights(self) -> tuple[float, float]:
        """Its floor and its top, in m above the baseline."""
        return self.capacity.levels

    def is_made_by(self, placing: Mapping[str, str]) -> bool:
        """Whether it is there when the bulkheads stand at these positions."""
        taken = set(placing.values())
        return taken.issuperset(self.bounded_by) and taken.isdisjoint(self.clear_of)

    def overlaps(self, other: "Compartment") -> bool:
        """Whether the two have some space in common, so that they cannot both be loaded."""
        if self.hold != other.hold:
            return False
        anywhere = -math.inf, math.inf
        spans = (self.extent or anywhere, other.extent or anywhere), (self.heights, other.heights)
        return all(min(a[1], b[1]) - max(a[0], b[0]) > _TOUCHING for a, b in spans)


@once_per_ship
def compartments(ship: Ship) -> dict[str, Compartment]:
    """Every compartment by name, each hold followed by its parts. Raises MissingInput if there is none."""
    return {each.name: each for whole in hold_capacities(ship).values() for each in _of_hold(ship, whole)}


@once_per_ship
def compartment_capacities(ship: Ship) -> dict[str, HoldCapacity]:
    """As `hold_capacities`, for every compartment."""
    return {name: each.capacity for name, each in compartments(ship).items()}


def spaces_made(ship: Ship, placing: Mapping[str, str]) -> dict[str, Compartment]:
    """The largest compartments that these bulkheads make. Together they take up each hold once."""
    spaces: dict[str, Compartment] = {}
    for name, each in compartments(ship).items():
        if each.is_made_by(placing) and not any(map(each.overlaps, spaces.values())):
            spaces[name] = each
    return spaces


def _between_bulkheads(ship: Ship, whole: HoldCapacity) -> Iterator[Compartment]:
    """Each length from one position or end of the hold to another, if the ship has the bulkheads for it."""
    hold = whole.hold
    if not (hold.positions and hold.extent):
        return
    stops = stops_along(hold.positions, *hold.extent)
    for (i, first), (j, last) in combinations(enumerate(stops), 2):
        bounds = tuple(each.name for each in (first, last) if each.name not in HOLD_ENDS)
        if 0 < len(bounds) <= len(ship.description.bulkheads):
            name = part_name(hold.name, first, last)
            capacity: HoldCapacity = (
                joined_bays(ship, hold, name, first.fore, last.aft)
                if hold.approved
                else ShapedHold(cut_hold(hold, name, first.fore, last.aft))
            )
            yield Compartment(
                name, hold.name, capacity, bounds, tuple(each.name for each in stops[i + 1 : j])
            )


def _of_hold(ship: Ship, whole: HoldCapacity) -> Iterator[Compartment]:
    name = whole.hold.name
    yield Compartment(name, name, whole, clear_of=tuple(each.name for each in whole.hold.positions))
    yield from _between_bulkheads(ship, whole)
