"""Transverse sections: the area and centre above a line, for outlines that may be concave. Lengths are in m."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, floats


@dataclass(frozen=True, eq=False)
class Outline:
    """Anticlockwise edges, each with two ends. Areas are sums along y, so upright edges are left out."""

    # In m. Row 0 has the edges' starts, and row 1 their ends.
    y: Array
    z: Array

    @staticmethod
    def through(points: Array) -> "Outline":
        """The closed outline through rows of (y, z), in m, that run anticlockwise."""
        return Outline.of_edges(np.stack([points, np.roll(points, -1, axis=0)]))

    @staticmethod
    def of_edges(ends: Array) -> "Outline":
        """The outline from the starts and the ends of its edges, as `Body.section` gives them."""
        ends = ends[:, np.abs(ends[0, :, 0] - ends[1, :, 0]) > 1e-12]
        return Outline(ends[..., 0], ends[..., 1])

    def __add__(self, other: "Outline") -> "Outline":
        """The edges of both outlines together."""
        return Outline(np.hstack([self.y, other.y]), np.hstack([self.z, other.z]))

    @cached_property
    def half_breadth(self) -> float:
        """The greatest distance from the centreline, in m."""
        return float(np.abs(self.y).max(initial=0.0))

    @cached_property
    def _gradient(self) -> Array:
        return (self.z[1] - self.z[0]) / (self.y[1] - self.y[0])

    def split(self, at: ArrayLike) -> "Outline":
        """The part between the first and the last of some rising values of y, with a corner at each of them."""
        cuts = floats(at)
        y = np.clip(self.y[:, None, :], cuts[:-1, None], cuts[1:, None])
        z = self.z[0] + self._gradient * (y - self.y[0])
        kept = np.abs(y[0] - y[1]) > 1e-12
        return Outline(y[:, kept], z[:, kept])

    def top(self, y: ArrayLike) -> Array:
        """The z of the highest edge at each y, in m; minus infinity outside the outline."""
        at = floats(y)[:, None]
        over = (at >= self.y.min(axis=0) - 1e-9) & (at <= self.y.max(axis=0) + 1e-9)
        heights = np.where(over, self.z[0] + self._gradient * (at - self.y[0]), -np.inf)
        return heights.max(axis=1, initial=-np.inf)

    def overhead(self, least_slope: float, most_slope: float) -> "Outline":
        """The edges that face down and slope by at least `least_slope` but less than `most_slope`, in degrees."""
        slope = np.degrees(np.arctan(np.abs(self._gradient)))
        kept = (self.y[1] < self.y[0]) & (slope >= least_slope) & (slope < most_slope)
        return Outline(self.y[:, kept], self.z[:, kept])

    @property
    def run(self) -> float:
        """The breadths that the edges span, added up, in m."""
        return float(np.abs(self.y[1] - self.y[0]).sum())

    def areas_above(self, levels: Array) -> Array:
        """The area in m² above each level floor. It is the first row of `above`, and far quicker."""
        low, high = np.sort(self.z, axis=0)[:, None] - levels[:, None]
        # The mean height over a floor of an edge that crosses it is that of a triangle.
        crossing = np.maximum(high, 0) ** 2 / np.where(high > low, high - low, 1.0)
        return np.asarray(np.where(low >= 0, low + high, crossing) @ (self.y[0] - self.y[1]) / 2)

    def above(self, floor: Array | float) -> Array:
        """The area above a floor in m², then its moments about y = 0 and about z = 0 in m³.

        The area is summed in upright strips. Along each edge, h is its height above the floor, and at least 0:

            A = -Σ ∫ h dy,    M_y = -Σ ∫ h y dy,    M_z = -Σ ∫ h (z - h / 2) dy

        The outline runs anticlockwise, so y falls along an upper edge, which adds, and rises along a lower edge,
        which takes away. The integrals are exact for straight edges.

        The floor is one z, or has shape (..., 2, edges) for a z under each end of each edge.
        The result has shape (3, ...).
        """
        height = self.z - floor
        h0, h1 = height[..., 0, :], height[..., 1, :]
        # The part of each edge above the floor runs from t0 to t1, as shares of its length.
        crossing = np.clip(h0 / np.where(h0 == h1, 1.0, h0 - h1), 0, 1)
        t0, t1 = np.where(h0 < 0, crossing, 0.0), np.where(h1 < 0, crossing, 1.0)
        h0, h1 = np.maximum(h0, 0), np.maximum(h1, 0)
        dy, dz = self.y[1] - self.y[0], self.z[1] - self.z[0]
        y0, y1 = self.y[0] + t0 * dy, self.y[0] + t1 * dy
        z0, z1 = self.z[0] + t0 * dz, self.z[0] + t1 * dz

        def moment(f0: Array | float, f1: Array | float) -> Array:
            """The integral along y of the height times a lever, which runs from f0 to f1 along each edge."""
            return np.asarray(((y0 - y1) * (h0 * (2 * f0 + f1) + h1 * (f0 + 2 * f1))).sum(axis=-1) / 6)

        return np.array([moment(1, 1), moment(y0, y1), moment(z0 - h0 / 2, z1 - h1 / 2)])


@dataclass(frozen=True, eq=False)
class AreaAboveLine:
    """An outline's area above the line z = level - gradient * y, and the level for a given area."""

    outline: Outline
    # How far the line falls for each metre to starboard, in m.
    gradient: float

    def above(self, level: ArrayLike) -> Array:
        """The area in m², and its two moments in m³, above the line at each level. See `Outline.above`."""
        return self.outline.above(np.asarray(level)[..., None, None] - self.gradient * self.outline.y)

    @cached_property
    def _pieces(self) -> tuple[Array, Array, Array]:
        """From the top down: the levels of the corners, the areas at them, and the areas halfway."""
        levels = np.unique((self.outline.z + self.gradient * self.outline.y).round(11))[::-1]
        areas = self.above(np.concatenate([levels, (levels[1:] + levels[:-1]) / 2]))[0]
        return levels, areas[: len(levels)], areas[len(levels) :]

    def level(self, area: float) -> float:
        """The level, in m, that has an area in m² above it. It is exact, as the area is quadratic between corners.

        It is infinity for no area, and minus infinity if the pocket is too small.
        """
        levels, areas, halfway = self._pieces
        if area <= 1e-12:
            return np.inf
        if not len(levels) or area > areas[-1]:
            return -np.inf
        i = max(int(np.searchsorted(areas, area)) - 1, 0)
        # At a share s of the way to the next corner, the area has grown by linear s + (gain - linear) s².
        gain = areas[i + 1] - areas[i]
        wanted = area - areas[i]
        linear = 4 * (halfway[i] - areas[i]) - gain
        share = 2 * wanted / (linear + np.sqrt(max(linear**2 + 4 * (gain - linear) * wanted, 0)))
        return float(levels[i] + share * (levels[i + 1] - levels[i]))


def crossing_edges(points: Array) -> tuple[int, int] | None:
    """The first two edges of a closed outline that cross each other, numbered from 1; None if none do."""
    start = points
    along = np.roll(points, -1, axis=0) - points

    def side(point: Array) -> Array:
        """For each edge and point: positive if the point is to the left of the edge, negative to the right."""
        offset = point[None, :] - start[:, None]
        return np.asarray(along[:, None, 0] * offset[..., 1] - along[:, None, 1] * offset[..., 0])

    straddles = side(start) * side(start + along) < -1e-12
    crossings = np.argwhere(straddles & straddles.T)
    if not len(crossings):
        return None
    first, second = crossings[0]
    return int(first) + 1, int(second) + 1


def section_fault(points: Array, *, half: bool = True) -> str:
    """Why these points are not a starboard half, or a whole outline to starboard; empty if they are."""
    if points[:, 0].min() < 0:
        return "y is negative; give the starboard half only"
    if half and (points[0, 0] != 0 or points[-1, 0] != 0):
        return "the outline must start and end on the centreline, at y = 0"
    if crossing := crossing_edges(points):
        return f"the outline crosses itself: the edge from point {crossing[0]} cuts that from point {crossing[1]}"
    starts_at_top = half and points[0, 1] > points[-1, 1]
    # An outline that runs clockwise has a negative area.
    if starts_at_top or Outline.through(points).above(points[:, 1].min())[0] < -1e-9:
        return "the outline must run from the bottom round to the deck, outward first"
    return ""
