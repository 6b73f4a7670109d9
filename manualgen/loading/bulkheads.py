"""Where a condition's movable bulkheads stand, and what is wrong with their placing."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from manualgen.base.errors import suggest
from manualgen.ship.bulkheads import STOWED, Bulkhead, BulkheadPosition, Footing, as_given
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments, spaces_made


def _positions(ship: Ship) -> dict[str, BulkheadPosition]:
    return {each.name: each for hold in ship.description.holds for each in hold.positions}


def standing(ship: Ship, placing: Mapping[str, str]) -> list[tuple[Bulkhead, Footing]]:
    """Each bulkhead that is on board, with the place where it stands. The placing must have no fault."""
    positions = _positions(ship)
    places = (
        (each, positions[placing[each.name]] if each.name in placing else each.stowed)
        for each in ship.description.bulkheads
    )
    return [(bulkhead, place) for bulkhead, place in places if place]


def placing_faults(ship: Ship, placing: Mapping[str, str]) -> Iterator[str]:
    """A message for each unknown bulkhead or position, and for each position that is taken twice."""
    names, positions = [each.name for each in ship.description.bulkheads], _positions(ship)
    for name, position in as_given(placing).items():
        if name not in names:
            advice = suggest(name, names) if names else "Give it under [[bulkheads]] in ship.toml."
            yield f'bulkheads: there is no bulkhead "{name}". {advice}'
        if position not in (*positions, STOWED):
            advice = suggest(position, positions) if positions else 'Give its hold "positions" in ship.toml.'
            yield f'bulkheads.{name}: there is no position "{position}". {advice}'
    for first, second in combinations(placing, 2):
        if placing[first] == placing[second]:
            yield f'bulkheads: "{first}" and "{second}" are both at "{placing[first]}". Move or take out one.'


def unmade_faults(ship: Ship, placing: Mapping[str, str], names: Iterable[str], key: str) -> Iterator[str]:
    """A message for each of the named compartments that the placing does not make. `key` is where they are named."""
    for each in (compartments(ship)[name] for name in names):
        if each.is_made_by(placing):
            continue
        needs = [f'a bulkhead at "{position}"' for position in each.bounded_by]
        needs += [
            f'no bulkhead at "{position}"' for position in each.clear_of if position in placing.values()
        ]
        made = ", ".join(
            f'"{name}"' for name, other in spaces_made(ship, placing).items() if other.hold == each.hold
        )
        yield (
            f'{key}: the bulkheads do not make "{each.name}", which needs {" and ".join(needs)}. '
            f'Change "bulkheads", or name what they make: {made}.'
        )
