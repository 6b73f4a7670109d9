"""Mends what an export does to a surface: repeated faces, hairline gaps and T-junctions. Lengths are in m."""

from itertools import pairwise

import numpy as np

from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Edges, area_vectors, components, with_faces

# A face no wider than this is a line: corners are read to half of it.
_NO_WIDTH = 2e-5
# A pass splits one side of each face, and a split can bring another vertex within reach.
_MOST_PASSES = 6


def without_slivers(body: Body) -> Body:
    """The body without its loose faces that have no area. Those that hold a seam together stay."""
    triangles = body.vertices[body.faces]
    longest = np.linalg.norm(triangles - np.roll(triangles, 1, axis=1), axis=2).max(axis=1)
    has_area = 2 * np.linalg.norm(area_vectors(triangles), axis=1) > _NO_WIDTH * longest
    edges = Edges.of(body)
    is_held = (edges.uses[edges.of_side] % 2 == 0).reshape(-1, 3).all(axis=1)
    return with_faces(body, body.faces[has_area | is_held])


def without_repeats(body: Body) -> Body:
    """The body with each face once.

    Two faces back to back may be one face drawn from both sides, or a fin or an inner wall of no thickness.
    Both are dropped if that leaves the surface better closed.
    """
    _, first, alike = np.unique(np.sort(body.faces, axis=1), axis=0, return_index=True, return_inverse=True)
    if len(first) == len(body.faces):
        return body
    # Going round a face, the index rises twice or once, according to the way that it points.
    way = np.where((body.faces < np.roll(body.faces, -1, axis=1)).sum(axis=1) == 2, 1, -1)
    is_one_sided = np.bincount(alike.ravel(), way) != 0
    is_unpaired = np.bincount(alike.ravel()) % 2 == 1
    choices = (first, first[is_one_sided], first[is_unpaired])
    return min((with_faces(body, body.faces[np.sort(kept)]) for kept in choices if len(kept)), key=_openness)


def _openness(body: Body) -> tuple[int, int]:
    """The number of free edges, and of all those with an odd number of faces."""
    uses = Edges.of(body).uses
    return int((uses == 1).sum()), int((uses % 2).sum())


def welded(body: Body, gap: float) -> tuple[Body, float]:
    """The body with the vertices of its free edges joined where they are within `gap`; and the furthest moved."""
    from scipy.spatial import KDTree

    rim = np.unique(Edges.of(body).free)
    if not len(rim):
        return body, 0.0
    points = body.vertices[rim]
    group = components(len(rim), KDTree(points).query_pairs(gap, output_type="ndarray"))
    leader = np.unique(group, return_index=True)[1][group]
    moved = np.linalg.norm(points - points[leader], axis=1)
    # A long row of close vertices is a finely drawn edge, and must not shrink to a point.
    is_near = moved <= 2 * gap
    renumbered = np.arange(len(body.vertices))
    renumbered[rim[is_near]] = rim[leader[is_near]]
    return with_faces(body, renumbered[body.faces]), float(moved[is_near].max())


def stitched(body: Body, gap: float, clearance: float) -> tuple[Body, int]:
    """The body with each free edge split at the free vertices within `gap` of it; and the number of splits.

    No edge is split within `clearance` of its ends.
    """
    count = 0
    for _ in range(_MOST_PASSES):
        junctions = _junctions(body, gap, clearance)
        if not junctions:
            break
        faces = [np.delete(body.faces, list(junctions), axis=0)]
        for face, (corner, between) in junctions.items():
            start, end, apex = np.roll(body.faces[face], -corner).tolist()
            faces.append(np.array([[a, b, apex] for a, b in pairwise([start, *between, end])]))
            count += len(between)
        body = with_faces(body, np.vstack(faces))
    return body, count


def _junctions(body: Body, gap: float, clearance: float) -> dict[int, tuple[int, list[int]]]:
    """By face: the corner at which a free side starts, and the vertices that lie along that side, in order."""
    from scipy.spatial import KDTree

    edges = Edges.of(body)
    rim = np.unique(edges.free)
    if not len(rim):
        return {}
    faces, corners = np.divmod(np.flatnonzero(edges.uses[edges.of_side] == 1), 3)
    starts = body.vertices[body.faces[faces, corners]]
    along = body.vertices[body.faces[faces, (corners + 1) % 3]] - starts
    lengths = np.linalg.norm(along, axis=1)
    tree = KDTree(body.vertices[rim])
    found: dict[int, tuple[int, list[int]]] = {}
    for face, corner, start, step, length in zip(faces.tolist(), corners.tolist(), starts, along, lengths):
        near = rim[tree.query_ball_point(start + step / 2, length / 2 + gap)]
        if face in found or len(near) <= 2:
            continue
        offsets = body.vertices[near] - start
        share = offsets @ step / length**2
        distance = np.linalg.norm(offsets - share[:, None] * step, axis=1)
        is_on_side = (np.minimum(share, 1 - share) * length > clearance + 1e-9) & (distance <= gap)
        if is_on_side.any():
            found[face] = corner, near[is_on_side][np.argsort(share[is_on_side])].tolist()
    return found


def with_other_half(half: Body, gap: float) -> Body:
    """A half and its mirror image, joined on the centre plane. Faces that lie in that plane are dropped."""
    vertices = half.vertices.copy()
    vertices[np.abs(vertices[:, 1]) <= gap, 1] = 0.0
    triangles = vertices[half.faces]
    triangles = triangles[triangles[..., 1].any(axis=1)]
    # Each face is followed by its image, so that the faces of one solid stay together.
    return Body.from_triangles(np.stack([triangles, triangles[:, ::-1] * [1, -1, 1]], axis=1))
