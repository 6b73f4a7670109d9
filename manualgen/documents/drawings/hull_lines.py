"""The lines of the hull, with the points that were typed; and the side profile that the wind acts on."""

import numpy as np

from manualgen.base.numeric import Array, floats, multiples, round_step
from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.documents.drawings.layout import TypedPoint, reader_of, sound_hull_layout, unless_refused
from manualgen.documents.drawings.outlines import (
    PLAN,
    PROFILE,
    SECTION,
    Polygon,
    as_lines,
    closed,
    joined,
    level_cut,
)
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.documents.drawings.sketches import add_waterlines
from manualgen.geometry.body import Body
from manualgen.inputs.hull import typed_profile
from manualgen.ship.ship import Ship


def _starboard_half(hull: Body, x: float) -> Polygon:
    aft, fore = hull.bounds[:, 0]
    edges = hull.section(float(np.clip(x, aft + 1e-6, fore - 1e-6)))
    y, z = as_lines(edges[:, edges[..., 0].max(axis=0) > 1e-9])
    return np.maximum(y, 0), z


def lines_at_stations(scene: Scene) -> Chart:
    """The body plan, with the afterbody on the left: at the stations that were typed, or at twenty-one of a mesh."""
    layout, given = scene.layout, scene.ship.particulars
    settings = scene.ship.description.hull

    def side(x: float) -> int:
        return 1 if x >= given.length_bp / 2 else -1

    lines: list[tuple[float, Polygon]] = [(each.x, (*each.points.T,)) for each in layout.stations]
    if settings and settings.faired and layout.sound_hull:
        lines = [(x, _starboard_half(layout.sound_hull, x)) for x, _ in lines]
    elif layout.hull and not lines:
        lines = [(x, _starboard_half(layout.hull, x)) for x in np.linspace(0, given.length_bp, 21)]
    sheet = Sheet(scene, SECTION)
    at_fault = {x for _, (x, _, _) in scene.faulty_points}
    sheet.line(joined([(side(x) * y, z) for x, (y, z) in lines if x not in at_fault]))
    if at_fault:
        sheet.line(
            joined([(side(x) * y, z) for x, (y, z) in lines if x in at_fault]), "solid", colour="fault"
        )
    sheet.line((np.zeros(2), floats([0, 1.05 * given.depth])))
    add_waterlines(sheet)
    sheet.dots(((x, side(x) * y, z) for _, (x, y, z) in layout.typed_points), ".", Text("sketch.typed_point"))
    sheet.rings([TypedPoint(tag, (x, side(x) * y, z)) for tag, (x, y, z) in scene.faulty_points])
    if scene.hull_fault:
        sheet.tag(scene.hull_fault, (np.zeros(1), floats([given.depth / 2])), "fault")
    return sheet.chart(Text("sketch.typed_stations" if layout.stations else "hull_data.body_plan_title"))


def body_plan(ship: Ship) -> Chart:
    """The body plan for a manual."""
    return lines_at_stations(Scene(sound_hull_layout(ship)))


def waterlines_plan(scene: Scene, hull: Body) -> Chart:
    """Waterlines at round heights over the stations, on which a wrong half-breadth shows as a kink."""
    sheet = Sheet(scene, PLAN)
    depth = scene.ship.particulars.depth
    step = round_step(depth / 6)
    stations = [
        (np.full(2, each.x), floats([-1, 1]) * each.points[:, 0].max()) for each in scene.layout.stations
    ]
    if stations:
        sheet.line(joined(stations), "dotted", Text("sketch.station"), "grey")
    # Just under each height, so that a flat deck at a round one is not missed.
    sheet.line(joined([closed(level_cut(hull, z - 1e-6)) for z in multiples(step, depth, step)]))
    sheet.outline(scene.layout.hull_outlines[PLAN], "solid")
    sheet.rings(scene.faulty_points)
    return sheet.chart(Text("sketch.waterlines", step=step))


def _with_room_for(bounds: Array, points: list[TypedPoint], length: float) -> Array:
    """The bounds, raised to take in a deckhouse and masts."""
    raised = bounds.copy()
    heights = [1.15 * z for _, (_, _, z) in points if z < bounds[1, 2] + 0.35 * length]
    raised[1, 2] = max([bounds[1, 2], *heights])
    return raised


def windage_profile(scene: Scene) -> list[Chart]:
    """The side profile as it was typed, over the hull; nothing if there is none that can be read."""
    ship = scene.ship
    settings = ship.description.hull
    if not (settings and settings.profile):
        return []
    typed = unless_refused(lambda: typed_profile(reader_of(ship), ship.description), None)
    if not typed or not len(typed[1]):
        return []
    file, corners, places = typed
    points = [
        TypedPoint(scene.faults.at(place), (x, 0.0, z)) for place, (x, z) in zip(places, corners.tolist())
    ]
    sheet = Sheet(scene, PROFILE)
    if scene.bounds is not None:
        sound = [point for point in points if not point.place]
        sheet.own_bounds = _with_room_for(scene.bounds, sound, ship.particulars.length_bp)
    sheet.area((corners[:, 0], corners[:, 1]), "light", Text("sketch.windage"), scene.faults.in_whole(file))
    sheet.outline(scene.layout.hull_outlines[PROFILE], "dashed", Text("sketch.hull"))
    add_waterlines(sheet)
    sheet.dots((xyz for _, xyz in points), ".", Text("sketch.typed_point"))
    sheet.rings([point for point in points if point.place])
    return [sheet.chart(Text("sketch.windage"))]
