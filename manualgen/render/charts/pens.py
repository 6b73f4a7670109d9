"""The pens, colours, fills and markers of charts."""

import math
from collections.abc import Iterator, Sequence

from manualgen.content.chart import Curve
from manualgen.render.layout.drawing import BLACK, Path, Point

# Line width in points, and the dashes in multiples of it.
_PENS: dict[str, tuple[float, tuple[float, ...]]] = {
    "bold": (1.7, ()),
    "solid": (0.9, ()),
    "thin": (0.45, ()),
    "dashed": (0.9, (4, 2)),
    "dotted": (1.0, (1, 1.8)),
    "dash_dot": (0.9, (6, 1.6, 1, 1.6)),
    "long_dash": (0.9, (9, 2.5)),
}
# All are dark, so that none fades in a photocopy.
COLOURS = {
    "black": BLACK,
    "blue": "#1f4e9e",
    "red": "#b03020",
    "green": "#207030",
    "purple": "#7030a0",
    "brown": "#8a5200",
    "teal": "#006878",
    "grey": "#555555",
    "fault": "#e00000",
}
WHITE = "#ffffff"
FILLS = {
    "white": WHITE,
    "light": "#e4e4e4",
    "medium": "#b4b4b4",
    "dark": "#6e6e6e",
    "cargo": "#f2e4bc",
    "water": "#a4c4e4",
    "permitted": "#d0e8c8",
    "in_harbour": "#fdf5d2",
    "fault": "#ffb4b4",
}


def _ring(radius: float, corners: int) -> list[Point]:
    angles = (2 * math.pi * step / corners for step in range(corners))
    return [(round(radius * math.cos(angle), 2), round(radius * math.sin(angle), 2)) for angle in angles]


# The corners of each, from its centre.
_MARKERS: dict[str, Sequence[Point]] = {
    "o": _ring(1.8, 12),
    "O": _ring(4.0, 16),
    ".": _ring(0.6, 4),
    "s": [(-1.8, -1.8), (1.8, -1.8), (1.8, 1.8), (-1.8, 1.8)],
    "^": [(0, -1.8), (1.8, 1.8), (-1.8, 1.8)],
    "v": [(0, 1.8), (1.8, -1.8), (-1.8, -1.8)],
    "D": [(0, -2.5), (2.5, 0), (0, 2.5), (-2.5, 0)],
    "x": [(-1.8, -1.8), (1.8, 1.8), (0, 0), (1.8, -1.8), (-1.8, 1.8), (0, 0)],
    "+": [(-1.8, 0), (1.8, 0), (0, 0), (0, -1.8), (0, 1.8), (0, 0)],
}


def stroke(curve: Curve, lines: Sequence[Sequence[Point]]) -> Iterator[Path]:
    """These lines in the curve's pen; nothing for a curve of points."""
    if curve.pen != "points":
        width, dashes = _PENS[curve.pen]
        yield Path(lines, width, COLOURS[curve.colour], dashes=tuple(dash * width for dash in dashes))


def markers(curve: Curve, places: Sequence[Point]) -> Path:
    """The curve's marker, or else a ring, at each place."""
    shape = _MARKERS[curve.marker or "o"]
    corners = [[(round(x + dx, 1), round(y + dy, 1)) for dx, dy in shape] for x, y in places]
    if curve.marker == "O":
        # Unfilled, so that what it rings can be seen.
        return Path(corners, 1.4, COLOURS[curve.colour], is_closed=True)
    colour = COLOURS[curve.colour]
    return Path(corners, 0.7, colour, colour if curve.marker == "." else WHITE, is_closed=True)
