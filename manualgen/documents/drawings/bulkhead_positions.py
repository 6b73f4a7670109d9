"""The profile of each hold in which a movable bulkhead can stand."""

from manualgen.base.numeric import floats
from manualgen.content.chart import Chart, Tag
from manualgen.content.text import Text
from manualgen.documents.drawings.outlines import PROFILE, rectangle
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.documents.drawings.sketches import hold_outlines
from manualgen.ship.bulkheads import HOLD_ENDS

# From the top of the hold to the middle of a name, as a share of the hold's length, which sets the scale.
_ABOVE = 0.025


def bulkhead_positions(scene: Scene) -> list[Chart]:
    """A drawing for each hold that has positions, with the words that make the names of its compartments."""
    outlines = hold_outlines(scene.ship, PROFILE)
    charts = []
    for hold in scene.layout.holds:
        if not (hold.positions and hold.name in outlines):
            continue
        x, z = outlines[hold.name]
        low, high = float(z.min()), float(z.max())
        sheet = Sheet(scene, PROFILE)
        sheet.outline((x, z), "solid", fault=scene.faults.of("hold", hold.name))
        places = dict(zip(HOLD_ENDS, (float(x.min()), float(x.max()))))
        for each in hold.positions:
            sheet.area(rectangle(each.aft, each.fore, low, high), "medium", Text("bulkheads.position"))
            places[each.name] = (each.aft + each.fore) / 2
        # A bar is narrower than its name, so the names stand above the hold. A line of no length draws nothing, and
        # makes the frame reach over them.
        above = _ABOVE * float(x.max() - x.min())
        sheet.tags += [Tag(name, at, high + above) for name, at in places.items()]
        sheet.line((x[[0, 0]], floats([high + 2 * above] * 2)))
        charts.append(sheet.chart(Text("bulkheads.drawing", name=hold.name), height_mm=55))
    return charts
