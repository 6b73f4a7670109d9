"""Whether a hold with a 'tween deck is loaded whole, or space by space with the covers shut."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from manualgen.planning.stowage.fillings import slack_room, whole_mass
from manualgen.planning.stowage.problem import Problem, Stowage
from manualgen.planning.stowage.search import Search
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments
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


def restowed(found: Search, problem: Problem) -> Stowage:
    """The cargo, which is not grain, and the departure's ballast of a search, in the spaces of another problem.

    The cargo of each hold fills its spaces from the lowest up.
    """
    ship, cargo = found.model.ship, problem.cargo
    assert cargo
    amounts = dict(zip(found.problem.spaces, map(float, found.stowage)))
    ballast = {space.tanks: amount for space, amount in amounts.items() if space.tanks and not space.leg}
    left: dict[str, float] = defaultdict(float)
    for space, mass in amounts.items():
        if space.hold:
            left[compartments(ship)[space.hold].hold] += mass

    def taken(name: str) -> float:
        hold = compartments(ship)[name].hold
        mass = whole_mass(ship, min(max(left[hold], 0), slack_room(ship, cargo, name)))
        left[hold] -= mass
        return mass

    return tuple(taken(space.hold) if space.hold else ballast[space.tanks] for space in problem.spaces)
