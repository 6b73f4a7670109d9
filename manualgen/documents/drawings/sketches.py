"""Profile and plans of the ship, with the holds and tanks, empty or loaded."""

import numpy as np

from manualgen.base.numeric import floats, multiples
from manualgen.content.chart import Chart, Fill, Shape, Tag
from manualgen.content.text import Text
from manualgen.documents.drawings.hold_drawings import profile_outline
from manualgen.documents.drawings.layout import DrawnTank, Layout, TypedPoint, layout_of, sound_layout
from manualgen.documents.drawings.outlines import (
    NOTHING,
    PLAN,
    PROFILE,
    SECTION,
    Polygon,
    View,
    joined,
    level_cut,
    rectangle,
)
from manualgen.documents.drawings.sheet import Scene, Sheet
from manualgen.documents.drawings.tank_positions import tank_positions
from manualgen.loading.bulkheads import standing
from manualgen.loading.results import Assessment
from manualgen.ship.description import Opening
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.compartments import compartments

_FILLS: dict[Group, Fill] = {Group.CARGO: "cargo", Group.BALLAST: "water"}
# More tanks than this with sounding tables alone are too many to tag where they lie.
_MOST_TAGGED = 8


def _hold_in_plan(hold: Hold) -> Polygon:
    shape = hold.shape
    low, high = np.array([(each[:, 0].min(), each[:, 0].max()) for each in shape.outlines]).T
    return np.append(shape.x, shape.x[::-1]), np.append(-high if shape.mirrored else low, high[::-1])


def hold_outlines(ship: Ship, view: View) -> dict[str, Polygon]:
    """Each hold's outline by name. A hold with ends but no sections is drawn as a rectangle."""
    given = ship.particulars
    across = (0.1 * given.depth, given.depth) if view == PROFILE else (-given.breadth / 2, given.breadth / 2)
    polygons = {}
    for hold in layout_of(ship).holds:
        if hold.has_shape:
            polygons[hold.name] = profile_outline(hold) if view == PROFILE else _hold_in_plan(hold)
        elif hold.extent:
            polygons[hold.name] = rectangle(*hold.extent, *across)
    return polygons


def part_outline(ship: Ship, name: str, view: View) -> Polygon | None:
    """The outline of a compartment: that of its hold, cut off at its own ends. None if the hold has no place."""
    space = compartments(ship)[name]
    whole = hold_outlines(ship, view).get(space.hold)
    if space.is_whole or whole is None or not space.extent:
        return whole
    x, other = whole
    if space.capacity.hold.has_shape:
        return profile_outline(space.capacity.hold) if view == PROFILE else _hold_in_plan(space.capacity.hold)
    return np.clip(x, *space.extent), other


def _with_hull(scene: Scene, view: View) -> Sheet:
    """A sheet with the outline of the hull."""
    sheet = Sheet(scene, view)
    outline = scene.layout.hull_outlines[view]
    if scene.layout.hull:
        sheet.outline(outline, "solid", fault=scene.hull_fault if view == PROFILE else "")
    else:
        sheet.outline(outline, "dotted", Text("sketch.main_dimensions"))
    return sheet


def _listed_apart(layout: Layout) -> list[DrawnTank]:
    """The tanks with sounding tables alone, if they need a drawing of their own to be told apart."""
    tanks = [tank for tank in layout.tanks if tank.entry.table]
    return tanks if len(tanks) > _MOST_TAGGED or not _has_outlines(layout) else []


def _has_outlines(layout: Layout) -> bool:
    """Whether the files give the form of the hull or of a tank, or the place of a hold."""
    return bool(layout.hull or any(tank.body for tank in layout.tanks) or any(h.extent for h in layout.holds))


def _thick_of(section: Polygon) -> Polygon:
    """The broad part of a `cross_cut`, for its tag. The middle of a tank with a hopper would be in the hold."""
    (left, right), (heights, _) = (np.split(each, 2) for each in section)
    z = np.linspace(heights[0], heights[-1], 40)
    left, right = np.interp(z, heights, left), np.interp(z, heights, right[::-1])
    broad = right - left >= 0.6 * (right - left).max()
    return np.append(left[broad], right[broad]), z[broad]


def add_tanks(sheet: Sheet, outlines: dict[DrawnTank, Polygon]) -> None:
    """Draws tanks by these outlines, with their numbers."""
    scene = sheet.scene
    apart = _listed_apart(scene.layout)
    at_place: dict[tuple[float, ...], list[DrawnTank]] = {}
    drawn = [(tank, polygon) for tank, polygon in outlines.items() if len(polygon[0])]
    faults = {tank: scene.faults.of("tank", tank.entry.name) for tank, _ in drawn}
    # The larger first, so that none hides a smaller one.
    for tank, polygon in sorted(drawn, key=lambda each: -round(float(np.ptp(each[1], axis=1).prod()), 1)):
        label = Text("group.ballast" if tank.is_ballast else "sketch.consumables")
        sheet.area(polygon, "water" if tank.is_ballast else "light", label, faults[tank])
    for tank, polygon in drawn:
        if tank not in apart and not faults[tank]:
            # Port and starboard tanks hide each other in the profile, and share a tag.
            middle = tuple(round(float(each.min() + each.max()) / 2, 1) for each in polygon)
            at_place.setdefault(middle, []).append(tank)
    for same in at_place.values():
        numbers = ",".join(str(tank.number) for tank in same)
        polygon = outlines[same[0]]
        sheet.tag(numbers, _thick_of(polygon) if sheet.view == SECTION else polygon)
    if any(tank.entry.table for tank, _ in drawn):
        sheet.shapes.append(Shape(Text("sketch.bar"), *NOTHING, "white"))


def _add_holds(sheet: Sheet) -> None:
    scene, view = sheet.scene, sheet.view
    for name, polygon in hold_outlines(scene.ship, view).items():
        fault = scene.faults.of("hold", name)
        sheet.outline(polygon, fault=fault)
        if not fault:
            sheet.tag(name, polygon)
    if room := scene.ship.description.operation.engine_room:
        given = scene.ship.particulars
        across = (0, given.depth) if view == PROFILE else (-given.breadth / 2, given.breadth / 2)
        fault = scene.faults.of_key("operation.engine_room")
        sheet.outline(rectangle(room.aft, room.fore, *across), "dashed", Text("sketch.engine_room"), fault)


def add_openings(sheet: Sheet, openings: list[Opening]) -> None:
    """Marks these openings by their kind. Each is taken on both sides of the ship."""
    sides = (1,) if sheet.view == PROFILE else (-1, 1)
    for weathertight in (False, True):
        of_kind = [each for each in openings if each.weathertight == weathertight]
        sheet.dots(
            ((each.x, side * each.y, each.z) for each in of_kind for side in sides),
            "o" if weathertight else "^",
            Text("sketch.weathertight" if weathertight else "sketch.unprotected"),
        )
    tagged = (TypedPoint(sheet.scene.faults.of("opening", o.name), (o.x, abs(o.y), o.z)) for o in openings)
    sheet.rings([point for point in tagged if point.place])


def add_waterlines(sheet: Sheet) -> None:
    """Draws the summer waterline, and that at the scantling draft if it is another, in a profile or a section."""
    given = sheet.scene.ship.particulars
    ends = (
        floats([-0.53, 0.53]) * given.breadth
        if sheet.view == SECTION
        else floats([-0.03, 1.03]) * given.length_bp
    )
    sheet.line((ends, np.full(2, given.summer_draft)), "dash_dot", Text("fact.summer_draft"), "blue")
    if given.scantling_draft and given.scantling_draft != given.summer_draft:
        sheet.line((ends, np.full(2, given.scantling_draft)), "dotted", Text("fact.scantling_draft"), "blue")


def _add_frame_scale(sheet: Sheet) -> None:
    """A tick and a number under the baseline at round frames."""
    ship = sheet.scene.ship
    frames = ship.context.frames
    first, last = frames.numbers[0], frames.numbers[-1]
    shown = multiples(first, last, max(1, 10 * round((last - first) / 120)))
    x = floats([frames.x_of(frame) for frame in shown])
    tick = 0.008 * ship.particulars.length_bp
    sheet.line(joined([(np.full(2, each), floats([0, -tick])) for each in x]))
    # The scale's own line, under the numbers, keeps room for them.
    sheet.line((x[[0, -1]], np.full(2, -3.4 * tick)))
    sheet.tags += [Tag(f"{frame:g}", place, -2 * tick) for frame, place in zip(shown, x)]
    if sheet.scene.bounds is not None:
        sheet.own_bounds = sheet.scene.bounds.copy()
        sheet.own_bounds[0, 2] = min(sheet.own_bounds[0, 2], -3.4 * tick)


def profile(scene: Scene) -> Chart:
    """The ship from the side."""
    sheet = _with_hull(scene, PROFILE)
    add_tanks(sheet, {tank: tank.outlines[PROFILE] for tank in scene.layout.tanks})
    _add_holds(sheet)
    add_openings(sheet, list(scene.ship.description.openings))
    if scene.checked:
        add_waterlines(sheet)
    has_frames = bool(scene.ship.context.frames.numbers)
    if has_frames:
        _add_frame_scale(sheet)
    sheet.rings(scene.faulty_points)
    return sheet.chart(Text("sketch.profile_with_frames" if has_frames else "sketch.profile"))


def _plan_levels(layout: Layout) -> tuple[float, float, float]:
    """The heights in m of the plans: in the double bottom, at half the depth, and under the deck."""
    depth = layout.ship.particulars.depth
    floors = [
        min(each[:, 1].min() for each in hold.shape.outlines) for hold in layout.holds if hold.has_shape
    ]
    tank_top = min((floor for floor in floors if 0 < floor < 0.3 * depth), default=0.1 * depth)
    return round(float(tank_top) / 2, 2), round(0.5 * depth, 2), round(0.95 * depth, 2)


def _tanks_by_level(layout: Layout, levels: tuple[float, ...]) -> list[dict[DrawnTank, Polygon]]:
    """The tanks that each level cuts. One that no level cuts is seen from above, in the plan that is nearest."""
    plans: list[dict[DrawnTank, Polygon]] = [{} for _ in levels]
    for tank in layout.tanks:
        heights = tank.outlines[PROFILE][1]
        if not len(heights):
            continue
        cut_by = [i for i, z in enumerate(levels) if heights.min() < z < heights.max()]
        if tank.body and cut_by:
            for i in cut_by:
                plans[i][tank] = level_cut(tank.body, levels[i])
        else:
            middle = (heights.min() + heights.max()) / 2
            plans[int(np.abs(floats(levels) - middle).argmin())][tank] = tank.outlines[PLAN]
    return plans


def plans(scene: Scene) -> list[Chart]:
    """The plans through the holds, under the deck and in the double bottom, where they have anything to show."""
    layout = scene.layout
    levels = low, middle, high = _plan_levels(layout)
    in_bottom, beside_holds, under_deck = _tanks_by_level(layout, levels)
    charts = []
    if beside_holds or hold_outlines(scene.ship, PLAN) or scene.ship.description.operation.engine_room:
        sheet = _with_hull(scene, PLAN)
        add_tanks(sheet, beside_holds)
        _add_holds(sheet)
        sheet.rings(scene.faulty_points)
        charts.append(sheet.chart(Text("sketch.holds_plan", z=middle)))
    openings = list(scene.ship.description.openings)
    if under_deck or openings or any(hold.hatch for hold in layout.holds):
        sheet = _with_hull(scene, PLAN)
        add_tanks(sheet, under_deck)
        for hold in layout.holds:
            for hatch in hold.hatch:
                x, side = rectangle(hatch.aft, hatch.fore, -0.5, 0.5)
                outline = x, side * floats([hatch.breadth_at(end) for end in x])
                sheet.outline(outline, "dashed", Text("sketch.hatch"), scene.faults.of("hold", hold.name))
        add_openings(sheet, openings)
        charts.append(sheet.chart(Text("sketch.deck_plan", z=high)))
    if in_bottom:
        sheet = _with_hull(scene, PLAN)
        if layout.hull:
            sheet.outline(level_cut(layout.hull, low), label=Text("sketch.waterline"))
        add_tanks(sheet, in_bottom)
        charts.append(sheet.chart(Text("sketch.bottom_plan", z=low)))
    return charts


def general_arrangement(scene: Scene) -> list[Chart]:
    """The profile and the plans, and then the positions of the tanks that these cannot tell apart."""
    layout = scene.layout
    # A manual has no use for a bare rectangle. The view keeps it, for the tanks' centres and the openings.
    views = [profile(scene), *plans(scene)] if scene.checked or _has_outlines(layout) else []
    # The view has no table of tanks, so there the positions are also the key to every tank's number.
    listed = layout.tanks if scene.checked else _listed_apart(layout)
    return [*views, *tank_positions(scene, [tank for tank in listed if len(tank.outlines[PLAN][0])])]


@once_per_ship
def arrangement(ship: Ship) -> tuple[Chart, ...]:
    """The general arrangement for a manual. If any hold has a place, it starts with the profile and their plan."""
    return tuple(general_arrangement(Scene(sound_layout(ship))))


def load_sketch(ship: Ship, result: Assessment) -> Chart:
    """The profile in one condition: each hold and tank filled to its level, other weights, and the waterline."""
    layout = sound_layout(ship)
    sheet = _with_hull(Scene(layout), PROFILE)
    holds = hold_outlines(ship, PROFILE)
    tanks = {tank.name: tank.outlines[PROFILE] for tank in layout.tanks}
    bars = {tank.name for tank in layout.tanks if tank.entry.table}
    points = []
    # Cargo is drawn first, so that it does not cover the tanks beside it.
    for item in sorted(result.items, key=lambda item: item.group != Group.CARGO):
        label = Text(f"group.{item.group}" if item.group in _FILLS else "sketch.consumables")
        if item.group == Group.WEIGHTS:
            polygon = None
        elif item.group == Group.CARGO:
            polygon = part_outline(ship, item.name, PROFILE)
        elif item.hold:
            polygon = holds.get(item.hold)
        else:
            polygon = tanks.get(item.name)
        if polygon is None:
            if item.mass:
                points.append((item.lcg, 0.0, item.vcg))
            continue
        # The bar that stands for a tank with a table has no level.
        top = polygon[1] if not item.hold and item.name in bars else np.minimum(polygon[1], item.level)
        sheet.shapes.append(Shape(label, polygon[0], top, _FILLS.get(item.group, "dark"), outlined=False))
        if item.hold:
            # At one height in every hold, so that it is not read as the mass in a tank above or below.
            sheet.tag(f"{item.mass:.0f} t", (polygon[0], floats([0.5 * ship.particulars.depth])))
    for polygon in (*holds.values(), *tanks.values()):
        sheet.outline(polygon)
    for bulkhead, place in standing(ship, result.condition.bulkheads):
        if bulkhead.name in result.condition.bulkheads:
            floor = min(polygon[1].min() for polygon in holds.values())
            top = max(polygon[1].max() for polygon in holds.values())
            sheet.outline(rectangle(place.aft, place.fore, floor, top), "solid")
    ends = floats([-0.03, 1.03]) * ship.particulars.length_bp
    sheet.line((ends, result.floating.draft_at(ends)), "dash_dot", Text("sketch.waterline"), "blue")
    sheet.dots(points, "o", Text("group.weights"))
    return sheet.chart(Text("sketch.load"))
