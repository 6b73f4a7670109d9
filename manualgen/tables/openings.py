"""The openings through which the ship can flood."""

from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import refuse_opening_slips
from manualgen.loading.results import Flooded
from manualgen.ship.ship import Ship
from manualgen.tables.glossary import records


def openings_table(ship: Ship) -> Table:
    """Each opening's position in m, and whether it is weathertight."""
    refuse_opening_slips(ship)
    rows = [
        (
            each.name,
            ship.x_as_written(each.x),
            each.y,
            each.z,
            Text("common.yes" if each.weathertight else "common.no"),
        )
        for each in ship.description.openings
    ]
    return records("openings", "opening x y z weathertight", rows)


def opening_heights(ship: Ship, case: Flooded) -> Table:
    """Each opening's position, and its height above the final waterline of a flooded condition, in m."""
    rows = [
        (each.name, ship.x_as_written(each.x), each.y, each.z, height)
        for each, height in zip(case.openings, case.opening_heights)
    ]
    return records("openings", "opening x y z opening_height", rows)
