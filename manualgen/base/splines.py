"""Piecewise cubics through the columns of a table.

They are SciPy's `CubicSpline` and `PchipInterpolator`, and are tested against them; importing those would take a
third of the time of a `table` command.
"""

import numpy as np

from manualgen.base.numeric import Array


def spline_slopes(x: Array, y: Array, first: Array) -> Array:
    """The slope at each x of the cubic spline through each column of y.

    The spline starts with the slope `first`, and its last two intervals are one cubic ("not-a-knot").
    """
    h = np.diff(x)
    n = len(x)
    chord = np.diff(y, axis=0) / h[:, None]
    matrix = np.eye(n)
    right = np.vstack([first, chord])
    if n > 2:
        # The curvature is continuous at each inner point.
        i = np.arange(1, n - 1)
        matrix[i, i - 1] = h[1:]
        matrix[i, i] = 2 * (h[:-1] + h[1:])
        matrix[i, i + 1] = h[:-1]
        right[i] = 3 * (h[1:, None] * chord[:-1] + h[:-1, None] * chord[1:])
        span = h[-2] + h[-1]
        matrix[-1, -2:] = span, h[-2]
        right[-1] = (h[-1] ** 2 * chord[-2] + (2 * span + h[-1]) * h[-2] * chord[-1]) / span
    return np.asarray(np.linalg.solve(matrix, right), dtype=float)


def shape_preserving_slopes(x: Array, y: Array) -> Array:
    """The slope at each x of a curve through each column of y that never overshoots (Fritsch and Butland)."""
    h = np.diff(x)[:, None]
    chord = np.diff(y, axis=0) / h
    if len(x) == 2:
        return np.vstack([chord, chord])
    before, after = chord[:-1], chord[1:]
    # The slope is the harmonic mean of the two chords, with weights a and b. At a peak or a trough it is zero.
    a = 2 * h[1:] + h[:-1]
    b = h[1:] + 2 * h[:-1]
    same_way = before * after > 0
    inner = same_way * (a + b) * before * after / np.where(same_way, a * after + b * before, 1)

    def end(near: int, next_: int) -> Array:
        slope = chord[near] + (chord[near] - chord[next_]) * h[near] / (h[near] + h[next_])
        return np.clip(slope, np.minimum(3 * chord[near], 0), np.maximum(3 * chord[near], 0))

    return np.vstack([end(0, 1), inner, end(-1, -2)])


def cubics(x: Array, y: Array, slopes: Array) -> Array:
    """The coefficients of the cubics that have these values and slopes at each x.

    The result is indexed by power (highest first), interval and column. Each cubic is a function of the
    distance from the start of its interval.
    """
    h = np.diff(x)[:, None]
    chord = np.diff(y, axis=0) / h
    bend = (slopes[:-1] + slopes[1:] - 2 * chord) / h
    return np.array([bend / h, (chord - slopes[:-1]) / h - bend, slopes[:-1], y[:-1]])


def derivatives(pieces: Array) -> Array:
    """The coefficients of the slopes of the cubics, laid out as `cubics` gives them."""
    return pieces[:3] * np.arange(3, 0, -1)[:, None, None]


def integrals(x: Array, pieces: Array) -> Array:
    """The coefficients of the integral of the cubics from the first x, laid out as `cubics` gives them."""
    integral = np.concatenate([pieces / np.arange(4, 0, -1)[:, None, None], np.zeros_like(pieces[:1])])
    integral[-1, 1:] = np.cumsum(_horner(integral, np.diff(x)), axis=0)[:-1]
    return integral


def evaluated(x: Array, pieces: Array, at: Array) -> Array:
    """The values of the polynomials, with a row for each of `at`. The end pieces serve beyond the ends of x."""
    interval = np.clip(np.searchsorted(x, at, side="right") - 1, 0, len(x) - 2)
    return _horner(pieces[:, interval], at - x[interval])


def _horner(pieces: Array, offset: Array) -> Array:
    """The value of each polynomial at its own offset, by Horner's rule."""
    total = pieces[0]
    for coefficient in pieces[1:]:
        total = total * offset[:, None] + coefficient
    return np.asarray(total)
