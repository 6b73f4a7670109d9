"""Charts as SVG, in black and white. Text stays text, so that the PDF's own fonts set it.

Matplotlib chooses the ticks, and clips and thins the curves. Its own figures would take a quarter of a second
each, which is too long for a manual with hundreds.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from manualgen.base.numeric import POINTS_PER_MM, Array, decimals_for, digits, floats
from manualgen.content.chart import Chart, Curve, Shape
from manualgen.content.text import Label
from manualgen.render import fonts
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
# SVG path data, each drawn from its centre.
_MARKERS = {
    "o": "m-1.8 0a1.8 1.8 0 0 0 3.6 0a1.8 1.8 0 0 0 -3.6 0",
    "s": "m-1.8 -1.8h3.6v3.6h-3.6z",
    "^": "m0 -1.8l1.8 3.6h-3.6z",
    "v": "m0 1.8l1.8 -3.6h-3.6z",
    "D": "m0 -2.5l2.5 2.5l-2.5 2.5l-2.5 -2.5z",
    "x": "m-1.8 -1.8l3.6 3.6m0 -3.6l-3.6 3.6",
    "+": "m-1.8 0h3.6m-1.8 -1.8v3.6",
}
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


def _path_data(x: Array, y: Array, frame: tuple[float, float, float, float] | None = None) -> str:
    """SVG path data through the points: broken at NaN, clipped to the frame, and thinned where it does not show."""
    path = Path(np.column_stack([x, y]))
    path.should_simplify = True
    path.simplify_threshold = 0.1
    clean = path.cleaned(remove_nans=True, clip=frame, simplify=True)
    return "".join(
        f"{'M' if code == Path.MOVETO else 'L'}{x:.1f} {y:.1f}"
        for (x, y), code in zip(np.asarray(clean.vertices).tolist(), np.asarray(clean.codes).tolist())
        if code != Path.STOP
    )


def _stroke(path_data: str, pen: str) -> str:
    if pen == "points" or not path_data:
        return ""
    width, dashes = _PENS[pen]
    pattern = f' stroke-dasharray="{" ".join(f"{dash * width:g}" for dash in dashes)}"' if dashes else ""
    return f'<path d="{path_data}" fill="none" stroke="black" stroke-width="{width}"{pattern}/>'


def _filled(path_data: str, colour: str, edge: float) -> str:
    stroke = f' stroke="black" stroke-width="{edge}"' if edge else ""
    return f'<path d="{path_data}" fill="{colour}"{stroke}/>' if path_data else ""


def _curve(curve: Curve, number: int, x_scale: _Scale, y_scale: _Scale) -> str:
    x, y = x_scale(curve.x), y_scale(curve.y)
    top, bottom = sorted((y_scale.start, y_scale.end))
    drawn = _stroke(_path_data(x, y, (x_scale.start, top + 1, x_scale.end, bottom - 1)), curve.pen)
    marker = curve.marker
    if not marker and len(x) == 1:
        # A single point draws no line.
        marker = "o"
    if marker:
        # Staggered, so that the markers of curves that run together can all be seen.
        every = 1 if curve.pen == "points" else max(1, len(x) // 7)
        places = zip(x[number % every :: every], y[number % every :: every])
        path_data = "".join(f"M{x:.1f} {y:.1f}{_MARKERS[marker]}" for x, y in places if top <= y <= bottom)
        drawn += _filled(path_data, "white", 0.7)
    return drawn


def _text(text: str, x: float, y: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}"{attributes}>{escape(text)}</text>'


def _elements(chart: Chart, say: Wording, x_scale: _Scale, y_scale: _Scale) -> Iterator[str]:
    """The SVG elements of the chart, from the back to the front."""
    left, right = x_scale.start, x_scale.end
    top, bottom = sorted((y_scale.start, y_scale.end))
    x_ticks, y_ticks = x_scale.ticks(15), y_scale.ticks(8)
    for shape in chart.shapes:
        if path_data := _path_data(x_scale(shape.x), np.clip(y_scale(shape.y), top, bottom)):
            yield _filled(path_data + "Z", _FILLS[shape.fill], 0.4 if shape.outlined else 0)
    if not chart.to_scale:
        grid = "".join(f"M{x:.1f} {top:.1f}V{bottom:.1f}" for x, _ in x_ticks)
        grid += "".join(f"M{left:.1f} {y:.1f}H{right:.1f}" for y, _ in y_ticks)
        yield f'<path d="{grid}" fill="none" stroke="#bbbbbb" stroke-width="0.35"/>'
    yield from (_curve(curve, number, x_scale, y_scale) for number, curve in enumerate(chart.curves))
    yield _filled(f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}Z", "none", 0.6)
    for tag in chart.tags:
        x, y = x_scale(tag.x)[0], y_scale(tag.y)[0]
        # A drawing has room for one language only.
        words = say.languages[0](tag.text)
        half_width = _TAG_SIZE_PT * fonts.width(words) / 2 + 0.4
        backing = f"M{x - half_width:.1f} {y - 3.4:.1f}h{2 * half_width:.1f}v6.8h{-2 * half_width:.1f}z"
        yield _filled(backing, "white", 0)
        yield _text(words, x, y + 2.3, f' font-size="{_TAG_SIZE_PT}"')
    yield from (_text(text, x, bottom + 10) for x, text in x_ticks)
    yield from (_text(text, left - 3, y + 2.6, ' text-anchor="end"') for y, text in y_ticks)
    yield _text(say(chart.x_label), (left + right) / 2, bottom + 22)
    for line, text in enumerate(say.versions(chart.y_label), 1):
        yield _text(text, -(top + bottom) / 2, 9 * line, ' transform="rotate(-90)"')


def chart_svg(chart: Chart, say: Wording, width_mm: float, font_family: str) -> str:
    """The chart as an SVG document, without its title and legend."""
    width, height = width_mm * POINTS_PER_MM, chart.height_mm * POINTS_PER_MM
    elements = "".join(_elements(chart, say, *_scales(chart, width, height)))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1f} {height:.1f}">'
        f'<g font-family="{font_family}" font-size="{_TYPE_SIZE_PT}" '
        'text-anchor="middle" stroke-linejoin="round">'
        f"{elements}</g></svg>"
    )


def legend(chart: Chart) -> list[tuple[Label, str]]:
    """Each label with a sample as SVG; empty if there is only one. It goes under the chart, to hide no curve."""
    samples = {}
    for curve in chart.curves:
        marker = _filled("M12 3" + _MARKERS[curve.marker], "white", 0.7) if curve.marker else ""
        samples[curve.label] = _stroke("M0 3H24", curve.pen) + marker
    for shape in chart.shapes:
        samples[shape.label] = _filled("M6 0.3H22V5.7H6Z", _FILLS[shape.fill], 0.4)
    if len(samples) <= 1:
        return []
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 6">{}</svg>'
    return [(label, frame.format(sample)) for label, sample in samples.items() if label]
