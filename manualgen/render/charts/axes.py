"""A chart's axes: their scales, their figures and titles, and the grid. Lengths are in points."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, decimals_for, digits, floats
from manualgen.content.chart import Chart, Curve, Shape
from manualgen.render.layout.drawing import Path, Point, Words
from manualgen.render.text import fonts
from manualgen.render.text.line_breaks import wrapped
from manualgen.render.text.wording import Wording

# Left, top, right and bottom.
Box = tuple[float, float, float, float]
_SIZE = 7.5
_LINE = 9.0
# The least distances between the figures of each axis, and between the lines of the fine grid.
_X_SPACING = 24.0
_Y_SPACING = 14.0
_FINE_SPACING = 4.0


def _round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(each * power for each in (1, 2, 5, 10) if each * power >= least * (1 - 1e-9))


@dataclass(frozen=True)
class AxisScale:
    """From the values at the ends of an axis to their places on the picture."""

    low: float
    high: float
    start: float
    end: float
    # The least distance between two figures.
    spacing: float

    def __call__(self, values: ArrayLike) -> Array:
        places = self.start + (floats(values) - self.low) * (self.end - self.start) / (self.high - self.low)
        # The last digits differ between processors. Rounded, they draw the same curve on all.
        return places.round(4)

    @property
    def per_unit(self) -> float:
        """The length of one unit of the axis."""
        return abs(self.end - self.start) / (self.high - self.low)

    def _multiples(self, step: float) -> Array:
        first, last = math.ceil(self.low / step - 1e-6), math.floor(self.high / step + 1e-6)
        return floats(np.arange(first, last + 1) * step).round(9)

    @cached_property
    def step(self) -> float:
        """From one figure to the next."""
        return _round_step(self.spacing / self.per_unit)

    @cached_property
    def ticks(self) -> list[tuple[float, str]]:
        """The place and the text of each figure."""
        values = self._multiples(self.step)
        decimals = decimals_for(values, 0)
        return list(zip(self(values).tolist(), (digits(value, decimals) for value in values.tolist())))

    @property
    def fine_lines(self) -> list[float]:
        """The places of the lines between the figures, which are at round values too."""
        leading_digit = f"{self.step:e}"[0]
        for parts in {"1": (10, 5, 2), "2": (4, 2), "5": (5,)}[leading_digit]:
            if self.step / parts * self.per_unit >= _FINE_SPACING:
                values = self._multiples(self.step / parts)
                return list(self(values[np.round(values / self.step * parts) % parts != 0]).tolist())
        return []


def _span(values: list[ArrayLike], margin: float, within: tuple[float, float]) -> tuple[float, float]:
    """The least and greatest of the values within bounds, each moved out by `margin` as a share of their range."""
    known = np.concatenate([floats([]), *map(floats, values)])
    known = known[np.isfinite(known)].clip(*within)
    low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
    extra = margin * (high - low) if high - low > 1e-6 else max(0.05 * abs(low), 0.05)
    return low - extra, high + extra


def _widened(span: tuple[float, float], length: float) -> tuple[float, float]:
    """A span of the given length about the same middle."""
    middle = sum(span) / 2
    return middle - length / 2, middle + length / 2


@dataclass(frozen=True)
class Frame:
    """The part of the picture that the curves are drawn in, and the lines of each axis's title."""

    x: AxisScale
    y: AxisScale
    x_title: Sequence[str]
    y_title: Sequence[str]

    @property
    def edges(self) -> Box:
        """Its left, top, right and bottom."""
        return self.x.start, min(self.y.start, self.y.end), self.x.end, max(self.y.start, self.y.end)

    @property
    def foot(self) -> float:
        """Where the title of the x axis ends."""
        return self.edges[3] + 17 + _LINE * len(self.x_title)

    def words(self) -> Iterator[Words]:
        """The figures and the titles."""
        left, top, right, bottom = self.edges
        yield from (Words(text, x, bottom + 10, _SIZE, anchor=0.5) for x, text in self.x.ticks)
        yield from (
            Words(text, left - 3, min(y + 2.6, bottom + 1.5), _SIZE, anchor=1.0) for y, text in self.y.ticks
        )
        for line, text in enumerate(self.x_title):
            yield Words(text, (left + right) / 2, bottom + 21 + _LINE * line, _SIZE, anchor=0.5)
        for line, text in enumerate(self.y_title, 1):
            yield Words(text, _LINE * line, (top + bottom) / 2, _SIZE, anchor=0.5, is_turned=True)

    def grid(self, labels: Sequence[Box]) -> Iterator[Path]:
        """The fine lines and those at the figures. They stop short of the labels, so that these need no patch."""
        left, top, right, bottom = self.edges
        turned = [(y0, x0, y1, x1) for x0, y0, x1, y1 in labels]
        figures = ([place for place, _ in scale.ticks] for scale in (self.x, self.y))
        for (xs, ys), width, colour in (
            ((self.x.fine_lines, self.y.fine_lines), 0.2, "#cecece"),
            (figures, 0.35, "#a0a0a0"),
        ):
            lines: list[list[Point]] = [
                [(x, y0), (x, y1)] for x in xs for y0, y1 in _clear(x, top, bottom, labels)
            ]
            lines += [[(x0, y), (x1, y)] for y in ys for x0, x1 in _clear(y, left, right, turned)]
            yield Path(lines, width, colour)


def _clear(x: float, start: float, end: float, boxes: Sequence[Box]) -> Iterator[tuple[float, float]]:
    """The stretches of an upright line that lie outside the boxes."""
    for top, bottom in sorted((top, bottom) for left, top, right, bottom in boxes if left < x < right):
        if top > start:
            yield start, top
        start = max(start, bottom)
    if start < end:
        yield start, end


def _widest(scale: AxisScale) -> float:
    return _SIZE * max((fonts.width(text) for _, text in scale.ticks), default=0.0)


def frame_of(chart: Chart, say: Wording, width: float, height: float) -> Frame:
    """The frame of a chart on a picture of this size."""
    top, bottom = 5.5, height - 26
    parts: list[Curve | Shape] = [*chart.curves, *chart.shapes]
    x_margin, y_margin = (0.02, 0.05) if chart.to_scale else (0.0, 0.05)
    x_bounds, y_bounds = chart.within or ((-math.inf, math.inf),) * 2
    x_span = chart.x_range or _span([part.x for part in parts], x_margin, x_bounds)
    y_span = chart.y_range or _span([part.y for part in parts], y_margin, y_bounds)
    y_places = (top, bottom) if chart.y_down else (bottom, top)
    # A title may reach a little beyond the ends of its axis.
    title_room = max((bottom - top + 10) / _SIZE, 9)
    y_title = [line for text in say.versions(chart.y_label) for line in wrapped(text, title_room)]
    # Room for three digits at least, so that charts on one page mostly start in line.
    figures = 15.0 if chart.to_scale else max(_widest(AxisScale(*y_span, *y_places, _Y_SPACING)), 15.0)
    left, right = _LINE * len(y_title) + 8 + figures, width - 15
    if chart.to_scale:
        per_point = max((x_span[1] - x_span[0]) / (right - left), (y_span[1] - y_span[0]) / (bottom - top))
        x_span = _widened(x_span, per_point * (right - left))
        y_span = chart.y_range or _widened(y_span, per_point * (bottom - top))
    x_spacing = max(_X_SPACING, _widest(AxisScale(*x_span, left, right, _X_SPACING)) + 9)
    return Frame(
        AxisScale(*x_span, left, right, x_spacing),
        AxisScale(*y_span, *y_places, _Y_SPACING),
        wrapped(say(chart.x_label), (right - left + 20) / _SIZE),
        y_title,
    )
