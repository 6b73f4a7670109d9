"""Righting lever curves, many at once. GZ is linear in KG, so one KN curve and its integral serve every KG.

Angles are in degrees, levers in m and areas in m rad.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from manualgen.base import splines
from manualgen.base.numeric import Array, Indices

# Radians in a degree.
RADIAN = np.pi / 180
_NEWTON_STEPS = 4
# In degrees. After so small a step of Newton's method, the next would be lost in the last digits.
_SETTLED = 1e-7


@dataclass(frozen=True, eq=False)
class KnCurves:
    """KN as piecewise cubics in heel, one curve for each waterline."""

    # The tabulated heels, in degrees.
    heels: Array
    # Those, and every whole degree between them. A cubic runs from each to the next.
    grid: Array
    # At the heels of the grid, with a row for each waterline: KN in m, and its slope in m per degree.
    sampled: Array
    slopes: Array

    @cached_property
    def _pieces(self) -> Array:
        return splines.cubics(self.grid, self.sampled.T, self.slopes.T)

    @cached_property
    def cubic(self) -> Array:
        """The coefficients of KN in m: a row for each power, highest first, and a column for each `locate`."""
        return _flat(self._pieces)

    @cached_property
    def integral(self) -> Array:
        """The same for the integral of KN, in m rad."""
        return _flat(splines.integrals(self.grid, self._pieces)) * RADIAN

    @cached_property
    def shapes(self) -> Array:
        """At the heels θ of the grid, the rows sin θ, cos θ, 1 and θ: what KG, TCG and a heeling arm take off KN."""
        grid = self.grid
        return np.array([np.sin(grid * RADIAN), np.cos(grid * RADIAN), np.ones_like(grid), grid])

    @cached_property
    def _has_whole_degrees_only(self) -> bool:
        return np.array_equal(self.grid, np.arange(len(self.grid)))

    def locate(self, row: Indices, heel: Array) -> tuple[Indices, Array]:
        """For each waterline and heel: the column of its coefficients, and the degrees past that interval's start."""
        if self._has_whole_degrees_only:
            interval = np.maximum(np.fmin(heel, len(self.grid) - 2), 0).astype(np.intp)
        else:
            interval = self.grid[1:-1].searchsorted(heel, side="right")
        return row * (len(self.grid) - 1) + interval, heel - self.grid[interval]

    def lowered(self, by: Array) -> "KnCurves":
        """The curves less so many metres at each heel of the grid."""
        return replace(
            self, sampled=self.sampled - by, slopes=self.slopes - np.gradient(by, self.grid, axis=1)
        )

    def flattened(self, by: Array) -> "KnCurves":
        """The curves with their slope lessened by so many metres per degree, at each heel of the grid."""
        lost = np.cumsum(np.diff(self.grid) * (by[:, 1:] + by[:, :-1]) / 2, axis=1)
        return replace(self, sampled=self.sampled - np.pad(lost, ((0, 0), (1, 0))), slopes=self.slopes - by)


def _flat(coefficients: Array) -> Array:
    return np.ascontiguousarray(coefficients.transpose(0, 2, 1)).reshape(len(coefficients), -1)


def _clipped(values: Array, low: Array | float, high: Array | float) -> Array:
    """As `np.clip`, which takes several times as long for a short array."""
    return np.minimum(np.maximum(values, low), high)


def kn_curves(heel: Array, kn: Array, km: Array) -> KnCurves:
    """A cubic spline of KN against heel for each waterline, through every tabulated value.

    At a small heel θ, KN = KM sin θ. So each spline starts with the slope KM per radian, and its GZ curve starts with
    the slope GM.

    `heel` has shape (heels,), in degrees from 0. `kn` has shape (waterlines, heels) and `km` (waterlines,), in m.
    """
    pieces = splines.cubics(heel, kn.T, splines.spline_slopes(heel, kn.T, km * RADIAN))
    grid = np.union1d(np.arange(heel[-1]), heel)
    values, slopes = (splines.evaluated(heel, each, grid) for each in (pieces, splines.derivatives(pieces)))
    return KnCurves(heel, grid, values.T.copy(), slopes.T.copy())


@dataclass(frozen=True, eq=False)
class Levers:
    """The righting lever less a straight heeling arm, for each of many cases.

        lever(θ) = KN(θ) - KG sin θ - TCG cos θ - (arm + arm_slope θ)

    θ is the heel in degrees. With no arm, the lever is GZ. The hull is symmetric, so KN(-θ) = -KN(θ). A heel that is
    passed to a method is one number, or has shape (cases,), as each result has.
    """

    kn: KnCurves
    # For each case: the index of its waterline, and its KG in m.
    row: Indices
    kg: Array
    # In m, positive toward the side to which the ship heels.
    tcg: Array | float = 0.0
    # The heeling arm when upright, in m, and its change with heel, in m per degree.
    arm: Array | float = 0.0
    arm_slope: Array | float = 0.0

    @property
    def last_heel(self) -> float:
        """The heel at which the cross curves end, in degrees."""
        return float(self.kn.heels[-1])

    @property
    def is_listed(self) -> bool:
        """Whether G may be off the centreline."""
        return isinstance(self.tcg, np.ndarray) or bool(self.tcg)

    def less(self, arm: Array | float, slope: Array | float = 0.0) -> "Levers":
        """The levers less a heeling arm of `arm` + `slope` x heel, in m. It replaces any earlier arm."""
        return Levers(self.kn, self.row, self.kg, self.tcg, arm, slope)

    def take(self, cases: Indices) -> "Levers":
        """Some of the cases, without any heeling arm."""
        tcg = self.tcg[cases] if isinstance(self.tcg, np.ndarray) else self.tcg
        return Levers(self.kn, self.row[cases], self.kg[cases], tcg)

    def at(self, heel: Array | float) -> Array:
        """The lever of each case, in m, at a heel in degrees, which may be negative."""
        return self._at(self._per_case(heel))

    def _at(self, heel: Array) -> Array:
        """As `at`, for heels of shape (cases,) or (several, cases)."""
        piece, t = self.kn.locate(self.row, np.abs(heel))
        a, b, c, d = self.kn.cubic.take(piece, axis=1)
        lever = np.sign(heel) * (((a * t + b) * t + c) * t + d) - self.kg * np.sin(heel * RADIAN)
        if self.is_listed:
            lever -= self.tcg * np.cos(heel * RADIAN)
        return lever - self.arm - self.arm_slope * heel

    def area(self, low: Array | float, high: Array | float) -> Array:
        """The area under each curve between two heels in degrees, in m rad."""
        return self._integral_to(self._per_case(high)) - self._integral_to(self._per_case(low))

    def peak(self, low: Array | float, high: Array | float) -> tuple[Array, Array]:
        """The heel, in degrees, at which the lever is greatest within a range, and that lever in m.

        The best heel of the grid is improved by Newton's method on the slope. That heel and both ends of the range
        are tried too, so the result is never lower than they are.
        """
        low, high = self._per_case(low), self._per_case(high)
        start = _clipped(self._best_of_grid(low, high), low, high)
        heel = start
        for _ in range(_NEWTON_STEPS):
            slope, curvature = self._derivatives(heel)
            step = _clipped(slope / np.maximum(-curvature, 1e-9), -0.5, 0.5)
            before, heel = heel, _clipped(heel + step, low, high)
            if not (np.abs(heel - before) > _SETTLED).any():
                break
        candidates = np.array([heel, start, low, high])
        levers = self._at(candidates)
        best = levers.argmax(axis=0)
        cases = np.arange(len(heel))
        return candidates[best, cases], levers[best, cases]

    def rising_zero(self) -> Array:
        """The heel of equilibrium, in degrees: the first at which the lever is not negative. NaN if none."""
        reached = self._sampled >= -1e-12
        # Upright is no equilibrium with a negative GM: the ship lolls.
        if reached[:, 0].any():
            reached[:, 0] &= (self._sampled[:, 0] > 1e-12) | (self._tangent(self._per_case(0.0))[1] >= 0)
        return self._zero_before(reached, self._per_case(0.0), np.nan)

    def falling_zero(self, after: Array) -> Array:
        """The first heel beyond `after` at which the lever turns negative, or else the last heel, in degrees."""
        reached = (self._sampled < 0) & (self.kn.grid > after[:, None])
        return self._zero_before(reached, after, self.last_heel)

    def _zero_before(self, reached: np.ndarray, earliest: Array, otherwise: float) -> Array:
        """The heel of zero lever just before the first grid heel that is `reached`, by Newton's method."""
        first = reached.argmax(axis=1)
        low = np.maximum(self.kn.grid[np.maximum(first - 1, 0)], earliest)
        high = self.kn.grid[first]
        heel = high
        for _ in range(_NEWTON_STEPS + 1):
            lever, slope = self._tangent(heel)
            step = lever / np.where(np.abs(slope) > 1e-12, slope, 1e-12)
            before, heel = heel, _clipped(heel - step, low, high)
            if not (np.abs(heel - before) > _SETTLED).any():
                break
        return np.where(reached.any(axis=1), heel, otherwise)

    def _per_case(self, heel: Array | float) -> Array:
        """One value for each case, from either that or a single number."""
        if isinstance(heel, np.ndarray) and heel.shape == self.kg.shape:
            return heel
        return np.full(self.kg.shape, heel, dtype=np.float64)

    @cached_property
    def _sampled(self) -> Array:
        """The levers at the heels of the grid: a row for each case."""
        factors = np.empty((len(self.kg), 4))
        for column, factor in enumerate((self.kg, self.tcg, self.arm, self.arm_slope)):
            factors[:, column] = factor
        levers = self.kn.sampled.take(self.row, axis=0)
        levers -= factors @ self.kn.shapes
        return levers

    def _best_of_grid(self, low: Array, high: Array) -> Array:
        """The heel of the grid at which the lever is greatest within each range; 0 if the range has none."""
        grid = self.kn.grid
        if len(low) and not ((low != low[0]) | (high != high[0])).any():
            within = slice(grid.searchsorted(low[0]), grid.searchsorted(high[0], side="right"))
            if within.start < within.stop:
                return np.asarray(grid[within][self._sampled[:, within].argmax(axis=1)])
        is_within = (grid >= low[:, None]) & (grid <= high[:, None])
        return np.asarray(grid[np.where(is_within, self._sampled, -np.inf).argmax(axis=1)])

    def _tangent(self, heel: Array) -> tuple[Array, Array]:
        """The lever in m, and its slope in m per degree, at heels that are not negative."""
        piece, t = self.kn.locate(self.row, heel)
        a, b, c, d = self.kn.cubic.take(piece, axis=1)
        across, along = self._gravity(heel)
        lever = ((a * t + b) * t + c) * t + d - across - self.arm - self.arm_slope * heel
        return lever, (3 * a * t + 2 * b) * t + c - along * RADIAN - self.arm_slope

    def _derivatives(self, heel: Array) -> tuple[Array, Array]:
        """The lever's first and second derivatives, in m per degree and m per degree squared."""
        piece, t = self.kn.locate(self.row, heel)
        a, b, c = self.kn.cubic[:3].take(piece, axis=1)
        across, along = self._gravity(heel)
        slope = (3 * a * t + 2 * b) * t + c - along * RADIAN - self.arm_slope
        return slope, 6 * a * t + 2 * b + across * RADIAN**2

    def _gravity(self, heel: Array) -> tuple[Array, Array]:
        """What G takes off KN in m, KG sin θ + TCG cos θ; and the slope of that, in m per radian."""
        angle = heel * RADIAN
        sin, cos = np.sin(angle), np.cos(angle)
        if self.is_listed:
            return self.kg * sin + self.tcg * cos, self.kg * cos - self.tcg * sin
        return self.kg * sin, self.kg * cos

    def _integral_to(self, heel: Array) -> Array:
        """The integral of the lever up to a heel, in m rad, plus a constant.

            ∫ lever dθ = ∫ KN dθ + KG cos θ - TCG sin θ - (arm + arm_slope θ / 2) θ π / 180

        KN is a chain of cubics, so the integral is exact, and needs no Simpson's rule.
        """
        piece, t = self.kn.locate(self.row, np.abs(heel))
        a, b, c, d, e = self.kn.integral.take(piece, axis=1)
        of_kn = (((a * t + b) * t + c) * t + d) * t + e
        of_gravity = self.kg * np.cos(heel * RADIAN)
        if self.is_listed:
            of_gravity -= self.tcg * np.sin(heel * RADIAN)
        return of_kn + of_gravity - (self.arm + self.arm_slope * heel / 2) * heel * RADIAN
