"""Whether a hold with a 'tween deck is loaded whole, or space by space with the covers shut."""

from collections.abc import Iterator, Sequence

from manualgen.ship.ship import Ship
from manualgen.spaces.deck_spaces import deck_spaces


def with_covers_shut(ship: Ship, holds: Sequence[str]) -> Iterator[list[str]]:
    """Other lists of compartments, in which whole holds give way to the spaces on and under their decks.

    Each such hold is divided alone, and then all are. Other combinations are left out, as each costs a search.
    """
    spaces = {
        name: [space.name for space in of_hold if space.can_be_loaded_alone]
        for name, of_hold in deck_spaces(ship).items()
        if name in holds
    }
    choices = [[name] for name in spaces] + ([list(spaces)] if len(spaces) > 1 else [])
    for divided in choices:
        names = (space for name in holds for space in (spaces[name] if name in divided else [name]))
        yield list(dict.fromkeys(names))
