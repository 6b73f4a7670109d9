"""The openings that must stay above the water with a hold flooded, and whether her list of them is enough."""

import re
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.text import Label, Text
from manualgen.ship.description import Opening
from manualgen.ship.ship import Ship, once_per_ship

# In m above the deck. An opening that stands no higher is an air pipe, or is wetted no later than one.
_AIR_PIPE_HEIGHT = 1.0
_FORECASTLE_HEIGHT = 3.0
# As a share of her length. A tank's air pipes stand at its ends, so one may be this far from the wet deck.
_NEAR = 0.03


@dataclass(frozen=True)
class FloodOpening:
    """An opening, at a point in m. It is put on the starboard side, which is the low side in the calculation."""

    name: Label
    x: float
    y: float
    z: float
    # An opening that is not weathertight ends the range of stability at the heel where it immerses.
    weathertight: bool = True


@once_per_ship
def openings_with(ship: Ship, flooded_hold: str) -> tuple[FloodOpening, ...]:
    """Her listed openings, and then both ends of each coaming of the other holds (Load Lines 27(13)(a))."""
    openings = [
        FloodOpening(each.name, each.x, abs(each.y), each.z, each.weathertight)
        for each in ship.description.openings
    ]
    for hold in ship.holds:
        if hold.name != flooded_hold:
            openings += [
                FloodOpening(
                    Text(f"girder.coaming_{end}", hold=hold.name),
                    x,
                    hatch.breadth_at(x) / 2,
                    hatch.coaming_top,
                )
                for hatch in hold.hatches
                for end, x in (("aft", hatch.aft), ("fore", hatch.fore))
            ]
    return tuple(openings)


def _is_air_pipe(ship: Ship, opening: Opening) -> bool:
    """Whether an opening counts as an air pipe: by its name, or if within 1 m above the deck (4 m if weathertight)."""
    height = opening.z - ship.particulars.depth
    most = _AIR_PIPE_HEIGHT + (_FORECASTLE_HEIGHT if opening.weathertight else 0.0)
    return height <= most or bool(re.search("pipe|空气管|透气", opening.name.lower()))


def wet_deck_without_air_pipe(ship: Ship, deck_heights: Array) -> tuple[float, float] | None:
    """The ends, in m, of a stretch of deck edge that is under water with no air pipe listed; None if there is none.

    `deck_heights` are those of the points of `hull.deck_edge` above the water, in m.
    """
    wet = np.flatnonzero(deck_heights <= 0)
    if not len(wet):
        return None
    pipes = [each.x for each in ship.description.openings if _is_air_pipe(ship, each)]
    margin = _NEAR * ship.particulars.length_bp
    for stretch in np.split(wet, np.flatnonzero(np.diff(wet) > 1) + 1):
        # The deck may be wet as far as the first dry point at either end.
        ends = np.clip([stretch[0] - 1, stretch[-1] + 1], 0, len(deck_heights) - 1)
        aft, fore = ship.hull.deck_edge[ends, 0].tolist()
        if not any(aft - margin <= x <= fore + margin for x in pipes):
            return aft, fore
    return None
