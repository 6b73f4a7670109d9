"""The profile of each hold in which a movable bulkhead can stand."""

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.chart import Chart, Tag
from manualgen.content.text import Text
from manualgen.documents.drawings.outlines import PROFILE, rectangle
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.documents.drawings.sketches import hold_outlines
from manualgen.ship.bulkheads import HOLD_ENDS


def bulkhead_positions(scene: Scene) -> list[Chart]:
    """A drawing for each hold that has positions, with the words that make the names of its compartments."""
    outlines = hold_outlines(scene.ship, PROFILE)
    charts = []
    for hold in scene.layout.holds:
        if not (hold.positions and hold.name in outlines):
            continue
        x, z = outlines[hold.name]
        low, high = float(z.min()), float(z.max())
        margin = 0.06 * float(np.ptp(x)), 0.1 * (high - low)
        bounds = [[x.min() - margin[0], 0, low - margin[1]], [x.max() + margin[0], 0, high + 4 * margin[1]]]
        sheet = Sheet(scene, PROFILE, own_bounds=floats(bounds))
        sheet.outline((x, z), "solid", fault=scene.faults.of("hold", hold.name))
        places = dict(zip(HOLD_ENDS, (float(x.min()), float(x.max()))))
        for each in hold.positions:
            sheet.area(rectangle(each.aft, each.fore, low, high), "dark", Text("bulkheads.position"))
            places[each.name] = (each.aft + each.fore) / 2
        sheet.tags += [Tag(name, at, high + 2 * margin[1]) for name, at in places.items()]
        charts.append(sheet.chart(Text("bulkheads.drawing", name=hold.name), height_mm=60))
    return charts
