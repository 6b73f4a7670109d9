"""Part cargoes of grain in a ship with no document of authorization: International Grain Code, A 9."""

import math
from collections.abc import Sequence

import numpy as np

from manualgen.base.numeric import Array
from manualgen.ship.hold import Division

# Sizes within a millimetre are taken as meeting.
_SLACK = 1e-3


def most_grain(deadweight: float) -> float:
    """The greatest mass of grain in t: a third of the deadweight (Grain Code A 9.1.1)."""
    return deadweight / 3


def division_depth(hold_breadth: float) -> float:
    """How far below the deck a filled hold's centreline division must reach, in m (Grain Code A 9.1.2).

    It is the greater of an eighth of the hold's breadth and 2.4 m.
    """
    return max(hold_breadth / 8, 2.4)


def division_suffices(division: Division | None, aft: float, fore: float, bottom: float, top: float) -> bool:
    """Whether a division is on the centreline for a hold's full length, between two heights in m (A 9.1.2).

    `top` is the top of the coaming, or the deck where a saucer takes the division's place in the hatchway.
    """
    if division is None or division.y:
        return False
    reaches_aft = division.aft is None or division.aft <= aft + _SLACK
    reaches_fore = division.fore is None or division.fore >= fore - _SLACK
    return (
        reaches_aft and reaches_fore and division.top >= top - _SLACK and division.bottom <= bottom + _SLACK
    )


def is_secured(hatches_secured: bool, slack_surfaces_secured: bool) -> bool:
    """Whether the hatches of filled holds are secured, and every slack surface is (Grain Code A 9.1.3 and A 9.1.4)."""
    return hatches_secured and slack_surfaces_secured


def worst_void(depths: Sequence[float], breadth: float) -> float:
    """The average void depth in m that asks the greatest GM, of any between these depths (Grain Code A 9.1.5).

    The formula of `least_gm` is greatest where sqrt(Vd / B) = 0.25 / (1.5 x 0.645), and falls for a deeper void.
    """
    return float(np.clip(breadth * (0.25 / (1.5 * 0.645)) ** 2, min(depths), max(depths)))


def least_gm(length: float, breadth: float, void: float, stowage_factor: Array, displacement: Array) -> Array:
    """The least GM in m, corrected for free surfaces (Grain Code A 9.1.5).

        GM = L B Vd (0.25 B - 0.645 sqrt(Vd B)) / (0.0875 SF Δ), and at least 0.30

        L    total length of the filled holds, m
        B    moulded breadth of the ship, m
        Vd   average void depth, m
        SF   stowage factor, m3/t
        Δ    displacement, t

    `stowage_factor` and `displacement` are broadcast against each other.
    """
    moment = length * breadth * void * (0.25 * breadth - 0.645 * math.sqrt(void * breadth))
    return np.maximum(0.30, moment / (stowage_factor * displacement * 0.0875))
