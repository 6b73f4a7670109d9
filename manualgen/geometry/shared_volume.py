"""The volume that closed bodies have in common, by lines drawn across the ship. Lengths are in m."""

import numpy as np

from manualgen.base.numeric import Array, Indices, floats
from manualgen.geometry.body import Body

# The lines are at this many places along the bodies' common box, and at this many heights.
_STATIONS = 16
_LEVELS = 60
# Bodies whose boxes overlap by no more than this only touch.
_TOUCHING = 2e-3


def _each_between(ordered: Array, one: Array, other: Array) -> tuple[Indices, Indices]:
    """Pairs each range, from `one` to `other`, with each of the ordered values in it. Both are given as indices."""
    first = ordered.searchsorted(np.minimum(one, other), "right")
    counts = ordered.searchsorted(np.maximum(one, other), "right") - first
    ranges = np.arange(len(counts)).repeat(counts)
    return ranges, np.arange(len(ranges)) + (first + counts - counts.cumsum())[ranges]


def _crossings(body: Body, stations: Array, levels: Array) -> tuple[Indices, Array, Array]:
    """Where the lines to starboard meet a body: the line's number, y, and 1 where it enters or else -1."""
    a, b, c = body.vertices[:, 0].take(body.faces.T)
    face, station = _each_between(stations, np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c))
    corners, x = body.vertices[body.faces[face]], stations[station]
    is_aft = corners[:, :, 0] < x[:, None]
    next_is_aft = is_aft[:, [1, 2, 0]]
    # One side of each triangle runs forward through the station, and one aft. They give an edge of the section.
    ends = []
    for runs_through, aft in ((is_aft & ~next_is_aft, 0), (~is_aft & next_is_aft, 1)):
        rows, side = np.arange(len(face)), runs_through.argmax(axis=1)
        # Always from the aft corner, so that both triangles on a side round its point alike and leave no gap.
        start, end = corners[rows, (side + aft) % 3], corners[rows, (side + 1 - aft) % 3]
        ends.append(start + (end - start) * ((x - start[:, 0]) / (end[:, 0] - start[:, 0]))[:, None])
    edge, level = _each_between(levels, ends[0][:, 2], ends[1][:, 2])
    (_, y0, z0), (_, y1, z1) = ends[0][edge].T, ends[1][edge].T
    y = y0 + (y1 - y0) * (levels[level] - z0) / (z1 - z0)
    return station[edge] * len(levels) + level, y, np.sign(z1 - z0)


def shared_volume(*bodies: Body) -> float:
    """The volume in m3 that is inside all the bodies: exact across the ship, and by the midpoint rule along and up."""
    low = np.max([body.bounds[0] for body in bodies], axis=0)
    size = np.min([body.bounds[1] for body in bodies], axis=0) - low
    if size.min() <= _TOUCHING:
        return 0.0
    stations = low[0] + size[0] * (np.arange(_STATIONS) + 0.5) / _STATIONS
    levels = low[2] + size[2] * (np.arange(_LEVELS) + 0.5) / _LEVELS
    crossings = [_crossings(body, stations, levels) for body in bodies]
    line, y, enters = (np.concatenate(each) for each in zip(*crossings))
    owner = np.arange(len(bodies)).repeat([len(each[0]) for each in crossings])
    order = (line * 2 * (np.abs(y).max(initial=0) + 1) + y).argsort()
    # Each line leaves a body as often as it enters it, so one count serves all the lines.
    is_in_all = np.all([(enters * (owner == n))[order].cumsum() > 0 for n in range(len(bodies))], axis=0)
    return float(np.diff(y[order]) @ is_in_all[:-1] * size[0] * size[2] / (_STATIONS * _LEVELS))


def is_inside(body: Body, x: float, y: float, z: float) -> bool:
    """Whether a point is inside a body."""
    _, at, enters = _crossings(body, floats([x]), floats([z]))
    return bool(enters[at < y].sum() > 0)


def section_limits(body: Body, x: float) -> tuple[float, float]:
    """The greatest half-breadth and the top of the section at x, or of the nearer end if x is beyond the body."""
    aft, fore = body.bounds[:, 0]
    section = body.section(float(np.clip(x, aft + 1e-3, fore - 1e-3)))
    return float(np.abs(section[..., 0]).max(initial=0)), float(section[..., 1].max(initial=0))
