"""Profile and plan of the ship, with her holds and tanks, empty or loaded."""

from dataclasses import replace

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.chart import Chart, Curve, Fill, Pen, Shape, Tag
from manualgen.content.text import Label, Text
from manualgen.documents.hold_drawings import profile_outline
from manualgen.geometry.loft import Loft
from manualgen.loading.assessment import Assessment
from manualgen.ship.groups import Group
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.spaces.tank_capacity import TankCapacity, tank_capacities
from manualgen.tables.tanks import in_order

_FILLS: dict[Group, Fill] = {Group.CARGO: "light", Group.BALLAST: "medium"}
Ring = tuple[Array, Array]


def _silhouette(shape: Loft, axis: int) -> Ring:
    """Seen from above for axis 0, and from the side for axis 1."""
    low, high = (
        np.array([pick(outline[:, axis]) for outline in shape.outlines]) for pick in (np.min, np.max)
    )
    low = -high if shape.mirrored and axis == 0 else low
    return np.append(shape.x, shape.x[::-1]), np.append(low, high[::-1])


def _rectangle(aft: float, fore: float, low: float, high: float) -> Ring:
    return floats([aft, fore, fore, aft]), floats([low, low, high, high])


@once_per_ship
def _hull(ship: Ship, axis: int) -> Ring:
    given = ship.particulars
    if ship.has_hull:
        sections = [
            (x, ship.hull.body.section(x)[..., axis])
            for x in np.unique([*ship.hull.stations[::3], ship.hull.stations[-1]])
        ]
        x, low, high = np.array([(x, each.min(), each.max()) for x, each in sections if each.size]).T
        return np.append(x, x[::-1]), np.append(low, high[::-1])
    return _rectangle(
        0, given.length_bp, *((0, given.depth) if axis else (-given.breadth / 2, given.breadth / 2))
    )


def _tank(tank: TankCapacity, axis: int) -> Ring:
    if tank.tank.table:
        # A sounding table gives no outline: a thin bar stands at the tank's centre.
        centre = float((tank.full.vcg if axis else tank.full.tcg)[0])
        return _rectangle(*tank.extent, centre - 0.4, centre + 0.4)
    x, other = _silhouette(tank.tank.shape, axis)
    return x, other * (1 if axis else tank.side)


def _holds(ship: Ship, axis: int) -> dict[str, Ring]:
    rings = {}
    for hold in ship.holds:
        if hold.given_sections:
            rings[hold.name] = profile_outline(hold) if axis else _silhouette(hold.shape, 0)
        elif hold.extent:
            given = ship.particulars
            rings[hold.name] = _rectangle(
                *hold.extent,
                *((0.1 * given.depth, given.depth) if axis else (-given.breadth / 2, given.breadth / 2)),
            )
    return rings


def _shape(ship: Ship, label: Label, ring: Ring, fill: Fill, outlined: bool = True) -> Shape:
    return Shape(label, ship.x_as_written(ring[0]), ring[1], fill, outlined)


def _outline(ship: Ship, ring: Ring, pen: Pen = "thin") -> Curve:
    x, other = (np.append(each, each[0]) for each in ring)
    return Curve("", ship.x_as_written(x), other, pen)


def _tag(ship: Ship, text: str, ring: Ring) -> Tag:
    x, other = ((each.min() + each.max()) / 2 for each in ring)
    return Tag(text, ship.x_as_written(x), other)


def _view(
    ship: Ship, title: Text, axis: int, curves: list[Curve], shapes: list[Shape], tags: list[Tag]
) -> Chart:
    x, other = _hull(ship, axis)
    height = 17 + 165 * 1.15 * float(np.ptp(other) / np.ptp(x))
    return Chart(
        title,
        Text("axis.x"),
        Text("axis.z" if axis else "axis.y"),
        (_outline(ship, (x, other), "solid"), *curves),
        tuple(shapes),
        tuple(tags),
        to_scale=True,
        y_down=not axis,
        height_mm=min(height, 75),
    )


def _drawn_tanks(ship: Ship) -> list[tuple[int, TankCapacity]]:
    listed = enumerate(in_order(ship), 1) if ship.tanks else ()
    return [(number, tank) for number, tank in listed if not tank.tank.hold]


def _tank_view(
    ship: Ship, title: Text, axis: int, tanks: list[tuple[int, TankCapacity]], holds: bool
) -> Chart:
    rings = _holds(ship, axis) if holds else {}
    shapes = []
    numbers: dict[tuple[float, float], list[str]] = {}
    for number, tank in tanks:
        ring, ballast = _tank(tank, axis), tank.tank.contents == Group.BALLAST
        shapes.append(
            _shape(
                ship,
                Text("group.ballast" if ballast else "sketch.consumables"),
                ring,
                "light" if ballast else "medium",
            )
        )
        # Port and starboard tanks hide each other in the profile, and share a tag.
        tag = _tag(ship, "", ring)
        numbers.setdefault((round(tag.x, 1), round(tag.y, 1)), []).append(str(number))
    tags = [Tag(",".join(each), *at) for at, each in numbers.items()] + [
        _tag(ship, name, ring) for name, ring in rings.items()
    ]
    return _view(ship, title, axis, [_outline(ship, ring) for ring in rings.values()], shapes, tags)


@once_per_ship
def arrangement(ship: Ship) -> tuple[Chart, ...]:
    tanks = _drawn_tanks(ship)
    low = [(number, tank) for number, tank in tanks if tank.full.vcg[0] < 0.35 * ship.particulars.depth]
    high = [each for each in tanks if each not in low]
    views = [
        _tank_view(ship, Text("sketch.profile"), 1, tanks, True),
        _tank_view(ship, Text("sketch.upper_plan"), 0, high, True),
    ]
    return (*views, _tank_view(ship, Text("sketch.lower_plan"), 0, low, False)) if low else tuple(views)


def load_sketch(ship: Ship, result: Assessment) -> Chart:
    holds, tanks = _holds(ship, 1), {tank.name: _tank(tank, 1) for _, tank in _drawn_tanks(ship)}
    shapes, tags, points = [], [], []
    for item in sorted(result.items, key=lambda item: item.group != Group.CARGO):
        label = Text(f"group.{item.group}" if item.group in _FILLS else "sketch.consumables")
        ring = (
            None
            if item.group == Group.WEIGHTS
            else holds.get(item.hold)
            if item.hold
            else tanks.get(item.name)
        )
        if ring is None:
            points += [(ship.x_as_written(item.lcg), item.vcg)] * bool(item.mass)
            continue
        by_table = not item.hold and tank_capacities(ship)[item.name].tank.table
        filled = ring if by_table else (ring[0], np.minimum(ring[1], item.level))
        shapes.append(_shape(ship, label, filled, _FILLS.get(item.group, "dark"), outlined=False))
        if item.hold:
            tags.append(replace(_tag(ship, f"{item.mass:.0f} t", ring), y=0.5 * ship.particulars.depth))
    ends = floats([-0.03, 1.03]) * ship.particulars.length_bp
    curves = [
        *(_outline(ship, ring) for ring in (*holds.values(), *tanks.values())),
        Curve(Text("sketch.waterline"), ship.x_as_written(ends), result.floating.draft_at(ends), "dash_dot"),
        *(
            [Curve(Text("group.weights"), [x for x, _ in points], [z for _, z in points], "points", "o")]
            if points
            else []
        ),
    ]
    return _view(ship, Text("sketch.load"), 1, curves, shapes, tags)
