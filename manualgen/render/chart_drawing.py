"""Charts as drawings.

Matplotlib chooses the ticks, and clips and thins the curves. Its own figures would take a quarter of a second
each, which is too long for a manual with hundreds.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.path import Path as Polyline
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from manualgen.base.numeric import POINTS_PER_MM, Array, decimals_for, digits, floats
from manualgen.content.chart import Chart, Curve, Shape
from manualgen.render import fonts
from manualgen.render.drawing import Drawing, Path, Point, Words, box
from manualgen.render.wording import Wording

# Line width in points, and the dashes in multiples of it.
_PENS: dict[str, tuple[float, tuple[float, ...]]] = {
    "bold": (1.9, ()),
    "solid": (0.9, ()),
    "thin": (0.4, ()),
    "dashed": (0.9, (4, 2)),
    "dotted": (1.0, (1, 1.8)),
    "dash_dot": (0.9, (6, 1.6, 1, 1.6)),
    "long_dash": (0.9, (9, 2.5)),
}
_FILLS = {"white": "#ffffff", "light": "#e4e4e4", "medium": "#b4b4b4", "dark": "#6e6e6e"}
_WHITE = "#ffffff"
# The corners of each, from its centre.
_MARKERS: dict[str, Sequence[Point]] = {
    "o": [
        (round(1.8 * math.cos(step * math.pi / 6), 2), round(1.8 * math.sin(step * math.pi / 6), 2))
        for step in range(12)
    ],
    "s": [(-1.8, -1.8), (1.8, -1.8), (1.8, 1.8), (-1.8, 1.8)],
    "^": [(0, -1.8), (1.8, 1.8), (-1.8, 1.8)],
    "v": [(0, 1.8), (1.8, -1.8), (-1.8, -1.8)],
    "D": [(0, -2.5), (2.5, 0), (0, 2.5), (-2.5, 0)],
    "x": [(-1.8, -1.8), (1.8, 1.8), (0, 0), (1.8, -1.8), (-1.8, 1.8), (0, 0)],
    "+": [(-1.8, 0), (1.8, 0), (0, 0), (0, -1.8), (0, 1.8), (0, 0)],
}
_LEGEND_SIZE_PT = 7.0
_SAMPLE_PT = 24.0
_TYPE_SIZE_PT = 7.5
_TAG_SIZE_PT = 6.5


@dataclass(frozen=True)
class _Scale:
    """From the values at the ends of an axis to their places on the picture, in points."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: ArrayLike) -> Array:
        places = self.start + (floats(values) - self.low) * (self.end - self.start) / (self.high - self.low)
        # The last digits differ between processors. Rounded, they draw the same curve on all.
        return places.round(4)

    def ticks(self, spacing_mm: float) -> list[tuple[float, str]]:
        """The place, in points, and the text of each tick, at round values about `spacing_mm` apart."""
        count = max(3, round(abs(self.end - self.start) / POINTS_PER_MM / spacing_mm))
        values = floats(MaxNLocator(count, steps=[1, 2, 5, 10]).tick_values(self.low, self.high)).round(9)
        values = values[(values >= self.low) & (values <= self.high)]
        decimals = decimals_for(values, 0)
        return [(place, digits(value, decimals)) for place, value in zip(self(values), values.tolist())]


def _span(values: list[ArrayLike], margin: float) -> tuple[float, float]:
    """The least and greatest of the values, each moved out by `margin` as a share of their range."""
    known = np.concatenate([floats([]), *map(floats, values)])
    known = known[np.isfinite(known)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 1.0)
    extra = margin * (high - low) if high - low > 1e-6 else max(0.05 * abs(low), 0.05)
    return low - extra, high + extra


def _scales(chart: Chart, width: float, height: float) -> tuple[_Scale, _Scale]:
    """The scales of x and y, for a picture whose size is given in points."""
    left = POINTS_PER_MM * (11 if chart.to_scale else 18)
    right = width - 11
    top = 5.5
    bottom = height - 26
    parts: list[Curve | Shape] = [*chart.curves, *chart.shapes]
    x_margin, y_margin = (0.02, 0.05) if chart.to_scale else (0.005, 0.04)
    x_span = _span([part.x for part in parts], x_margin)
    y_span = _span([part.y for part in parts], y_margin)
    if chart.to_scale:
        per_point = max((x_span[1] - x_span[0]) / (right - left), (y_span[1] - y_span[0]) / (bottom - top))
        x_span = _widened(x_span, per_point * (right - left))
        y_span = _widened(y_span, per_point * (bottom - top))
    if chart.y_range:
        y_span = chart.y_range
    y_places = (top, bottom) if chart.y_down else (bottom, top)
    return _Scale(*x_span, left, right), _Scale(*y_span, *y_places)


def _widened(span: tuple[float, float], length: float) -> tuple[float, float]:
    """A span of the given length about the same middle."""
    middle = sum(span) / 2
    return middle - length / 2, middle + length / 2


def _lines(x: Array, y: Array, frame: tuple[float, float, float, float] | None = None) -> list[list[Point]]:
    """Lines through the points: broken at NaN, clipped to the frame, and thinned where it does not show."""
    path = Polyline(np.column_stack([x, y]))
    path.should_simplify = True
    path.simplify_threshold = 0.1
    clean = path.cleaned(remove_nans=True, clip=frame, simplify=True)
    lines: list[list[Point]] = []
    for (at_x, at_y), code in zip(
        np.asarray(clean.vertices).round(1).tolist(), np.asarray(clean.codes).tolist()
    ):
        if code == Polyline.MOVETO:
            lines.append([])
        if code != Polyline.STOP:
            lines[-1].append((at_x, at_y))
    return [line for line in lines if len(line) > 1]


def _stroke(lines: Sequence[Sequence[Point]], pen: str) -> Iterator[Path]:
    if pen != "points":
        width, dashes = _PENS[pen]
        yield Path(lines, width, dashes=tuple(dash * width for dash in dashes))


def _markers(marker: str, places: Sequence[Point]) -> Path:
    corners = [[(round(x + dx, 1), round(y + dy, 1)) for dx, dy in _MARKERS[marker]] for x, y in places]
    return Path(corners, 0.7, fill=_WHITE, is_closed=True)


def _curve(curve: Curve, number: int, x_scale: _Scale, y_scale: _Scale) -> Iterator[Path]:
    x, y = x_scale(curve.x), y_scale(curve.y)
    top, bottom = sorted((y_scale.start, y_scale.end))
    yield from _stroke(_lines(x, y, (x_scale.start, top + 1, x_scale.end, bottom - 1)), curve.pen)
    # A single point draws no line.
    if marker := curve.marker or ("o" if len(x) == 1 else ""):
        # Staggered, so that the markers of curves that run together can all be seen.
        every = 1 if curve.pen == "points" else max(1, len(x) // 7)
        places = zip(x[number % every :: every].tolist(), y[number % every :: every].tolist())
        yield _markers(marker, [(x, y) for x, y in places if top <= y <= bottom])


def _plot(chart: Chart, say: Wording, x_scale: _Scale, y_scale: _Scale) -> Iterator[Path | Words]:
    """The chart's parts, from the back to the front."""
    left, right = x_scale.start, x_scale.end
    top, bottom = sorted((y_scale.start, y_scale.end))
    x_ticks, y_ticks = x_scale.ticks(15), y_scale.ticks(8)
    for shape in chart.shapes:
        outline = _lines(x_scale(shape.x), np.clip(y_scale(shape.y), top, bottom))
        yield Path(outline, 0.4 if shape.outlined else 0, fill=_FILLS[shape.fill], is_closed=True)
    if not chart.to_scale:
        grid = [[(x, top), (x, bottom)] for x, _ in x_ticks] + [[(left, y), (right, y)] for y, _ in y_ticks]
        yield Path(grid, 0.35, "#bbbbbb")
    for number, curve in enumerate(chart.curves):
        yield from _curve(curve, number, x_scale, y_scale)
    yield box(left, top, right, bottom, 0.6)
    for tag in chart.tags:
        x, y = float(x_scale(tag.x)[0]), float(y_scale(tag.y)[0])
        # A drawing has room for one language only.
        words = say.languages[0](tag.text)
        half_width = _TAG_SIZE_PT * fonts.width(words) / 2 + 0.4
        yield box(x - half_width, y - 3.4, x + half_width, y + 3.4, fill=_WHITE)
        yield Words(words, x, y + 2.3, _TAG_SIZE_PT, anchor=0.5)
    yield from (Words(text, x, bottom + 10, _TYPE_SIZE_PT, anchor=0.5) for x, text in x_ticks)
    yield from (Words(text, left - 3, y + 2.6, _TYPE_SIZE_PT, anchor=1.0) for y, text in y_ticks)
    yield Words(say(chart.x_label), (left + right) / 2, bottom + 22, _TYPE_SIZE_PT, anchor=0.5)
    for line, text in enumerate(say.versions(chart.y_label), 1):
        yield Words(text, 9 * line, (top + bottom) / 2, _TYPE_SIZE_PT, anchor=0.5, is_turned=True)


def _sample(part: Curve | Shape, x: float, y: float) -> Iterator[Path]:
    if isinstance(part, Shape):
        yield box(x + 6, y - 2.7, x + 22, y + 2.7, 0.4, _FILLS[part.fill])
        return
    yield from _stroke([[(x, y), (x + _SAMPLE_PT, y)]], part.pen)
    if part.marker:
        yield _markers(part.marker, [(x + _SAMPLE_PT / 2, y)])


def _legend(chart: Chart, say: Wording, width: float, top: float) -> tuple[list[Path | Words], float]:
    """Each label with a sample, and their height; nothing if there is only one. It goes under the chart."""
    labelled: list[Curve | Shape] = [*chart.curves, *chart.shapes]
    samples = {part.label: part for part in labelled}
    entries = [(say(label), part) for label, part in samples.items() if label and len(samples) > 1]
    rows: list[list[tuple[str, Curve | Shape, float]]] = []
    for text, part in entries:
        length = _SAMPLE_PT + 11 + _LEGEND_SIZE_PT * fonts.width(text)
        if not rows or sum(each[2] for each in rows[-1]) + length > width:
            rows.append([])
        rows[-1].append((text, part, length))
    parts: list[Path | Words] = []
    line = 1.4 * _LEGEND_SIZE_PT
    for number, row in enumerate(rows):
        x, y = max(width - sum(each[2] for each in row), 0) / 2 + 4, top + (number + 0.5) * line
        for text, part, length in row:
            parts += [*_sample(part, x, y), Words(text, x + _SAMPLE_PT + 3, y + 2.4, _LEGEND_SIZE_PT)]
            x += length
    return parts, len(rows) * line


def chart_drawing(chart: Chart, say: Wording, width_mm: float) -> Drawing:
    """The chart with its legend, and without its title."""
    width, height = width_mm * POINTS_PER_MM, chart.height_mm * POINTS_PER_MM
    legend, legend_height = _legend(chart, say, width, height)
    parts = [*_plot(chart, say, *_scales(chart, width, height)), *legend]
    return Drawing(width, height + legend_height, parts, is_chart=True)
