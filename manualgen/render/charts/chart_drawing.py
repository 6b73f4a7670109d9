"""A chart as a drawing: its curves, shaded areas, labels and key."""

from collections.abc import Iterator, Sequence

import numpy as np

from manualgen.base.numeric import POINTS_PER_MM
from manualgen.content.chart import Chart, Curve, Shape
from manualgen.render.charts.axes import Frame, frame_of
from manualgen.render.charts.label_places import Room, trace
from manualgen.render.charts.labels import labels_of
from manualgen.render.charts.pens import FILLS, markers, stroke
from manualgen.render.charts.polylines import clipped_lines, clipped_polygon, thinned
from manualgen.render.layout.drawing import LEAST_SIZE_PT, Drawing, Path, Point, Words, box
from manualgen.render.text import fonts
from manualgen.render.text.line_breaks import wrapped
from manualgen.render.text.wording import Wording

_KEY_SIZE_PT = LEAST_SIZE_PT
_SAMPLE_PT = 24.0
# A curve may pass the frame by this much, so that one that runs along the frame is not cut into pieces.
_OVERRUN_PT = 0.1
# A corner that is no further than this from a straight line is left out.
_CURVE_TOLERANCE_PT = 0.1
_OUTLINE_TOLERANCE_PT = 1 / 9
# A clipped outline with fewer corners than this is not thinned.
_MANY_CORNERS = 128


def _rounded(line: Sequence[Point]) -> list[Point]:
    return [(x, y) for x, y in np.round(line, 1).tolist()]


def _lines(curve: Curve, frame: Frame) -> list[list[Point]]:
    """Lines through the points: broken at NaN, clipped to the frame, and thinned where it does not show."""
    left, top, right, bottom = frame.edges
    bounds = left - _OVERRUN_PT, top - _OVERRUN_PT, right + _OVERRUN_PT, bottom + _OVERRUN_PT
    pieces = clipped_lines(np.column_stack([frame.x(curve.x), frame.y(curve.y)]), bounds)
    lines = [thinned(piece, _CURVE_TOLERANCE_PT, ends_path=piece is pieces[-1]) for piece in pieces]
    return [_rounded(line) for line in lines if len(line) > 1]


def _outline(shape: Shape, frame: Frame) -> list[list[Point]]:
    """The part of a shape that is in the frame. Its edges are cut there: to move its corners would tilt them."""
    points = np.column_stack([frame.x(shape.x), frame.y(shape.y)])
    points = points[np.isfinite(points).all(axis=1)]
    if len(points) < 3:
        return []
    corners = [(x, y) for x, y in points.tolist()]
    if (points < frame.edges[:2]).any() or (points > frame.edges[2:]).any():
        corners = clipped_polygon([*corners, corners[0]], frame.edges)
        if len(corners) < 3:
            return []
        if corners[-1] != corners[0]:
            corners.append(corners[0])
        if len(corners) >= _MANY_CORNERS:
            corners = thinned(corners, _OUTLINE_TOLERANCE_PT, ends_path=True)
    return [_rounded(corners)]


def _marked(curve: Curve, number: int, frame: Frame) -> list[Point]:
    """The places of a curve's markers. A point with no neighbour has one, as it draws no line."""
    if not (curve.marker or np.size(curve.x) == 1 or np.isnan(curve.y).any()):
        return []
    x, y = frame.x(curve.x), frame.y(curve.y)
    known = np.concatenate([[False], np.isfinite(x + y), [False]])
    chosen = ~known[:-2] & ~known[2:]
    if curve.marker:
        # Staggered, so that the markers of curves that run together can all be seen.
        every = 1 if curve.pen == "points" else max(1, len(x) // 5)
        chosen[number % every :: every] = True
    left, top, right, bottom = frame.edges
    chosen &= (x >= left) & (x <= right) & (y >= top) & (y <= bottom)
    return list(zip(x[chosen].tolist(), y[chosen].tolist()))


def _sample(part: Curve | Shape | None, x: float, y: float) -> Iterator[Path]:
    if isinstance(part, Shape):
        yield box(x + 6, y - 2.7, x + 22, y + 2.7, 0.4, FILLS[part.fill])
    elif part:
        yield from stroke(part, [[(x, y), (x + _SAMPLE_PT, y)]])
        if part.marker:
            yield markers(part, [(x + _SAMPLE_PT / 2, y)])


def _key(
    entries: Sequence[tuple[str, Curve | Shape | None]], width: float, top: float
) -> tuple[list[Path | Words], float]:
    """Each text with its sample, in rows under the chart; and where they end."""
    rows: list[list[tuple[str, Curve | Shape | None, float]]] = []
    for whole, part in entries:
        for number, text in enumerate(wrapped(whole, (width - _SAMPLE_PT - 11) / _KEY_SIZE_PT)):
            length = _SAMPLE_PT + 11 + _KEY_SIZE_PT * fonts.width(text)
            if not rows or sum(each[2] for each in rows[-1]) + length > width:
                rows.append([])
            rows[-1].append((text, None if number else part, length))
    parts: list[Path | Words] = []
    line = 1.4 * _KEY_SIZE_PT
    for number, row in enumerate(rows):
        x, y = max(width - sum(each[2] for each in row), 0) / 2 + 4, top + (number + 0.5) * line
        for text, part, length in row:
            parts += [*_sample(part, x, y), Words(text, x + _SAMPLE_PT + 3, y + 2.4, _KEY_SIZE_PT)]
            x += length
    return parts, top + len(rows) * line


def chart_drawing(chart: Chart, say: Wording, width_mm: float) -> Drawing:
    """The chart with its labels, and without its title."""
    width = width_mm * POINTS_PER_MM
    frame = frame_of(chart, say, width, chart.height_mm * POINTS_PER_MM)
    lines = [[] if curve.pen == "points" else _lines(curve, frame) for curve in chart.curves]
    marked = [_marked(curve, number, frame) for number, curve in enumerate(chart.curves)]
    outlines = [_outline(shape, frame) for shape in chart.shapes]
    traces = [trace(each) if each else np.reshape(points, (-1, 2)) for each, points in zip(lines, marked)]
    # Dots are too many for the labels to keep clear of.
    large = [points for curve, points in zip(chart.curves, marked) if curve.marker != "."]
    taken = [(x - 2, y - 2, x + 2, y + 2) for points in large for x, y in points]
    edges = trace(
        [[*line, line[0]] for shape, each in zip(chart.shapes, outlines) if shape.outlined for line in each]
    )
    labels = labels_of(chart, say, frame, Room(frame.edges, traces, edges, taken), outlines)

    parts: list[Path | Words] = [
        Path(outline, 0.4 if shape.outlined else 0, fill=FILLS[shape.fill], is_closed=True)
        for shape, outline in zip(chart.shapes, outlines)
    ]
    if not chart.to_scale:
        parts += frame.grid(labels.boxes)
    for curve, its_lines, points in zip(chart.curves, lines, marked):
        parts += [*stroke(curve, its_lines), *([markers(curve, points)] if points else [])]
    key, height = _key(labels.for_key, width, frame.foot)
    parts += [box(*frame.edges, 0.6), *labels.parts, *frame.words(), *key]
    return Drawing(width, height, parts, is_chart=True)
