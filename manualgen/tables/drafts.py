"""Level-trim tables for reading drafts: the deadweight scale, and the change of drafts for 100 t."""

import numpy as np

from manualgen.errors import MissingInput, OutsideTables
from manualgen.loading.tank_capacity import tank_capacities
from manualgen.numeric import Array
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_drafts


def level_waterlines(ship: Ship, drafts: Array) -> Waterlines:
    try:
        return at_drafts(ship, 0.0, drafts)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def level_span(ship: Ship) -> tuple[float, float]:
    try:
        return ship.hydrostatics.span(0.0)
    except OutsideTables as error:
        raise MissingInput(str(error)) from None


def tpc(water: Waterlines) -> Array:
    """From the displacement's own steps, where the table has none."""
    if "tpc" in water.ship.hydrostatics.names:
        return water.value("hydrostatics", "tpc")
    low, high = (np.clip(water.draft + step, *level_span(water.ship)) for step in (-0.1, 0.1))
    return (at_drafts(water.ship, 0.0, high).displacement - at_drafts(water.ship, 0.0, low).displacement) / (
        100 * (high - low)
    )


def spaces(ship: Ship) -> dict[str, float]:
    """Each hold and tank, with where its centre is."""
    holds = {
        hold.name: float(hold.body.centre[0]) if hold.given_sections else sum(hold.extent) / 2
        for hold in ship.holds
        if hold.extent
    }
    return holds | {
        name: float(tank.full.lcg[0]) for name, tank in tank_capacities(ship).items() if not tank.tank.hold
    }
