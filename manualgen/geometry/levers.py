"""Righting lever curves, many at once. GZ is linear in KG, so one KN curve and its integral serve every KG.

Angles are in degrees, levers in m and areas in m rad.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from manualgen.base import splines
from manualgen.base.numeric import Array, Indices

RADIAN = np.pi / 180
_NEWTON_STEPS = 4


@dataclass(frozen=True, eq=False)
class KnCurves:
    """Piecewise cubics in heel, one for each waterline."""

    knots: Array
    # Highest power first; the last axis runs over waterlines, and within each over intervals.
    cubic: Array
    integral: Array
    # About a degree apart: where crossings and peaks are first looked for.
    grid: Array
    sampled: Array

    def locate(self, row: Indices, heel: Array) -> tuple[Indices, Array]:
        interval = np.minimum(np.searchsorted(self.knots, heel, side="right"), len(self.knots) - 1) - 1
        return row * (len(self.knots) - 1) + interval, heel - self.knots[interval]


def kn_curves(heel: Array, kn: Array, km: Array, *, shape_preserving: bool = False) -> KnCurves:
    """Curves through every tabulated KN, from 0 degrees, starting with slope KM.

    The cubic spline is the method. The shape-preserving interpolant is a second opinion: where the two
    lead to different limits, the tabulated angles are too far apart.
    """
    if shape_preserving:
        slopes = np.vstack([km * RADIAN, splines.shape_preserving_slopes(heel, kn.T)[1:]])
    else:
        slopes = splines.spline_slopes(heel, kn.T, km * RADIAN)
    pieces = splines.cubics(heel, kn.T, slopes)
    grid = np.unique(np.concatenate([np.arange(heel[-1]), heel]))

    def flat(coefficients: Array) -> Array:
        return np.ascontiguousarray(coefficients.transpose(0, 2, 1)).reshape(len(coefficients), -1)

    return KnCurves(
        heel,
        flat(pieces),
        flat(splines.integrals(heel, pieces)) * RADIAN,
        grid,
        splines.evaluated(heel, pieces, grid).T.copy(),
    )


@dataclass(frozen=True, eq=False)
class Levers:
    """GZ = KN - KG sin(heel) - TCG cos(heel), less a straight heeling arm, for each of many cases."""

    kn: KnCurves
    row: Indices
    kg: Array
    tcg: float = 0.0
    arm: Array | float = 0.0
    arm_slope: Array | float = 0.0

    @property
    def last_heel(self) -> float:
        return float(self.kn.knots[-1])

    def less(self, arm: Array | float, slope: Array | float = 0.0) -> "Levers":
        return replace(self, arm=arm, arm_slope=slope)

    def take(self, cases: Indices) -> "Levers":
        return Levers(self.kn, self.row[cases], self.kg[cases], self.tcg)

    def at(self, heel: Array | float) -> Array:
        heel = self._each(heel)
        piece, t = self.kn.locate(self.row, np.abs(heel))
        a, b, c, d = self.kn.cubic.take(piece, axis=1)
        lever = np.sign(heel) * (((a * t + b) * t + c) * t + d) - self.kg * np.sin(heel * RADIAN)
        return lever - self.tcg * np.cos(heel * RADIAN) - self.arm - self.arm_slope * heel

    def area(self, low: Array | float, high: Array | float) -> Array:
        return self._primitive(self._each(high)) - self._primitive(self._each(low))

    def peak(self, low: Array | float, high: Array | float) -> tuple[Array, Array]:
        """The heel at which the lever is greatest within a range, and that lever."""
        low, high = self._each(low), self._each(high)
        start = np.clip(self.kn.grid[self._sampled_within(low, high).argmax(axis=1)], low, high)
        heel = start
        for _ in range(_NEWTON_STEPS):
            slope, bend = self._derivatives(heel)
            step = np.clip(slope / np.maximum(-bend, 1e-9), -0.5, 0.5)
            heel = np.clip(heel + step, low, high)
        candidates = np.array([heel, start, low, high])
        levers = np.array([self.at(candidate) for candidate in candidates])
        best = levers.argmax(axis=0), np.arange(len(heel))
        return candidates[best], levers[best]

    def rising_zero(self) -> Array:
        """The first heel at which the lever is no longer negative: equilibrium. NaN if there is none."""
        reached = self._sampled >= -1e-12
        # Upright is no equilibrium with a negative GM: the ship lolls.
        reached[:, 0] &= (self._sampled[:, 0] > 1e-12) | (self._derivatives(self._each(0.0))[0] >= 0)
        return self._zero_before(reached, self._each(0.0), np.nan)

    def falling_zero(self, after: Array) -> Array:
        """The first heel beyond another at which the lever turns negative, or the end of the curves."""
        return self._zero_before((self._sampled < 0) & (self.kn.grid > after[:, None]), after, self.last_heel)

    def _zero_before(self, reached: np.ndarray, earliest: Array, otherwise: float) -> Array:
        first = reached.argmax(axis=1)
        low, high = np.maximum(self.kn.grid[np.maximum(first - 1, 0)], earliest), self.kn.grid[first]
        heel = high
        for _ in range(_NEWTON_STEPS + 1):
            slope = self._derivatives(heel)[0]
            heel = np.clip(heel - self.at(heel) / np.where(np.abs(slope) > 1e-12, slope, 1e-12), low, high)
        return np.where(reached.any(axis=1), heel, otherwise)

    def _each(self, heel: Array | float) -> Array:
        return np.broadcast_to(np.asarray(heel, dtype=np.float64), self.kg.shape)

    @cached_property
    def _sampled(self) -> Array:
        grid = self.kn.grid
        factors = np.column_stack([self.kg, *map(self._each, (self.tcg, self.arm, self.arm_slope))])
        shapes = np.array([np.sin(grid * RADIAN), np.cos(grid * RADIAN), np.ones_like(grid), grid])
        return self.kn.sampled[self.row] - factors @ shapes

    def _sampled_within(self, low: Array, high: Array) -> Array:
        if not low.any() and (high >= self.last_heel).all():
            return self._sampled
        return np.where(
            (self.kn.grid >= low[:, None]) & (self.kn.grid <= high[:, None]), self._sampled, -np.inf
        )

    def _derivatives(self, heel: Array) -> tuple[Array, Array]:
        piece, t = self.kn.locate(self.row, heel)
        a, b, c = self.kn.cubic[:3].take(piece, axis=1)
        sin, cos = np.sin(heel * RADIAN), np.cos(heel * RADIAN)
        slope = (3 * a * t + 2 * b) * t + c - (self.kg * cos - self.tcg * sin) * RADIAN - self.arm_slope
        return slope, 6 * a * t + 2 * b + (self.kg * sin + self.tcg * cos) * RADIAN**2

    def _primitive(self, heel: Array) -> Array:
        piece, t = self.kn.locate(self.row, np.abs(heel))
        a, b, c, d, e = self.kn.integral.take(piece, axis=1)
        own = (((a * t + b) * t + c) * t + d) * t + e
        weight = self.kg * np.cos(heel * RADIAN) - self.tcg * np.sin(heel * RADIAN)
        return own + weight - (self.arm + self.arm_slope * heel / 2) * heel * RADIAN
