"""Adds rows and columns to a table of limits, until reading a straight line between them is safe."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import Array, Indices, Mask

# The limits at some points of an axis: a row for each point. It is given each point's series, and the points.
Work = Callable[[Array, Array], Array]
# Which values are too far out. It is given the points, what a straight line gives at them, and the true values.
IsOut = Callable[[Array, Array, Array], Mask]


@dataclass(frozen=True, eq=False)
class LimitsAlongAxis:
    """Limits along one axis. Several series, such as the blocks of several trims, may follow one another."""

    series: Array
    # Rising within each series.
    at: Array
    # A row for each point.
    values: Array
    # The intervals that have not been shown to be safe, each by the index of its first point.
    in_doubt: Indices


def limits_along(series: Array, at: Array, work: Work, is_read: Mask | bool = True) -> LimitsAlongAxis:
    """The limits at these points. `is_read` says in which intervals a user may interpolate."""
    return LimitsAlongAxis(series, at, work(series, at), np.flatnonzero((np.diff(series) == 0) & is_read))


def _midway(limits: LimitsAlongAxis, work: Work, decimals: int) -> tuple[Indices, Array, Array, Array]:
    """The intervals in doubt that can be halved, their middles, and the straight line and the true values there."""
    at, values, below = limits.at, limits.values, limits.in_doubt
    middles = ((at[below] + at[below + 1]) / 2).round(decimals)
    is_new = (middles > at[below]) & (middles < at[below + 1])
    below, middles = below[is_new], middles[is_new]
    share = (middles - at[below]) / (at[below + 1] - at[below])
    line = values[below] + (values[below + 1] - values[below]) * share[:, None]
    return below, middles, line, work(limits.series[below], middles) if len(below) else line


def _s_bends(limits: LimitsAlongAxis, is_out: IsOut) -> Mask:
    """For each interval: whether a limit is much steeper, or much flatter, than on both sides of it.

    It then bends both ways within the interval, and may meet the straight line midway but be far from it elsewhere.
    """
    widths = np.where(np.diff(limits.series) == 0, np.diff(limits.at), np.nan)[:, None]
    bends = np.pad(np.diff(np.diff(limits.values, axis=0) / widths, axis=0), ((1, 1), (0, 0)))
    before, after = bends[:-1], bends[1:]
    sag = np.where(before * after < 0, np.minimum(np.abs(before), np.abs(after)) * widths / 4, 0)
    return np.asarray(is_out(limits.at[1:, None], limits.values[1:] + sag, limits.values[1:]).any(axis=1))


def refined(
    limits: LimitsAlongAxis, work: Work, is_out: IsOut, decimals: int, halvings: int
) -> LimitsAlongAxis:
    """The limits, with each interval halved where linear interpolation `is_out`, up to `halvings` times over.

    New points are rounded to `decimals`.
    """
    for _ in range(halvings):
        below, middles, line, true = _midway(limits, work, decimals)
        kept = is_out(middles[:, None], line, true).any(axis=1) | _s_bends(limits, is_out)[below]
        places = below[kept] + 1
        added = places + np.arange(len(places))
        limits = LimitsAlongAxis(
            np.insert(limits.series, places, limits.series[places]),
            np.insert(limits.at, places, middles[kept]),
            np.insert(limits.values, places, true[kept], axis=0),
            np.union1d(added - 1, added),
        )
    return limits


def beside_unsafe_lines(limits: LimitsAlongAxis, work: Work, is_out: IsOut, decimals: int) -> Mask:
    """For each value: whether a straight line from it to the next, or to the one before, is too far out."""
    below, middles, line, true = _midway(limits, work, decimals)
    is_unsafe = is_out(middles[:, None], line, true)
    found = np.zeros(limits.values.shape, bool)
    found[below] |= is_unsafe
    found[below + 1] |= is_unsafe
    return found


def too_high(line: Array, true: Array, tolerance: Array | float) -> Mask:
    """Where a straight line is above a limit by more than a tolerance, or gives a value where none is permitted."""
    return ~np.isnan(line) & ~(line - true <= tolerance)
