"""The working behind the heeling moment of a filled hold or compartment."""

from dataclasses import replace

from manualgen.base.errors import InputError, suggest
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.content.translated import name_among
from manualgen.documents.holds.hold_volumes import workings
from manualgen.ship.ship import Ship
from manualgen.spaces.compartments import compartments
from manualgen.spaces.hold_capacity import ApprovedHold, ShapedHold
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table


def bounds(ship: Ship, name: str) -> list[Block]:
    """Where the named hold or compartment lies, and the bulkheads that it needs."""
    space = compartments(ship)[name]
    blocks: list[Block] = []
    if space.extent:
        (aft, fore), (floor, top) = map(ship.x_as_written, space.extent), space.heights
        blocks.append(Prose(Text("explain.space", aft=aft, fore=fore, floor=floor, top=top)))
    if space.bounded_by:
        blocks.append(Prose(Text("explain.bounded_by", names=space.bounded_by)))
    return blocks


def approved_source(ship: Ship, capacity: ApprovedHold) -> list[Block]:
    """That the figures are approved ones, and how those of several bays are joined."""
    hold = compartments(ship)[capacity.hold.name].hold
    has_bays = any(each.name == hold and each.approved and each.approved.bays for each in ship.holds)
    return [
        Prose(Text("explain.from_approved_table")),
        *([Prose(Text("explain.from_bays"))] if has_bays else []),
    ]


def filled_hold_sections(ship: Ship, axes: Axes, hold: str | None) -> list[Section]:
    """What bounds the space, its voids and their shift, and its rows of the table of filled holds."""
    table = named_table(ship, "filled-holds", axes)
    names = list(dict.fromkeys(table["hold"]))
    if not hold:
        raise InputError(f"explain needs --hold for this table: one of {', '.join(names)}.")
    if (name := name_among(hold, names)) not in names:
        raise InputError(f'--hold: there is no filled hold or compartment "{hold}". {suggest(hold, names)}')
    space = compartments(ship)[name]
    blocks = bounds(ship, name)
    if isinstance(space.capacity, ShapedHold):
        blocks += [replace(each, new_page=False) for each in workings(ship, space.capacity)]
        if space.capacity.lacks_cover_void:
            blocks.append(Prose(Text("unchecked.no_cover_void", names=(name,)), "warning"))
    elif isinstance(space.capacity, ApprovedHold):
        blocks += approved_source(ship, space.capacity)
    result = table.take(table["hold"] == name), Prose(Text("explain.filled_use"), "note")
    return [
        Section(Text("hold_mass.single", name=name), tuple(blocks)),
        Section(Text("explain.result_title"), result),
    ]
