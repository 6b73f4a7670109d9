"""The movable bulkheads in the manuals: where they can stand, and where they stand in one condition."""

import math

from manualgen.base.numeric import floats
from manualgen.content.document import Block, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.drawings.bulkhead_positions import bulkhead_positions
from manualgen.documents.drawings.layout import sound_layout
from manualgen.documents.drawings.sheet import Scene
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship
from manualgen.tables.cargo_spaces import compartment_table
from manualgen.tables.glossary import records


def where_bulkheads_stand(ship: Ship, condition: Condition) -> list[Block]:
    """A line that gives the place of each movable bulkhead; none for a ship that has none."""
    places = tuple(
        Text("bulkheads.at", name=each.name, position=condition.bulkheads[each.name])
        if each.name in condition.bulkheads
        else Text("bulkheads.stowed" if each.stowed else "bulkheads.ashore", name=each.name)
        for each in ship.description.bulkheads
    )
    return [Prose(Text("bulkheads.places", names=places))] if places else []


def _weights(ship: Ship) -> Table:
    rows = []
    for each in ship.description.bulkheads:
        ends = (each.stowed.aft, each.stowed.fore) if each.stowed else (math.nan, math.nan)
        rows.append((each.name, each.mass, each.vcg, *ship.x_as_written(floats(ends))))
    return records("bulkheads", "item item_mass vcg aft fore", rows)


def bulkhead_sections(ship: Ship) -> list[Section]:
    """The bulkheads, a drawing of their positions, and the compartments that they make; none without positions."""
    if not any(hold.positions for hold in ship.holds):
        return []
    blocks = (
        Prose(Text("bulkheads.about")),
        *bulkhead_positions(Scene(sound_layout(ship))),
        Prose(Text("bulkheads.weights"), "note"),
        _weights(ship),
        compartment_table(ship),
    )
    return [Section(Text("bulkheads.title"), blocks)]
