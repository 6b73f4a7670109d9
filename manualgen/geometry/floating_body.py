"""A body afloat at a fixed volume, heeled step by step, at fixed or at free trim.

Heel is about the body's own x axis, starboard down; trim is then about a level transverse axis, stern down.
Angles are in radians.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body

# The plane is found to this share of the volume; `holding` makes up the rest to first order.
_SLACK = 1e-4
# B and G in line to this many metres leaves KN right to well under a tenth of a millimetre.
_IN_LINE = 1e-3
_MOST_STEPS = 60


def vertical(heel: float, trim: Array) -> Array:
    return np.column_stack([np.sin(trim), -np.sin(heel) * np.cos(trim), np.cos(heel) * np.cos(trim)])


def athwart(heel: float) -> Array:
    return np.array([0.0, np.cos(heel), np.sin(heel)])


@dataclass(frozen=True, eq=False)
class Pose:
    """One heel, for each of several volumes."""

    heel: float
    trim: Array
    offset: Array
    buoyancy: Array
    flotation: Array

    @property
    def kn(self) -> Array:
        return np.asarray(self.buoyancy @ athwart(self.heel))

    def heights(self, points: Array) -> Array:
        """Of each point above the water: a row for each volume."""
        return np.asarray(vertical(self.heel, self.trim) @ points.T - self.offset[:, None])


def pose(
    body: Body,
    volume: Array,
    heel: float,
    trim: Array,
    gravity: Array | None,
    through: Array | None = None,
) -> Pose:
    """With centres of gravity the body trims freely. `through` is a point near each waterplane's centre."""
    count, trim = len(volume), trim.copy()
    offset, buoyancy = np.empty(count), np.empty((count, 3))
    flotation = np.full((count, 3), np.nan) if through is None else through.copy()
    pending = np.arange(count)
    for _ in range(_MOST_STEPS):
        normal = vertical(heel, trim[pending])
        guess = np.einsum("ij,ij->i", normal, flotation[pending])
        wet = body.holding(normal, volume[pending], None if np.isnan(guess).any() else guess, _SLACK)
        offset[pending], buoyancy[pending], flotation[pending] = wet.offset, wet.centre, wet.area_centre
        if gravity is None:
            return Pose(heel, trim, offset, buoyancy, flotation)
        lever = wet.centre - gravity[pending]
        ahead = np.einsum("ij,ij->i", np.cross(athwart(heel), normal), lever)
        stiffness = wet.inertia_x / np.cos(trim[pending]) ** 2 / volume[pending] + np.einsum(
            "ij,ij->i", normal, lever
        )
        moving = np.abs(ahead) > _IN_LINE
        pending = pending[moving]
        if not len(pending):
            return Pose(heel, trim, offset, buoyancy, flotation)
        trim[pending] += np.clip(ahead[moving] / np.maximum(stiffness[moving], 1e-3), -0.04, 0.04)
        if np.abs(trim).max() > 0.8:
            break
    raise ArithmeticError("she finds no trim at which to float")


def heeled(body: Body, volume: Array, heels: Array, start: Pose, gravity: Array | None) -> Iterator[Pose]:
    """Turning about the last waterplane's centre keeps the volume, so each step needs hardly any search."""
    last = start
    for heel in heels.tolist():
        last = pose(body, volume, heel, last.trim, gravity, last.flotation)
        yield last
