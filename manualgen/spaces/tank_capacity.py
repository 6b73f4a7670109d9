"""What a tank contains at any filling, from its shape or from its sounding table."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, floats
from manualgen.geometry.body import FORWARD, UP, Body
from manualgen.rules import free_surface
from manualgen.ship.curves import Tabulated
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.tank import Tank

_SIDE = re.compile(r"\(?(?:(?<![a-z])(?:p|s|ps|sb|port|stbd|starboard)(?![a-z])|左|右)\)?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Liquid:
    """At several fillings. The level is above the baseline, or is the table's own sounding."""

    level: Array
    volume: Array
    lcg: Array
    tcg: Array
    vcg: Array
    inertia: Array


@dataclass(frozen=True, eq=False)
class TankCapacity:
    name: str
    tank: Tank
    # The sign of y; the shape is the starboard one.
    side: int
    shape: Body | Tabulated
    volume_factor: float
    lightship_mass: float

    @property
    def density(self) -> float:
        return self.tank.liquid_density

    @property
    def pair(self) -> str:
        return self.tank.pair or _SIDE.sub("", self.name).strip(" .-_") or self.name

    @cached_property
    def levels(self) -> tuple[float, float]:
        if isinstance(self.shape, Tabulated):
            return self.shape.span(0)
        return float(self.shape.bounds[0, 2]), float(self.shape.bounds[1, 2])

    @cached_property
    def extent(self) -> tuple[float, float]:
        if isinstance(self.shape, Body):
            return float(self.shape.bounds[0, 0]), float(self.shape.bounds[1, 0])
        assert self.tank.aft is not None and self.tank.fore is not None
        return self.tank.aft, self.tank.fore

    @cached_property
    def full(self) -> Liquid:
        return self.at_levels(floats(self.levels[1]))

    @property
    def capacity(self) -> float:
        return float(self.full.volume[0])

    @property
    def full_mass(self) -> float:
        return self.capacity * self.density

    def at_levels(self, levels: Array) -> Liquid:
        if isinstance(self.shape, Body):
            under = self.shape.under(UP, np.maximum(levels, self.levels[0] + 1e-4))
            # A tank that comes to a point has no centre when empty.
            lcg, tcg, vcg = np.where(
                np.isnan(under.centre), [*self.shape.centre[:2], self.levels[0]], under.centre
            ).T
            volume = np.where(levels > self.levels[0], under.volume, 0) * self.volume_factor
            return Liquid(levels, volume, lcg, self.side * tcg, vcg, under.inertia_y)
        volume, lcg, vcg, inertia = self.shape.read(0, levels, ["volume", "lcg", "vcg", "inertia"]).T
        tcg = (
            self.shape.read(0, levels, ["tcg"])[:, 0]
            if "tcg" in self.shape.names
            else levels * 0 + (self.tank.tcg or 0)
        )
        return Liquid(
            levels, volume, lcg, tcg if self.tank.side == "centre" else self.side * np.abs(tcg), vcg, inertia
        )

    def holding(self, volumes: Array) -> Liquid:
        if np.all(volumes >= self.capacity * (1 - 1e-9)) and len(volumes) == 1:
            return self.full
        if isinstance(self.shape, Body):
            return self.at_levels(
                self.shape.holding(UP, np.minimum(volumes / self.volume_factor, self.shape.volume)).offset
            )
        rows = self.shape.rows(0)
        known = self.at_levels(rows).volume
        if volumes.min() < known[0]:
            raise InputError(
                f"{self.shape.label}: {volumes.min():.2f} m3 is below its first row, {known[0]:g} m3."
            )
        return self.at_levels(np.interp(volumes, known, rows))

    @cached_property
    def greatest_moment(self) -> float:
        """The upright free-surface moment in t m, at the worst level."""
        if isinstance(self.shape, Tabulated):
            return float(self.at_levels(self.shape.rows(0)).inertia.max() * self.density)
        corners = np.unique(self.shape.vertices[:, 2].round(6))
        corners = corners[:: 1 + len(corners) // 100]
        levels = np.concatenate([np.linspace(*self.levels, 41), corners - 1e-5, corners + 1e-5])
        return float(self.shape.under(UP, levels).inertia_y.max() * self.density)

    def heeling_moment(self, heel: float) -> float:
        """In t m, from the liquid's shift at the worst filling (IS Code B 3.1.9)."""
        angle = math.radians(heel)
        if isinstance(self.shape, Tabulated):
            # With no shape to go by, the tank is taken as wall-sided: an upper bound.
            return self.greatest_moment * math.sin(angle) * (1 + math.tan(angle) ** 2 / 2)
        volumes = np.linspace(0.1, 0.9, 9) * self.shape.volume
        upright, moments = self.shape.holding(UP, volumes).moment, []
        for sign in (-1, 1):
            shift = (
                self.shape.holding([0, -sign * math.sin(angle), math.cos(angle)], volumes).moment - upright
            )
            moments.append(shift @ [0, sign * math.cos(angle), math.sin(angle)])
        return float(np.max(moments) * self.density)

    @cached_property
    def is_small(self) -> bool:
        # No tank's moment at 30 degrees is above the wall-sided 0.583 times its upright one, or far below a hundredth.
        if free_surface.is_small(0.584 * self.greatest_moment, self.lightship_mass):
            return True
        return self.greatest_moment < self.lightship_mass and free_surface.is_small(
            self.heeling_moment(free_surface.SMALL_TANK_HEEL), self.lightship_mass
        )

    def volume_under(self, volume: float, level: float, aft: float, fore: float, tank_top: float) -> float:
        """How much of the liquid is in the double bottom between two bulkheads."""
        low, high = self.extent
        if min(high, fore) <= max(low, aft):
            return 0.0
        if isinstance(self.shape, Tabulated) or self.tank.double_bottom:
            return volume * (min(high, fore) - max(low, aft)) / (high - low) * self.tank.double_bottom
        if not self.levels[0] < tank_top:
            return 0.0
        part = self.shape if aft <= low and high <= fore else self.shape.between(FORWARD, aft, fore)
        return float(part.under(UP, min(level, tank_top)).volume[0]) * self.volume_factor


@once_per_ship
def tank_capacities(ship: Ship) -> dict[str, TankCapacity]:
    found = {}
    for tank in ship.tanks:
        factor = tank.volume_factor
        shape: Body | Tabulated
        if tank.table:
            shape = ship.inputs.soundings[tank.name].value
        elif tank.hold:
            hold = next(hold for hold in ship.holds if hold.name == tank.hold)
            shape, factor = hold.body, factor * hold.volume_factor
        else:
            shape = tank.shape.body
        for name, side in tank.sides.items():
            found[name] = TankCapacity(name, tank, side, shape, factor, ship.particulars.lightship.mass)
    return found
