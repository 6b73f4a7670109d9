"""How a set of triangles hangs together, and whether it encloses each point once."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body

# A body is probed along this many transverse lines in each of this many sections.
_PROBES = 32
# The share of the volume that may be counted wrongly, as where two faces graze at a sharp stem.
_MOST_MISCOUNTED = 5e-4


class MeshFault(Exception):
    """Why a mesh encloses no definite volume. Each place is a set of points (x, y, z) in m."""

    def __init__(self, places: list[Array]) -> None:
        super().__init__()
        self.places = places


class Holes(MeshFault):
    """The surface has free edges."""


class Tangled(MeshFault):
    """The surface passes through itself, or has no clear inside."""


@dataclass(frozen=True, eq=False)
class Edges:
    """The edges of a body. Side 3 f + k of its triangles runs from corner k of face f to the next corner."""

    # For each edge: its two vertices, the lower index first; and the number of sides that lie along it.
    ends: Indices
    uses: Indices
    # For each side: its edge, and whether it runs from that edge's first vertex.
    of_side: Indices
    runs_forward: np.ndarray

    @staticmethod
    def of(body: Body) -> "Edges":
        """The edges of a body whose faces share their vertices."""
        start, end = body.faces.ravel(), np.roll(body.faces, -1, axis=1).ravel()
        count = len(body.vertices)
        # One whole number stands for each edge, whichever way it runs.
        keys, of_side, uses = np.unique(
            np.minimum(start, end) * count + np.maximum(start, end), return_inverse=True, return_counts=True
        )
        return Edges(np.column_stack(np.divmod(keys, count)), uses, of_side, start < end)

    @property
    def free(self) -> Indices:
        """The two vertices of each edge that has a face on one side only."""
        return self.ends[self.uses == 1]

    @property
    def are_balanced(self) -> bool:
        """Whether each is run along as often one way as the other, as on a closed surface that faces one way."""
        return not np.bincount(self.of_side, np.where(self.runs_forward, 1, -1)).any()

    def neighbours(self) -> Indices:
        """The two faces at each edge that has just two."""
        sides = np.flatnonzero(self.uses[self.of_side] == 2)
        return sides[np.argsort(self.of_side[sides], kind="stable")].reshape(-1, 2) // 3


def components(count: int, links: Indices) -> Indices:
    """For each of `count` things, the number of the connected group that it belongs to."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(links), bool), (links[:, 0], links[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.intp)


def places_of(body: Body, edges: Indices) -> list[Array]:
    """The points of each connected run of edges: the 50 runs with the most edges, the largest first."""
    run = components(len(body.vertices), edges)[edges[:, 0]]
    numbers, sizes = np.unique(run, return_counts=True)
    largest = numbers[np.argsort(-sizes, kind="stable")][:50]
    return [body.vertices[edges[run == number].ravel()] for number in largest]


def loops(edges: Indices) -> list[list[int]]:
    """The vertices of each closed loop that the edges make, in order. A chain that does not close is left out."""
    joined: dict[int, list[int]] = defaultdict(list)
    for first, second in edges.tolist():
        joined[first].append(second)
        joined[second].append(first)
    found = []
    for start in list(joined):
        path, position = [start], {start: 0}
        while joined[path[-1]]:
            vertex = joined[path[-1]].pop()
            joined[vertex].remove(path[-1])
            if vertex in position:
                found.append(path[position[vertex] :])
                for passed in found[-1][1:]:
                    del position[passed]
                del path[position[vertex] + 1 :]
            else:
                position[vertex] = len(path)
                path.append(vertex)
    return found


def area_vectors(triangles: Array) -> Array:
    """The normal of each triangle, as long as the triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def with_faces(body: Body, faces: Indices) -> Body:
    """A body of these faces, less those with two corners alike, and with only the vertices that they use."""
    faces = faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]
    used, renumbered = np.unique(faces, return_inverse=True)
    return Body(body.vertices[used], renumbered.reshape(-1, 3))


def miscounted(body: Body) -> list[Array]:
    """The place where a closed body counts its volume twice, or negatively; an empty list if none is found.

    Along a line through it, the faces entered less the faces left must always be 0 or 1.
    """
    # The lines are set off from round numbers and from diagonals, where faces and edges tend to lie.
    shares = (np.arange(_PROBES)[:, None] + np.array([0.487123, 0.0, 0.541937])) / _PROBES
    stations, _, levels = (body.bounds[0] + shares * np.ptp(body.bounds, axis=0)).T
    inside = wrong = 0.0
    points = []
    for x in stations:
        (y0, z0), (y1, z1) = body.section(x).transpose(0, 2, 1)
        line, edge = np.nonzero((z0 < levels[:, None]) != (z1 < levels[:, None]))
        y = y0[edge] + (y1 - y0)[edge] * (levels[line] - z0[edge]) / (z1 - z0)[edge]
        order = np.lexsort((y, line))
        # Every line ends outside, so one running count serves them all.
        count = np.cumsum(np.sign(z0 - z1)[edge[order]])[:-1]
        lengths = np.diff(y[order])
        errors = lengths * np.abs(count - count.clip(0, 1))
        inside += lengths[count != 0].sum()
        wrong += errors.sum()
        for first in np.flatnonzero(errors > 1e-6):
            points += [[x, y[each], levels[line[each]]] for each in order[first : first + 2]]
    return [np.array(points)] if points and wrong > _MOST_MISCOUNTED * inside else []
