"""Charts as SVG, in black and white. Text stays text, so that the PDF's own fonts set it."""

import io
import re
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from manualgen.content.chart import Chart
from manualgen.content.text import Label
from manualgen.render.wording import Wording

# Line width in points, and the dashes in multiples of it.
PENS: dict[str, tuple[float, tuple[float, ...]]] = {
    "bold": (1.9, ()),
    "solid": (0.9, ()),
    "thin": (0.4, ()),
    "dashed": (0.9, (4, 2)),
    "dotted": (1.0, (1, 1.8)),
    "dash_dot": (0.9, (6, 1.6, 1, 1.6)),
    "long_dash": (0.9, (9, 2.5)),
    "points": (0.0, ()),
}
FILLS = {"white": "#ffffff", "light": "#e4e4e4", "medium": "#b4b4b4", "dark": "#6e6e6e"}
_MARKERS = {
    "": "",
    "o": "M10.2 3a1.8 1.8 0 0 0 3.6 0a1.8 1.8 0 0 0-3.6 0",
    "s": "M10.2 1.2h3.6v3.6h-3.6z",
    "^": "M12 1.2l1.8 3.6h-3.6z",
    "v": "M12 4.8l1.8-3.6h-3.6z",
    "D": "M12 0.5l2.5 2.5l-2.5 2.5l-2.5-2.5z",
    "x": "M10.2 1.2l3.6 3.6m0-3.6l-3.6 3.6",
    "+": "M10.2 3h3.6M12 1.2v3.6",
}
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "manualgen",
    "font.size": 7.5,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 12),
    "xtick.major.size": 0,
    "ytick.major.size": 0,
}
_TAG = {"facecolor": "white", "edgecolor": "none", "pad": 0.4}
_MM = 1 / 25.4


def chart_svg(chart: Chart, say: Wording, width_mm: float, font_family: str) -> str:
    # The user's own matplotlib settings must not change an approval document.
    defaults: dict[Any, Any] = {
        key: value for key, value in matplotlib.rcParamsDefault.items() if "backend" not in key
    }
    with matplotlib.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        output = io.StringIO()
        _figure(chart, say, width_mm).savefig(output, format="svg", metadata={"Date": None})
    return re.sub(r"font-family: [^;\"]*", f"font-family: {font_family}", output.getvalue())


def legend(chart: Chart) -> list[tuple[Label, str]]:
    """Each label with a sample as SVG. It goes under the chart, where it can hide no curve."""
    samples = {}
    for curve in chart.curves:
        width, dashes = PENS[curve.pen]
        pattern = " ".join(f"{dash * width:g}" for dash in dashes) or "none"
        line = f'<path d="M0 3H24" stroke-width="{width}" stroke-dasharray="{pattern}"/>' if width else ""
        samples[curve.label] = line + f'<path d="{_MARKERS[curve.marker]}" fill="white" stroke-width="0.7"/>'
    for shape in chart.shapes:
        samples[shape.label] = f'<path d="M6 0.3H22V5.7H6Z" fill="{FILLS[shape.fill]}" stroke-width="0.4"/>'
    frame = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 6"><g stroke="black">{}</g></svg>'
    return [(label, frame.format(sample)) for label, sample in samples.items() if label and len(samples) > 1]


def _figure(chart: Chart, say: Wording, width: float) -> Figure:
    height = chart.height_mm
    figure = Figure(figsize=(width * _MM, height * _MM))
    left, bottom = (11, 9.5) if chart.to_scale else (18, 10)
    axes = figure.add_axes((left / width, bottom / height, 1 - (left + 4) / width, 1 - (bottom + 2) / height))
    for shape in chart.shapes:
        edge = "black" if shape.outlined else "none"
        axes.fill(shape.x, shape.y, facecolor=FILLS[shape.fill], edgecolor=edge, linewidth=0.4, zorder=1.6)
    for number, curve in enumerate(chart.curves):
        line_width, dashes = PENS[curve.pen]
        every = max(1, np.size(curve.x) // 7)
        axes.plot(
            curve.x,
            curve.y,
            color="black",
            linewidth=line_width,
            linestyle=(0, dashes) if dashes else "-",
            marker=curve.marker or ("o" if np.size(curve.x) == 1 else ""),
            markevery=None if curve.pen == "points" else (number % every, every),
            markersize=3.6,
            markerfacecolor="white",
            markeredgewidth=0.7,
        )
    for tag in chart.tags:
        axes.text(tag.x, tag.y, tag.text, ha="center", va="center", fontsize=6.5, zorder=5, bbox=_TAG)
    if chart.to_scale:
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.02, 0.05)
        axes.yaxis.set_inverted(chart.y_down)
    else:
        axes.grid(color="#bbbbbb", linewidth=0.35)
        axes.margins(0.005, 0.04)
    if chart.y_range:
        axes.set_ylim(*chart.y_range)
    for scale, length in ((axes.xaxis, width / 17), (axes.yaxis, height / 10)):
        scale.set_major_locator(MaxNLocator(max(3, round(length)), steps=[1, 2, 5, 10]))
    # Placed by hand, as matplotlib's own placing lays the figure out a second time.
    figure.text((width + left - 4) / 2 / width, 1.3 / height, say(chart.x_label), ha="center")
    figure.text(
        3.2 / width,
        (height + bottom) / 2 / height,
        say(chart.y_label),
        ha="center",
        rotation=90,
        rotation_mode="anchor",
    )
    return figure
