"""Slips that run over several rows of a column: a value that sticks, an offset, and a lost sign.

The rows of such a slip agree with each other, so it shows only where it begins and ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from manualgen.base.numeric import Array, consecutive
from manualgen.inputs.plausibility.column_curves import POSITIONS, ColumnCurve

_LEAST_ROWS = 6
# These change with every row, whatever the shape. Others are level where a hull or a tank is wall-sided.
_NEVER_LEVEL = ("km", "kb", "kn", "area", "centre")
# The least jump with no jump back that is a slip, as a multiple of the scatter. What belongs to a whole volume
# cannot jump; a waterplane does, at a flat or a transom. Approved cross curves have been seen to step by 7 cm.
_LEAST_STEP = {
    **dict.fromkeys(
        ("kb", "lcb", "lcg", "tcg", "vcg", "area", "centre", "flooding_angle", "deck_edge_angle"), 2
    ),
    **{"km": 3, "tpc": 4, "mtc": 4, "lcf": 5, "kn": 5},
}


@dataclass(frozen=True, eq=False)
class LongSlip:
    """Points of a curve that are wrong together, from index `first` to `last`."""

    # A "step" is an offset that runs to an end of the table, so that either side of it may be the wrong one.
    form: Literal["stuck", "offset", "step", "sign"]
    first: int
    last: int
    # For each of those points, the value that the others suggest.
    suggested: Array


def long_slips(curve: ColumnCurve, forward: int) -> list[LongSlip]:
    """The long slips in a column. `forward` is 1 if its positions are positive forward, and otherwise -1."""
    if len(curve.at) < _LEAST_ROWS or np.ptp(curve.values) == 0:
        return []
    scatter = np.where(np.isnan(curve.scatter), 0.05 + 0.04 * np.abs(curve.values).max(), curve.scatter)
    # Rounding alone makes steps of one last digit.
    tolerance = np.maximum(scatter, 5 * _last_digit(curve.values))
    stuck = list(_stuck(curve, tolerance))
    found = [*stuck, *_between_jumps(curve, tolerance, stuck), *_sign_lost_at_zero(curve, tolerance, forward)]
    return sorted(found, key=lambda slip: slip.first)


def _last_digit(values: Array) -> float:
    """The unit of the last digit that the values were printed to."""
    steps = np.abs(np.diff(values))
    moves = steps[steps > 1e-9]
    # After a change of unit the digits no longer show, but the values still climb in stairs.
    if len(moves) >= 4 and len(moves) < 0.7 * len(steps) and np.median(moves) < 1.5 * moves.min():
        return float(moves.min())
    for unit in (1, 0.1, 0.01, 0.001):
        # A box's round figures say nothing of the digits.
        if len(moves) >= 4 and np.abs(values - np.round(values / unit) * unit).max() < 1e-7:
            return unit
    return 0.0


def _slope(curve: ColumnCurve, a: int, b: int) -> float:
    return float((curve.values[b] - curve.values[a]) / (curve.at[b] - curve.at[a]))


def _stuck(curve: ColumnCurve, tolerance: Array) -> Iterator[LongSlip]:
    """Three or more equal values, where the rows beside them are moving."""
    end = len(curve.at) - 1
    for first, last_step in consecutive(np.diff(curve.values) == 0):
        last = last_step + 1
        if last - first < 2:
            continue
        if first >= 2 and last <= end - 2:
            suggested = _through_level(curve, first, last)
        else:
            suggested = _into_level(curve, first, last)
        if suggested is not None and np.abs(suggested - curve.values[first]).max() > 0.5 * tolerance[first]:
            yield LongSlip("stuck", first, last, suggested)


def _through_level(curve: ColumnCurve, first: int, last: int) -> Array | None:
    """The curve that the two sides draw through a level stretch. None if the stretch may be the true shape.

    A true level joins its sides at knuckles. A stuck value has to catch up, in one jump.
    """
    reach = min(last - first, 3)
    sides = [max(first - 1 - reach, 0), first - 1, last + 1, min(last + 1 + reach, len(curve.at) - 1)]
    before, across, after = (_slope(curve, sides[i], sides[i + 1]) for i in range(3))
    if before * after <= 0 or not 0.7 * min(before / after, 1) < across / after < 1.4 * max(
        before / after, 1
    ):
        return None
    if max(_slope(curve, first - 1, first) / before, _slope(curve, last, last + 1) / after) < 1.7:
        return None
    origin = curve.at[first]
    cubic = np.polyfit(curve.at[sides] - origin, curve.values[sides], 3)
    return np.asarray(np.polyval(cubic, curve.at[first : last + 1] - origin))


def _into_level(curve: ColumnCurve, first: int, last: int) -> Array | None:
    """The same for a level stretch at an end of the table, from its one side."""
    near, inward = (first - 1, -1) if first >= 2 else (last + 1, 1)
    far = near + 2 * inward
    if curve.name not in _NEVER_LEVEL or not 0 <= far < len(curve.at):
        return None
    slope, further = _slope(curve, near, near + inward), _slope(curve, near + inward, far)
    # A curve that is flattening may be level to the digits printed.
    if slope * further <= 0 or slope / further < 0.7:
        return None
    # A light barge has one KN at 45 degrees, which leaves its level at a knuckle and not with a jump.
    if curve.name == "kn" and first < 2 and _slope(curve, last, near) / slope < 1.7:
        return None
    return curve.values[near] + slope * (curve.at[first : last + 1] - curve.at[near])


def _jumps(curve: ColumnCurve, tolerance: Array) -> dict[int, float]:
    """By the index of the point after it, the size of each step that the slopes on its two sides cannot explain."""
    widths = np.diff(curve.at)
    slopes = np.diff(curve.values) / widths
    size = (slopes[1:-1] - (slopes[:-2] + slopes[2:]) / 2) * widths[1:-1]
    bend = np.abs(slopes[:-2] - slopes[2:]) * widths[1:-1]
    # The rounding of two close rows is magnified in the slope across a wide step beside them.
    magnified = np.maximum(widths[1:-1] / np.minimum(widths[:-2], widths[2:]) / 2, 1)
    least = 0.5 * np.minimum(tolerance[1:-2], tolerance[2:-1]) * magnified + 1.5 * bend
    return {
        int(i) + 2: float(size[i]) for i in np.flatnonzero((np.abs(size) > least) & ~curve.may_jump[2:-1])
    }


def _turns_sign(curve: ColumnCurve, i: int, size: float) -> bool:
    """Whether the jump to point i would vanish if the sign were changed from there on."""
    expected = curve.values[i] - size
    return bool(abs(curve.values[i] + expected) < 0.2 * abs(expected))


def _between_jumps(curve: ColumnCurve, tolerance: Array, stuck: list[LongSlip]) -> Iterator[LongSlip]:
    """The points between a jump and the jump back, or between a jump and the nearer end of the table."""
    values, count = curve.values, len(curve.at)
    jumps = [
        (i, size)
        for i, size in _jumps(curve, tolerance).items()
        if not any(slip.first <= i <= slip.last + 1 for slip in stuck)
    ]
    while jumps:
        i, size = jumps.pop(0)
        k, back = jumps[0] if jumps else (count, 0.0)
        first, stop = (i, count) if 2 * i >= count else (0, i)
        if _turns_sign(curve, i, size):
            if jumps and _turns_sign(curve, k, back):
                first, stop = i, jumps.pop(0)[0]
            yield LongSlip("sign", first, stop - 1, -values[first:stop])
        elif 0.5 < -back / size < 2:
            jumps.pop(0)
            # A tank with a recess has a narrower surface there, between walls.
            is_recess = curve.name == "inertia" and np.ptp(values[i:k]) == 0
            if k - i > 1 and not is_recess:
                yield LongSlip("offset", i, k - 1, values[i:k] - np.linspace(size, -back, k - i))
        elif abs(size) > _LEAST_STEP.get(curve.name, np.inf) * tolerance[i]:
            yield LongSlip("step", first, stop - 1, values[first:stop] + (-size if first else size))


def _sign_lost_at_zero(curve: ColumnCurve, tolerance: Array, forward: int) -> Iterator[LongSlip]:
    """A position that runs down to zero and rebounds, where it would run smoothly on with the other sign."""
    values, count = curve.values, len(curve.at)
    turn = int(np.abs(values).argmin())
    reach = max(3, count // 8)
    if curve.name not in (*POSITIONS, "tcg") or not 2 <= turn < count - 2:
        return
    near = np.arange(max(turn - reach, 0), min(turn + reach + 1, count))
    rebound = min(np.abs(values[:turn]).max(), np.abs(values[turn + 1 :]).max())
    if values[near[0]] * values[near[-1]] <= 0 or rebound < 0.5 * tolerance[turn]:
        return

    def roughness(split: int) -> float:
        """The distance from a parabola, with the sign changed from point `split` on."""
        x = curve.at[near] - curve.at[turn]
        y = np.where(near >= split, -values[near], values[near])
        return float(np.std(y - np.polyval(np.polyfit(x, y, 2), x)))

    split = min((turn, turn + 1), key=roughness)
    if roughness(split) < 0.4 * roughness(count):
        # Either side may be the wrong one. The centres of a hull move aft as she sinks, which decides.
        starts_aft = curve.name in ("lcb", "lcf") and forward * values[near[0]] < 0
        first, stop = (0, split) if starts_aft else (split, count)
        yield LongSlip("sign", first, stop - 1, -values[first:stop])
