"""The sounding tables of the loading manual: one for each tank."""

from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.kit.common import lines
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import TankCapacity
from manualgen.tables.tanks import printed_soundings, sounded_tanks

# In m. A pipe whose foot is no higher than this is at the tank's lowest point.
_AT_LOWEST_POINT = 0.005


def sounding_tables(ship: Ship) -> list[Block]:
    """The notes on their use, and then a section for each tank or pair of tanks."""
    tanks = sounded_tanks(ship)
    notes = [Text("loading_manual.soundings_note")]
    if any(tank.tank.pipe is not None for tank in tanks):
        by = Text(f"convention.{ship.description.conventions.trim_positive}")
        notes.append(Text("loading_manual.soundings_by_trim", by=by))
    if any(tank.tank.pipe is None for tank in tanks):
        notes.append(Text("loading_manual.soundings_trim"))
    sections = (
        Section(Text("loading_manual.sounded_tank", name=tank.tank.name), _blocks(ship, tank))
        for tank in tanks
    )
    return [Prose(lines(notes), "note"), *sections]


def _blocks(ship: Ship, tank: TankCapacity) -> tuple[Block, ...]:
    table = printed_soundings(ship, tank)
    if tank.tank.pipe is None:
        return (table,)
    notes = [Text("loading_manual.pipe", x=ship.x_as_written(tank.tank.pipe))]
    if tank.pipe_foot > _AT_LOWEST_POINT:
        notes.append(Text("loading_manual.pipe_foot", height=tank.pipe_foot))
    return Prose(lines(notes), "note"), table
