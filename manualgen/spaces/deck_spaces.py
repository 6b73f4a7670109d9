"""The spaces above and below a hold's 'tween decks, each alone with its covers shut."""

from dataclasses import dataclass

from manualgen.content.translated import joined_names, translated
from manualgen.ship.deck import LOWER, Deck
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.layers import floors_and_roofs, layer
from manualgen.spaces.shaped_hold import ShapedHold

_LOWER_HOLD = translated({"en": LOWER, "zh": "底舱"})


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
