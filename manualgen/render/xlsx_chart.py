"""Native Excel charts."""

import math
from typing import Any

import numpy as np
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from manualgen.numeric import round_step

CHART_ROWS = 22
_EMU_PER_POINT = 12700
_LINES = {
    "bold": (2.5, "solid"),
    "solid": (1.25, "solid"),
    "thin": (0.5, "solid"),
    "dashed": (1.25, "dash"),
    "dotted": (1.25, "sysDot"),
    "dash_dot": (1.25, "dashDot"),
    "long_dash": (1.25, "lgDash"),
}
_MARKERS = {"o": "circle", "s": "square", "^": "triangle", "v": "star", "D": "diamond", "x": "x", "+": "plus"}


def scatter_chart(title: str, x_label: str, y_label: str) -> Any:
    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title, chart.x_axis.title, chart.y_axis.title = title, x_label, y_label
    chart.width, chart.height, chart.display_blanks, chart.roundedCorners = 18, 10, "gap", False
    chart.legend.position = "b"
    small = ParagraphProperties(defRPr=CharacterProperties(sz=800))
    chart.legend.txPr = RichText(p=[Paragraph(pPr=small, endParaRPr=CharacterProperties(sz=800))])
    for part, size in ((chart, 1100), (chart.x_axis, 900), (chart.y_axis, 900)):
        part.title.overlay = False
        for paragraph in part.title.tx.rich.p:
            paragraph.r[0].rPr = CharacterProperties(sz=size, b=part is chart)
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete, axis.tickLblPos, axis.number_format = False, "low", "General"
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D0D0D0"))
    chart.x_axis.axPos = "b"
    return chart


def add_series(chart: Any, title: str, x: Reference, y: Reference, pen: str, marker: str = "") -> None:
    series = Series(y, x, title=title)
    series.smooth = False
    line = series.graphicalProperties.line
    if pen == "points":
        line.noFill = True
    else:
        line.solidFill, line.width, line.dashStyle = (
            "000000",
            int(_LINES[pen][0] * _EMU_PER_POINT),
            _LINES[pen][1],
        )
    series.marker.symbol, series.marker.size = _MARKERS.get(marker, "none"), 9 if pen == "points" else 4
    series.marker.graphicalProperties = GraphicalProperties(
        solidFill="000000", ln=LineProperties(solidFill="000000")
    )
    chart.series.append(series)


def fit_axis(axis: Any, values: np.ndarray) -> None:
    """Excel would otherwise start every axis at zero."""
    known = values[~np.isnan(values)]
    if len(known) and np.ptp(known) > 0:
        step = round_step(float(np.ptp(known)) / 5)
        axis.scaling.min = round(math.floor(known.min() / step) * step, 9)
        axis.scaling.max = round(math.ceil(known.max() / step) * step, 9)
