"""Flat outlines of bodies: seen from one side, or cut by a plane. Lengths are in m."""

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.geometry.body import Body

# The corners, across and up the drawing.
Polygon = tuple[Array, Array]
# Each view is the indices, in a point (x, y, z), of the two coordinates that it shows.
View = tuple[int, int]
PLAN: View = (0, 1)
PROFILE: View = (0, 2)
SECTION: View = (1, 2)
NOTHING: Polygon = (floats([]), floats([]))
# An outline is found this far to each side of every corner, as it may step there.
_BESIDE = 1e-4
_MOST_CORNERS = 400


def rectangle(left: float, right: float, low: float, high: float) -> Polygon:
    """Its four corners."""
    return floats([left, right, right, left]), floats([low, low, high, high])


def closed(polygon: Polygon) -> Polygon:
    """With its first corner again at the end, to be drawn as a line."""
    across, up = (np.append(each, each[:1]) for each in polygon)
    return across, up


def joined(lines: list[Polygon]) -> Polygon:
    """Several lines as one, with a NaN to lift the pen after each."""
    across, up = (np.concatenate([[], *(np.append(line[i], np.nan) for line in lines)]) for i in (0, 1))
    return across, up


def as_lines(edges: Array) -> Polygon:
    """Loose edges, as `Body.section` gives them, as one line that is broken after each."""
    across, up = np.concatenate([edges, np.full_like(edges[:1], np.nan)]).transpose(2, 1, 0).reshape(2, -1)
    return across, up


def limits(edges: Array, at: Array) -> tuple[Array, Array]:
    """The least and the greatest second coordinate of the edges, at each of these rising values of the first.

    `edges` is indexed by start or end, by edge, and by coordinate. Where no edge passes, they are inf and -inf.
    """
    (u0, v0), (u1, v1) = edges.transpose(0, 2, 1)
    first = np.searchsorted(at, np.minimum(u0, u1))
    counts = np.searchsorted(at, np.maximum(u0, u1)) - first
    # One entry for each value that each edge passes.
    edge = np.repeat(np.arange(len(counts)), counts)
    index = np.arange(len(edge)) + (first + counts - counts.cumsum())[edge]
    v = v0[edge] + (v1 - v0)[edge] * (at[index] - u0[edge]) / (u1 - u0)[edge]
    low, high = np.full(len(at), np.inf), np.full(len(at), -np.inf)
    np.minimum.at(low, index, v)
    np.maximum.at(high, index, v)
    return low, high


def envelope(edges: Array) -> Polygon:
    """The polygon along the lower limit of the edges, and back along the upper one."""
    corners = np.unique(edges[..., 0].round(4))
    if len(corners) > _MOST_CORNERS:
        corners = np.linspace(corners[0], corners[-1], _MOST_CORNERS)
    at = np.unique([corners - _BESIDE, corners + _BESIDE])
    low, high = limits(edges, at)
    found = np.isfinite(low)
    return np.append(at[found], at[found][::-1]), np.append(low[found], high[found][::-1])


def silhouette(body: Body, view: View) -> Polygon:
    """The body as it is seen from above or from the side."""
    starts, ends = body.faces.ravel(), np.roll(body.faces, -1, axis=1).ravel()
    return envelope(body.vertices[:, view][np.stack([starts, ends])])


def level_cut(body: Body, z: float) -> Polygon:
    """The outline (x, y) of the body at a height."""
    return envelope(Body(body.vertices[:, [2, 0, 1]], body.faces).section(z))


def cross_cut(body: Body, x: float) -> Polygon:
    """The outline (y, z) of the body at a position along the ship, filled from side to side at each height."""
    z, y = envelope(body.section(x)[..., ::-1])
    return y, z
