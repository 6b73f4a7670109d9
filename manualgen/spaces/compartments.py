"""The spaces that cargo can be loaded in: each whole hold, and the parts into which it can be divided.

Flooding, the hold mass curves and the shear correction go by the whole holds, as no part of one is watertight.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.deck_spaces import deck_spaces
from manualgen.spaces.hold_capacity import HoldCapacity, hold_capacities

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


def _of_hold(ship: Ship, whole: HoldCapacity) -> Iterator[Compartment]:
    name = whole.hold.name
    yield Compartment(name, name, whole)
    yield from _between_decks(ship, name)


def _between_decks(ship: Ship, hold: str) -> Iterator[Compartment]:
    for space in deck_spaces(ship).get(hold, ()):
        if space.can_be_loaded_alone:
            yield Compartment(space.name, hold, space.capacity)
