"""Charts of a family of curves from one table, such as one for each trim or displacement."""

import math

import numpy as np

from manualgen.base.numeric import Array
from manualgen.content.chart import Chart, distinct_curve
from manualgen.content.table import Table
from manualgen.content.text import Text

# Curves that are nowhere further apart than this share of the chart's height would be drawn as one.
_APART = 0.04


def _differ(one: tuple[Array, Array], other: tuple[Array, Array], least: float) -> bool:
    gaps = np.abs(one[1] - np.interp(one[0], *other, left=np.nan, right=np.nan))
    # With the same points, one curve may go on where the other has no value.
    goes_on = np.array_equal(one[0], other[0]) and (np.isnan(other[1]) & ~np.isnan(one[1])).sum() > 1
    return bool(goes_on or np.isnan(gaps).all() or np.nanmax(gaps) > least)


def family_chart(table: Table, x: str, y: str, curve_by: str, title: Text, most: int = 7) -> Chart:
    """A chart of column `y` against column `x`, with curves for some values of column `curve_by`.

    Of trims, it shows the one nearest level and the two extremes. Of other values it shows up to `most`, evenly
    spread. A curve that could not be told from one of those is left out: the table has them all.
    """
    rows = {value: table[curve_by] == value for value in table.distinct(curve_by)}
    points = {
        value: (table[x][each], table[y][each])
        for value, each in rows.items()
        if not np.isnan(table[y][each]).all()
    }
    values = sorted(points, reverse=True)
    if curve_by == "trim" and values:
        wanted = list(dict.fromkeys([min(values, key=abs), values[0], values[-1]]))
    else:
        wanted = values[:: max(1, math.ceil(len(values) / most))]
    least = _APART * float(np.nanmax(table[y]) - np.nanmin(table[y])) if values else 0.0
    shown: list[float] = []
    for value in wanted:
        if all(_differ(points[value], points[other], least) for other in shown):
            shown.append(value)
    curves = tuple(
        distinct_curve(number, Text(f"curve.{curve_by}", value=value), *points[value])
        for number, value in enumerate(shown)
    )
    return Chart(title, Text(f"axis.{x}"), Text(f"axis.{y}"), curves, height_mm=80)


def lowest(table: Table, x: str, values: Array) -> tuple[Array, Array]:
    """Each value of column `x`, and the least of `values` in its rows: NaN if any of those is."""
    places = np.unique(table[x])
    return places, np.array([values[table[x] == place].min() for place in places])
