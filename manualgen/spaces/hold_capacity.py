"""What each of a ship's holds contains at any filling, from its shape or from its approved table."""

import math
from typing import TypeAlias

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.rules import grain_shift
from manualgen.ship.condition import Ends
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.approved_hold import ApprovedHold
from manualgen.spaces.hold_contents import FilledHold, PartFilling
from manualgen.spaces.joined_bays import joined_bays
from manualgen.spaces.shaped_hold import ShapedHold

__all__ = [
    "ApprovedHold",
    "FilledHold",
    "HoldCapacity",
    "PartFilling",
    "ShapedHold",
    "greatest_moment",
    "hold_capacities",
    "least_slack_moment",
    "nearly_full",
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
        if hold.approved and not hold.approved.table and hold.extent:
            capacities[hold.name] = joined_bays(ship, hold, hold.name, *hold.extent)
        elif hold.approved:
            table = ship.inputs.approved_holds[hold.name].value
            capacities[hold.name] = ApprovedHold(hold, hold.approved, table)
        elif hold.has_shape:
            shaped = ShapedHold(hold)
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


def nearly_full(hold: HoldCapacity) -> float:
    """The level, in m, from which a hold is nearly full: its deck, or its top twentieth if that is lower."""
    bottom, top = hold.levels
    deck = float(hold.hold.shape.body.bounds[1, 2]) if isinstance(hold, ShapedHold) else top
    return min(deck, top - 0.05 * (top - bottom))


def least_slack_moment(hold: HoldCapacity, ends: Ends) -> tuple[float, float]:
    """A level in m, and the least volumetric moment in m4, factor included, of a slack hold filled above it.

    The moment of a slack surface falls to zero at the top of the coaming, but the voids under the deck are still
    there. So we never let a hold that is loaded so high count less than this:

    - As a rule, the moment of the filled hold, from half the hold's height.
    - Without filled values, 1.12 times the greatest slack moment, from the level `nearly_full`.
    - Without the void in a hatch cover, NaN, from the level at which that void may decide the moment.
    """
    filled = hold.fillings.get(ends)
    if filled is None:
        return nearly_full(hold), greatest_moment(hold)[1] * grain_shift.FACTOR_PARTLY_FILLED
    if isinstance(hold, ShapedHold) and hold.lacks_cover_void:
        return hold.cover_void_matters_from[ends], math.nan
    return sum(hold.levels) / 2, filled.heeling_moment * filled.factor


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
