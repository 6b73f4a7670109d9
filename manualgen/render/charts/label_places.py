"""Finds a place for each label in a chart, clear of the curves and of the labels placed before it.

Many places are tried at once, as arrays of boxes. Lengths are in points.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask, floats
from manualgen.render.charts.axes import Box
from manualgen.render.charts.polylines import encloses
from manualgen.render.layout.drawing import Point

# The side of the squares in which ink is counted.
_CELL = 1.5
_DIRECTIONS = floats([(0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0)])
# A label stands this far from its curve. Without a leader, any other curve must be further off than the second.
_BESIDE = 2.6
_CLEAR_OF_OTHERS = 6.0
_LEADERS = floats([7, 14, 24, 36])


class Place(NamedTuple):
    """Where a label goes, and the line from it to what it names if it does not stand beside that."""

    box: Box
    leader: tuple[Point, Point] | None = None
    # Whether it interrupts its own curve, as the height does on a contour line.
    is_on_curve: bool = False


def trace(lines: Sequence[Sequence[Point]]) -> Array:
    """Points along the lines, close enough together to stand for their ink."""
    points = [np.empty((0, 2))]
    for line in lines:
        corners = np.array(line)
        along = np.append(0, np.hypot(*np.diff(corners, axis=0).T).cumsum()).round(3)
        at = np.append(np.arange(0, along[-1], _CELL), along[-1])
        points.append(np.column_stack([np.interp(at, along, each) for each in corners.T]))
    return np.concatenate(points).round(3)


def _boxes(centres: Array, half: Array | float) -> Array:
    return np.concatenate([centres - half, centres + half], axis=-1)


class _Ink:
    """Counts the inked squares in any box from four entries of a table of running sums."""

    def __init__(self, frame: Box, traces: Sequence[Array]) -> None:
        self.origin = floats(frame[:2])
        self.last = ((floats(frame[2:]) - self.origin) / _CELL).astype(int)
        inked = np.zeros(self.last + 2, np.int32)
        inked[tuple(self._cells(np.concatenate([np.empty((0, 2)), *traces])).T + 1)] = 1
        self.sums = inked.cumsum(axis=0, dtype=np.int32).cumsum(axis=1, dtype=np.int32)

    def _cells(self, points: Array) -> Indices:
        return np.minimum(np.maximum(((points - self.origin) / _CELL).astype(int), 0), self.last)

    def within(self, boxes: Array) -> Indices:
        (left, top), (right, bottom) = self._cells(boxes[:, :2]).T, self._cells(boxes[:, 2:]).T + 1
        return (
            self.sums[right, bottom] - self.sums[left, bottom] - self.sums[right, top] + self.sums[left, top]
        )


class Room:
    """A chart's frame, with the traces of its curves, that of its shapes' edges, and the boxes that are taken."""

    def __init__(self, frame: Box, traces: Sequence[Array], edges: Array, taken: Sequence[Box]) -> None:
        self.frame, self.traces, self.taken = frame, traces, list(taken)
        self.ink = _Ink(frame, [*traces, edges])

    def _is_free(self, boxes: Array) -> Mask:
        left, top, right, bottom = boxes.T
        free = (
            (left >= self.frame[0])
            & (top >= self.frame[1])
            & (right <= self.frame[2])
            & (bottom <= self.frame[3])
        )
        if self.taken:
            x0, y0, x1, y1 = np.array(self.taken).T[..., None]
            free &= ~((left < x1) & (right > x0) & (top < y1) & (bottom > y0)).any(axis=0)
        return free

    def _is_blank(self, centres: Array, half: Array) -> Mask:
        return self._is_free(_boxes(centres, half + 0.6)) & (
            self.ink.within(_boxes(centres, half + 0.6)) == 0
        )

    def _take(self, centre: Array, half: Array, target: Array | None = None) -> Place:
        left, top, right, bottom = _boxes(centre, half).round(2).tolist()
        self.taken.append((left, top, right, bottom))
        if target is None:
            return Place(self.taken[-1])
        x, y = target.round(2).tolist()
        start = min(max(x, left), right), min(max(y, top), bottom)
        for at_x, at_y in np.linspace(start, (x, y), 6)[1:].tolist():
            self.taken.append((at_x - 1, at_y - 1, at_x + 1, at_y + 1))
        return Place((left, top, right, bottom), (start, (x, y)))

    def by_curves(
        self, own: Sequence[int], half: Array, *, may_interrupt: bool, stands_out: bool
    ) -> Place | None:
        """A place for the label of the curves with these numbers. `half` is half its width and height."""
        points = np.concatenate([self.traces[number] for number in own])
        others = _Ink(self.frame, [each for number, each in enumerate(self.traces) if number not in own])
        points = points[:: max(1, len(points) // 60)]
        # Only where a curve runs alone is it plain which one is meant, unless its weight tells it apart.
        is_alone = others.within(_boxes(points, 1.6)) == 0
        if stands_out and not is_alone.any():
            is_alone[:] = True
        points, off_middle = points[is_alone], np.abs(np.linspace(-0.6, 0.4, len(points)))[is_alone]
        points = points[np.argsort(off_middle.round(6), kind="stable")]
        if may_interrupt:
            boxes = _boxes(points, half + 0.6)
            if len(fit := np.flatnonzero(self._is_free(boxes) & (others.within(boxes) == 0))):
                return self._take(points[fit[0]], half)._replace(is_on_curve=True)
        centres = (points[:, None] + _DIRECTIONS * (half + _BESIDE)).reshape(-1, 2)
        is_clear = others.within(_boxes(centres, half + _CLEAR_OF_OTHERS)) == 0
        if len(fit := np.flatnonzero(self._is_blank(centres, half) & is_clear)):
            return self._take(centres[fit[0]], half)
        return self._with_leader(points, half, others)

    def _with_leader(self, targets: Array, half: Array, others: _Ink) -> Place | None:
        """The blank place whose line to one of the targets is short, and crosses the fewest other curves."""
        reach = (_LEADERS[:, None, None] * _DIRECTIONS).reshape(-1, 2)
        ends = np.repeat(targets, len(reach), axis=0)
        reach = np.tile(reach, (len(targets), 1))
        centres = ends + reach + np.sign(reach) * half
        fit = self._is_blank(centres, half)
        ends, reach, centres = ends[fit], reach[fit], centres[fit]
        shares = np.linspace(0.1, 1, 8)
        along = _boxes((ends[:, None] + shares[:, None] * reach[:, None]).reshape(-1, 2), 1.0)
        crossed = (others.within(along) > 0).reshape(-1, len(shares)).sum(axis=1)
        cost = np.abs(reach).sum(axis=1) + 15 * crossed
        cost[~self._is_free(along).reshape(-1, len(shares)).all(axis=1)] = np.inf
        if not np.isfinite(cost).any():
            return None
        return self._take(centres[cost.argmin()], half, ends[cost.argmin()])

    def in_areas(self, outlines: Sequence[Sequence[Point]], half: Array) -> Place | None:
        """A place for the label of a shaded area: within one of its outlines, or else with a line into it."""
        inner = []
        for outline in outlines:
            corners = np.array(outline)
            low, high = corners.min(axis=0), corners.max(axis=0)
            shares = np.stack(np.meshgrid(np.linspace(0.05, 0.95, 15), np.linspace(0.04, 0.96, 15)), axis=-1)
            centres = (low + shares.reshape(-1, 2) * (high - low)).round(2)
            centres = centres[encloses(corners, centres)]
            if not len(centres):
                continue
            centres = centres[
                np.argsort(np.abs(centres - centres.mean(axis=0)).sum(axis=1).round(2), kind="stable")
            ]
            inner.append(centres[self.ink.within(_boxes(centres, 1.0)) == 0][:20])
            # Well away from the curves if it can be, so that it is not taken for the label of one.
            for margin in (5, 0):
                blank = centres[self._is_blank(centres, half + margin)]
                around = (blank[:, None] + _DIRECTIONS * half).reshape(-1, 2)
                if len(blank) and len(
                    fit := np.flatnonzero(encloses(corners, around).reshape(-1, 8).all(axis=1))
                ):
                    return self._take(blank[fit[0]], half)
        return self._with_leader(np.concatenate(inner), half, self.ink) if inner else None

    def near(self, point: Array, half: Array, half_room: Array) -> Place | None:
        """A place at or near a point. Within `half_room` of it the label needs no line, and keeps off the ink."""
        if self._is_free(own := _boxes(point[None], half))[0] and not (
            half_room.any() and self.ink.within(own)[0]
        ):
            return self._take(point, half)
        for step in (1.5, 5.0):
            shifts = step * np.stack(np.meshgrid(np.arange(-14, 15), np.arange(-10, 11)), axis=-1).reshape(
                -1, 2
            )
            shifts = shifts[self._is_free(_boxes(point + shifts, half + 0.3))]
            if not len(shifts):
                continue
            # It has strayed when it neither lies within its room nor covers its point.
            has_strayed = (np.abs(shifts) > np.maximum(half_room - half, half / 2)).any(axis=1)
            is_inked = self.ink.within(_boxes(point + shifts, half)) > 0
            # A leader must be long enough to be seen.
            is_cramped = has_strayed & (np.abs(shifts) < half + 2.5).all(axis=1)
            best = (np.abs(shifts).sum(axis=1) + 12 * is_inked + 30 * has_strayed + 30 * is_cramped).argmin()
            return self._take(point + shifts[best], half, point if has_strayed[best] else None)
        return None
