"""What each of a ship's holds contains at any filling, from its shape or from its approved table."""

from typing import TypeAlias

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.approved_hold import ApprovedHold
from manualgen.spaces.hold_contents import FilledHold, PartFilling
from manualgen.spaces.shaped_hold import ShapedHold

__all__ = [
    "ApprovedHold",
    "FilledHold",
    "HoldCapacity",
    "PartFilling",
    "ShapedHold",
    "greatest_moment",
    "hold_capacities",
    "holds_without_cover_void",
]

HoldCapacity: TypeAlias = ShapedHold | ApprovedHold

# The search for the greatest moment starts with this many even levels. Each later round puts fewer between the
# neighbours of the best so far.
_FIRST_LEVELS = 41
_LATER_LEVELS = 13
_ROUNDS = 4


@once_per_ship
def hold_capacities(ship: Ship) -> dict[str, HoldCapacity]:
    """The holds that have a shape or an approved table, by name. Raises MissingInput if there is none."""
    capacities: dict[str, HoldCapacity] = {}
    for hold in ship.holds:
        if hold.approved:
            table = ship.inputs.approved_holds[hold.name].value
            capacities[hold.name] = ApprovedHold(hold, hold.approved, table)
        elif hold.has_shape:
            shaped = ShapedHold(hold, coastal=ship.description.grain.rule == "coastal")
            if hold.specially_suitable and not shaped.specially_suitable:
                raise InputError(
                    f'{ship.file}, holds["{hold.name}"].specially_suitable: the hold has no divisions, upright or '
                    "sloped at 30 degrees or more, near the hatch sides (Grain Code A 2.7)."
                )
            capacities[hold.name] = shaped
    if not capacities:
        raise MissingInput(
            f'{ship.file}: no hold has "sections", "dimensions", a "mesh" or an "approved" table.'
        )
    return capacities


def holds_without_cover_void(ship: Ship) -> list[str]:
    """The names of the holds whose filled moments are worked with no void in a cover, because none is given."""
    return [
        hold.name
        for hold in ship.holds
        if hold.has_shape and not hold.approved and not all(hatch.cover_void_is_given for hatch in hold.hatch)
    ]


def greatest_moment(capacity: HoldCapacity) -> tuple[float, float]:
    """The level in m at which the partly filled heeling moment is greatest, and that moment in m4.

    The level is found to the millimetre. The moment is without the factor 1.12.
    """
    levels = np.unique([*np.linspace(*capacity.levels, _FIRST_LEVELS), *capacity.notable_levels])
    for _ in range(_ROUNDS):
        moments = capacity.partly_filled(levels).heeling_moment
        # Where the curve is flat, rounding makes the lowest level win, rather than the noise of the arithmetic.
        best = int(moments.round(4).argmax())
        level, moment = float(levels[best]), float(moments[best])
        below = levels[max(best - 1, 0)]
        above = levels[min(best + 1, len(levels) - 1)]
        closer = np.linspace(below, above, _LATER_LEVELS).round(3)
        levels = np.unique(np.clip([*closer, round(level, 3)], *capacity.levels))
    return level, moment
