"""The cargo that a hold's double bottom can bear with the hold flooded: IACS UR S20.

Cargo and flood water press down on the double bottom, and the sea presses up. The difference must not exceed the
shear capacity. That gives the pressure X of the cargo, then its height h1, and then its mass W.

    Z      shear capacity of the double bottom, kN/m2; an input
    D      moulded depth of the ship, m
    d_f    flooding level above the baseline, m
    h_f    height of that level above the tank top, m
    E      head of the sea under the bottom, m
    rho    density of sea water, 1.025 t/m3
    rho_c  bulk density of the cargo, t/m3
    p      permeability of the cargo
    g      9.81 m/s2

Heights are in m, pressures in kN/m2 and masses in t.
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
        """Z + rho g (E - water), and at least 0: the pressure that is left for cargo under so many metres of water."""
        return max(self.capacity + SEA_WATER * GRAVITY * (self.immersion - water), 0.0)

    def _submerged(self, density: Array, permeability: float) -> Array:
        """X1 = (Z + rho g (E - h_f)) / (1 + (rho / rho_c)(p - 1)), for cargo that the water covers."""
        return self._left_for_cargo(self.head) / (1 + SEA_WATER / density * (permeability - 1))

    @property
    def _emerging(self) -> float:
        """X2 = Z + rho g (E - p h_f), for cargo that stands above the water."""
        return self._left_for_cargo(ORE_PERMEABILITY * self.head)

    def bulk_pressure(self, density: Array) -> Array:
        """X for bulk cargo of each density rho_c: the lesser of X1 and X2, with p = 0.3 (UR S20.4).

            X1 = (Z + rho g (E - h_f)) / (1 + (rho / rho_c) (p - 1))
            X2 = Z + rho g (E - p h_f)

        X1 holds where the water covers the cargo, and X2 where the cargo stands above the water. Neither is taken
        below zero.
        """
        return np.minimum(self._submerged(density, ORE_PERMEABILITY), self._emerging)

    def steel_pressure(self, density: Array) -> Array:
        """X for steel products: X1, with p = 0 (UR S20.4)."""
        return self._submerged(density, 0.0)

    def density_standing(self, height: Array) -> Array:
        """The density of the bulk cargo whose greatest height is h1, for each h1 in m.

        This is h1 = X / (rho_c g), solved for rho_c. It is the lesser of:

            rho_c = (Z + rho g (E - h_f)) / (g h1) + rho (1 - p)      from X1
            rho_c = X2 / (g h1)                                       from X2
        """
        submerged = self._left_for_cargo(self.head) / (GRAVITY * height) + SEA_WATER * (1 - ORE_PERMEABILITY)
        return np.minimum(submerged, self._emerging / (GRAVITY * height))


def cargo_height(pressure: Array, density: Array) -> Array:
    """h1 = X / (rho_c g), the height to which the cargo may stand (UR S20.4)."""
    return pressure / (density * GRAVITY)


def permitted_mass(density: Array, volume: Array, factor: float) -> Array:
    """W = rho_c V / F, where V is the hold's volume in m3 up to h1 (UR S20.4)."""
    return density * volume / factor


def mixed_limit(masses: Sequence[float], limits: Sequence[float]) -> float:
    """The greatest total mass in t of several cargoes in one hold, in the given proportions.

        limit = Σ m / Σ (m / W)

    m is the mass of each cargo, and W its limit if it were alone in the hold. At this limit the shares m / W add up
    to 1. The formula is ours: UR S20 deals with one cargo only.
    """
    if min(limits) <= 0:
        return 0.0
    return sum(masses) / sum(mass / limit for mass, limit in zip(masses, limits, strict=True))
