"""A section through each hold, with its hatch, its voids, and the tanks round it."""

import numpy as np

from manualgen.base.numeric import floats
from manualgen.content.chart import Chart, Shape
from manualgen.content.text import Text
from manualgen.documents.drawings.hold_drawings import (
    across_strip,
    all_round,
    deck_lines,
    surface_before_shift,
)
from manualgen.documents.drawings.outlines import SECTION, Polygon, as_lines, cross_cut, joined, rectangle
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.documents.drawings.sketches import add_openings, add_tanks, add_waterlines
from manualgen.ship.hatch import Hatch
from manualgen.ship.hold import Hold
from manualgen.spaces.strips import parts, strips


def _ship_at(scene: Scene, x: float) -> Sheet:
    """A sheet with the hull at x. What stays white in it is neither hold nor tank."""
    sheet = Sheet(scene, SECTION)
    given = scene.ship.particulars
    if hull := scene.layout.hull:
        sheet.line(as_lines(hull.section(x)), "solid")
    else:
        outline = rectangle(-given.breadth / 2, given.breadth / 2, 0, given.depth)
        sheet.outline(outline, "dotted", Text("sketch.main_dimensions"))
    add_waterlines(sheet)
    return sheet


def _add_tanks_at(sheet: Sheet, x: float) -> None:
    add_tanks(sheet, {tank: cross_cut(tank.body, x) for tank in sheet.scene.layout.tanks if tank.body})


def _upright(y: float, bottom: float, top: float) -> Polygon:
    return np.full(2, y), floats([bottom, top])


def _add_hatch(sheet: Sheet, hatch: Hatch, side: float, deck: float) -> None:
    """The hatchway of this half-breadth above a deck at this height, and its side girders."""
    sheet.shapes.append(Shape("", *rectangle(-side, side, deck, hatch.coaming_top), "cargo", outlined=False))
    y = floats([-side, -side, side, side])
    z = floats([hatch.side_girder_bottom, hatch.coaming_top, hatch.coaming_top, hatch.side_girder_bottom])
    sheet.line((y, z), "solid")


def _add_voids(sheet: Sheet, hold: Hold, hatch: Hatch, x: float) -> None:
    """The voids over the grain in the filled and trimmed hold, before it shifts."""
    part = next(part for part in parts(hold) if part.kind == "hatch" and part.hatch is hatch)
    strip = min(strips(hold, part), key=lambda strip: abs(strip.aft + strip.fore - 2 * x))
    y = across_strip(strip)
    top = strip.outline.top(y)
    surface = np.fmin(surface_before_shift(strip, y), top)
    if np.nanmax(top - surface) > 0:
        void = np.append(y, y[::-1]), np.append(top, surface[::-1])
        sheet.shapes.append(Shape(Text("sketch.void"), *void, "dark", outlined=False))


def _through_hold(scene: Scene, hold: Hold) -> Chart:
    """At the middle of its longest hatch, or else of the hold."""
    shape = hold.shape
    aft, fore = float(shape.x.min()), float(shape.x.max())
    hatch = max(hold.hatch, key=lambda hatch: hatch.fore - hatch.aft, default=None)
    x = float(np.clip((hatch.aft + hatch.fore if hatch else aft + fore) / 2, aft, fore))
    sheet = _ship_at(scene, x)
    fault = scene.faults.of("hold", hold.name)
    y, z = (shape.outline_at(x) if fore > aft else all_round(hold, shape.outlines[0])).T
    half = hatch.breadth_at(x) / 2 if hatch else -np.inf
    if hatch:
        # Drawn from well down in the hold, which then covers it up to the deck, with its camber.
        _add_hatch(sheet, hatch, half, float(z.mean()))
    sheet.area((y, z), "cargo", Text("sketch.hold"), fault)
    if fault:
        # The slip may be in any of the sections, and half of it or none would show at x.
        typed = [all_round(hold, outline) for outline in shape.outlines]
        sheet.line(joined([(each[:, 0], each[:, 1]) for each in typed]), colour="fault")
    if hatch and fault:
        sheet.outline(rectangle(-half, half, z.max(), hatch.coaming_top), fault=fault)
    elif hatch and scene.layout.sound_holds:
        _add_voids(sheet, hold, hatch, x)
    girders = [each for each in hold.girders if each.y > half]
    members = [_upright(side * each.y, each.bottom, z.max()) for each in girders for side in (-1, 1)]
    for wall in hold.all_divisions:
        start, end = wall.ends(aft, fore)
        if start <= x <= end:
            members.append(_upright(wall.y, wall.bottom, wall.top))
    if hold.decks and not fault:
        members += deck_lines(hold, x)
    sheet.line(joined(members), "solid")
    _add_tanks_at(sheet, x)
    add_openings(sheet, [each for each in scene.ship.description.openings if aft <= each.x <= fore])
    return sheet.chart(
        Text("sketch.hold_section", name=hold.name, x=scene.ship.x_as_written(x)), half_width=True
    )


def cross_sections(scene: Scene) -> list[Chart]:
    """A section through each hold that has a shape. With no such hold, one amidships if there is a hull."""
    charts = [_through_hold(scene, hold) for hold in scene.layout.holds if hold.has_shape]
    if charts or not scene.layout.hull:
        return charts
    x = scene.ship.particulars.length_bp / 2
    sheet = _ship_at(scene, x)
    _add_tanks_at(sheet, x)
    return [sheet.chart(Text("sketch.midship_section"), half_width=True)]
