"""Transverse sections: the area and centre above a line, for outlines that may be concave."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, floats


@dataclass(frozen=True, eq=False)
class Outline:
    """Anticlockwise edges, each with two ends. Areas are sums along y, so upright edges are left out."""

    y: Array
    z: Array

    @staticmethod
    def through(points: Array) -> "Outline":
        return Outline.of_edges(np.stack([points, np.roll(points, -1, axis=0)]))

    @staticmethod
    def of_edges(ends: Array) -> "Outline":
        ends = ends[:, np.abs(ends[0, :, 0] - ends[1, :, 0]) > 1e-12]
        return Outline(ends[..., 0], ends[..., 1])

    def __add__(self, other: "Outline") -> "Outline":
        return Outline(np.hstack([self.y, other.y]), np.hstack([self.z, other.z]))

    @cached_property
    def half_breadth(self) -> float:
        return float(np.abs(self.y).max(initial=0.0))

    @cached_property
    def _gradient(self) -> Array:
        return (self.z[1] - self.z[0]) / (self.y[1] - self.y[0])

    def split(self, at: ArrayLike) -> "Outline":
        """What lies between the first and the last position, with a corner at each one."""
        cuts = floats(at)
        y = np.clip(self.y[:, None, :], cuts[:-1, None], cuts[1:, None])
        z = self.z[0] + self._gradient * (y - self.y[0])
        kept = np.abs(y[0] - y[1]) > 1e-12
        return Outline(y[:, kept], z[:, kept])

    def top(self, y: ArrayLike) -> Array:
        """The highest boundary at each position; minus infinity outside the outline."""
        at = floats(y)[:, None]
        over = (at >= self.y.min(axis=0) - 1e-9) & (at <= self.y.max(axis=0) + 1e-9)
        return np.where(over, self.z[0] + self._gradient * (at - self.y[0]), -np.inf).max(
            axis=1, initial=-np.inf
        )

    def overhead(self, least_slope: float, most_slope: float) -> "Outline":
        """The boundaries that face down, and slope by at least one angle and less than another."""
        slope = np.degrees(np.arctan(np.abs(self._gradient)))
        kept = (self.y[1] < self.y[0]) & (slope >= least_slope) & (slope < most_slope)
        return Outline(self.y[:, kept], self.z[:, kept])

    @property
    def run(self) -> float:
        """The breadth that the edges span, added up."""
        return float(np.abs(self.y[1] - self.y[0]).sum())

    def above(self, floor: Array | float) -> Array:
        """Area, and its moments about y = 0 and z = 0, above a floor given at the ends of each edge.

        Floors may be stacked along leading axes.
        """
        height = self.z - floor
        h0, h1 = height[..., 0, :], height[..., 1, :]
        crossing = np.clip(h0 / np.where(h0 == h1, 1.0, h0 - h1), 0, 1)
        t0, t1 = np.where(h0 < 0, crossing, 0.0), np.where(h1 < 0, crossing, 1.0)
        h0, h1 = np.maximum(h0, 0), np.maximum(h1, 0)
        y0, y1, z0, z1 = (ends[0] + t * (ends[1] - ends[0]) for ends in (self.y, self.z) for t in (t0, t1))

        def moment(f0: Array | float, f1: Array | float) -> Array:
            return np.asarray(((y0 - y1) * (h0 * (2 * f0 + f1) + h1 * (f0 + 2 * f1))).sum(axis=-1) / 6)

        return np.array([moment(1, 1), moment(y0, y1), moment(z0 - h0 / 2, z1 - h1 / 2)])


@dataclass(frozen=True, eq=False)
class Pocket:
    """An outline's area above the line z = level - gradient * y, and the level for a given area."""

    outline: Outline
    gradient: float

    def above(self, level: ArrayLike) -> Array:
        return self.outline.above(np.asarray(level)[..., None, None] - self.gradient * self.outline.y)

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array]:
        """From the top down: the levels of the corners, the areas at them, and the areas halfway."""
        levels = np.unique((self.outline.z + self.gradient * self.outline.y).round(11))[::-1]
        areas = self.above(np.concatenate([levels, (levels[1:] + levels[:-1]) / 2]))[0]
        return levels, areas[: len(levels)], areas[len(levels) :]

    def level(self, area: float) -> float:
        """Exact, as the area is quadratic between corners. Minus infinity if the pocket is too small."""
        levels, areas, halfway = self._pieces
        if area <= 1e-12:
            return np.inf
        if not len(levels) or area > areas[-1]:
            return -np.inf
        i = max(int(np.searchsorted(areas, area)) - 1, 0)
        gain, wanted = areas[i + 1] - areas[i], area - areas[i]
        linear = 4 * (halfway[i] - areas[i]) - gain
        share = 2 * wanted / (linear + np.sqrt(max(linear**2 + 4 * (gain - linear) * wanted, 0)))
        return float(levels[i] + share * (levels[i + 1] - levels[i]))


def crossing_edges(points: Array) -> tuple[int, int] | None:
    """The first two edges of a closed outline that cross each other, numbered from 1."""
    start, along = points, np.roll(points, -1, axis=0) - points

    def side(point: Array) -> Array:
        offset = point[None, :] - start[:, None]
        return np.asarray(along[:, None, 0] * offset[..., 1] - along[:, None, 1] * offset[..., 0])

    straddles = side(start) * side(start + along) < -1e-12
    for first, second in np.argwhere(straddles & straddles.T)[:1]:
        return int(first) + 1, int(second) + 1
    return None


def section_fault(points: Array, *, half: bool = True) -> str:
    """Why these points are not a starboard half, or a whole outline to starboard; empty if they are."""
    if points[:, 0].min() < 0:
        return "y is negative; give the starboard half only"
    if half and (points[0, 0] != 0 or points[-1, 0] != 0):
        return "the outline must start and end on the centreline, at y = 0"
    if crossing := crossing_edges(points):
        return f"the outline crosses itself: the edge from point {crossing[0]} cuts that from point {crossing[1]}"
    if (half and points[0, 1] > points[-1, 1]) or Outline.through(points).above(points[:, 1].min())[
        0
    ] < -1e-9:
        return "the outline must run from the bottom round to the deck, outward first"
    return ""
