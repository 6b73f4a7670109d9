"""A body afloat at a fixed volume, heeled step by step, at fixed or at free trim.

Heel is about the body's own x axis, starboard down; trim is then about a level transverse axis, stern down.
Angles are in radians, lengths in m and volumes in m³. Points and vectors are in the body's own axes.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body

# The plane is found to this share of the volume; `holding` makes up the rest to first order.
_SLACK = 1e-4
# The trim is found once B is within this many metres of the vertical through G, fore and aft.
# KN is then right to well under a tenth of a millimetre.
_IN_LINE = 1e-3
_MOST_STEPS = 60
# In radians: the greatest change of trim in one step, and the trim at which the search gives up.
_MOST_TRIM_STEP = 0.04
_MOST_TRIM = 0.8


def vertical(heel: float, trim: Array) -> Array:
    """The unit vector that points straight up, with a row for each trim. Angles are in radians."""
    return np.column_stack([np.sin(trim), -np.sin(heel) * np.cos(trim), np.cos(heel) * np.cos(trim)])


def athwart(heel: float) -> Array:
    """The level unit vector that points to starboard, at a heel in radians."""
    return np.array([0.0, np.cos(heel), np.sin(heel)])


@dataclass(frozen=True, eq=False)
class Pose:
    """How a body floats at one heel. The arrays have a row for each of several volumes."""

    # In radians.
    heel: float
    trim: Array
    # The height of the water above the origin, in m.
    offset: Array
    # The centres (x, y, z) of buoyancy and of flotation, in m.
    buoyancy: Array
    flotation: Array

    @property
    def kn(self) -> Array:
        """KN in m: the level distance, athwartships, from the keel to the centre of buoyancy."""
        return np.asarray(self.buoyancy @ athwart(self.heel))

    def heights(self, points: Array) -> Array:
        """The height of each point above the water, in m: a row for each volume, a column for each point."""
        return np.asarray(vertical(self.heel, self.trim) @ points.T - self.offset[:, None])


def pose(
    body: Body,
    volume: Array,
    heel: float,
    trim: Array,
    gravity: Array | None,
    through: Array | None = None,
) -> Pose:
    """How the body floats at each volume, in m³, at one heel. Angles are in radians.

    Without `gravity` it keeps the given trims. With a centre of gravity (x, y, z) for each volume, it trims
    freely, starting from them. `through` is a point near each waterplane's centre, to shorten the search.
    """
    count = len(volume)
    trim = trim.copy()
    offset = np.empty(count)
    buoyancy = np.empty((count, 3))
    flotation = np.full((count, 3), np.nan) if through is None else through.copy()
    pending = np.arange(count)
    for _ in range(_MOST_STEPS):
        normal = vertical(heel, trim[pending])
        guess = np.einsum("ij,ij->i", normal, flotation[pending])
        immersed = body.holding(normal, volume[pending], None if np.isnan(guess).any() else guess, _SLACK)
        offset[pending] = immersed.offset
        buoyancy[pending] = immersed.centre
        flotation[pending] = immersed.area_centre
        if gravity is None:
            return Pose(heel, trim, offset, buoyancy, flotation)
        g_to_b = immersed.centre - gravity[pending]
        b_ahead_of_g = np.einsum("ij,ij->i", np.cross(athwart(heel), normal), g_to_b)
        b_above_g = np.einsum("ij,ij->i", normal, g_to_b)
        longitudinal_gm = immersed.inertia_x / np.cos(trim[pending]) ** 2 / volume[pending] + b_above_g
        unbalanced = np.abs(b_ahead_of_g) > _IN_LINE
        pending = pending[unbalanced]
        if not len(pending):
            return Pose(heel, trim, offset, buoyancy, flotation)
        change = b_ahead_of_g[unbalanced] / np.maximum(longitudinal_gm[unbalanced], 1e-3)
        trim[pending] += np.clip(change, -_MOST_TRIM_STEP, _MOST_TRIM_STEP)
        if np.abs(trim).max() > _MOST_TRIM:
            break
    raise ArithmeticError("she finds no trim at which to float")


def heeled(body: Body, volume: Array, heels: Array, start: Pose, gravity: Array | None) -> Iterator[Pose]:
    """The pose at each heel in turn, in radians, each found from the one before. See `pose`.

    Turning about the last waterplane's centre keeps the volume, so each step needs hardly any search.
    """
    last = start
    for heel in heels.tolist():
        last = pose(body, volume, heel, last.trim, gravity, last.flotation)
        yield last
