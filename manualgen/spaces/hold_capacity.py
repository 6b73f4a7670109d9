"""What each of a ship's holds contains at any filling, from its shape or from its approved table."""

import math
from typing import TypeAlias

import numpy as np

from manualgen.base.errors import InputError, MissingInput
from manualgen.rules import grain_shift
from manualgen.ship.condition import Ends
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.approved_hold import ApprovedHold
from manualgen.spaces.combined_hold import CombinedHold, whole_hold
from manualgen.spaces.hold_contents import FilledHold, PartFilling
from manualgen.spaces.joined_bays import joined_bays
from manualgen.spaces.shape_beside_table import VOLUME_TOLERANCE
from manualgen.spaces.shaped_hold import ShapedHold

__all__ = [
    "ApprovedHold",
    "FilledHold",
    "HoldCapacity",
    "PartFilling",
    "ShapedHold",
    "contradictions",
    "greatest_moment",
    "hold_capacities",
    "least_slack_moment",
    "nearly_full",
    "securable_to",
    "untrimmed_fault",
    "why_ends_are_trimmed",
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
            shaped = whole_hold(hold)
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


def why_ends_are_trimmed(hold: HoldCapacity) -> str:
    """The cause and its cure, for the error where a hold is not given the case of MSC.552(108)."""
    if not hold.hold.has_shape:
        return (
            "its ends must be trimmed, as its approved table does not show that it is specially suitable (Grain "
            'Code A 2.7). Give its "dimensions" and "hatch" as well.'
        )
    if not hold.hold.hatch:
        return (
            'its ends must be trimmed, as it is not specially suitable (Grain Code A 2.7) without a "hatch".'
        )
    if not (isinstance(hold, ApprovedHold) and hold.beside and hold.beside.shape.specially_suitable):
        return "its ends must be trimmed, as it is not specially suitable (Grain Code A 2.7)."
    if hold.beside.disagreement:
        level, approved, worked = hold.beside.disagreement
        return (
            f"its shape gives {worked:.1f} m3 at level {level:.3f} m, and its approved table {approved:.1f} m3. For "
            f"untrimmed ends they must agree within {100 * VOLUME_TOLERANCE:g} %. Correct the shape, or give its "
            '"stools" or its "volume_factor".'
        )
    if hold.beside.shape.lacks_cover_void:
        return 'untrimmed ends need the "cover_void" of each hatch. Give it, if only as 0.'
    return "its approved table ends below the hatch end beam. For untrimmed ends, give its rows up to the coaming."


def untrimmed_fault(ship: Ship, hold: HoldCapacity) -> str:
    """`why_ends_are_trimmed`, with the file and the place."""
    return f'{ship.file}, holds["{hold.hold.name}"]: {why_ends_are_trimmed(hold)}'


def contradictions(ship: Ship) -> list[str]:
    """An error for each specially suitable hold whose shape has other volumes than its approved table."""
    holds = hold_capacities(ship).values()
    return [
        untrimmed_fault(ship, each)
        for each in holds
        if isinstance(each, ApprovedHold) and each.contradicts_shape
    ]


def nearly_full(hold: HoldCapacity) -> float:
    """The level, in m, from which a hold is nearly full: its deck, or its top twentieth if that is lower."""
    bottom, top = hold.levels
    deck = float(hold.hold.shape.body.bounds[1, 2]) if isinstance(hold, ShapedHold) else top
    return min(deck, top - 0.05 * (top - bottom))


def securable_to(hold: HoldCapacity) -> float:
    """The highest level, in m, at which securing the surface leaves no void under a deck to shift."""
    return min([nearly_full(hold), *(hold.void_levels if isinstance(hold, CombinedHold) else ())])


def least_slack_moment(hold: HoldCapacity, ends: Ends) -> tuple[float, float]:
    """A level in m, and the least volumetric moment in m4, factor included, of a slack hold filled above it.

    The moment of a slack surface falls to zero at the top of the coaming, but the voids under the deck are still
    there. So we never let a hold that is loaded so high count less than this:

    - As a rule, the moment of the filled hold, from half the hold's height.
    - Without filled values, 1.12 times the greatest slack moment, from the level `nearly_full`.
    - Without the void in a hatch cover, NaN, from the level at which that void may decide the moment.
    - With untrimmed ends from a shape beside an approved table, the greatest filled moment of either.
    """
    if ends == Ends.UNTRIMMED and isinstance(hold, ApprovedHold) and hold.shape_in_use:
        sources = (hold.shape_in_use.shape.fillings[ends], *hold.fillings.values())
        return sum(hold.levels) / 2, max(each.heeling_moment * each.factor for each in sources)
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
