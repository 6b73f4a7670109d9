"""The page on the cargo that each hold may carry flooded (IACS UR S20)."""

from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.limits.flooded_cargo import densest_cargo, flooded_cargo_limits, is_taken_as_small
from manualgen.rules.flooded_hold import LEAST_DENSITY
from manualgen.ship.ship import Ship
from manualgen.tables.flooded_cargo import flooded_cargo_table, flooded_cargo_working


def _assumptions(ship: Ship) -> list[Text]:
    texts = [
        Text("flooded_cargo.method"),
        Text("flooded_cargo.level_small" if is_taken_as_small(ship) else "flooded_cargo.level_large"),
    ]
    densest = densest_cargo(ship)
    if densest >= LEAST_DENSITY:
        texts.append(Text("flooded_cargo.densities", densest=densest))
        if not ship.description.operation.max_cargo_density:
            texts.append(Text("flooded_cargo.no_greatest_density"))
    return texts


def flooded_cargo_sections(ship: Ship) -> tuple[Section, ...]:
    """The section with the limits, what they assume and their working; none if no hold gives such a limit."""
    limits = flooded_cargo_limits(ship).values()
    if not limits:
        return ()
    blocks: list[Block] = [Prose(Text("flooded_cargo.use")), flooded_cargo_table(ship)]
    if any(limit.hold.flooded_max_mass for limit in limits):
        blocks.append(Prose(Text("flooded_cargo.approved"), "note"))
    if any(limit.worked for limit in limits):
        blocks += [*(Prose(text, "note") for text in _assumptions(ship)), flooded_cargo_working(ship)]
    return (Section(Text("flooded_cargo.title"), tuple(blocks)),)
