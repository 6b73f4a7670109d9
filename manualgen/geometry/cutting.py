"""The part of a space that lies inside the hull. Lengths are in m.

manifold3d finds it exactly, for bodies of any form, provided that their triangles meet edge to edge.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Edges, Tangled, area_vectors, loops, with_faces

# Points that are nearer than this are one point, and a point that is nearer to an edge lies on it.
_TOUCHING = 1e-7
# A piece with less volume than this times its area is a sheet, left where two surfaces touch.
_NO_THICKNESS = 1e-5
# Edges times points that are compared at once.
_BATCH = 100_000


@dataclass(frozen=True, eq=False)
class Cutter:
    """A hull, ready to cut many spaces."""

    hull: Body

    @cached_property
    def _face_bounds(self) -> tuple[Array, Array]:
        corners = self.hull.vertices[self.hull.faces.T]
        return corners.min(axis=0), corners.max(axis=0)

    @cached_property
    def _solid(self) -> Any:
        # Offsets of zero, as under a stern overhang, make a fin of no thickness. It is no part of any space.
        is_fin = (np.abs(self.hull.vertices[self.hull.faces, 1]) < _TOUCHING).all(axis=1)
        return _solid(with_faces(self.hull, self.hull.faces[~is_fin]))

    def surely_contains(self, space: Body) -> bool:
        """Whether the box round a space is inside the hull, and clear of it. That is quick to see."""
        lows, highs = self._face_bounds
        if ((lows < space.bounds[1] - _TOUCHING) & (highs > space.bounds[0] + _TOUCHING)).all(axis=1).any():
            return False
        # So it is all inside or all outside, as its middle is. Count the edges to starboard of that.
        x, y, z = space.bounds.mean(axis=0)
        (y0, z0), (y1, z1) = self.hull.section(x).transpose(0, 2, 1)
        met = (z0 < z) != (z1 < z)
        is_to_starboard = y0[met] + (y1 - y0)[met] * (z - z0[met]) / (z1 - z0)[met] > y
        return bool(np.sign(z1 - z0)[met][is_to_starboard].sum() > 0)

    def inside(self, space: Body, open_above: float | None = None) -> Body | None:
        """The part of a space that is inside the hull; None if there is none. Raises Tangled.

        Above the height `open_above`, all that stands over the hull in plan counts as inside.
        """
        room = self._solid
        if open_above is not None:
            height = max(space.bounds[1, 2] - open_above, 0) + 1
            room = room + room.project().extrude(height).translate((0, 0, open_above))
        pieces = [
            piece.to_mesh64()
            for piece in (_solid(space) ^ room).decompose()
            if abs(piece.volume()) > _NO_THICKNESS * piece.surface_area()
        ]
        if not pieces:
            return None
        triangles = [np.array(each.vert_properties)[np.array(each.tri_verts), :3] for each in pieces]
        # Rounding puts the points of a deck or a bulkhead back on its plane.
        body = Body.from_triangles(np.concatenate(triangles).round(9))
        # The order of the faces decides the last digit of every sum, so it is not left to the library.
        turned = (body.faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
        faces = np.take_along_axis(body.faces, turned, axis=1)
        return with_faces(body, faces[np.lexsort(faces.T)])


def _solid(body: Body) -> Any:
    from manifold3d import Error, Manifold, Mesh64  # type: ignore[import-not-found, unused-ignore]

    if not Edges.of(body).are_balanced:
        body = _edge_to_edge(body)
    for x, facing in zip(body.bounds[:, 0], (-1, 1)):
        body = _with_plain_end(body, x, facing)
    solid = Manifold(Mesh64(np.array(body.vertices, order="C"), body.faces.astype(np.uint64, order="C")))
    if solid.status() != Error.NoError:
        raise Tangled([body.vertices])
    return solid


def _with_plain_end(body: Body, x: float, facing: int) -> Body:
    """The same body, with no triangles that overlap in its flat end at x. `facing` is 1 forward, and -1 aft.

    A loft is closed by a fan. Over a hollow outline that leaves a sheet outside it, which a cut would keep.
    """
    from manifold3d import triangulate  # type: ignore[import-not-found, unused-ignore]

    is_end = (np.abs(body.vertices[body.faces, 0] - x) < _TOUCHING).all(axis=1)
    end = body.faces[is_end]
    if (facing * area_vectors(body.vertices[end])[:, 0] > 0).all():
        return body
    sides = Counter(zip(end.ravel().tolist(), np.roll(end, -1, axis=1).ravel().tolist()))
    rim = sides - Counter({side[::-1]: count for side, count in sides.items()})
    rings = [ring if (ring[0], ring[1]) in rim else ring[::-1] for ring in loops(np.array([*rim.elements()]))]
    faces = body.faces[~is_end]
    if rings:
        corners = triangulate([body.vertices[ring, 1:] * [facing, 1] for ring in rings])
        faces = np.vstack([faces, np.concatenate(rings)[corners]])
    plain = with_faces(body, faces)
    # Outlines that touch at several points can be followed the wrong way round. The fan then stays.
    return plain if Edges.of(plain).are_balanced else body


def _edge_to_edge(body: Body) -> Body:
    """The same surface, with each triangle divided where a corner of another lies on its side.

    A loft has such corners wherever neighbouring panels have different numbers of strips or points.
    """
    # The shift keeps round numbers off a half.
    keys = np.round(body.vertices / _TOUCHING + 0.1234567)
    _, first, number = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    body = with_faces(body, first[number.ravel()][body.faces])
    edges = Edges.of(body)
    unmatched = np.flatnonzero(np.bincount(edges.of_side, np.where(edges.runs_forward, 1, -1)))
    on_edge = {
        int(unmatched[row]): points
        for row, points in _points_on(body.vertices, edges.ends[unmatched]).items()
    }
    is_divided = np.isin(edges.of_side, list(on_edge)).reshape(-1, 3).any(axis=1)
    fans = []
    for centre, face in enumerate(np.flatnonzero(is_divided).tolist(), len(body.vertices)):
        ring = []
        for side, corner in enumerate(body.faces[face].tolist(), 3 * face):
            ring += [corner, *on_edge.get(edges.of_side[side], [])[:: 1 if edges.runs_forward[side] else -1]]
        fans += [(start, end, centre) for start, end in pairwise([*ring, ring[0]])]
    centres = body.vertices[body.faces[is_divided]].mean(axis=1)
    faces = np.vstack([body.faces[~is_divided], np.array(fans, dtype=np.intp).reshape(-1, 3)])
    return Body(np.vstack([body.vertices, centres]), faces)


def _points_on(vertices: Array, edges: Indices) -> dict[int, list[int]]:
    """By the row of an edge: the ends of other edges that lie along it, in order from its first vertex."""
    found: dict[int, list[int]] = {}
    ends = np.unique(edges)
    x = vertices[ends, 0]
    # Edges are taken in order along the ship, so that each batch has few points near it.
    by_x = np.argsort(vertices[edges, 0].min(axis=1), kind="stable")
    size = max(32, _BATCH // max(len(ends), 1))
    for first in range(0, len(edges), size):
        rows = by_x[first : first + size]
        start, end = corners = vertices[edges[rows].T]
        near = ends[(x > corners[..., 0].min() - _TOUCHING) & (x < corners[..., 0].max() + _TOUCHING)]
        length = np.linalg.norm(end - start, axis=1)[:, None]
        direction = (end - start) / length
        offset = vertices[near] - start[:, None]
        along = np.einsum("ijk,ik->ij", offset, direction)
        offset -= along[..., None] * direction[:, None]
        is_in_line = np.einsum("ijk,ijk->ij", offset, offset) < _TOUCHING**2
        edge, point = np.nonzero(is_in_line & (along > _TOUCHING / 2) & (along < length - _TOUCHING / 2))
        order = np.argsort(along[edge, point], kind="stable")
        for row, vertex in zip(rows[edge[order]].tolist(), near[point[order]].tolist()):
            found.setdefault(row, []).append(vertex)
    return found
