"""Single points that are off the curve through their neighbours."""

import numpy as np

from manualgen.base.numeric import Array


def _parabola_shares(a: float, b: float, c: float) -> Array:
    """How much the values at a, b and c each count toward that at zero, on the parabola through them (Lagrange)."""
    return np.array([b * c, a * c, a * b]) / [(a - b) * (a - c), (b - a) * (b - c), (c - a) * (c - b)]


def misfit(x: Array, y: Array, tolerance: Array) -> tuple[Array, Array]:
    """How far off its curve each point is, where over 1 is too far; and the value that its neighbours suggest.

    `y` and `tolerance` have a row for each of four or more `x`, and a column for each curve. Each point is
    guessed three times: on the chord between its neighbours, on the line through the two points before it, and
    on the line through the two after it. On a smooth curve, and at a knuckle too, it lies among those guesses.
    A point is not judged if one of its guesses needs a gap.
    """

    def line(a: slice, b: slice, at: slice) -> Array:
        """The line through the points a and b, at the x of the points `at`."""
        return y[a] + (y[b] - y[a]) * ((x[at] - x[a]) / (x[b] - x[a]))[:, None]

    before, here, after = slice(None, -2), slice(1, -1), slice(2, None)
    low, high = np.full(y.shape, np.inf), np.full(y.shape, -np.inf)
    for a, b, at in ((before, after, here), (before, here, after), (after, here, before)):
        guess = line(a, b, at)
        low[at], high[at] = np.minimum(low[at], guess), np.maximum(high[at], guess)
    # An end has one side only: its second guess allows for the bend there.
    for end, near in ((0, slice(1, 4)), (-1, slice(-4, -1))):
        on_parabola = _parabola_shares(*(x[near] - x[end]).tolist()) @ y[near]
        bent = low[end] + 2.5 * (on_parabola - low[end])
        low[end], high[end] = np.minimum(low[end], bent), np.maximum(high[end], bent)
    allowance = tolerance + (high - low)
    allowance[[0, -1]] += 3 * tolerance[[0, -1]] + 0.6 * np.abs(y[[1, -2]] - y[[2, -3]])
    return np.nan_to_num(np.maximum(low - y, y - high) / allowance), (low + high) / 2


def strays(x: Array, y: Array, tolerance: Array) -> dict[int, float]:
    """The points of one curve that are off it: by index, the value that the neighbours suggest."""
    if len(x) < 5:
        return {}
    excess, suggested = (each[:, 0] for each in misfit(x, y[:, None], tolerance[:, None]))
    # A wrong point also spoils the guesses for two points on each side, so only the worst of them is reported.
    worst = [i for i in np.flatnonzero(excess > 1) if excess[i] == excess[max(i - 2, 0) : i + 3].max()]
    return {int(i): float(suggested[i]) for i in worst}
