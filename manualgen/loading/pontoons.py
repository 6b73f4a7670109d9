"""Where the pontoons of a movable 'tween deck are. Lengths are in m."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from manualgen.content.translated import joined_names, translated
from manualgen.ship.deck import Deck
from manualgen.ship.ship import Ship
from manualgen.spaces.deck_spaces import deck_spaces

_PONTOONS = translated({"en": "pontoons", "zh": "活动甲板"})


class Pontoons(NamedTuple):
    """Those of one deck, with their mass in t. They are spread evenly over the hold's length."""

    name: str
    mass: float
    extent: tuple[float, float]
    vcg: float


def is_in_place(ship: Ship, hold: str, deck: Deck, loaded: Collection[str]) -> bool:
    """Whether a deck is fixed, or is the floor or the roof of one of the compartments that are `loaded`."""
    beside = (space for space in deck_spaces(ship)[hold] if deck is space.floor or deck is space.roof)
    return not deck.movable or any(space.name in loaded for space in beside)


def pontoons(ship: Ship, loaded: Collection[str]) -> Iterator[Pontoons]:
    """All the ship's pontoons. Those that are not in place lie on top of their hold, which gives the higher KG."""
    for hold in ship.holds:
        for deck in hold.decks:
            if deck.mass and hold.extent:
                top = deck_spaces(ship)[hold.name][-1].capacity.levels[1]
                underside = deck.underside if is_in_place(ship, hold.name, deck, loaded) else top
                name = joined_names(" ", [hold.name, deck.name, _PONTOONS])
                yield Pontoons(name, deck.mass, hold.extent, underside + deck.thickness / 2)
