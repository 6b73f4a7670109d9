"""Tank capacities, sounding tables and free-surface moments."""

import numpy as np

from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.errors import MissingInput
from manualgen.loading.deadweight import GROUPS
from manualgen.loading.tank_capacity import TankCapacity, tank_capacities
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.axes import Axes
from manualgen.tables.glossary import numbers, words


def in_order(ship: Ship) -> list[TankCapacity]:
    """By contents; a tank's number on the drawings is its place in this list."""
    if not ship.tanks:
        raise MissingInput(f"{ship.file}: there are no [[tanks]].")
    return sorted(tank_capacities(ship).values(), key=lambda tank: GROUPS.index(tank.tank.contents))


@once_per_ship
def tanks(ship: Ship, axes: Axes) -> Table:
    listed = in_order(ship)
    return Table(
        "tanks",
        (
            numbers("number", np.arange(len(listed)) + 1),
            words("tank", [tank.name for tank in listed]),
            words("contents", [tank.tank.contents for tank in listed], "group"),
            numbers("density", [tank.density for tank in listed]),
            numbers("volume", [tank.capacity for tank in listed]),
            numbers("item_mass", [tank.full_mass for tank in listed], name_in_csv="mass"),
            numbers("lcg", [ship.x_as_written(tank.full.lcg[0]) for tank in listed]),
            numbers("tcg", [tank.full.tcg[0] for tank in listed]),
            numbers("vcg", [tank.full.vcg[0] for tank in listed]),
            numbers("fsm", [tank.greatest_moment for tank in listed], "up"),
            words("small", ["yes" if tank.is_small else "no" for tank in listed], "common"),
        ),
        axes=("number", "tank"),
        notes=(Text("note.free_surfaces"),),
    )
