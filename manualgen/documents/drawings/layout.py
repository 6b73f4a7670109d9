"""What there is to draw of a ship. An input that is refused is taken as it was typed, as far as it can be."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple, TypeVar

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.documents.drawings.outlines import (
    NOTHING,
    PLAN,
    PROFILE,
    Polygon,
    View,
    limits,
    rectangle,
    silhouette,
)
from manualgen.geometry.body import Body
from manualgen.geometry.loft import Loft, loft
from manualgen.inputs.hull import typed_sections
from manualgen.inputs.hull_sections import HullSection
from manualgen.inputs.mesh.hull import read_hull_mesh
from manualgen.inputs.mesh.spaces import with_hold_mesh, with_tank_mesh
from manualgen.inputs.table.reader import Reader
from manualgen.ship.groups import Group
from manualgen.ship.hold import Hold
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.tank import Tank, TankBox
from manualgen.spaces.tank_capacity import TankCapacity, tank_capacities

T = TypeVar("T")
# In m. A sounding table gives no outline, so a bar of twice this thickness stands at the tank's centre.
_BAR = 0.4


def unless_refused(read: Callable[[], T], otherwise: T) -> T:
    """What `read` gives, unless it finds an error in the inputs."""
    try:
        return read()
    except InputError:
        return otherwise


def reader_of(ship: Ship) -> Reader:
    """A reader of the ship's files whose warnings go nowhere, so that none is given twice."""
    return Reader(ship.folder, ship.context, ship.files)


class TypedPoint(NamedTuple):
    """A point of the hull, with its place in the file."""

    place: str
    xyz: tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class DrawnTank:
    """One tank, on its own side of the ship."""

    # As in the table of tanks.
    number: int
    name: str
    entry: Tank
    # None for a tank that is given by a table, or whose shape cannot be had.
    body: Body | None
    # Of a tank that is given by a table: its centre (x, y, z) when full, if the table can be read.
    centre: Array | None = None

    @property
    def is_ballast(self) -> bool:
        """Whether it holds water ballast."""
        return self.entry.contents == Group.BALLAST

    @cached_property
    def outlines(self) -> dict[View, Polygon]:
        """As it is seen in plan and in profile."""
        views = (PLAN, PROFILE)
        if self.body:
            return {view: silhouette(self.body, view) for view in views}
        aft, fore = self.entry.aft, self.entry.fore
        if aft is None or fore is None:
            return dict.fromkeys(views, NOTHING)
        centre = np.zeros(3) if self.centre is None else self.centre
        return {view: rectangle(aft, fore, centre[view[1]] - _BAR, centre[view[1]] + _BAR) for view in views}


@dataclass(frozen=True, eq=False)
class Layout:
    """The hull, the holds and the tanks of a ship."""

    ship: Ship

    @cached_property
    def stations(self) -> list[HullSection]:
        """The hull's sections as they were typed; none for a mesh."""
        ship = self.ship
        if not ship.description.hull or ship.description.hull.mesh:
            return []
        return unless_refused(lambda: typed_sections(reader_of(ship), ship.description)[1], [])

    @cached_property
    def typed_points(self) -> list[TypedPoint]:
        """The points of the stations, without those that were added to close them."""
        return [
            TypedPoint(place, (station.x, y, z))
            for station in self.stations
            for place, (y, z) in zip(station.point_places, station.points.tolist())
            if place
        ]

    @cached_property
    def sound_hull(self) -> Body | None:
        """The hull that the calculations use; None if there is none, or it is refused."""
        return unless_refused(lambda: self.ship.hull.body, None)

    @cached_property
    def hull(self) -> Body | None:
        """The hull, even if it is refused."""
        ship, settings = self.ship, self.ship.description.hull
        if self.sound_hull or not settings:
            return self.sound_hull
        if settings.mesh:
            return unless_refused(
                partial(read_hull_mesh, reader_of(ship), settings.mesh, ship.description), None
            )
        stations = sorted((each for each in self.stations if len(each.points) > 1), key=lambda each: each.x)
        if len({each.x for each in stations}) < 2:
            return None
        x, outlines = np.array([each.x for each in stations]), tuple(each.points for each in stations)
        return Loft(x, outlines, paired=bool(settings.offsets)).body

    @cached_property
    def hull_outlines(self) -> dict[View, Polygon]:
        """The hull in plan and in profile; without one, the rectangle of the main dimensions."""
        if self.hull and len(self.hull.faces):
            return {view: silhouette(self.hull, view) for view in (PLAN, PROFILE)}
        given = self.ship.particulars
        return {
            PLAN: rectangle(0, given.length_bp, -given.breadth / 2, given.breadth / 2),
            PROFILE: rectangle(0, given.length_bp, 0, given.depth),
        }

    @cached_property
    def sound_holds(self) -> tuple[Hold, ...]:
        """The holds that the calculations use; none if any is refused."""
        return unless_refused(lambda: self.ship.holds, ())

    @cached_property
    def holds(self) -> tuple[Hold, ...]:
        """The holds, even if they are refused. One whose mesh cannot be read is left out."""
        description = self.ship.description
        read = partial(with_hold_mesh, reader_of(self.ship), description)
        typed = (unless_refused(partial(read, hold), None) for hold in description.holds)
        return self.sound_holds or tuple(hold for hold in typed if hold)

    @cached_property
    def tanks(self) -> list[DrawnTank]:
        """The tanks in the order of the table of tanks, without those that are also holds."""
        sound: tuple[Tank, ...] = unless_refused(lambda: self.ship.tanks, ())
        entries = sorted(sound or self.ship.description.tanks, key=lambda tank: tank.contents.order)
        drawn: list[DrawnTank] = []
        for entry in entries:
            body = None
            if not (entry.table or entry.hold):
                body = entry.shape.body if sound else self._typed_body(entry)
            for name, side in entry.sides.items():
                centre = (
                    unless_refused(partial(self._centre, entry, name, side), None) if entry.table else None
                )
                on_its_side = body.mirrored() if body and side < 0 else body
                drawn.append(DrawnTank(len(drawn) + 1, name, entry, on_its_side, centre))
        return [tank for tank in drawn if not tank.entry.hold]

    def _centre(self, entry: Tank, name: str, side: int) -> Array:
        """Each table is read on its own, so that a fault in one hides no other tank."""
        table = self.ship.inputs.soundings[entry.name].value
        full = TankCapacity(name, entry, side, table, 1.0, self.ship.particulars.lightship.mass).full
        return np.nan_to_num(np.concatenate([full.lcg, full.tcg, full.vcg]))

    def _typed_body(self, entry: Tank) -> Body | None:
        if entry.mesh:
            read = partial(with_tank_mesh, reader_of(self.ship), self.ship.description, entry)
            return unless_refused(lambda: read().shape.body, None)
        if entry.box and self.hull and len(inside := list(_inside(entry.box, self.hull))) > 1:
            x, outlines = zip(*inside)
            return Loft(np.array(x), outlines, mirrored=entry.side == "centre", paired=True).body
        if entry.box:
            return entry.shape.body
        sections = sorted((section.x, section.points) for section in entry.sections)
        # A section that stands alone is doubled, to be seen as a line.
        sections += [(x + 0.01, points) for x, points in sections[-1:] if x == sections[0][0]]
        return loft(sections, entry.side == "centre").body


def _inside(box: TankBox, hull: Body) -> Iterator[tuple[float, Array]]:
    """Sections of a box, roughly cut by the hull. Uncut, a box with a large `outer` would cover the drawing."""
    aft, fore = np.clip([box.aft, box.fore], *(hull.bounds[:, 0] + [1e-3, -1e-3]))
    for x in np.linspace(aft, fore, 5 if fore > aft else 0):
        edges = hull.section(x)[..., ::-1]
        if not edges.size:
            continue
        bottom, top = max(box.bottom, edges[..., 0].min() + 1e-3), min(box.top, edges[..., 0].max() - 1e-3)
        if bottom < top:
            z = np.linspace(bottom, top, 7)
            y = np.clip(limits(edges, z)[1], box.inner, box.outer)
            yield x, np.array([(box.inner, bottom), *zip(y, z), (box.inner, top)])


@once_per_ship
def layout_of(ship: Ship) -> Layout:
    """What there is to draw of the ship, whatever its errors."""
    return Layout(ship)


def sound_hull_layout(ship: Ship) -> Layout:
    """As `layout_of`, for a manual, which shall show nothing that is refused. Raises the errors of the hull."""
    _ = ship.hull
    return layout_of(ship)


def sound_layout(ship: Ship) -> Layout:
    """Likewise, with the errors of the holds and tanks too; and the ship need have no hull."""
    _ = ship.has_hull and ship.hull, ship.holds, tank_capacities(ship)
    return layout_of(ship)
