"""Array types, rounding toward safety, and the search for a limit."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Rounding = Literal["down", "up", "nearest"]

GRAVITY = 9.81  # m/s2
POINTS_PER_MM = 72 / 25.4
# In units of the last printed digit: floating-point noise must not cost that digit.
_NOISE = 1e-4
_BISECTIONS = 32
# So many values take hardly longer to try than one does.
_TRIED_AT_ONCE = 400


def floats(values: ArrayLike) -> Array:
    """The values as an array of floats. A single number gives an array of one."""
    return np.array(values, dtype=np.float64, copy=None, ndmin=1)


def rounded(values: ArrayLike, decimals: int, rounding: Rounding = "nearest") -> Array:
    """The values rounded down, up or to the nearest, at so many decimals."""
    scaled = floats(values) * 10.0**decimals
    if rounding == "down":
        whole = np.floor(scaled + _NOISE)
    elif rounding == "up":
        whole = np.ceil(scaled - _NOISE)
    else:
        # A value that lies halfway, but for noise, goes to the even digit on every processor.
        whole = np.round(np.round(scaled, 5))
    return whole / 10.0**decimals + 0.0  # adding zero turns -0 into 0


def nearest(value: float, decimals: int) -> float:
    """One value, rounded to the nearest as `rounded` does it."""
    if not math.isfinite(value):
        return value
    return round(round(float(value) * 10.0**decimals, 5)) / 10.0**decimals + 0.0


def digits(value: float, decimals: int) -> str:
    """The value to the nearest digit, as text; a dash for NaN."""
    return "–" if math.isnan(value) else f"{nearest(value, decimals):.{decimals}f}"


def decimals_for(values: ArrayLike, least: int) -> int:
    """The fewest decimals that print all the values exactly: no fewer than `least`, and 6 at most."""
    distinct = np.unique(floats(values))
    for decimals in range(least, 6):
        if np.all(np.abs(np.round(distinct, decimals) - distinct) < 1e-9):
            return decimals
    return 6


def round_step(at_most: float) -> float:
    """The largest of 1, 2, 2.5 and 5 times a power of ten that does not exceed a value."""
    power = 10.0 ** math.floor(math.log10(at_most))
    return max(m * power for m in (1, 2, 2.5, 5) if m * power <= at_most * (1 + 1e-9))


def multiples(low: float, high: float, step: float) -> Array:
    """The multiples of a step from low to high, both included."""
    return np.round(np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step, 9)


def last_passing_at_once(passes: Callable[[Array], Mask], passing: Array, failing: Array) -> Array:
    """The limit between each passing value and its failing one, found by bisection.

    The result is on the passing side. It is NaN where the value given as passing does not pass.

    `passes` is given an array of shape (trials, limits). For a few limits, each call tries every value that the next
    few bisections can come to. That needs fewer calls, and gives the same result as one bisection at a time.
    """
    exists, beyond = passes(np.array([passing, failing]))
    if beyond.any():
        raise ArithmeticError("the limit is not bracketed")
    each = np.arange(len(passing))
    at_once = max(1, int(math.log2(_TRIED_AT_ONCE / max(len(each), 1) + 1)))
    for done in range(0, _BISECTIONS, at_once):
        steps = [2**power for power in reversed(range(min(at_once, _BISECTIONS - done)))]
        tried = np.empty((2 * steps[0] + 1, len(each)))
        tried[0], tried[-1] = passing, failing
        for step in steps:
            tried[step :: 2 * step] = (tried[: -step : 2 * step] + tried[2 * step :: 2 * step]) / 2
        good = passes(tried[1:-1])
        last = np.zeros(len(each), np.intp)
        for step in steps:
            last += step * good[last + step - 1, each]
        passing, failing = tried[last, each], tried[last + 1, each]
    return np.where(exists, passing, np.nan)


def first_zero(x: Array, values: Array) -> float:
    """The first x at which the values, joined by straight lines, fall to zero or below; infinity if they never do."""
    reached = np.flatnonzero(values <= 0)
    if not len(reached):
        return math.inf
    if reached[0] == 0:
        return float(x[0])
    around = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(0, -values[around], x[around]))


def consecutive(where: Mask) -> list[tuple[int, int]]:
    """The first and the last index of each unbroken stretch of true values."""
    if not where.any():
        return []
    edges = np.flatnonzero(np.diff(where, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist()))
