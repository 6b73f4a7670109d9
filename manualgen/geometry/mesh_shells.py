"""The separate closed shells in a set of triangles, and the one body that they make together."""

from functools import reduce

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body
from manualgen.geometry.mesh import Edges, Tangled, area_vectors, components, places_of, with_faces

# In m. A shell with less volume than this times its area is a sheet.
_NO_THICKNESS = 2e-5


def _detached(body: Body, group: Indices) -> Body:
    """The same faces, with vertices of its own for each group of them."""
    count = len(body.vertices)
    keys, corners = np.unique(group[:, None] * count + body.faces, return_inverse=True)
    return Body(body.vertices[keys % count], corners.reshape(-1, 3))


def solids_in_order(body: Body) -> Body | None:
    """The body with its solids detached, if its faces are those of one closed solid after another; or None.

    That is how programs write them, and it tells apart solids that share edges or faces.
    """
    edges = Edges.of(body)
    if (edges.uses == 2).all():
        return body
    if (edges.uses % 2).any():
        return None
    # Each edge has a random mark, which cancels when it is met again. So none is left where a solid ends.
    marks = np.random.default_rng(0).integers(1, 2**62, len(edges.uses))
    is_last = np.bitwise_xor.accumulate(marks[edges.of_side])[2::3] == 0
    solid = np.cumsum(is_last) - is_last
    apart = _detached(body, solid)
    return apart if np.bincount(solid).min() >= 4 and (Edges.of(apart).uses == 2).all() else None


def _closed_patches_detached(body: Body) -> Body:
    """The body, with each stretch of surface that is closed in itself detached from what it touches."""
    patch = components(len(body.faces), Edges.of(body).neighbours())
    edges = Edges.of(_detached(body, patch))
    is_open = np.bincount(np.repeat(patch, 3), edges.uses[edges.of_side] != 2) > 0
    return _detached(body, np.where(is_open[patch], 0, patch + 1))


def _angles_about_edges(body: Body, edges: Edges) -> Array:
    """For each side, the angle in radians at which its face leaves the edge. Of two faces, it does not matter."""
    angles = np.zeros(len(edges.of_side))
    sides = np.flatnonzero(edges.uses[edges.of_side] > 2)
    start, end = body.vertices[edges.ends[edges.of_side[sides]].T]
    axis = (end - start) / np.linalg.norm(end - start, axis=1)[:, None]
    first = np.cross(axis, np.eye(3)[np.abs(axis).argmin(axis=1)])
    to_apex = body.vertices[body.faces[sides // 3, (sides + 2) % 3]] - start
    angles[sides] = np.arctan2((to_apex * np.cross(axis, first)).sum(axis=1), (to_apex * first).sum(axis=1))
    return angles


def _spaces(body: Body, edges: Edges) -> Indices:
    """The number of the space that each face looks into: a row for their fronts, and one for their backs."""
    count = len(body.faces)
    sides = np.lexsort((_angles_about_edges(body, edges), edges.of_side))
    # Round an edge, each face looks into the same space as the next one does, and the last as the first.
    following = np.arange(len(sides)) + 1
    ends = np.cumsum(edges.uses)
    following[ends - 1] = ends - edges.uses
    next_sides = sides[following]
    onward = sides // 3 + count * ~edges.runs_forward[sides]
    backward = next_sides // 3 + count * edges.runs_forward[next_sides]
    return components(2 * count, np.column_stack([onward, backward])).reshape(2, count)


def outer_shells(body: Body) -> tuple[list[Body], int]:
    """The outer skin of each connected part of a closed surface, facing outward; and a count of faces turned.

    The way that the faces point is trusted only as a last resort. Inner walls, and sheets with no volume, are left out.
    The count is of the faces that pointed against most of their shell. Raises Tangled.
    """
    edges = Edges.of(body)
    if (edges.uses > 2).any():
        body = _closed_patches_detached(body)
        edges = Edges.of(body)
    space = _spaces(body, edges)
    triangles = body.vertices[body.faces] - body.bounds.mean(axis=0)
    normals = area_vectors(triangles)
    cones = (triangles[:, 0] * normals).sum(axis=1) / 3
    # The faces that look into a space have a positive volume only if it is the space outside them.
    volumes = np.bincount(space.ravel(), np.concatenate([cones, -cones]))
    areas = np.bincount(space.ravel(), np.tile(np.linalg.norm(normals, axis=1), 2))
    is_outside = volumes > _NO_THICKNESS * areas
    part = components(len(volumes), space.T)
    part_of_face = part[space[0]]
    outsides = np.bincount(part, is_outside)[part_of_face]
    is_two_faced = (space[0] == space[1]) & (is_outside[space[0]] | (outsides == 0))
    unclear = np.unique(part_of_face[is_two_faced | (outsides > 1)])
    shells = [_as_it_faces(with_faces(body, body.faces[part_of_face == each])) for each in unclear]
    turned = 0
    for outside in np.flatnonzero(is_outside & ~np.isin(part, unclear)):
        fronts, backs = space == outside
        faces = np.where(backs[:, None], body.faces[:, ::-1], body.faces)[fronts | backs]
        shells.append(with_faces(body, faces))
        turned += int(min(fronts.sum(), backs.sum()))
    return shells, turned


def _as_it_faces(part: Body) -> Body:
    """A shell with a fold in it, which hides its outside. It is usable only if its faces all point one way."""
    edges = Edges.of(part)
    if not edges.are_balanced or abs(part.volume) < 1e-6:
        shared = edges.ends[edges.uses > 2]
        raise Tangled(places_of(part, shared) if len(shared) else [part.vertices])
    return part if part.volume > 0 else Body(part.vertices, part.faces[:, ::-1])


def united(shells: list[Body]) -> tuple[Body, list[Body]]:
    """The body that fills all the shells, each point once; and those shells that lay inside larger ones."""
    lows, highs = np.array([shell.bounds for shell in shells]).transpose(1, 0, 2)
    apart: list[Body] = []
    meeting: list[Body] = []
    for shell in shells:
        boxes_met = ((lows <= shell.bounds[1]) & (highs >= shell.bounds[0])).all(axis=1).sum()
        (meeting if boxes_met > 1 else apart).append(shell)
    if not meeting:
        return reduce(Body.__add__, apart), []
    union, inside = _union(sorted(meeting, key=lambda shell: -shell.volume))
    return reduce(Body.__add__, apart, union), inside


def _union(shells: list[Body]) -> tuple[Body, list[Body]]:
    from manifold3d import Error, Manifold, Mesh64  # type: ignore[import-not-found, unused-ignore]

    union = Manifold()
    inside = []
    for shell in shells:
        solid = Manifold(
            Mesh64(np.array(shell.vertices, order="C"), shell.faces.astype(np.uint64, order="C"))
        )
        if solid.status() != Error.NoError:
            raise Tangled([shell.vertices])
        larger = union + solid
        if larger.volume() - union.volume() < 1e-6 * shell.volume:
            inside.append(shell)
        else:
            union = larger
    mesh = union.to_mesh64()
    return Body(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.intp)), inside
