"""The ship's limits as straight lines in the masses and moments of her spaces, drawn through one worked condition."""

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

# The changes that show how she responds: a share of her displacement, and of her length for the LCG.
_TRIAL_MASS = 0.002
_TRIAL_SHIFT = 1 / 1500


@dataclass(frozen=True, eq=False)
class Limits:
    """Several margins with one cause. Each is `constants` + `slopes` x the moments, and must not be negative.

    A margin is scaled so that 1 is a great deal: a metre of draft, or the whole of a permissible load.
    """

    cause: Cause
    constants: Array
    # By margin, by space and by moment.
    slopes: Array
    # What is kept in hand for rounding, and for the error of the straight line.
    spare: float
    # For a wish rather than a limit: the cost of missing it by 1.
    cost: float | None = None

    def margins(self, moments: Array) -> Array:
        """At these moments of the spaces."""
        return np.asarray(self.constants + np.tensordot(self.slopes, moments, 2))


@dataclass(frozen=True, eq=False)
class Reference:
    """One stage worked out in full, through which the lines are drawn."""

    ship: Ship
    problem: Problem
    stage: Stage
    result: Assessment
    # A row for each space.
    moments: Array

    def limits(
        self, cause: Cause, margins: ArrayLike, slopes: ArrayLike, spare: float, cost: float | None = None
    ) -> Limits:
        """The limits that have these margins here. One that is not a number is left out."""
        margins = floats(margins)
        aboard = floats([is_aboard(space, self.stage) for space in self.problem.spaces])
        slopes = np.reshape(slopes, (len(margins), *self.moments.shape)) * aboard[:, None]
        known = np.isfinite(margins) & np.isfinite(slopes).all(axis=(1, 2))
        constants = margins[known] - np.tensordot(slopes[known], self.moments, 2)
        return Limits(cause, constants, slopes[known], spare, cost)

    def of_total(self, moment: int) -> Array:
        """The slopes of one of her total moments."""
        slopes = np.zeros(self.moments.shape)
        slopes[:, moment] = 1
        return slopes

    @cached_property
    def _trials(self) -> tuple[tuple[float, FloatingPosition], tuple[float, FloatingPosition]]:
        """A change of mass in t and how she then floats; and the same for a shift of her LCG in m."""
        weight, floating = self.result.total_weight, self.result.floating
        length = self.ship.particulars.length_bp
        added = -_TRIAL_MASS * weight.mass
        try:
            sunk = floating_position(self.ship, weight.mass + added, weight.lcg, floating.density)
        except OutsideTables:
            added = -added
            sunk = floating_position(self.ship, weight.mass + added, weight.lcg, floating.density)
        # Toward a small trim by the stern, which every ship's tables reach.
        shift = _TRIAL_SHIFT * length * (1 if floating.stern_trim > 0.002 * length else -1)
        return (added, sunk), (
            shift,
            floating_position(self.ship, weight.mass, weight.lcg + shift, floating.density),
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
        """The slopes of a quantity, from its values at the `trial_positions` and its change for a metre of KG."""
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
        """A limit that takes off a fiftieth of her displacement, for a failure that shows no way out."""
        return self.limits(cause, -0.02, -self.of_total(MASS) / self.result.total_weight.mass, 0)
