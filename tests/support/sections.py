"""A hull afloat, worked section by section, sharing no code with the product. Lengths are in m.

The water is the plane v = level - slope x, where v is upward in the heeled section, and u is level across it.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from support.box import RHO


@dataclass(frozen=True, eq=False)
class Sections:
    x: np.ndarray
    # The length that each section stands for, times the share of it that is buoyant.
    length: np.ndarray
    # The corners (y, z) of each section, anticlockwise.
    corners: np.ndarray


def gauss_points(stops):
    """Positions between the stops, and the length that each stands for."""
    at, share = np.polynomial.legendre.leggauss(3)
    parts = [
        ((aft + fore + at * (fore - aft)) / 2, share * (fore - aft) / 2) for aft, fore in pairwise(stops)
    ]
    return np.concatenate(parts, axis=1)


def lofted(half_section, stops, buoyant=1.0):
    """`half_section` gives the starboard half at an x, from the bottom up."""
    x, length = gauss_points(stops)
    halves = np.array([half_section(each) for each in x])
    return Sections(x, buoyant * length, np.concatenate([halves, halves[:, ::-1] * [-1, 1]], axis=1))


def _turned(y, z, heel):
    return y * np.cos(heel) + z * np.sin(heel), z * np.cos(heel) - y * np.sin(heel)


def _wet(solids, heel, level, slope):
    """For each heel: the volume, its moments in x and u, and the waterplane's area with its two moments in x."""
    sums = 0
    for solid in solids:
        u0, v0 = _turned(*solid.corners.transpose(2, 0, 1), heel[:, None, None])
        u1, v1 = np.roll(u0, -1, -1), np.roll(v0, -1, -1)
        water = (level[:, None] - slope[:, None] * solid.x)[..., None]
        # By Green's theorem, along the wet part of each edge. The waterline itself adds nothing.
        lean = (u1 - u0) / np.where(np.abs(v1 - v0) < 1e-9, np.inf, v1 - v0)
        low, high = np.minimum(v0, water), np.minimum(v1, water)
        a, b, rise = u0 + lean * (low - v0), u0 + lean * (high - v0), high - low
        area = (rise * (a + b)).sum(-1) / 2
        about_u = (rise * (a * a + a * b + b * b)).sum(-1) / 6
        width = (((v1 > water) * 1.0 - (v0 > water)) * (u0 + lean * (water - v0))).sum(-1)
        x = solid.x
        sums += np.array([area, area * x, about_u, width, width * x, width * x * x]) @ solid.length
    return sums


def displaced(solid, level, slope):
    """The displacement and the LCB, upright."""
    (volume,), (moment,), *_ = _wet([solid], np.zeros(1), np.array([level]), np.array([slope]))
    return RHO * volume, moment / volume


@dataclass(frozen=True, eq=False)
class Afloat:
    """Each array runs over the heels, which are in radians."""

    heel: np.ndarray
    level: np.ndarray
    slope: np.ndarray
    kn: np.ndarray

    def freeboard(self, points):
        """At each heel, the least height above the water of the points (x, y, z)."""
        x, y, z = np.transpose(points)
        water = self.level[:, None] - self.slope[:, None] * x
        return (_turned(y, z, self.heel[:, None])[1] - water).min(-1)


def afloat(solids, mass, lcg, heels, draft):
    """Free to sink, and to trim until B is at the LCG. By Newton's method, from about this draft."""
    heel, volume = np.radians(heels), mass / RHO
    level, slope = draft * np.cos(heel), np.zeros(len(heel))
    for _ in range(40):
        wet, about_x, about_u, plane, first, second = _wet(solids, heel, level, slope)
        lacks, lacks_moment = volume - wet, volume * lcg - about_x
        if np.abs(lacks).max() < 1e-6 * volume and np.abs(lacks_moment).max() < 1e-4 * volume:
            return Afloat(heel, level, slope, about_u / wet)
        turn = (first * lacks - plane * lacks_moment) / (plane * second - first**2)
        level, slope = level + (lacks + first * turn) / plane, slope + turn
    raise ArithmeticError("no position of rest")
