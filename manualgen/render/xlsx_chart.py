"""Native Excel charts."""

import math
from typing import Any

import numpy as np
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties
from openpyxl.worksheet.pagebreak import Break

from manualgen.base.numeric import floats, round_step, rounded
from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.render.cells import Book

CHART_ROWS = 24
_DATA_ROW = 4
_COLOURS = ("000000", "1F4E9E", "B03020", "207030", "7030A0", "A06000", "007080", "606060")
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
    chart.width, chart.height, chart.display_blanks, chart.roundedCorners = 18, 11.5, "gap", False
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
    colour = "000000" if pen == "bold" else _COLOURS[len(chart.series) % len(_COLOURS)]
    line = series.graphicalProperties.line
    if pen == "points":
        line.noFill = True
    else:
        line.solidFill, line.width, line.dashStyle = (
            colour,
            int(_LINES[pen][0] * _EMU_PER_POINT),
            _LINES[pen][1],
        )
    series.marker.symbol, series.marker.size = _MARKERS.get(marker, "none"), 9 if pen == "points" else 4
    series.marker.graphicalProperties = GraphicalProperties(
        solidFill=colour, ln=LineProperties(solidFill=colour)
    )
    chart.series.append(series)


def fit_axis(axis: Any, values: np.ndarray) -> None:
    """Excel would otherwise start every axis at zero."""
    known = rounded(values[~np.isnan(values)], 4)
    if len(known) and np.ptp(known) > 0:
        step = round_step(float(np.ptp(known)) / 5)
        axis.scaling.min = round(math.floor(known.min() / step) * step, 9)
        axis.scaling.max = round(math.ceil(known.max() / step) * step, 9)


def add_chart_sheets(book: Book, charts: list[tuple[str, Chart]]) -> None:
    """One sheet of charts, two to a page, each under its section's title; their points go on a hidden sheet."""
    say = book.say
    sheet, data = (
        book.sheet(say.languages[0](title), say(title), [12.0] * 8)
        for title in (Text("heading.charts"), Text("heading.chart_data"))
    )
    data.sheet_state = "hidden"
    column = 1
    for number, (heading, chart) in enumerate(charts):
        native = scatter_chart(say(chart.title), say(chart.x_label), say(chart.y_label))
        for curve in chart.curves:
            references = []
            for label, values in ((chart.x_label, floats(curve.x)), (curve.label, floats(curve.y))):
                book.put(data, _DATA_ROW, column, say(label), "column")
                for row, value in enumerate(rounded(values, 4).tolist(), _DATA_ROW + 1):
                    data.cell(row, column, value if value == value else None)
                references.append(Reference(data, column, _DATA_ROW + 1, column, _DATA_ROW + len(values)))
                column += 1
            marker = curve.marker if len(values) <= 40 else ""
            add_series(native, say(curve.label) or " ", references[0], references[1], curve.pen, marker)
        fit_axis(native.x_axis, np.concatenate([floats(curve.x) for curve in chart.curves]))
        fit_axis(native.y_axis, np.concatenate([floats(chart.y_range or curve.y) for curve in chart.curves]))
        row = 4 + number * (CHART_ROWS + 1)
        book.put(sheet, row, 1, heading, "heading")
        sheet.add_chart(native, f"A{row + 1}")
        if number and number % 2 == 0:
            sheet.row_breaks.append(Break(id=row - 1))
