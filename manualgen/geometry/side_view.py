"""A body as it is seen from the side. Lengths are in m."""

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.outline import Outline

_WATERLINES = 41


def waterline_ends(body: Body, heights: Array) -> Array:
    """A row for each level waterline that meets the body: its least x, its greatest x and its height."""
    start, end = body.faces.ravel(), np.roll(body.faces, -1, axis=1).ravel()
    x, _, z = body.vertices.T
    ends = []
    for height in heights.tolist():
        is_under = z < height
        crosses = is_under[start] != is_under[end]
        a, b = start[crosses], end[crosses]
        if len(a):
            cuts = x[a] + (x[b] - x[a]) * (height - z[a]) / (z[b] - z[a])
            ends.append([cuts.min(), cuts.max(), height])
    return np.array(ends).reshape(-1, 3)


def side_view(body: Body, low: float, high: float) -> Outline:
    """The body's side between two heights, with each waterline from end to end. The Outline's y is x here."""
    bottom, top = body.bounds[:, 2]
    # A waterline at the very bottom cuts nothing.
    low, high = max(low, bottom + 1e-9), min(high, top)
    ends = waterline_ends(body, np.linspace(low, high, _WATERLINES if high > low else 0))
    return Outline.through(np.vstack([ends[:, [1, 2]], ends[::-1, [0, 2]]]))
