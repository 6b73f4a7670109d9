"""The movable bulkheads in the manuals: where they can stand, and where they stand in one condition."""

from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.drawings.bulkhead_positions import bulkhead_positions
from manualgen.documents.drawings.layout import sound_layout
from manualgen.documents.drawings.sheet import Scene
from manualgen.ship.condition import Condition
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import capacity_left, compartments, percent_taken, taken_by_stowed
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.cargo_spaces import bulkhead_weights, compartment_table


def where_bulkheads_stand(ship: Ship, condition: Condition) -> list[Block]:
    """A line that gives the place of each movable bulkhead; none for a ship that has none."""
    places = tuple(
        Text("bulkheads.at", name=each.name, position=condition.bulkheads[each.name])
        if each.name in condition.bulkheads
        else Text("bulkheads.stowed" if each.stowed else "bulkheads.ashore", name=each.name)
        for each in ship.description.bulkheads
    )
    return [Prose(Text("bulkheads.places", names=places))] if places else []


def stowed_bulkhead_notes(ship: Ship, name: str) -> list[Block]:
    """For each bulkhead that can be stowed in a compartment: how to correct that compartment's tables for it."""
    space, bulkheads = compartments(ship)[name], ship.description.bulkheads
    if len(space.bounded_by) == len(bulkheads):
        return []
    notes: list[Block] = []
    for each in bulkheads:
        in_use = {other.name: "" for other in bulkheads if other is not each}
        for aft, fore in taken_by_stowed(ship, name, in_use):
            volume = space.capacity.capacity - capacity_left(ship, name, in_use).capacity
            text = Text(
                "bulkheads.takes_room",
                name=each.name,
                hold=name,
                volume=volume,
                percent=percent_taken(ship, name, in_use),
                x=ship.x_as_written((aft + fore) / 2),
            )
            notes.append(Prose(text))
    return notes


def bulkhead_sections(ship: Ship) -> list[Section]:
    """The bulkheads, a drawing of their positions, and the compartments that they make; none without positions."""
    if not any(hold.positions for hold in ship.holds):
        return []
    blocks: tuple[Block, ...] = (
        Prose(Text("bulkheads.about")),
        *bulkhead_positions(Scene(sound_layout(ship))),
        Prose(Text("bulkheads.weights"), "note"),
        bulkhead_weights(ship),
        Prose(Text("bulkheads.compartments"), "note"),
        compartment_table(ship),
        *(note for name in hold_capacities(ship) for note in stowed_bulkhead_notes(ship, name)),
    )
    return [Section(Text("bulkheads.title"), blocks)]
