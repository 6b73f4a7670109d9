"""The sounding tables of the loading manual: one for each tank."""

from dataclasses import replace

from manualgen.content.document import Block, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.documents.kit.common import lines
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.catalogue import named_table
from manualgen.tables.tanks import sounded_tanks

# In m. A pipe whose foot is no higher than this is at the tank's lowest point.
_AT_LOWEST_POINT = 0.005


def sounding_tables(ship: Ship) -> list[Block]:
    """The notes on their use, and then a section for each tank or pair of tanks."""
    tanks = sounded_tanks(ship)
    notes = [Text("loading_manual.soundings_note")]
    if any(tank.tank.pipe is not None for tank in tanks):
        notes.append(Text("loading_manual.soundings_by_trim"))
    if any(tank.tank.pipe is None for tank in tanks):
        notes.append(Text("loading_manual.soundings_trim"))
    sections = (
        Section(Text("loading_manual.sounded_tank", name=tank.tank.name), _blocks(ship, tank))
        for tank in tanks
    )
    return [Prose(lines(notes), "note"), *sections]


def _blocks(ship: Ship, tank: TankCapacity) -> tuple[Block, ...]:
    table = named_table(ship, "soundings").part("tank", tank.tank.name)
    if tank.tank.pipe is None:
        return (table,)
    notes = [Text("loading_manual.pipe", x=ship.x_as_written(tank.tank.pipe))]
    if tank.pipe_foot > _AT_LOWEST_POINT:
        notes.append(Text("loading_manual.pipe_foot", height=tank.pipe_foot))
    # The trims stand beside the figures for even keel, which saves a second table of the same length.
    by_trim = named_table(ship, "soundings-by-trim").part("tank", tank.tank.name)
    volumes = [_volumes_at(by_trim, trim) for trim in by_trim.distinct("trim")]
    return Prose(lines(notes), "note"), replace(table, columns=(*table.without("volume").columns, *volumes))


def _volumes_at(by_trim: Table, trim: float) -> Column:
    volumes = by_trim.part("trim", trim).column("volume")
    return replace(
        volumes, name=f"volume at {trim:g}", heading=Text("loading_manual.volume_at_trim", trim=trim)
    )
