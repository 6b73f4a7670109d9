"""Lines and polygons on a page: clipped to a frame, thinned, and tested for the points that they enclose.

Lengths are in points. `verify` compares every corner of a chart, so a change to the corners that are kept here
is a change to the documents.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from manualgen.base.numeric import Array, Mask
from manualgen.render.charts.axes import Box
from manualgen.render.layout.drawing import Point


def _crossing(start: Point, end: Point, axis: int, bound: float) -> Point:
    """Where the line through two points has the coordinate `bound` on an axis: 0 for x, 1 for y."""
    other = 1 - axis
    at = start[other] + (end[other] - start[other]) * ((bound - start[axis]) / (end[axis] - start[axis]))
    return (at, bound) if axis else (bound, at)


def _sides(frame: Box) -> list[tuple[int, float, int]]:
    """Each side of a frame: the axis that it bounds, its coordinate, and the sign of the way out."""
    left, top, right, bottom = frame
    return [(0, right, 1), (0, left, -1), (1, bottom, 1), (1, top, -1)]


def _clipped_segment(start: Point, end: Point, frame: Box) -> tuple[Point, Point] | None:
    """The part of a straight line that is in the frame, if any."""
    for axis, bound, outwards in _sides(frame):
        start_is_out, end_is_out = (outwards * (point[axis] - bound) > 0 for point in (start, end))
        if start_is_out and end_is_out:
            return None
        if start_is_out:
            start = _crossing(start, end, axis, bound)
        elif end_is_out:
            end = _crossing(start, end, axis, bound)
    return start, end


def clipped_lines(points: Array, frame: Box) -> list[list[Point]]:
    """The pieces of a line that are in the frame. `points` has shape (n, 2), and a NaN breaks the line."""
    is_known = np.asarray(np.isfinite(points).all(axis=1)).tolist()
    is_inside = np.asarray(((points >= frame[:2]) & (points <= frame[2:])).all(axis=1)).tolist()
    corners = [(x, y) for x, y in points.tolist()]
    lines: list[list[Point]] = []
    for index, point in enumerate(corners):
        if not (index and is_known[index - 1] and is_known[index]):
            if is_inside[index]:
                lines.append([point])
        elif is_inside[index - 1] and is_inside[index]:
            lines[-1].append(point)
        elif part := _clipped_segment(corners[index - 1], point, frame):
            if not is_inside[index - 1]:
                lines.append([part[0]])
            lines[-1].append(part[1])
    return lines


def clipped_polygon(corners: Sequence[Point], frame: Box) -> list[Point]:
    """The part of a polygon that is in the frame, cut off at one side after another (Sutherland and Hodgman)."""
    kept = list(corners)
    for axis, bound, outwards in _sides(frame):
        edges, kept = pairwise([*kept[-1:], *kept]), []
        for start, end in edges:
            start_is_out, end_is_out = (outwards * (point[axis] - bound) > 0 for point in (start, end))
            if start_is_out != end_is_out:
                kept.append(_crossing(start, end, axis, bound))
            if not end_is_out:
                kept.append(end)
    return kept


def _straight_run(line: Sequence[Point], first: int, tolerance: float) -> tuple[list[int], int]:
    """Follows the line from its corner `first` for as long as it keeps to the direction of its first step.

    Returns the indices of the furthest corner ahead and, if it turns back past its start, of the furthest corner
    behind; and the index of the run's last corner.
    """
    x, y = line[first]
    step_x, step_y = line[first + 1][0] - x, line[first + 1][1] - y
    # Distances are compared as their squares.
    step_squared = step_x * step_x + step_y * step_y
    last = ahead = first + 1
    behind, most_ahead, most_behind = None, step_squared, 0.0
    for index in range(first + 2, len(line)):
        to_x, to_y = line[index][0] - x, line[index][1] - y
        dot = step_x * to_x + step_y * to_y
        along_x, along_y = dot * step_x / step_squared, dot * step_y / step_squared
        if (to_x - along_x) ** 2 + (to_y - along_y) ** 2 >= tolerance**2:
            break
        last = index
        along = along_x * along_x + along_y * along_y
        if dot > 0 and along > most_ahead:
            ahead, most_ahead = index, along
        elif dot <= 0 and along > most_behind:
            behind, most_behind = index, along
    return [ahead] if behind is None else [ahead, behind], last


def thinned(line: Sequence[Point], tolerance: float, *, ends_path: bool) -> list[Point]:
    """The line without the corners that lie within `tolerance` of a straight run (Reumann and Witkam).

    The line that ends a path always closes with its own last point, even if that repeats the corner before.
    """
    kept = [line[0]]
    first = 0
    while first + 1 < len(line):
        if line[first + 1] == line[first]:
            first += 1
            continue
        furthest, first = _straight_run(line, first, tolerance)
        if not (ends_path and first + 1 == len(line)):
            furthest = [*(index for index in furthest if index != first), first]
        kept += [line[index] for index in furthest]
    return [*kept, line[-1]] if ends_path and len(line) > 1 else kept


def encloses(corners: Array, points: Array) -> Mask:
    """Whether each point is inside the polygon: a ray from it, towards greater x, crosses an odd number of edges.

    Both arrays have shape (n, 2).
    """
    (x0, y0), (x1, y1) = corners.T, np.roll(corners, -1, axis=0).T
    x, y = points.T[..., None]
    spans = (y0 >= y) != (y1 >= y)
    is_ahead = ((y1 - y) * (x0 - x1) >= (x1 - x) * (y0 - y1)) == (y1 >= y)
    return (spans & is_ahead).sum(axis=1) % 2 == 1
