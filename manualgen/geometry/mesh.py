"""Whether a set of triangles encloses a volume, and where it does not."""

import numpy as np

from manualgen.base.numeric import Array, Indices
from manualgen.geometry.body import Body


def _components(count: int, edges: Indices) -> Indices:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    graph = coo_array((np.ones(len(edges), bool), (edges[:, 0], edges[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _places(body: Body, edges: Indices) -> list[Array]:
    """The bounds of each connected run of edges, the largest first."""
    if not len(edges):
        return []
    run = _components(len(body.vertices), edges)[edges[:, 0]]
    numbers, sizes = np.unique(run, return_counts=True)
    corners = (
        body.vertices[edges[run == number].ravel()]
        for number in numbers[np.argsort(-sizes, kind="stable")][:50]
    )
    return [np.array([points.min(axis=0), points.max(axis=0)]) for points in corners]


def flaws(body: Body) -> tuple[list[Array], list[Array]]:
    """The bounds of its holes, and of the seams where neighbouring faces point opposite ways."""
    start, end = body.faces.ravel(), np.roll(body.faces, -1, axis=1).ravel()
    count = len(body.vertices)
    keys, edge, uses = np.unique(
        np.minimum(start, end) * count + np.maximum(start, end), return_inverse=True, return_counts=True
    )
    balance = np.bincount(edge, np.sign(end - start))
    edges = np.column_stack(np.divmod(keys, count))
    return _places(body, edges[uses % 2 == 1]), _places(body, edges[(uses % 2 == 0) & (balance != 0)])


def shell_volumes(body: Body) -> Array:
    """Of each separate closed surface; negative if its faces point inward."""
    shell = _components(len(body.vertices), np.vstack([body.faces[:, :2], body.faces[:, 1:]]))[
        body.faces[:, 0]
    ]
    a, b, c = body.vertices[body.faces.T]
    return np.bincount(shell, np.einsum("ij,ij->i", a, np.cross(b, c))) / 6
