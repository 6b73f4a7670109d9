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

from manualgen.base.numeric import Array, floats, round_step, rounded
from manualgen.content.chart import Chart
from manualgen.content.text import Text
from manualgen.render.cells import Book, Worksheet

# The height of a chart, in rows of the sheet.
CHART_ROWS = 24
_DATA_ROW = 4
_COLOURS = ("000000", "1F4E9E", "B03020", "207030", "7030A0", "A06000", "007080", "606060")
# EMU is the unit of length in Office drawings.
_EMU_PER_POINT = 12700
# For each pen: the line width in points, and Excel's name for the dashes.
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
    """An Excel chart in the house style, 18 cm by 11.5 cm, with no curves yet."""
    chart = ScatterChart(scatterStyle="lineMarker")
    chart.title = title
    chart.x_axis.title = x_label
    chart.y_axis.title = y_label
    chart.width, chart.height = 18, 11.5
    chart.display_blanks = "gap"
    chart.roundedCorners = False
    chart.legend.position = "b"
    # Type sizes are in hundredths of a point.
    small = ParagraphProperties(defRPr=CharacterProperties(sz=800))
    chart.legend.txPr = RichText(p=[Paragraph(pPr=small, endParaRPr=CharacterProperties(sz=800))])
    for part, size, bold in ((chart, 1100, True), (chart.x_axis, 900, False), (chart.y_axis, 900, False)):
        part.title.overlay = False
        for paragraph in part.title.tx.rich.p:
            paragraph.r[0].rPr = CharacterProperties(sz=size, b=bold)
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False
        axis.tickLblPos = "low"
        axis.number_format = "General"
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="D0D0D0"))
    chart.x_axis.axPos = "b"
    return chart


def add_series(chart: Any, title: str, x: Reference, y: Reference, pen: str, marker: str = "") -> None:
    """Adds a curve through the cells `x` and `y`. `pen` and `marker` are as in `content.chart`."""
    series = Series(y, x, title=title)
    series.smooth = False
    colour = "000000" if pen == "bold" else _COLOURS[len(chart.series) % len(_COLOURS)]
    line = series.graphicalProperties.line
    if pen == "points":
        line.noFill = True
    else:
        width_pt, dashes = _LINES[pen]
        line.solidFill = colour
        line.width = int(width_pt * _EMU_PER_POINT)
        line.dashStyle = dashes
    series.marker.symbol = _MARKERS.get(marker, "none")
    series.marker.size = 9 if pen == "points" else 4
    series.marker.graphicalProperties = GraphicalProperties(
        solidFill=colour, ln=LineProperties(solidFill=colour)
    )
    chart.series.append(series)


def fit_axis(axis: Any, values: np.ndarray) -> None:
    """Sets the ends of an axis to round numbers just beyond the values. Excel would start it at zero."""
    known = rounded(values[~np.isnan(values)], 4)
    if len(known) and np.ptp(known) > 0:
        step = round_step(float(np.ptp(known)) / 5)
        axis.scaling.min = round(math.floor(known.min() / step) * step, 9)
        axis.scaling.max = round(math.ceil(known.max() / step) * step, 9)


def _write_points(book: Book, sheet: Worksheet, column: int, heading: str, values: Array) -> Reference:
    """Writes the values down a column, under a heading, and returns their range."""
    book.put(sheet, _DATA_ROW, column, heading, "column")
    for row, value in enumerate(rounded(values, 4).tolist(), _DATA_ROW + 1):
        sheet.cell(row, column, None if math.isnan(value) else value)
    return Reference(sheet, column, _DATA_ROW + 1, column, _DATA_ROW + len(values))


def add_chart_sheets(book: Book, charts: list[tuple[str, Chart]]) -> None:
    """Adds a sheet of charts, two to a page, each under its section's title, and a hidden sheet of their points."""
    say = book.say
    title = Text("heading.charts")
    sheet = book.sheet(say.languages[0](title), say(title), [12.0] * 8)
    title = Text("heading.chart_data")
    data = book.sheet(say.languages[0](title), say(title), [12.0] * 8)
    data.sheet_state = "hidden"
    column = 1
    for number, (heading, chart) in enumerate(charts):
        native = scatter_chart(say(chart.title), say(chart.x_label), say(chart.y_label))
        for curve in chart.curves:
            x = _write_points(book, data, column, say(chart.x_label), floats(curve.x))
            y = _write_points(book, data, column + 1, say(curve.label), floats(curve.y))
            column += 2
            marker = curve.marker if len(floats(curve.y)) <= 40 else ""
            # Excel would make up a name for a curve that has none.
            add_series(native, say(curve.label) or " ", x, y, curve.pen, marker)
        fit_axis(native.x_axis, np.concatenate([floats(curve.x) for curve in chart.curves]))
        if chart.y_range:
            fit_axis(native.y_axis, floats(chart.y_range))
        else:
            fit_axis(native.y_axis, np.concatenate([floats(curve.y) for curve in chart.curves]))
        row = 4 + number * (CHART_ROWS + 1)
        book.put(sheet, row, 1, heading, "heading")
        sheet.add_chart(native, f"A{row + 1}")
        if number and number % 2 == 0:
            sheet.row_breaks.append(Break(id=row - 1))
