"""Every drawing of the ship's geometry, with the faults that `check` finds in red."""

from collections.abc import Sequence

from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.documents.drawings.bulkhead_positions import bulkhead_positions
from manualgen.documents.drawings.cross_sections import cross_sections
from manualgen.documents.drawings.faults import Faults
from manualgen.documents.drawings.hull_lines import lines_at_stations, waterlines_plan, windage_profile
from manualgen.documents.drawings.layout import layout_of
from manualgen.documents.drawings.sheet import Scene
from manualgen.documents.drawings.sketches import general_arrangement
from manualgen.ship.ship import Ship


def geometry_drawings(ship: Ship, faults: Sequence[str]) -> list[tuple[Text, list[Chart]]]:
    """Each heading with its drawings, as far as they can be made of a ship that has errors.

    `faults` are the messages of `check`, numbered from 1 in this order.
    """
    layout = layout_of(ship)
    scene = Scene(layout, Faults(ship.folder, faults))
    lines = [lines_at_stations(scene)] if layout.hull or layout.stations else []
    if layout.hull:
        lines.append(waterlines_plan(scene, layout.hull))
    headed = [
        (Text("sketch.arrangement"), general_arrangement(scene)),
        (Text("bulkheads.title"), bulkhead_positions(scene)),
        (Text("sketch.hull"), [*lines, *windage_profile(scene)]),
        (Text("sketch.cross_sections"), cross_sections(scene)),
    ]
    return [(heading, charts) for heading, charts in headed if charts]
