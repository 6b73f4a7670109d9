"""Shear and bending with one hold open to the sea (IACS UR S17)."""

import math
from collections.abc import Sequence

import numpy as np

from manualgen.base.numeric import Array
from manualgen.loading.deadweight import Item, total
from manualgen.loading.results import Assessment, runs_out
from manualgen.loading.shear_correction import mass_inside
from manualgen.loading.strength import HullGirderLoads, LostArea, girder, section_areas
from manualgen.loading.weight_curve import items_aft_of
from manualgen.rules import hull_girder
from manualgen.ship.girder import Bonjean, StrengthCase, bonjean_of
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.compartments import compartments

# A hold's section areas are tabulated at this many even stations and heights, and at the heights of its corners.
_HOLD_GRID = 41
_MOST_CORNERS = 60
# In m. A section that lies exactly in a bulkhead may have no area, so it is taken this far inside.
_INSIDE_BULKHEAD = 1e-6
# In m. It stands in for the height of a stow whose centre is on the floor.
_THINNEST_STOW = 0.01


def flooded_loads(ship: Ship, intact: Assessment, hold: Hold) -> tuple[HullGirderLoads, float]:
    """The loads of the upright ship, and the permeability of the hold's cargo that gives them; NaN with no cargo.

    Where the permeability is in doubt, the lowest and the highest are tried, and the worse counts. The loads are
    nearly linear in it, so none between can be worse. Raises OutsideTables as `girder` does.
    """
    items = [item for item in intact.items if not runs_out(item, hold.name)]
    inside = [item for item in items if mass_inside(ship, item, hold.name)]
    trials = []
    for permeability in _permeabilities(ship, intact, hold.name, inside):
        lost = _flooded_area(ship, hold, inside, permeability)
        trials.append((girder(ship, items, intact.floating, StrengthCase.FLOODED, lost), permeability))
    return max(trials, key=lambda trial: _severity(trial[0]))


def _severity(loads: HullGirderLoads) -> float:
    """The greatest percentage of a limit; without limits, the greatest bending moment."""
    if loads.limits is None:
        return float(np.abs(loads.bending).max())
    return max(loads.greatest("shear"), loads.greatest("bending"))


def _permeabilities(ship: Ship, intact: Assessment, hold: str, inside: Sequence[Item]) -> list[float]:
    """Those to try for the bulk cargo. With weights alone it is that of steel, and with nothing NaN."""
    values = [
        value
        for cargo in intact.condition.cargo
        if cargo.mass != 0 and compartments(ship)[cargo.hold].hold == hold
        for value in hull_girder.permeability_range(cargo.stowage_factor, cargo.permeability)
    ]
    if not values:
        return [0.0 if inside else math.nan]
    return sorted({min(values), max(values)})


def _flooded_area(ship: Ship, hold: Hold, inside: Sequence[Item], permeability: float) -> LostArea:
    """A function that gives the area in m2 that the sea fills at each position, from the draft there (UR S17.3).

        A = 0.95 (A_wet - A_cargo) + p A_cargo

    A_wet is the hold's section under the waterline, less the steel in it. A_cargo is the part of that under the level
    of the bulk cargo, and p the cargo's permeability.

    A weight is taken as solid steel: its area is its mass per metre over 7.85 t/m3, times the share of its height
    that is under water. No cargo is denser, so none lets in more water; and with less water the ship is nearer to the
    intact condition, which is checked too.
    """
    hold_areas = _section_areas(ship, hold.name)
    cargo = [item for item in inside if item.group == Group.CARGO]
    steel = [item for item in inside if item.group == Group.WEIGHTS]
    bottom, top = _heights_of_stow(hold, steel)

    def wet_part(item: Item, x: Array, draft: Array) -> Array:
        area = section_areas(hold_areas, x, np.minimum(draft, item.level))
        space = compartments(ship)[item.name]
        if space.is_whole or not space.extent:
            return area
        under_floor = section_areas(hold_areas, x, np.minimum(draft, space.heights[0]))
        return np.where((x >= space.extent[0]) & (x <= space.extent[1]), area - under_floor, 0.0)

    def flooded_area(x: Array, draft: Array) -> Array:
        wet_area = section_areas(hold_areas, x, draft)
        if steel:
            under_water = np.clip((draft - bottom) / (top - bottom), 0, 1)
            steel_area = under_water * _mass_per_metre(steel, x) / hull_girder.STEEL_DENSITY
            wet_area = np.maximum(wet_area - steel_area, 0)
        if not cargo:
            return hull_girder.flooded_area(wet_area, np.zeros(1), 0.0)
        wet_cargo_area = sum((wet_part(item, x, draft) for item in cargo), np.zeros(1))
        return hull_girder.flooded_area(wet_area, np.minimum(wet_cargo_area, wet_area), permeability)

    return flooded_area


def _heights_of_stow(hold: Hold, weights: Sequence[Item]) -> tuple[float, float]:
    """The bottom and the top, in m, of the tallest stow in the hold that has the VCG of these weights."""
    floor, deck = hold.shape.body.bounds[:, 2]
    vcg = total(weights).vcg
    half_height = max(min(vcg - floor, deck - vcg), _THINNEST_STOW)
    return vcg - half_height, vcg + half_height


def _mass_per_metre(items: Sequence[Item], x: Array) -> Array:
    """In t/m: the mean over the stretch that is nearest to each position, so that it adds up to their whole mass."""
    edges = np.concatenate([x[:1], (x[:-1] + x[1:]) / 2, x[-1:]])
    return np.diff(items_aft_of(items, edges)[0]) / np.maximum(np.diff(edges), _INSIDE_BULKHEAD)


@once_per_ship
def _section_areas(ship: Ship, name: str) -> Bonjean:
    """Bonjean curves of a hold, up to the deck."""
    hold = next(hold for hold in ship.holds if hold.name == name)
    (aft, _, bottom), (fore, _, deck) = hold.shape.body.bounds
    corner_heights = np.unique(hold.shape.body.vertices[:, 2].round(6))[:_MOST_CORNERS]
    heights = np.union1d(np.linspace(bottom, deck, _HOLD_GRID), corner_heights)
    stations = np.linspace(aft + _INSIDE_BULKHEAD, fore - _INSIDE_BULKHEAD, _HOLD_GRID)
    return bonjean_of(name, hold.under_deck, stations, heights)
