"""The volume and centre of a closed body under any plane.

A body is a closed set of triangles. Each makes a signed tetrahedron with a point of the plane, the apex, so the
cut face adds nothing to the sums and the body may be concave, or in several pieces.

Points are (x, y, z) in m: forward, to starboard and up. A plane is the points with normal . point = offset,
and "under" it is the side that the normal points away from.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, Indices, floats

UP = np.array([0.0, 0.0, 1.0])
FORWARD = np.array([1.0, 0.0, 0.0])
STARBOARD = np.array([0.0, 1.0, 0.0])
# Planes times triangles handled at once. More would not fit in the processor's cache, and take longer.
_BATCH = 120_000
_MOST_STEPS = 80
_SOUNDINGS = 33
# A triangle's case says which of its corners are under a plane: 1, 2 and 4 for the three corners, added up.
# So 0 is wholly above, 7 is wholly under, and the plane crosses the rest.
# A column for each case: the corner that is alone on its side of the plane, and then the other two in their order.
_LONE_FIRST = (np.array([0, 0, 1, 2, 2, 1, 0, 0]) + np.arange(3)[:, None]) % 3
# For each case: 1 if two or three corners are under the plane.
_MOSTLY_UNDER = np.array([0.0, 0, 0, 1, 0, 1, 1, 1])
# For each case: the factor that turns a cross product into the area that a tip adds.
_HALF_SIGN = 0.5 - _MOSTLY_UNDER
# While it is worked out, an Immersion is one array, with a row for each plane and these columns.
_OFFSET = 0
_VOLUME = 1
_MOMENT = slice(2, 5)
_AREA = 5
_AREA_MOMENT = slice(6, 9)
_INERTIA_X = 9
_INERTIA_Y = 10
_COLUMN_COUNT = 11
# By column: the constant divisors in the formulas of `_tips`, which are applied after the tips are added up.
_TIP_DIVISORS = np.array([1.0, -3, -12, -12, -12, 1, 3, 3, 3, 6, 6])


class NoWaterline(ArithmeticError):
    """No plane is found for some of the volumes that were asked for. `rows` are their indices."""

    def __init__(self, message: str, rows: Indices) -> None:
        super().__init__(message)
        self.rows = rows


@dataclass(frozen=True, eq=False)
class Immersion:
    """What lies under each of several planes, normal . point = offset."""

    offset: Array  # m
    volume: Array  # m³
    # The volume times its centre (x, y, z), in m⁴.
    moment: Array
    # The area of the cut face in m², and that times its centre (x, y, z) in m³.
    area: Array
    area_moment: Array
    # The cut face's second moments about its centre, in m⁴: of x² (for trim), and of y² (for heel).
    inertia_x: Array
    inertia_y: Array

    @property
    def centre(self) -> Array:
        """The centre (x, y, z) of each volume, in m; NaN where there is no volume."""
        return self.moment / np.where(self.volume > 1e-9, self.volume, np.nan)[:, None]

    @property
    def area_centre(self) -> Array:
        """The centre (x, y, z) of each cut face, in m; NaN where there is no area."""
        return self.area_moment / np.where(self.area > 1e-9, self.area, np.nan)[:, None]

    @staticmethod
    def from_columns(columns: Array) -> "Immersion":
        """From an array with a row for each plane."""
        return Immersion(
            offset=columns[:, _OFFSET],
            volume=columns[:, _VOLUME],
            moment=columns[:, _MOMENT],
            area=columns[:, _AREA],
            area_moment=columns[:, _AREA_MOMENT],
            inertia_x=columns[:, _INERTIA_X],
            inertia_y=columns[:, _INERTIA_Y],
        )


@dataclass(frozen=True, eq=False)
class Body:
    """A closed surface of triangles."""

    # A row of (x, y, z) in m for each.
    vertices: Array
    # Three indices of vertices for each triangle. Corners run anticlockwise as seen from outside.
    faces: Indices
    # Set by `less`: a factor on each face's volume, 1 for the hull and minus the permeability for the space.
    # `+`, `mirrored`, `cut` and `section` ignore it.
    share: Array | None = None

    @staticmethod
    def from_triangles(triangles: Array) -> "Body":
        """The body with these triangles, each three points. Those with two corners alike are dropped."""
        # Adding 0.0 turns -0.0 into 0.0.
        vertices, corner = np.unique(triangles.reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
        faces = corner.reshape(-1, 3)
        has_three_corners = (faces != np.roll(faces, 1, axis=1)).all(axis=1)
        return Body(vertices, faces[has_three_corners])

    def __add__(self, other: "Body") -> "Body":
        """Both bodies as one. Where they overlap, the volume counts twice."""
        faces = np.vstack([self.faces, other.faces + len(self.vertices)])
        return Body(np.vstack([self.vertices, other.vertices]), faces)

    def less(self, space: "Body", permeability: float) -> "Body":
        """This body without the buoyancy of a flooded space: the lost-buoyancy method.

        Under any plane, V = V_body - permeability x V_space, and likewise for the moments and the waterplane.
        """
        both = self + space
        return Body(
            both.vertices, both.faces, np.repeat([1, -permeability], [len(self.faces), len(space.faces)])
        )

    def mirrored(self) -> "Body":
        """The mirror image about the centreline."""
        return Body(self.vertices * [1, -1, 1], self.faces[:, ::-1])

    @cached_property
    def bounds(self) -> Array:
        """Two rows, in m: the least x, y and z, and the greatest."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def _middle(self) -> Array:
        return np.asarray(self.bounds.mean(axis=0))

    @cached_property
    def _xyz(self) -> Array:
        """The vertices as three rows, which are quicker to pick from than columns, and then a row of ones."""
        return np.ascontiguousarray(np.vstack([self.vertices.T, np.ones(len(self.vertices))]))

    @cached_property
    def _corners(self) -> Indices:
        """The faces as three rows."""
        return np.ascontiguousarray(self.faces.T)

    @cached_property
    def _terms(self) -> Array:
        """For each triangle, what is needed to find its tetrahedron's volume and moment for any apex.

        With the corners a, b and c, and the apex p:

            n = (b - a) × (c - a),    s = a + b + c
            V = (a . n - p . n) / 6,    moment = V (s + p) / 4

        So the sums over many triangles can be made before p is known. The shape is (triangles, 16). The columns are a
        . n; n; (a . n) s; and the 3 by 3 products of n and s. All are divided by 6.
        """
        a, b, c = self.vertices[self.faces.T]
        normal = np.cross(b - a, c - a)
        corner_sum = a + b + c
        volume = np.einsum("ij,ij->i", a, normal)[:, None]
        outer = (normal[:, :, None] * corner_sum[:, None, :]).reshape(-1, 9)
        terms = np.hstack([volume, normal, volume * corner_sum, outer]) / 6
        return terms if self.share is None else terms * self.share[:, None]

    @cached_property
    def volume(self) -> float:
        """The whole volume, in m³."""
        return float(self._terms[:, 0].sum())

    @cached_property
    def centre(self) -> Array:
        """The centre (x, y, z) of the whole volume, in m."""
        return self._terms[:, 4:7].sum(axis=0) / 4 / self.volume

    def under(self, normal: ArrayLike, offset: ArrayLike) -> Immersion:
        """The volume, centre and waterplane of the part under each plane. It is exact for the triangles.

        `offset` has shape (planes,), in m. `normal` is a unit vector that points out of the water: shape (3,) for all
        the planes, or (planes, 3). With the normal UP, the offset is the height above the baseline.
        """
        offsets = floats(offset)
        return Immersion.from_columns(
            self._under(np.broadcast_to(floats(normal), (len(offsets), 3)), offsets)
        )

    def tolerance(self, volume: Array, slack: float) -> Array:
        """In m³: how near `holding` comes to each volume, before a thin layer makes up the rest."""
        return 1e-9 * self.volume + slack * np.maximum(np.minimum(volume, self.volume - volume), 0)

    def holding(
        self, normal: ArrayLike, volume: ArrayLike, guess: Array | None = None, slack: float = 0.0
    ) -> Immersion:
        """The part under the plane that has each volume, in m³, under it.

        The waterplane area A is the rate at which the volume V grows with the offset. So Newton's method gives:

            next offset = offset - (V - wanted volume) / A

        A step that would leave the known bounds is replaced by bisection. `guess` gives offsets to start from, in m.
        With `slack`, the search stops within that share of the volume under the plane, or over it if that is less,
        and a thin layer makes up the rest. Raises NoWaterline for a volume that the body cannot hold.
        """
        volumes = floats(volume)
        normals = np.broadcast_to(floats(normal), (len(volumes), 3))
        is_beyond = (volumes < -1e-9 * self.volume) | (volumes > self.volume * (1 + 1e-9))
        if is_beyond.any():
            raise NoWaterline("no plane has that volume under it", np.flatnonzero(is_beyond))
        tolerance = self.tolerance(volumes, slack)
        # The planes that just touch the bounding box, from below and from above.
        ends = normals[:, None, :] * self.bounds
        low, high = ends.min(axis=1).sum(axis=1), ends.max(axis=1).sum(axis=1)
        offset = low + (high - low) * volumes / self.volume if guess is None else guess.clip(low, high)
        found = np.empty((len(volumes), _COLUMN_COUNT))
        pending = np.arange(len(volumes))
        for _ in range(_MOST_STEPS):
            found[pending] = tried = self._under(normals[pending], offset)
            excess = tried[:, _VOLUME] - volumes[pending]
            is_off = np.abs(excess) > tolerance[pending]
            if not is_off.any():
                _add_layer(found, volumes)
                return Immersion.from_columns(found)
            low = np.where(excess < 0, offset, low)
            high = np.where(excess > 0, offset, high)
            newton = offset - excess / np.maximum(tried[:, _AREA], 1e-12)
            offset = np.where((newton > low) & (newton < high), newton, (low + high) / 2)
            pending, offset, low, high = pending[is_off], offset[is_off], low[is_off], high[is_off]
        raise NoWaterline("the search for a plane did not converge", pending)

    @cached_property
    def _soundings(self) -> Immersion:
        bottom, top = self.bounds[:, 2]
        return self.under(UP, np.linspace(bottom, top, _SOUNDINGS))

    def rough_level(self, volume: Array) -> Array:
        """About the z in m of the level plane with each volume under it, from a table of soundings that is kept."""
        return np.interp(volume, self._soundings.volume, self._soundings.offset)

    def filled_with(self, volume: ArrayLike) -> Immersion:
        """As `holding`, under a level plane."""
        return self.holding(UP, volume, self.rough_level(floats(volume)))

    def _crossed(self, height: Array) -> tuple[Indices, Indices, Array, Array]:
        """Where a plane crosses the triangles, given each vertex's height above it.

        Returns every triangle's case; then, for those that are crossed, their corners p, q and r with the lone
        corner p first, the points where the plane cuts pq, and the points where it cuts pr.
        """
        first, second, third = (height < 0).view(np.uint8).take(self._corners)
        case = (first + 2 * second + 4 * third).astype(np.intp)
        crossed = np.flatnonzero(_is_crossed(case))
        corners = self._lone_first(crossed, case[crossed])
        p, q, r = self.vertices.take(corners, axis=0)
        hp, hq, hr = height.take(corners)
        on_pq = p + (hp / (hp - hq))[:, None] * (q - p)
        on_pr = p + (hp / (hp - hr))[:, None] * (r - p)
        return case, corners, on_pq, on_pr

    def section(self, x: float) -> Array:
        """The starts and the ends, as (y, z) in m, of the anticlockwise edges of the transverse section at x."""
        case, _, on_pq, on_pr = self._crossed(self.vertices[:, 0] - x)
        starts_on_pq = _MOSTLY_UNDER[case[_is_crossed(case)]][:, None] > 0
        starts = np.where(starts_on_pq, on_pq, on_pr)
        ends = np.where(starts_on_pq, on_pr, on_pq)
        return np.array([starts, ends])[..., 1:]

    def cut(self, normal: ArrayLike, offset: float) -> "Body":
        """The body under one plane. What lay above is flattened onto the plane, which closes the cut."""
        direction = floats(normal)
        height = self.vertices @ direction - offset
        case, (p, q, r), on_pq, on_pr = self._crossed(height)
        # The points of the cut become new vertices, and each crossed triangle becomes three.
        pq = len(self.vertices) + np.arange(len(p))
        pr = pq + len(p)
        pieces = [np.column_stack(corners) for corners in ((p, pq, pr), (pq, q, r), (pq, r, pr))]
        uncut = self.faces[~_is_crossed(case)]
        flattened = self.vertices - np.maximum(height, 0)[:, None] * direction
        return Body(np.vstack([flattened, on_pq, on_pr]), np.vstack([uncut, *pieces]))

    def between(self, direction: Array, low: float, high: float) -> "Body":
        """The part of the body from `low` to `high`, in m along a unit vector."""
        return self.cut(direction, high).cut(-direction, -low)

    def _lone_first(self, faces: Indices, case: Indices) -> Indices:
        """The vertex indices of crossed triangles, as three rows, turned so that the lone corner is first."""
        return self._corners.take(_LONE_FIRST.take(case, axis=1) * len(self.faces) + faces)

    @property
    def _planes_at_once(self) -> int:
        return max(1, _BATCH // len(self.faces))

    def _under(self, normals: Array, offsets: Array) -> Array:
        """The columns of an Immersion, worked out a batch of planes at a time."""
        size = self._planes_at_once
        found = np.empty((len(offsets), _COLUMN_COUNT))
        for first in range(0, len(offsets), size):
            batch = slice(first, first + size)
            found[batch] = self._batch(normals[batch], offsets[batch])
        return found

    def _batch(self, normals: Array, offsets: Array) -> Array:
        """The columns of an Immersion.

        A triangle that is mostly under a plane first counts whole. Then each crossed triangle is put right by its
        tip: the small triangle between its lone corner and the plane.
        """
        height = np.column_stack([normals, -offsets]) @ self._xyz
        first, second, case = (height < 0).T.copy().view(np.uint8).take(self._corners, axis=0)
        # 4 x third + 2 x second + first, in place.
        for corner in (second, first):
            case += case
            case += corner
        # A row for each plane, and a column for each triangle.
        case = case.T.copy()
        apex = self._middle + (offsets - normals @ self._middle)[:, None] * normals

        mostly_under = (case == 3) | (case > 4)
        sums = mostly_under.astype(np.float64) @ self._terms
        volume = sums[:, 0] - np.einsum("ij,ij->i", apex, sums[:, 1:4])
        moment = sums[:, 4:7] - np.einsum("ij,ijk->ik", apex, sums[:, 7:].reshape(-1, 3, 3))

        found = self._tips(normals, apex, height, case)
        found[:, _OFFSET] = offsets
        # From about the apex: to about the centre of the cut face, and to about the origin.
        area = found[:, _AREA, None]
        found[:, _INERTIA_X:] -= found[:, _AREA_MOMENT][:, :2] ** 2 / np.maximum(area, 1e-12)
        found[:, _AREA_MOMENT] += area * apex
        found[:, _MOMENT] += found[:, _VOLUME, None] * apex
        found[:, _MOMENT] += (moment + volume[:, None] * apex) / 4
        found[:, _VOLUME] += volume
        return found

    def _tips(self, normals: Array, apex: Array, height: Array, case: np.ndarray) -> Array:
        """What the tips add, in the columns of an Immersion, with moments about each plane's apex.

        A tip is added where it alone is under the plane, and otherwise taken off.

        A tip's tetrahedron has its base in the plane, with the corners 0 (the apex), a and b, and the area A. Its
        volume is A h / 3, for the height h of the lone corner. The base has the first moment A (a + b) / 3, and the
        second moment A (a² + a b + b²) / 6 in each of x and y.
        """
        crossed = np.flatnonzero(_is_crossed(case))
        starts = crossed.searchsorted(len(self.faces) * np.arange(len(apex) + 1))
        counts = starts[1:] - starts[:-1]
        plane = np.arange(len(apex)).repeat(counts)
        face = crossed - plane * len(self.faces)
        crossed_case = case.take(crossed).astype(np.intp)
        corners = self._lone_first(face, crossed_case)
        # The corners are p, q and r; hp, hq and hr are their heights above the plane.
        hp, hq, hr = height.take(corners + plane * len(self.vertices))
        # From here on arrays are reused where they can be, as new ones would fall out of the processor's cache.
        # The plane cuts the edges pq and pr at a and b. With the apex, they make one triangle of the cut face.
        lone, a, b = (self._xyz[:3].take(corner, axis=1) for corner in corners)
        for end, its_height in ((a, hq), (b, hr)):
            end -= lone
            end *= hp / (hp - its_height)
        lone -= apex.T.repeat(counts, axis=1)
        a += lone
        b += lone
        nx, ny, nz = normals.T.repeat(counts, axis=1)
        (ax, ay, az), (bx, by, bz) = a, b
        area = nx * (by * az - bz * ay) + ny * (bz * ax - bx * az) + nz * (bx * ay - by * ax)
        area *= _HALF_SIGN.take(crossed_case)
        if self.share is not None:
            area *= self.share.take(face)
        a_b = a[:2] * b[:2]
        both = np.add(a, b, out=a)
        lone += both
        # A column for each tip, plane after plane. One more, of zeros, is there for a last plane that has none.
        padded = np.empty((_COLUMN_COUNT, len(crossed) + 1))
        padded[_OFFSET] = padded[:, -1] = 0
        each = padded[:, :-1]
        each[_AREA] = area
        np.multiply(area, hp, out=each[_VOLUME])
        np.multiply(each[_VOLUME], lone, out=each[_MOMENT])
        np.multiply(area, both, out=each[_AREA_MOMENT])
        np.multiply(area, both[:2] ** 2 - a_b, out=each[_INERTIA_X:])
        by_plane = np.add.reduceat(padded, starts[:-1], axis=1)
        return np.where(counts > 0, by_plane, 0.0).T / _TIP_DIVISORS


def _is_crossed(case: np.ndarray) -> np.ndarray:
    return (case > 0) & (case < 7)


def _add_layer(found: Array, volumes: Array) -> None:
    """Brings the columns of an Immersion to the wanted volumes, by a thin layer over each cut face."""
    area = found[:, _AREA]
    thickness = np.divide(volumes - found[:, _VOLUME], area, out=0 * volumes, where=area > 1e-3)
    found[:, _OFFSET] += thickness
    found[:, _VOLUME] += thickness * area
    found[:, _MOMENT] += thickness[:, None] * found[:, _AREA_MOMENT]
