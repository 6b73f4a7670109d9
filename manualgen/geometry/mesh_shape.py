"""A hold or a tank that is given as a mesh, seen as transverse sections, as a Loft is. Lengths are in m."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.loft import Loft
from manualgen.geometry.mesh import Edges, area_vectors, loops

# Sections are cut this far from a knuckle, as a bulkhead in a file is never quite flat.
_BESIDE = 1e-3
# In degrees. Faces that meet at more than this make a crease; the least that gives few enough knuckles is used.
_CREASES = (0.5, 5.0, 20.0, 45.0)
_MOST_KNUCKLES = 40
_OUTLINES_OF_CURVE = 9
# A point nearer than this to the line through its neighbours is no corner.
_STRAIGHT = 2e-4


@dataclass(frozen=True, eq=False)
class MeshShape:
    """A closed body, with its sections. They are whole outlines, anticlockwise with y to the right."""

    body: Body
    mirrored = False

    @cached_property
    def _knuckles(self) -> Array:
        """Its ends, and each x between them at which three creases or more meet."""
        edges = Edges.of(self.body)
        normals = area_vectors(self.body.vertices[self.body.faces])
        first, second = normals[edges.neighbours().T]
        angles = np.arctan2(np.linalg.norm(np.cross(first, second), axis=1), (first * second).sum(axis=1))
        aft, fore = self.body.bounds[:, 0]
        for least in np.radians(_CREASES):
            creases = edges.ends[edges.uses == 2][angles > least]
            x = np.unique(self.body.vertices[np.flatnonzero(np.bincount(creases.ravel()) > 2), 0])
            x = x[(np.diff(x, prepend=aft) > 3 * _BESIDE) & (x < fore - 3 * _BESIDE)]
            if len(x) <= _MOST_KNUCKLES:
                break
        return np.array([aft, *x[:: 1 + len(x) // (_MOST_KNUCKLES + 1)], fore])

    @cached_property
    def x(self) -> Array:
        """Where its `outlines` are. Each knuckle has two, as the shape may step there."""
        return np.repeat(self._knuckles, 2)[1:-1]

    @cached_property
    def outlines(self) -> tuple[Array, ...]:
        """The outline at each end of each stretch between knuckles."""
        inward = np.resize([_BESIDE, -_BESIDE], len(self.x))
        return tuple(self.outline_at(x) for x in self.x + inward)

    def rings_at(self, x: float) -> list[Array]:
        """Each closed curve of the section at x, as rows of (y, z); at a step, those just forward of it."""
        knuckles = self._knuckles
        bay = int(np.clip(np.searchsorted(knuckles, x, side="right") - 1, 0, len(knuckles) - 2))
        ends = self.body.section(float(np.clip(x, knuckles[bay] + _BESIDE, knuckles[bay + 1] - _BESIDE)))
        # Two faces find the same point a rounding error apart. The shift keeps round numbers off a half.
        keys = (ends.reshape(-1, 2) + 1.234567e-8).round(7)
        _, first, numbers = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        points, edges = ends.reshape(-1, 2)[first], numbers.reshape(2, -1).T
        directed = set(map(tuple, edges.tolist()))
        rings = []
        for loop in loops(edges[edges[:, 0] != edges[:, 1]]):
            if len(loop) > 2:
                rings.append(_corners(points[loop if tuple(loop[:2]) in directed else loop[::-1]]))
        return rings

    def outline_at(self, x: float) -> Array:
        """The outline at x, as rows of (y, z). Of a section in several pieces, it is the widest."""
        rings = self.rings_at(x)
        if not rings:
            return self.body.centre[None, 1:]
        return max(rings, key=lambda ring: float(np.ptp(ring[:, 0])))


class CutShape(MeshShape):
    """A space that the hull has cut. The shell curves between its knuckles, so it has more outlines."""

    @cached_property
    def x(self) -> Array:
        """Where its `outlines` are: at its knuckles, and at even steps between its ends."""
        aft, fore = self.body.bounds[:, 0]
        even = np.linspace(aft, fore, _OUTLINES_OF_CURVE)
        is_clear = np.abs(even[:, None] - self._knuckles).min(axis=1) > 3 * _BESIDE
        return np.repeat(np.union1d(self._knuckles, even[is_clear]), 2)[1:-1]


def _corners(ring: Array) -> Array:
    """A ring without the points that the triangles leave along its straight edges, and with any at y = 0."""
    # The point furthest from the middle is surely a corner.
    ring = np.roll(ring, -int(np.linalg.norm(ring - ring.mean(axis=0), axis=1).argmax()), axis=0)
    kept = [ring[0]]
    for point, following in zip(ring[1:], np.roll(ring, -1, axis=0)[1:]):
        (dy, dz), (py, pz) = following - kept[-1], point - kept[-1]
        if abs(dy * pz - dz * py) > _STRAIGHT * np.hypot(dy, dz):
            kept.append(point)
    points = []
    for start, end in zip(kept, [*kept[1:], kept[0]]):
        points.append(start)
        if start[0] * end[0] < 0:
            points.append(np.array([0.0, start[1] + (end[1] - start[1]) * start[0] / (start[0] - end[0])]))
    return np.array(points)


SpaceShape: TypeAlias = Loft | MeshShape
