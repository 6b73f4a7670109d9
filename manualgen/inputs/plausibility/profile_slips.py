"""Slips of typing in the side profile, which would give a wrong windage."""

from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.inputs.plausibility.hull_slips import Slip, mistypings
from manualgen.ship.description import Description

# As shares of the length: how far the profile may pass a perpendicular, and rise above the deck.
_MOST_OVERHANG, _MOST_HEIGHT = 0.5, 0.75
# A wall is at least this share of the depth high. Anything lower may be sheer, or a ramp.
_LEAST_WALL = 0.25
# At this share of the depth, the hull reaches to within this share of the length from each perpendicular.
_UPPER_SIDE, _CLEAR_OF_THE_ENDS = 0.8, 0.1


def _out_of_square(points: Array, i: int, description: Description) -> Iterator[tuple[int, float]]:
    """The axis, and the value expected, if one slip of typing has put a corner on or above the deck out of square.

    A profile has no second row of points to compare with, and a roof may slope, so only the digits can tell.
    """
    depth = description.ship.depth
    point, before, after = points[i], points[i - 1], points[(i + 1) % len(points)]
    for square, sloping in ((before, after), (after, before)):
        if (
            not depth - 1e-6 < sloping[1] < depth + _MOST_HEIGHT * description.ship.length_bp
            or np.isclose(point, sloping).any()
        ):
            continue
        rise = abs(point[1] - sloping[1])
        if np.isclose(point[0], square[0]) and round(point[1], 4) in mistypings(sloping[1]) - {0}:
            # Swapped digits make each end of a roof a slip of the other. The lower is the one that flatters.
            is_mutual = round(sloping[1], 4) in mistypings(point[1])
            if rise > 0.02 * depth and not (is_mutual and sloping[1] < point[1] < 2 * sloping[1]):
                yield 1, sloping[1]
        elif np.isclose(point[1], square[1]) and point[1] > depth - 1e-6 and rise > _LEAST_WALL * depth:
            written, expected = (description.x_as_written(each[0]) for each in (point, sloping))
            if round(written, 4) in mistypings(expected) - {0}:
                yield 0, sloping[0]


def _cuts_into_the_hull(x: Array, z: Array) -> Mask:
    """The points at fault for an edge that crosses the hull's upper side. x and z are shares of length and depth."""
    next_x, next_z = np.roll(x, -1), np.roll(z, -1)
    crosses = (z < _UPPER_SIDE) != (next_z < _UPPER_SIDE)
    at = x + (next_x - x) * (_UPPER_SIDE - z) / np.where(crosses, next_z - z, 1)
    is_spike = crosses & np.roll(crosses, 1)
    is_at_fault = np.zeros(len(x), bool)
    for start in np.flatnonzero(crosses & (np.abs(at - 0.5) < 0.5 - _CLEAR_OF_THE_ENDS)):
        ends = start, (start + 1) % len(x)
        is_at_fault[max(ends, key=lambda end: (is_spike[end], -abs(x[end] - 0.5)))] = True
    return is_at_fault


def profile_slips(points: Array, places: Sequence[str], description: Description) -> Iterator[Slip]:
    """The points (x, z) of a profile, in m, that lie far off the ship or in the hull's side, or spoil a corner."""
    length, depth = description.ship.length_bp, description.ship.depth
    x, z = points.T
    is_far = (np.abs(x - length / 2) > (0.5 + _MOST_OVERHANG) * length) | (z > depth + _MOST_HEIGHT * length)
    is_notch = _cuts_into_the_hull(x / length, z / depth)
    for i, place in enumerate(places):
        where = f"the point at x = {description.x_as_written(x[i]):.3f}, z = {z[i]:.3f} m"
        if corner := next(_out_of_square(points, i, description), None):
            axis, value = corner
            expected = value if axis else description.x_as_written(value)
            yield Slip(
                place,
                f"{where} stands off the next point; {'xz'[axis]} = {expected:.3f} m is expected, "
                "unless the slip is in that point",
            )
        elif is_far[i]:
            yield Slip(
                place, f"{where} lies far off the ship, which is {length:g} m long and {depth:g} m deep"
            )
        elif is_notch[i]:
            yield Slip(
                place,
                f"{where} takes the outline through the hull's side; it is expected to pass round the hull",
            )
