"""The geometry kernel: volume and centre of a closed body under any plane.

A body is a closed set of triangles. Each makes a signed tetrahedron with a point of the plane, so the
cut face adds nothing to the sums and the body may be concave, or in several pieces.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, Indices, floats

UP = np.array([0.0, 0.0, 1.0])
FORWARD = np.array([1.0, 0.0, 0.0])
STARBOARD = np.array([0.0, 1.0, 0.0])
# Planes times triangles handled at once; it bounds the memory that a large mesh takes.
_BATCH = 400_000
_MOST_STEPS = 80
# By which corners are under the plane (one bit each): the corner that is alone on its side, and whether
# the triangle is first counted whole.
_LONE_CORNER = np.array([0, 0, 1, 2, 2, 1, 0, 0])
_MOSTLY_UNDER = np.array([0.0, 0, 0, 1, 0, 1, 1, 1])


@dataclass(frozen=True, eq=False)
class Immersion:
    """What lies under each of several planes, normal . point = offset."""

    offset: Array
    volume: Array
    moment: Array
    # The cut face: its area, its first moment, and its second moments along x and along y about its centre.
    area: Array
    area_moment: Array
    inertia_x: Array
    inertia_y: Array

    @property
    def centre(self) -> Array:
        """NaN where there is no volume."""
        return self.moment / np.where(self.volume > 1e-9, self.volume, np.nan)[:, None]

    @property
    def area_centre(self) -> Array:
        return self.area_moment / np.where(self.area > 1e-9, self.area, np.nan)[:, None]

    @staticmethod
    def from_columns(columns: Array) -> "Immersion":
        c = columns
        return Immersion(c[:, 0], c[:, 1], c[:, 2:5], c[:, 5], c[:, 6:9], c[:, 9], c[:, 10])


@dataclass(frozen=True, eq=False)
class Body:
    vertices: Array
    # Corners run anticlockwise as seen from outside.
    faces: Indices
    # How much each face's volume counts, where a flooded space has been taken out; `under` and `holding` heed it.
    share: Array | None = None

    @staticmethod
    def from_triangles(triangles: Array) -> "Body":
        vertices, corner = np.unique(triangles.reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
        faces = corner.reshape(-1, 3)
        return Body(vertices, faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)])

    def __add__(self, other: "Body") -> "Body":
        faces = np.vstack([self.faces, other.faces + len(self.vertices)])
        return Body(np.vstack([self.vertices, other.vertices]), faces)

    def less(self, space: "Body", permeability: float) -> "Body":
        both = self + space
        return Body(
            both.vertices, both.faces, np.repeat([1, -permeability], [len(self.faces), len(space.faces)])
        )

    def mirrored(self) -> "Body":
        """About the centreline."""
        return Body(self.vertices * [1, -1, 1], self.faces[:, ::-1])

    @cached_property
    def bounds(self) -> Array:
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def _terms(self) -> Array:
        """For each triangle, the coefficients of its tetrahedron's volume and moment in the apex."""
        a, b, c = self.vertices[self.faces.T]
        normal, corners = np.cross(b - a, c - a), a + b + c
        volume = np.einsum("ij,ij->i", a, normal)[:, None]
        outer = (normal[:, :, None] * corners[:, None, :]).reshape(-1, 9)
        return (
            np.hstack([volume, normal, volume * corners, outer])
            / 6
            * (1 if self.share is None else self.share[:, None])
        )

    @cached_property
    def volume(self) -> float:
        return float(self._terms[:, 0].sum())

    @cached_property
    def centre(self) -> Array:
        return self._terms[:, 4:7].sum(axis=0) / 4 / self.volume

    def under(self, normal: ArrayLike, offset: ArrayLike) -> Immersion:
        """The part under each plane. Normals are unit vectors: one for all planes, or one for each."""
        offsets = floats(offset)
        return Immersion.from_columns(
            self._under(np.broadcast_to(floats(normal), (len(offsets), 3)), offsets)
        )

    def holding(
        self, normal: ArrayLike, volume: ArrayLike, guess: Array | None = None, slack: float = 0.0
    ) -> Immersion:
        """The planes with the given volumes under them, by Newton's method kept inside a bracket.

        With slack, the search stops within that share of the volume, and a thin layer makes up the rest.
        """
        volumes = floats(volume)
        normals = np.broadcast_to(floats(normal), (len(volumes), 3))
        if np.any((volumes < -1e-9 * self.volume) | (volumes > self.volume * (1 + 1e-9))):
            raise ArithmeticError("no plane has that volume under it")
        tolerance = 1e-9 * self.volume + slack * np.minimum(volumes, self.volume - volumes).clip(0)
        ends = normals[:, None, :] * self.bounds
        low, high = ends.min(axis=1).sum(axis=1), ends.max(axis=1).sum(axis=1)
        offset = low + (high - low) * volumes / self.volume if guess is None else np.clip(guess, low, high)
        found = np.empty((len(volumes), 11))
        pending = np.arange(len(volumes))
        for _ in range(_MOST_STEPS):
            found[pending] = self._under(normals[pending], offset[pending])
            pending = pending[np.abs(found[pending, 1] - volumes[pending]) > tolerance[pending]]
            if not len(pending):
                layer = np.divide(
                    volumes - found[:, 1], found[:, 5], out=0 * volumes, where=found[:, 5] > 1e-3
                )
                found[:, :5] += layer[:, None] * np.column_stack([np.ones(len(layer)), found[:, 5:9]])
                return Immersion.from_columns(found)
            excess, area, at = found[pending, 1] - volumes[pending], found[pending, 5], offset[pending]
            low[pending], high[pending] = (
                np.where(excess < 0, at, low[pending]),
                np.where(excess > 0, at, high[pending]),
            )
            step = at - excess / np.maximum(area, 1e-12)
            inside = (step > low[pending]) & (step < high[pending])
            offset[pending] = np.where(inside, step, (low[pending] + high[pending]) / 2)
        raise ArithmeticError("the search for a plane did not converge")

    def _crossed(self, height: Array) -> tuple[Indices, Indices, Array, Array]:
        """Each triangle's case; of those that a plane crosses, the corners and where it cuts their edges."""
        case = np.asarray((height < 0)[self.faces] @ np.array([1, 2, 4], dtype=np.int8), dtype=np.intp)
        crossed = np.flatnonzero((case > 0) & (case < 7))
        corners = self._lone_first(crossed, case[crossed])
        (p, q, r), (hp, hq, hr) = self.vertices[corners], height[corners]
        return case, corners, p + (hp / (hp - hq))[:, None] * (q - p), p + (hp / (hp - hr))[:, None] * (r - p)

    def section(self, x: float) -> Array:
        """The starts and the ends, as (y, z), of the anticlockwise edges of a transverse section."""
        case, _, on_pq, on_pr = self._crossed(self.vertices[:, 0] - x)
        forward = _MOSTLY_UNDER[case[(case > 0) & (case < 7)]][:, None] > 0
        return np.array([np.where(forward, on_pq, on_pr), np.where(forward, on_pr, on_pq)])[..., 1:]

    def cut(self, normal: ArrayLike, offset: float) -> "Body":
        """The body under one plane. What lay above is flattened onto the plane, which closes the cut."""
        direction = floats(normal)
        height = self.vertices @ direction - offset
        case, (i, j, k), on_pq, on_pr = self._crossed(height)
        first = len(self.vertices) + np.arange(len(i))
        second = first + len(i)
        pieces = [np.column_stack(three) for three in ((i, first, second), (first, j, k), (first, k, second))]
        flattened = self.vertices - np.maximum(height, 0)[:, None] * direction
        return Body(np.vstack([flattened, on_pq, on_pr]), np.vstack([self.faces[case % 7 == 0], *pieces]))

    def between(self, direction: Array, low: float, high: float) -> "Body":
        return self.cut(direction, high).cut(-direction, -low)

    def _lone_first(self, faces: Indices, case: Indices) -> Indices:
        return self.faces[faces, (_LONE_CORNER[case] + np.arange(3)[:, None]) % 3]

    def _under(self, normals: Array, offsets: Array) -> Array:
        size = max(1, _BATCH // len(self.faces))
        starts = range(0, len(offsets), size)
        return np.vstack(
            [np.empty((0, 11)), *(self._batch(normals[i : i + size], offsets[i : i + size]) for i in starts)]
        )

    def _batch(self, normals: Array, offsets: Array) -> Array:
        height = self.vertices @ normals.T - offsets
        is_under = (height < 0).view(np.uint8)
        case = is_under[self.faces[:, 0]] + 2 * is_under[self.faces[:, 1]] + 4 * is_under[self.faces[:, 2]]
        middle = self.bounds.mean(axis=0)
        apex = middle + (offsets - normals @ middle)[:, None] * normals

        sums = ((case == 3) | (case > 4)).T.astype(np.float64) @ self._terms
        volume = sums[:, 0] - np.einsum("ij,ij->i", apex, sums[:, 1:4])
        moment = sums[:, 4:7] - np.einsum("ij,ijk->ik", apex, sums[:, 7:].reshape(-1, 3, 3))
        moment = (moment + volume[:, None] * apex) / 4

        # A crossed triangle's tip is added where it alone is under the plane, and otherwise taken off.
        face, plane = np.divmod(np.flatnonzero((case > 0) & (case < 7)), len(offsets))
        crossed = case[face, plane].astype(np.intp)
        sign = (1 - 2 * _MOSTLY_UNDER[crossed]) * (1 if self.share is None else self.share[face])
        corners = self._lone_first(face, crossed)
        hp, hq, hr = height[corners, plane]
        origin = apex.T.take(plane, axis=1)
        p, q, r = (self.vertices.T.take(corner, axis=1) - origin for corner in corners)
        a, b = p + hp / (hp - hq) * (q - p), p + hp / (hp - hr) * (r - p)
        nx, ny, nz = normals.T.take(plane, axis=1)
        area = (
            nx * (b[1] * a[2] - b[2] * a[1])
            + ny * (b[2] * a[0] - b[0] * a[2])
            + nz * (b[0] * a[1] - b[1] * a[0])
        )
        area *= sign / 2
        tip = -area * hp / 3

        def total(values: Array) -> Array:
            return np.column_stack([np.bincount(plane, row, len(offsets)) for row in np.atleast_2d(values)])

        tips, face_area = total(tip), total(area)
        first = total(area * (a + b)) / 3
        second = total(area * (a[:2] ** 2 + a[:2] * b[:2] + b[:2] ** 2)) / 6
        second -= first[:, :2] ** 2 / np.maximum(face_area, 1e-12)
        moment += total(tip * (p + a + b)) / 4 + tips * apex
        return np.column_stack(
            [offsets, volume + tips[:, 0], moment, face_area, first + face_area * apex, second]
        )
