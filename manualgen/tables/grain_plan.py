"""What each hold carries, as the grain loading plan lists it."""

import math

from manualgen.base.numeric import floats
from manualgen.content.table import Table
from manualgen.content.text import Label, Text
from manualgen.loading.deadweight import Item
from manualgen.loading.results import Assessment
from manualgen.ship.condition import Filling
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartment_capacities, compartments, spaces_made
from manualgen.tables.forms import blank_table, hold_labels
from manualgen.tables.glossary import records

_COLUMNS = "hold filling item_mass stowage_factor grain_depth ullage"
FILLED = (Filling.TRIMMED, Filling.UNTRIMMED)


def stowage(result: Assessment) -> list[Item]:
    """The cargo in each hold that has any."""
    return [item for item in result.items if item.group == Group.CARGO]


def depth_and_ullage(ship: Ship, item: Item) -> tuple[float, float]:
    """The depth of grain and the ullage in m in a partly filled hold; NaN for any other hold.

    The depth is also NaN if the hold's table of volumes starts above the tank top.
    """
    if item.filling in (*FILLED, Filling.BULK):
        return math.nan, math.nan
    hold = compartment_capacities(ship)[item.name]
    bottom, top = hold.levels
    starts_empty = hold.partly_filled(floats(bottom)).volume[0] < 0.01
    return item.level - bottom if starts_empty else math.nan, top - item.level


def spaces_in(ship: Ship, result: Assessment) -> list[str]:
    """The names of the holds, with its compartments in place of each that the condition divides."""
    loaded = [compartments(ship)[item.name] for item in stowage(result)]
    if not result.condition.bulkheads and all(each.is_whole for each in loaded):
        return [hold.name for hold in ship.holds]
    made = spaces_made(ship, result.condition.bulkheads).values()
    empty = [each for each in made if not any(map(each.overlaps, loaded))]
    spaces = [each for each in compartments(ship).values() if each in (*loaded, *empty)]
    return [
        name
        for hold in ship.holds
        for name in [each.name for each in spaces if each.hold == hold.name] or [hold.name]
    ]


def stowage_table(ship: Ship, result: Assessment) -> Table:
    """A row for each parcel of grain, from the lowest in each hold, and for each empty hold."""
    by_hold = {item.name: item for item in stowage(result)}
    rows: list[tuple[Label | float, ...]] = []
    for name in spaces_in(ship, result):
        if item := by_hold.get(name):
            filling = Text(f"filling.{item.filling}")
            *lower, top = item.parcels
            # The filling, the depth and the ullage are those of the whole hold, and stand beside its top parcel.
            rows += [(name, "", each.mass, each.stowage_factor, math.nan, math.nan) for each in lower]
            rows.append((name, filling, top.mass, top.stowage_factor, *depth_and_ullage(ship, item)))
        else:
            rows.append((name, Text("filling.empty"), *[math.nan] * 4))
    return records("grain-plan", _COLUMNS, rows)


def blank_stowage_table(ship: Ship) -> Table:
    """The `stowage_table` to be filled in for a voyage."""
    return blank_table("form-plan", _COLUMNS, hold_labels(ship))
