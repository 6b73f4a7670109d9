"""The ship's limits, made linear in the masses and moments of its holds and tanks.

A "margin" is how far a loading is within a limit; it is negative if the limit is broken. One loading is calculated in
full. Near it, each margin is taken as:

    margin = margin there + Σ slope x change of moment

The sum is over every space and its five moments (see `fillings`). Most slopes are found by small trial changes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.errors import OutsideTables
from manualgen.base.numeric import Array, floats
from manualgen.loading.floating import FloatingPosition, floating_position
from manualgen.loading.results import Assessment
from manualgen.planning.stowage.fillings import GRAIN, LONGITUDINAL, MASS, TRANSVERSE, VERTICAL
from manualgen.planning.stowage.problem import Cause, Problem, Stage, is_aboard
from manualgen.ship.ship import Ship

# The trial changes that give the slopes: of the mass, as a share of it; and of the LCG, as a share of the length.
_TRIAL_MASS = 0.002
_TRIAL_SHIFT = 1 / 1500


@dataclass(frozen=True, eq=False)
class Limits:
    """Several margins with one cause. Each is `constants` + `slopes` x the moments, and must not be negative.

    Margins are scaled so that those of different limits can be compared. A margin of 1 is a metre of draft, trim, KG
    or heeling arm; the whole of a permissible shear or bending; or about a full hold of cargo.
    """

    cause: Cause
    constants: Array
    # Shape (margins, spaces, 5): the change of each margin for a unit of each moment of each space.
    slopes: Array
    # The safety margin for rounding and for the error of the straight line, in the unit of the margins.
    spare: float
    # None for a limit. A preference may be missed, and this is the cost of a margin of -1.
    cost: float | None = None

    def margins(self, moments: Array) -> Array:
        """The margins of a loading whose spaces have these moments, of shape (spaces, 5)."""
        return np.asarray(self.constants + np.tensordot(self.slopes, moments, 2))


@dataclass(frozen=True, eq=False)
class Reference:
    """One stage of a loading, calculated in full. The linear limits are exact at this loading."""

    ship: Ship
    problem: Problem
    stage: Stage
    result: Assessment
    # Shape (spaces, 5), in the columns of `fillings`.
    moments: Array

    def limits(
        self, cause: Cause, margins: ArrayLike, slopes: ArrayLike, spare: float, cost: float | None = None
    ) -> Limits:
        """Linear limits with these margins at this loading, and these slopes. Any that is not finite is left out."""
        margins = floats(margins)
        aboard = floats([is_aboard(space, self.stage) for space in self.problem.spaces])
        slopes = np.reshape(slopes, (len(margins), *self.moments.shape)) * aboard[:, None]
        known = np.isfinite(margins) & np.isfinite(slopes).all(axis=(1, 2))
        constants = margins[known] - np.tensordot(slopes[known], self.moments, 2)
        return Limits(cause, constants, slopes[known], spare, cost)

    def of_total(self, moment: int) -> Array:
        """The slopes of the ship's total of one column, such as MASS: 1 in that column for every space, and else 0."""
        slopes = np.zeros(self.moments.shape)
        slopes[:, moment] = 1
        return slopes

    @cached_property
    def _trials(self) -> tuple[tuple[float, FloatingPosition], tuple[float, FloatingPosition]]:
        """A change of mass in t and how she then floats; and the same for a shift of her LCG in m."""
        weight, floating = self.result.total_weight, self.result.floating
        ship = floating.waterlines.ship  # in the case of the condition
        length = ship.particulars.length_bp
        added = -_TRIAL_MASS * weight.mass
        try:
            sunk = floating_position(ship, weight.mass + added, weight.lcg, floating.density)
        except OutsideTables:
            added = -added
            sunk = floating_position(ship, weight.mass + added, weight.lcg, floating.density)
        # Toward a small trim by the stern, which every ship's tables reach.
        shift = _TRIAL_SHIFT * length * (1 if floating.stern_trim > 0.002 * length else -1)
        return (added, sunk), (
            shift,
            floating_position(ship, weight.mass, weight.lcg + shift, floating.density),
        )

    @property
    def trial_positions(self) -> list[FloatingPosition]:
        """How she floats: here, at another displacement, and with another LCG."""
        return [self.result.floating, *(floating for _, floating in self._trials)]

    @property
    def trial_changes(self) -> tuple[float, float]:
        """The change of mass in t, and of LCG in m, of the last two `trial_positions`."""
        return self._trials[0][0], self._trials[1][0]

    def slopes_of(self, values: ArrayLike, per_kg: float = 0.0) -> Array:
        """The slopes of a quantity q that depends on the displacement Δ, the LCG and KG. Shape (spaces, 5).

        `values` are q at the three `trial_positions`, which give dq/dΔ and dq/dLCG. `per_kg` is dq/dKG. As the LCG
        and KG are moments over Δ, the slopes are the same for every space:

            per t of mass                     dq/dΔ - (LCG dq/dLCG + KG dq/dKG) / Δ
            per t m of longitudinal moment    (dq/dLCG) / Δ
            per t m of vertical moment        (dq/dKG) / Δ
        """
        here, sunk, trimmed = floats(values)
        added, shift = self.trial_changes
        weight = self.result.total_weight
        per_lcg = (trimmed - here) / shift
        slopes = np.zeros(5)
        slopes[MASS] = (sunk - here) / added - (
            per_lcg * weight.lcg + per_kg * self.result.kg_fluid
        ) / weight.mass
        slopes[LONGITUDINAL] = per_lcg / weight.mass
        slopes[VERTICAL] = per_kg / weight.mass
        slopes[[TRANSVERSE, GRAIN]] = 0
        return np.tile(slopes, (len(self.moments), 1))

    def draft_slopes(self, x: float) -> Array:
        """The slopes of the draft at a position, in m forward of the aft perpendicular."""
        return self.slopes_of([float(each.draft_at(x)) for each in self.trial_positions])

    def lighter(self, cause: Cause) -> Limits:
        """A limit that asks for 2 % less displacement. It stands in for a failed check that has no gradient."""
        return self.limits(cause, -0.02, -self.of_total(MASS) / self.result.total_weight.mass, 0)
