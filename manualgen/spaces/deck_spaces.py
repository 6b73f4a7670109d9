"""The spaces above and below a hold's 'tween decks, each alone with its covers shut."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from manualgen.content.translated import joined_names, translated
from manualgen.ship.deck import LOWER, Deck
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.layers import floors_and_roofs, layer
from manualgen.spaces.shaped_hold import ShapedHold

_LOWER_HOLD = translated({"en": LOWER, "zh": "底舱"})
# In t. Pours are rounded, so a space with no more than this is empty.
_EMPTY = 0.5


@dataclass(frozen=True, eq=False)
class DeckSpace:
    """A space of a hold with decks. Its floor is None on the tank top, and its roof None under the hold's own deck."""

    floor: Deck | None
    roof: Deck | None
    capacity: ShapedHold

    @property
    def name(self) -> str:
        """The hold's name, and then "lower" or that of the deck which is its floor."""
        return self.capacity.hold.name

    @property
    def can_be_loaded_alone(self) -> bool:
        """Not if a trunk stands in it: the Grain Code has a trunk only over an open hatch (B 4)."""
        return not (self.floor and self.floor.trunk)

    def has_height(self, vcg: float) -> bool:
        """Whether a weight of the hold, with its centre at this height in m, lies in this space."""
        return (not self.floor or vcg > self.floor.height) and (not self.roof or vcg <= self.roof.height)


def _spaces(hold: Hold) -> list[DeckSpace]:
    found = []
    for floor, roof in reversed(floors_and_roofs(hold.decks)):
        name = joined_names(" ", [hold.name, floor.name if floor else _LOWER_HOLD])
        found.append(DeckSpace(floor, roof, ShapedHold(layer(hold, floor, roof, name=name))))
    return found


@once_per_ship
def deck_spaces(ship: Ship) -> dict[str, list[DeckSpace]]:
    """By the name of each hold that has decks, its spaces from the bottom up."""
    return {hold.name: _spaces(hold) for hold in ship.holds if hold.decks}


def spaces_over(ship: Ship, name: str) -> list[DeckSpace]:
    """The spaces through which the named one is loaded, from the bottom up. None if it lies under no 'tween deck."""
    for spaces in deck_spaces(ship).values():
        for number, space in enumerate(spaces):
            if space.name == name:
                return spaces[number + 1 :]
    return []


def shut_in_faults(ship: Ship, worked: Iterable[str], cargo: Mapping[str, float]) -> Iterator[str]:
    """A message for each space to be worked that this cargo, in t by compartment, shuts in."""
    for name in worked:
        for over in spaces_over(ship, name):
            if cargo.get(over.name, 0.0) > _EMPTY:
                yield (
                    f'"{name}" cannot be worked while "{over.name}" has cargo on its covers. '
                    "Load the lower space first, and unload it last."
                )
