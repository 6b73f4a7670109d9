"""Where the voids go when spaces above each other are loaded as one: Grain Code B 2.10 and B 4.

Decks are counted from the top: 0 is the uppermost. A deck's excess is the void on its low side, less what its hatch
side girder holds back. Areas are in m2, in one transverse section.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from manualgen.rules import grain_shift


@dataclass(frozen=True)
class Transfer:
    """What each void gains from the decks below the uppermost."""

    # The halves of the uppermost hatchway. With no division they are one void.
    low_half: float
    high_half: float
    # Under each deck, on the high side.
    high_sides: tuple[float, ...]


def shared_excess(excesses: Sequence[float], beside_division: int = 0) -> Transfer:
    """Shares out the excess of the second deck and of each one below it (Grain Code B 2.10).

    `beside_division` is the number of decks, with the uppermost, that lie beside a centreline division which reaches
    into the uppermost hatchway. The uppermost deck's own excess moves as in a hold with one deck.

        no division     second deck       1/2 to the hatchway; 1/4 each to the high side of the two upper decks
                        lower decks       equal parts to the hatchway and to every high side
        division        decks beside it   all to the low half of the hatchway
                        the next deck     1/2 to the low half; the rest in equal parts to every high side
                        lower decks       equal parts to both halves and to every high side
    """
    count = len(excesses) + 1
    low_half = high_half = 0.0
    high_sides = [0.0] * count
    for deck, excess in enumerate(excesses, 1):
        receivers = count
        if deck < beside_division:
            to_low, to_high = excess, 0.0
        elif deck == beside_division:
            to_low, to_high = excess / 2, 0.0
        elif beside_division:
            to_low = to_high = excess / (count + 2)
        elif deck == 1:
            to_low, to_high, receivers = excess / 2, 0.0, 2
        else:
            to_low, to_high = excess / (count + 1), 0.0
        low_half += to_low
        high_half += to_high
        for receiver in range(receivers):
            high_sides[receiver] += (excess - to_low - to_high) / receivers
    return Transfer(low_half, high_half, tuple(high_sides))


def excess_kept_under_trunk(excess: float) -> float:
    """The part of the excess under a trunk's deck that goes to the high side: 1/3. The rest rises (Grain Code B 4)."""
    return excess / 3


def trunk_moment(breadth: float) -> float:
    """The heeling moment of the surface in a trunk, in m4 per metre of length: b³ tan 25° / 12 (Grain Code B 4).

    b is the trunk's breadth in m. The surface is taken to span the trunk, which gives the greatest moment at any
    level. The factor 1.12 is not included.
    """
    return breadth**3 * math.tan(math.radians(grain_shift.SLACK_ANGLE)) / 12
