"""Whether a set of triangles encloses a volume, and where it does not."""

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body


def _components(count: int, edges: Indices) -> Indices:
    """For each of `count` vertices, the number of the connected group that it belongs to."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(edges), bool), (edges[:, 0], edges[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _bounds_of_runs(body: Body, edges: Indices) -> list[Array]:
    """The bounds of each connected run of edges: the 50 with the most edges, the largest first."""
    if not len(edges):
        return []
    run = _components(len(body.vertices), edges)[edges[:, 0]]
    numbers, sizes = np.unique(run, return_counts=True)
    largest = numbers[np.argsort(-sizes, kind="stable")][:50]
    corners = [body.vertices[edges[run == number].ravel()] for number in largest]
    return [np.array([points.min(axis=0), points.max(axis=0)]) for points in corners]


def flaws(body: Body) -> tuple[list[Array], list[Array]]:
    """The bounds of the body's holes, and of the seams where neighbouring faces point opposite ways.

    Each is two rows, in m: the least x, y and z, and the greatest.
    """
    start, end = body.faces.ravel(), np.roll(body.faces, -1, axis=1).ravel()
    count = len(body.vertices)
    # One whole number stands for each edge, whichever way it runs.
    keys, edge, uses = np.unique(
        np.minimum(start, end) * count + np.maximum(start, end), return_inverse=True, return_counts=True
    )
    # On a sound surface, each edge is run along as often one way as the other.
    balance = np.bincount(edge, np.sign(end - start))
    edges = np.column_stack(np.divmod(keys, count))
    round_holes = edges[uses % 2 == 1]
    along_seams = edges[(uses % 2 == 0) & (balance != 0)]
    return _bounds_of_runs(body, round_holes), _bounds_of_runs(body, along_seams)


def shell_volumes(body: Body) -> Array:
    """The volume of each separate closed surface, in m³; negative if its faces point inward."""
    edges = np.vstack([body.faces[:, :2], body.faces[:, 1:]])
    shell = _components(len(body.vertices), edges)[body.faces[:, 0]]
    a, b, c = body.vertices[body.faces.T]
    return np.bincount(shell, np.einsum("ij,ij->i", a, np.cross(b, c))) / 6
