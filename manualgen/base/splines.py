"""Piecewise cubics through the columns of a table.

They are SciPy's `CubicSpline` and `PchipInterpolator`, and are tested against them; importing those would take a
third of the time of a `table` command.
"""

import numpy as np

from manualgen.base.numeric import Array


def spline_slopes(x: Array, y: Array, first: Array) -> Array:
    """At each x, for the spline with a given first slope and no knot at the last x but one."""
    h, n = np.diff(x), len(x)
    chord = np.diff(y, axis=0) / h[:, None]
    matrix, right, i = np.eye(n), np.vstack([first, chord]), np.arange(1, n - 1)
    if n > 2:
        matrix[i, i - 1], matrix[i, i], matrix[i, i + 1] = h[1:], 2 * (h[:-1] + h[1:]), h[:-1]
        right[i] = 3 * (h[1:, None] * chord[:-1] + h[:-1, None] * chord[1:])
        span = h[-2] + h[-1]
        matrix[-1, -2:] = span, h[-2]
        right[-1] = (h[-1] ** 2 * chord[-2] + (2 * span + h[-1]) * h[-2] * chord[-1]) / span
    return np.asarray(np.linalg.solve(matrix, right), dtype=float)


def shape_preserving_slopes(x: Array, y: Array) -> Array:
    """After Fritsch and Butland: the curve never overshoots its points."""
    h = np.diff(x)[:, None]
    chord = np.diff(y, axis=0) / h
    if len(x) == 2:
        return np.vstack([chord, chord])
    before, after, a, b = chord[:-1], chord[1:], 2 * h[1:] + h[:-1], h[1:] + 2 * h[:-1]
    same_way = before * after > 0
    inner = same_way * (a + b) * before * after / np.where(same_way, a * after + b * before, 1)

    def end(near: int, next_: int) -> Array:
        slope = chord[near] + (chord[near] - chord[next_]) * h[near] / (h[near] + h[next_])
        return np.clip(slope, np.minimum(3 * chord[near], 0), np.maximum(3 * chord[near], 0))

    return np.vstack([end(0, 1), inner, end(-1, -2)])


def cubics(x: Array, y: Array, slopes: Array) -> Array:
    """By power, highest first; by interval; and by column. Each is in the distance from its interval's start."""
    h = np.diff(x)[:, None]
    chord = np.diff(y, axis=0) / h
    bend = (slopes[:-1] + slopes[1:] - 2 * chord) / h
    return np.array([bend / h, (chord - slopes[:-1]) / h - bend, slopes[:-1], y[:-1]])


def integrals(x: Array, pieces: Array) -> Array:
    """The same for their integral from the first x."""
    raised = np.concatenate([pieces / np.arange(4, 0, -1)[:, None, None], np.zeros_like(pieces[:1])])
    raised[-1, 1:] = np.cumsum(_horner(raised, np.diff(x)), axis=0)[:-1]
    return raised


def evaluated(x: Array, pieces: Array, at: Array) -> Array:
    interval = np.clip(np.searchsorted(x, at, side="right") - 1, 0, len(x) - 2)
    return _horner(pieces[:, interval], at - x[interval])


def _horner(pieces: Array, offset: Array) -> Array:
    total = pieces[0]
    for coefficient in pieces[1:]:
        total = total * offset[:, None] + coefficient
    return np.asarray(total)
