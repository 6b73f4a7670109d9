"""Charts and drawings as data, for a vector picture in the PDF and a native chart in Excel."""

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from manualgen.content.text import Label

# Colour only helps: pens differ in weight or dash too, and fills in shade, so that a photocopy reads as well.
# "fault" is a bright red, as a colour and as a fill, that is kept for what is wrong in the inputs.
Colour = Literal["black", "blue", "red", "green", "purple", "brown", "teal", "grey", "fault"]
Pen = Literal["bold", "solid", "thin", "dashed", "dotted", "dash_dot", "long_dash", "points"]
Fill = Literal["white", "light", "medium", "dark", "cargo", "water", "permitted", "in_harbour", "fault"]
# "." is a small dot, for many points on a line. "O" is a large ring, to draw the eye to one.
Marker = Literal["", "o", "s", "^", "v", "D", "x", "+", ".", "O"]


@dataclass(frozen=True, eq=False)
class Curve:
    """A line through points, in the units of the chart's axes. A NaN breaks the line."""

    label: Label
    x: ArrayLike
    y: ArrayLike
    pen: Pen = "solid"
    marker: Marker = ""
    colour: Colour = "black"


@dataclass(frozen=True, eq=False)
class Shape:
    """A filled polygon, with its corners in the units of the chart's axes."""

    label: Label
    x: ArrayLike
    y: ArrayLike
    fill: Fill = "light"
    outlined: bool = True


@dataclass(frozen=True)
class Tag:
    """Text at a point, in the units of the chart's axes. It gives way to other text, with a line to its point."""

    text: Label
    x: float
    y: float
    # The width and height, about the point, of what it names. Within that it may move without a line.
    room: tuple[float, float] = (0.0, 0.0)
    # Further lines.
    under: tuple[Label, ...] = ()
    colour: Colour = "black"


@dataclass(frozen=True, eq=False)
class Chart:
    """A graph, or a drawing to scale. The labels of the axes give the units."""

    title: Label
    x_label: Label
    y_label: Label
    curves: tuple[Curve, ...]
    shapes: tuple[Shape, ...] = ()
    tags: tuple[Tag, ...] = ()
    # A drawing has equal scales on both axes, unless it has a `y_range`. It is left out of workbooks.
    to_scale: bool = False
    # Whether y increases down the page.
    y_down: bool = False
    height_mm: float = 85
    # Half as wide as the page, so that two fit side by side.
    half_width: bool = False
    # The lowest and the highest y shown; None fits the axis to the curves.
    y_range: tuple[float, float] | None = None
    # For a drawing that a workbook must have all the same.
    in_workbooks: bool = False
    # As `y_range`.
    x_range: tuple[float, float] | None = None
    # The least and the greatest x, and y, to which the axes are fitted. What lies beyond is cut off at the frame.
    within: tuple[tuple[float, float], tuple[float, float]] | None = None


_PENS: tuple[Pen, ...] = ("solid", "dashed", "dash_dot", "long_dash", "dotted")
_COLOURS: tuple[Colour, ...] = ("blue", "red", "green", "purple", "brown", "teal")


def fault_points(x: ArrayLike, y: ArrayLike) -> Curve:
    """A red ring round each of these points."""
    return Curve("", x, y, "points", "O", "fault")


def distinct_curve(number: int, label: Label, x: ArrayLike, y: ArrayLike) -> Curve:
    """A curve whose style follows from its number. When the pens run out, markers tell it apart without colour."""
    markers: tuple[Marker, ...] = ("", "o", "^")
    marker = markers[number // len(_PENS) % len(markers)]
    return Curve(label, x, y, _PENS[number % len(_PENS)], marker, _COLOURS[number % len(_COLOURS)])
