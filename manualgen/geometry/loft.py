"""Bodies from transverse sections, with straight lines between neighbouring sections. Lengths are in m."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body

# Four triangles about its centre give a twisted panel its exact volume. Under a plane they are out in
# proportion to the twist, so a panel is cut into strips, each with no more twist than this, in m.
_MOST_TWIST = 0.25
_MOST_STRIPS = 16
# A point that is no further than this from the line between its neighbours is not a corner, in m.
_OFF_LINE = 1e-3
# A stretch is twisted if it is pinched by more than this share of the greatest section's area.
_MOST_PINCH = 0.005


@dataclass(frozen=True, eq=False)
class Loft:
    """Outlines of (y, z) in m, anticlockwise with y to the right, at rising x. Two at one x make a step."""

    x: Array
    outlines: tuple[Array, ...]
    # The outlines are starboard halves, from the centreline round to the centreline.
    mirrored: bool = True
    # Each point is known to belong with the same point of the next outline, as those on one waterline do.
    paired: bool = False

    @cached_property
    def _bays(self) -> list[tuple[Array, Array]]:
        """For each stretch between two sections: its whole aft and fore outlines, matched point for point."""
        bays = [(aft, fore) if self.paired else matched(aft, fore) for aft, fore in pairwise(self.outlines)]
        return [(with_port_side(aft), with_port_side(fore)) for aft, fore in bays] if self.mirrored else bays

    def twisted(self) -> list[tuple[float, float]]:
        """The aft and the fore x of each stretch that is pinched, because it joins unlike points.

        Where like joins like, the root of the area halfway is at least the mean of the roots at the ends
        (the Brunn-Minkowski inequality).
        """
        areas = np.array([[_area(aft), _area((aft + fore) / 2), _area(fore)] for aft, fore in self._bays])
        least = np.sqrt(np.abs(areas[:, ::2])).mean(axis=1) ** 2
        pinched = (least - areas[:, 1] > _MOST_PINCH * areas.max()) & (np.diff(self.x) > 0)
        return [(float(self.x[bay]), float(self.x[bay + 1])) for bay in np.flatnonzero(pinched)]

    def outline_at(self, x: float) -> Array:
        """The whole outline at x, as rows of (y, z) in m; at a step, the one just forward of it."""
        bay = int(np.clip(np.searchsorted(self.x, x, side="right") - 1, 0, len(self.x) - 2))
        aft, fore = self._bays[bay]
        length = self.x[bay + 1] - self.x[bay]
        share = (x - self.x[bay]) / length if length else 0.0
        return aft + (fore - aft) * share

    @cached_property
    def body(self) -> Body:
        """The closed body: the skin between the sections, and a flat cap at each end."""
        aft_end = _ring_at(self.x[0], self._bays[0][0])
        fore_end = _ring_at(self.x[-1], self._bays[-1][1])
        # Reversing the corners makes the aft cap face aft.
        triangles = [_cap(aft_end)[:, ::-1], _cap(fore_end)]
        for (x0, x1), (aft, fore) in zip(pairwise(self.x), self._bays):
            triangles.append(_skin(_ring_at(x0, aft), _ring_at(x1, fore)))
        return Body.from_triangles(np.concatenate(triangles))


def with_port_side(half: Array) -> Array:
    """The whole outline, as rows of (y, z), from its starboard half."""
    return np.vstack([half, half[::-1] * [-1, 1]])


def matched(first: Array, second: Array) -> tuple[Array, Array]:
    """Two outlines with equal numbers of points: the shorter gains points along its own edges.

    Each of its points is paired with the nearest of the other's, in order, so that corner joins corner.
    """
    if len(first) == len(second):
        return _corner_to_corner(first, second)
    if len(first) > len(second):
        second, first = matched(second, first)
        return first, second
    # cost[i, j] becomes the least total distance of pairing points 0 to i of the first, with i paired to j.
    cost = np.linalg.norm(_unit_box(first)[:, None] - _unit_box(second), axis=2)
    cost[0, 1:] = np.inf
    for i in range(1, len(first)):
        cost[i] += np.concatenate([[np.inf], np.minimum.accumulate(cost[i - 1])[:-1]])
    # The last points are a pair; the other partners are traced back from them.
    partners = [len(second) - 1]
    for row in cost[-2::-1]:
        partners.append(int(np.argmin(row[: partners[-1]])))
    girth = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(second, axis=0), axis=1) + 1e-12)])
    partner_girth = girth[partners[::-1]]
    filled_in = np.column_stack([np.interp(girth, partner_girth, coordinate) for coordinate in first.T])
    return filled_in, second


def _corner_to_corner(first: Array, second: Array) -> tuple[Array, Array]:
    """Two outlines with equal numbers of points: as they are, or their corners alone if those are out of step.

    A spare point on the bottom of one and on the side of the other would join bottom to side. But a corner
    may also be meant to fade into a flat, so the order that was given stands unless it is plainly wrong.
    """
    corners = _corners(first), _corners(second)
    if len(corners[0]) != len(corners[1]) or len(corners[0]) == len(first):
        return first, second
    given, mended = _area((first + second) / 2), _area((corners[0] + corners[1]) / 2)
    if abs(mended - given) < 1e-9:
        return first, second
    if np.allclose(*corners, rtol=0, atol=_OFF_LINE):
        return corners
    # A point is written twice to say which points of the next section it joins.
    is_deliberate = not all(np.diff(outline, axis=0).any(axis=1).all() for outline in (first, second))
    # Points that are paired by their heights, or by their breadths, give the mean area.
    loses_area = given < min(mended, (_area(first) + _area(second)) / 2) - 1e-9
    return corners if loses_area and not is_deliberate else (first, second)


def _corners(outline: Array) -> Array:
    """The outline without its repeated points, and without those that lie along a straight edge."""
    points = outline[np.append(True, np.diff(outline, axis=0).any(axis=1))]
    before, after = points[1:-1] - points[:-2], points[2:] - points[1:-1]
    turn = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    # The second test keeps the points of a curve that is drawn closely.
    is_spare = (turn <= _OFF_LINE * np.linalg.norm(before + after, axis=1)) & (
        turn < 1e-3 * (before * after).sum(axis=1)
    )
    return np.delete(points, np.flatnonzero(is_spare) + 1, axis=0)


def _area(outline: Array) -> float:
    """The area within an anticlockwise outline, in m²: Σ (y_i z_i+1 - z_i y_i+1) / 2, the shoelace formula."""
    y, z = outline.T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def _unit_box(outline: Array) -> Array:
    """The outline scaled to run from 0 to 1 each way, so that sections of different sizes compare."""
    return (outline - outline.min(axis=0)) / np.maximum(np.ptp(outline, axis=0), 1e-9)


def _ring_at(x: float, outline: Array) -> Array:
    """The outline as points (x, y, z)."""
    return np.column_stack([np.full(len(outline), x), outline])


def _cap(ring: Array) -> Array:
    """Triangles that close a ring, facing forward."""
    return _triangles(np.broadcast_to(ring[0], ring.shape), ring, np.roll(ring, -1, axis=0))


def _triangles(a: Array, b: Array, c: Array) -> Array:
    return np.stack([a, b, c], axis=1)


def _skin(aft: Array, fore: Array) -> Array:
    """Triangles over the four-sided panels between two rings with equal numbers of points.

    A flat panel makes two triangles. A twisted one is cut into strips along the ship, and each strip into four
    triangles about its centre, which keeps the exact volume. The rings have shape (points, 3), and the result
    (triangles, 3 corners, 3).
    """
    aft_next, fore_next = np.roll(aft, -1, axis=0), np.roll(fore, -1, axis=0)
    normal = np.cross(fore_next - aft, fore - aft_next)
    twist = np.abs(np.einsum("ij,ij->i", aft - aft_next + fore_next - fore, normal))
    twist /= np.maximum(np.linalg.norm(normal, axis=1), 1e-12)
    flat = twist < 1e-9
    pieces = [_triangles(aft, aft_next, fore_next)[flat], _triangles(aft, fore_next, fore)[flat]]
    strips = np.where(flat, 0, np.clip(np.ceil(twist / _MOST_TWIST), 1, _MOST_STRIPS)).astype(int)
    for count in np.unique(strips[~flat]):
        a, b, c, d = (corner[strips == count] for corner in (aft, aft_next, fore_next, fore))
        for t0, t1 in pairwise(np.linspace(0, 1, count + 1)):
            ring = [
                a * (1 - t0) + d * t0,
                b * (1 - t0) + c * t0,
                b * (1 - t1) + c * t1,
                a * (1 - t1) + d * t1,
            ]
            centre = np.mean(ring, axis=0)
            pieces += [_triangles(ring[i - 1], ring[i], centre) for i in range(4)]
    return np.concatenate(pieces)


def loft(sections: Sequence[tuple[float, Sequence[Sequence[float]]]], mirrored: bool = True) -> Loft:
    """The Loft through sections listed aft to fore, or fore to aft. Each is its x and its points (y, z), in m."""
    if sections[0][0] > sections[-1][0]:
        sections = sections[::-1]
    outlines = tuple(np.array(points, dtype=np.float64) for _, points in sections)
    return Loft(np.array([x for x, _ in sections], dtype=np.float64), outlines, mirrored)
