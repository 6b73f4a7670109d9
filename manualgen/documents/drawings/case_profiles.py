"""The profile of the ship with the deck cargo of one case."""

from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.documents.drawings.outlines import PROFILE, rectangle
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.ship.case import Case, Timber


def case_profile(scene: Scene, case: Case) -> Chart:
    """Each stack and the timber, from the deck to its top, over the hatch coamings."""
    depth, bounds = scene.ship.particulars.depth, scene.bounds
    if bounds is not None:
        bounds = bounds.copy()
        bounds[1, 2] = max([bounds[1, 2], *(1.1 * each.top for each in case.outline)])
    sheet = Sheet(scene, PROFILE, bounds)
    sheet.outline(scene.layout.hull_outlines[PROFILE], "solid")
    for each in case.outline:
        side = rectangle(each.aft, each.fore, depth, each.top)
        if isinstance(each, Timber):
            sheet.area(side, "medium", Text("cases.timber_drawn"))
        else:
            sheet.area(side, "light", Text("cases.stack_drawn"))
        sheet.outline(side)
        sheet.tag(Text("cases.top_drawn", top=each.top), side)
    for hold in scene.layout.holds:
        for hatch in hold.hatch:
            sheet.outline(rectangle(hatch.aft, hatch.fore, depth, hatch.coaming_top))
    return sheet.chart(Text("cases.title", name=case.name))
