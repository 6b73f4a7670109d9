"""One drawing while it is being made: its lines, areas and tags, and the marks of the faults in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from manualgen.base.numeric import Array, floats
from manualgen.content.chart import Chart, Colour, Curve, Fill, Marker, Pen, Shape, Tag, fault_points
from manualgen.content.text import Label, Text
from manualgen.documents.drawings.faults import Faults
from manualgen.documents.drawings.layout import Layout, TypedPoint
from manualgen.documents.drawings.outlines import PLAN, SECTION, Polygon, View, closed
from manualgen.ship.ship import Ship

_AXES = "xyz"
# Beyond this many in one drawing, faults at points have their numbers alone.
_MOST_PLACES = 12


@dataclass(frozen=True, eq=False)
class Scene:
    """A ship as it is to be drawn."""

    layout: Layout
    # None for a manual, which has no faults to show.
    checked: Faults | None = None

    @property
    def ship(self) -> Ship:
        """The ship."""
        return self.layout.ship

    @property
    def faults(self) -> Faults:
        """What `check` has found."""
        return self.checked or Faults(self.ship.folder)

    @cached_property
    def faulty_points(self) -> list[TypedPoint]:
        """The hull's points that a message names, each with its tag for a place."""
        points = self.layout.typed_points if self.faults.messages else []
        return [TypedPoint(tag, xyz) for place, xyz in points if (tag := self.faults.at(place))]

    @cached_property
    def hull_fault(self) -> str:
        """The tag for a fault of the hull's file as a whole."""
        hull = self.ship.description.hull
        files = (hull.sections or hull.offsets or [hull.mesh]) if hull else ()
        return next(filter(None, (self.faults.in_whole(file.path) for file in files if file)), "")

    @cached_property
    def bounds(self) -> Array | None:
        """The least and the greatest (x, y, z) that are shown, so that a slip does not shrink the ship.

        They take in the main dimensions and whatever is not at fault, with a margin. None for a manual.
        """
        if not self.checked:
            return None
        given = self.ship.particulars
        size = floats([given.length_bp, given.breadth, given.depth])
        at_fault = {xyz for _, xyz in self.faulty_points}
        points = [xyz for _, xyz in self.layout.typed_points if xyz not in at_fault]
        if self.layout.sound_hull and not self.layout.stations:
            points += self.layout.sound_hull.bounds.tolist()
        openings = self.ship.description.openings
        points += [(each.x, each.y, each.z) for each in openings if not self.faults.of("opening", each.name)]
        # `check` may have stopped before it came to a slip, so that even a point with no message can be far out.
        sound = floats(points).reshape(-1, 3)
        lowest, highest = size * [-0.25, -0.75, -0.5], size * [1.25, 0.75, 1.5] + [0, 0, given.breadth]
        sound = sound[((sound >= lowest) & (sound <= highest)).all(axis=1)]
        sound = np.vstack([sound, size * [0, -0.5, 0], size * [1, 0.5, 1]])
        return np.array(
            [sound.min(axis=0) - size * [0.06, 0.2, 0.2], sound.max(axis=0) + size * [0.06, 0.2, 0.5]]
        )


def tag_in(ship: Ship, text: Label, polygon: Polygon) -> Tag:
    """A tag in the middle of an outline in plan or profile, which may move within it."""
    tag = _middle_tag(text, polygon)
    return replace(tag, x=ship.x_as_written(tag.x))


def _middle_tag(text: Label, polygon: Polygon) -> Tag:
    across, up = ((each.min() + each.max()) / 2 for each in polygon)
    return Tag(text, across, up, (float(np.ptp(polygon[0])), float(np.ptp(polygon[1]))))


@dataclass
class Sheet:
    """Takes positions forward of the aft perpendicular, and gives a chart with x as the ship's files write it."""

    scene: Scene
    view: View
    # In place of the scene's.
    own_bounds: Array | None = None
    curves: list[Curve] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)
    # They are kept apart, to be drawn over everything else.
    _red: list[Curve] = field(default_factory=list)

    @property
    def _bounds(self) -> Array | None:
        """Rows of the least and the greatest values that are shown, across and up."""
        bounds = self.scene.bounds if self.own_bounds is None else self.own_bounds
        return None if bounds is None else bounds[:, self.view]

    def _shown(self, polygon: Polygon) -> Polygon:
        """With each corner that is out of bounds moved to the edge."""
        if self._bounds is None:
            return polygon
        across, up = (np.clip(each, *ends) for each, ends in zip(polygon, self._bounds.T))
        return across, up

    def line(self, line: Polygon, pen: Pen = "thin", label: Label = "", colour: Colour = "black") -> None:
        """Adds a line."""
        (self._red if colour == "fault" else self.curves).append(Curve(label, *line, pen, colour=colour))

    def outline(self, polygon: Polygon, pen: Pen = "thin", label: Label = "", fault: str = "") -> None:
        """Adds an outline; in red, and with that tag, if it has a `fault`."""
        if not fault:
            self.line(closed(polygon), pen, label)
        elif len(polygon[0]):
            self.line(closed(polygon), "solid", colour="fault")
            if all(tag.text != fault for tag in self.tags):
                self.tag(fault, polygon, "fault")

    def area(self, polygon: Polygon, fill: Fill, label: Label = "", fault: str = "") -> None:
        """Adds a filled area; in red, and with that tag, if it has a `fault`."""
        if len(polygon[0]):
            self.shapes.append(Shape("", *polygon, "fault") if fault else Shape(label, *polygon, fill))
        if fault:
            self.outline(polygon, fault=fault)

    def tag(self, text: Label, polygon: Polygon, colour: Colour = "black") -> None:
        """Adds a tag in the middle of an outline."""
        if len(polygon[0]):
            tag = replace(_middle_tag(text, self._shown(polygon)), colour=colour)
            # With no room of its own, a fault's tag is placed first, and on one line.
            self.tags.append(replace(tag, room=(0.0, 0.0)) if colour == "fault" else tag)

    def dots(self, points: Iterable[Sequence[float]], marker: Marker, label: Label) -> None:
        """Adds a marker at each point (x, y, z)."""
        shown = np.unique(floats(list(points)).reshape(-1, 3)[:, self.view].round(3), axis=0)
        if len(shown):
            self.curves.append(Curve(label, shown[:, 0], shown[:, 1], "points", marker))

    def rings(self, points: Sequence[TypedPoint]) -> None:
        """Rings each point in red, with its tag. One that is out of bounds is ringed at the edge, with its value."""
        for text, xyz in points:
            at = floats(xyz)[list(self.view), None]
            shown = self._shown((at[0], at[1]))
            written = (self.scene.ship.x_as_written(xyz[0]), abs(xyz[1]), xyz[2])
            beyond = tuple(
                Text("sketch.beyond", axis=_AXES[axis], value=written[axis])
                for axis, true, moved in zip(self.view, at, shown)
                if true[0] != moved[0]
            )
            self._red.append(fault_points(*shown))
            brief = text if len(points) <= _MOST_PLACES else text.partition(":")[0]
            self.tags.append(Tag(brief, float(shown[0][0]), float(shown[1][0]), under=beyond, colour="fault"))

    def chart(self, title: Label, *, height_mm: float | None = None, half_width: bool = False) -> Chart:
        """The finished drawing; by default as high as its proportions ask, at the width of the page."""
        curves = [*self.curves, *self._red]
        if height_mm is None:
            parts: list[Curve | Shape] = [*curves, *self.shapes]
            points = np.hstack([self._shown((floats(part.x), floats(part.y))) for part in parts])
            across, up = np.nanmax(points, axis=1) - np.nanmin(points, axis=1)
            # In mm: room for the axis's figures and title, and for the tags.
            height_mm = min(
                17 + (75 if half_width else 165) * 1.1 * up / across, 120 if self.view == SECTION else 90
            )

        def written(across: object) -> Array:
            values = np.asarray(across, dtype=float)
            return values if self.view == SECTION else self.scene.ship.x_as_written(values)

        within = None
        if (bounds := self._bounds) is not None:
            left, right = sorted(written(bounds[:, 0]).tolist())
            within = ((left, right), (float(bounds[0, 1]), float(bounds[1, 1])))
        return Chart(
            title,
            Text(f"axis.{_AXES[self.view[0]]}"),
            Text(f"axis.{_AXES[self.view[1]]}"),
            tuple(replace(curve, x=written(curve.x)) for curve in curves),
            tuple(replace(shape, x=written(shape.x)) for shape in self.shapes),
            tuple(replace(tag, x=float(written(tag.x))) for tag in self.tags),
            to_scale=True,
            y_down=self.view == PLAN,
            height_mm=height_mm,
            half_width=half_width,
            within=within,
        )
