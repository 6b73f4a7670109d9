"""The cargo that a hold's double bottom can bear with the hold flooded: IACS UR S20.

Heights are in m, pressures in kN/m2, densities in t/m3 and masses in t. D is her depth.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import GRAVITY, Array
from manualgen.rules.criterion import Criterion, Subject
from manualgen.rules.hold_mass import SEA_WATER
from manualgen.rules.hull_girder import ORE_PERMEABILITY

FLOODED_CARGO = Criterion("flooded_hold_mass", "UR S20", Subject.HOLD_MASS, "t", at_most=True)

# The rule is for bulk cargo of this density or more.
LEAST_DENSITY = 1.0
# Under this deadweight, a ship with a type B freeboard floods to a lower level.
SMALL_DEADWEIGHT = 50_000.0
# F, by which the mass is divided (UR S20.4).
BULK_FACTOR = 1.1
STEEL_FACTOR = 1.05


def flooding_level(depth: float, *, is_foremost: bool, is_small: bool) -> float:
    """d_f above the baseline: D in the foremost hold, and 0.9 D in the others (UR S20.2.2).

    A ship of under 50,000 t deadweight with a type B freeboard, `is_small`, has 0.95 D and 0.85 D.
    """
    if is_small:
        return depth * (0.95 if is_foremost else 0.85)
    return depth * (1.0 if is_foremost else 0.9)


@dataclass(frozen=True)
class FloodedBottom:
    """The double bottom of a flooded hold."""

    # Z, its shear capacity.
    capacity: float
    # d_f, and the tank top, both above the baseline.
    level: float
    tank_top: float
    depth: float

    @property
    def head(self) -> float:
        """h_f, the water over the tank top (UR S20.2.2)."""
        return self.level - self.tank_top

    @property
    def immersion(self) -> float:
        """E = d_f - 0.1 D, the sea's head under the bottom (UR S20.4)."""
        return self.level - 0.1 * self.depth

    def _left_for_cargo(self, water: float) -> float:
        """Z, plus the sea's pressure from below, less that of a height of water from above."""
        return max(self.capacity + SEA_WATER * GRAVITY * (self.immersion - water), 0.0)

    def _submerged(self, density: Array, permeability: float) -> Array:
        """X1 = (Z + rho g (E - h_f)) / (1 + (rho / rho_c)(p - 1)), for cargo that the water covers."""
        return self._left_for_cargo(self.head) / (1 + SEA_WATER / density * (permeability - 1))

    @property
    def _emerging(self) -> float:
        """X2 = Z + rho g (E - p h_f), for cargo that stands above the water."""
        return self._left_for_cargo(ORE_PERMEABILITY * self.head)

    def bulk_pressure(self, density: Array) -> Array:
        """X for bulk cargo: the lesser of X1 and X2, with the permeability p = 0.3 (UR S20.4)."""
        return np.minimum(self._submerged(density, ORE_PERMEABILITY), self._emerging)

    def steel_pressure(self, density: Array) -> Array:
        """X for steel products: X1, with p = 0 (UR S20.4)."""
        return self._submerged(density, 0.0)

    def density_standing(self, height: Array) -> Array:
        """The density of the bulk cargo that may stand just so high: `cargo_height` solved for it."""
        submerged = self._left_for_cargo(self.head) / (GRAVITY * height) + SEA_WATER * (1 - ORE_PERMEABILITY)
        return np.minimum(submerged, self._emerging / (GRAVITY * height))


def cargo_height(pressure: Array, density: Array) -> Array:
    """h1 = X / (rho_c g), the height to which the cargo may stand (UR S20.4)."""
    return pressure / (density * GRAVITY)


def permitted_mass(density: Array, volume: Array, factor: float) -> Array:
    """W = rho_c V / F, where V is the hold's volume in m3 up to h1 (UR S20.4)."""
    return density * volume / factor


def mixed_limit(masses: Sequence[float], limits: Sequence[float]) -> float:
    """The limit on several cargoes in one hold: that at which their shares of their own limits add up to one.

    UR S20 deals with one cargo only.
    """
    if min(limits) <= 0:
        return 0.0
    return sum(masses) / sum(mass / limit for mass, limit in zip(masses, limits, strict=True))
