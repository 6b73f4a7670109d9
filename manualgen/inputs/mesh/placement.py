"""Where a mesh lies in the ship: from a file's numbers to hers and back, and its settings as a line of TOML."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.ship.fields import ReadingContext
from manualgen.ship.mesh_file import MeshFile

_MOST_PLACES = 5


def direction(axis: int, sign: float) -> str:
    """An axis of the file as a setting names it, such as "-x"."""
    return ("-" if sign < 0 else "") + "xyz"[axis]


@dataclass(frozen=True, eq=False)
class Placement:
    """A point of the ship, in m, is the file's point times `size`, in the order `axes`, times `signs`, plus `shift`."""

    size: float
    # The file's axes that run along the ship, across her and up.
    axes: list[int]
    signs: Array
    shift: Array

    @staticmethod
    def of(settings: MeshFile, context: ReadingContext) -> "Placement":
        """As the settings say, and where they are silent as the ship's conventions do."""
        zero, sign = context.conventions.datum(context.length_bp, settings.x_origin, settings.x_positive)
        forward = settings.forward or direction(0, sign)
        along, up = "xyz".index(forward[-1]), "xyz".index(settings.up[-1])
        signs = np.array([-1.0 if name.startswith("-") else 1.0 for name in (forward, "", settings.up)])
        origin = np.array([settings.aft_perpendicular or 0.0, settings.centreline, settings.keel])
        shift = -origin * signs * settings.size
        if settings.aft_perpendicular is None:
            shift[0] = zero
        return Placement(settings.size, [along, 3 - along - up, up], signs, shift)

    def in_ship(self, points: Array) -> Array:
        """Points of the file, in m from the aft perpendicular, the centreline and the baseline."""
        return (points * self.size)[..., self.axes] * self.signs + self.shift

    def in_file(self, points: Array) -> Array:
        """Points of the ship, in the file's own numbers and order."""
        return ((points - self.shift) * self.signs / self.size)[..., np.argsort(self.axes)]

    def body(self, triangles: Array) -> Body:
        """The file's triangles in the ship. Corners that were written to different digits are joined."""
        joined = Body.from_triangles((triangles * self.size).round(5))
        return Body(joined.vertices[:, self.axes] * self.signs + self.shift, joined.faces)

    def where(self, places: list[Array]) -> str:
        """The bounds of the first few sets of points in the ship, as a CAD program would show them in the file."""
        texts = [spans(self.in_file(points)) for points in places[:_MOST_PLACES]]
        return "; ".join(texts + (["and more"] if len(places) > _MOST_PLACES else []))


def spans(points: Array) -> str:
    """The bounds of some points, in words."""
    lows, highs = (each.round(3) + 0.0 for each in (points.min(axis=0), points.max(axis=0)))
    return ", ".join(f"{axis} {low:.3f} to {high:.3f}" for axis, low, high in zip("xyz", lows, highs))


def changed(settings: MeshFile, **changes: Any) -> MeshFile:
    """The settings with some changes. Each takes the place of any other key that says the same thing."""
    given = settings.model_dump(exclude_unset=True)
    for key, other in (("forward", "x_positive"), ("aft_perpendicular", "x_origin")):
        if key in changes:
            given.pop(other, None)
    given = {key: value for key, value in (given | changes).items() if value is not None}
    return MeshFile.model_construct(**given)


def as_toml(settings: MeshFile) -> str:
    """The line of ship.toml that gives these settings."""
    given = settings.model_dump(exclude_unset=True)
    if settings.weld:
        # A bare length would be in feet on a ship that is written in them.
        given["weld"] = f"{settings.weld:g} m"
    keys = ", ".join(f"{key} = {_toml_value(value)}" for key, value in given.items())
    return f"mesh = {{ {keys} }}"


def _toml_value(value: object) -> str:
    return f"{value + 0.0:.7g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)
