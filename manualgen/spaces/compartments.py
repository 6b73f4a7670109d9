"""The spaces that cargo can be loaded in: each whole hold, and the parts into which it can be divided.

Flooding, the hold mass curves and the shear correction go by the whole holds, as no part of one is watertight.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from manualgen.base.numeric import rounded
from manualgen.ship.bulkheads import HOLD_ENDS, NONE_PLACED, part_name, stops_along
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.combined_hold import whole_hold
from manualgen.spaces.cut_hold import cut_hold
from manualgen.spaces.deck_spaces import deck_spaces
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities
from manualgen.spaces.hold_contents import Lengths, within
from manualgen.spaces.joined_bays import joined_bays

# In m. Spaces that overlap by no more than this only touch.
_TOUCHING = 1e-3
# The share that stowed bulkheads take is looked at on so many even levels.
_LEVELS = 20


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


def taken_by_stowed(ship: Ship, name: str, placing: Mapping[str, str] = NONE_PLACED) -> Lengths:
    """The lengths of a compartment in which bulkheads are stowed, when the others stand at these positions."""
    stowed = (each.stowed for each in ship.description.bulkheads if each.name not in placing)
    lengths: list[tuple[float, float]] = []
    for aft, fore in sorted((each.aft, each.fore) for each in stowed if each):
        lengths.append((max([aft, *(end for _, end in lengths)]), fore))
    extent = compartments(ship)[name].extent
    return within(tuple(lengths), *extent) if extent else ()


def capacity_left(ship: Ship, name: str, placing: Mapping[str, str] = NONE_PLACED) -> HoldCapacity:
    """A compartment as it is loaded: without the room of the bulkheads that this placing leaves stowed in it."""
    return _less(ship, name, taken_by_stowed(ship, name, placing))


def percent_taken(ship: Ship, name: str, placing: Mapping[str, str]) -> float:
    """The most that stowed bulkheads take from a compartment's volume at any level, in percent, rounded up."""
    clear = compartments(ship)[name].capacity
    levels = np.linspace(*clear.levels, _LEVELS + 1)[1:]
    left = (
        capacity_left(ship, name, placing).partly_filled(levels).volume / clear.partly_filled(levels).volume
    )
    return float(rounded(100 * (1 - left.min()), 2, "up")[0])


@once_per_ship
def _less(ship: Ship, name: str, taken: Lengths) -> HoldCapacity:
    capacity = compartments(ship)[name].capacity
    return replace(capacity, taken=taken) if taken else capacity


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
                else whole_hold(cut_hold(hold, name, first.fore, last.aft))
            )
            yield Compartment(
                name, hold.name, capacity, bounds, tuple(each.name for each in stops[i + 1 : j])
            )


def _of_hold(ship: Ship, whole: HoldCapacity) -> Iterator[Compartment]:
    name = whole.hold.name
    positions = tuple(each.name for each in whole.hold.positions)
    yield Compartment(name, name, whole, clear_of=positions)
    yield from _between_bulkheads(ship, whole)
    for space in deck_spaces(ship).get(name, ()):
        if space.can_be_loaded_alone:
            yield Compartment(space.name, name, space.capacity, clear_of=positions)
