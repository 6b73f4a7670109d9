"""The most cargo that each hold may carry at sea, so that its double bottom survives flooding (IACS UR S20)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array, floats
from manualgen.geometry.body import UP
from manualgen.limits.floodable import is_large_bulk_carrier
from manualgen.rules import flooded_hold, operating
from manualgen.rules.flooded_hold import LEAST_DENSITY, FloodedBottom
from manualgen.rules.hull_girder import STEEL_DENSITY
from manualgen.ship.hold import Hold
from manualgen.ship.kind import ShipKind
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts
from manualgen.spaces.hold_capacity import HoldCapacity, ShapedHold, hold_capacities

# The worst density is sought at this many even heights of cargo, each with the density that may just reach it.
_HEIGHTS = 120


@dataclass(frozen=True, eq=False)
class CargoWorking:
    """The steps of UR S20.4 for several densities, in t/m3."""

    density: Array
    # X in kN/m2, h1 in m, V in m3 and W in t.
    pressure: Array
    height: Array
    volume: Array
    mass: Array


@dataclass(frozen=True, eq=False)
class WorkedHold:
    """A hold whose limit is worked out from its `flooded_capacity`."""

    bottom: FloodedBottom
    space: HoldCapacity

    def bulk(self, density: Array) -> CargoWorking:
        """For bulk cargo of each density, from 1.0 t/m3."""
        return self._working(density, self.bottom.bulk_pressure(density), flooded_hold.BULK_FACTOR)

    @cached_property
    def steel(self) -> CargoWorking:
        """For steel products."""
        density = floats(STEEL_DENSITY)
        return self._working(density, self.bottom.steel_pressure(density), flooded_hold.STEEL_FACTOR)

    def _working(self, density: Array, pressure: Array, factor: float) -> CargoWorking:
        height = flooded_hold.cargo_height(pressure, density)
        volume = self._volume(height)
        return CargoWorking(
            density, pressure, height, volume, flooded_hold.permitted_mass(density, volume, factor)
        )

    def _volume(self, height: Array) -> Array:
        """In m3, up to each height above the tank top.

        Above its top the hold is continued at its mean area. Otherwise the factor F would forbid a full hold,
        however strong its bottom.
        """
        floor, top = self.space.levels
        levels = np.minimum(floor + height, top)
        if isinstance(self.space, ShapedHold):
            within = self.space.hold.body.under(UP, levels).volume * self.space.hold.volume_factor
        else:
            within = self.space.partly_filled(levels).volume
        return within * np.maximum(height / (top - floor), 1)

    def worst_density(self, densest: float) -> float:
        """The density from 1.0 t/m3 to `densest` that has the least limit.

        It need not be the greatest: a lighter cargo may reach up to where the hold narrows.
        """
        floor, top = self.space.levels
        levels = np.union1d(np.linspace(floor, top, _HEIGHTS), self.space.notable_levels)
        standing = self.bottom.density_standing(levels[levels > floor] - floor)
        densities = np.unique(np.clip([densest, *standing, LEAST_DENSITY], LEAST_DENSITY, densest))[::-1]
        # Where the limit is the same for many, rounding makes the densest win, rather than noise.
        return float(densities[self.bulk(densities).mass.round(6).argmin()])


@dataclass(frozen=True, eq=False)
class FloodedCargoLimit:
    """One hold's limits in t, on its cargo alone. With `flooded_capacity` and `flooded_max_mass`, the lower counts."""

    hold: Hold
    # None if only the approved mass is given.
    worked: WorkedHold | None
    # Of the bulk cargoes that she may carry, in t/m3.
    densest: float

    @property
    def _approved(self) -> float:
        return self.hold.flooded_max_mass or math.inf

    def of_bulk(self, density: float) -> float:
        """For bulk cargo of one density in t/m3. Under 1.0 only an approved mass limits it; else it is infinite."""
        if self.worked is None or density < LEAST_DENSITY:
            return self._approved
        return min(float(self.worked.bulk(floats(density)).mass[0]), self._approved)

    @cached_property
    def worst_density(self) -> float:
        """The density in t/m3 that sets `of_any_bulk`; NaN if that limit does not depend on the density."""
        if self.worked is None or self.densest < LEAST_DENSITY:
            return math.nan
        return self.worked.worst_density(self.densest)

    @cached_property
    def of_any_bulk(self) -> float:
        """The limit that is safe for every density of bulk cargo that the ship may carry."""
        return self._approved if math.isnan(self.worst_density) else self.of_bulk(self.worst_density)

    @property
    def of_steel(self) -> float:
        """For steel products."""
        if self.worked is None:
            return self._approved
        return min(float(self.worked.steel.mass[0]), self._approved)


def densest_cargo(ship: Ship) -> float:
    """The greatest density of her bulk cargo in t/m3. With no limit of her own, it is that of solid steel."""
    settings = ship.description.hold_mass
    own_limit = ship.description.operation.max_cargo_density
    return operating.most_cargo_density(settings.notation if settings else None, own_limit) or STEEL_DENSITY


@once_per_ship
def flooded_cargo_limits(ship: Ship) -> dict[str, FloodedCargoLimit]:
    """By name, the limits of the holds that give `flooded_capacity` or `flooded_max_mass`."""
    return {
        hold.name: FloodedCargoLimit(hold, _worked(ship, hold), densest_cargo(ship))
        for hold in ship.holds
        if hold.has_flooded_limit
    }


def holds_without_flooded_limit(ship: Ship) -> list[str]:
    """The holds with neither `flooded_capacity` nor `flooded_max_mass`, in a ship that UR S20 may apply to.

    The ship's files do not say whether it has a single side, so that is assumed, except in an ore carrier.
    """
    is_bulk_carrier = is_large_bulk_carrier(ship) and ship.description.kind != ShipKind.ORE_CARRIER
    if not is_bulk_carrier or densest_cargo(ship) < LEAST_DENSITY:
        return []
    return [hold.name for hold in ship.holds if not hold.has_flooded_limit]


@once_per_ship
def is_taken_as_small(ship: Ship) -> bool:
    """Whether she is taken as under 50,000 t deadweight, with a type B freeboard.

    The lower flooding level never permits more cargo, so it also serves where her deadweight is not known.
    """
    try:
        trim = min(ship.hydrostatics.trims or [0.0], key=abs)
        displacement = float(at_drafts(ship, trim, ship.particulars.summer_draft).displacement[0])
    except InputError:
        return True
    return displacement - ship.particulars.lightship.mass < flooded_hold.SMALL_DEADWEIGHT


def _is_foremost(ship: Ship, hold: Hold) -> bool:
    """Whether this is the foremost hold. False unless every hold has a position: that never permits more cargo."""
    fore_ends = {each.name: each.extent[1] for each in ship.holds if each.extent}
    return len(fore_ends) == len(ship.holds) and fore_ends[hold.name] == max(fore_ends.values())


def _worked(ship: Ship, hold: Hold) -> WorkedHold | None:
    if hold.flooded_capacity is None:
        return None
    space, tank_top = _space_and_tank_top(ship, hold)
    depth = ship.particulars.depth
    level = flooded_hold.flooding_level(
        depth, is_foremost=_is_foremost(ship, hold), is_small=is_taken_as_small(ship)
    )
    return WorkedHold(FloodedBottom(hold.flooded_capacity, level, tank_top, depth), space)


def _space_and_tank_top(ship: Ship, hold: Hold) -> tuple[HoldCapacity, float]:
    """What gives the hold's volumes, and the height of its tank top above the baseline in m."""
    if hold.has_shape:
        shaped = ShapedHold(hold)
        return shaped, shaped.levels[0]
    if hold.approved:
        space = hold_capacities(ship)[hold.name]
        first_row = space.partly_filled(floats(space.levels[0]))
        if first_row.volume[0] == 0:
            # A table's levels may start from the tank top or from the baseline. The lower reading is the safe one.
            return space, max(float(np.fmin(space.levels[0], first_row.vcg[0])), 0.0)
    raise InputError(
        f'{ship.file}, holds["{hold.name}"].flooded_capacity: this needs the hold\'s shape, or an approved table '
        'that starts with the empty hold. Give one of them, or give "flooded_max_mass" instead.'
    )
