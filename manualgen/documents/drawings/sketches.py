"""Profile and plan of the ship, with the holds and tanks, empty or loaded."""

from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, floats, multiples
from manualgen.content.chart import Chart, Curve, Fill, Pen, Shape, Tag
from manualgen.content.text import Label, Text
from manualgen.documents.drawings.hold_drawings import profile_outline
from manualgen.geometry.mesh_shape import SpaceShape
from manualgen.loading.results import Assessment
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import TankCapacity, tank_capacities
from manualgen.tables.tanks import tanks_by_contents

_FILLS: dict[Group, Fill] = {Group.CARGO: "cargo", Group.BALLAST: "water"}
# The corners in m: x forward of the aft perpendicular, and y in a plan or z in a profile.
Polygon = tuple[Array, Array]
# The two views. Each is the index, in a section's (y, z) points, of the coordinate that the view shows.
_PLAN = 0
_PROFILE = 1


def _silhouette(shape: SpaceShape, view: int) -> Polygon:
    low = np.array([np.min(outline[:, view]) for outline in shape.outlines])
    high = np.array([np.max(outline[:, view]) for outline in shape.outlines])
    if shape.mirrored and view == _PLAN:
        low = -high
    return np.append(shape.x, shape.x[::-1]), np.append(low, high[::-1])


def _rectangle(aft: float, fore: float, low: float, high: float) -> Polygon:
    return floats([aft, fore, fore, aft]), floats([low, low, high, high])


@once_per_ship
def _hull(ship: Ship, view: int) -> Polygon:
    particulars = ship.particulars
    if ship.has_hull:
        sections = [
            (x, ship.hull.body.section(x)[..., view])
            for x in np.unique([*ship.hull.stations[::3], ship.hull.stations[-1]])
        ]
        x, low, high = np.array([(x, each.min(), each.max()) for x, each in sections if each.size]).T
        return np.append(x, x[::-1]), np.append(low, high[::-1])
    if view == _PROFILE:
        return _rectangle(0, particulars.length_bp, 0, particulars.depth)
    return _rectangle(0, particulars.length_bp, -particulars.breadth / 2, particulars.breadth / 2)


def _tank(tank: TankCapacity, view: int) -> Polygon:
    if tank.tank.table:
        # A sounding table gives no outline: a thin bar stands at the tank's centre.
        centre = float(tank.full.vcg[0] if view == _PROFILE else tank.full.tcg[0])
        return _rectangle(*tank.extent, centre - 0.4, centre + 0.4)
    x, other = _silhouette(tank.tank.shape, view)
    if view == _PLAN:
        return x, other * tank.side
    return x, other


def hold_outlines(ship: Ship, view: int) -> dict[str, Polygon]:
    """Each hold's outline by name. A hold with ends but no sections is drawn as a rectangle."""
    particulars = ship.particulars
    polygons = {}
    for hold in ship.holds:
        if hold.has_shape and view == _PROFILE:
            polygons[hold.name] = profile_outline(hold)
        elif hold.has_shape:
            polygons[hold.name] = _silhouette(hold.shape, _PLAN)
        elif hold.extent and view == _PROFILE:
            polygons[hold.name] = _rectangle(*hold.extent, 0.1 * particulars.depth, particulars.depth)
        elif hold.extent:
            polygons[hold.name] = _rectangle(*hold.extent, -particulars.breadth / 2, particulars.breadth / 2)
    return polygons


def _shape(ship: Ship, label: Label, polygon: Polygon, fill: Fill, outlined: bool = True) -> Shape:
    return Shape(label, ship.x_as_written(polygon[0]), polygon[1], fill, outlined)


def _outline(ship: Ship, polygon: Polygon, pen: Pen = "thin") -> Curve:
    x, other = (np.append(each, each[0]) for each in polygon)
    return Curve("", ship.x_as_written(x), other, pen)


def tag_in(ship: Ship, text: Label, polygon: Polygon) -> Tag:
    """A tag in the middle of an outline, which may move within it."""
    x, other = ((each.min() + each.max()) / 2 for each in polygon)
    return Tag(text, ship.x_as_written(x), other, (float(np.ptp(polygon[0])), float(np.ptp(polygon[1]))))


def _sketch(
    ship: Ship, title: Text, view: int, curves: list[Curve], shapes: list[Shape], tags: list[Tag]
) -> Chart:
    x, other = _hull(ship, view)
    # In mm: room for the labels, and the hull's proportions at about the width of the page.
    height = 17 + 165 * 1.15 * float(np.ptp(other) / np.ptp(x))
    return Chart(
        title,
        Text("axis.x"),
        Text("axis.z" if view == _PROFILE else "axis.y"),
        (_outline(ship, (x, other), "solid"), *curves),
        tuple(shapes),
        tuple(tags),
        to_scale=True,
        y_down=view == _PLAN,
        height_mm=min(height, 75),
    )


def _drawn_tanks(ship: Ship) -> list[tuple[int, TankCapacity]]:
    """The tanks with their numbers, except those that are also holds."""
    listed = enumerate(tanks_by_contents(ship), 1) if ship.tanks else ()
    return [(number, tank) for number, tank in listed if not tank.tank.hold]


def _landmarks(ship: Ship, view: int) -> list[Curve]:
    """The engine room's bulkheads, and the openings of each kind, as far as the ship's files give them."""
    particulars = ship.particulars
    curves = []
    if room := ship.description.operation.engine_room:
        across = (
            (0, particulars.depth)
            if view == _PROFILE
            else (-particulars.breadth / 2, particulars.breadth / 2)
        )
        outline = _outline(ship, _rectangle(room.aft, room.fore, *across), "dashed")
        curves.append(replace(outline, label=Text("sketch.engine_room")))
    for weathertight in (False, True):
        openings = [each for each in ship.description.openings if each.weathertight == weathertight]
        if view == _PROFILE:
            points = [(each.x, each.z) for each in openings]
        else:
            points = [(each.x, side * each.y) for each in openings for side in (-1, 1)]
        if points:
            x, other = floats(points).T
            label = Text("sketch.weathertight" if weathertight else "sketch.unprotected")
            curves.append(Curve(label, ship.x_as_written(x), other, "points", "o" if weathertight else "^"))
    return curves


def _with_frame_scale(ship: Ship, profile: Chart) -> Chart:
    """The profile with a tick and a number under the baseline at round frames, if the ship has frames."""
    frames = ship.context.frames
    if not frames.numbers:
        return profile
    first, last = frames.numbers[0], frames.numbers[-1]
    shown = multiples(first, last, max(1, 10 * round((last - first) / 120)))
    x = ship.x_as_written(floats([frames.x_of(frame) for frame in shown]))
    tick = 0.008 * ship.particulars.length_bp
    # A NaN lifts the pen between the ticks. The scale's own line, under the numbers, keeps room for them.
    ticks = Curve("", np.repeat(x, 3), np.tile([0, -tick, np.nan], len(x)), "thin")
    line = Curve("", x[[0, -1]], [-3.4 * tick] * 2, "thin")
    tags = (Tag(f"{frame:g}", place, -2 * tick) for frame, place in zip(shown, x))
    return replace(
        profile,
        title=Text("sketch.profile_with_frames"),
        curves=(*profile.curves, ticks, line),
        tags=(*profile.tags, *tags),
        height_mm=profile.height_mm + 8,
    )


def _tank_view(
    ship: Ship, title: Text, view: int, tanks: list[tuple[int, TankCapacity]], *, with_holds: bool
) -> Chart:
    holds = hold_outlines(ship, view) if with_holds else {}
    shapes = []
    at_place: dict[tuple[float, float], list[Tag]] = {}
    for number, tank in tanks:
        polygon = _tank(tank, view)
        if tank.tank.contents == Group.BALLAST:
            shapes.append(_shape(ship, Text("group.ballast"), polygon, "water"))
        else:
            shapes.append(_shape(ship, Text("sketch.consumables"), polygon, "light"))
        # Port and starboard tanks hide each other in the profile, and share a tag.
        tag = tag_in(ship, str(number), polygon)
        at_place.setdefault((round(tag.x, 1), round(tag.y, 1)), []).append(tag)
    # The larger first, so that none hides a smaller one.
    shapes.sort(key=lambda shape: -round(float(np.ptp(shape.x) * np.ptp(shape.y)), 1))
    tags = [replace(same[0], text=",".join(str(tag.text) for tag in same)) for same in at_place.values()]
    tags += [tag_in(ship, name, polygon) for name, polygon in holds.items()]
    curves = [_outline(ship, polygon) for polygon in holds.values()]
    if with_holds:
        curves += _landmarks(ship, view)
    return _sketch(ship, title, view, curves, shapes, tags)


@once_per_ship
def arrangement(ship: Ship) -> tuple[Chart, ...]:
    """The profile, a plan of the holds and the upper tanks, and a plan of the lower tanks if there are any."""
    tanks = _drawn_tanks(ship)
    low = [(number, tank) for number, tank in tanks if tank.full.vcg[0] < 0.35 * ship.particulars.depth]
    high = [each for each in tanks if each not in low]
    views = [
        _with_frame_scale(ship, _tank_view(ship, Text("sketch.profile"), _PROFILE, tanks, with_holds=True)),
        _tank_view(ship, Text("sketch.upper_plan"), _PLAN, high, with_holds=True),
    ]
    if low:
        views.append(_tank_view(ship, Text("sketch.lower_plan"), _PLAN, low, with_holds=False))
    return tuple(views)


def load_sketch(ship: Ship, result: Assessment) -> Chart:
    """The profile in one condition: each hold and tank filled to its level, other weights, and the waterline."""
    holds = hold_outlines(ship, _PROFILE)
    tanks = {tank.name: _tank(tank, _PROFILE) for _, tank in _drawn_tanks(ship)}
    shapes, tags, points = [], [], []
    # Cargo is drawn first, so that it does not cover the tanks beside it.
    for item in sorted(result.items, key=lambda item: item.group != Group.CARGO):
        label = Text(f"group.{item.group}" if item.group in _FILLS else "sketch.consumables")
        if item.group == Group.WEIGHTS:
            polygon = None
        elif item.hold:
            polygon = holds.get(item.hold)
        else:
            polygon = tanks.get(item.name)
        if polygon is None:
            if item.mass:
                points.append((ship.x_as_written(item.lcg), item.vcg))
            continue
        if not item.hold and tank_capacities(ship)[item.name].tank.table:
            filled = polygon  # the bar that stands for such a tank has no level
        else:
            filled = (polygon[0], np.minimum(polygon[1], item.level))
        shapes.append(_shape(ship, label, filled, _FILLS.get(item.group, "dark"), outlined=False))
        if item.hold:
            # At one height in every hold, so that it is not read as the mass in a tank above or below.
            tag = tag_in(ship, f"{item.mass:.0f} t", polygon)
            tags.append(replace(tag, y=0.5 * ship.particulars.depth, room=(tag.room[0], 0.0)))
    ends = floats([-0.03, 1.03]) * ship.particulars.length_bp
    curves = [_outline(ship, polygon) for polygon in (*holds.values(), *tanks.values())]
    curves.append(
        Curve(
            Text("sketch.waterline"),
            ship.x_as_written(ends),
            result.floating.draft_at(ends),
            "dash_dot",
            colour="blue",
        )
    )
    if points:
        curves.append(
            Curve(Text("group.weights"), [x for x, _ in points], [z for _, z in points], "points", "o")
        )
    return _sketch(ship, Text("sketch.load"), _PROFILE, curves, shapes, tags)
