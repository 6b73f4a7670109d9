"""Charts and drawings as data, for a vector picture in the PDF and a native chart in Excel."""

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from manualgen.content.text import Label

# Pens and fills differ in weight, dash and shade, never in colour, so that a photocopy reads as well.
Pen = Literal["bold", "solid", "thin", "dashed", "dotted", "dash_dot", "long_dash", "points"]
Fill = Literal["white", "light", "medium", "dark"]
Marker = Literal["", "o", "s", "^", "v", "D", "x", "+"]


@dataclass(frozen=True, eq=False)
class Curve:
    label: Label
    x: ArrayLike
    y: ArrayLike
    pen: Pen = "solid"
    marker: Marker = ""


@dataclass(frozen=True, eq=False)
class Shape:
    label: Label
    x: ArrayLike
    y: ArrayLike
    fill: Fill = "light"
    outlined: bool = True


@dataclass(frozen=True)
class Tag:
    text: str
    x: float
    y: float


@dataclass(frozen=True, eq=False)
class Chart:
    title: Label
    x_label: Label
    y_label: Label
    curves: tuple[Curve, ...]
    shapes: tuple[Shape, ...] = ()
    tags: tuple[Tag, ...] = ()
    # A drawing has equal scales on both axes, and is left out of workbooks.
    to_scale: bool = False
    y_down: bool = False
    height_mm: float = 85
    half_width: bool = False
    y_range: tuple[float, float] | None = None


_PENS: tuple[Pen, ...] = ("solid", "dashed", "dotted", "dash_dot", "long_dash")
_MARKERS: tuple[Marker, ...] = ("", "o", "s", "^", "v", "D", "x", "+")


def distinct_curve(number: int, label: Label, x: ArrayLike, y: ArrayLike) -> Curve:
    """One of a family of curves that can be told apart without colour."""
    return Curve(label, x, y, _PENS[number % len(_PENS)], _MARKERS[number % len(_MARKERS)])
