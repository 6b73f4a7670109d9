"""Faults in the movable bulkheads, and in the positions where they can stand."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from manualgen.ship.bulkheads import stops_along
from manualgen.ship.description import Description
from manualgen.ship.hold import Hold

# In m. Two positions, or a position and the hold's end, leave at least this length between them.
_SHORTEST_BAY = 0.1


def bulkhead_faults(description: Description, holds: Sequence[Hold]) -> Iterator[str]:
    """Each fault, with its key. The holds must have sound shapes."""
    named = Counter(each.name for hold in holds for each in hold.positions)
    for hold in holds:
        key = f'holds["{hold.name}"].positions'
        for name in dict.fromkeys(each.name for each in hold.positions if named[each.name] > 1):
            yield f'{key}: two positions of the ship have the same name, "{name}"; rename one'
        if hold.positions:
            yield from (f"{key}: {fault}" for fault in _position_faults(description, hold))
        yield from _filled_by_stowed(description, hold)
    ship = description.ship
    for each in description.bulkheads:
        if each.stowed and (
            each.stowed.aft < -0.1 * ship.length_bp or each.stowed.fore > 1.1 * ship.length_bp
        ):
            yield f'bulkheads["{each.name}"].stowed: it is outside the ship; check it against [conventions]'
        if each.vcg > 2 * ship.depth:
            yield f'bulkheads["{each.name}"].vcg: {each.vcg:g} m is far above the deck; check its unit'


def _filled_by_stowed(description: Description, hold: Hold) -> Iterator[str]:
    """The stowed bulkheads must leave some room in each length between the hold's positions and ends."""
    if not hold.extent:
        return
    for first, last in pairwise(stops_along(hold.positions, *hold.extent)):
        inside = {
            each.name: length
            for each in description.bulkheads
            if each.stowed
            and (length := min(each.stowed.fore, last.aft) - max(each.stowed.aft, first.fore)) > 0
        }
        if inside and sum(inside.values()) > last.aft - first.fore - _SHORTEST_BAY:
            yield (
                f'bulkheads["{next(iter(inside))}"].stowed: the stowed bulkheads leave no room in hold "{hold.name}" '
                f'between "{first.name}" and "{last.name}"; give only the length that each stands on'
            )


def _position_faults(description: Description, hold: Hold) -> Iterator[str]:
    if not description.bulkheads:
        yield "the ship has no bulkhead to stand in them; give each under [[bulkheads]]"
    if hold.has_shape and hold.approved:
        yield 'give the hold either a shape or "approved" tables, not both'
    if not hold.extent:
        yield 'they need the hold\'s "sections", "dimensions" or "mesh", or "bays" under "approved"'
        return
    aft, fore = hold.extent
    stools = {stool.end: stool.length for stool in hold.stools}
    aft, fore = aft + stools.get("aft", 0) + _SHORTEST_BAY, fore - stools.get("fore", 0) - _SHORTEST_BAY
    for each in hold.positions:
        if each.aft < aft or each.fore > fore:
            written = description.x_as_written
            yield (
                f'"{each.name}" must lie between x = {written(aft):g} and {written(fore):g}, clear of the '
                "hold's ends and stools"
            )
    for first, second in pairwise(sorted(hold.positions, key=lambda each: each.aft)):
        if second.aft - first.fore < _SHORTEST_BAY:
            yield f'"{first.name}" and "{second.name}" leave no space between them; move or take out one'
