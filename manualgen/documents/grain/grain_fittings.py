"""The grain manual's sections on securing a slack surface, and on the loads on divisions."""

from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.kit.common import remarks
from manualgen.ship.ship import Ship
from manualgen.tables.grain_fittings import BOARD_SPAN, division_loads, overstowing


def securing_section(ship: Ship) -> Section:
    """The three ways of Grain Code A 16 to A 18, with the depth of overstowing in each hold."""
    blocks: list[Block] = [Prose(Text("fittings.securing")), Prose(Text("fittings.methods"), "bullets")]
    if ship.holds:
        depths = overstowing(ship)
        blocks += [Prose(Text("fittings.depths")), *remarks(depths), depths]
    return Section(Text("fittings.securing_title"), tuple(blocks))


def division_sections(ship: Ship) -> list[Section]:
    """The loads of Grain Code A 13; nothing if the ship has no division."""
    loads = division_loads(ship)
    if loads is None:
        return []
    basis = Prose(Text("fittings.divisions", span=BOARD_SPAN))
    return [Section(Text("fittings.divisions_title"), (basis, *remarks(loads), loads))]
